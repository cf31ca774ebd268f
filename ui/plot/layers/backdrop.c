// The quiet part of outcome space: the attainable set, the true frontier, and its ghost.
#include "plot/views/views.h"

Vec3 layer_worse(const Snapshot *snapshot, const Viewport *viewport)
{
    double worse[MAX_OUTCOMES];
    for (int i = 0; i < snapshot->outcome_count; i++)
        worse[i] = snapshot_worse(snapshot, i);
    Vec3 way = viewport_vector(viewport, worse);
    return (Vec3){copysign(1, way.x), copysign(1, way.y),
                  viewport->count == 3 ? copysign(1, way.z) : 0};
}

void layer_extend_hull(const Snapshot *snapshot, const Viewport *viewport, Vec3 turn, Vec3s *points)
{
    enum { MOST_DIRECTIONS = 16 };
    const Ints *directions = &snapshot->shown[ROLE_DIRECTION];
    polygon_hull(points);
    for (int i = 0; i < min_int(directions->count, MOST_DIRECTIONS); i++) {
        const Shape *direction = snapshot_member(snapshot, ROLE_DIRECTION, i);
        Vec3 way =
            vec3_direction(viewport_vector(viewport, snapshot_point(snapshot, direction, 0)));
        way = (Vec3){way.x * turn.x, way.y * turn.y, 0};
        for (int j = points->count - 1; j >= 0; j--) {
            Vec3 far = vec3_add(points->items[j], 1e6, way);
            ARRAY_PUSH(*points, far);
        }
        polygon_hull(points);
    }
}

// A convex model attains, or improves on, the hull of its efficient points and all that is worse.
static void fill_convex_region(const Snapshot *snapshot, const Viewport *viewport)
{
    const Backdrop *backdrop = snapshot->backdrop;
    Vec3s hull = {0};
    for (int i = 0; i < backdrop->point_count; i++)
        ARRAY_PUSH(
            hull, viewport_point(viewport, backdrop->outcomes.items + i * snapshot->outcome_count));
    bool has_cone = snapshot_has_cone(snapshot);
    for (int i = 0; i < snapshot->shown[ROLE_POINT].count && has_cone; i++) {
        const Shape *point = snapshot_member(snapshot, ROLE_POINT, i);
        ARRAY_PUSH(hull, layer_place(snapshot, viewport, point, 0));
    }
    polygon_hull(&hull);
    if (has_cone)
        layer_extend_hull(snapshot, viewport, (Vec3){1, 1, 0}, &hull);
    else
        polygon_extend(&hull, layer_worse(snapshot, viewport));
    viewport_fill(viewport, PEN_REGION, hull.items, hull.count);
    ARRAY_FREE(hull);
}

static void draw_ratio_region(const Snapshot *snapshot, const Viewport *viewport)
{
    const Backdrop *backdrop = snapshot->backdrop;
    int count = snapshot->outcome_count;
    for (int at = 0; at + 3 * count <= backdrop->triangles.count; at += 3 * count) {
        Vec3 corners[3];
        for (int i = 0; i < 3; i++)
            corners[i] = viewport_point(viewport, backdrop->triangles.items + at + i * count);
        viewport_fill(viewport, PEN_REGION, corners, 3);
    }
    // Without a mesh, each sample shades a cell.
    Vec3 half = {0.5 / viewport->area.width, 0.5 / viewport->area.height, 0};
    for (int at = 0; !backdrop->triangles.count && at + count <= backdrop->samples.count;
         at += count) {
        Vec3 sample = viewport_point(viewport, backdrop->samples.items + at);
        viewport_fill_box(viewport, PEN_REGION, vec3_add(sample, -1, half),
                          vec3_add(sample, 1, half));
    }
}

static void draw_ratio_edges(const Snapshot *snapshot, const Viewport *viewport)
{
    const Doubles *edges = &snapshot->backdrop->edges;
    int count = snapshot->outcome_count;
    for (int at = 0; at + 2 * count <= edges->count; at += 2 * count)
        viewport_line(viewport, PEN_BOUNDARY, viewport_point(viewport, edges->items + at),
                      viewport_point(viewport, edges->items + at + count));
}

