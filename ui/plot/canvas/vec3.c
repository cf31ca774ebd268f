#include "plot/canvas/vec3.h"

#include "numeric/vector.h"

bool vec3_is_sane(Vec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z) < 1e100;
}

Vec3 vec3_clamp(Vec3 a)
{
    return (Vec3){clamp(a.x, 0, 1), clamp(a.y, 0, 1), clamp(a.z, 0, 1)};
}

Vec3 vec3_direction(Vec3 a)
{
    double size = fmax(fabs(a.x), fmax(fabs(a.y), fabs(a.z)));
    return (Vec3){a.x / size, a.y / size, a.z / size};
}

// Narrows the shares of a segment at which one coordinate lies in [0, 1].
static bool narrow(double from, double to, double *enter, double *leave)
{
    if ((from < 0 && to < 0) || (from > 1 && to > 1))
        return false;
    if (from != to) {
        double at_zero = from / (from - to);
        double at_one = (from - 1) / (from - to);
        *enter = fmax(*enter, fmin(at_zero, at_one));
        *leave = fmin(*leave, fmax(at_zero, at_one));
    }
    return *enter <= *leave;
}

bool segment_clip(Vec3 *from, Vec3 *to)
{
    Vec3 a = *from;
    Vec3 b = *to;
    if (vec3_in_cube(a) && vec3_in_cube(b))
        return true;
    double enter = 0;
    double leave = 1;
    if (!vec3_is_sane(a) || !vec3_is_sane(b) || !narrow(a.x, b.x, &enter, &leave) ||
        !narrow(a.y, b.y, &enter, &leave) || !narrow(a.z, b.z, &enter, &leave))
        return false;
    *from = vec3_clamp(vec3_between(a, b, enter));
    *to = vec3_clamp(vec3_between(b, a, 1 - leave));
    return true;
}

double polygon_area(const Vec3s *polygon)
{
    double twice = 0;
    for (int i = 0; i < polygon->count; i++) {
        Vec3 next = polygon->items[(i + 1) % polygon->count];
        twice += polygon->items[i].x * next.y - next.x * polygon->items[i].y;
    }
    return twice / 2;
}

void polygon_cut(Vec3s *polygon, Vec3 normal, double limit)
{
    Vec3s kept = {0};
    for (int i = 0; i < polygon->count; i++) {
        Vec3 a = polygon->items[i];
        Vec3 b = polygon->items[(i + 1) % polygon->count];
        double over_a = vec3_dot(normal, a) - limit;
        double over_b = vec3_dot(normal, b) - limit;
        if (over_a <= 0)
            ARRAY_PUSH(kept, a);
        if ((over_a < 0 && over_b > 0) || (over_a > 0 && over_b < 0))
            ARRAY_PUSH(kept, vec3_between(a, b, over_a / (over_a - over_b)));
    }
    ARRAY_FREE(*polygon);
    *polygon = kept;
}

void polygon_clip(Vec3s *polygon)
{
    bool inside = true;
    for (int i = 0; i < polygon->count; i++) {
        inside = inside && vec3_in_cube(polygon->items[i]);
        if (!vec3_is_sane(polygon->items[i]))
            polygon->count = 0;
    }
    for (int axis = 0; axis < 3 && !inside; axis++) {
        polygon_cut(polygon, vec3_unit(axis), 1);
        polygon_cut(polygon, vec3_scale(-1, vec3_unit(axis)), 0);
    }
    for (int i = 0; i < polygon->count && !inside; i++)
        polygon->items[i] = vec3_clamp(polygon->items[i]);
}

static int compare_positions(const void *first, const void *second)
{
    const Vec3 *a = first;
    const Vec3 *b = second;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return (a->y > b->y) - (a->y < b->y);
}

// Adds a point to a chain that starts at `start` and only turns left.
static void extend_chain(Vec3s *chain, int start, Vec3 next)
{
    while (chain->count >= start + 2) {
        Vec3 a = chain->items[chain->count - 2];
        Vec3 b = ARRAY_LAST(*chain);
        if ((b.x - a.x) * (next.y - a.y) > (b.y - a.y) * (next.x - a.x))
            break;
        chain->count--;
    }
    ARRAY_PUSH(*chain, next);
}

void polygon_hull(Vec3s *points)
{
    int count = 0;
    for (int i = 0; i < points->count; i++)
        if (vec3_is_sane(points->items[i]))
            points->items[count++] = points->items[i];
    points->count = count;
    if (count < 3)
        return;
    qsort(points->items, (size_t)count, sizeof(Vec3), compare_positions);
    Vec3s hull = {0};
    for (int i = 0; i < count; i++)
        extend_chain(&hull, 0, points->items[i]);
    int turn = hull.count - 1;
    for (int i = count - 2; i >= 0; i--)
        extend_chain(&hull, turn, points->items[i]);
    hull.count--;
    ARRAY_FREE(*points);
    *points = hull;
}

void polygon_extend(Vec3s *hull, Vec3 way)
{
    double far = 2;
    int count = hull->count;
    for (int i = 0; i < count; i++)
        far = fmax(far, fabs(hull->items[i].x) + fabs(hull->items[i].y));
    for (int i = 0; i < count; i++) {
        Vec3 at = hull->items[i];
        ARRAY_PUSH(*hull, (Vec3){far * way.x, at.y, 0});
        ARRAY_PUSH(*hull, (Vec3){at.x, far * way.y, 0});
    }
    if (count > 0)
        ARRAY_PUSH(*hull, (Vec3){far * way.x, far * way.y, 0});
    polygon_hull(hull);
}

Vec3s cube_section(Vec3 through, Vec3 normal)
{
    // Lift a square onto the plane, along the axis to which the plane is most nearly square.
    normal = vec3_direction(normal);
    int up = fabs(normal.x) == 1 ? 0 : (fabs(normal.y) == 1 ? 1 : 2);
    Vec3s section = {0};
    for (int i = 0; i < 4; i++) {
        Vec3 corner = vec3_scale(i == 1 || i == 2, vec3_unit((up + 1) % 3));
        corner = vec3_add(corner, i >= 2, vec3_unit((up + 2) % 3));
        double height = vec3_dot(normal, vec3_add(through, -1, corner));
        ARRAY_PUSH(section, vec3_add(corner, height / vec3_part(normal, up), vec3_unit(up)));
    }
    polygon_clip(&section);
    return section;
}
