#include "plot/canvas/figure.h"

#include "plot/views/views.h"

#include "base/memory.h"
#include "base/text/unicode.h"
#include "numeric/tolerances.h"

#include <string.h>

// The page, in the canvas's columns and rows. It is about as wide as the text of a paper.
enum { COLUMNS = 84, ROWS = 32, TITLE_ROWS = 3 };
static const Pen AXES_GROUP = PEN_COUNT;
static const Pen GROUNDS_GROUP = PEN_COUNT + 1;
static const double COLUMN = 4.5;
static const double ROW = 9;

static Vec3 on_paper(Vec3 at)
{
    return (Vec3){at.x * COLUMN, at.y * ROW, 0};
}

// How each form is painted. A marker has corners at equal angles, every other one at the inner
// radius; without corners it is round.
static const struct {
    Paint paint;
    int corners;
    double outer, inner, turn;
} FORMS[] = {
    // The outline of a fill closes the seams between its pieces.
    [FORM_FULL] = {.paint = {.width = 0.3, .opacity = 1}},
    [FORM_COVERING] = {.paint = {.width = 0.3, .opacity = 1}},
    [FORM_SPARSE] = {.paint = {.width = 0.3, .opacity = 1}},
    [FORM_SOLID] = {.paint = {.width = 0.8}},
    [FORM_THICK] = {.paint = {.width = 1.5}},
    [FORM_DASHED] = {.paint = {.width = 0.6, .dash = 3, .gap = 2}},
    // Dots keep a line light in text; here a thin line does that.
    [FORM_DOTTED] = {.paint = {.width = 0.5, .gap = 2}},
    [FORM_FAINT] = {.paint = {.width = 0.8, .dash = 1, .gap = 2}},
    [FORM_RING] = {{.width = 0.8, .opacity = 1, .hollow = true}, 0, 2, 0, 0},
    [FORM_DISC] = {{.opacity = 1}, 0, 1.7, 0, 0},
    [FORM_SQUARE] = {{.width = 0.8, .opacity = 1, .hollow = true}, 4, 2.8, 2.8, 0.5},
    [FORM_BLOCK] = {{.opacity = 1}, 4, 2.8, 2.8, 0.5},
    [FORM_DIAMOND] = {{.width = 0.8, .opacity = 1, .hollow = true}, 4, 3, 3, 0},
    [FORM_GEM] = {{.opacity = 1}, 4, 3.4, 3.4, 0},
    [FORM_TRIANGLE] = {{.width = 0.8, .opacity = 1, .hollow = true}, 3, 3.2, 3.2, 0},
    [FORM_WEDGE] = {{.opacity = 1}, 3, 3.4, 3.4, 0.5},
    [FORM_STAR] = {{.opacity = 1}, 10, 4.8, 2, 0},
    [FORM_CROSS] = {{.width = 1.2}, 8, 3.4, 0, 1},
    [FORM_PLUS] = {{.width = 1.2}, 8, 3.2, 0, 0},
};

static Paint paint_of(Pen pen)
{
    const PenInfo *info = pen_info(pen);
    Paint paint = FORMS[info->form].paint;
    paint.ink = info->ink;
    paint.tint = info->tint;
    paint.dash = pen == PEN_GONE_EDGE ? 2 : paint.dash;
    return paint;
}

static void add_path(Figure *figure, Pen group, const Vec3 *points, int count, Path path)
{
    path.first = figure->points.count;
    path.count = count;
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(figure->points, points[i]);
    ARRAY_PUSH(figure->groups[group].paths, path);
}

static bool nearly_same(Vec3 a, Vec3 b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y) < 0.01;
}

// A segment that goes on from the last extends its path, so that a curve is one path.
static void add_segment(Figure *figure, Pen group, Vec3 from, Vec3 to)
{
    Group *into = &figure->groups[group];
    Path *last = into->paths.count ? &ARRAY_LAST(into->paths) : NULL;
    if (nearly_same(from, to))
        return;
    if (last && last->radius == 0 && last->first + last->count == figure->points.count &&
        nearly_same(ARRAY_LAST(figure->points), from)) {
        ARRAY_PUSH(figure->points, to);
        last->count++;
    } else {
        add_path(figure, group, (Vec3[]){from, to}, 2, (Path){0});
    }
}

static void add_marker(Figure *figure, Pen pen, Vec3 at)
{
    Form form = pen_info(pen)->form;
    int count = FORMS[form].corners;
    if (count == 0) {
        add_path(figure, pen, &at, 1,
                 (Path){.radius = fmax(FORMS[form].outer, pen == PEN_SAMPLE ? 0.4 : 0.8)});
        return;
    }
    Vec3 corners[10];
    for (int i = 0; i < count; i++) {
        double angle = 2 * M_PI * (i + FORMS[form].turn) / count;
        corners[i] = vec3_add(at, i % 2 ? FORMS[form].inner : FORMS[form].outer,
                              (Vec3){sin(angle), -cos(angle), 0});
    }
    add_path(figure, pen, corners, count, (Path){.closed = true});
}

