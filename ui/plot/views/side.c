// An iteration in three or more outcomes, seen from the side: one outcome against a blend of the
// rest.
#include "plot/views/views.h"

static bool gets_worse(const Snapshot *snapshot, const double *way)
{
    for (int i = 0; i < snapshot->outcome_count; i++)
        if (!(snapshot_worse(snapshot, i) * way[i] > snapshot->story.noise[i] && isfinite(way[i])))
            return false;
    return true;
}

// Along the ray. Until there is one, it is by the ranges, and the result is false.
static bool find_way(const Snapshot *snapshot, double *way)
{
    const Shape *ray = snapshot->story.ray;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] =
            ray ? snapshot_point(snapshot, ray, 1)[i] - snapshot_point(snapshot, ray, 0)[i] : 0;
    if (gets_worse(snapshot, way))
        return true;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] = snapshot_worse(snapshot, i) * snapshot->story.range[i];
    return false;
}

// The latest cut is seen edge-on, so that all its vertices fall on one line.
static void look_along_cut(const Snapshot *snapshot, Blend *blend)
{
    const Shape *cut = snapshot_latest(snapshot, ROLE_CUT);
    for (int i = 0; i < blend->count && cut && snapshot_is_new(snapshot, cut); i++)
        blend->share[i] = snapshot_point(snapshot, cut, 0)[i] * blend->slope[i];
    if (vector_sum(blend->share, blend->count) == 0)
        for (int i = 0; i < blend->count; i++)
            blend->share[i] = i != blend->across;
    vector_scale(blend->share, 1 / vector_sum(blend->share, blend->count), blend->count);
}

static Blend blend_of(const Snapshot *snapshot)
{
    int axes[2];
    snapshot_axes(snapshot, 2, axes);
    Blend blend = {snapshot->outcome_count, axes[0], axes[1], .unit = 1};
    const Shape *cell = snapshot->active ? snapshot->active : snapshot_latest(snapshot, ROLE_POINT);
    if (cell)
        vector_copy(blend.through, snapshot_point(snapshot, cell, 0), blend.count);
    find_way(snapshot, blend.slope);
    blend.unit = blend.slope[blend.up];
    vector_scale(blend.slope, 1 / blend.unit, blend.count);
    blend.slope[blend.across] = 0;
    if (snapshot->story.cell_role == ROLE_VERTEX)
        look_along_cut(snapshot, &blend);
    return blend;
}

// The upright axis has no outcome's scale, which would be wrong for the marks off the slice.
static char *upright_name(const Snapshot *snapshot, const Blend *blend)
{
    const Story *story = &snapshot->story;
    Text name = {0};
    if (blend->count == 3)
        text_printf(&name, "%s and %s", snapshot_outcome_name(snapshot, blend->up),
                    snapshot_outcome_name(snapshot, 3 - blend->across - blend->up));
    else
        text_printf(&name, "the other %d", blend->count - 1);
    double way[MAX_OUTCOMES];
    if (!find_way(snapshot, way))
        text_add(&name, " together, in ranges from v");
    else
        text_printf(&name, " together: 0 at v, 1 at %c", story->hit_at ? NAME_HIT : NAME_FOUND);
    return text_take(&name);
}

static void draw_side(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    Blend blend = blend_of(snapshot);
    int up = blend.up;
    Box scale = ranges->window;
    double low = (ranges->window.low[up] - blend.through[up]) / blend.unit;
    double high = (ranges->window.high[up] - blend.through[up]) / blend.unit;
    scale.low[up] = fmin(low, high);
    scale.high[up] = fmax(low, high);
    char *name = upright_name(snapshot, &blend);
    ViewportAxes look = {.names = {snapshot_outcome_name(snapshot, blend.across), name},
                         .gutter = 3};
    Viewport viewport = viewport_with_axes(canvas, area, &scale, blend.across, up, look);
    free(name);
    viewport.start[1] = blend.through[up] + blend.unit * viewport.start[1];
    viewport.span[1] *= blend.unit;
    viewport.blend = &blend;
    viewport_add_panel(&viewport, blend.count);
    layer_play(snapshot, &viewport);
    layer_shapes(snapshot, &viewport);
    Viewport plain = viewport_flat(canvas, viewport.area, &ranges->window, blend.across, up);
    if (snapshot->timeline->header.aim == AIM_FRONTIER)
        layer_overview(snapshot, &plain, &ranges->whole);
}

// Worse is up.
static void side_directions(const Snapshot *snapshot, double *right, double *up)
{
    view_chosen_directions(snapshot, right, up);
    for (int i = 0; i < snapshot->outcome_count; i++)
        up[i] *= snapshot_worse(snapshot, i);
}

static Ranges side_ranges(const Snapshot *snapshot)
{
    Blend blend = blend_of(snapshot);
    return camera_on_side(snapshot, &blend);
}

// The set-up finds the extreme directions.
static bool runs_on(const Timeline *timeline)
{
    for (int i = 0; i < timeline->shapes.count; i++) {
        const Shape *shape = &timeline->shapes.items[i];
        if (shape->born >= timeline->steps.count ||
            timeline->steps.items[shape->born].iteration != SETUP_ITERATION)
            break;
        if (shape->role == ROLE_DIRECTION &&
            direction_is_slanted(shape_points(timeline, shape), timeline->header.outcomes.count))
            return true;
    }
    return false;
}

// Under another ordering cone, or on a frontier without end, a vertex stands for more than a
// quadrant.
static bool fits(const Scene *scene)
{
    Role role = scene_cell_role(scene);
    return (role == ROLE_CORNER || role == ROLE_VERTEX) && scene->problem &&
           scene->problem->model->cone.kind == CONE_ORTHANT && !runs_on(scene->timeline);
}

const ViewType SIDE_VIEW = {"side",
                            "An iteration from the side: one outcome against all the others",
                            3,
                            fits,
                            side_ranges,
                            draw_side,
                            side_directions};
