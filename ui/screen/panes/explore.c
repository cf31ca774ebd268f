// The explored point: its numbers, how good each outcome is, and the pins to compare it with.
#include "screen/panes/panes.h"

#include "base/text/number.h"
#include "commands/explore/point_table.h"

#include <string.h>

enum {
    FULL_BLOCK = 0x2588,
    LIGHT_LINE = 0x2500,
    NAME_WIDTH = 9,
    LEAST_COLUMN = 7,
    WIDEST_COLUMN = 12
};

static void put_meters(const PaneContext *pane, Rect area)
{
    Grid *grid = pane->grid;
    const Marks *marks = &pane->display.scene.marks;
    const Strings *names = &pane->timeline->header.outcomes;
    put_rule(grid, &area, "from nadir to ideal", "");
    for (int i = 0; i < names->count; i++) {
        Rect row = inset(cut_top(&area, 1));
        Rect name = cut_left(&row, NAME_WIDTH);
        put_left(grid, &name, INK_PLAIN, names->items[i]);
        double share = (marks->y[i] - marks->nadir[i]) / (marks->ideal[i] - marks->nadir[i]);
        if (!isfinite(share))
            continue;
        share = clamp(share, 0, 1);
        Rect figure = cut_right(&row, 5);
        put_line(grid, &figure, INK_DIM, "%4.0f%%", 100 * share);
        cut_left(&row, 1);
        grid_fill(grid, row, grid->ascii ? '.' : LIGHT_LINE, INK_BORDER);
        grid_fill(grid, cut_left(&row, (int)lround(share * row.width)),
                  grid->ascii ? '#' : FULL_BLOCK, INK_POINT);
    }
}

static NumberText fitted(double value, int columns)
{
    int digits = 6;
    while (digits > 1 && (int)strlen(number_text(value, digits).text) > columns)
        digits--;
    return number_text(value, digits);
}

// A row of the pins' table: their names, or with a quantity its values.
static void put_pin_row(Grid *grid, Rect row, const PointTable *table, int quantity)
{
    int width = min_int((row.width - NAME_WIDTH) / table->count, WIDEST_COLUMN);
    for (int i = table->count - 1; i >= 0; i--) {
        const NamedPoint *pin = &table->points[i];
        Rect cell = cut_right(&row, width - 1);
        cut_right(&row, 1);
        if (quantity < 0 && pin->remark)
            put_right(grid, &cell, INK_WARNING, "!");
        if (quantity < 0)
            put_right(grid, &cell, pin->remark ? INK_WARNING : INK_MARK, pin->name);
        else
            put_right(grid, &cell, pin->remark ? INK_DIM : INK_PLAIN,
                      fitted(point_table_value(table, i, quantity), cell.width).text);
    }
    if (quantity >= 0)
        put_left(grid, &row, INK_DIM, point_table_name(table, quantity));
}

// The latest pins side by side: their outcomes, and then the variables in which they differ most.
static void put_pins(const PaneContext *pane, Rect *area)
{
    const Scene *scene = &pane->display.scene;
    int all = scene->marks.pin_count;
    int count = clamp_int((area->width - 2 - NAME_WIDTH) / LEAST_COLUMN, 1, all);
    PointTable table = point_table_create(scene, scene->marks.pins + all - count, count);
    int p = pane->timeline->header.outcomes.count;
    int rows = p + table.differing.count;
    Rect place = cut_bottom(area, min_int(rows + 2, area->height / 2));
    bool has_stale = false;
    for (int i = 0; i < count; i++)
        has_stale |= table.points[i].remark != NULL;
    put_rule(pane->grid, &place, has_stale ? "pins, ! stale" : "pins",
             count < all || rows + 2 > place.height ? "see info pins" : "");
    for (int i = -1; i < rows && place.height > 0; i++)
        put_pin_row(pane->grid, inset(cut_top(&place, 1)), &table,
                    i < p ? i : table.differing.items[i - p]);
    point_table_free(&table);
}

void explore_pane_draw(const PaneContext *pane, Rect area)
{
    const Marks *marks = &pane->display.scene.marks;
    int outcomes = pane->timeline->header.outcomes.count;
    const Backdrop *backdrop = pane->display.scene.backdrop;
    // Without convexity a search may have been cut short, so its point is not proved efficient.
    put_rule(pane->grid, &area,
             backdrop && backdrop->is_broken ? "chosen point" : "efficient point", "");
    if (marks->pin_count > 0)
        put_pins(pane, &area);
    Rect text = inset(area);
    put_paragraph(pane->grid, &text, INK_PLAIN, pane->display.point);
    put_paragraph(pane->grid, &text, INK_MARK, pane->display.displays);
    if (marks->y && marks->ideal && marks->nadir && text.height > outcomes)
        put_meters(pane, cut_bottom(&area, outcomes + 1));
}
