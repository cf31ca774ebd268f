// Parallel coordinates: an upright axis for each outcome, and a broken line for each point. Better
// is always up.
#include "plot/views/views.h"

typedef struct {
    const Snapshot *snapshot;
    const Box *window;
    Viewport viewport;
    int count; // The outcomes that there is room for
    int order[MAX_OUTCOMES];
} Parallel;

// In the middle of a column.
static double axis_place(const Parallel *parallel, int index)
{
    int width = parallel->viewport.area.width;
    return (floor((width - 1.0) * index / (parallel->count - 1)) + 0.5) / width;
}

static Vec3 position_on_axis(const Parallel *parallel, int index, double value)
{
    int outcome = parallel->order[index];
    double low = parallel->window->low[outcome];
    double share = (value - low) / (parallel->window->high[outcome] - low);
    return (Vec3){axis_place(parallel, index),
                  snapshot_worse(parallel->snapshot, outcome) > 0 ? 1 - share : share, 0};
}

// Either pen may be PEN_NONE.
static void draw_profile(const Parallel *parallel, Pen line, Pen marker, const double *y)
{
    Vec3 last = {0};
    for (int i = 0; y && i < parallel->count; i++) {
        Vec3 here = position_on_axis(parallel, i, y[parallel->order[i]]);
        if (i > 0)
            viewport_line(&parallel->viewport, line, last, here);
        viewport_mark(&parallel->viewport, marker, here);
        last = here;
    }
}

static void draw_axis(const Parallel *parallel, int index)
{
    const Viewport *viewport = &parallel->viewport;
    int outcome = parallel->order[index];
    double x = axis_place(parallel, index);
    viewport_line(viewport, PEN_UPRIGHT, (Vec3){x, 0, 0}, (Vec3){x, 1, 0});
    Axis axis = {.low = parallel->window->low[outcome], .high = parallel->window->high[outcome]};
    Ticks ticks = ticks_choose(axis, clamp_int(viewport->area.height / 4, 2, 6));
    for (int i = 0; i < ticks.count; i++) {
        Vec3 at =
            position_on_axis(parallel, index, axis.low + ticks.shares[i] * (axis.high - axis.low));
        canvas_text(viewport->canvas,
                    vec3_add(viewport_place(viewport, vec3_clamp(at)), -1.5, vec3_unit(0)),
                    ANCHOR_RIGHT, ticks.labels[i].text, INK_AXIS);
    }
    Vec3 foot = vec3_add(viewport_place(viewport, (Vec3){x, 0, 0}), 0.7, vec3_unit(1));
    canvas_text(viewport->canvas, foot, ANCHOR_CENTRE,
                snapshot_outcome_name(parallel->snapshot, outcome), INK_STRONG);
}

static void draw_shape(const Parallel *parallel, Pen line, const Shape *shape)
{
    if (!shape || shape->point_count != 1 || role_info(shape->role)->in_weights)
        return;
    const Snapshot *snapshot = parallel->snapshot;
    parallel->viewport.canvas->shape = (ShapeId)(shape - snapshot->timeline->shapes.items);
    draw_profile(parallel, line,
                 line == PEN_CHOSEN_LINE ? PEN_CHOSEN : snapshot_marker(snapshot, shape),
                 snapshot_point(snapshot, shape, 0));
}

static void draw_points(const Parallel *parallel)
{
    const Snapshot *snapshot = parallel->snapshot;
    const Viewport *viewport = &parallel->viewport;
    int count = snapshot->shown[ROLE_POINT].count;
    int room = max_int(2, viewport->area.height * viewport->canvas->fineness / 2);
    int skip = 1 + count / 4000; // More markers would only fall on each other
    int stride = 1 + count / skip / room;
    bool has_lines = !snapshot->has_news || viewport->canvas->fineness > 1 ||
                     viewport->canvas->plot->detailed[LAYER_POINTS];
    for (int i = count - 1; i >= 0; i -= skip) {
        const Shape *point = snapshot_enter(snapshot, viewport->canvas, ROLE_POINT, i);
        if (!snapshot_is_gone(snapshot, point))
            draw_profile(parallel, has_lines && i / skip % stride == 0 ? PEN_PROFILE : PEN_NONE,
                         snapshot_marker(snapshot, point), snapshot_point(snapshot, point, 0));
    }
}

