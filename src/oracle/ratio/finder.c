#include "oracle/ratio/finder.h"

#include "base/memory.h"
#include "engines/walk.h"
#include "numeric/tolerances.h"

// Looking through more vertices costs more than the LPs that it saves.
enum { MOST_RECENT = 512 };
enum { MOVES_BETWEEN_POLLS = 64, MOVES_FOR_A_LINE = 10 };

struct VertexFinder {
    RatioSet *set;
    int part_count;
    const double *functions[MOST_PARTS];
    DenseRegion region;
    Walk *walks[MOST_RATIOS + 1]; // NULL if GLPK is to solve
    double *cost, *point;

    Image recent[MOST_RECENT];
    double *recent_points;
    int recent_count, oldest;
};

// Otherwise the matrix is so sparse that GLPK is faster, or too large to hold.
static bool suits_a_walk(const RatioSet *set)
{
    enum { FEW_ENTRIES = 10000, MOST_ENTRIES = 1000000, ENTRIES_FOR_A_TERM = 20 };
    double entries = (double)set->variable_count * set->region.rows.count;
    double terms = (double)program_row_entries(&set->region);
    return entries <= clamp(ENTRIES_FOR_A_TERM * terms, FEW_ENTRIES, MOST_ENTRIES);
}

static void create_walks(VertexFinder *finder)
{
    const RatioSet *set = finder->set;
    finder->region = dense_region_create(set->variable_count, set->region.rows.count);
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        for (int t = 0; t < row->function.linear.count; t++) {
            LinearTerm term = row->function.linear.items[t];
            dense_column(&finder->region, term.variable)[r] += term.coefficient;
        }
        finder->region.limits[r] = row->upper;
        finder->region.is_equality[r] = isfinite(row->lower);
    }
    for (int series = 0; series <= set->outcome_count; series++) {
        finder->walks[series] = walk_create(&finder->region);
        walk_start(finder->walks[series], set->centre);
    }
}

VertexFinder *finder_create(RatioSet *set)
{
    int n = set->variable_count;
    int p = set->outcome_count;
    VertexFinder *finder = NEW(VertexFinder);
    finder->set = set;
    finder->part_count = 2 * p + 1;
    finder->cost = NEW_ARRAY(double, n + 1);
    finder->point = NEW_ARRAY(double, n);
    finder->recent_points = NEW_ARRAY(double, (long)n *MOST_RECENT);
    for (int i = 0; i < p; i++) {
        finder->functions[i] = set->ratios[i].numerator;
        finder->functions[p + i] = set->ratios[i].denominator;
    }
    finder->functions[2 * p] = set->goal;
    if (suits_a_walk(set))
        create_walks(finder);
    return finder;
}

void finder_free(VertexFinder *finder)
{
    if (!finder)
        return;
    for (int series = 0; series < COUNT_OF(finder->walks); series++)
        walk_free(finder->walks[series]);
    dense_region_release(&finder->region);
    free(finder->cost);
    free(finder->point);
    free(finder->recent_points);
    free(finder);
}

static double *recent_point(const VertexFinder *finder, int index)
{
    return finder->recent_points + (long)index * finder->set->variable_count;
}

Found finder_recall(const VertexFinder *finder, const double *factors)
{
    double least = INFINITY;
    int best = 0;
    for (int v = 0; v < finder->recent_count; v++) {
        double value = vector_dot(factors, finder->recent[v].parts, finder->part_count);
        if (value < least) {
            least = value;
            best = v;
        }
    }
    return (Found){finder->recent[best], recent_point(finder, best), least, -INFINITY};
}

static void remember(VertexFinder *finder, const Found *found)
{
    for (int v = 0; v < finder->recent_count; v++)
        if (fabs(finder->recent[v].parts[0] - found->image.parts[0]) <= RATIO_ZERO &&
            vector_distance(finder->recent[v].parts, found->image.parts, finder->part_count) <=
                RATIO_ZERO)
            return;
    finder->recent[finder->oldest] = found->image;
    vector_copy(recent_point(finder, finder->oldest), found->point, finder->set->variable_count);
    finder->recent_count = max_int(finder->recent_count, finder->oldest + 1);
    finder->oldest = (finder->oldest + 1) % MOST_RECENT;
}

// STATUS_NUMERICAL if it goes in circles, or rounding has built up. It then starts afresh.
static bool solve_by_walk(VertexFinder *finder, Walk *walk, Found *found, Error *error)
{
    int n = finder->set->variable_count;
    double size = vector_largest(finder->cost, n);
    WalkResult result = WALK_UNFINISHED;
    for (int moves = MOVES_FOR_A_LINE * (n + finder->region.height);
         moves > 0 && result == WALK_UNFINISHED; moves -= MOVES_BETWEEN_POLLS) {
        if (interrupted(finder->set->context->interrupt, error))
            return false;
        result = walk_minimise(walk, finder->cost, WALK_LEVEL * size, MOVES_BETWEEN_POLLS);
    }
    found->image.doubt = walk_refine(walk);
    found->point = walk_point(walk);
    found->bound = walk_bound(walk, finder->cost, POINT_LIMIT);
    if (result == WALK_OPTIMAL && found->image.doubt <= WALK_DRIFT &&
        vector_dot(finder->cost, found->point, n) - found->bound <= WALK_GAP * size)
        return true;
    walk_start(walk, finder->set->centre);
    return FAIL(error, STATUS_NUMERICAL, "the simplex method lost its way");
}

static bool solve_by_glpk(VertexFinder *finder, Found *found, Error *error)
{
    RatioSet *set = finder->set;
    if (!ratio_set_minimise(set, finder->cost, finder->point, error))
        return false;
    set->context->count--;
    found->image.doubt = ratio_set_violation(set, finder->point);
    found->point = finder->point;
    found->bound = lp_proven_bound(set->lp);
    return found->image.doubt <= RATIO_NOISE ||
           FAIL(error, STATUS_NUMERICAL, "rounding has left a vertex outside the feasible set");
}

static bool solve(VertexFinder *finder, Walk *walk, Found *found, Error *error)
{
    for (int tries = 0; walk && tries < 2; tries++) {
        if (solve_by_walk(finder, walk, found, error))
            return true;
        if (error->status == STATUS_INTERRUPTED)
            return false;
    }
    return solve_by_glpk(finder, found, error);
}

bool finder_solve(VertexFinder *finder, int series, const double *factors, Found *found,
                  Error *error)
{
    int n = finder->set->variable_count;
    vector_fill(finder->cost, 0, n + 1);
    for (int part = 0; part < finder->part_count; part++)
        vector_add(finder->cost, factors[part], finder->functions[part], n + 1);
    *found = (Found){0};
    if (!solve(finder, finder->walks[series], found, error))
        return false;
    for (int part = 0; part < finder->part_count; part++)
        found->image.parts[part] =
            ratio_set_affine(finder->set, finder->functions[part], found->point);
    found->value = vector_dot(factors, found->image.parts, finder->part_count);
    found->bound += finder->cost[n];
    remember(finder, found);
    return true;
}
