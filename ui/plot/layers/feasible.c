// The plane of a model's two variables: its feasible region, and a level curve of its goal.
#include "plot/views/views.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

// Keeps lower <= constant + normal . x <= upper. The slack leaves a sliver for an equality.
static void cut_between(const Viewport *viewport, Vec3s *polygon, const double *normal,
                        double constant, Interval range)
{
    double corner[2];
    viewport_locate(viewport, (Vec3){0}, corner);
    double at_corner = constant + vector_dot(normal, corner, 2);
    Vec3 rise = viewport_normal(viewport, normal);
    double slack = DRAWN_ROW_SLACK * (fabs(rise.x) + fabs(rise.y));
    if (isfinite(range.high))
        polygon_cut(polygon, rise, range.high - at_corner + slack);
    if (isfinite(range.low))
        polygon_cut(polygon, vec3_scale(-1, rise), at_corner - range.low + slack);
}

// A little more than the view, cut by the bounds and the affine rows.
static Vec3s linear_region(const Program *program, const Viewport *viewport)
{
    Vec3s polygon = {0};
    for (int i = 0; i < 4; i++)
        ARRAY_PUSH(polygon, (Vec3){i == 1 || i == 2 ? 1.1 : -0.1, i >= 2 ? 1.1 : -0.1, 0});
    for (int i = 0; i < 2; i++)
        cut_between(viewport, &polygon, (double[]){i == 0, i == 1}, 0,
                    (Interval){program->lower[i], program->upper[i]});
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        double normal[2] = {0, 0};
        if (!function_is_affine(&row->function))
            continue;
        double constant = function_add_gradient(&row->function, (double[]){0, 0}, 1, normal);
        cut_between(viewport, &polygon, normal, constant, (Interval){row->lower, row->upper});
    }
    return polygon;
}

static bool meets_curved_rows(const Program *program, const Viewport *viewport, Vec3 at)
{
    double x[2];
    viewport_locate(viewport, at, x);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        if (!function_is_affine(&row->function) &&
            !(function_value(&row->function, x) <= row->upper))
            return false;
    }
    return true;
}

// The mean of feasible samples, which is feasible as the set is convex. Not sane without any.
static Vec3 inner_position(const Program *program, const Viewport *viewport, const Vec3s *rim)
{
    enum { RINGS = 16 };
    Vec3 centre = {0};
    for (int i = 0; i < rim->count; i++)
        centre = vec3_add(centre, 1.0 / rim->count, rim->items[i]);
    Vec3 sum = {0};
    double count = 0;
    for (int i = 0; i < rim->count * RINGS; i++) {
        Vec3 at = vec3_between(centre, rim->items[i / RINGS], (i % RINGS + 0.5) / RINGS);
        if (meets_curved_rows(program, viewport, at)) {
            sum = vec3_add(sum, 1, at);
            count++;
        }
    }
    return count > 0 ? vec3_scale(1 / count, sum) : (Vec3){NAN, NAN, 0};
}

// Draws points of the polygon's rim in towards a feasible point until they meet the curved rows.
static void shrink_to_curves(const Program *program, const Viewport *viewport, Vec3s *polygon)
{
    enum { POINTS_PER_UNIT = 48, HALVINGS = 14 };
    Vec3s rim = {0};
    for (int i = 0; i < polygon->count; i++) {
        Vec3 from = polygon->items[i];
        Vec3 to = polygon->items[(i + 1) % polygon->count];
        int pieces = 1 + (int)(POINTS_PER_UNIT * fmin(hypot(to.x - from.x, to.y - from.y), 2));
        for (int j = 0; j < pieces; j++)
            ARRAY_PUSH(rim, vec3_between(from, to, (double)j / pieces));
    }
    Vec3 inner = inner_position(program, viewport, &rim);
    for (int i = 0; i < rim.count; i++) {
        Vec3 inside = inner;
        Vec3 outside = rim.items[i];
        if (meets_curved_rows(program, viewport, outside))
            continue;
        for (int j = 0; j < HALVINGS; j++) {
            Vec3 middle = vec3_between(inside, outside, 0.5);
            *(meets_curved_rows(program, viewport, middle) ? &inside : &outside) = middle;
        }
        rim.items[i] = inside;
    }
    polygon_hull(&rim);
    ARRAY_FREE(*polygon);
    *polygon = rim;
}

void layer_feasible(const Snapshot *snapshot, const Viewport *viewport)
{
    const Program *program = &snapshot->problem->exact;
    Vec3s polygon = linear_region(program, viewport);
    shrink_to_curves(program, viewport, &polygon);
    viewport_fill(viewport, PEN_FEASIBLE, polygon.items, polygon.count);
    viewport_outline(viewport, PEN_BOUNDARY, polygon.items, polygon.count);
    ARRAY_FREE(polygon);
}

static double goal_at(const Problem *problem, const Viewport *viewport, Vec3 at)
{
    double x[2];
    double y[MAX_OUTCOMES];
    viewport_locate(viewport, at, x);
    if (problem->kind == PROBLEM_EFFICIENT_DECISION)
        return function_value(&problem->decision_goal, x);
    problem_outcomes(problem, x, y);
    return problem_goal(problem, y);
}

enum { MESH = 48 };

static Vec3 mesh_position(int node)
{
    int row = node / (MESH + 1);
    return (Vec3){(double)(node % (MESH + 1)) / MESH, (double)row / MESH, 0};
}

// Adds the ends of the level curve's pieces in one square of the mesh.
static void cross_square(const double *excess, int node, Vec3s *ends)
{
    const int corners[] = {node, node + 1, node + MESH + 2, node + MESH + 1, node};
    for (int i = 0; i < 4; i++)
        if (!isfinite(excess[corners[i]]))
            return;
    for (int i = 0; i < 4; i++) {
        // In the same order from both squares that share the side, so that pieces meet exactly.
        int a = min_int(corners[i], corners[i + 1]);
        int b = max_int(corners[i], corners[i + 1]);
        if ((excess[a] > 0) != (excess[b] > 0))
            ARRAY_PUSH(*ends, vec3_between(mesh_position(a), mesh_position(b),
                                           excess[a] / (excess[a] - excess[b])));
    }
}

// Draws the pieces end to end, so that on paper they make one curve.
static void draw_chained(const Viewport *viewport, Pen pen, Vec3s *ends)
{
    Vec3 tip = {NAN, NAN, 0};
    while (ends->count >= 2) {
        int next = ends->count - 1;
        while (next > 0 && (ends->items[next].x != tip.x || ends->items[next].y != tip.y))
            next--;
        tip = ends->items[next ^ 1];
        viewport_line(viewport, pen, ends->items[next], tip);
        ends->count -= 2;
        ends->items[next & ~1] = ends->items[ends->count];
        ends->items[next | 1] = ends->items[ends->count + 1];
    }
}

void layer_goal_level(const Snapshot *snapshot, const Viewport *viewport, double level)
{
    if (snapshot->problem->kind == PROBLEM_FRONTIER || !isfinite(level))
        return;
    double *excess = NEW_ARRAY(double, (MESH + 1) * (MESH + 1));
    for (int node = 0; node < (MESH + 1) * (MESH + 1); node++)
        excess[node] = goal_at(snapshot->problem, viewport, mesh_position(node)) - level;
    Vec3s ends = {0};
    for (int square = 0; square < MESH * MESH; square++)
        cross_square(excess, square + square / MESH, &ends);
    draw_chained(viewport, PEN_GOAL_LEVEL, &ends);
    ARRAY_FREE(ends);
    free(excess);
}
