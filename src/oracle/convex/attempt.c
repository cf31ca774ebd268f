// Poses a question in the scales in force, and turns the answer back into the caller's units.
#include "oracle/convex/solver.h"

#include "engines/duality.h"

Subproblem *solver_pose(Solver *solver)
{
    subproblem_reset(&solver->sub, solver->units);
    solver->sub.start = solver->sub.inner = solver->start;
    return &solver->sub;
}

// How far along a ray the outcomes y lie.
static double length_to(const Request *request, const double *y, int p)
{
    double length = -INFINITY;
    for (int i = 0; i < p; i++)
        if (request->direction[i] > 0)
            length = fmax(length, (y[i] - request->limits[i]) / request->direction[i]);
    return length;
}

// Scales t so that a step of 1 is large.
static void set_slopes(Subproblem *sub, const double *direction)
{
    Part *parts = sub->parts.items;
    double longest = 0;
    for (int i = 0; i < sub->outcome_count; i++)
        longest = parts[i].limited ? fmax(longest, direction[i] / parts[i].unit) : longest;
    for (int i = 0; i < sub->outcome_count; i++)
        if (parts[i].limited && longest > 0)
            parts[i].slope = direction[i] / longest;
}

// The objective is measured from `centre`, if there is one, so that it is small near it.
static void pose(Solver *solver, const Request *request, const double *centre)
{
    int p = solver->p;
    Subproblem *sub = solver_pose(solver);
    double y[MAX_OUTCOMES] = {0};
    vector_copy(y, solver->typical, p);
    if (centre)
        problem_outcomes(solver->problem, centre, y);
    double along = centre && request->direction ? length_to(request, y, p) : 0;
    for (int i = 0; i < p; i++) {
        Part *part = &sub->parts.items[i];
        part->limited = request->limits && isfinite(request->limits[i]);
        double limit = part->limited ? request->limits[i] : y[i];
        part_set_reference(part, part->limited && request->direction && isfinite(along)
                                     ? limit + along * request->direction[i]
                                     : limit);
        if (request->evenly)
            part->weight = request->size / p / part->unit;
        else if (request->weights)
            part->weight = request->size * request->weights[i] /
                           vector_dot(request->weights, solver->units, p);
    }
    if (request->direction || request->is_elastic)
        set_slopes(sub, request->is_elastic ? solver->units : request->direction);
    sub->needs_outcomes = true;
    sub->fine = request->fine || request->is_elastic;
    sub->is_refinement = centre != NULL;
    if (centre || (request->near && !request->is_elastic && !request->evenly))
        sub->start = centre ? centre : request->near;
    if (request->near && !request->is_elastic && !request->evenly)
        sub->inner = request->near;
}

static void take_cut(const Solver *solver, Solution *solution)
{
    const Proof *proof = &solver->answer.proof;
    double total = vector_sum(proof->parts, solver->p);
    ProvenSum offset = {0};
    proven_add(&offset, proof->least / total);
    for (int i = 0; i < solver->p; i++) {
        solution->normal[i] = proof->parts[i] / total;
        proven_add(&offset, solution->normal[i] * solver->sub.parts.items[i].reference);
    }
    solution->has_plane = true;
    // The point is feasible only to rounding, and a cut must never pass it.
    solution->offset =
        fmin(proven_low(&offset), vector_dot(solution->normal, solution->y, solver->p));
}

static bool answer_is_unique(const Solver *solver)
{
    for (int k = 0; k < solver->sub.parts.count; k++)
        if (solver->strict[k] &&
            solver->answer.proof.parts[k] * solver->units[k] > CLEAR_MULTIPLIER)
            return true;
    return solver->answer.is_sole_vertex;
}

// A limit with room to spare has multiplier 0, and methods rely on that. If rounding has left one
// with a trace, the ray is solved again without it.
static bool drop_idle_limits(Solver *solver, Solution *solution, Error *error)
{
    Subproblem *sub = &solver->sub;
    double t = subproblem_t(sub, solver->answer.x);
    bool dropped = false;
    for (int i = 0; i < solver->p; i++) {
        Part *part = &sub->parts.items[i];
        double room = part->slope * t - (solution->y[i] - part->reference);
        double multiplier = solver->answer.proof.parts[i] * part->unit;
        if (multiplier > 0 && multiplier < TRACE_MULTIPLIER && room > CLEAR_ROOM * part->unit) {
            part->limited = false;
            part->slope = 0;
            dropped = true;
        }
    }
    if (!dropped || !subproblem_has_t(sub))
        return true;
    Answer first = solver->answer;
    Error failure = {0};
    answer_init(&solver->answer, sub);
    if (engines_solve(&solver->engines, sub, &solver->answer, &failure)) {
        take_cut(solver, solution);
        Proof idle = first.proof;
        first.proof = solver->answer.proof;
        solver->answer.proof = idle;
    }
    answer_free(&solver->answer);
    solver->answer = first;
    return failure.status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

static void take_ray(const Solver *solver, const Request *request, Solution *solution)
{
    double distance = solution->offset;
    for (int i = 0; i < solver->p; i++)
        if (solution->normal[i] > 0)
            distance -= solution->normal[i] * request->limits[i];
    solution->value = length_to(request, solution->y, solver->p);
    solution->bound = fmin(solution->value,
                           distance / vector_dot(solution->normal, request->direction, solver->p));
}

// From the cut: normal . y >= offset, where normal - share * weights is >= 0 and meets the limits.
static void take_weighted(const Solver *solver, const Request *request, Solution *solution)
{
    const Part *parts = solver->sub.parts.items;
    double total = vector_sum(solver->answer.proof.parts, solver->p);
    double bound = solution->offset;
    double share = 0;
    for (int i = 0; i < solver->p; i++) {
        if (parts[i].limited)
            bound -= (solution->normal[i] - parts[i].weight / total) * parts[i].reference;
        if (request->weights[i] > 0)
            share = parts[i].weight / total / request->weights[i];
    }
    solution->value = vector_dot(request->weights, solution->y, solver->p);
    solution->bound = fmin(solution->value, bound / share);
}

bool solver_attempt(Solver *solver, const Request *request, const double *centre,
                    Solution *solution, Error *error)
{
    pose(solver, request, centre);
    if (!engines_solve(&solver->engines, &solver->sub, &solver->answer, error))
        return false;
    vector_copy(solver->x, solver->answer.x, solver->region.n);
    *solution = (Solution){.x = solver->x, .is_unique = answer_is_unique(solver)};
    problem_outcomes(solver->problem, solver->x, solution->y);
    take_cut(solver, solution);
    solver->last_gap = answer_gap(&solver->answer);
    if (request->evenly)
        return true;
    if (request->direction && !drop_idle_limits(solver, solution, error))
        return false;
    (request->direction ? take_ray : take_weighted)(solver, request, solution);
    solver_record(solver, request, solution, vector_sum(solver->answer.proof.parts, solver->p));
    return true;
}
