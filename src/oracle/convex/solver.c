// The convex oracle: each call of oracle.h as questions for solver_ask().
#include "oracle/convex/solver.h"

#include "base/memory.h"
#include "oracle/own_scale.h"

#include <float.h>

static Solver *solver_create(OracleContext *context)
{
    const Problem *problem = context->problem;
    Engine engine = context->engine;
    Solver *solver = NEW(Solver);
    solver->context = context;
    solver->problem = problem;
    solver->p = problem->outcome_count;
    region_init(&solver->region, &problem->smooth);
    solver->engines =
        (Engines){.choice = problem->many_kinks && engine != ENGINE_NEWTON ? ENGINE_NLOPT : engine,
                  .wants_vertices = problem->kind == PROBLEM_FRONTIER ||
                                    problem->kind == PROBLEM_EFFICIENT_DECISION,
                  .interrupt = context->interrupt};
    solver->sub.problem = problem;
    solver->sub.region = &solver->region;
    subproblem_reset(&solver->sub, NULL);
    answer_init(&solver->answer, &solver->sub);
    solver->units = NEW_ARRAY(double, solver->sub.parts.count);
    vector_fill(solver->units, 1, solver->sub.parts.count);
    solver->strict = NEW_ARRAY(bool, solver->sub.parts.count);
    solver->start = NEW_ARRAY(double, solver->region.n);
    solver->x = NEW_ARRAY(double, solver->region.n);
    return solver;
}

static void solver_free(Solver *solver)
{
    tangents_free(&solver->engines.tangents);
    ARRAY_FREE(solver->engines.last_ray);
    answer_free(&solver->answer);
    region_free(&solver->region);
    ARRAY_FREE(solver->sub.parts);
    ARRAY_FREE(solver->record.active);
    free(solver->units);
    free(solver->strict);
    free(solver->start);
    free(solver->x);
    free(solver->payoff.decisions);
    free(solver);
}

static double solver_noise(const Solver *solver, int outcome)
{
    return solver->noise[outcome];
}

// Limits that leave no room have no multipliers, so they are made elastic instead: breaking one
// costs far more than the weights can gain. SLSQP cannot resolve such tiny weights, so this is
// Newton's work whatever engine was asked for. The weights grow until the gap is small beside them.
static bool ask_elastic(Solver *solver, Request request, Solution *solution, Error *error)
{
    Engine asked = solver->engines.choice;
    solver->engines.choice = asked == ENGINE_NLOPT ? ENGINE_AUTO : asked;
    Error failure = {.status = STATUS_NUMERICAL};
    bool solved = false;
    request.is_elastic = true;
    for (int tries = 0; tries < 4 && failure.status != STATUS_INTERRUPTED; tries++) {
        request.size = SECOND_STAGE_WEIGHT * pow(30, tries);
        bool answered = solver_ask(solver, &request, solution, &failure);
        solved = (solved || answered) && failure.status != STATUS_INTERRUPTED;
        if (answered && solver->last_gap <= SECOND_STAGE_GAP * request.size)
            break;
    }
    solver->engines.choice = asked;
    return solved ||
           FAIL(error, failure.status == STATUS_INTERRUPTED ? failure.status : STATUS_NUMERICAL,
                "%s", failure.message);
}

static bool uses_simplex(Solver *solver)
{
    Subproblem *sub = solver_pose(solver);
    for (int i = 0; i < solver->p; i++)
        sub->parts.items[i].limited = true;
    return engines_use_simplex(&solver->engines, sub);
}

// A limit is met on its own scale: its distance from the ideal, or the outcome's scale at its best.
static void scale_limits(const Solver *solver, const double *limits, double *scales)
{
    const Payoff *payoff = &solver->payoff;
    for (int i = 0; i < solver->p; i++) {
        double at_end[MAX_OUTCOMES] = {0};
        own_scales(solver->problem, payoff, payoff->x[i], at_end);
        double own = fmax(at_end[i], limits[i] - payoff->ideal[i]);
        scales[i] = isinf(limits[i]) ? 0 : fmin(own, solver->units[i]);
    }
}

// One limit has the most room at its outcome's own end. NULL if there are more, or it has no room.
static const double *roomy_end(const Solver *solver, const double *limits, const double *scales)
{
    const double *end = NULL;
    for (int i = 0; i < solver->p; i++) {
        if (isinf(limits[i]))
            continue;
        if (end || !(limits[i] - solver->payoff.y[i][i] > 10 * FEASIBILITY * scales[i]))
            return NULL;
        end = solver->payoff.x[i];
    }
    return end;
}

