#include "oracle/global/relaxation/planes.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/global/relaxation/envelope.h"

#include <float.h>

enum { MOST_ROUNDS = 60, PATIENCE = 3, FACET_WORK = 25 };
// A round of cuts is idle if it closes less than this share of what is left to prove.
static const double IDLE_SHARE = 0.05;
// An end of a range is not worth a program if a solution has come within this share of the width.
static const double LEAST_NARROWING = 0.05;
// A multiplication in a tableau, in steps of interval arithmetic.
static const double PIVOT_WORK = 0.1;

void planes_init(Planes *planes, const Graph *graph, Interrupt interrupt)
{
    int columns = graph->nodes.count + 1; // The last is a ray's t
    *planes = (Planes){.graph = graph,
                       .pressure = NEW_ARRAY(double, columns),
                       .scratch = NEW_ARRAY(double, columns),
                       .gradient = NEW_ARRAY(double, columns)};
    for (int k = 0; k < columns; k++)
        milp_add_column(&planes->milp, WHOLE_LINE, 1, false);
    node_init(&planes->lp, &planes->milp, interrupt);
}

void planes_free(Planes *planes)
{
    node_free(&planes->lp);
    milp_free(&planes->milp);
    ARRAY_FREE(planes->owners);
    ARRAY_FREE(planes->kept);
    ARRAY_FREE(planes->terms);
    free(planes->pressure);
    free(planes->scratch);
    free(planes->gradient);
}

static double finite_reach(Interval range)
{
    return fmax(isfinite(range.low) ? fabs(range.low) : 0,
                isfinite(range.high) ? fabs(range.high) : 0);
}

static void set_columns(Planes *planes, const Ranges *ranges)
{
    milp_truncate(&planes->milp, planes->milp.columns);
    planes->owners.count = 0;
    for (int k = 0; k < planes->milp.columns; k++) {
        bool is_used = k < planes->graph->nodes.count && ranges->is_needed[k] &&
                       !planes->graph->nodes.items[k].is_bare;
        Interval range = is_used ? ranges->of[k] : interval_point(0);
        double width = range.high - range.low;
        double size = isfinite(width) ? fmax(width, LEAST_SIZE_OF_OFFSET * finite_reach(range))
                                      : fmax(1, finite_reach(range));
        planes->milp.lines.items[k] = (MilpLine){.bounds = range, .size = size > 0 ? size : 1};
    }
}

static void add_row(Planes *planes, int owner, const LinearTerm *terms, int count, Interval bounds)
{
    milp_add_row(&planes->milp, terms, count, bounds);
    ARRAY_PUSH(planes->owners, owner);
}

static void add_sums(Planes *planes, const Ranges *ranges)
{
    const Graph *graph = planes->graph;
    for (int k = graph->variable_count; k < graph->nodes.count; k++) {
        const Node *node = &graph->nodes.items[k];
        if (node->op != OP_SUM || node->count == 0 || !ranges->is_needed[k])
            continue;
        planes->terms.count = 0;
        if (!node->is_bare)
            ARRAY_PUSH(planes->terms, (LinearTerm){k, -1});
        for (int i = 0; i < node->count; i++)
            ARRAY_PUSH(planes->terms, node_operands(graph, node)[i]);
        add_row(planes, -1, planes->terms.items, planes->terms.count,
                interval_subtract(node->is_bare ? ranges->of[k] : interval_point(0), node->offset));
    }
    planes->work += 2 * graph_size(graph);
}

// Adds sum of terms >= least, if that cuts off the relaxation's point or there is none yet.
static bool add_cut(Planes *planes, int owner, const LinearTerm *terms, int count, double least,
                    const double *point)
{
    double activity = 0;
    double size = 0;
    for (int i = 0; point && i < count; i++) {
        activity += terms[i].coefficient * point[terms[i].variable];
        size += fabs(terms[i].coefficient) * planes->milp.lines.items[terms[i].variable].size;
    }
    if (!isfinite(least) || (point && !(least - activity > GLOBAL_LEAST_CUT * size)))
        return false;
    add_row(planes, owner, terms, count, (Interval){least, INFINITY});
    return true;
}

