// The simplex of weights and its cells: an interval with bars for two objectives, a triangle for
// three, and projections for more.
#include "plot/views/views.h"

#include "numeric/tolerances.h"

// Three weights as a point of a triangle with corners (0, 0), (1, 0) and (1/2, 1).
static void triangle_point(const double *weights, double *point)
{
    point[0] = weights[1] + weights[2] / 2;
    point[1] = weights[2];
}

static Vec3 weight_position(const Snapshot *snapshot, const Viewport *viewport, const Shape *shape,
                            int index)
{
    const double *weights = snapshot_point(snapshot, shape, index);
    double point[2] = {weights[0], shape->value};
    if (snapshot->outcome_count == 3)
        triangle_point(weights, point);
    return viewport_point(viewport, snapshot->outcome_count <= 3 ? point : weights);
}

// The cells to draw: the live ones, and those that this iteration dropped.
static bool is_drawn(const Snapshot *snapshot, const Shape *cell)
{
    return !snapshot_is_gone(snapshot, cell) || cell->fate != FATE_REPLACED;
}

static Vec3 centre_of(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell)
{
    Vec3 centre = {0};
    for (int i = 0; i < cell->point_count; i++)
        centre =
            vec3_add(centre, 1.0 / cell->point_count, weight_position(snapshot, viewport, cell, i));
    return centre;
}

static void name_area(const Viewport *viewport, char name, Vec3 at)
{
    viewport_name(viewport, (NamedMark){layer_name_pen(name), {name}, .at = at, .is_area = true});
}

// A cell's stretch of the strip, with its name.
static void draw_stretch(const Snapshot *snapshot, const Viewport *strip, const Shape *cell)
{
    Vec3 left = {weight_position(snapshot, strip, cell, 0).x, 0.5, 0};
    Vec3 right = {weight_position(snapshot, strip, cell, 1).x, 0.5, 0};
    char name = snapshot_name(snapshot, cell);
    bool is_open = story_is_open(&snapshot->story, cell);
    if (is_open)
        viewport_fill_box(strip, PEN_PLAY, (Vec3){left.x, 0.1, 0}, (Vec3){right.x, 0.9, 0});
    else if (snapshot_is_gone(snapshot, cell))
        viewport_line(strip, PEN_GONE_EDGE, left, right);
    for (int end = 0; end < 2 && (name || fabs(right.x - left.x) * strip->area.width >= 3); end++)
        viewport_line(strip, PEN_UPRIGHT, (Vec3){end ? right.x : left.x, 0, 0},
                      (Vec3){end ? right.x : left.x, 1, 0});
    if (strip->canvas->shape == snapshot->scene->selected)
        viewport_line(strip, PEN_CHOSEN_LINE, left, right);
    if (name && name != NAME_CHOSEN)
        name_area(strip, name, vec3_between(left, right, 0.5));
    viewport_mark(strip, snapshot_marker(snapshot, cell), vec3_between(left, right, 0.5));
}

// A bar from the cell's bound to the best value: the room that is left for improvement.
static void draw_bar(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell)
{
    Vec3 left = weight_position(snapshot, viewport, cell, 0);
    Vec3 right = weight_position(snapshot, viewport, cell, 1);
    double best = snapshot_best(snapshot);
    best = isfinite(best) ? best : timeline_goal_sign(snapshot->timeline) * INFINITY;
    if (story_is_open(&snapshot->story, cell))
        viewport_fill_box(viewport, PEN_PLAY, left,
                          (Vec3){right.x, viewport_xy(viewport, 0, best).y, 0});
    viewport_line(viewport, snapshot_is_gone(snapshot, cell) ? PEN_GONE_EDGE : PEN_CELL_BOUND, left,
                  right);
}

// The chosen cell has a row of its own, above its halves.
static void draw_parent(const Snapshot *snapshot, const Viewport *viewport, const Viewport *strip)
{
    const Shape *cell = snapshot->active;
    if (!cell || cell->role != ROLE_SIMPLEX)
        return;
    strip->canvas->shape = (ShapeId)(cell - snapshot->timeline->shapes.items);
    Vec3 left = {weight_position(snapshot, strip, cell, 0).x, 0.5, 0};
    Vec3 right = {weight_position(snapshot, strip, cell, 1).x, 0.5, 0};
    viewport_line(strip, PEN_ACTIVE_EDGE, left, right);
    name_area(strip, NAME_CHOSEN, vec3_between(left, right, 0.5));
    if (!is_drawn(snapshot, cell))
        draw_bar(snapshot, viewport, cell);
}

