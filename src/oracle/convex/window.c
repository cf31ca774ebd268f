// A goal that never gains from a worse outcome has its optimum where no outcome alone makes it
// worse than at a known point. That window may be smaller than the frontier by many orders, as with
// a penalty or exp(x), and then it gives the ranges and the scales.
#include "oracle/convex/solver.h"

#include "base/memory.h"
#include "oracle/own_scale.h"

enum { MOST_ROUNDS = 12, MOST_HALVINGS = 1100 };

typedef struct {
    double *x;
    double loss; // The goal, as one that is minimised
} Best;

static double loss_of(const Solver *solver, const double *y)
{
    return sense_sign(solver->problem->goal_sense) * problem_goal(solver->problem, y);
}

static void offer(const Solver *solver, const double *x, Best *best)
{
    double y[MAX_OUTCOMES] = {0};
    problem_outcomes(solver->problem, x, y);
    if (loss_of(solver, y) < best->loss) {
        best->loss = loss_of(solver, y);
        vector_copy(best->x, x, solver->region.n);
    }
}

// To within a factor of two, how far above the ideal an outcome can be in the window.
static double width_of(const Solver *solver, const Best *best, int i)
{
    const Payoff *payoff = &solver->payoff;
    double y[MAX_OUTCOMES] = {0};
    own_scales(solver->problem, payoff, best->x, y);
    double least = y[i];
    double width = payoff->range[i];
    vector_copy(y, payoff->ideal, solver->p);
    for (int k = 0; k < MOST_HALVINGS && width / 2 > FAR_SMALLER * least; k++) {
        y[i] = payoff->ideal[i] + width / 2;
        if (!(loss_of(solver, y) > best->loss))
            break;
        width /= 2;
    }
    return width;
}

static bool is_within(const Solver *solver, const double *x)
{
    double y[MAX_OUTCOMES] = {0};
    problem_outcomes(solver->problem, x, y);
    for (int i = 0; i < solver->p; i++)
        if (!(y[i] <= solver->payoff.ideal[i] + 2 * solver->payoff.range[i]))
            return false;
    return true;
}

// Draws the start into the window, and sizes the variables so that none of them leaps out of it.
static void centre_on(Solver *solver, const double *x)
{
    Region *region = &solver->region;
    int n = region->n;
    for (int k = 0; k < MOST_HALVINGS && !is_within(solver, solver->start); k++)
        for (int j = 0; j < n; j++)
            solver->start[j] = (solver->start[j] + x[j]) / 2;
    double *magnitudes = NEW_ARRAY(double, 2 * n);
    double *slopes = magnitudes + n;
    for (int j = 0; j < n; j++)
        magnitudes[j] = region_magnitude(region, j, x[j]);
    for (int i = 0; i < solver->p; i++) {
        own_scale(region->program, &region->program->outcomes.items[i], x, magnitudes, slopes);
        for (int j = 0; j < n; j++)
            region->size[j] =
                fmin(region->size[j], fmax(solver->units[i] / slopes[j], magnitudes[j]));
    }
    free(magnitudes);
    region_use_sizes(region, region->size);
    solver_scale_rows(solver, solver->start);
}

static bool narrow(Solver *solver, const Best *best, double share)
{
    bool narrowed = false;
    for (int i = 0; i < solver->p; i++) {
        double width = width_of(solver, best, i);
        if (width < share * solver->payoff.range[i]) {
            solver->payoff.range[i] = width;
            solver->units[i] =
                fmin(solver->units[i], fmax(width, FAR_SMALLER * fabs(solver->payoff.ideal[i])));
            narrowed = true;
        }
    }
    if (narrowed)
        centre_on(solver, best->x);
    return narrowed;
}

// Then every known point may be far from the optimum.
static bool has_steep_end(const Solver *solver)
{
    for (int i = 0; i < solver->p; i++) {
        double scales[MAX_OUTCOMES] = {0};
        own_scales(solver->problem, &solver->payoff, solver->payoff.x[i], scales);
        if (scales[i] < FAR_SMALLER * FAR_SMALLER * solver->payoff.range[i])
            return true;
    }
    return false;
}

bool solver_narrow_to_goal(Solver *solver, Error *error)
{
    ProblemKind kind = solver->problem->kind;
    if (kind != PROBLEM_PRODUCT && kind != PROBLEM_MONOTONE)
        return true;
    Payoff *payoff = &solver->payoff;
    Best best = {vector_clone(solver->start, solver->region.n), INFINITY};
    offer(solver, solver->start, &best);
    for (int i = 0; i < solver->p; i++)
        offer(solver, payoff->x[i], &best);
    Error failure = {0};
    bool is_wide = narrow(solver, &best, 10 * FAR_SMALLER) || has_steep_end(solver);
    for (int round = 0; round < MOST_ROUNDS && is_wide; round++) {
        Request ray = {.limits = payoff->ideal, .direction = payoff->range};
        Solution hit;
        if (!solver_ask(solver, &ray, &hit, &failure))
            break;
        offer(solver, hit.x, &best);
        is_wide = narrow(solver, &best, 0.1);
    }
    free(best.x);
    return failure.status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}