static bool add_tangent(Planes *planes, const Ranges *ranges, const ConvexPart *part,
                        const double *near, const double *point)
{
    double *at = planes->scratch;
    for (int i = 0; i < part->variables.count; i++) {
        int j = part->variables.items[i];
        at[j] = clamp(near[j], ranges->of[j].low, ranges->of[j].high);
        at[j] += RELAXED_INWARDS / (1 + i) * (interval_centre(ranges->of[j]) - at[j]);
        planes->gradient[j] = 0;
    }
    double size = 0;
    function_measure(&part->function, at, &size, NULL);
    double least = function_add_gradient(&part->function, at, 1, planes->gradient);
    planes->terms.count = 0;
    ARRAY_PUSH(planes->terms, (LinearTerm){part->node, part->sign});
    for (int i = 0; i < part->variables.count; i++) {
        int j = part->variables.items[i];
        ARRAY_PUSH(planes->terms, (LinearTerm){j, -planes->gradient[j]});
        least -= planes->gradient[j] * at[j];
        size += fabs(planes->gradient[j]) * fmax(fabs(at[j]), finite_reach(ranges->of[j]));
    }
    double terms = (double)function_size(&part->function);
    planes->work += 2 * terms;
    return add_cut(planes, -1, planes->terms.items, planes->terms.count,
                   least - (terms + 8) * DBL_EPSILON * size, point);
}

static int add_tangents(Planes *planes, const Ranges *ranges, const double *near,
                        const double *point)
{
    int added = 0;
    for (int i = 0; i < planes->graph->convex_parts.count; i++) {
        const ConvexPart *part = &planes->graph->convex_parts.items[i];
        added += ranges->is_needed[part->node] && add_tangent(planes, ranges, part, near, point);
    }
    return added;
}

static int add_facets(Planes *planes, const Ranges *ranges)
{
    const Graph *graph = planes->graph;
    const double *point = planes_point(planes);
    int added = 0;
    for (int k = graph->variable_count; k < graph->nodes.count; k++) {
        const Node *node = &graph->nodes.items[k];
        if (node->op == OP_SUM || !ranges->is_needed[k])
            continue;
        double miss = operation_value(graph, node, point) - point[k];
        if (fabs(miss) <= GLOBAL_LEAST_CUT * planes->milp.lines.items[k].size)
            continue;
        Facet facet;
        planes->work += node_is_unary(node) ? FACET_WORK : 2;
        added += envelope_facet(graph, k, ranges->of, point, miss < 0 ? -1 : 1, &facet) &&
                 add_cut(planes, k, facet.terms, facet.count, facet.least, point);
    }
    return added;
}

static int add_cuts(Planes *planes, const Ranges *ranges)
{
    const double *point = planes_point(planes);
    return add_tangents(planes, ranges, point, point) + add_facets(planes, ranges);
}

// Row i holds outcome i to the query.
static void add_query(Planes *planes, const Query *query, const double *floor)
{
    MilpLine *columns = planes->milp.lines.items;
    int t = planes->graph->nodes.count;
    double unit = query_unit(query);
    double plain[2 * MAX_OUTCOMES + 1];
    vector_copy(plain, floor, query->count);
    plain[2 * query->count] = -INFINITY;
    if (query->is_ray)
        columns[t] = (MilpLine){
            .bounds = {query_bound(query, plain) - unit, INFINITY}, .size = unit, .cost = 1 / unit};
    for (int i = 0; !query->is_ray && i < query->count; i++)
        columns[planes->graph->outcomes[i]].cost += query->weights[i] / unit;
    for (int i = 0; i < query->count; i++) {
        LinearTerm terms[] = {{planes->graph->outcomes[i], 1}, {t, -query->weights[i]}};
        add_row(planes, -1, terms, query->is_ray ? 2 : 1, (Interval){-INFINITY, query->limits[i]});
    }
}

static NodeResult solve(Planes *planes)
{
    double before = planes->lp.work;
    planes->lp.multipliers.count = 0;
    NodeResult result = node_solve(&planes->lp, INFINITY);
    planes->work += PIVOT_WORK * (planes->lp.work - before) + planes->milp.lines.count;
    return result;
}