// Phi is not continuous, so samples that are close in weight and far apart in value are not joined.
static void draw_phi(const Snapshot *snapshot, const Viewport *viewport)
{
    const Doubles *phi = &snapshot->backdrop->phi;
    Box extent = box_empty();
    for (int i = 0; i + 1 < phi->count; i += 2)
        box_add(&extent, phi->items + i, 2);
    viewport->canvas->shape = NO_SHAPE;
    for (int i = 0; i + 3 < phi->count; i += 2) {
        const double *from = phi->items + i;
        const double *to = from + 2;
        double rise = fabs(to[1] - from[1]) / (extent.high[1] - extent.low[1]);
        if (rise > 0.02 && rise > 25 * (to[0] - from[0])) {
            viewport_mark_point(viewport, PEN_PHI, from);
            viewport_mark_point(viewport, PEN_PHI, to);
        } else {
            viewport_line(viewport, PEN_PHI, viewport_point(viewport, from),
                          viewport_point(viewport, to));
        }
    }
}

// The first weight that gave the best value, or NULL.
static const Shape *best_weight(const Snapshot *snapshot)
{
    double best = snapshot_best(snapshot);
    for (int i = 0; i < snapshot->shown[ROLE_WEIGHT].count; i++) {
        const Shape *weight = snapshot_member(snapshot, ROLE_WEIGHT, i);
        if (isfinite(best) && fabs(weight->value - best) <= GOAL_TIE * fabs(best))
            return weight;
    }
    return NULL;
}

// Old trials are left out when they would hide the cells.
static void draw_trials(const Snapshot *snapshot, const Viewport *viewport)
{
    const Shape *best = best_weight(snapshot);
    int count = snapshot->shown[ROLE_WEIGHT].count;
    for (int i = 0; i < count; i++) {
        const Shape *weight = snapshot_enter(snapshot, viewport->canvas, ROLE_WEIGHT, i);
        Vec3 at = weight_position(snapshot, viewport, weight, 0);
        Pen pen = snapshot_marker(snapshot, weight);
        if (pen != PEN_POINT || snapshot->outcome_count == 2 ||
            count <= viewport_room(viewport, 40))
            viewport_mark(viewport, pen, at);
        if (weight == best)
            viewport_name(viewport, (NamedMark){PEN_INCUMBENT, {NAME_BEST}, .at = at});
        if (snapshot_name(snapshot, weight))
            viewport_name(viewport, (NamedMark){PEN_FOUND, {NAME_FOUND}, .at = at});
    }
}

static Viewport labelled_strip(const Viewport *chart, int y, const char *label)
{
    Box window = {.low = {chart->start[0], 0}, .high = {chart->start[0] + chart->span[0], 1}};
    canvas_text(chart->canvas, (Vec3){chart->area.x - 1, y + 0.5, 0}, ANCHOR_RIGHT, label, INK_DIM);
    return viewport_flat(chart->canvas, (Rect){chart->area.x, y, chart->area.width, 1}, &window, 0,
                         1);
}

static void draw_interval(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    enum { STRIPS = 2, ROWS_FOR_PHI = 18 };
    char *name = string_printf("weight of %s", snapshot_outcome_name(snapshot, 0));
    ViewportAxes look = {.names = {name, "goal"}, .gutter = 4};
    Rect below = {area.x, area.y + STRIPS, area.width, area.height - STRIPS};
    Viewport viewport = viewport_with_axes(canvas, below, &ranges->window, 0, 1, look);
    free(name);
    if (viewport.area.width <= 0)
        return;
    Viewport parent = labelled_strip(&viewport, area.y, snapshot->active ? "chose" : "");
    Viewport strip = labelled_strip(&viewport, area.y + 1, "cells");
    for (int i = 0; i < snapshot->shown[ROLE_SIMPLEX].count; i++) {
        const Shape *cell = snapshot_enter(snapshot, canvas, ROLE_SIMPLEX, i);
        if (!is_drawn(snapshot, cell))
            continue;
        draw_stretch(snapshot, &strip, cell);
        draw_bar(snapshot, &viewport, cell);
    }
    draw_parent(snapshot, &viewport, &parent);
    // In a few rows of ASCII the curve would hide the bars.
    if (canvas->fineness * area.height >= ROWS_FOR_PHI || canvas->plot->detailed[LAYER_FRONTIER] ||
        !canvas_shows(canvas, PEN_PLAY))
        draw_phi(snapshot, &viewport);
    viewport_say_zoom(&viewport, 1 / viewport.span[0], false, false);
    double best = viewport_xy(&viewport, 0, snapshot_best(snapshot)).y;
    viewport_line(&viewport, PEN_BEST_LINE, (Vec3){0, best, 0}, (Vec3){1, best, 0});
    draw_trials(snapshot, &viewport);
}

