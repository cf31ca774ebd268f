// The best efficient point of an integer model (after Jorge, 2009). Every efficient point that is
// not yet known lies in a zone, so the zones bound the goal, and only those that might beat the
// best point are searched.
//
// A weakly efficient outcome is one at or below the top of an empty zone.
#include "methods/regions/best_efficient.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "methods/regions/probe.h"
#include "problem/tighten.h"
#include "run/stopping.h"

// A point that may become the best one.
typedef struct {
    double y[MAX_OUTCOMES];
    double *x;
    double value; // NaN if there is none
} Candidate;

struct MethodState {
    const MethodContext *context;
    Zones zones;
    double *cost;               // Of a goal in the variables, so minimised; otherwise NULL
    double worst[MAX_OUTCOMES]; // No outcome is above it
    Probe probe;
    double *found; // The probe's decision
    double bound;  // In the probe's zone
    Candidate candidates[MAX_OUTCOMES];
    ShapeId pruned_for; // The best point when all zones were last reviewed
};

static bool is_weak(const MethodState *state)
{
    return state->context->problem->goal_domain == OVER_WEAKLY_EFFICIENT;
}

static void zone_limits(const MethodState *state, int zone, double *limits)
{
    zones_top(&state->zones, zone, limits);
    vector_add(limits, is_weak(state) ? 0 : -1, state->zones.resolution, state->zones.p);
}

static double rank(const MethodState *state, int zone)
{
    const Zones *zones = &state->zones;
    double sign = state->context->sign;
    double bound = sign * zones->zones.items[zone].bound;
    if (!state->cost) {
        double limits[MAX_OUTCOMES];
        Interval box[MAX_OUTCOMES];
        zone_limits(state, zone, limits);
        for (int i = 0; i < zones->p; i++) {
            double low = zones_low(zones, zone)[i] - zones->resolution[i];
            box[i] =
                (Interval){fmax(low, zones->payoff->ideal[i]), fmin(limits[i], state->worst[i])};
            box[i].high = fmax(box[i].high, box[i].low);
        }
        Interval range = problem_goal_range(state->context->problem, box);
        bound = fmax(bound, sign > 0 ? range.low : -range.high);
    }
    bool is_empty = zones->zones.items[zone].depth == 0 && !is_weak(state);
    bool is_hopeless = bound >= sign * trace_best(state->context->trace);
    return is_empty || is_hopeless ? NAN : sign * bound;
}

// The best goal in the variables among the decisions within the limits, and a bound on it, which
// is infinitely bad if there are none.
static bool best_within(MethodState *state, const double *limits, Candidate *candidate,
                        double *bound, Error *error)
{
    const Problem *problem = state->context->problem;
    double sign = state->context->sign;
    Solution solution = {.is_cut_short = true};
    candidate->value = NAN;
    while (solution.is_cut_short) {
        if (oracle_linear_within(state->context->oracle, state->cost, limits, &solution, error))
            continue;
        *bound = (error->status == STATUS_INFEASIBLE ? sign : -sign) * INFINITY;
        return error->status == STATUS_INFEASIBLE || error->status == STATUS_UNBOUNDED;
    }
    vector_copy(candidate->y, solution.y, problem->outcome_count);
    vector_copy(candidate->x, solution.x, problem->variable_count);
    candidate->value = function_value(&problem->decision_goal, solution.x);
    *bound = candidate->value - sign * (solution.value - solution.bound);
    return true;
}

// For limits within which everything is efficient enough.
static bool best_of_all_within(MethodState *state, const double *limits, Candidate *candidate,
                               Error *error)
{
    double bound = 0;
    return best_within(state, limits, candidate, &bound, error) &&
           (state->context->sign * bound > -INFINITY ||
            FAIL(error, STATUS_UNBOUNDED, "the goal is unbounded over the efficient set"));
}

// Several decisions may share an efficient outcome, and differ in the goal.
static bool weigh_point(MethodState *state, const double *y, const double *x, Candidate *candidate,
                        Error *error)
{
    const Problem *problem = state->context->problem;
    if (state->cost)
        return best_of_all_within(state, y, candidate, error);
    vector_copy(candidate->y, y, problem->outcome_count);
    vector_copy(candidate->x, x, problem->variable_count);
    candidate->value = problem_goal(problem, y);
    return true;
}

static bool offer(MethodState *state, const Candidate *candidate)
{
    return !isnan(candidate->value) &&
           trace_offer(state->context->trace, candidate->y, candidate->x, candidate->value);
}

static void update_bound(MethodState *state)
{
    trace_bound(state->context->trace, zones_settle(&state->zones));
    if (state->zones.pool->open_count == 0)
        trace_bound(state->context->trace, trace_best(state->context->trace));
}

static bool weigh_ends(MethodState *state, const Payoff *payoff, Error *error)
{
    const Problem *problem = state->context->problem;
    if (payoff->is_cut_short)
        trace_doubt(state->context->trace, "the ends of the frontier are not proved efficient");
    for (int i = 0; i < problem->outcome_count; i++)
        if (!weigh_point(state, payoff->y[i], payoff->x[i], &state->candidates[i], error))
            return false;
    return true;
}

static bool start(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    Zones *zones = &state->zones;
    double anywhere[MAX_OUTCOMES];
    vector_fill(anywhere, INFINITY, MAX_OUTCOMES);
    double bound = -context->sign * INFINITY;
    const Payoff *payoff = oracle_payoff(context->oracle, error);
    if (!payoff ||
        (state->cost && !best_within(state, anywhere, state->candidates, &bound, error)) ||
        !weigh_ends(state, payoff, error))
        return false;
    for (int i = 0; i < context->problem->outcome_count; i++)
        offer(state, &state->candidates[i]);
    zones_start(zones, context, bound);
    update_bound(state);
    trace_say(context->trace,
              "The ends of the frontier are efficient, and the best of them has the goal %s. Any "
              "better efficient point lies in a zone between them.",
              number_text(trace_best(context->trace), 7).text);
    trace_why(context->trace, "A zone is a box of outcomes that no point found so far beats. The "
                              "best goal that is possible in a zone is its bound.");
    if (zones->pool->open_count == 0)
        method_go_to(context, PHASE_TEST);
    return true;
}

