#include "methods/regions/probe.h"

#include "numeric/tolerances.h"

enum { DEPTH_DIGITS = 3, POINT_DIGITS = 10 };

static NumberText percent(double share)
{
    return upper_bound_text(100 * share, DEPTH_DIGITS);
}

static bool lowers_depth(const Zones *zones, const Probe *probe)
{
    double top[MAX_OUTCOMES];
    zones_top(zones, probe->zone, top);
    for (int i = 0; i < zones->p; i++)
        if (top[i] > probe->floor[i] + zones->resolution[i] &&
            top[i] - probe->floor[i] >= (1 - LEAST_PROGRESS) * probe->depth * zones->range[i])
            return false;
    return true;
}

bool probe_examine(const Zones *zones, Probe *probe, Error *error)
{
    probe->is_new = zones_holds(zones, probe->zone, probe->point.y);
    if (probe->is_new)
        return oracle_make_efficient(zones->context->oracle, &probe->point, error);
    return probe->point.is_cut_short || lowers_depth(zones, probe) ||
           FAIL(error, STATUS_NUMERICAL,
                "the zones cannot be narrowed further at the accuracy of the subproblems");
}

bool probe_shoot(const Zones *zones, int zone, double gap, Probe *probe, Error *error)
{
    Oracle *oracle = zones->context->oracle;
    *probe = (Probe){.zone = zone, .depth = zones->zones.items[zone].depth};
    zones_top(zones, zone, probe->start);
    for (int i = 0; i < zones->p; i++)
        probe->direction[i] = isfinite(probe->start[i]) ? zones->range[i] : 0;
    vector_add(probe->start, -probe->depth, probe->direction, zones->p);
    oracle_set_gap(oracle, gap);
    if (!oracle_ray(oracle, probe->start, probe->direction, &probe->point, error))
        return false;
    vector_copy(probe->floor, probe->start, zones->p);
    vector_add(probe->floor, fmax(probe->point.bound, 0), probe->direction, zones->p);
    return probe_examine(zones, probe, error);
}

void probe_show(Zones *zones, const Probe *probe, double value)
{
    Trace *trace = zones->context->trace;
    if (probe->is_new) {
        zones_show_point(zones, &probe->point, value);
        trace_say(trace, "The search finds w = %s, which no point so far beats or equals.",
                  trace_text(trace, probe->point.y).text);
        trace_tell(trace, TELL_FINDING,
                   probe->point.is_cut_short ? "in v, the best of an unfinished search"
                                             : "in v, by the search that bounds its error");
    } else {
        trace_say(trace, "The search finds no point in the zone%s.",
                  probe->point.is_cut_short ? " before its work runs out" : "");
        trace_tell(trace, TELL_FINDING, "no point in v%s",
                   probe->point.is_cut_short ? " before the search was cut short" : "");
    }
    trace_why(trace,
              "Come up towards the zone's worst corner by the same share of every range, until "
              "some decision does as well. What is left of the way is how much the points so far "
              "miss in this zone. A second stage then improves the point as far as it can.\n"
              "attained depth = %s%%, proved depth <= %s%%",
              number_text(100 * fmax(probe->depth - probe->point.value, 0), DEPTH_DIGITS).text,
              percent(fmax(probe->depth - fmax(probe->point.bound, 0), 0)).text);
}

void probe_apply(Zones *zones, const Probe *probe)
{
    Trace *trace = zones->context->trace;
    zones_add_floor(zones, probe->floor);
    trace_why(trace, "A zone that holds the new point gives way to copies of itself, each limited "
                     "to what is better than that point in one objective. A copy that is within "
                     "another zone, or is known to be empty, is left out.");
    if (probe->is_new) {
        int before = zones->pool->cells.count;
        zones_split(zones, &probe->point);
        int split = zones->tops.removed.count;
        int made = 0;
        for (int zone = before; zone < zones->pool->cells.count; zone++)
            made += pool_is_open(zones->pool, zone);
        trace_say(trace, "What w beats needs no search, so %d zone%s way to %d smaller one%s.",
                  split, split == 1 ? " gives" : "s give", made, made == 1 ? "" : "s");
        trace_tell(trace, TELL_CHANGE, "what w beats goes, and what is proved empty");
        return;
    }
    zones_review(zones, probe->zone);
    double depth = zones->zones.items[probe->zone].depth;
    if (depth == 0) {
        trace_say(trace, "The zone is proved empty, and is closed.");
        trace_tell(trace, TELL_CHANGE, "it is proved empty");
    } else {
        trace_say(trace, "The zone stays, but nothing in it is deeper than %s%% of the ranges.",
                  percent(depth).text);
        trace_tell(trace, TELL_CHANGE, "its error is at most %s%%", percent(depth).text);
    }
}

void probe_describe_zone(const Zones *zones, int zone, Text *out)
{
    double top[MAX_OUTCOMES];
    zones_top(zones, zone, top);
    for (int i = 0, listed = 0; i < zones->p; i++) {
        const Outcome *outcome = &zones->context->problem->outcomes[i];
        bool flipped = outcome->sense == SENSE_MAXIMIZE;
        if (isfinite(top[i]))
            text_printf(
                out, "%s%s %c %s", listed++ ? ", " : "", outcome->name, flipped ? '>' : '<',
                number_text(flipped ? -top[i] : top[i], zones->payoff->is_finite ? POINT_DIGITS : 5)
                    .text);
    }
}