// A box is the band between the lines of its two corners.
static void fill_box(const Parallel *parallel, const double *low, const double *high)
{
    for (int axis = 1; axis < parallel->count; axis++) {
        Vec3 corners[4];
        for (int j = 0; j < 4; j++) {
            int index = axis - (j == 0 || j == 3);
            corners[j] =
                position_on_axis(parallel, index, (j < 2 ? low : high)[parallel->order[index]]);
        }
        viewport_fill(&parallel->viewport, PEN_PLAY, corners, 4);
    }
}

// The open boxes, or one around what a goal's vertices leave in play.
static void fill_play(const Parallel *parallel)
{
    const Snapshot *snapshot = parallel->snapshot;
    Canvas *canvas = parallel->viewport.canvas;
    canvas->play_label = layer_play_label(snapshot);
    Box extent;
    if (canvas_shows(canvas, PEN_PLAY) && snapshot_play_extent(snapshot, &extent))
        fill_box(parallel, extent.low, extent.high);
    for (int i = 0; i < snapshot->shown[ROLE_BOX].count; i++) {
        const Shape *box = snapshot_enter(snapshot, canvas, ROLE_BOX, i);
        if (story_is_open(&snapshot->story, box))
            fill_box(parallel, snapshot_point(snapshot, box, 0), snapshot_point(snapshot, box, 1));
    }
}

static void name_on_axis(const Parallel *parallel, char name, const double *y, int index)
{
    Vec3 at = position_on_axis(parallel, index, y[parallel->order[index]]);
    viewport_name(&parallel->viewport, (NamedMark){layer_name_pen(name), {name}, .at = at});
}

static void draw_named(const Parallel *parallel, Pen line, char name, const double *y)
{
    draw_profile(parallel, line, PEN_NONE, y);
    for (int i = 0; y && i < parallel->count; i++)
        name_on_axis(parallel, name, y, i);
}

// Another cell is marked on the axis where it falls farthest below the chosen one.
static void mark_cell(const Parallel *parallel, const double *chosen, const Shape *cell)
{
    enum { FEW = 16 }; // Are placed like names, so that none is hidden
    const Snapshot *snapshot = parallel->snapshot;
    char name = snapshot_name(snapshot, cell);
    Pen pen = snapshot_marker(snapshot, cell);
    const double *y = snapshot_point(snapshot, cell, 0);
    int axis = 0;
    double most = -INFINITY;
    for (int i = 0; i < parallel->count; i++) {
        double drop = position_on_axis(parallel, i, chosen[parallel->order[i]]).y -
                      position_on_axis(parallel, i, y[parallel->order[i]]).y;
        axis = drop > most ? i : axis;
        most = fmax(most, drop);
    }
    Vec3 at = position_on_axis(parallel, axis, y[parallel->order[axis]]);
    if (name)
        name_on_axis(parallel, name, y, axis);
    else if (pen != PEN_VERTEX && snapshot->changed[cell->role].count <= FEW)
        viewport_name(&parallel->viewport, (NamedMark){pen, {pen_info(pen)->ascii}, .at = at});
    else if (pen != PEN_VERTEX)
        viewport_mark(&parallel->viewport, pen, at);
}

static void draw_story(const Parallel *parallel)
{
    const Snapshot *snapshot = parallel->snapshot;
    const Shape *best = snapshot_shape(snapshot, snapshot->now.incumbent);
    parallel->viewport.canvas->shape = snapshot->now.incumbent;
    draw_named(parallel, PEN_BEST_PROFILE, NAME_BEST,
               best ? snapshot_point(snapshot, best, 0) : NULL);
    parallel->viewport.canvas->shape = NO_SHAPE;
    if (snapshot->has_news) {
        draw_named(parallel, PEN_FOUND_PROFILE, NAME_FOUND, snapshot->story.found_at);
        draw_named(parallel, PEN_NONE, NAME_HIT, snapshot->story.hit_at);
    }
    if (!snapshot->active || role_info(snapshot->active->role)->in_weights)
        return;
    const double *chosen = snapshot_point(snapshot, snapshot->active, 0);
    parallel->viewport.canvas->shape =
        (ShapeId)(snapshot->active - snapshot->timeline->shapes.items);
    draw_named(parallel, PEN_ACTIVE_PROFILE, NAME_CHOSEN, chosen);
    if (snapshot->active->role == ROLE_BOX)
        draw_profile(parallel, PEN_ACTIVE_PROFILE, PEN_NONE, chosen + snapshot->outcome_count);
    const Ints *changed = &snapshot->changed[snapshot->active->role];
    for (int i = 0; i < changed->count; i++) {
        const Shape *cell = snapshot_shape(snapshot, changed->items[i]);
        parallel->viewport.canvas->shape = changed->items[i];
        if (cell != snapshot->active)
            mark_cell(parallel, chosen, cell);
    }
}