static void figure_mark(Canvas *canvas, Pen pen, Vec3 at)
{
    Figure *figure = (Figure *)canvas;
    uint8_t *stamp = &figure->stamps[clamp_int((int)(4 * at.y), 0, 4 * ROWS - 1) * 2 * COLUMNS +
                                     clamp_int((int)(2 * at.x), 0, 2 * COLUMNS - 1)];
    if (*stamp != pen)
        add_marker(figure, pen, on_paper(at));
    *stamp = (uint8_t)pen;
}

static void figure_line(Canvas *canvas, Pen pen, Vec3 from, Vec3 to)
{
    add_segment((Figure *)canvas, pen, on_paper(from), on_paper(to));
}

// All polygons go the same way round, so that overlaps in a group fill once and leave no holes.
static void figure_fill(Canvas *canvas, Pen pen, const Vec3s *polygon)
{
    int count = polygon->count;
    double area = polygon_area(polygon);
    Vec3 *corners = NEW_ARRAY(Vec3, count);
    for (int i = 0; i < count; i++)
        corners[i] = on_paper(polygon->items[area > 0 ? i : count - 1 - i]);
    if (fabs(area) > LEAST_FILLED_AREA)
        add_path((Figure *)canvas, pen, corners, count, (Path){.closed = true});
    free(corners);
}

static void add_words(Figure *figure, Words words, const char *text)
{
    enum { LONGEST = 200 };
    Text safe = {0};
    text_add_safe(&safe, text, false);
    const char *end = text_view(&safe);
    for (int i = 0; i < LONGEST && *end != '\n'; i++)
        utf8_next(&end);
    words.text = string_copy_part(text_view(&safe), (size_t)(end - text_view(&safe)));
    text_free(&safe);
    ARRAY_PUSH(figure->words, words);
}

// The middle of level words, and as z half their width, by a typical width of a letter.
static Vec3 extent_of(Vec3 at, Anchor anchor, const char *text)
{
    double half = 0.9 * COLUMN * utf8_width(text) / 2;
    return (Vec3){at.x + half * (1 - (double)anchor), at.y, half};
}

// How many other words and named marks lie under words with this extent.
static int clashes(const Figure *figure, Vec3 own)
{
    int count = own.x < own.z || own.x + own.z > figure->width;
    for (int i = 0; i < figure->words.count; i++) {
        const Words *words = &figure->words.items[i];
        Vec3 other = extent_of(words->at, words->anchor, words->text);
        count += !words->upright && fabs(own.y - other.y) < FONT_SIZE &&
                 fabs(own.x - other.x) < own.z + other.z + 1;
    }
    for (int i = 0; i < figure->canvas.names.count; i++) {
        const NamedMark *mark = &figure->canvas.names.items[i];
        Vec3 other = on_paper(mark->at);
        count += (!mark->is_area || mark->pen == PEN_ACTIVE) &&
                 fabs(own.y - other.y) < FONT_SIZE - 1 && fabs(own.x - other.x) < own.z + 3;
    }
    return count;
}

// Writes at the nearest free place around `at`, and joins it to `at` by a leader if that is far.
static void add_free_words(Figure *figure, Vec3 at, Anchor anchor, const char *text, Ink ink)
{
    enum { WAYS = 8, RINGS = 12 };
    Vec3 home = extent_of(at, anchor, text);
    home.x += fmax(0, home.z - home.x) - fmax(0, home.x + home.z - figure->width);
    Vec3 place = home;
    int ring = 0;
    for (int i = 0; i < WAYS * RINGS && clashes(figure, place) > 0; i++) {
        ring = i / WAYS;
        double angle = 2 * M_PI * (i * 3 % WAYS + 1) / WAYS;
        double reach = (ring + 1) * FONT_SIZE;
        place.x = home.x + clamp(2 * cos(angle), -1, 1) * (reach - 4 + home.z);
        place.y = home.y - clamp(2 * sin(angle), -1, 1) * reach;
    }
    if (ring > 0) {
        Vec3 end = {clamp(at.x, place.x - place.z, place.x + place.z),
                    clamp(at.y, place.y - FONT_SIZE / 2.0, place.y + FONT_SIZE / 2.0), 0};
        add_path(figure, AXES_GROUP, (Vec3[]){at, end}, 2, (Path){0});
    }
    place.x -= home.z * (1 - (double)anchor);
    add_words(figure, (Words){.at = {place.x, place.y, 0}, .anchor = anchor, .ink = ink}, text);
}

