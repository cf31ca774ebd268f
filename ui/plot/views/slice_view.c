// Three or more outcomes, cut open along the iteration's ray or the diagonal of its box.
#include "plot/views/views.h"

static bool gets_worse(const Snapshot *snapshot, const double *way)
{
    for (int i = 0; i < snapshot->outcome_count; i++)
        if (!(snapshot_worse(snapshot, i) * way[i] > snapshot->story.noise[i] && isfinite(way[i])))
            return false;
    return true;
}

// Along the ray or the box. Until there is one, it is by the ranges, and the result is false.
static bool find_way(const Snapshot *snapshot, double *way)
{
    const Shape *cell = snapshot->active;
    const Shape *along = cell && cell->role == ROLE_BOX ? cell : snapshot->story.ray;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] = along
                     ? snapshot_point(snapshot, along, 1)[i] - snapshot_point(snapshot, along, 0)[i]
                     : 0;
    if (gets_worse(snapshot, way))
        return true;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] = snapshot_worse(snapshot, i) * snapshot->story.range[i];
    return false;
}

static void look_along_cut(const Snapshot *snapshot, Slice *slice)
{
    const Shape *cut = snapshot_latest(snapshot, ROLE_CUT);
    if (!cut || !snapshot_is_new(snapshot, cut))
        return;
    const double *normal = snapshot_point(snapshot, cut, 0);
    double total = vector_dot(normal, slice->slope, slice->count);
    for (int i = 0; i < slice->count && total != 0; i++)
        slice->share[i] = normal[i] * slice->slope[i] / total;
}

static Slice slice_of(const Snapshot *snapshot)
{
    int axes[2];
    snapshot_axes(snapshot, 2, axes);
    Slice slice = {snapshot->outcome_count, axes[0], axes[1], .unit = 1};
    const Shape *cell = snapshot->active ? snapshot->active : snapshot_latest(snapshot, ROLE_POINT);
    if (cell)
        vector_copy(slice.through, snapshot_point(snapshot, cell, 0), slice.count);
    find_way(snapshot, slice.slope);
    slice.unit = slice.slope[slice.up];
    vector_scale(slice.slope, 1 / slice.unit, slice.count);
    slice.slope[slice.across] = 0;
    look_along_cut(snapshot, &slice);
    return slice;
}

// The upright axis has no outcome's scale, which would be wrong for all that lies off the slice.
static char *upright_name(const Snapshot *snapshot, const Slice *slice)
{
    const Story *story = &snapshot->story;
    Text name = {0};
    if (slice->count == 3)
        text_printf(&name, "%s and %s", snapshot_outcome_name(snapshot, slice->up),
                    snapshot_outcome_name(snapshot, 3 - slice->across - slice->up));
    else
        text_printf(&name, "the other %d", slice->count - 1);
    double way[MAX_OUTCOMES];
    if (!find_way(snapshot, way))
        text_add(&name, " together, in ranges from v");
    else if (story->cell_role == ROLE_BOX)
        text_add(&name, " together: 0 to 1 across v");
    else
        text_printf(&name, " together: 0 at v, 1 at %c", story->hit_at ? NAME_HIT : NAME_FOUND);
    return text_take(&name);
}

static void draw_slice(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    Slice slice = slice_of(snapshot);
    int up = slice.up;
    Box scale = ranges->window;
    double low = (ranges->window.low[up] - slice.through[up]) / slice.unit;
    double high = (ranges->window.high[up] - slice.through[up]) / slice.unit;
    scale.low[up] = fmin(low, high);
    scale.high[up] = fmax(low, high);
    char *name = upright_name(snapshot, &slice);
    ViewportAxes look = {.names = {snapshot_outcome_name(snapshot, slice.across), name},
                         .gutter = 3};
    Viewport viewport = viewport_with_axes(canvas, area, &scale, slice.across, up, look);
    free(name);
    viewport.start[1] = slice.through[up] + slice.unit * viewport.start[1];
    viewport.span[1] *= slice.unit;
    viewport.slice = &slice;
    viewport_add_panel(&viewport, slice.count);
    layer_play(snapshot, &viewport);
    layer_shapes(snapshot, &viewport);
}

// Worse is up.
static void slice_directions(const Snapshot *snapshot, double *right, double *up)
{
    view_chosen_directions(snapshot, right, up);
    for (int i = 0; i < snapshot->outcome_count; i++)
        up[i] *= snapshot_worse(snapshot, i);
}

static Ranges slice_ranges(const Snapshot *snapshot)
{
    Slice slice = slice_of(snapshot);
    return camera_on_slice(snapshot, &slice);
}

// Under another ordering cone, what is worse than a point is no quadrant.
static bool fits(const Scene *scene)
{
    Role role = scene_cell_role(scene);
    return (role == ROLE_CORNER || role == ROLE_VERTEX || role == ROLE_BOX) && scene->problem &&
           scene->problem->model->cone.kind == CONE_ORTHANT;
}

const ViewType SLICE_VIEW = {"slice",
                             "Three or more outcomes, cut open along the iteration's ray",
                             3,
                             fits,
                             slice_ranges,
                             draw_slice,
                             slice_directions};
