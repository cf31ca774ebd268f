// Every subproblem is solved on the scale of its own answer. It starts in the scales of the whole
// frontier. If its answer turns out to be far smaller than those, the outcomes' units and the
// variables' sizes are taken from that answer, and it is solved again from there.
#include "oracle/convex/solver.h"

#include "base/memory.h"
#include "oracle/own_scale.h"

// Each round gains up to ten digits, and exp(x) may span three hundred.
enum { MOST_ROUNDS = 40 };

// The scales of the whole frontier, while others are in force.
typedef struct {
    double *units, *sizes;
    double *centre; // Where the others were taken
    bool is_focused;
} Focus;

static bool is_held(const Request *request, int i)
{
    return request->limits && isfinite(request->limits[i]) &&
           !(request->direction && request->direction[i] > 0);
}

static bool is_used(const Request *request, int i)
{
    return (request->limits && isfinite(request->limits[i])) ||
           (request->weights && request->weights[i] > 0);
}

// Sets each outcome's own unit at x. `sizes` get the largest that keep every used one within it.
static void measure_at(const Solver *solver, const Focus *focus, const Request *request,
                       const double *x, double *units, double *sizes)
{
    const Region *region = &solver->region;
    int n = region->n;
    double *magnitudes = NEW_ARRAY(double, 2 * n);
    double *slopes = magnitudes + n;
    for (int j = 0; j < n; j++) {
        double magnitude = region_magnitude(region, j, x[j]);
        magnitudes[j] = magnitude > UNUSED_VARIABLE * focus->sizes[j] ? magnitude : 0;
        sizes[j] = focus->sizes[j];
    }
    for (int i = 0; i < solver->p; i++) {
        const Function *outcome = &region->program->outcomes.items[i];
        double y = function_value(outcome, x);
        double own = own_scale(region->program, outcome, x, magnitudes, slopes);
        double distance = (is_held(request, i) ? request->limits[i] : y) - solver->payoff.ideal[i];
        if (isfinite(distance) && (own > 0 || distance > LAST_DIGITS * focus->units[i]))
            own = fmax(own, distance);
        own = own > 0 ? fmax(own, LEAST_OWN_SCALE * fabs(y)) : 0;
        // A factor matters as a share of itself.
        if (solver->problem->kind == PROBLEM_PRODUCT && y > 0)
            own = fmin(own, y);
        units[i] = own > 0 && is_used(request, i) ? fmin(own, focus->units[i]) : focus->units[i];
        for (int j = 0; j < n && units[i] < focus->units[i]; j++)
            sizes[j] = fmin(sizes[j], units[i] / slopes[j]);
    }
    free(magnitudes);
}

// Whether the answer, which is within its tolerances in the units in force, also is in its own.
static bool is_sharp(const Solver *solver, const Request *request, const Solution *solution,
                     const double *units)
{
    const Answer *answer = &solver->answer;
    for (int i = 0; i < solver->p; i++)
        if (is_held(request, i) && solution->y[i] - request->limits[i] > GAP_CLOSED * units[i])
            return false;
    double gap =
        fabs(answer->value - answer->proof.bound) + LAST_DIGITS * (1 + fabs(answer->value));
    return !request->is_elastic &&
           gap <= GAP_SHARP * vector_dot(answer->proof.parts, units, solver->p);
}

static void set_scales(Solver *solver, const double *units, const double *sizes)
{
    vector_copy(solver->units, units, solver->sub.parts.count);
    region_use_sizes(&solver->region, sizes);
}

// Takes the scales from x, if they differ much from those in force. `solution` is NULL unless x has
// been certified in these.
static bool refocus(Solver *solver, Focus *focus, const Request *request, const double *x,
                    const Solution *solution)
{
    double *units = vector_clone(focus->units, solver->sub.parts.count);
    double *sizes = NEW_ARRAY(double, solver->region.n);
    measure_at(solver, focus, request, x, units, sizes);
    bool differs = false;
    for (int i = 0; i < solver->p; i++)
        differs = differs || units[i] < FAR_SMALLER * solver->units[i] ||
                  solver->units[i] < FAR_SMALLER * units[i];
    differs = differs && !(solution && is_sharp(solver, request, solution, units));
    if (differs) {
        set_scales(solver, units, sizes);
        vector_copy(focus->centre, x, solver->region.n);
        solver_scale_rows(solver, focus->centre);
        focus->is_focused = true;
    }
    free(units);
    free(sizes);
    return differs;
}

// An infimum that is not attained, as of exp(-x), could be followed for ever.
static bool is_escaping(const Solver *solver, const Focus *focus)
{
    const Region *region = &solver->region;
    for (int j = 0; j < region->n; j++) {
        double move = solver->answer.x[j] - focus->centre[j];
        if (fabs(move) > focus->sizes[j] && fabs(solver->answer.x[j]) > fabs(focus->centre[j]) &&
            isinf(move > 0 ? region->box[j].high : region->box[j].low))
            return true;
    }
    return false;
}

static bool ask_in_rounds(Solver *solver, Focus *focus, const Request *request, Solution *solution,
                          Error *error)
{
    bool solved = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Error failure = {0};
        Solution found = {0};
        bool answered = solver_attempt(solver, request, focus->is_focused ? focus->centre : NULL,
                                       &found, &failure);
        if (answered)
            *solution = found;
        else if (round == 0 || failure.status == STATUS_INTERRUPTED)
            error_set(error, failure.status, "%s", failure.message);
        if (failure.status == STATUS_INTERRUPTED)
            return false;
        solved = solved || answered;
        bool has_point =
            answered || (failure.status == STATUS_NUMERICAL && isfinite(solver->answer.value));
        if (!has_point || (round > 0 && is_escaping(solver, focus)) ||
            !refocus(solver, focus, request, solver->answer.x, answered ? &found : NULL))
            break;
    }
    return solved;
}

bool solver_ask(Solver *solver, const Request *request, Solution *solution, Error *error)
{
    int n = solver->region.n;
    Focus focus = {.units = vector_clone(solver->units, solver->sub.parts.count),
                   .sizes = vector_clone(solver->region.size, n),
                   .centre = NEW_ARRAY(double, n)};
    Error failure = {0};
    bool solved = request->near && refocus(solver, &focus, request, request->near, NULL) &&
                  ask_in_rounds(solver, &focus, request, solution, &failure);
    if (!solved && failure.status != STATUS_INTERRUPTED) {
        if (focus.is_focused)
            set_scales(solver, focus.units, focus.sizes);
        focus.is_focused = false;
        solved = ask_in_rounds(solver, &focus, request, solution, &failure);
    }
    if (focus.is_focused)
        set_scales(solver, focus.units, focus.sizes);
    solver->context->count += solved;
    free(focus.units);
    free(focus.sizes);
    free(focus.centre);
    return solved || FAIL(error, failure.status, "%s", failure.message);
}
