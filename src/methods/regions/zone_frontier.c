#include "methods/regions/zone_frontier.h"

#include "base/memory.h"

ZoneFrontier *zone_frontier_create(const MethodContext *context)
{
    ZoneFrontier *state = NEW(ZoneFrontier);
    state->context = context;
    return state;
}

void zone_frontier_free(ZoneFrontier *state)
{
    zones_free(&state->zones);
    free(state);
}

static void note_error(Zones *zones)
{
    trace_frontier_error(zones->context->trace, fmax(zones_settle(zones), 0), zones->range,
                         ERROR_TO_POINTS);
}

bool zone_frontier_start(ZoneFrontier *state, Error *error)
{
    if (!oracle_payoff(state->context->oracle, error))
        return false;
    Zones *zones = &state->zones;
    zones_start(zones, state->context, NAN);
    Trace *trace = zones->context->trace;
    trace_tolerance(trace, zones_eps(zones->context, zones->payoff));
    note_error(zones);
    int count = zones->pool->open_count;
    trace_say(trace,
              "Each objective on its own gives an end of the frontier. Whatever else is efficient "
              "lies in %d zone%s between them.",
              count, count == 1 ? "" : "s");
    trace_why(trace, "A zone is a box of outcomes that no point found so far beats. Its depth is "
                     "the most, as a share of the ranges, by which an outcome in it could beat "
                     "the nearest point found.");
    if (count == 0)
        method_go_to(zones->context, PHASE_TEST);
    return true;
}

void zone_frontier_split(ZoneFrontier *state)
{
    const Probe *probe = &state->probe;
    state->zones.zones.items[probe->zone].misses += probe->point.is_cut_short && !probe->is_new;
    probe_apply(&state->zones, probe);
    note_error(&state->zones);
    trace_row(state->context->trace, probe->is_new ? probe->point.y : NULL);
}

void zone_frontier_test(ZoneFrontier *state)
{
    const Zones *zones = &state->zones;
    Trace *trace = zones->context->trace;
    double eps = zones_eps(zones->context, zones->payoff);
    double error = trace_now(trace)->error;
    int count = zones->pool->open_count;
    if (count == 0)
        trace_say(trace, "No zone is left, so the points are exactly the nondominated ones: done.");
    else
        trace_say(trace, "Every outcome is within %s%% of the ranges of a point found. ",
                  upper_bound_text(100 * error, 3).text);
    if (count > 0 && eps == 0)
        trace_say(trace, "With %d zone%s open, the search goes on.", count, count == 1 ? "" : "s");
    else if (count > 0)
        trace_say(trace, "That is %s eps = %g%s", error <= eps ? "within" : "more than", eps,
                  error <= eps ? ": done." : ", so the search goes on.");
    trace_why(
        trace,
        "An outcome is either beaten by a point found, or lies in a zone. So the deepest zone "
        "bounds what the points miss.\ndepth <= %s, eps = %g",
        upper_bound_text(error, 6).text, eps);
    trace_tolerance(trace, eps);
    if (error <= eps)
        trace_finish(trace);
    if (count == 0)
        method_go_to(zones->context, PHASE_TEST);
}