static bool figure_text(Canvas *canvas, Vec3 at, Anchor anchor, const char *text, Ink ink)
{
    // A tick's label would mislead anywhere else, so its tick is left out with it.
    if (ink == INK_AXIS && clashes((Figure *)canvas, extent_of(on_paper(at), anchor, text)) > 0)
        return false;
    add_free_words((Figure *)canvas, on_paper(at), anchor, text, ink);
    return true;
}

// Pales the lines and shades under long words.
static void add_ground(Figure *figure, const Words *words)
{
    Vec3 at = extent_of(words->at, words->anchor, words->text);
    Vec3 corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = (Vec3){at.x + (i == 1 || i == 2 ? at.z : -at.z),
                            at.y + (i >= 2 ? 0.6 : -0.6) * FONT_SIZE, 0};
    add_path(figure, GROUNDS_GROUP, corners, 4, (Path){.closed = true});
}

static void add_names(Figure *figure)
{
    for (int i = 0; i < figure->canvas.names.count; i++) {
        const NamedMark *mark = &figure->canvas.names.items[i];
        bool is_inside = mark->name[1] == '\0';
        if (is_inside && !mark->is_area)
            add_marker(figure, mark->pen, on_paper(mark->at));
        if (is_inside && !mark->is_area && !pen_is_name(mark->pen) && !*mark->note.text)
            continue;
        Phrase words = phrase("%s%s%s", mark->name, *mark->note.text ? " " : "", mark->note.text);
        add_free_words(figure, on_paper(mark->at), ANCHOR_CENTRE, words.text,
                       mark->pen == PEN_HIT ? INK_MARK : pen_info(mark->pen)->ink);
        if (*mark->note.text)
            add_ground(figure, &ARRAY_LAST(figure->words));
    }
}

static Rect figure_axes(Canvas *canvas, Rect area, Axis across, Axis up, int gutter)
{
    static const double TICK = 2.5;
    Figure *figure = (Figure *)canvas;
    Ticks ups = ticks_choose(up, clamp_int(area.height / 3, 2, 8));
    gutter = max_int(gutter, ups.widest) + 4;
    Rect inner = {area.x + gutter, area.y, max_int(area.width - gutter, 1), area.height - 3};
    Vec3 top = on_paper((Vec3){inner.x, inner.y, 0});
    Vec3 end = on_paper((Vec3){inner.x + inner.width, inner.y + inner.height, 0});
    Vec3 corner = {top.x, end.y, 0};
    add_path(figure, AXES_GROUP, (Vec3[]){top, corner, end}, 3, (Path){0});
    for (int i = 0; i < ups.count; i++) {
        Vec3 at = vec3_between(corner, top, ups.shares[i]);
        add_segment(figure, AXES_GROUP, at, (Vec3){at.x - TICK, at.y, 0});
        add_words(figure, (Words){{at.x - 2 * TICK, at.y, 0}, .anchor = ANCHOR_RIGHT},
                  ups.labels[i].text);
    }
    Ticks ticks = ticks_across(across, inner.width);
    for (int i = 0; i < ticks.count; i++) {
        Vec3 at = vec3_between(corner, end, ticks.shares[i]);
        add_segment(figure, AXES_GROUP, at, (Vec3){at.x, at.y + TICK, 0});
        add_words(figure, (Words){{at.x, at.y + ROW, 0}, .anchor = ANCHOR_CENTRE},
                  ticks.labels[i].text);
    }
    add_words(figure, (Words){{(top.x + end.x) / 2, end.y + 2.1 * ROW, 0}, .anchor = ANCHOR_CENTRE},
              across.name);
    add_words(
        figure,
        (Words){{(area.x + 1) * COLUMN, (top.y + end.y) / 2, 0}, ANCHOR_CENTRE, .upright = true},
        up.name);
    return inner;
}

static void add_title(Figure *figure, const Story *story)
{
    const RunHeader *header = &story->timeline->header;
    Text line = {0};
    text_add(&line, header->method ? header->method : "");
    text_add(&line, header->relaxed ? ", relaxed" : "");
    if (story->now.iteration >= 0)
        text_printf(&line, ", iteration %d", story->now.iteration);
    text_add(&line, story->now.certified ? "" : " (not proved)");
    Vec3 at = on_paper((Vec3){COLUMNS / 2.0, 0.8, 0});
    add_words(figure, (Words){at, .anchor = ANCHOR_CENTRE}, header->title ? header->title : "");
    at.y += 1.2 * ROW;
    add_words(figure, (Words){at, ANCHOR_CENTRE, .ink = INK_DIM}, text_view(&line));
    text_free(&line);
}