// What rounding can have done to the slopes that the multipliers leave on the columns.
static double slope_allowance(const Milp *milp, const Multipliers *multipliers)
{
    double size = 0;
    for (int i = 0; i < multipliers->count; i++) {
        Multiplier multiplier = multipliers->items[i];
        const LinearTerm *terms = milp_terms(milp, multiplier.line);
        for (int k = 0; k < milp->lines.items[multiplier.line].count; k++)
            size += fabs(multiplier.weight * terms[k].coefficient) *
                    finite_reach(milp->lines.items[terms[k].variable].bounds);
    }
    return (multipliers->count + 2) * DBL_EPSILON * size;
}

// The multipliers of the query's rows become the normal of a plane. The others prove its offset,
// which therefore holds for every query.
static void find_plane(Planes *planes, const Query *query, bool has_costs, double *plane)
{
    int p = query->count;
    Milp *milp = &planes->milp;
    double unit = query_unit(query);
    for (int i = 0; i < p; i++)
        plane[i] = has_costs && !query->is_ray ? query->weights[i] / unit : 0;
    planes->kept.count = 0;
    for (int i = 0; i < planes->lp.multipliers.count; i++) {
        Multiplier multiplier = planes->lp.multipliers.items[i];
        if (multiplier.line >= milp->columns + p)
            ARRAY_PUSH(planes->kept, multiplier);
        else
            plane[multiplier.line - milp->columns] += fmax(0, -multiplier.weight);
    }
    double *costs = planes->scratch;
    for (int k = 0; k < milp->columns; k++) {
        costs[k] = milp->lines.items[k].cost;
        milp->lines.items[k].cost = 0;
    }
    for (int i = 0; i < p; i++)
        milp->lines.items[planes->graph->outcomes[i]].cost += plane[i];
    plane[p] = milp_proven_bound(milp, 1, &planes->kept, planes->lp.x, planes->pressure) -
               slope_allowance(milp, &planes->kept);
    for (int k = 0; k < milp->columns; k++)
        milp->lines.items[k].cost = costs[k];
}

// Returns the bound that the floor then gives.
static double keep_plane(const Query *query, const double *plane, double *floor)
{
    int p = query->count;
    double trial[2 * MAX_OUTCOMES + 1];
    vector_copy(trial, floor, p);
    vector_copy(trial + p, plane, p + 1);
    double before = query_bound(query, floor);
    if (!isfinite(plane[p]) || !(query_bound(query, trial) > before))
        return before;
    vector_copy(floor + p, plane, p + 1);
    int used = 0;
    int last = 0;
    for (int i = 0; i < p; i++) {
        used += plane[i] > 0;
        last = plane[i] > 0 ? i : last;
    }
    Interval least = interval_divide(interval_point(plane[p]), interval_point(plane[last]));
    floor[last] = used == 1 ? fmax(floor[last], least.low) : floor[last];
    return query_bound(query, floor);
}

static void add_pressure_of_facets(Planes *planes)
{
    const Milp *milp = &planes->milp;
    for (int k = 0; k < milp->columns; k++)
        planes->pressure[k] = fabs(planes->pressure[k]);
    for (int i = 0; i < planes->kept.count; i++) {
        Multiplier multiplier = planes->kept.items[i];
        int owner = planes->owners.items[multiplier.line - milp->columns];
        const LinearTerm *terms = milp_terms(milp, multiplier.line);
        for (int k = 0; k < milp->lines.items[multiplier.line].count; k++)
            if (terms[k].variable == owner)
                planes->pressure[owner] += fabs(multiplier.weight * terms[k].coefficient);
    }
}

static PlanesResult cut_in_rounds(Planes *planes, const Ranges *ranges, const Query *query,
                                  double target, double *floor)
{
    double inherited = query_bound(query, floor);
    double last = -INFINITY;
    for (int round = 0, idle = 0;; round++) {
        NodeResult result = solve(planes);
        if (result != NODE_OPEN && result != NODE_CLOSED)
            return PLANES_UNSOLVED;
        double plane[MAX_OUTCOMES + 1];
        find_plane(planes, query, result == NODE_OPEN, plane);
        if (plane[query->count] > 0 && vector_sum(plane, query->count) == 0)
            return PLANES_EMPTY;
        double bound = keep_plane(query, plane, floor);
        if (result == NODE_CLOSED)
            return PLANES_UNSOLVED;
        double now = planes->lp.bound * query_unit(query);
        // Under the inherited bound the value may rest on the columns' bounds for many rounds.
        double worthwhile = IDLE_SHARE * fmin(target - now, query_unit(query));
        idle = fmax(now - last, inherited - now) < worthwhile ? idle + 1 : 0;
        last = now;
        if (bound >= target || round == MOST_ROUNDS || idle == PATIENCE ||
            add_cuts(planes, ranges) == 0)
            break;
    }
    add_pressure_of_facets(planes);
    return PLANES_SOLVED;
}

