#include "screen/help.h"

#include "base/text/unicode.h"

#include <string.h>

static const char INTRODUCTION[] =
    "outspace steps through methods that optimise several objectives by working on their values, "
    "the outcomes. Open an example, then press n a few times; or take a lesson.";

static const char SIDE_PANE[] =
    "Around the picture\n"
    "  k             The iteration. Its steps are counted after it.\n"
    "  v, w, a, b    The cell that it chose, the point that it found, and the cells that it made\n"
    "  upper, lower  The optimum lies between them: before -> after this iteration. Both are "
    "rounded outwards.\n"
    "  gap           upper - lower\n"
    "  error         How far the true frontier can lie from the points found, as a share of each "
    "objective's range\n"
    "  solved        The subproblems so far\n"
    "  best so far   The incumbent, *: its outcomes, then its decision\n"
    "  >             The current line of pseudocode\n"
    "  *             After the model's name: it has changes that are not saved";

static const char SCREEN_KEYS[] =
    "At the prompt\n"
    "  Tab           Complete; again, go through the choices\n"
    "  Up, Down      Earlier lines; Ctrl-R searches them\n"
    "  Esc           Leave the prompt\n"
    "Anywhere\n"
    "  Ctrl-C        Pause a run, or stop a slow command\n"
    "  Ctrl-L        Draw the screen again\n"
    "  Ctrl-Z        Suspend\n"
    "Mouse\n"
    "  click         Select in the picture or a list; press a key in the footer\n"
    "  drag          Pan, or rotate in three dimensions\n"
    "  wheel         Zoom or scroll";

// Headings start in the first column, and a row's key ends at two spaces.
static void add_table(Lines *help, const char *table)
{
    Lines rows = {0};
    lines_add(&rows, table, INK_PLAIN);
    for (int i = 0; i < rows.count; i++) {
        Line row = rows.items[i];
        if (row.text[0] == ' ') {
            const char *gap = strstr(row.text + strspn(row.text, " "), "  ");
            row.lead = gap ? (int)(gap - row.text) : 0;
            row.lead_ink = INK_KEY;
        } else if (row.text[0]) {
            row.ink = INK_HEADING;
            if (help->count > 0 && ARRAY_LAST(*help).text[0])
                lines_add(help, "\n", INK_PLAIN);
        }
        ARRAY_PUSH(*help, row);
    }
    ARRAY_FREE(rows);
}

static void add_glyphs(const Layout *layout, const Display *display, Lines *help)
{
    enum { WIDEST_LABEL = 16 };
    Picture legend;
    layout_legend(layout, &legend);
    const Scene *scene = &display->scene;
    View view = view_shown(display->plot->view, scene);
    add_table(help, phrase("The %s view: %s", view_name(view), view_summary(view)).text);
    int width = 0;
    for (int i = 0; i < legend.legend_count; i++)
        if (utf8_width(legend.legend[i].label) <= WIDEST_LABEL)
            width = max_int(width, utf8_width(legend.legend[i].label));
    for (int i = 0; i < legend.legend_count; i++) {
        const LegendEntry *entry = &legend.legend[i];
        char *text =
            string_printf("  %s %s%*s  %s", entry->glyph, entry->label,
                          max_int(width - utf8_width(entry->label), 0), "", entry->explanation);
        ARRAY_PUSH(*help, (Line){.text = text, .lead = 3, .lead_ink = entry->ink});
    }
}

static void add_caveat(const Scene *scene, Lines *help)
{
    const Timeline *timeline = scene->timeline;
    bool certified = scene->step < 0 || timeline->steps.items[scene->step].certified;
    if (!certified)
        lines_add(help, "The bounds are not certified", INK_WARNING);
    if (timeline->caveat)
        lines_add(help, timeline->caveat, INK_PLAIN);
}

void help_write(Session *session, const Layout *layout, Lines *help)
{
    Display display = session_display(session);
    if (layout->picture_count > 0) {
        add_caveat(&display.scene, help);
        add_glyphs(layout, &display, help);
    } else {
        lines_add(help, INTRODUCTION, INK_PLAIN);
    }
    Text keys = {0};
    keys_help(session, &keys);
    add_table(help, text_view(&keys));
    text_free(&keys);
    add_table(help, SIDE_PANE);
    add_table(help, SCREEN_KEYS);
}
