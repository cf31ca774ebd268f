// The epsilon-constraint method (Haimes, Lasdon and Wismer, 1971): the best first objective under a
// limit on the second, which moves just past each point found. A second stage keeps out points that
// are only weakly efficient.
#include "methods/regions/zone_frontier.h"

// Of eps: how far the limit moves, and how far a search may be off.
static const double STRIDE = 0.999, ROUGHNESS = 0.5;

static double eps_of(const ZoneFrontier *state)
{
    return zones_eps(state->context, state->zones.payoff);
}

// A zone that the user chose may already be within eps.
static double stride_of(const ZoneFrontier *state)
{
    return state->probe.depth > eps_of(state) ? eps_of(state) : state->probe.depth / 2;
}

// Of the zones that are too deep, the one with the loosest limit.
static int next_zone(const ZoneFrontier *state)
{
    const Pool *pool = state->zones.pool;
    int next = -1;
    double loosest = -INFINITY;
    for (int zone = 0; zone < pool->cells.count; zone++) {
        double top[2];
        zones_top(&state->zones, zone, top);
        if (pool_is_open(pool, zone) && pool_value(pool, zone) > eps_of(state) &&
            top[1] > loosest) {
            loosest = top[1];
            next = zone;
        }
    }
    return next;
}

static void write_limit(const ZoneFrontier *state, Text *out)
{
    const Outcome *second = &state->context->problem->outcomes[1];
    bool flipped = second->sense == SENSE_MAXIMIZE;
    double top[2];
    zones_top(&state->zones, state->probe.zone, top);
    bool is_strict = eps_of(state) == 0;
    double limit = is_strict ? top[1] : state->probe.start[1];
    if (isinf(limit))
        text_printf(out, "any %s", second->name);
    else
        text_printf(out, "%s %c%s %s", second->name, flipped ? '>' : '<', is_strict ? "" : "=",
                    number_text(flipped ? -limit : limit, is_strict ? 10 : 5).text);
}

static void move_limit(ZoneFrontier *state)
{
    Trace *trace = state->context->trace;
    Zones *zones = &state->zones;
    int zone = pool_select_preferring(zones->pool, next_zone(state));
    state->probe = (Probe){.zone = zone, .depth = pool_value(zones->pool, zone)};
    zones_top(zones, zone, state->probe.start);
    state->probe.start[0] = INFINITY;
    state->probe.start[1] -=
        fmax(STRIDE * zones->resolution[1], STRIDE * stride_of(state) * zones->range[1]);
    Text limit = {0};
    write_limit(state, &limit);
    trace_say(trace, "The limit moves to %s, which shuts out the last point found.",
              text_view(&limit));
    if (zones->pool->chooser == BY_RANK)
        trace_tell(trace, TELL_CHOICE,
                   "it holds the next limit, %s. Each limit is just past the last point found",
                   text_view(&limit));
    trace_why(trace, eps_of(state) == 0
                         ? "The frontier has finitely many points, so the least step loses none."
                         : "The limit moves by eps of its range, so what it skips is within eps.");
    text_free(&limit);
}

static bool solve_within_limit(ZoneFrontier *state, Error *error)
{
    Zones *zones = &state->zones;
    Oracle *oracle = state->context->oracle;
    Probe *probe = &state->probe;
    oracle_set_gap(oracle, ROUGHNESS * stride_of(state) * zones->range[0]);
    bool is_feasible =
        oracle_weighted(oracle, (double[]){1, 0}, state->probe.start, &probe->point, error);
    if (!is_feasible && error->status != STATUS_INFEASIBLE)
        return false;
    probe->floor[0] = is_feasible ? probe->point.bound : INFINITY;
    probe->floor[1] = state->probe.start[1];
    probe->is_new = false;
    if (is_feasible && !probe_examine(zones, probe, error))
        return false;

    Trace *trace = state->context->trace;
    const Outcome *outcomes = state->context->problem->outcomes;
    if (probe->is_new) {
        zones_show_point(zones, &probe->point, NAN);
        trace_say(trace, "Within the limit, %s is best at w = %s.", outcomes[0].name,
                  trace_text(trace, probe->point.y).text);
        trace_tell(trace, TELL_FINDING, "as the best %s within that limit", outcomes[0].name);
    } else {
        trace_say(trace, "Within the limit, nothing has a better %s than the next point known.",
                  outcomes[0].name);
        trace_tell(trace, TELL_FINDING, "no new point within that limit");
    }
    trace_why(trace,
              "Several decisions may tie for the best %s. A second stage takes the one with the "
              "best %s, since the others are only weakly efficient.",
              outcomes[0].name, outcomes[1].name);
    return true;
}

static const Algorithm ALGORITHM = {
    zone_frontier_create,
    zone_frontier_free,
    {ROLE_BOX, RANK_ERROR},
    {
        {"find both ends; start at the best f1", PHASE_START, .tries = zone_frontier_start},
        {"limit f2 to just past the last point", PHASE_SELECT, .does = move_limit},
        {"w = best f1 within it, then best f2", PHASE_SOLVE, .tries = solve_within_limit},
        {"close what lies behind w", PHASE_SPLIT, .does = zone_frontier_split},
        {"stop at the other end; repeat", PHASE_TEST, .does = zone_frontier_test},
    },
};

const Method EPSILON_METHOD = {
    .name = "epsilon",
    .summary = "A frontier of two objectives, by a moving limit on the second",
    .source = "Haimes, Lasdon and Wismer (1971)",
    .tasks = TASK(PROBLEM_FRONTIER),
    .least_outcomes = 2,
    .most_outcomes = 2,
    .box = &ALGORITHM,
};
