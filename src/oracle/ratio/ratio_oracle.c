// The oracle of affine ratios over a polytope, all by LPs. The outcome set is not convex, so a
// normal holds near its point only.
#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum { MOST_RAY_ROUNDS = 60 };

static double denominator_at(const RatioSet *set, int i)
{
    return ratio_set_affine(set, set->ratios[i].denominator, set->point);
}

static double numerator_at(const RatioSet *set, int i)
{
    return ratio_set_affine(set, set->ratios[i].numerator, set->point);
}

// Makes row i say that the function in set->row is at most pace * s.
static void store_row(RatioSet *set, Lp *lp, int i, double pace)
{
    int n = set->variable_count;
    lp_set_row_bounds(lp, set->region.rows.count + i, -INFINITY, -set->row[n]);
    set->row[n] = -pace;
    lp_set_dense_row(lp, set->region.rows.count + i, set->row, n + 1);
}

// N - level * D <= pace * s: with s = 0, the ratio is at most `level`.
static void set_level(RatioSet *set, Lp *lp, int i, double level, double pace)
{
    // For a constant ratio the row would be all rounding.
    bool is_idle = set->ratios[i].is_constant && pace == 0 && level > -RATIO_NOISE;
    if (isinf(level) || is_idle) {
        lp_set_row_bounds(lp, set->region.rows.count + i, -INFINITY, INFINITY);
        return;
    }
    int n = set->variable_count;
    vector_copy(set->row, set->ratios[i].numerator, n + 1);
    vector_add(set->row, -level, set->ratios[i].denominator, n + 1);
    store_row(set, lp, i, pace);
}

static void take_point(RatioSet *set, Solution *solution)
{
    ratio_set_to_decision(set, set->point, set->x);
    solution->x = set->x;
    ratio_set_outcomes(set, set->x, solution->y);
}

// The least t for which the present point meets origin + t * direction where the direction moves.
static double length_at(const RatioSet *set, const double *origin, const double *direction)
{
    double length = -INFINITY;
    for (int i = 0; i < set->outcome_count; i++)
        if (direction[i] > 0)
            length = fmax(length, (numerator_at(set, i) / denominator_at(set, i) - origin[i]) /
                                      direction[i]);
    return length;
}

static void take_normal(RatioSet *set, Solution *solution)
{
    int p = set->outcome_count;
    for (int i = 0; i < p; i++) {
        double dual = -lp_dual(set->levels.ray, set->region.rows.count + i);
        set->multipliers[i] = dual > RATIO_NOISE ? dual : 0;
        solution->normal[i] = set->multipliers[i] * denominator_at(set, i) / set->ratios[i].spread;
    }
    vector_scale(solution->normal, 1 / vector_sum(solution->normal, p), p);
}

// The iteration of Dinkelbach (1967), as Crouzeix, Ferland and Schaible (1985) extend it to several
// ratios: find the point with the most room below the present levels, and lower them to it.
static bool ray(RatioSet *set, const double *origin, const double *direction, Solution *solution,
                Error *error)
{
    int p = set->outcome_count;
    double from[MAX_OUTCOMES] = {0};
    double along[MAX_OUTCOMES] = {0};
    for (int i = 0; i < p; i++) {
        from[i] = (origin[i] - set->ratios[i].shift) / set->ratios[i].spread;
        along[i] = direction[i] / set->ratios[i].spread;
    }
    double size = vector_largest(along, p);
    vector_scale(along, 1 / size, p);
    vector_copy(set->point, set->centre, set->variable_count);
    double length = length_at(set, from, along);
    for (int round = 0; round < MOST_RAY_ROUNDS; round++) {
        for (int i = 0; i < p; i++)
            set_level(set, set->levels.ray, i, from[i] + length * along[i],
                      along[i] * denominator_at(set, i));
        if (!ratio_set_solve(set, set->levels.ray, error))
            return false;
        lp_primals(set->levels.ray, set->point, set->variable_count);
        double before = length;
        length = length_at(set, from, along);
        // The centre may break a fixed level, so the first round can make the ray longer.
        double progress = round == 0 ? fabs(before - length) : before - length;
        if (progress <= RATIO_RAY_ACCURACY * (1 + fabs(length))) {
            *solution = (Solution){.value = length / size, .bound = -INFINITY};
            take_point(set, solution);
            take_normal(set, solution);
            return true;
        }
    }
    return FAIL(error, STATUS_NUMERICAL, "the search along a ray of ratios did not settle");
}

