// The plane of two outcomes, alone or in a grid of all the pairs.
#include "plot/views/views.h"

#include "base/text/unicode.h"

static void draw_plane(const Snapshot *snapshot, const Viewport *viewport)
{
    viewport_add_panel(viewport, snapshot->outcome_count);
    layer_backdrop(snapshot, viewport);
    layer_play(snapshot, viewport);
    layer_levels(snapshot, viewport);
    layer_shapes(snapshot, viewport);
    layer_marks(snapshot, viewport);
}

void layer_overview(const Snapshot *snapshot, const Viewport *viewport, const Box *whole)
{
    Vec3 worse = layer_worse(snapshot, viewport);
    Viewport overview;
    if (!viewport_overview(viewport, whole, worse.x > 0, worse.y > 0, &overview))
        return;
    // With more outcomes the true frontier would fill the map.
    bool is_flat = snapshot->outcome_count == 2;
    if (is_flat)
        layer_frontier(snapshot, &overview);
    int found = snapshot->shown[ROLE_POINT].count;
    for (int i = 0; i < found && (!is_flat || snapshot->backdrop->point_count == 0); i++)
        viewport_mark(
            &overview, is_flat ? PEN_FRONTIER : PEN_POINT,
            layer_place(snapshot, &overview, snapshot_member(snapshot, ROLE_POINT, i), 0));
}

static void draw_outcome(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    int axes[2];
    snapshot_axes(snapshot, 2, axes);
    ViewportAxes look = {.names = {snapshot_outcome_name(snapshot, axes[0]),
                                   snapshot_outcome_name(snapshot, axes[1])},
                         .gutter = 3};
    Viewport viewport = viewport_with_axes(canvas, area, &ranges->window, axes[0], axes[1], look);
    draw_plane(snapshot, &viewport);
    layer_overview(snapshot, &viewport, &ranges->whole);
}

void pairs_draw(const Snapshot *snapshot, Canvas *canvas, Rect area, const Box *window,
                PairPainter painter)
{
    enum { LEAST_WIDTH = 17, LEAST_HEIGHT = 5 };
    int side = clamp_int(min_int(area.width / LEAST_WIDTH, area.height / LEAST_HEIGHT), 1,
                         snapshot->outcome_count - 1);
    int order[MAX_OUTCOMES];
    char *names[MAX_OUTCOMES];
    snapshot_axes(snapshot, side + 1, order);
    int gutter = 0;
    for (int i = 0; i <= side; i++) {
        names[i] = string_printf("%s%s", painter.prefix, snapshot_outcome_name(snapshot, order[i]));
        Axis axis = {.low = window->low[order[i]], .high = window->high[order[i]]};
        gutter = max_int(gutter, ticks_choose(axis, 4).widest);
        gutter = max_int(gutter, i > 0 ? min_int(utf8_width(names[i]), 7) : 0);
    }
    int width = area.width / side;

    for (int row = 0; row < side; row++) {
        int top = area.height * row / side;
        int height = area.height * (row + 1) / side - top;
        for (int column = 0; column <= row; column++) {
            Rect cell = {area.x + column * width, area.y + top, width - 1, height};
            ViewportAxes look = {.names = {names[column], names[row + 1]}, .gutter = gutter};
            Viewport viewport =
                viewport_with_axes(canvas, cell, window, order[column], order[row + 1], look);
            painter.draw(snapshot, &viewport);
        }
    }
    if (side + 1 < snapshot->outcome_count)
        canvas_text(canvas, (Vec3){area.x + area.width, area.y + 0.5, 0}, ANCHOR_RIGHT,
                    phrase("%d of %d fit", side + 1, snapshot->outcome_count).text, INK_DIM);
    for (int i = 0; i <= side; i++)
        free(names[i]);
}

static void draw_pairs(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    pairs_draw(snapshot, canvas, area, &ranges->window, (PairPainter){"", draw_plane});
}

const ViewType OUTCOME_VIEW = {"outcome",
                               "Two outcomes: the frontier, the cells and the step",
                               2,
                               NULL,
                               camera_on_outcomes,
                               draw_outcome,
                               view_chosen_directions};
const ViewType PAIRS_VIEW = {"pairs",
                             "A grid with every pair of outcomes",
                             3,
                             NULL,
                             camera_on_outcomes,
                             draw_pairs,
                             view_chosen_directions};
