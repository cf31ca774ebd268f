#include "methods/weights/rim.h"

#include "base/memory.h"
#include "geometry/simplex.h"
#include "numeric/best_first.h"

enum { MOST_COORDINATES = MOST_RATIOS * MOST_RATIOS };

struct Rim {
    int size; // The number of weights
    RatioSet *set;
    double delta;
    BestFirst cells; // Simplices that reach into the rim, with their coordinates as intervals
    int solved;
    double *x;
};

static void add_cell(Rim *rim, const double *corners, double bound)
{
    Interval part[MOST_COORDINATES];
    bool reaches = false;
    for (int i = 0; i < rim->cells.size; i++) {
        part[i] = interval_point(corners[i]);
        reaches |= corners[i] < rim->delta;
    }
    if (reaches)
        best_first_add(&rim->cells, part, bound);
}

Rim *rim_create(const Problem *problem, RatioSet *set, double delta)
{
    int p = problem->outcome_count;
    Rim *rim = NEW(Rim);
    *rim = (Rim){.size = p,
                 .set = set,
                 .delta = delta,
                 .cells = {.size = p * p},
                 .x = NEW_ARRAY(double, problem->variable_count)};
    double corners[MOST_COORDINATES];
    simplex_of_weights(p, 0, corners);
    add_cell(rim, corners, -INFINITY);
    return rim;
}

void rim_free(Rim *rim)
{
    if (!rim)
        return;
    best_first_free(&rim->cells);
    free(rim->x);
    free(rim);
}

// Puts the weakest cell back with a bound that meets the cutoff, or else its halves.
static bool refine(Rim *rim, double cutoff, Error *error)
{
    int p = rim->size;
    Interval part[MOST_COORDINATES];
    double corners[MOST_COORDINATES] = {0};
    double bound = best_first_take(&rim->cells, part);
    for (int i = 0; i < p * p; i++)
        corners[i] = part[i].low;
    CellQuestion question = {
        .corners = corners, .corner_count = p, .ceiling = cutoff, .may_be_rough = true};
    CellBound answer = {.x = rim->x};
    bool solved = ratio_bound(rim->set, &question, &answer, error);
    bound = solved ? fmax(bound, answer.bound) : bound;
    if (!solved || bound >= cutoff) {
        add_cell(rim, corners, bound);
        return solved;
    }
    double halves[2][MOST_COORDINATES];
    double midpoint[MOST_RATIOS];
    simplex_bisect(corners, p, answer.edge, halves[0], halves[1], midpoint);
    add_cell(rim, halves[0], bound);
    add_cell(rim, halves[1], bound);
    return true;
}

bool rim_raise(Rim *rim, double target, double cutoff, int most, Error *error)
{
    for (; rim_bound(rim) < fmin(target, cutoff) && rim->solved < most; rim->solved++)
        if (!refine(rim, cutoff, error))
            return error->status != STATUS_INTERRUPTED;
    return true;
}

double rim_bound(const Rim *rim)
{
    return best_first_bound(&rim->cells);
}
