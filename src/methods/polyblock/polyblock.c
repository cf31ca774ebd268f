// Algorithm 2 of Thuy, Kim and Thien (2011): the best value of a monotone goal. The goal is best
// over a reverse polyblock at a vertex, so the best vertex bounds the optimum.
#include "base/memory.h"
#include "methods/polyblock/staircase.h"
#include "numeric/tolerances.h"
#include "run/stopping.h"

#include <float.h>

struct MethodState {
    const MethodContext *context;
    double pruned_against; // The incumbent's value at the last pruning
    Staircase stairs;
};

static double loss(const MethodState *state, double goal)
{
    return state->context->sign * goal;
}

static double goal_bound(const MethodState *state, int vertex)
{
    const double *v = staircase_point(&state->stairs, vertex);
    double value = problem_goal(state->context->problem, v);
    if (!isnan(value))
        return value;
    // A proven ideal point can lie a rounding error outside the goal's domain.
    Interval cone[MAX_OUTCOMES];
    for (int i = 0; i < state->stairs.p; i++)
        cone[i] = (Interval){v[i], INFINITY};
    Interval range = problem_goal_range(state->context->problem, cone);
    value = state->context->sign > 0 ? range.low : range.high;
    return isnan(value) ? -state->context->sign * INFINITY : value;
}

// A ray from the origin makes children of equal product. Keys are rounded down to 40 bits, so that
// age breaks such ties and not the processor's rounding.
static double coarse_key(double key)
{
    int exponent = 0;
    double fraction = frexp(key, &exponent);
    return isfinite(key) ? ldexp(floor(ldexp(fraction, 40)), exponent - 40) : key;
}

static void show_vertex(MethodState *state, int vertex, double bound)
{
    staircase_show(&state->stairs, vertex, state->context->sign * coarse_key(loss(state, bound)));
}

// A staircase in the plane stays whole: it costs little there, and is the picture of the method.
static bool is_hopeless(const MethodState *state, double bound)
{
    return state->stairs.p != 2 &&
           loss(state, bound) >= loss(state, trace_best(state->context->trace));
}

// Takes in the vertices from `first` on, and drops all that cannot beat the incumbent. Returns how
// many those were.
static int admit_and_prune(MethodState *state, int first)
{
    Staircase *stairs = &state->stairs;
    Trace *trace = state->context->trace;
    int before = polyblock_size(&stairs->block);
    for (int vertex = first; vertex < stairs->block.nodes.count; vertex++) {
        double bound = goal_bound(state, vertex);
        if (is_hopeless(state, bound))
            staircase_drop(stairs, vertex, FATE_PRUNED);
        else
            show_vertex(state, vertex, bound);
    }
    for (int old = 0; trace_best(trace) != state->pruned_against && old < first; old++)
        if (pool_is_open(stairs->pool, old) && is_hopeless(state, pool_value(stairs->pool, old)))
            staircase_drop(stairs, old, FATE_PRUNED);
    state->pruned_against = trace_best(trace);
    trace_bound(trace, pool_bound(stairs->pool));
    if (stairs->pool->open_count == 0)
        method_go_to(state->context, PHASE_TEST);
    return before - polyblock_size(&stairs->block);
}

static bool start(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    if (!staircase_start(&state->stairs, state->context, error))
        return false;
    const Payoff *payoff = state->stairs.payoff;
    for (int i = 0; i < state->stairs.p; i++) {
        double value = problem_goal(context->problem, payoff->y[i]);
        trace_decision(context->trace, ROLE_POINT, payoff->y[i], payoff->x[i], value);
        trace_offer(context->trace, payoff->y[i], payoff->x[i], value);
    }
    admit_and_prune(state, 0);
    return true;
}

static void select_vertex(MethodState *state)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->stairs.pool;
    PointText v = trace_text(trace, staircase_point(&state->stairs, pool_select(pool)));
    NumberText bound = trace_bound_text(trace, pool_bound(pool), 7);
    if (pool->chooser == BY_RANK)
        trace_say(trace, "Vertex v = %s has the best goal, %s, so no outcome can do better.",
                  v.text, bound.text);
    else
        trace_say(trace, "%s the vertex v = %s. The bound still comes from the best one, %s.",
                  pool_chooser(pool), v.text, bound.text);
    trace_why(trace,
              "Every outcome worth having is no better than some vertex, and %s never improves "
              "when an objective gets worse. So the best vertex bounds the optimum.\n"
              "best of %d vertices = %s",
              state->context->problem->goal_text, pool->open_count, bound.text);
}

static bool show_hit(MethodState *state)
{
    const Solution *hit = &state->stairs.hit;
    staircase_show_ray(&state->stairs);
    trace_decision(state->context->trace, ROLE_POINT, hit->y, hit->x,
                   problem_goal(state->context->problem, hit->y));
    return true;
}

// How far an outcome can worsen from v before the goal is as bad as the incumbent's, to within a
// factor of two and no farther than its range.
static double room_along(const MethodState *state, const double *v, int outcome)
{
    double y[MAX_OUTCOMES];
    vector_copy(y, v, state->stairs.p);
    double best = loss(state, trace_best(state->context->trace));
    double room = state->stairs.payoff->range[outcome];
    for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
        y[outcome] = v[outcome] + room / 2;
        if (!(loss(state, problem_goal(state->context->problem, y)) > best))
            break;
        room /= 2;
    }
    return room;
}