// Dots, thinned evenly so that at most about `room` are in view.
static void scatter(const Viewport *viewport, Pen pen, const double *points, int count, int stride,
                    int room)
{
    int visible = 0;
    for (int i = 0; i < count; i++)
        visible += vec3_in_cube(viewport_point(viewport, points + i * stride));
    for (int i = 0; i < count; i += 1 + visible / max_int(room, 1))
        viewport_mark_point(viewport, pen, points + i * stride);
}

void layer_curve(const Snapshot *snapshot, const Viewport *viewport, Pen pen, const double *points,
                 int stride)
{
    int count = snapshot->backdrop->point_count;
    if (snapshot->outcome_count > 2) {
        scatter(viewport, PEN_SAMPLE, points, count, stride,
                viewport_room(viewport, viewport->canvas->fineness > 1 ? 16 : 50));
        return;
    }
    if (snapshot->backdrop->is_broken) {
        bool is_sparse = count <= viewport->area.width;
        scatter(viewport, is_sparse ? PEN_TRUE_POINT : PEN_SAMPLE, points, count, stride, count);
        return;
    }
    for (int i = 0; i + 1 < count; i++)
        viewport_line(viewport, pen, viewport_point(viewport, points + i * stride),
                      viewport_point(viewport, points + (i + 1) * stride));
    if (count == 1)
        viewport_mark_point(viewport, pen, points);
}

void layer_frontier(const Snapshot *snapshot, const Viewport *viewport)
{
    viewport->canvas->shape = NO_SHAPE;
    layer_curve(snapshot, viewport, PEN_FRONTIER, snapshot->backdrop->outcomes.items,
                snapshot->outcome_count);
}

// Samples would pass for part of a solid, and in ASCII a curve would hide the sliver that holds it.
static bool frontier_is_in_the_way(const Snapshot *snapshot, const Viewport *viewport)
{
    const Canvas *canvas = viewport->canvas;
    if (canvas->plot->detailed[LAYER_FRONTIER] || !canvas_shows(canvas, PEN_PLAY))
        return false;
    Role role = snapshot->story.cell_role;
    if (role == ROLE_COUNT || role == ROLE_SIMPLEX)
        return false;
    // A goal over boxes need not be monotone, and then the frontier has no bearing on it.
    if (role == ROLE_BOX && snapshot_has_level(snapshot))
        return true;
    if (snapshot->outcome_count > 2)
        return viewport->count == 3 || snapshot_has_level(snapshot);
    return canvas->fineness == 1 && !snapshot_has_level(snapshot) &&
           (role == ROLE_TRIANGLE || role == ROLE_BOX || layer_has_band(snapshot));
}

static void draw_relaxation(const Snapshot *snapshot, const Viewport *viewport)
{
    const Doubles *points = &snapshot->backdrop->relaxed;
    int p = snapshot->outcome_count;
    if (p > 2)
        scatter(viewport, PEN_RELAXATION, points->items, points->count / p, p,
                viewport_room(viewport, 30));
    for (int at = 0; p == 2 && at + p < points->count; at += p)
        viewport_line(viewport, PEN_RELAXATION, viewport_point(viewport, points->items + at),
                      viewport_point(viewport, points->items + at + p));
}

void layer_backdrop(const Snapshot *snapshot, const Viewport *viewport)
{
    const Scene *scene = snapshot->scene;
    viewport->canvas->shape = NO_SHAPE;
    if (!frontier_is_in_the_way(snapshot, viewport))
        layer_frontier(snapshot, viewport);
    draw_relaxation(snapshot, viewport);
    if (canvas_shows(viewport->canvas, PEN_REGION)) {
        draw_ratio_edges(snapshot, viewport);
        if (viewport->count == 2 && !snapshot->backdrop->is_broken)
            (snapshot->backdrop->is_ratio ? draw_ratio_region : fill_convex_region)(snapshot,
                                                                                    viewport);
    }
    scatter(viewport, PEN_GHOST, scene->ghost, scene->ghost_count, snapshot->outcome_count,
            viewport_room(viewport, snapshot->outcome_count == 2 ? 2 : 16));
}
