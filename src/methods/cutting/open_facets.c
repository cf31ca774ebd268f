#include "methods/cutting/open_facets.h"

#include "geometry/polygon.h"

static double gap_of(const OpenFacets *open, int facet)
{
    return pool_is_open(&open->pool, facet) ? pool_value(&open->pool, facet) : 0;
}

// Without outlines, a facet is drawn by the centre of its corners.
static void draw_facet(OpenFacets *open, int facet, double gap)
{
    const InnerHull *inner = open->inner;
    const Polytope *dual = inner->hull->dual;
    const Ints *generators = &dual->vertices.items[facet].facets;
    int p = dual->dimension;
    Coordinates centre = {0};
    int count = open->corners.count = 0;
    for (int k = 0; k < generators->count; k++) {
        int id = generators->items[k];
        if (!dual->facets.items[id].alive || !hull_is_point(inner->hull, id))
            continue;
        const double *y = inner->points.items[id].sample.y.at;
        if (inner_hull_is_outlined(inner))
            doubles_append(&open->corners, y, p);
        vector_add(centre.at, 1, y, p);
        count++;
    }
    vector_scale(centre.at, 1.0 / count, p);
    if (p == 3 && count > 3 && inner_hull_is_outlined(inner))
        polygon_order(open->corners.items, count);
    gap = fmax(gap, inner->survey->tolerance);
    if (inner_hull_is_outlined(inner))
        pool_add(&open->pool, facet, open->corners.items, count, gap);
    else
        pool_add(&open->pool, facet, centre.at, 1, gap);
}

// Every outcome is in the polytope, so none is farther beyond a facet than one of its vertices.
static void open_if_short(OpenFacets *open, int facet, const Polytope *surroundings)
{
    const Hull *hull = open->inner->hull;
    double gap = -1;
    for (int k = 0; k < surroundings->vertices.count; k++) {
        const PolytopeVertex *vertex = &surroundings->vertices.items[k];
        if (vertex->alive && !vertex->is_direction &&
            exact_sign(hull->dual->vertices.items[facet].exact, vertex->exact) < 0)
            gap = fmax(gap, fmax(0, -hull_slack(hull, facet, vertex->exact).value));
    }
    if (gap >= 0)
        draw_facet(open, facet, gap);
}

void open_facets_begin(OpenFacets *open, const InnerHull *inner)
{
    *open = (OpenFacets){inner, pool_create(inner->context, ROLE_FACET, GREATEST_FIRST), {0}};
    Polytope *surroundings = inner_hull_surroundings(inner);
    for (int facet = 0; facet < inner->hull->dual->vertices.count; facet++)
        if (hull_is_facet(inner->hull, facet))
            open_if_short(open, facet, surroundings);
    polytope_free(surroundings);
}

void open_facets_release(OpenFacets *open)
{
    pool_release(&open->pool);
    ARRAY_FREE(open->corners);
}

// A new facet is the mixture of a covered and a kept one whose plane passes through the point.
// Rounding may only give the wider gap a larger share.
static double mixed_gap(const OpenFacets *open, int covered, int kept, double covered_gap)
{
    const Hull *hull = open->inner->hull;
    if (!hull_is_facet(hull, kept))
        return covered_gap;
    const ExactVector *point = hull->dual->facets.items[hull->dual->change.facet].exact;
    double kept_gap = gap_of(open, kept);
    double favour = covered_gap > kept_gap ? 1 : -1;
    Estimate inside = hull_slack(hull, kept, point);
    Estimate beyond = hull_slack(hull, covered, point);
    double of_covered = fmax(0, inside.value + favour * inside.error);
    double of_kept = fmax(0, -beyond.value - favour * beyond.error);
    double gap = (of_covered * covered_gap + of_kept * kept_gap) / (of_covered + of_kept);
    return isfinite(gap) ? gap : fmax(covered_gap, kept_gap);
}

int open_facets_update(OpenFacets *open, int facet)
{
    const Finding *found = &open->inner->found;
    const Polytope *dual = open->inner->hull->dual;
    const PolytopeChange *change = &dual->change;
    if (found->gain == 0)
        pool_remove(&open->pool, facet, FATE_PRUNED);
    else if (found->point < 0)
        draw_facet(open, facet, found->gain);
    if (found->point < 0)
        return 0;
    for (int k = 0; k < change->face.count; k++) {
        int old = change->face.items[k];
        if (old < change->first_made && inner_hull_is_outlined(open->inner) &&
            pool_is_open(&open->pool, old))
            draw_facet(open, old, gap_of(open, old));
    }
    int made = change->split.count / 2;
    for (int k = 0; k < made; k++) {
        int covered = change->split.items[2 * k];
        double gap = covered == facet ? found->gain : gap_of(open, covered);
        draw_facet(open, change->first_made + k,
                   mixed_gap(open, covered, change->split.items[2 * k + 1], gap));
    }
    for (int k = 0; k < change->removed.count; k++)
        pool_remove(&open->pool, change->removed.items[k], FATE_REPLACED);
    return made;
}
