#include "methods/regions/zones.h"

#include "numeric/tolerances.h"

// A zone looks at no more than this many of the latest floors. One that it misses costs a search.
// With many outcomes most new zones are split again unsearched, so they look at fewer.
enum { MOST_FLOORS_SEEN = 4000, FLOORS_SEEN_WHEN_NEW = 100, MANY_OUTCOMES = 4 };
// A side without end is drawn to this many ranges from the ideal point.
static const double DRAWN_REACH = 1.1;

double zones_eps(const MethodContext *context, const Payoff *payoff)
{
    if (settings_text(context->settings, &EPS_OPTION))
        return settings_number(context->settings, &EPS_OPTION);
    return payoff->is_finite ? 0 : DEFAULT_ZONE_EPS;
}

void zones_top(const Zones *zones, int zone, double *top)
{
    for (int i = 0; i < zones->p; i++)
        top[i] = 0 - polyblock_point(&zones->tops, zone)[i];
}

const double *zones_low(const Zones *zones, int zone)
{
    return zones->lows.items + zone * zones->p;
}

double zones_room(const Zones *zones, int zone)
{
    double top[MAX_OUTCOMES];
    zones_top(zones, zone, top);
    double room = 1;
    for (int at = 0; at < zones->points.count; at += zones->p)
        room = fmin(room,
                    vector_scaled_distance(top, zones->points.items + at, zones->range, zones->p));
    return room;
}

bool zones_holds(const Zones *zones, int zone, const double *y)
{
    for (int i = 0; i < zones->p; i++)
        if (y[i] >= -polyblock_point(&zones->tops, zone)[i] - zones->resolution[i] / 2)
            return false;
    return true;
}

void zones_add_floor(Zones *zones, const double *floor)
{
    doubles_append(&zones->floors, floor, zones->p);
}

static int floor_count(const Zones *zones)
{
    return zones->floors.count / zones->p;
}

// Lowers a zone's depth to what a floor allows. `top` is less the resolution. A floor that is as
// high as that in all outcomes but one also raises the zone's best corner in that one; `low` may be
// NULL.
static void see_floor(const Zones *zones, const double *top, const double *floor, double *depth,
                      double *low)
{
    double deepest = 0;
    int open_sides = 0;
    int side = 0;
    for (int i = 0; i < zones->p; i++) {
        if (top[i] <= floor[i])
            continue;
        double own = (top[i] + zones->resolution[i] - floor[i]) / zones->range[i];
        deepest = own > deepest ? own : deepest;
        side = i;
        if (++open_sides > 1 && deepest >= *depth)
            return;
    }
    *depth = deepest < *depth ? deepest : *depth;
    if (low && open_sides == 1 && floor[side] > low[side] + zones->resolution[side])
        low[side] = floor[side];
}

static void see_floors(Zones *zones, int zone, int most, double *low)
{
    Zone *it = &zones->zones.items[zone];
    double top[MAX_OUTCOMES];
    zones_top(zones, zone, top);
    vector_add(top, -1, zones->resolution, zones->p);
    int count = floor_count(zones);
    int first = max_int(it->floors_seen, count - most);
    for (int k = count - 1; k >= first && it->depth > 0; k--)
        see_floor(zones, top, zones->floors.items + k * zones->p, &it->depth, low);
    if (first == it->floors_seen || most == MOST_FLOORS_SEEN)
        it->floors_seen = count;
}

// Rounded outwards to the last decimal that tells outcomes apart, so that whole ones have whole
// zones.
static double shown_low(const Zones *zones, int zone, int outcome)
{
    double low = zones_low(zones, zone)[outcome];
    if (!zones->payoff->is_finite)
        return low;
    double places = pow(10, -floor(log10(2 * zones->resolution[outcome])));
    double rounded = floor(low * places + ON_LATTICE) / places;
    return fmax(rounded, zones->payoff->ideal[outcome]);
}

static void show_zone(Zones *zones, int zone)
{
    double depth = zones->zones.items[zone].depth;
    double value = zones->rank ? zones->rank(zones->method, zone) : depth > 0 ? depth : NAN;
    if (isnan(value)) {
        pool_remove(zones->pool, zone, depth > 0 ? FATE_PRUNED : FATE_CUT);
        return;
    }
    if (pool_is_open(zones->pool, zone) && value == pool_value(zones->pool, zone))
        return;
    double corners[2 * MAX_OUTCOMES];
    double *top = corners + zones->p;
    zones_top(zones, zone, top);
    for (int i = 0; i < zones->p; i++) {
        corners[i] = shown_low(zones, zone, i);
        if (isinf(top[i]))
            top[i] = fmax(corners[i], zones->payoff->ideal[i] + DRAWN_REACH * zones->range[i]);
    }
    pool_add(zones->pool, zone, corners, 2, value);
}

// A zone starts with what was known of its parent, which held it.
static void inherit(Zones *zones, int zone)
{
    int parent = zones->tops.nodes.items[zone].parent;
    Zone inherited = zones->zones.items[parent];
    double low[MAX_OUTCOMES];
    vector_copy(low, zones_low(zones, parent), zones->p);
    inherited.floors_seen = 0;
    inherited.misses = 0;
    ARRAY_PUSH(zones->zones, inherited);
    see_floors(zones, zone, zones->p < MANY_OUTCOMES ? MOST_FLOORS_SEEN : FLOORS_SEEN_WHEN_NEW,
               low);
    doubles_append(&zones->lows, low, zones->p);
}

