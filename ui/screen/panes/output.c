// What the last command said. It leaves the picture in sight whenever there is room for both.
#include "screen/panes/panes.h"

enum { COLUMN_WIDTH = 81, LEAST_PICTURE_WIDTH = 50, ROWS_KEPT = 12, BRIEF = 2 };

static Rect choose_place(const PaneContext *pane, Rect *area, int rows)
{
    bool has_column = area->width >= COLUMN_WIDTH + LEAST_PICTURE_WIDTH && pane->step &&
                      !pane->state->gallery.open && !pane->state->writing;
    if (has_column && rows > area->height / 3) {
        Rect column = cut_right(area, COLUMN_WIDTH);
        put_divider(pane->grid, &column);
        return column;
    }
    if (rows <= BRIEF)
        return cut_bottom(area, rows);
    if (rows < area->height - ROWS_KEPT)
        return cut_bottom(area, rows + 1);
    pane->layout->output_covers = true;
    return cut_bottom(area, area->height);
}

void output_pane_draw(const PaneContext *pane, Rect *area)
{
    const Lines *output = &pane->state->output;
    if (output->count == 0)
        return;
    Layout *layout = pane->layout;
    int width = area->width;
    Lines lines = lines_wrap(output, pane->grid, width - 2);
    Rect place = choose_place(pane, area, lines.count);
    if (place.width != width) {
        lines_free(&lines);
        lines = lines_wrap(output, pane->grid, place.width - 2);
    }
    pane_add_target(pane, place, TARGET_OUTPUT, 0);
    Rect rule = cut_top(&place, place.height > BRIEF);
    layout->output_rows = place.height;
    layout->output_hidden = max_int(lines.count - place.height, 0);
    int first = clamp_int(pane->state->scroll, 0, layout->output_hidden);
    Phrase extent = phrase("lines %d-%d of %d", first + 1, first + place.height, lines.count);
    put_rule(pane->grid, &rule, "", layout->output_hidden > 0 ? extent.text : "");
    lines_draw(&lines, first, pane->grid, inset(place));
    lines_free(&lines);
}