static bool solve_within(Solver *solver, Request request, Solution *solution, Error *error)
{
    double scales[MAX_OUTCOMES] = {0};
    scale_limits(solver, request.limits, scales);
    request.near = roomy_end(solver, request.limits, scales);
    if (request.near)
        return solver_ask(solver, &request, solution, error);
    if (!solver_ask(solver, &(Request){.limits = request.limits, .direction = scales}, solution,
                    error))
        return false;
    if (solution->bound > FEASIBILITY)
        return FAIL(error, STATUS_INFEASIBLE, "no decision keeps the outcomes within their limits");
    double *inner = vector_clone(solver->x, solver->region.n);
    request.near = inner;
    bool has_room = solution->value < -10 * FEASIBILITY || uses_simplex(solver);
    bool solved = has_room ? solver_ask(solver, &request, solution, error)
                           : ask_elastic(solver, request, solution, error);
    free(inner);
    return solved;
}

static bool ask(Solver *solver, const Question *question, Solution *solution, Error *error)
{
    Request request = {.limits = question->limits, .size = 1};
    *(question->asked == ASK_RAY ? &request.direction : &request.weights) = question->weights;
    for (int i = 0; request.weights && i < solver->p; i++)
        if (isfinite(request.limits[i]))
            return solve_within(solver, request, solution, error);
    return solver_ask(solver, &request, solution, error);
}

bool solver_second_stage(Solver *solver, Solution *solution, Error *error)
{
    double *from = vector_clone(solution->x, solver->region.n);
    Request request = {.evenly = true, .size = 1, .limits = solution->y, .near = from};
    Solution better;
    // The simplex method needs no room, unless rounding has left less than none.
    Error failure = {0};
    bool solved = uses_simplex(solver) && solver_ask(solver, &request, &better, &failure);
    if (!solved && failure.status != STATUS_INTERRUPTED)
        solved = ask_elastic(solver, request, &better, &failure);
    free(from);
    if (!solved)
        return FAIL(error, failure.status, "%s", failure.message);
    solution->x = better.x;
    vector_copy(solution->y, better.y, solver->p);
    solver->record.account.had_second_stage = true;
    return true;
}

// A point is efficient if every outcome has a weight in its plane that counts on its own scale.
static bool solver_make_efficient(Solver *solver, Solution *solution, Error *error)
{
    double scales[MAX_OUTCOMES] = {0};
    own_scales(solver->problem, &solver->payoff, solution->x, scales);
    for (int i = 0; i < solver->p; i++)
        scales[i] = scales[i] < FAR_SMALLER * solver->units[i] ? scales[i] : solver->units[i];
    double total = vector_dot(solution->normal, scales, solver->p);
    for (int i = 0; i < solver->p; i++)
        if (!(solution->normal[i] * scales[i] > 10 * SECOND_STAGE_WEIGHT * total))
            return solver_second_stage(solver, solution, error);
    return true;
}

static bool solver_linear(Solver *solver, const Question *question, Solution *solution,
                          Error *error)
{
    if (!solver_feasible_point(solver, error))
        return false;
    const double *cost = question->cost;
    int n = solver->problem->variable_count;
    double *scaled = NEW_ARRAY(double, solver->region.n);
    double unit = DBL_MIN;
    for (int j = 0; j < n; j++)
        unit = fmax(unit, fabs(cost[j]) * solver->region.size[j]);
    for (int j = 0; j < n; j++)
        scaled[j] = cost[j] / unit;
    solver_pose(solver)->cost = scaled;
    bool solved = engines_solve(&solver->engines, &solver->sub, &solver->answer, error);
    free(scaled);
    if (!solved)
        return false;
    solver->context->count++;
    vector_copy(solver->x, solver->answer.x, solver->region.n);
    *solution = (Solution){.x = solver->x, .value = vector_dot(cost, solver->x, n)};
    solution->bound = fmin(solution->value, solver->answer.proof.bound * unit);
    solver_record(solver, &(Request){0}, solution, 1 / unit);
    return true;
}

// A goal of the decisions over the efficient set has ratios, which need not be convex.
static bool fits(const Problem *problem)
{
    return problem->kind != PROBLEM_EFFICIENT_DECISION || !RATIO_ORACLE.fits(problem);
}

const OracleType CONVEX_ORACLE = {
    .fits = fits,
    .needs_convexity = true,
    .meets = NEEDS_CONTINUITY | NEEDS_EFFICIENCY | NEEDS_CONVEXITY | NEEDS_PLANES,
    .create = solver_create,
    .free = solver_free,
    .payoff = solver_payoff,
    .ask = ask,
    .make_efficient = solver_make_efficient,
    .feasible_point = solver_feasible_point,
    .linear = solver_linear,
    .active = solver_active,
    .report = solver_report,
    .noise = solver_noise,
};
