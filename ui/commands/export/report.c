#include "commands/export/report.h"

#include "base/memory.h"
#include "commands/explore/exploring.h"
#include "commands/explore/pins.h"
#include "commands/export/html.h"
#include "commands/model/files.h"
#include "commands/model/history.h"
#include "commands/view/scene.h"
#include "commands/view/viewer.h"
#include "explore/neighbours.h"
#include "plot/canvas/markup.h"
#include "session/frontier_window.h"

#include <string.h>

enum { DIGITS = 4, MOST_DIGITS = 7, MOST_VARIABLES = 200 };

static const char STYLE[] =
    "body{max-width:50rem}\n"
    "figure{margin:1rem 0}\n"
    ".wide{overflow-x:auto}\n"
    "th,td{padding:.25rem .8rem;border-bottom:1px solid #dde1e6;text-align:right;"
    "font-variant-numeric:tabular-nums}\n"
    "th:first-child{text-align:left;padding-left:0}\n"
    "tbody th{font-weight:400}\n"
    "thead th,tbody th.part{font-weight:600;border-bottom-color:#8a939d}\n"
    "th.part{padding-top:1rem}\n"
    ".chosen{background:#eef4fb;font-weight:600}\n"
    ".stale{color:#a4400f}\n"
    "ul{margin:.4rem 0;padding-left:1.3rem}\n";

typedef struct {
    Session *session;
    const RunHeader *header;
    bool is_chosen; // By the user
    Choice choice;
    const FrontierPoint *point;
    Text *out;
} Report;

// 12,346 and 0.01235: whole units are never rounded away.
static NumberText for_people(double value, int digits)
{
    if (!isfinite(value))
        return isnan(value) ? (NumberText){""} : (NumberText){"no end"};
    NumberText plain =
        number_rounded(value, max_int(digits, fabs(value) < 1 ? 0 : (int)log10(fabs(value)) + 1));
    const char *first = plain.text + (plain.text[0] == '-');
    const char *point = first + strspn(first, "0123456789");
    NumberText grouped = {""};
    char *end = grouped.text;
    for (const char *c = plain.text; *c; c++) {
        if (c > first && c < point && (point - c) % 3 == 0)
            *end++ = ',';
        *end++ = *c;
    }
    return grouped;
}

// Frees the text.
static void write_sentence(const char *tag, Text *text, Text *out)
{
    html_element(tag, text_view(text), out);
    text_free(text);
}

static void write_aims(const Report *report)
{
    const Strings *names = &report->header->outcomes;
    Text text = {0};
    text_add(&text, "The aims are ");
    for (int i = 0; i < names->count; i++)
        text_printf(&text, "%s%s %s", list_gap(i, names->count, " and "),
                    report->header->maximized[i] ? "more" : "less", names->items[i]);
    text_add(&text, ". The frontier holds the best compromises: from any of them, to gain in one "
                    "aim is to lose in another. ");
    session_describe_window(report->session, &text);
    write_sentence("p", &text, report->out);
    if (report->header->relaxed)
        html_element("p class=\"note\"",
                     "This model is relaxed: quantities that must be whole numbers were allowed to "
                     "be fractions, so these plans may be better than any real one.",
                     report->out);
    Strings changes = history_changes(report->session);
    for (int i = 0; i < changes.count; i++)
        text_printf(&text, "%s%s", i == 0 ? "Changed since the model was opened: " : "; ",
                    changes.items[i]);
    if (changes.count > 0)
        write_sentence("p class=\"note\"", &text, report->out);
    strings_free(&changes);
}

static bool write_picture(const Report *report, Error *error)
{
    Session *session = report->session;
    if (!session_finish_backdrop(session, error))
        return false;
    Scene scene = session_scene(session);
    // A timeline without steps leaves nothing of the run to be drawn.
    Timeline blank = {.header = *report->header};
    scene.timeline = &blank;
    scene.step = -1;
    scene.rival = NULL;
    scene.selected = NO_SHAPE;
    scene.marks.ideal = scene.marks.nadir = scene.marks.knee = NULL;
    scene.marks.tangent = scene.marks.weights = NULL;
    const Plot *shown = &viewer_of(session)->plot;
    Plot plot = plot_default(&scene);
    plot.view = report->header->outcomes.count == 2 ? VIEW_OUTCOME : VIEW_PAIRS;
    plot_fit(&plot);
    plot.omits_words = true;
    for (Layer layer = 0; layer < LAYER_COUNT; layer++)
        plot.hidden[layer] = layer != LAYER_FRONTIER && layer != LAYER_MARKS &&
                             (layer != LAYER_GHOST || shown->hidden[layer]);
    text_add(report->out, "<figure>\n");
    markup_svg(&plot, &scene, report->out);
    text_add(report->out, "</figure>\n");
    return true;
}