// No decision is better in all the ratios that have a multiplier, so whatever is no worse in those
// is weakly efficient.
bool ratio_dominate(RatioSet *set, const double *x, Solution *solution, Error *error)
{
    double y[MAX_OUTCOMES];
    double direction[MAX_OUTCOMES];
    ratio_set_outcomes(set, x, y);
    for (int i = 0; i < set->outcome_count; i++)
        direction[i] = set->ratios[i].spread;
    if (!ray(set, y, direction, solution, error))
        return false;
    for (int i = 0; i < set->outcome_count; i++) {
        double level = numerator_at(set, i) / denominator_at(set, i);
        set_level(set, set->levels.face, i, set->multipliers[i] > 0 ? level : INFINITY, 0);
    }
    // Rounding can empty a face that is one point. The hit then stays.
    if (!ratio_set_solve(set, set->levels.face, error))
        return error->status != STATUS_INTERRUPTED;
    lp_primals(set->levels.face, set->point, set->variable_count);
    take_point(set, solution);
    return true;
}

// Lowers each ratio in turn as far as the others allow.
static bool make_efficient(RatioSet *set, Solution *solution, Error *error)
{
    int n = set->variable_count;
    Solution best = *solution;
    double *x = vector_clone(solution->x, n);
    bool finished = true;
    for (int i = 0; i < set->outcome_count && finished; i++) {
        double direction[MAX_OUTCOMES] = {0};
        direction[i] = set->ratios[i].spread;
        Solution hit;
        if (!ray(set, best.y, direction, &hit, error))
            finished = error->status == STATUS_INFEASIBLE; // By rounding: there is no room at all
        else if (hit.value < -RATIO_NOISE) {
            vector_copy(x, hit.x, n);
            vector_copy(best.y, hit.y, set->outcome_count);
        }
    }
    vector_copy(set->x, x, n);
    free(x);
    *solution = best;
    solution->x = set->x;
    return finished;
}

static bool find_least(RatioSet *set, int outcome, const double *limits, Solution *solution,
                       Error *error)
{
    const ScaledRatio *ratio = &set->ratios[outcome];
    double origin[MAX_OUTCOMES] = {0};
    double direction[MAX_OUTCOMES] = {0};
    for (int i = 0; i < set->outcome_count; i++)
        origin[i] = limits ? limits[i] : INFINITY;
    double limit = origin[outcome];
    origin[outcome] = ratio->shift;
    direction[outcome] = ratio->spread;
    return ray(set, origin, direction, solution, error) &&
           (solution->y[outcome] <= limit + RATIO_NOISE * ratio->spread ||
            FAIL(error, STATUS_INFEASIBLE, "no decision meets the limits"));
}

static bool find_least_sum(RatioSet *set, const Question *question, Solution *solution,
                           Error *error)
{
    int p = set->outcome_count;
    *solution = (Solution){.bound = -INFINITY};
    if (!ratio_least_sum(set, question, &solution->is_cut_short, error))
        return false;
    take_point(set, solution);
    vector_add(solution->normal, 1 / vector_sum(question->weights, p), question->weights, p);
    return true;
}

static bool ask(RatioSet *set, const Question *question, Solution *solution, Error *error)
{
    const double *weights = question->weights;
    if (question->asked == ASK_RAY)
        return ray(set, question->limits, weights, solution, error);
    int p = set->outcome_count;
    int weighted = 0;
    int last = 0;
    for (int i = 0; i < p; i++)
        if (weights[i] > 0) {
            weighted++;
            last = i;
        }
    if (!(weighted == 1 ? find_least(set, last, question->limits, solution, error)
                        : find_least_sum(set, question, solution, error)))
        return false;
    solution->value = vector_dot(weights, solution->y, p);
    return true;
}