static void add_story(Figure *figure, const Story *story)
{
    enum { MARGIN = 18, TEXT = 48, LETTERS = 82 };
    StoryLines lines = story_lines_with_bounds(story);
    double y = figure->height + 0.5 * ROW;
    for (int i = 0; i < lines.count; i++) {
        add_words(figure, (Words){.at = {MARGIN, y, 0}, .ink = INK_HEADING}, lines.items[i].verb);
        for (const char *at = lines.items[i].text; *at; at += strspn(at, " ")) {
            size_t length = strlen(at);
            for (size_t end = LETTERS; length > LETTERS && end > 0; end--)
                length = at[end] == ' ' ? end : length;
            char *row = string_copy_part(at, length);
            add_words(figure, (Words){.at = {TEXT, y, 0}}, row);
            free(row);
            at += length;
            y += 1.2 * ROW;
        }
    }
    figure->height = y;
    story_lines_free(&lines);
}

static void add_sample(Figure *figure, Pen pen, Vec3 at)
{
    Vec3 left = {at.x - 6, at.y, 0};
    Vec3 right = {at.x + 6, at.y, 0};
    if (pen_is_fill(pen)) {
        Vec3 box[] = {{left.x, at.y - 3, 0},
                      {right.x, at.y - 3, 0},
                      {right.x, at.y + 3, 0},
                      {left.x, at.y + 3, 0}};
        add_path(figure, pen, box, 4, (Path){.closed = true});
    } else if (figure->groups[pen].paths.items[0].radius > 0 || pen_is_marker(pen)) {
        add_marker(figure, pen, at);
    } else {
        add_segment(figure, pen, left, right);
    }
}

static void add_legend(Figure *figure)
{
    enum { MARGIN = 24, SAMPLE = 10, SPACE = 14 };
    Vec3 at = on_paper((Vec3){0, ROWS + 1.2, 0});
    const char *last = "";
    for (int place = 0; pen_in_legend(place) != PEN_NONE; place++) {
        Pen pen = pen_in_legend(place);
        const char *label = canvas_label(&figure->canvas, pen);
        if (figure->groups[pen].paths.count == 0 || strcmp(label, last) == 0)
            continue;
        last = label;
        double width = SAMPLE + COLUMN * utf8_width(label);
        if (MARGIN + at.x + width > figure->width)
            at = (Vec3){0, at.y + 1.2 * ROW, 0};
        add_sample(figure, pen, (Vec3){MARGIN + at.x, at.y, 0});
        add_words(figure, (Words){.at = {MARGIN + at.x + SAMPLE, at.y, 0}}, label);
        figure->height = at.y + ROW;
        at.x += width + SPACE;
    }
}

Figure *figure_create(const Plot *plot, const Scene *scene)
{
    static const CanvasType type = {figure_mark, figure_line, figure_fill,
                                    figure_text, figure_axes, NULL};
    Figure *figure = NEW(Figure);
    figure->canvas = (Canvas){.type = &type, .plot = plot, .fineness = 4};
    figure->width = COLUMNS * COLUMN;
    figure->height = ROWS * ROW;
    figure->stamps = NEW_ARRAY(uint8_t, 2 * COLUMNS * 4 * ROWS);
    for (Pen pen = PEN_NONE; pen < PEN_COUNT; pen++)
        figure->groups[pen].paint = paint_of(pen);
    figure->groups[AXES_GROUP].paint = (Paint){.ink = INK_AXIS, .width = 0.5};
    figure->groups[GROUNDS_GROUP].paint = (Paint){.opacity = 0.8, .hollow = true};
    Story story = story_create(scene->timeline, scene->step);
    if (!plot->omits_words)
        add_title(figure, &story);
    view_draw(plot, scene, &figure->canvas, (Rect){1, TITLE_ROWS, COLUMNS - 4, ROWS - TITLE_ROWS});
    add_names(figure);
    add_legend(figure);
    if (!plot->omits_words && scene_tells_story(scene))
        add_story(figure, &story);
    story_free(&story);
    return figure;
}

void figure_free(Figure *figure)
{
    for (int i = 0; i < COUNT_OF(figure->groups); i++)
        ARRAY_FREE(figure->groups[i].paths);
    for (int i = 0; i < figure->words.count; i++)
        free(figure->words.items[i].text);
    ARRAY_FREE(figure->words);
    ARRAY_FREE(figure->points);
    ARRAY_FREE(figure->canvas.panels);
    ARRAY_FREE(figure->canvas.names);
    free(figure->stamps);
    free(figure);
}
