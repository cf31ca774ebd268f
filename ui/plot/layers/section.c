// What a slice meets of the outer polytope, and of the hull of the points found.
#include "plot/views/views.h"

#include "base/memory.h"
#include "numeric/game.h"

enum { MOST_POINTS = 200, DIAGONALS = 33 };

// The polytope's first sides are those of the box around its vertices.
static void cut_to_vertices(const Snapshot *snapshot, const Viewport *viewport, bool is_old,
                            Vec3s *polygon)
{
    Box box = box_empty();
    for (int i = 0; i < snapshot->shown[ROLE_VERTEX].count; i++) {
        const Shape *vertex = snapshot_shape(snapshot, snapshot->shown[ROLE_VERTEX].items[i]);
        if (is_old || !snapshot_is_gone(snapshot, vertex))
            box_add(&box, snapshot_point(snapshot, vertex, 0), snapshot->outcome_count);
    }
    double best[MAX_OUTCOMES];
    for (int i = 0; i < snapshot->outcome_count; i++)
        best[i] = snapshot_worse(snapshot, i) > 0 ? box.low[i] : box.high[i];
    const Slice *slice = viewport->slice;
    Vec3 corner = viewport_xy(viewport, best[slice->across], slice_worst_level(slice, best));
    Vec3 worse = layer_worse(snapshot, viewport);
    polygon_cut(polygon, (Vec3){-worse.x, 0, 0}, -worse.x * corner.x);
    polygon_cut(polygon, (Vec3){0, -worse.y, 0}, -worse.y * corner.y);
}

Vec3s section_of_polytope(const Snapshot *snapshot, const Viewport *viewport, bool is_old)
{
    // Larger than the view, so that its own sides are never drawn.
    static const Vec3 square[] = {{-1, -1, 0}, {2, -1, 0}, {2, 2, 0}, {-1, 2, 0}};
    Vec3s polygon = {0};
    for (int i = 0; i < COUNT_OF(square); i++)
        ARRAY_PUSH(polygon, square[i]);
    cut_to_vertices(snapshot, viewport, is_old, &polygon);
    double origin[MAX_OUTCOMES];
    viewport_locate(viewport, (Vec3){0}, origin);
    for (int i = 0; i < snapshot->shown[ROLE_CUT].count; i++) {
        const Shape *cut = snapshot_shape(snapshot, snapshot->shown[ROLE_CUT].items[i]);
        if (!snapshot_has_cut(snapshot, cut) || (is_old && snapshot_is_new(snapshot, cut)))
            continue;
        const double *normal = snapshot_point(snapshot, cut, 0);
        double slack = 0;
        for (int k = 0; k < snapshot->outcome_count; k++)
            slack += normal[k] * (origin[k] - snapshot_point(snapshot, cut, 1)[k]);
        polygon_cut(&polygon, vec3_add((Vec3){0}, -1, viewport_normal(viewport, normal)), slack);
    }
    return polygon;
}

void layer_section(const Snapshot *snapshot, const Viewport *viewport)
{
    viewport->canvas->shape = NO_SHAPE;
    for (int is_old = 0; is_old < 2 && snapshot->shown[ROLE_VERTEX].count > 0; is_old++) {
        Vec3s polygon = section_of_polytope(snapshot, viewport, is_old);
        viewport_outline(viewport, is_old ? PEN_GONE_EDGE : PEN_EDGE, polygon.items, polygon.count);
        ARRAY_FREE(polygon);
    }
}

// A point, with each outcome as the place in the view at which the slice agrees with it, turned so
// that more is worse.
typedef struct {
    double at[MAX_OUTCOMES];
    double distance; // From the middle of the view
} Levels;

typedef ARRAY(Levels) LevelsList;

static int nearer_first(const void *a, const void *b)
{
    double difference = ((const Levels *)a)->distance - ((const Levels *)b)->distance;
    return (difference > 0) - (difference < 0);
}

static void keep_nearest(LevelsList *points)
{
    if (points->count <= MOST_POINTS)
        return;
    qsort(points->items, (size_t)points->count, sizeof *points->items, nearer_first);
    points->count = MOST_POINTS;
}

static LevelsList nearest_points(const Snapshot *snapshot, const Viewport *viewport)
{
    const Slice *slice = viewport->slice;
    Vec3 worse = layer_worse(snapshot, viewport);
    LevelsList points = {0};
    double farthest = INFINITY;
    for (int i = 0; i < snapshot->shown[ROLE_POINT].count; i++) {
        const Shape *point = snapshot_shape(snapshot, snapshot->shown[ROLE_POINT].items[i]);
        const double *y = snapshot_point(snapshot, point, 0);
        Levels levels = {.distance = 0};
        for (int k = 0; k < slice->count; k++) {
            bool is_across = k == slice->across;
            Vec3 at = viewport_xy(viewport, y[k], is_across ? 0 : slice_level(slice, y, k));
            levels.at[k] = is_across ? vec3_turn(at, worse).x : vec3_turn(at, worse).y;
            levels.distance += fabs(levels.at[k] - 0.5);
        }
        if (!snapshot_is_gone(snapshot, point) && levels.distance < farthest)
            ARRAY_PUSH(points, levels);
        if (points.count == 2 * MOST_POINTS) {
            keep_nearest(&points);
            farthest = ARRAY_LAST(points).distance;
        }
    }
    keep_nearest(&points);
    return points;
}

// The first place on a diagonal of the view that some mixture of the points matches or beats.
static Vec3 first_matched(const Slice *slice, const LevelsList *points, double offset)
{
    double *losses = NEW_ARRAY(double, slice->count * points->count);
    for (int k = 0; k < slice->count; k++)
        for (int i = 0; i < points->count; i++)
            losses[k * points->count + i] =
                points->items[i].at[k] - (k == slice->across ? offset : -offset);
    double length = game_value(losses, slice->count, points->count);
    free(losses);
    return (Vec3){length + offset, length - offset, 0};
}

Vec3s section_of_hull(const Snapshot *snapshot, const Viewport *viewport)
{
    Vec3 worse = layer_worse(snapshot, viewport);
    LevelsList points = nearest_points(snapshot, viewport);
    Vec3s corners = {0};
    for (int i = 0; i <= DIAGONALS && points.count > 0; i++) {
        // The last goes through w, where the hull touches the polytope.
        double offset = (double)i / (DIAGONALS - 1) - 0.5;
        if (i == DIAGONALS && snapshot->story.found_at) {
            Vec3 found = vec3_turn(viewport_point(viewport, snapshot->story.found_at), worse);
            offset = (found.x - found.y) / 2;
        }
        ARRAY_PUSH(corners, vec3_turn(first_matched(viewport->slice, &points, offset), worse));
    }
    ARRAY_FREE(points);
    return corners;
}