static void select_zone(MethodState *state)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->zones.pool;
    Text limits = {0};
    probe_describe_zone(&state->zones, pool_select(pool), &limits);
    NumberText bound = trace_bound_text(trace, pool_bound(pool), 7);
    if (pool->chooser == BY_RANK)
        trace_say(trace, "The zone with %s has the best bound, %s.", text_view(&limits),
                  bound.text);
    else
        trace_say(trace, "%s the zone with %s. The bound still comes from the best one, %s.",
                  pool_chooser(pool), text_view(&limits), bound.text);
    trace_why(trace,
              "Every efficient point that is not yet known lies in a zone, so the best zone bounds "
              "the optimum.\nbest of %d zones = %s",
              pool->open_count, bound.text);
    text_free(&limits);
}

static bool shoot_to_the_end(MethodState *state, int zone, Error *error)
{
    Probe *probe = &state->probe;
    do {
        if (!probe_shoot(&state->zones, zone, 0, probe, error))
            return false;
    } while (probe->point.is_cut_short);
    vector_copy(state->found, probe->point.x, state->context->problem->variable_count);
    probe->point.x = state->found;
    return true;
}

static bool search_zone(MethodState *state, Error *error)
{
    Zones *zones = &state->zones;
    Probe *probe = &state->probe;
    Candidate *candidate = state->candidates;
    int zone = zones->pool->selected;
    double limits[MAX_OUTCOMES];
    zone_limits(state, zone, limits);
    state->bound = pool_value(zones->pool, zone);
    if ((state->cost && !best_within(state, limits, candidate, &state->bound, error)) ||
        !shoot_to_the_end(state, zone, error))
        return false;
    candidate->value = NAN;
    if (probe->is_new ? !weigh_point(state, probe->point.y, state->found, candidate, error)
                      : is_weak(state) && !best_of_all_within(state, limits, candidate, error))
        return false;
    probe_show(zones, probe, candidate->value);
    return true;
}

static void keep_best(MethodState *state)
{
    Trace *trace = state->context->trace;
    const Candidate *candidate = state->candidates;
    NumberText old = number_text(trace_best(trace), 7);
    if (isnan(candidate->value))
        trace_say(trace, "There is no new point, so the best goal stays %s.", old.text);
    else
        trace_say(trace, "At %s the goal is %s, which %s %s.", trace_text(trace, candidate->y).text,
                  number_text(candidate->value, 7).text,
                  offer(state, candidate) ? "beats" : "does not beat", old.text);
    trace_why(trace, "Only a point that is proved %sefficient may become the best one.",
              is_weak(state) ? "weakly " : "");
    trace_row(trace, isnan(candidate->value) ? NULL : candidate->y);
}

static void split_zones(MethodState *state)
{
    Zones *zones = &state->zones;
    Zone *zone = &zones->zones.items[state->probe.zone];
    zone->bound = (state->context->sign > 0 ? fmax : fmin)(zone->bound, state->bound);
    probe_apply(zones, &state->probe);
    for (int other = 0; trace_now(state->context->trace)->incumbent != state->pruned_for &&
                        other < zones->pool->cells.count;
         other++)
        zones_review(zones, other);
    state->pruned_for = trace_now(state->context->trace)->incumbent;
    update_bound(state);
}

static void test_gap(MethodState *state)
{
    stopping_step(state->context, GAP_MIXED);
    if (state->zones.pool->open_count == 0)
        method_go_to(state->context, PHASE_TEST);
}

static MethodState *create(const MethodContext *context)
{
    const Problem *problem = context->problem;
    MethodState *state = NEW(MethodState);
    *state = (MethodState){context, .zones = {.rank = rank, .method = state}};
    state->found = NEW_ARRAY(double, problem->variable_count);
    Interval *box = program_box(&problem->exact, BY_ALL_ROWS);
    for (int i = 0; i < problem->outcome_count; i++) {
        state->worst[i] = function_range(&problem->exact.outcomes.items[i], box).high;
        state->candidates[i].x = NEW_ARRAY(double, problem->variable_count);
    }
    free(box);
    if (context->task == PROBLEM_EFFICIENT_DECISION) {
        state->cost = NEW_ARRAY(double, problem->variable_count);
        function_add_gradient(&problem->decision_goal, state->found, context->sign, state->cost);
    }
    return state;
}

static void destroy(MethodState *state)
{
    zones_free(&state->zones);
    for (int i = 0; i < MAX_OUTCOMES; i++)
        free(state->candidates[i].x);
    free(state->found);
    free(state->cost);
    free(state);
}

const Algorithm BEST_EFFICIENT_ALGORITHM = {
    create,
    destroy,
    {ROLE_BOX, RANK_GOAL},
    {
        {"find the ends; best = the best of them", PHASE_START, .tries = start},
        {"v = the zone with the best bound", PHASE_SELECT, .does = select_zone},
        {"w = an efficient point in v, if any", PHASE_SOLVE, .tries = search_zone},
        {"keep w if it beats the best", PHASE_UPDATE, .does = keep_best},
        {"split the zones at w; drop hopeless ones", PHASE_SPLIT, .does = split_zones},
        {"stop if the gap is within eps; repeat", PHASE_TEST, .does = test_gap},
    },
};
