// The payoff table: the best value of each outcome, and with it the scales of all later work.
#include "oracle/convex/solver.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text/number.h"
#include "engines/newton/polish.h"
#include "engines/newton/strict.h"
#include "numeric/tolerances.h"
#include "oracle/own_scale.h"

enum { MOST_POLISHED = 1000 }; // Variables; its matrices are dense

// What minimising one outcome has shown.
typedef struct {
    bool is_unique;
    Proof proof;
} FirstStage;

static int undefined_outcome(const Solver *solver, const double *x)
{
    for (int i = 0; i < solver->p; i++)
        if (!isfinite(function_value(&solver->region.program->outcomes.items[i], x)))
            return i;
    return -1;
}

// A variable that stands for a kink may start far above it, and so take a root's argument below 0.
static void lower_extras(Solver *solver)
{
    int n = solver->region.n;
    vector_copy(solver->x, solver->start, n);
    problem_extend(solver->problem, solver->x);
    for (int halving = 0; halving < 60 && undefined_outcome(solver, solver->start) >= 0; halving++)
        for (int j = solver->problem->variable_count; j < n; j++)
            solver->start[j] = (solver->start[j] + solver->x[j]) / 2;
}

// The outcomes' own domains may be narrower than the constraints say, as with log(x) for a free x.
static bool enter_domain(Solver *solver, Error *error)
{
    if (solver->problem->extras.count > 0)
        lower_extras(solver);
    int undefined = undefined_outcome(solver, solver->start);
    int n = solver->region.n;
    Subproblem *sub = solver_pose(solver);
    sub->needs_outcomes = true;
    answer_clear(&solver->answer);
    Random random = {1};
    for (int tries = 0; undefined >= 0 && tries < 200; tries++) {
        double reach = pow(10, tries % 20 / 4.0 - 3);
        for (int j = 0; j < n; j++)
            solver->x[j] = solver->start[j] + reach * solver->region.size[j] *
                                                  (tries < 20 ? 1 : random_between(&random, -1, 1));
        answer_offer_point(&solver->answer, sub, solver->x);
        if (isfinite(solver->answer.value)) {
            vector_copy(solver->start, solver->answer.x, n);
            return true;
        }
    }
    return undefined < 0 ||
           FAIL(error, STATUS_INVALID,
                "%s is undefined at the feasible point x = %s; bound the variables to its domain",
                solver->problem->outcomes[undefined].name,
                point_text(solver->start, solver->problem->variable_count, 6).text);
}

static void keep_row(Solver *solver, int i, const double *x, const double *y)
{
    payoff_keep_end(&solver->payoff, solver->p, i, x, solver->region.n, y);
}

// The last digits of an end take as long as all the others. They are cheap on a small model, and
// matter to a search over the efficient set.
static bool wants_last_digits(const Solver *solver)
{
    return solver->region.n < 50 || solver->problem->kind == PROBLEM_EFFICIENT_OUTCOME;
}

static bool minimise_each(Solver *solver, FirstStage *first, Error *error)
{
    for (int i = 0; i < solver->p; i++) {
        const Outcome *outcome = &solver->problem->outcomes[i];
        double weights[MAX_OUTCOMES] = {0};
        weights[i] = 1;
        Request request = {.weights = weights, .size = 1, .fine = wants_last_digits(solver)};
        Solution solution;
        Error failure = {0};
        if (solver_ask(solver, &request, &solution, &failure)) {
            keep_row(solver, i, solution.x, solution.y);
            solver->payoff.ideal[i] = fmax(solver->payoff.ideal[i], solution.bound);
            first[i].is_unique = solution.is_unique;
            proof_copy(&first[i].proof, &solver->answer.proof, &solver->sub);
        } else if (failure.status == STATUS_UNBOUNDED) {
            return fail_unbounded_outcome(outcome, error);
        } else {
            return FAIL(error, failure.status, "%s, in the search for the best value of %s",
                        failure.message, outcome->name);
        }
    }
    vector_copy(solver->typical, solver->payoff.ideal, solver->p);
    return true;
}

// Whether a decision with outcomes y is as good as row i in outcome k, to `share` of its own scale.
static bool matches(const Solver *solver, const double *y, int i, int k, double share)
{
    const Payoff *payoff = &solver->payoff;
    double scales[MAX_OUTCOMES] = {0};
    own_scales(solver->problem, payoff, payoff->x[i], scales);
    return y[k] <= payoff->y[i][k] + share * scales[k];
}

// Where objectives do not conflict, one row can stand for another at no cost.
static void share_rows(Solver *solver)
{
    Payoff *payoff = &solver->payoff;
    for (int i = 0; i < solver->p; i++) {
        for (int k = 0; k < solver->p; k++) {
            bool covers = k != i;
            for (int j = 0; j < solver->p; j++)
                covers = covers && matches(solver, payoff->y[k], i, j, 100 * LAST_DIGITS);
            if (covers)
                keep_row(solver, i, payoff->x[k], payoff->y[k]);
        }
    }
}

