// The frontier of three or more outcomes, as points that fill its largest holes first.
#include "explore/backdrop/builder.h"

enum { TURNS = 600, CANDIDATES = 24 };
// A point this close to another, as a share of the ranges, adds nothing to the picture.
static const double CROWDED = 0.01;

// The squared distance to the nearest point, seen along the diagonal of the ranges. That is the
// direction of the rays, so it tells how lonely the hit from `origin` will be.
static double loneliness(const BackdropBuilder *builder, const double *origin)
{
    int p = builder->data.outcome_count;
    double least = INFINITY;
    for (int k = 0; k < builder->points.count; k++) {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < p; i++) {
            double offset = (origin[i] - builder->points.items[k].y[i]) / builder->payoff->range[i];
            sum += offset;
            squares += offset * offset;
        }
        least = fmin(least, squares - sum * sum / p);
    }
    return least;
}

// The loneliest of some points on chords between the points found.
static void aim_at_hole(BackdropBuilder *builder, double *origin)
{
    int p = builder->data.outcome_count;
    double best = -INFINITY;
    for (int c = 0; c < CANDIDATES; c++) {
        double share = random_between(&builder->random, 0.25, 0.75);
        double candidate[MAX_OUTCOMES] = {0};
        for (int end = 0; end < 2; end++) {
            int k = random_int(&builder->random, 0, builder->points.count - 1);
            vector_add(candidate, end ? share : 1 - share, builder->points.items[k].y, p);
        }
        double score = loneliness(builder, candidate);
        if (score > best) {
            best = score;
            vector_copy(origin, candidate, p);
        }
    }
}

// Chords never leave the hull of the points found. With one outcome let go, the ray meets the rim.
static void aim_at_rim(BackdropBuilder *builder, double *origin)
{
    int p = builder->data.outcome_count;
    for (int i = 0; i < p; i++) {
        double share = i == builder->turn / 3 % p ? 4 : random_between(&builder->random, 0, 1);
        origin[i] = builder->payoff->y[i][i] + share * builder->payoff->range[i];
    }
}

StageResult build_spread(BackdropBuilder *builder, Error *error)
{
    int p = builder->data.outcome_count;
    if (builder->turn >= TURNS * builder->detail * builder->detail + 4 * p)
        return STAGE_DONE;
    double origin[MAX_OUTCOMES];
    if (builder->turn % 3 == 0)
        aim_at_rim(builder, origin);
    else
        aim_at_hole(builder, origin);
    // A global search takes far longer over the last digits than over a point fit to be drawn.
    if (!oracle_meets(builder->oracle, NEEDS_EFFICIENCY))
        oracle_set_gap(builder->oracle, CROWDED);
    Solution hit;
    if (!oracle_efficient_ray(builder->oracle, origin, builder->payoff->range, &hit, error))
        return STAGE_FAILED;
    if (builder_distance_to_known(builder, hit.y) >= CROWDED)
        builder_insert(builder, builder->points.count, &hit);
    return STAGE_GOES_ON;
}
