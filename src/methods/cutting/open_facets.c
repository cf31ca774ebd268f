#include "methods/cutting/open_facets.h"

#include "geometry/polygon.h"

static double gap_of(const InnerHull *inner, int facet)
{
    return pool_is_open(inner->context->pool, facet) ? pool_value(inner->context->pool, facet) : 0;
}

// Without outlines, a facet is drawn by the centre of its corners.
static void draw_facet(const InnerHull *inner, int facet, double gap)
{
    const Polytope *dual = inner->hull->dual;
    const Ints *generators = &dual->vertices.items[facet].facets;
    int p = dual->dimension;
    Coordinates centre = {0};
    Doubles corners = {0};
    int count = 0;
    for (int k = 0; k < generators->count; k++) {
        int id = generators->items[k];
        if (!dual->facets.items[id].alive || !hull_is_point(inner->hull, id))
            continue;
        const double *y = inner->points.items[id].sample.y.at;
        if (inner_hull_is_outlined(inner))
            doubles_append(&corners, y, p);
        vector_add(centre.at, 1, y, p);
        count++;
    }
    vector_scale(centre.at, 1.0 / count, p);
    if (p == 3 && count > 3 && inner_hull_is_outlined(inner))
        polygon_order(corners.items, count);
    gap = fmax(gap, inner->survey->tolerance);
    if (inner_hull_is_outlined(inner))
        pool_add(inner->context->pool, facet, corners.items, count, gap);
    else
        pool_add(inner->context->pool, facet, centre.at, 1, gap);
    ARRAY_FREE(corners);
}

// Every outcome is in the polytope, so none is farther beyond a facet than one of its vertices.
static void open_if_short(const InnerHull *inner, int facet, const Polytope *surroundings)
{
    const Hull *hull = inner->hull;
    double gap = -1;
    for (int k = 0; k < surroundings->vertices.count; k++) {
        const PolytopeVertex *vertex = &surroundings->vertices.items[k];
        if (vertex->alive && !vertex->is_direction &&
            exact_sign(hull->dual->vertices.items[facet].exact, vertex->exact) < 0)
            gap = fmax(gap, fmax(0, -hull_slack(hull, facet, vertex->exact).value));
    }
    if (gap >= 0)
        draw_facet(inner, facet, gap);
}

void open_facets_begin(const InnerHull *inner)
{
    Polytope *surroundings = inner_hull_surroundings(inner);
    for (int facet = 0; facet < inner->hull->dual->vertices.count; facet++)
        if (hull_is_facet(inner->hull, facet))
            open_if_short(inner, facet, surroundings);
    polytope_free(surroundings);
}

// A new facet is the mixture of a covered and a kept one whose plane passes through the point.
// Rounding may only give the wider gap a larger share.
static double mixed_gap(const InnerHull *inner, int covered, int kept, double covered_gap)
{
    const Hull *hull = inner->hull;
    if (!hull_is_facet(hull, kept))
        return covered_gap;
    const ExactVector *point = hull->dual->facets.items[hull->dual->change.facet].exact;
    double kept_gap = gap_of(inner, kept);
    double favour = covered_gap > kept_gap ? 1 : -1;
    Estimate inside = hull_slack(hull, kept, point);
    Estimate beyond = hull_slack(hull, covered, point);
    double of_covered = fmax(0, inside.value + favour * inside.error);
    double of_kept = fmax(0, -beyond.value - favour * beyond.error);
    double gap = (of_covered * covered_gap + of_kept * kept_gap) / (of_covered + of_kept);
    return isfinite(gap) ? gap : fmax(covered_gap, kept_gap);
}

int open_facets_update(const InnerHull *inner, int facet)
{
    const Finding *found = &inner->found;
    const Polytope *dual = inner->hull->dual;
    const PolytopeChange *change = &dual->change;
    if (found->gain == 0)
        pool_remove(inner->context->pool, facet, FATE_PRUNED);
    else if (found->point < 0)
        draw_facet(inner, facet, found->gain);
    if (found->point < 0)
        return 0;
    for (int k = 0; k < change->face.count; k++) {
        int old = change->face.items[k];
        if (old < change->first_made && inner_hull_is_outlined(inner) &&
            pool_is_open(inner->context->pool, old))
            draw_facet(inner, old, gap_of(inner, old));
    }
    int made = change->split.count / 2;
    for (int k = 0; k < made; k++) {
        int covered = change->split.items[2 * k];
        double gap = covered == facet ? found->gain : gap_of(inner, covered);
        draw_facet(inner, change->first_made + k,
                   mixed_gap(inner, covered, change->split.items[2 * k + 1], gap));
    }
    for (int k = 0; k < change->removed.count; k++)
        pool_remove(inner->context->pool, change->removed.items[k], FATE_REPLACED);
    return made;
}