static bool is_as_good(const Zones *zones, const double *a, const double *b)
{
    for (int i = 0; i < zones->p; i++)
        if (a[i] > b[i] + zones->resolution[i] / 2)
            return false;
    return true;
}

void zones_show_point(Zones *zones, const Solution *point, double value)
{
    Trace *trace = zones->context->trace;
    for (int k = 0; k < zones->shapes.count; k++)
        if (is_as_good(zones, point->y, zones->points.items + k * zones->p))
            trace_retire(trace, zones->shapes.items[k], FATE_REPLACED);
    doubles_append(&zones->points, point->y, zones->p);
    ARRAY_PUSH(zones->shapes, trace_decision(trace, ROLE_POINT, point->y, point->x, value));
}

// Returns the first new zone.
static int cut_tops(Zones *zones, const Solution *point)
{
    double negated[MAX_OUTCOMES];
    double floor[MAX_OUTCOMES];
    for (int i = 0; i < zones->p; i++) {
        negated[i] = -point->y[i];
        floor[i] = point->y[i] + zones->resolution[i] / 2;
        if (zones->p > 2)
            zones->range[i] = fmax(zones->range[i], point->y[i] - zones->payoff->ideal[i]);
    }
    // An efficient point has nothing else at or below it.
    if (zones->payoff->is_finite && !point->is_cut_short)
        zones_add_floor(zones, floor);
    int first = polyblock_cut(&zones->tops, negated);
    for (int zone = first; zone < zones->tops.nodes.count; zone++)
        inherit(zones, zone);
    return first;
}

void zones_split(Zones *zones, const Solution *point)
{
    int first = cut_tops(zones, point);
    for (int k = 0; k < zones->tops.removed.count; k++)
        pool_remove(zones->pool, zones->tops.removed.items[k], FATE_REPLACED);
    for (int zone = first; zone < zones->tops.nodes.count; zone++)
        show_zone(zones, zone);
}

void zones_review(Zones *zones, int zone)
{
    if (!pool_is_open(zones->pool, zone))
        return;
    see_floors(zones, zone, MOST_FLOORS_SEEN, NULL);
    show_zone(zones, zone);
}

double zones_settle(Zones *zones)
{
    for (int seen = -1, first; (first = pool_first(zones->pool)) != seen && first >= 0;
         seen = first)
        zones_review(zones, first);
    return pool_bound(zones->pool);
}

static bool is_known(const Zones *zones, const double *y)
{
    for (int k = 0; k < zones->shapes.count; k++)
        if (is_as_good(zones, zones->points.items + k * zones->p, y))
            return true;
    return false;
}

static void add_ends(Zones *zones)
{
    const Payoff *payoff = zones->payoff;
    for (int i = 0; i < zones->p; i++) {
        double floor[MAX_OUTCOMES];
        vector_fill(floor, INFINITY, zones->p);
        floor[i] = payoff->ideal[i];
        zones_add_floor(zones, floor);
    }
    for (int i = 0; i < zones->p; i++) {
        Solution end = payoff_end(payoff, i);
        end.is_cut_short = payoff->is_cut_short;
        if (is_known(zones, end.y))
            continue;
        zones_show_point(zones, &end, NAN);
        cut_tops(zones, &end);
    }
    for (int zone = 0; zone < zones->tops.nodes.count; zone++) {
        if (!polyblock_is_alive(&zones->tops, zone))
            continue;
        see_floors(zones, zone, MOST_FLOORS_SEEN, zones->lows.items + zone * zones->p);
        show_zone(zones, zone);
    }
}

void zones_start(Zones *zones, const MethodContext *context, double bound)
{
    const Payoff *payoff = oracle_payoff(context->oracle, NULL);
    zones->context = context;
    zones->p = context->problem->outcome_count;
    zones->payoff = payoff;
    zones->pool = context->pool;
    double everything[MAX_OUTCOMES];
    for (int i = 0; i < zones->p; i++) {
        zones->range[i] = payoff->range[i];
        zones->resolution[i] =
            payoff->resolution[i] > 0 ? payoff->resolution[i] : MIXED_RESOLUTION * payoff->range[i];
        everything[i] = -INFINITY;
    }
    polyblock_init(&zones->tops, zones->p, everything);
    ARRAY_PUSH(zones->zones, (Zone){.depth = INFINITY, .bound = bound});
    doubles_append(&zones->lows, payoff->ideal, zones->p);
    trace_shape(context->trace, ROLE_IDEAL, payoff->ideal, 1, NAN);
    add_ends(zones);
}

void zones_free(Zones *zones)
{
    polyblock_free(&zones->tops);
    ARRAY_FREE(zones->zones);
    ARRAY_FREE(zones->lows);
    ARRAY_FREE(zones->floors);
    ARRAY_FREE(zones->points);
    ARRAY_FREE(zones->shapes);
}
