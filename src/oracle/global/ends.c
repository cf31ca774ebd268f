// The payoff table of a model that is not convex. Its ideal point is proved, however loosely, and
// its rows are the best points that a limited search finds.
#include "oracle/global/inquiry.h"

#include "numeric/tolerances.h"

enum { MOST_PASSES = 5 };
// For all the ends together: about a tenth of a second, so that a hard model shows points early.
static const double WORK = 4e6, TIE_WORK = 1e6;
// The ends are sought again if a range turns out less than this share of what was assumed.
static const double SHRINKAGE = 0.1;

// A range for an outcome that is the same at every end.
static double flat_range(const GlobalInquiry *inquiry, int i, double value)
{
    const GlobalSearch *search = &inquiry->search;
    Interval whole = search->whole.of[search->graph.outcomes[i]];
    double size = fmax(fabs(value), GLOBAL_ZERO_LIMIT * fmin(whole.high - whole.low, 1));
    return size > 0 ? size : 1;
}

static bool is_flat(double least, double most)
{
    return !(most - least > GLOBAL_FEASIBLE * fmax(fabs(least), fabs(most)));
}

static Interval seen_range(const GlobalInquiry *inquiry, int i)
{
    const Archive *known = &inquiry->search.front.known;
    Interval seen = NO_RANGE;
    for (int k = 0; k < known->count; k++)
        seen = interval_hull(seen, interval_point(archive_outcome(known, k)[i]));
    return seen;
}

// From all the points found. Returns whether a scale has shrunk much.
static bool estimate_scales(GlobalInquiry *inquiry)
{
    bool has_shrunk = false;
    for (int i = 0; i < inquiry->problem->outcome_count; i++) {
        Interval seen = seen_range(inquiry, i);
        double scale =
            is_flat(seen.low, seen.high) ? flat_range(inquiry, i, seen.low) : seen.high - seen.low;
        has_shrunk |= scale < SHRINKAGE * inquiry->scale[i];
        inquiry->scale[i] = scale;
    }
    return has_shrunk;
}

static bool find_least_values(GlobalInquiry *inquiry, Payoff *payoff, Error *error)
{
    int p = inquiry->problem->outcome_count;
    for (int i = 0; i < p; i++) {
        Query query = global_query(inquiry, NULL);
        query.weights[i] = 1;
        Solution solution;
        if (!global_answer(inquiry, &query, (Effort){GLOBAL_END_GAP * inquiry->scale[i], WORK / p},
                           &solution, error))
            return false;
        payoff->ideal[i] = solution.bound;
    }
    return true;
}

static bool break_tie(GlobalInquiry *inquiry, int i, Solution *solution, Error *error)
{
    Query query = global_query(inquiry, NULL);
    for (int k = 0; k < query.count; k++)
        query.weights[k] = 1 / inquiry->scale[k];
    query.limits[i] = seen_range(inquiry, i).low + GLOBAL_FEASIBLE * inquiry->scale[i];
    return global_answer(inquiry, &query, (Effort){GLOBAL_TIE_GAP, TIE_WORK / query.count},
                         solution, error);
}

static double worst_when_neglected(GlobalInquiry *inquiry, int i)
{
    Query query = global_query(inquiry, NULL);
    for (int k = 0; k < query.count; k++)
        query.weights[k] = (k == i ? GLOBAL_SMALL_WEIGHT : 1) / inquiry->scale[k];
    Front *front = &inquiry->search.front;
    front_pose(front, &query);
    local_descend(&inquiry->search.local, front->best_x);
    return front->best_y[i];
}

static void measure(GlobalInquiry *inquiry, Payoff *payoff)
{
    int p = inquiry->problem->outcome_count;
    for (int i = 0; i < p; i++) {
        double least = INFINITY;
        for (int k = 0; k < p; k++)
            least = fmin(least, payoff->y[k][i]);
        payoff->nadir[i] = payoff_worst(payoff, p, i);
        double most =
            p > 2 ? fmax(payoff->nadir[i], worst_when_neglected(inquiry, i)) : payoff->nadir[i];
        bool is_point = is_flat(least, most) || most - least < GLOBAL_END_GAP * inquiry->scale[i];
        payoff->range[i] = is_point ? flat_range(inquiry, i, least) : most - least;
    }
    vector_copy(inquiry->scale, payoff->range, p);
    for (int i = 0; p > 1 && i < p; i++)
        inquiry->search.front.spacing[i] = GLOBAL_SPACING * (p - 1) * (p - 1) * payoff->range[i];
}

bool global_find_ends(GlobalInquiry *inquiry, Payoff *payoff, Error *error)
{
    int p = inquiry->problem->outcome_count;
    estimate_scales(inquiry);
    bool is_rough = true;
    for (int pass = 0; is_rough && pass < MOST_PASSES; pass++) {
        if (!find_least_values(inquiry, payoff, error))
            return false;
        is_rough = estimate_scales(inquiry);
    }
    for (int i = 0; i < p; i++) {
        Solution end;
        if (!break_tie(inquiry, i, &end, error))
            return false;
        payoff_keep_end(payoff, p, i, end.x, inquiry->problem->variable_count, end.y);
    }
    payoff->is_cut_short = true;
    measure(inquiry, payoff);
    return global_check_tails(inquiry, error);
}
