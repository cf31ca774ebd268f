#include "commands/export/export.h"

#include "base/file.h"
#include "base/text/unicode.h"
#include "commands/export/film.h"
#include "commands/export/points_csv.h"
#include "commands/export/report.h"
#include "commands/model/files.h"
#include "commands/view/scene.h"
#include "commands/view/viewer.h"
#include "commands/view/views.h"
#include "formats/result.h"
#include "session/describe.h"

#include <string.h>

enum { PANE_GAP = 2, MOST_FRAMES = 100, MOST_SLIDES = 40 };

// If this is interrupted, the picture shows what there is.
static void prepare_scene(Session *session)
{
    Scene shown = session_scene(session);
    session_complete_scene(session, &shown, NULL);
}

// A picture and its legend under two rows of heading, over the whole height of the grid.
static void draw_pane(const Session *session, const Plot *plot, const Scene *scene, Grid *grid,
                      int x, int width)
{
    Text title = {0};
    if (files_name(session)[0] && !scene->rival)
        text_printf(&title, "%s  ", files_name(session));
    describe_method(scene->timeline, &title);
    text_printf(&title, "  %s", position_text(scene->timeline, scene->step).text);
    grid_text(grid, x, 0, width, text_view(&title), INK_PLAIN);
    grid_text(grid, x, 1, width, bounds_text(scene->timeline, scene->step).text, INK_PLAIN);
    plot_draw_with_legend(plot, scene, grid, (Rect){x, 2, width, grid->height - 2});
    text_free(&title);
}

static void write_picture(Session *session, Text *out)
{
    const Viewer *viewer = viewer_of(session);
    bool comparing = session_shows_rival(session);
    bool has_two = comparing || viewer->beside != NO_VIEW;
    int width = has_two ? (viewer->columns - PANE_GAP) / 2 : viewer->columns;
    Grid grid = grid_create(viewer->columns, viewer->rows, viewer->ascii);
    Plot plot = viewer->plot;
    Scene scene = session_scene(session);
    draw_pane(session, &plot, &scene, &grid, 0, width);
    if (comparing)
        scene = session_rival_scene(session);
    else
        plot.view = viewer->beside;
    if (has_two)
        draw_pane(session, &plot, &scene, &grid, width + PANE_GAP, width);
    grid_write(&grid, out);
    grid_free(&grid);
}

bool do_plot(Session *session, const Call *call, Error *error)
{
    if (call->count > 0 && !do_view(session, call, error))
        return false;
    if (session->host.is_screen)
        return true;
    prepare_scene(session);
    Text text = {0};
    write_picture(session, &text);
    session_say_text(session, &text);
    return true;
}

typedef enum {
    FORMAT_SVG,
    FORMAT_TEX,
    FORMAT_TXT,
    FORMAT_JSON,
    FORMAT_CSV,
    FORMAT_HTML,
    FORMAT_COUNT
} Format;

static const char *const EXTENSIONS[FORMAT_COUNT] = {".svg",  ".tex", ".txt",
                                                     ".json", ".csv", ".html"};

typedef enum { EXPORT_PINS, EXPORT_REPORT, EXPORT_SLIDES, EXPORT_PLAIN } Contents;

// The words that may come before the file's name, and the formats that they go with.
static const struct {
    const char *word;
    Format format;
} PREFIXES[] = {{"pins", FORMAT_CSV}, {"report", FORMAT_HTML}, {"slides", FORMAT_TEX}};

typedef struct {
    Contents contents;
    Format format;
    Span span;
    bool has_span;
    char *path;
    const char *number; // Where the path has %d, or NULL
} Order;

// The first "%d", or "%03d" and the like; or NULL.
static const char *find_number(const char *path)
{
    for (const char *sign = strchr(path, '%'); sign; sign = strchr(sign + 1, '%'))
        if (sign[1] == 'd' ||
            (sign[1] == '0' && sign[2] >= '1' && sign[2] <= '9' && sign[3] == 'd'))
            return sign;
    return NULL;
}

// Reads "FIRST..LAST".
static bool read_span(const char *word, Span *span)
{
    const char *dots = strstr(word, "..");
    Span read = {0};
    bool ok = dots &&
              number_parse_int(phrase("%.*s", (int)(dots - word), word).text, &read.first) &&
              number_parse_int(dots + 2, &read.last);
    if (ok)
        *span = read;
    return ok;
}

static bool is_film(const Order *order)
{
    return order->contents == EXPORT_SLIDES ||
           (order->contents == EXPORT_PLAIN &&
            (order->format == FORMAT_HTML || (order->number && order->format <= FORMAT_TXT)));
}