static void add_reason(const Report *report, Text *text)
{
    static const char *const reasons[] = {
        [BY_KNEE] = "It is the most balanced compromise, where the frontier bends most",
        [BY_WEIGHTS] = "It has the best total if one unit counts ",
        [BY_LIMITS] = "It is the best that can be had",
        [BY_WISH] = "It comes nearest to the wish of ",
        [BY_HAND] = "It was picked from the frontier",
    };
    const Strings *names = &report->header->outcomes;
    const Choice *choice = &report->choice;
    text_printf(text, "%s%s",
                report->is_chosen ? "" : "Nothing was chosen yet, so this is a place to start. ",
                reasons[choice->reason]);
    for (int i = 0; i < names->count && (choice->reason == BY_WEIGHTS || choice->reason == BY_WISH);
         i++)
        text_printf(text, "%s%s for %s", list_gap(i, names->count, " and "),
                    for_people(choice->values[i], MOST_DIGITS).text, names->items[i]);
    for (int i = 0, listed = 0; i < names->count; i++) {
        if (isnan(choice->limits[i]))
            continue;
        text_printf(text, "%s%s at %s %s",
                    listed == 0 ? ", with " : list_gap(listed, choice_limit_count(choice), " and "),
                    names->items[i], report->header->maximized[i] ? "least" : "most",
                    for_people(choice->limits[i], MOST_DIGITS).text);
        listed++;
    }
    text_add(text, ".");
}

// The first point is the choice.
static void write_row(const PointTable *table, int quantity, int digits, Text *out)
{
    text_add(out, "<tr>");
    html_element("th", point_table_name(table, quantity), out);
    for (int point = 0; point < table->count; point++)
        html_element(point == 0 ? "td class=\"chosen\"" : "td",
                     for_people(point_table_value(table, point, quantity), digits).text, out);
    text_add(out, "</tr>\n");
}

static void write_choice(const Report *report, const Landmarks *ends)
{
    Text *out = report->out;
    Text text = {0};
    html_element("h2", "The choice", out);
    if (exploration_is_makeshift(report->session))
        text_add(&text, "What was asked for can no longer be met. This is the nearest to it.");
    else
        add_reason(report, &text);
    write_sentence("p", &text, out);
    NamedPoint points[] = {{.y = report->point->y}, {.y = ends->ideal}, {.y = ends->nadir}};
    Scene scene = session_plain_scene(report->session);
    PointTable table = point_table_create(&scene, points, COUNT_OF(points));
    int p = report->header->outcomes.count;
    text_printf(out,
                "<table>\n<thead><tr><th>Aim</th><th class=\"chosen\">The choice</th>"
                "<th>%s</th><th>%s</th></tr></thead>\n<tbody>\n",
                report->session->loaded.problem->has_window ? "Best shown" : "Best possible",
                p == 2 ? "When the other is best" : "Worst when another is best");
    for (int i = 0; i < p; i++)
        write_row(&table, i, DIGITS, out);
    text_add(out, "</tbody>\n</table>\n");
    point_table_free(&table);
}

static bool write_trade_offs(const Report *report, Error *error)
{
    if (explore_is_at_window(session_explorer(report->session), report->point))
        return true;
    html_element("h2", "What a change would cost", report->out);
    text_add(report->out, "<p>Close to the choice, with any other aim held as it is:</p>\n<ul>\n");
    Explorer *explorer = session_explorer(report->session);
    int p = report->header->outcomes.count;
    // Between two aims, the steps of the one are those of the other.
    for (int i = 0; i < (p == 2 && explore_is_finite(explorer) ? 1 : p); i++) {
        Text words = {0};
        bool ok = (explore_is_finite(explorer) ? explore_describe_steps : explore_trade_off)(
            explorer, report->point, i, &words, error);
        for (const char *rest = ok ? text_view(&words) : ""; *rest;) {
            char *line = words_take_line(&rest);
            html_element("li", line, report->out);
            free(line);
        }
        text_free(&words);
        if (!ok && error->status == STATUS_INTERRUPTED)
            return false;
    }
    text_add(report->out, "</ul>\n");
    return true;
}

static void write_binding(const Report *report)
{
    const char *active = report->point->active;
    Text text = {0};
    html_element("h2", "What holds it back", report->out);
    if (active[0])
        text_printf(&text, "These constraints have no room to spare: %s.", active);
    else
        text_add(&text, "Every constraint of the model has room to spare.");
    write_sentence("p", &text, report->out);
}