static bool find_end(RatioSet *set, int outcome, Error *error)
{
    Solution end;
    if (!find_least(set, outcome, NULL, &end, error) || !make_efficient(set, &end, error))
        return false;
    payoff_keep_end(&set->payoff, set->outcome_count, outcome, end.x, set->variable_count, end.y);
    set->payoff.ideal[outcome] = end.y[outcome];
    return true;
}

static const Payoff *find_payoff(RatioSet *set, Error *error)
{
    int p = set->outcome_count;
    if (!ratio_set_prepare(set, error))
        return NULL;
    for (; set->end_count < p; set->end_count++)
        if (!find_end(set, set->end_count, error))
            return NULL;
    Payoff *payoff = &set->payoff;
    for (int i = 0; i < p; i++) {
        payoff->nadir[i] = payoff_worst(payoff, p, i);
        double range = payoff->nadir[i] - payoff->ideal[i];
        double spread = set->ratios[i].spread;
        payoff->range[i] = range > FLAT_RATIO_RANGE * spread ? range : spread;
    }
    return payoff;
}

// Maximises over y the least of M(w, x, y) over the corners w of the simplex of weights. By the
// minimax theorem the multipliers mix those corners into the best weight.
bool ratio_test(RatioSet *set, const double *x, double least, WeightTest *test, Error *error)
{
    int n = set->variable_count;
    int p = set->outcome_count;
    double sizes[MAX_OUTCOMES] = {0};
    ratio_set_to_point(set, x, set->point);
    for (int corner = 0; corner < p; corner++) {
        vector_fill(set->row, 0, n + 1);
        for (int i = 0; i < p; i++) {
            const ScaledRatio *ratio = &set->ratios[i];
            double weight = ratio->gain * (i == corner ? 1 - (p - 1) * least : least);
            vector_add(set->row, weight * denominator_at(set, i), ratio->numerator, n + 1);
            vector_add(set->row, -weight * numerator_at(set, i), ratio->denominator, n + 1);
            sizes[corner] += weight * denominator_at(set, i);
        }
        vector_scale(set->row, 1 / sizes[corner], n + 1);
        store_row(set, set->levels.test, corner, 1);
    }
    if (!ratio_set_solve(set, set->levels.test, error))
        return false;
    test->passed = lp_proven_bound(set->levels.test) >= -EFFICIENCY_TEST_SLACK &&
                   ratio_set_violation(set, set->point) <= RATIO_NOISE;
    for (int i = 0; i < p; i++)
        test->weight[i] =
            fmax(0, -lp_dual(set->levels.test, set->region.rows.count + i)) / sizes[i];
    double total = vector_sum(test->weight, p);
    for (int i = 0; i < p; i++)
        test->weight[i] = least + (1 - p * least) * (total > 0 ? test->weight[i] / total : 1.0 / p);
    return true;
}

static bool fits(const Problem *problem)
{
    if (!problem->ratios || !program_has_linear_rows(&problem->exact))
        return false;
    return problem->kind == PROBLEM_EFFICIENT_DECISION || !program_is_linear(&problem->exact);
}

const OracleType RATIO_ORACLE = {
    .fits = fits,
    .meets = NEEDS_CONTINUITY | NEEDS_EFFICIENCY | NEEDS_RATIOS,
    .create = ratio_set_create,
    .free = ratio_set_free,
    .payoff = find_payoff,
    .ask = ask,
    .make_efficient = make_efficient,
};

RatioSet *oracle_ratios(const Oracle *oracle)
{
    return oracle_state(oracle, &RATIO_ORACLE);
}

RatioSizes ratio_sizes(const RatioSet *set)
{
    RatioSizes sizes = {.entries = (double)set->variable_count * set->region.rows.count,
                        .goal = vector_largest(set->goal, set->variable_count),
                        .variables = set->scale};
    for (int i = 0; i < set->outcome_count; i++)
        sizes.units[i] = set->ratios[i].unit;
    return sizes;
}