// The caller frees the path, even after a failure.
static bool read_order(const Call *call, Order *order, Error *error)
{
    *order = (Order){.span = {SETUP_ITERATION, NEVER}};
    while (order->contents < EXPORT_PLAIN &&
           !words_equal(call->word[0], PREFIXES[order->contents].word))
        order->contents++;
    int used = order->contents != EXPORT_PLAIN;
    const char *rest = used ? words_rest(call->text) : call->text;
    order->has_span = call->count > used + 1 && read_span(call->word[used], &order->span);
    order->path = words_path(order->has_span ? words_rest(rest) : rest);
    order->number = find_number(order->path);
    while (order->format < FORMAT_COUNT &&
           !file_has_extension(order->path, EXTENSIONS[order->format]))
        order->format++;
    if (used && order->format != PREFIXES[order->contents].format)
        return FAIL(error, STATUS_INVALID, "%s: the name must end in %s",
                    order->path[0] ? order->path : "name a file",
                    EXTENSIONS[PREFIXES[order->contents].format]);
    if (order->format == FORMAT_COUNT)
        return FAIL(error, STATUS_INVALID,
                    "%s: the name must end in .svg, .tex, .txt, .html, .json or .csv", order->path);
    if (order->has_span &&
        (!is_film(order) || order->span.first < 0 || order->span.last < order->span.first))
        return FAIL(error, STATUS_INVALID,
                    "iterations such as 0..9 go with step%%d.svg, FILE.html or slides FILE.tex");
    return true;
}

static bool write_moment(Session *session, const Order *order, Text *out, Error *error)
{
    if (order->contents == EXPORT_REPORT)
        return session_provide(session, NEEDS_FRONTIER, error) && report_write(session, out, error);
    if (order->format <= FORMAT_TXT)
        prepare_scene(session);
    Scene scene = session_scene(session);
    if (order->format == FORMAT_CSV)
        return points_write_csv(&scene, order->contents == EXPORT_PINS, out, error);
    if (order->format == FORMAT_JSON)
        result_write(scene.timeline, scene.step, out);
    else if (order->format == FORMAT_SVG)
        plot_write_svg(&viewer_of(session)->plot, &scene, out);
    else if (order->format == FORMAT_TEX)
        plot_write_tikz(&viewer_of(session)->plot, &scene, out);
    else
        write_picture(session, out);
    return true;
}

static void write_still(const Film *film, const FilmFrame *frame, Format format, Text *out)
{
    if (format != FORMAT_TXT) {
        (format == FORMAT_SVG ? plot_write_svg : plot_write_tikz)(&film->plot, &frame->scene, out);
        return;
    }
    const Viewer *viewer = viewer_of(film->session);
    Grid grid = grid_create(viewer->columns, viewer->rows, viewer->ascii);
    draw_pane(film->session, &film->plot, &frame->scene, &grid, 0, grid.width);
    grid_write(&grid, out);
    grid_free(&grid);
    for (int i = 0; i < frame->lines.count; i++) {
        const StoryLine *line = &frame->lines.items[i];
        Text safe = {0};
        text_printf(&safe, "%s ", line->verb);
        text_add_safe(&safe, line->text, viewer->ascii);
        words_wrap(text_view(&safe), 0, viewer->columns, out);
        text_free(&safe);
    }
}

// Each file has its iteration's number. A run that ends in its set-up gets the number 0.
static bool write_stills(const Film *film, const Order *order, Error *error)
{
    const char *after = strchr(order->number, 'd') + 1;
    int width = order->number[1] == '0' ? order->number[2] - '0' : 0;
    int written = 0;
    bool ok = true;
    for (int i = 0; ok && i < film->steps.count; i++) {
        FilmFrame frame;
        if (!film_frame(film, i, &frame, error))
            return false;
        if (frame.iteration != SETUP_ITERATION || film->steps.count == 1) {
            Text text = {0};
            write_still(film, &frame, order->format, &text);
            char *path = string_printf("%.*s%0*d%s", (int)(order->number - order->path),
                                       order->path, width, max_int(frame.iteration, 0), after);
            ok = file_write(path, text_view(&text), text.length, error);
            written++;
            free(path);
            text_free(&text);
        }
        story_lines_free(&frame.lines);
    }
    if (ok)
        session_say(film->session, "Wrote %d picture%s to %s.", written, written == 1 ? "" : "s",
                    order->path);
    return ok;
}

static bool save(Session *session, const char *path, const Text *text, Error *error)
{
    if (!file_write(path, text_view(text), text->length, error))
        return false;
    session_say(session, "Wrote %s.", path);
    return true;
}

static bool export_film(Session *session, const Order *order, Text *text, Error *error)
{
    bool is_slides = order->contents == EXPORT_SLIDES;
    Film film;
    if (!film_create(session, order->span, is_slides ? MOST_SLIDES : MOST_FRAMES, &film, error))
        return false;
    bool ok = is_slides || order->format == FORMAT_HTML
                  ? (is_slides ? film_write_slides : film_write_page)(&film, text, error) &&
                        save(session, order->path, text, error)
                  : write_stills(&film, order, error);
    if (ok && film.thinning.text[0])
        session_say(session, "%s To choose others, put FIRST..LAST before the file's name.",
                    film.thinning.text);
    film_free(&film);
    return ok;
}

bool do_export(Session *session, const Call *call, Error *error)
{
    Order order;
    Text text = {0};
    bool ok = read_order(call, &order, error) &&
              (is_film(&order) ? export_film(session, &order, &text, error)
                               : write_moment(session, &order, &text, error) &&
                                     save(session, order.path, &text, error));
    text_free(&text);
    free(order.path);
    return ok;
}