PlanesResult planes_bound(Planes *planes, const Ranges *ranges, const Query *query, double target,
                          const double *hint, double *floor)
{
    set_columns(planes, ranges);
    add_query(planes, query, floor);
    add_sums(planes, ranges);
    if (hint)
        add_tangents(planes, ranges, hint, NULL);
    node_restart(&planes->lp);
    return cut_in_rounds(planes, ranges, query, target, floor);
}

static void aim_at(Planes *planes, int node, double sign)
{
    MilpLine *columns = planes->milp.lines.items;
    for (int k = 0; k < planes->milp.columns; k++)
        columns[k].cost = k == node ? sign / columns[k].size : 0;
}

// What the last solve proves of the node aimed at.
static double proven_least(const Planes *planes, int node)
{
    double least = planes->milp.lines.items[node].size *
                   (planes->lp.bound - slope_allowance(&planes->milp, &planes->lp.multipliers));
    return least - GLOBAL_FEASIBLE * fabs(least);
}

double planes_least(Planes *planes, const Ranges *ranges, int node, double sign)
{
    set_columns(planes, ranges);
    add_sums(planes, ranges);
    aim_at(planes, node, sign);
    node_restart(&planes->lp);
    double least = -INFINITY;
    for (int round = 0; round < MOST_ROUNDS && solve(planes) == NODE_OPEN; round++) {
        double last = least;
        least = fmax(last, proven_least(planes, node));
        if (least - last < IDLE_SHARE * fabs(least) || add_cuts(planes, ranges) == 0)
            break;
    }
    return least;
}

// Goes on from the last solution, with one round of cuts.
static bool solve_for(Planes *planes, const Ranges *ranges, int node, double sign)
{
    aim_at(planes, node, sign);
    node_reprice(&planes->lp);
    return solve(planes) == NODE_OPEN &&
           (add_cuts(planes, ranges) == 0 || solve(planes) == NODE_OPEN);
}

bool planes_narrow(Planes *planes, Ranges *ranges, const Ints *nodes)
{
    const double *point = planes_point(planes);
    Interval *reached = NEW_ARRAY(Interval, nodes->count);
    for (int i = 0; i < nodes->count; i++)
        reached[i] = interval_point(point[nodes->items[i]]);
    bool holds = true;
    for (int k = 0; holds && k < 2 * nodes->count; k++) {
        int node = nodes->items[k % nodes->count];
        double sign = k < nodes->count ? 1 : -1;
        Interval range = interval_scale(ranges->of[node], sign);
        double most_gain = interval_scale(reached[k % nodes->count], sign).low - range.low;
        if (!ranges->is_needed[node] || most_gain < LEAST_NARROWING * (range.high - range.low))
            continue;
        if (!solve_for(planes, ranges, node, sign)) {
            node_refresh(&planes->lp);
            break;
        }
        holds = ranges_limit(
            ranges, node, interval_scale((Interval){proven_least(planes, node), INFINITY}, sign));
        for (int i = 0; i < nodes->count; i++)
            reached[i] = interval_hull(reached[i], interval_point(point[nodes->items[i]]));
    }
    free(reached);
    return holds;
}

PlanesResult planes_bound_again(Planes *planes, const Ranges *ranges, const Query *query,
                                double target, double *floor)
{
    const Graph *graph = planes->graph;
    // A branch that has been settled meanwhile needs columns that this program lacks.
    if (graph->has_branches)
        return planes_bound(planes, ranges, query, target, NULL, floor);
    MilpLine *columns = planes->milp.lines.items;
    for (int k = 0; k < planes->milp.columns; k++)
        columns[k].cost = k == graph->outcomes[0] ? query->weights[0] / query_unit(query) : 0;
    node_reprice(&planes->lp);
    for (int k = 0; k < graph->nodes.count; k++)
        if (!graph->nodes.items[k].is_bare)
            columns[k].bounds = ranges->of[k];
    return cut_in_rounds(planes, ranges, query, target, floor);
}
