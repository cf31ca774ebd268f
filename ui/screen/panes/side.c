// Shares out the column beside the picture. The list of cells gets what the rest leaves.
#include "screen/panes/panes.h"

#include "base/text/number.h"
#include "numeric/tolerances.h"

#include <string.h>

enum { LEAST_LIST_ROWS = 4, MOST_VARIABLES = 200 };

static bool shows_code(const PaneContext *pane)
{
    return pane->display.show_code && !pane->display.exploring &&
           pane->timeline->header.pseudocode.count > 0;
}

int side_pane_width(const PaneContext *pane)
{
    Role role = pane->story->cell_role;
    int least = pane->timeline->header.outcomes.count > 2 || role == ROLE_FACET ? 34 : 30;
    int width = clamp_int(pane->grid->width / 4 + 10, role == ROLE_BOX ? 38 : least, 47);
    if (pane->display.exploring)
        return max_int(width, 33);
    return shows_code(pane) ? max_int(width, code_pane_width(pane) + 1) : width;
}

// The first line of `text` is its heading.
static void put_section(Grid *grid, Rect *area, const char *text, int most_rows)
{
    Rect section = cut_top(&(Rect){area->x, area->y, area->width, area->height}, most_rows);
    put_rule(grid, &section, text, "");
    cut_left(&section, 1);
    const char *body = strchr(text, '\n');
    put_paragraph(grid, &section, INK_PLAIN, body ? body + 1 : "");
    cut_top(area, section.y - area->y);
}

static void put_displays(const PaneContext *pane, Rect *area)
{
    Rect place = {area->x + 1, area->y, area->width - 1, area->height / 2};
    put_paragraph(pane->grid, &place, INK_MARK, pane->display.displays);
    cut_top(area, place.y - area->y);
}

// Fills rows with "name value" pairs. With many variables, those at zero are left out.
static void add_values(Lines *rows, const Strings *names, const double *values, int width)
{
    Text row = {0};
    double noise = UNLISTED_VARIABLE * vector_largest(values, names->count);
    for (int i = 0, listed = 0; i < names->count && listed < MOST_VARIABLES; i++) {
        if (names->count > 8 && fabs(values[i]) <= noise)
            continue;
        char *pair = string_printf("%s %s", names->items[i], number_text(values[i], 5).text);
        if (row.length > 0 && (int)(row.length + strlen(pair)) + 2 > width) {
            lines_add(rows, text_view(&row), INK_PLAIN);
            text_clear(&row);
        }
        text_printf(&row, "%s%s", row.length > 0 ? "  " : "", pair);
        free(pair);
        listed++;
    }
    lines_add(rows, text_view(&row), INK_PLAIN);
    text_free(&row);
}

static void put_incumbent(const PaneContext *pane, Rect *area, int most_rows)
{
    if (pane->step->incumbent == NO_SHAPE || most_rows < 2)
        return;
    const Timeline *timeline = pane->timeline;
    const Shape *shape = &timeline->shapes.items[pane->step->incumbent];
    const double *x = shape_decision(timeline, shape);
    Lines rows = {0};
    // The rows above it may hold weights.
    char *place = string_printf("%c %s%s", NAME_BEST,
                                pane->story->cell_role == ROLE_SIMPLEX ? "outcome " : "",
                                story_place(pane->story, shape).text);
    ARRAY_PUSH(rows, (Line){.text = place, .lead = 1, .lead_ink = INK_INCUMBENT});
    if (x) {
        double *tidy = scene_tidy_decision(&pane->display.scene, x);
        add_values(&rows, &timeline->header.variables, tidy, area->width - 1);
        free(tidy);
    }
    Rect section = cut_bottom(area, min_int(rows.count + 1, most_rows));
    pane_add_target(pane, section, TARGET_SHAPE, pane->step->incumbent);
    put_rule(pane->grid, &section, "best so far", rows.count >= section.height ? "in part" : "");
    cut_left(&section, 1);
    lines_draw(&rows, 0, pane->grid, section);
    lines_free(&rows);
}

static void put_history(const PaneContext *pane, Rect *area)
{
    enum { CHART_ROWS = 8 };
    if (area->height < LEAST_LIST_ROWS + CHART_ROWS || pane->step->iteration < 1 ||
        isnan(timeline_gap(pane->timeline, pane->story->step)))
        return;
    Rect section = cut_bottom(area, CHART_ROWS + (area->height > 2 * CHART_ROWS + 2) * 2);
    pane_add_target(pane, section, TARGET_VIEW, VIEW_GAP);
    put_rule(pane->grid, &section, "progress", "");
    plot_draw_history(&pane->display.scene, pane->grid, inset(section));
}

void side_pane_draw(const PaneContext *pane, Rect area)
{
    const Display *display = &pane->display;
    if (display->exploring) {
        explore_pane_draw(pane, area);
        return;
    }
    if (!pane->step)
        return;
    bounds_pane_draw(pane, &area);

    put_displays(pane, &area);
    if (*display->selection)
        put_section(pane->grid, &area, display->selection, area.height - LEAST_LIST_ROWS);
    if (shows_code(pane))
        code_pane_draw(pane, cut_bottom(&area, pane->timeline->header.pseudocode.count + 1));
    names_pane_draw(pane, &area);
    put_incumbent(pane, &area, min_int(area.height, max_int(area.height / 3, 3)));
    // The list would give away what a lesson asks.
    if (display->in_lesson)
        return;
    put_history(pane, &area);
    cells_pane_draw(pane, area);
}
