// A frontier of two outcomes that may be separate points or pieces. Each search goes along the
// diagonal of the box between two neighbours, and finds a point in it or shows that there is none.
#include "explore/backdrop/builder.h"

enum { MOST_POINTS = 500 };
// As shares: of the ranges, the box that is too small to see; of its diagonal, how far a search may
// be off.
static const double FINE = 1.0 / 300, ROUGHNESS = 0.1;

static int widest_gap(const BackdropBuilder *builder)
{
    int widest = -1;
    double width = FINE;
    for (int k = 0; k + 1 < builder->points.count; k++) {
        const KnownPoint *left = &builder->points.items[k];
        if (!left->is_settled && builder_distance(builder, left->y, left[1].y) > width) {
            width = builder_distance(builder, left->y, left[1].y);
            widest = k;
        }
    }
    return widest;
}

StageResult build_scattered(BackdropBuilder *builder, Error *error)
{
    int gap = widest_gap(builder);
    if (gap < 0 || builder->turn >= 2 * MOST_POINTS * builder->detail)
        return STAGE_DONE;
    KnownPoint *left = &builder->points.items[gap];
    double best[] = {left->y[0], left[1].y[1]};
    double sides[] = {left[1].y[0] - best[0], left->y[1] - best[1]};
    Solution hit = {0};
    bool is_inside = sides[0] > 0 && sides[1] > 0;
    oracle_set_gap(builder->oracle, ROUGHNESS);
    if (is_inside && !oracle_efficient_ray(builder->oracle, best, sides, &hit, error))
        return STAGE_FAILED;
    for (int i = 0; i < 2; i++) {
        double share = (hit.y[i] - best[i]) / sides[i];
        double margin = fmax(builder->payoff->resolution[i] / 2 / sides[i], FINE * FINE);
        is_inside = is_inside && share > margin && share < 1 - margin;
    }
    if (is_inside)
        builder_insert(builder, gap + 1, &hit);
    else
        left->is_settled = true;
    return STAGE_GOES_ON;
}