// As few as show that the row's values differ, if they do.
static int digits_for(const PointTable *table, int quantity)
{
    for (int digits = DIGITS; digits <= MOST_DIGITS; digits++)
        for (int i = 1; i < table->count; i++)
            if (!isnan(point_table_value(table, i, quantity)) &&
                !words_equal(for_people(point_table_value(table, i, quantity), digits).text,
                             for_people(point_table_value(table, 0, quantity), digits).text))
                return digits;
    return DIGITS;
}

static void write_rows(const PointTable *table, const char *heading, const Ints *quantities,
                       Text *out)
{
    if (quantities->count == 0)
        return;
    text_printf(out, "<tr><th class=\"part\" colspan=\"%d\">%s</th></tr>\n", table->count + 1,
                heading);
    for (int i = 0; i < min_int(quantities->count, MOST_VARIABLES); i++)
        write_row(table, quantities->items[i], digits_for(table, quantities->items[i]), out);
    if (quantities->count > MOST_VARIABLES)
        text_printf(out, "<tr><th class=\"note\">and %d more</th></tr>\n",
                    quantities->count - MOST_VARIABLES);
}

// The objectives, the decisions that differ, and the rest but for those that are 0 throughout.
static void write_body(const PointTable *table, Text *out)
{
    int p = table->header->outcomes.count;
    int end = p + table->header->variables.count;
    bool *differs = NEW_ARRAY(bool, end);
    for (int i = 0; i < table->differing.count; i++)
        differs[table->differing.items[i]] = true;
    Ints aims = {0};
    Ints alike = {0};
    for (int quantity = 0; quantity < end; quantity++) {
        if (quantity < p)
            ARRAY_PUSH(aims, quantity);
        else if (!differs[quantity] && point_table_value(table, 0, quantity) != 0)
            ARRAY_PUSH(alike, quantity);
    }
    if (table->count > 1)
        write_rows(table, "Aims", &aims, out);
    write_rows(table, "Decisions that differ", &table->differing, out);
    write_rows(table, table->count > 1 ? "Decisions that agree" : "Decisions", &alike, out);
    text_add(out, "</tbody>\n</table>\n</div>\n");
    int zeros = end - p - table->differing.count - alike.count;
    if (zeros > 0)
        text_printf(out, "<p class=\"note\">Not listed: %d that %s 0.</p>\n", zeros,
                    zeros == 1 ? "is" : "are");
    ARRAY_FREE(aims);
    ARRAY_FREE(alike);
    free(differs);
}

static void write_side_by_side(const Report *report)
{
    Text *out = report->out;
    const FrontierPoint *point = report->point;
    NamedPoint points[1 + MOST_PINS] = {{"The choice", point->y, point->x, NULL}};
    const NamedPoint *pins = NULL;
    int count = 1 + pins_list(report->session, &pins);
    memcpy(points + 1, pins, sizeof *pins * (size_t)(count - 1));
    html_element("h2", count > 1 ? "The alternatives, side by side" : "What to do", out);
    text_add(out, "<div class=\"wide\">\n<table>\n<thead><tr><th></th>");
    bool has_stale = false;
    for (int i = 0; i < count; i++) {
        text_add(out, i == 0 ? "<th class=\"chosen\">" : "<th>");
        markup_html(points[i].name, out);
        if (points[i].remark)
            text_printf(out, "<br><span class=\"stale\">%s</span>", points[i].remark);
        text_add(out, "</th>\n");
        has_stale |= points[i].remark != NULL;
    }
    text_add(out, "</tr></thead>\n<tbody>\n");
    Scene scene = session_plain_scene(report->session);
    PointTable table = point_table_create(&scene, points, count);
    write_body(&table, out);
    point_table_free(&table);
    if (has_stale)
        html_element(
            "p class=\"note\"",
            "A marked alternative was found before the model changed. Now its results are out of "
            "reach, or beaten by a better plan, or need other decisions than its old ones.",
            out);
}

bool report_write(Session *session, Text *out, Error *error)
{
    Report report = {.session = session,
                     .header = &session_timeline(session)->header,
                     .is_chosen = exploration_point(session) != NULL,
                     .out = out};
    const Landmarks *ends = exploration_landmarks(session, error);
    if (!ends || !pins_reassess(session, error) || !exploration_start(session, error))
        return false;
    report.choice = exploration_choice(session);
    report.point = exploration_point(session);
    html_begin(files_title(session), STYLE, out);
    write_aims(&report);
    bool ok = write_picture(&report, error);
    write_choice(&report, ends);
    ok = ok && write_trade_offs(&report, error);
    write_binding(&report);
    write_side_by_side(&report);
    html_end(out);
    if (!report.is_chosen)
        exploration_leave(session);
    return ok;
}