static double outcome_spread(const Solver *solver, int i)
{
    Probe probe = region_probe(&solver->region, solver->start);
    double spread =
        region_spread(&solver->region, &solver->region.program->outcomes.items[i], &probe);
    probe_free(&probe);
    return spread;
}

// Whether a row is so close to ideal that what is left to gain is the first stage's noise.
static bool is_nearly_ideal(const Solver *solver, int i)
{
    const Payoff *payoff = &solver->payoff;
    for (int k = 0; k < solver->p; k++)
        if (payoff->y[i][k] - payoff->y[k][k] > GAP_ACCEPTED * outcome_spread(solver, k))
            return false;
    return true;
}

// A second stage slides a little way from a curved end, and a first stage stops short of it.
static bool polish_row(Solver *solver, int i, const Proof *proof, Error *error)
{
    Payoff *payoff = &solver->payoff;
    Subproblem *sub = solver_pose(solver);
    sub->needs_outcomes = true;
    vector_copy(solver->x, payoff->x[i], solver->region.n);
    payoff->is_exact[i] = wants_last_digits(solver) && solver->region.n <= MOST_POLISHED &&
                          polish_minimiser(sub, i, proof, solver->engines.interrupt, solver->x);
    if (payoff->is_exact[i]) {
        double y[MAX_OUTCOMES] = {0};
        problem_extend(solver->problem, solver->x);
        problem_outcomes(solver->problem, solver->x, y);
        payoff->is_exact[i] = vector_is_finite(y, solver->p);
        if (payoff->is_exact[i])
            keep_row(solver, i, solver->x, y);
    }
    return !interrupted(solver->engines.interrupt, error);
}

static bool settle_row(Solver *solver, int i, const FirstStage *first, Error *error)
{
    Payoff *payoff = &solver->payoff;
    Solution solution = payoff_end(payoff, i);
    Error failure = {0};
    if (!first->is_unique && solver->p > 1 && !solver_second_stage(solver, &solution, &failure) &&
        (failure.status != STATUS_NUMERICAL || !is_nearly_ideal(solver, i)))
        return FAIL(error, failure.status, "%s", failure.message);
    if (solution.x != payoff->x[i])
        keep_row(solver, i, solution.x, solution.y);
    return polish_row(solver, i, &first->proof, error);
}

// The middle of the table's decisions, a little towards the old start so that it stays inside.
static void recentre(Solver *solver)
{
    int n = solver->region.n;
    const double *ends = solver->payoff.decisions;
    double *magnitudes = NEW_ARRAY(double, n);
    for (int i = 0; i < solver->p; i++)
        for (int j = 0; j < n; j++)
            magnitudes[j] = fmax(magnitudes[j], fabs(ends[i * n + j]));
    region_set_sizes(&solver->region, magnitudes);
    double farthest = 0;
    for (int j = 0; j < n; j++)
        farthest = fmax(farthest, fabs(solver->start[j] - ends[j]) / solver->region.size[j]);
    double kept = fmin(0.2, 1 / farthest);
    vector_scale(solver->start, kept, n);
    for (int i = 0; i < solver->p; i++)
        vector_add(solver->start, (1 - kept) / solver->p, ends + i * n, n);
    solver_scale_rows(solver, solver->start);
    free(magnitudes);
}

// Sets an outcome's range and unit from its nadir.
static void set_range(Solver *solver, int i)
{
    Payoff *payoff = &solver->payoff;
    double spread = outcome_spread(solver, i);
    double range = payoff->nadir[i] - payoff->ideal[i];
    double conflict = payoff->nadir[i] - payoff->y[i][i];
    bool flat = conflict <= NO_CONFLICT * spread + 100 * LAST_DIGITS * fabs(payoff->ideal[i]);
    // A factor's scale is never far below its value, nor, if it is flat, far above.
    double factor = solver->problem->kind == PROBLEM_PRODUCT ? fmax(payoff->ideal[i], 0) : 0;
    spread = flat ? fmax(spread, LEAST_SIZE_OF_OFFSET * fabs(payoff->ideal[i])) : spread;
    spread = flat && factor > 0 ? fmin(spread, factor + range) : spread;
    payoff->range[i] = fmax(flat ? spread : range, LEAST_FACTOR_RANGE * factor);
    solver->units[i] =
        fmax(fmax(payoff->range[i], LEAST_UNIT * spread), LEAST_FACTOR_UNIT * factor);
}

// Sets the start, nadir, ranges and units, and returns the greatest factor by which a unit shrank.
static double measure(Solver *solver)
{
    Payoff *payoff = &solver->payoff;
    recentre(solver);
    double shrinkage = 0;
    for (int i = 0; i < solver->p; i++) {
        double before = solver->units[i];
        payoff->nadir[i] = payoff_worst(payoff, solver->p, i);
        set_range(solver, i);
        shrinkage = fmax(shrinkage, before / solver->units[i]);
    }
    return shrinkage;
}