// Old cells go without outlines where those would blot out their shading.
static Pen outline_pen(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell)
{
    if (viewport->canvas->shape == snapshot->scene->selected)
        return PEN_CHOSEN_LINE;
    if (cell == snapshot->active)
        return PEN_ACTIVE_EDGE;
    if (!is_drawn(snapshot, cell))
        return PEN_NONE;
    if (snapshot_name(snapshot, cell))
        return PEN_NEW_EDGE;
    if (snapshot_is_gone(snapshot, cell))
        return PEN_GONE_EDGE;
    bool is_fine = viewport->canvas->fineness > 1 && snapshot->outcome_count == 3;
    return is_fine || viewport->canvas->plot->detailed[LAYER_CELLS] ? PEN_EDGE : PEN_NONE;
}

// A cell that was split is named on its outline, as far from its halves' names as can be.
static void name_cell(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell,
                      const Vec3s *corners)
{
    char name = snapshot_name(snapshot, cell);
    Vec3 at = centre_of(snapshot, viewport, cell);
    viewport_mark(viewport, snapshot_marker(snapshot, cell), at);
    double longest = 0;
    for (int i = 0; i < corners->count && !is_drawn(snapshot, cell); i++) {
        Vec3 next = corners->items[(i + 1) % corners->count];
        Vec3 side = vec3_add(next, -1, corners->items[i]);
        if (vec3_dot(side, side) > longest)
            at = vec3_between(corners->items[i], next, 0.5);
        longest = fmax(longest, vec3_dot(side, side));
    }
    if (name)
        name_area(viewport, name, at);
}

static void draw_cells(const Snapshot *snapshot, const Viewport *viewport)
{
    Vec3s corners = {0};
    for (int i = 0; i < snapshot->shown[ROLE_SIMPLEX].count; i++) {
        const Shape *cell = snapshot_enter(snapshot, viewport->canvas, ROLE_SIMPLEX, i);
        corners.count = 0;
        for (int j = 0; j < cell->point_count; j++)
            ARRAY_PUSH(corners, weight_position(snapshot, viewport, cell, j));
        if (cell->point_count > 3)
            polygon_hull(&corners);
        if (story_is_open(&snapshot->story, cell))
            viewport_fill(viewport, PEN_PLAY, corners.items, corners.count);
        viewport_outline(viewport, outline_pen(snapshot, viewport, cell), corners.items,
                         corners.count);
        name_cell(snapshot, viewport, cell, &corners);
    }
    ARRAY_FREE(corners);
    draw_trials(snapshot, viewport);
}

static void outline_triangle(const Viewport *viewport, const Vec3 *corners)
{
    Vec3 outline[3];
    for (int i = 0; i < 3; i++)
        outline[i] = viewport_xy(viewport, corners[i].x, corners[i].y);
    viewport_outline(viewport, PEN_AXIS, outline, 3);
}

static void draw_triangle(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    static const Vec3 corners[] = {{0, 0, 0}, {1, 0, 0}, {0.5, 1, 0}};
    static const Anchor anchors[] = {ANCHOR_LEFT, ANCHOR_RIGHT, ANCHOR_CENTRE};
    int width = min_int(area.width, 7 * area.height / 2);
    Rect inner = {area.x + (area.width - width) / 2, area.y + 1, width, area.height - 2};
    Viewport viewport = viewport_flat(canvas, inner, &ranges->window, 0, 1);
    for (int i = 0; i < 3; i++) {
        bool in_view = vec3_in_cube(viewport_xy(&viewport, corners[i].x, corners[i].y));
        const char *name = snapshot_outcome_name(snapshot, i);
        char *label = in_view ? string_printf("%s (%d, %d, %d)", name, i == 0, i == 1, i == 2)
                              : string_printf("more %s", name);
        Vec3 at = viewport_place(&viewport, corners[i]);
        at.y += i == 2 ? -0.5 : 0.5;
        canvas_text(canvas, at, anchors[i], label, INK_STRONG);
        free(label);
    }
    outline_triangle(&viewport, corners);
    draw_cells(snapshot, &viewport);
    Viewport overview;
    if (viewport_overview(&viewport, &ranges->whole, true, true, &overview))
        outline_triangle(&overview, corners);
}

