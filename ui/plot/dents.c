#include "plot/dents.h"

#include "numeric/heap.h"
#include "numeric/tolerances.h"

// With both outcomes minimised.
static Vec3 place_of(const Snapshot *snapshot, ShapeId id)
{
    const double *y = snapshot_point(snapshot, snapshot_shape(snapshot, id), 0);
    return (Vec3){snapshot_worse(snapshot, 0) * y[0], snapshot_worse(snapshot, 1) * y[1], 0};
}

// How far b is on the worse side of the line from a to c, in the second outcome.
static double height_over(Vec3 a, Vec3 b, Vec3 c)
{
    return c.x > a.x ? b.y - a.y - (c.y - a.y) * (b.x - a.x) / (c.x - a.x) : 0;
}

Vec3s dents_hull(const Snapshot *snapshot)
{
    Vec3s hull = {0};
    bool is_broken = snapshot->backdrop->is_broken ||
                     (snapshot->problem && snapshot->problem->integer_count > 0);
    if (!is_broken || snapshot->outcome_count != 2)
        return hull;
    Heap order = {0};
    const Ints *points = &snapshot->shown[ROLE_POINT];
    for (int k = 0; k < points->count; k++)
        if (!snapshot_is_gone(snapshot, snapshot_member(snapshot, ROLE_POINT, k)))
            heap_push(&order, place_of(snapshot, points->items[k]).x, points->items[k]);
    while (order.count > 0) {
        Vec3 next = place_of(snapshot, heap_pop(&order).id);
        while (hull.count >= 2 &&
               height_over(hull.items[hull.count - 2], ARRAY_LAST(hull), next) >= 0)
            hull.count--;
        ARRAY_PUSH(hull, next);
    }
    ARRAY_FREE(order);
    return hull;
}

bool dents_hold(const Snapshot *snapshot, const Shape *point)
{
    const Vec3s *hull = &snapshot->hull;
    if (hull->count < 2 || point->role != ROLE_POINT)
        return false;
    Vec3 at = place_of(snapshot, (ShapeId)(point - snapshot->timeline->shapes.items));
    int low = 0;
    for (int high = hull->count - 1; high - low > 1;) {
        int middle = (low + high) / 2;
        *(hull->items[middle].x <= at.x ? &low : &high) = middle;
    }
    double spread = fabs(hull->items[0].y - ARRAY_LAST(*hull).y);
    return height_over(hull->items[low], at, hull->items[low + 1]) > ON_FACE * spread;
}
