// Three or more outcomes, cut open along the iteration's ray or the diagonal of its box.
#include "plot/views/views.h"

#include "base/text/unicode.h"

static bool gets_worse(const Snapshot *snapshot, const double *way)
{
    for (int i = 0; i < snapshot->outcome_count; i++)
        if (!(snapshot_worse(snapshot, i) * way[i] > snapshot->story.noise[i] && isfinite(way[i])))
            return false;
    return true;
}

// Along the ray or the box. Until there is one, by the same share of every range.
static void find_way(const Snapshot *snapshot, double *way)
{
    const Shape *cell = snapshot->active;
    const Shape *along = cell && cell->role == ROLE_BOX ? cell : snapshot->story.ray;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] = along
                     ? snapshot_point(snapshot, along, 1)[i] - snapshot_point(snapshot, along, 0)[i]
                     : 0;
    if (gets_worse(snapshot, way))
        return;
    for (int i = 0; i < snapshot->outcome_count; i++)
        way[i] = snapshot_worse(snapshot, i) * snapshot->story.range[i];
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
    Slice slice = {snapshot->outcome_count, axes[0], axes[1],
                   .worse = snapshot_worse(snapshot, axes[1])};
    const Shape *cell = snapshot->active ? snapshot->active : snapshot_latest(snapshot, ROLE_POINT);
    if (cell)
        vector_copy(slice.through, snapshot_point(snapshot, cell, 0), slice.count);
    find_way(snapshot, slice.slope);
    vector_scale(slice.slope, 1 / slice.slope[slice.up], slice.count);
    slice.slope[slice.across] = 0;
    look_along_cut(snapshot, &slice);
    return slice;
}

// The first outcome that changes with the upright one.
static int first_tied(const Slice *slice)
{
    int outcome = 0;
    while (outcome == slice->across || outcome == slice->up)
        outcome++;
    return outcome;
}

static Axis tied_axis(const Snapshot *snapshot, const Slice *slice, const Box *window)
{
    int tied = first_tied(slice);
    double ends[2][MAX_OUTCOMES];
    for (int i = 0; i < 2; i++) {
        ends[i][slice->up] = i ? window->high[slice->up] : window->low[slice->up];
        slice_complete(slice, ends[i]);
    }
    return (Axis){snapshot_outcome_name(snapshot, tied), fmin(ends[0][tied], ends[1][tied]),
                  fmax(ends[0][tied], ends[1][tied]), SCALE_LINEAR};
}

// A third outcome has a scale of its own, on the right.
static void draw_tied_scale(const Viewport *viewport, Axis axis, const Ticks *ticks)
{
    Rect area = viewport->area;
    double x = area.x + area.width + 1;
    bool rises = viewport->slice->slope[first_tied(viewport->slice)] > 0;
    canvas_text(viewport->canvas, (Vec3){x, area.y + 0.5, 0}, ANCHOR_LEFT, axis.name, INK_STRONG);
    for (int i = 0; i < ticks->count; i++) {
        Vec3 at = {0, rises ? ticks->shares[i] : 1 - ticks->shares[i], 0};
        canvas_text(viewport->canvas, (Vec3){x, viewport_place(viewport, at).y, 0}, ANCHOR_LEFT,
                    ticks->labels[i].text, INK_AXIS);
    }
}

static const char *caption_of(const Snapshot *snapshot)
{
    if (snapshot->story.cell_role == ROLE_BOX)
        return "slice on v's diagonal; names are projected";
    return snapshot->story.ray ? "slice along the ray; names are projected" : "slice through v";
}

static void draw_slice(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    enum { LONGEST_NAME = 8 };
    Slice slice = slice_of(snapshot);
    Axis tied = tied_axis(snapshot, &slice, &ranges->window);
    Ticks ticks = ticks_choose(tied, clamp_int(area.height / 3, 2, 7));
    int margin = 2 + max_int(ticks.widest, min_int(utf8_width(tied.name), LONGEST_NAME));
    Rect below = {area.x, area.y + 1, area.width - (slice.count == 3) * margin, area.height - 1};
    ViewportAxes look = {.names = {snapshot_outcome_name(snapshot, slice.across),
                                   snapshot_outcome_name(snapshot, slice.up)},
                         .gutter = 3};
    Viewport viewport =
        viewport_with_axes(canvas, below, &ranges->window, slice.across, slice.up, look);
    if (viewport.area.width <= 0)
        return;
    viewport.slice = &slice;
    canvas_text(canvas, (Vec3){area.x + area.width / 2.0, area.y + 0.5, 0}, ANCHOR_CENTRE,
                caption_of(snapshot), INK_DIM);
    if (slice.count == 3)
        draw_tied_scale(&viewport, tied, &ticks);
    layer_play(snapshot, &viewport);
    layer_shapes(snapshot, &viewport);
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
                             view_chosen_directions};