static void draw_weights(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    canvas->play_label = "weights that may give a better point";
    if (snapshot->outcome_count == 2)
        draw_interval(snapshot, canvas, area, ranges);
    else if (snapshot->outcome_count == 3)
        draw_triangle(snapshot, canvas, area, ranges);
    else
        pairs_draw(snapshot, canvas, area, &ranges->window, (PairPainter){"w ", draw_cells});
}

// Gives the interval's second range to the goal.
static void frame_goal(const Snapshot *snapshot, Ranges *ranges)
{
    Box goal = box_empty();
    const Doubles *phi = &snapshot->backdrop->phi;
    for (int i = 1; i < phi->count; i += 2)
        box_add(&goal, &phi->items[i], 1);
    for (int i = 0; i < min_int(snapshot->shown[ROLE_WEIGHT].count, 4); i++)
        box_add(&goal, &snapshot_member(snapshot, ROLE_WEIGHT, i)->value, 1);
    double best = snapshot_best(snapshot);
    const Shape *active = snapshot->active;
    // The far end is the bound, rounded outwards coarsely so that the scale seldom changes.
    double bound =
        timeline_goal_sign(snapshot->timeline) > 0 ? snapshot->now.lower : snapshot->now.upper;
    bound = active && isfinite(active->value) ? active->value : bound;
    double unit = timeline_goal_sign(snapshot->timeline) * exp2(floor(log2(fabs(best - bound))));
    box_add(&goal, &best, 1);
    box_add(&goal, &bound, 1);
    box_add(&goal, (double[]){floor(bound / unit) * unit}, 1);
    box_pad(&goal, 0.08, 1);
    bool close_up = ranges->followed.high[0] - ranges->followed.low[0] < 1;
    ranges->whole.low[1] = ranges->followed.low[1] = goal.low[0];
    ranges->whole.high[1] = ranges->followed.high[1] = goal.high[0];
    ranges->focus[1] = best;
    double gap = active ? fabs(best - active->value) : NAN;
    if (close_up && gap > 0 && isfinite(gap)) {
        double reach = timeline_goal_sign(snapshot->timeline) * exp2(ceil(log2(gap)));
        ranges->followed.low[1] = fmin(best - 1.1 * reach, best + 0.7 * reach);
        ranges->followed.high[1] = fmax(best - 1.1 * reach, best + 0.7 * reach);
    }
}

// From ranges of three weights to a square of the triangle's plane.
static void flatten(Box *box)
{
    double middle[3];
    double point[2];
    double size = 0;
    for (int i = 0; i < 3; i++) {
        middle[i] = (box->low[i] + box->high[i]) / 2;
        size = fmax(size, box->high[i] - box->low[i]);
    }
    double excess = (vector_sum(middle, 3) - 1) / 3;
    for (int i = 0; i < 3; i++)
        middle[i] -= excess;
    triangle_point(middle, point);
    for (int i = 0; i < 2; i++) {
        box->low[i] = (size >= 1 ? 0.5 : point[i]) - size / 2;
        box->high[i] = box->low[i] + size;
    }
}

static Ranges weights_ranges(const Snapshot *snapshot)
{
    Ranges ranges = camera_on_weights(snapshot);
    if (snapshot->outcome_count == 2) {
        frame_goal(snapshot, &ranges);
    } else if (snapshot->outcome_count == 3) {
        flatten(&ranges.whole);
        flatten(&ranges.followed);
        triangle_point(ranges.focus, ranges.focus);
        ranges.count = 2;
    }
    return ranges;
}

static void weights_directions(const Snapshot *snapshot, double *right, double *up)
{
    if (snapshot->outcome_count <= 3)
        view_flat_directions(snapshot, right, up);
    else
        view_chosen_directions(snapshot, right, up);
}

const ViewType WEIGHTS_VIEW = {"weights",
                               "The simplex of weights and its cells",
                               2,
                               scene_has_weights,
                               weights_ranges,
                               draw_weights,
                               weights_directions};