// The length along a ray over which the goal moves by a small share of the present gap. A search
// that is off by no more than that still raises the bound, or finds a much better point.
static double length_that_matters(const MethodState *state, const double *v,
                                  const double *direction)
{
    enum { SHARES = 16 };
    const Problem *problem = state->context->problem;
    double at_v = problem_goal(problem, v);
    double allowed = fabs(trace_best(state->context->trace) - at_v) / SHARES;
    for (int halvings = 0; halvings < DBL_MANT_DIG; halvings++) {
        double y[MAX_OUTCOMES];
        vector_copy(y, v, state->stairs.p);
        vector_add(y, ldexp(1, -halvings), direction, state->stairs.p);
        if (fabs(problem_goal(problem, y) - at_v) <= allowed)
            return ldexp(1, -halvings);
    }
    return 0;
}

// The goal sets the direction, since a range can be far longer than the part of it that matters.
// For a product that is the ray from the origin: every factor grows by the same share.
static bool shoot(MethodState *state, Error *error)
{
    Staircase *stairs = &state->stairs;
    const double *v = staircase_selected(stairs);
    bool from_origin = state->context->task == PROBLEM_PRODUCT;
    for (int i = 0; i < stairs->p; i++)
        from_origin = from_origin && v[i] > 0;
    double direction[MAX_OUTCOMES];
    for (int i = 0; i < stairs->p; i++)
        direction[i] = from_origin ? v[i] : room_along(state, v, i);
    oracle_set_gap(state->context->oracle, length_that_matters(state, v, direction));
    return staircase_shoot(stairs, direction, error) && show_hit(state);
}

static void update(MethodState *state)
{
    stopping_update_step(state->context, state->stairs.hit.y, state->stairs.hit.x);
}

static void test_gap(MethodState *state)
{
    const MethodContext *context = state->context;
    stopping_step(context, context->task == PROBLEM_PRODUCT ? GAP_RELATIVE : GAP_MIXED);
    if (state->stairs.pool->open_count == 0)
        method_go_to(context, PHASE_TEST);
}

static bool can_cut(const Staircase *stairs, Error *error)
{
    return stairs->pool->chooser != BY_RANK || staircase_ray_length(stairs) >= SHORTEST_RAY ||
           FAIL(error, STATUS_NUMERICAL,
                "the gap cannot be closed further at the accuracy of the subproblems");
}

static bool cut(MethodState *state, Error *error)
{
    if (staircase_is_undecided(&state->stairs)) {
        admit_and_prune(state, state->stairs.block.nodes.count);
        return true;
    }
    if (!can_cut(&state->stairs, error))
        return false;
    int pruned = admit_and_prune(state, staircase_cut(&state->stairs));
    if (pruned > 0)
        trace_say(state->context->trace, " %d cannot beat the best point, and %s dropped.", pruned,
                  pruned > 1 ? "are" : "is");
    return true;
}

// The paper keeps every vertex. With three objectives its bound can pass the optimum.
static void admit_as_printed(MethodState *state, int first)
{
    Staircase *stairs = &state->stairs;
    for (int vertex = first; vertex < stairs->block.nodes.count; vertex++)
        show_vertex(state, vertex, goal_bound(state, vertex));
    (stairs->p > 2 ? trace_claim : trace_bound)(state->context->trace, pool_bound(stairs->pool));
}

static bool start_as_printed(MethodState *state, Error *error)
{
    if (!staircase_start_as_printed(&state->stairs, state->context, error))
        return false;
    admit_as_printed(state, 0);
    return true;
}

static bool shoot_at_corner(MethodState *state, Error *error)
{
    return staircase_shoot_at_corner(&state->stairs, error) && show_hit(state);
}

static bool cut_as_printed(MethodState *state, Error *error)
{
    if (!can_cut(&state->stairs, error))
        return false;
    admit_as_printed(state, staircase_cut_as_printed(&state->stairs));
    return true;
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->context = context;
    state->pruned_against = NAN;
    return state;
}

static void destroy(MethodState *state)
{
    staircase_free(&state->stairs);
    free(state);
}

static const Algorithm POLYBLOCK = {
    create,
    destroy,
    {ROLE_CORNER, RANK_GOAL},
    {
        {"V = {ideal point}; best = best end", PHASE_START, .tries = start},
        {"v = vertex with the best goal: the bound", PHASE_SELECT, .does = select_vertex},
        {"w = first attainable point on a ray from v", PHASE_SOLVE, .tries = shoot},
        {"keep the outcome if it beats the best", PHASE_UPDATE, .does = update},
        {"stop if the gap is within eps", PHASE_TEST, .does = test_gap},
        {"cut away all that beats w", PHASE_CUT, .tries = cut},
    }};

static const Algorithm PRINTED = {
    create,
    destroy,
    {ROLE_CORNER, RANK_GOAL},
    {
        {"V = {ideal point}; choose the corner", PHASE_START, .tries = start_as_printed},
        {"v = vertex with the least product: lower", PHASE_SELECT, .does = select_vertex},
        {"w = first attainable point, v to corner", PHASE_SOLVE, .tries = shoot_at_corner},
        {"upper = min(upper, product at w)", PHASE_UPDATE, .does = update},
        {"stop if upper - lower <= eps", PHASE_TEST, .stops = GAP_ABSOLUTE},
        {"replace v by p vertices, by (2.18)", PHASE_CUT, .tries = cut_as_printed},
    }};

const Method POLYBLOCK_METHOD = {
    .name = "polyblock",
    .summary = "The least product or monotone goal, by a staircase around the outcomes",
    .source = "Thuy, Kim and Thien (2011), Algorithm 2",
    .tasks = TASK(PROBLEM_PRODUCT) | TASK(PROBLEM_MONOTONE),
    .needs = NEEDS_MONOTONE_GOAL,
    .least_outcomes = 1,
    .most_outcomes = MAX_OUTCOMES,
    .options = {&CORNER_OPTION},
    .box = &POLYBLOCK,
    .printed = &PRINTED,
};