static void draw_marks(const Parallel *parallel)
{
    const Marks *marks = &parallel->snapshot->scene->marks;
    const Viewport *viewport = &parallel->viewport;
    viewport->canvas->shape = NO_SHAPE;
    draw_profile(parallel, PEN_CHOSEN_LINE, PEN_CHOSEN, marks->y);
    draw_profile(parallel, PEN_WISH, PEN_AIM, marks->aim);
    draw_profile(parallel, PEN_NONE, PEN_IDEAL, marks->ideal);
    draw_profile(parallel, PEN_NONE, PEN_NADIR, marks->nadir);
    draw_profile(parallel, PEN_NONE, PEN_KNEE, marks->knee);
    for (int i = 0; i < marks->pin_count && canvas_shows(viewport->canvas, PEN_PIN); i++) {
        const NamedPoint *pin = &marks->pins[i];
        draw_profile(parallel, PEN_PROFILE, PEN_PIN, pin->y);
        viewport_label_pin(viewport, position_on_axis(parallel, 0, pin->y[parallel->order[0]]),
                           false, marks, i);
    }
    Vec3 reach = {2.5 / viewport->area.width, 0, 0};
    for (int i = 0; marks->limits && i < parallel->count; i++) {
        Vec3 at = position_on_axis(parallel, i, marks->limits[parallel->order[i]]);
        viewport_line(viewport, PEN_LIMIT, vec3_add(at, -1, reach), vec3_add(at, 1, reach));
    }
}

static void draw_parallel(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    Parallel parallel = {.snapshot = snapshot, .window = &ranges->window};
    int gutter = 0;
    for (int i = 0; i < snapshot->outcome_count; i++) {
        Axis axis = {.low = ranges->window.low[i], .high = ranges->window.high[i]};
        gutter = max_int(gutter, ticks_choose(axis, 6).widest + 1);
    }
    Rect inner = {area.x + gutter, area.y + 1, area.width - gutter - 2, area.height - 2};
    parallel.count = clamp_int(1 + inner.width / (gutter + 2), 2, snapshot->outcome_count);
    snapshot_axes(snapshot, parallel.count, parallel.order);
    parallel.viewport = viewport_flat(canvas, inner, &ranges->window, 0, 1);
    Phrase note = phrase("better is up; %d of %d fit", parallel.count, snapshot->outcome_count);
    canvas_text(canvas, (Vec3){area.x, area.y + 0.5, 0}, ANCHOR_LEFT,
                parallel.count < snapshot->outcome_count ? note.text : "better is up", INK_DIM);
    for (int i = 0; i < parallel.count; i++)
        draw_axis(&parallel, i);
    fill_play(&parallel);
    draw_points(&parallel);
    draw_story(&parallel);
    draw_shape(&parallel, PEN_NONE, snapshot_latest(snapshot, ROLE_RELAXED));
    draw_shape(&parallel, PEN_CHOSEN_LINE, snapshot_shape(snapshot, snapshot->scene->selected));
    draw_marks(&parallel);
}

// Profiles are compared across the whole frontier, so this view does not close in by itself.
static Ranges parallel_ranges(const Snapshot *snapshot)
{
    Ranges ranges = camera_on_outcomes(snapshot);
    ranges.followed = ranges.whole;
    return ranges;
}

static void parallel_directions(const Snapshot *snapshot, double *right, double *up)
{
    for (int i = 0; i < snapshot->outcome_count; i++) {
        right[i] = 0;
        up[i] = -snapshot_worse(snapshot, i);
    }
}

const ViewType PARALLEL_VIEW = {"parallel",
                                "Parallel coordinates: a line for each point",
                                3,
                                NULL,
                                parallel_ranges,
                                draw_parallel,
                                parallel_directions};
