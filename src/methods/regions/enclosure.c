// A frontier of any shape, enclosed between two staircases (Eichfelder and Warnow, 2023). Searching
// the deepest zone first finds the point that is farthest from those known (Masin and Bukchin,
// 2008), so the points are well spread whenever the run stops.
#include "methods/regions/best_efficient.h"
#include "methods/regions/zone_frontier.h"

// A search may leave this share of its zone's depth undecided, or this share of eps if that is
// more.
static const double ROUGHNESS = 0.125, SHARE_OF_EPS = 0.5;

// The deepest zone may resist its proof for long. Meanwhile every other search goes to the roomiest
// zone that has not been tried, so that a hard model still shows good points.
static int preferred_zone(ZoneFrontier *state)
{
    Zones *zones = &state->zones;
    Pool *pool = zones->pool;
    int deepest = pool_first(pool);
    if (zones->zones.items[deepest].misses == 0 || pool->selected != deepest)
        return deepest;
    int preferred = deepest;
    double largest = zones_eps(state->context, zones->payoff);
    for (int zone = 0; zone < pool->cells.count; zone++) {
        if (!pool_is_open(pool, zone) || zones->zones.items[zone].misses > 0 ||
            pool_value(pool, zone) <= largest)
            continue;
        double size = fmin(pool_value(pool, zone), zones_room(zones, zone));
        if (size > largest) {
            largest = size;
            preferred = zone;
        }
    }
    return preferred;
}

static void select_zone(ZoneFrontier *state)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->zones.pool;
    int zone = pool_select_preferring(pool, preferred_zone(state));
    Text limits = {0};
    probe_describe_zone(&state->zones, zone, &limits);
    NumberText depth = upper_bound_text(100 * pool_value(pool, zone), 3);
    if (pool->chooser != BY_RANK) {
        trace_say(trace, "%s the zone with %s. The error still comes from the deepest one.",
                  pool_chooser(pool), text_view(&limits));
    } else if (zone != pool_first(pool)) {
        trace_say(trace, "The deepest zone is slow to prove, so the one with %s gets a turn.",
                  text_view(&limits));
        trace_tell(trace, TELL_CHOICE, "it is untried, and the greatest error is slow to prove");
    } else {
        trace_say(trace, "The zone with %s is the deepest, at up to %s%% of the ranges.",
                  text_view(&limits), depth.text);
    }
    trace_why(trace,
              "The deepest zone is where the points so far may miss the most.\n"
              "deepest of %d zones = %s",
              pool->open_count, upper_bound_text(pool_bound(pool), 6).text);
    text_free(&limits);
}

static bool search_zone(ZoneFrontier *state, Error *error)
{
    Zones *zones = &state->zones;
    int zone = zones->pool->selected;
    double eps = zones_eps(state->context, zones->payoff);
    double depth = pool_value(zones->pool, zone);
    double gap = fmax(ROUGHNESS * depth, depth > eps ? SHARE_OF_EPS * eps : 0);
    if (!probe_shoot(zones, zone, eps > 0 ? gap : 0, &state->probe, error))
        return false;
    probe_show(zones, &state->probe, NAN);
    return true;
}

static const Algorithm FRONTIER_ALGORITHM = {
    zone_frontier_create,
    zone_frontier_free,
    {ROLE_BOX, RANK_ERROR},
    {
        {"find the ends, and the zones between them", PHASE_START, .tries = zone_frontier_start},
        {"v = the deepest zone: the error", PHASE_SELECT, .does = select_zone},
        {"w = the point that is deepest in v, if any", PHASE_SOLVE, .tries = search_zone},
        {"split the zones that hold w, or close v", PHASE_SPLIT, .does = zone_frontier_split},
        {"stop if no zone is deeper than eps; repeat", PHASE_TEST, .does = zone_frontier_test},
    },
};

const Method ENCLOSURE_METHOD = {
    .name = "enclosure",
    .summary = "An integer or non-convex frontier, between two staircases",
    .source = "Klamroth, Lacour and Vanderpooten (2015); Eichfelder and Warnow (2023)",
    .tasks =
        TASK(PROBLEM_FRONTIER) | TASK(PROBLEM_EFFICIENT_OUTCOME) | TASK(PROBLEM_EFFICIENT_DECISION),
    .least_outcomes = 2,
    .most_outcomes = MAX_OUTCOMES,
    .box = &FRONTIER_ALGORITHM,
    .goal_box = &BEST_EFFICIENT_ALGORITHM,
};