static bool is_accurate(const Solver *solver)
{
    const Payoff *payoff = &solver->payoff;
    for (int i = 0; i < solver->p; i++)
        if (payoff->y[i][i] - payoff->ideal[i] >
            GAP_CLOSED / 10 * solver->units[i] + LAST_DIGITS * fabs(payoff->ideal[i]))
            return false;
    return true;
}

// If one row is ideal but for noise, the frontier is that one point.
static void merge_ideal_rows(Solver *solver)
{
    Payoff *payoff = &solver->payoff;
    for (int k = 0; k < solver->p; k++) {
        bool ideal = true;
        for (int j = 0; j < solver->p; j++)
            ideal = ideal && matches(solver, payoff->y[k], j, j, NO_CONFLICT);
        for (int i = 0; ideal && i < solver->p; i++) {
            if (i != k)
                keep_row(solver, i, payoff->x[k], payoff->y[k]);
            payoff->nadir[i] = payoff->y[k][i];
        }
    }
}

static bool is_nearly_flat(const Solver *solver, int i)
{
    return solver->payoff.nadir[i] - solver->payoff.ideal[i] <
           FAR_SMALLER * outcome_spread(solver, i);
}

// With three outcomes or more, one may be at its best at every end, and worse only between them.
// So its range comes from compromises of the others: of all of them, and of all but one in turn.
static bool probe_flat_outcomes(Solver *solver, Error *error)
{
    Payoff *payoff = &solver->payoff;
    double shares[MAX_OUTCOMES] = {0};
    int conflicting = 0;
    for (int i = 0; i < solver->p; i++) {
        shares[i] = is_nearly_flat(solver, i) ? 0 : 1 / payoff->range[i];
        conflicting += shares[i] > 0;
    }
    if (conflicting < 2 || conflicting == solver->p || solver->problem->kind != PROBLEM_FRONTIER)
        return true;
    Error failure = {0};
    for (int slighted = -1; slighted < solver->p && failure.status != STATUS_INTERRUPTED;
         slighted++) {
        double weights[MAX_OUTCOMES] = {0};
        for (int i = 0; i < solver->p; i++)
            weights[i] = shares[i] * (i == slighted ? 0.2 : 1);
        Solution found;
        if ((slighted < 0 || shares[slighted] > 0) &&
            solver_ask(solver, &(Request){.weights = weights, .size = 1}, &found, &failure) &&
            solver_second_stage(solver, &found, &failure))
            for (int i = 0; i < solver->p; i++)
                payoff->nadir[i] = fmax(payoff->nadir[i], found.y[i]);
    }
    for (int i = 0; i < solver->p; i++)
        set_range(solver, i);
    return failure.status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

// The first scales are guesses. If they prove too coarse, the work is done again.
static bool fill_table(Solver *solver, FirstStage *first, Error *error)
{
    for (int i = 0; i < solver->p; i++) {
        solver->units[i] = solver->payoff.range[i] = outcome_spread(solver, i);
        solver->payoff.ideal[i] = -INFINITY;
        solver->typical[i] =
            function_value(&solver->region.program->outcomes.items[i], solver->start);
    }
    const Subproblem *sub = solver_pose(solver);
    for (int k = 0; k < sub->parts.count; k++)
        solver->strict[k] = is_strictly_convex(&solver->region, &sub->parts.items[k].function);
    for (int pass = 0; pass < 4 && (pass == 0 || (measure(solver) > 3 && !is_accurate(solver)));
         pass++) {
        if (!minimise_each(solver, first, error))
            return false;
        share_rows(solver);
    }
    measure(solver);
    for (int pass = 0; pass < 4 && (pass == 0 || measure(solver) > 30); pass++)
        for (int i = 0; i < solver->p; i++)
            if (!settle_row(solver, i, &first[i], error))
                return false;
    merge_ideal_rows(solver);
    return probe_flat_outcomes(solver, error) && solver_narrow_to_goal(solver, error);
}

const Payoff *solver_payoff(Solver *solver, Error *error)
{
    if (!solver_feasible_point(solver, error) || !enter_domain(solver, error))
        return NULL;
    FirstStage first[MAX_OUTCOMES] = {0};
    for (int i = 0; i < solver->p; i++)
        proof_init(&first[i].proof, &solver->sub);
    bool filled = fill_table(solver, first, error);
    for (int i = 0; i < solver->p; i++)
        proof_free(&first[i].proof);
    if (!filled)
        return NULL;
    for (int i = 0; i < solver->p; i++) {
        double scales[MAX_OUTCOMES] = {0};
        own_scales(solver->problem, &solver->payoff, solver->payoff.x[i], scales);
        solver->noise[i] =
            SHOWN_AS_ZERO * fmax(scales[i], FAR_SMALLER * FAR_SMALLER * solver->payoff.range[i]);
    }
    return &solver->payoff;
}
