#include "oracle/global/relaxation/ranges.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <float.h>
#include <string.h>

enum { MOST_ROUNDS = 4, SHORT_SUM = 16, SLICES = 8 };
// Another round is worth its cost if a range has shrunk to this share of its width.
static const double WORTHWHILE = 0.8;
// A long sum is passed over unless a term would shrink to this share.
static const double WORTH_A_PASS = 0.99;

typedef struct {
    Ranges *ranges;
    bool has_changed, has_gained;
} Descent;

void ranges_init(Ranges *ranges, const Graph *graph)
{
    int count = graph->nodes.count;
    *ranges = (Ranges){graph, NEW_ARRAY(Interval, count), NEW_ARRAY(Interval, count),
                       NEW_ARRAY(bool, count), 0};
    for (int k = 0; k < count; k++) {
        ranges->of[k] = ranges->natural[k] = graph->nodes.items[k].allowed;
        ranges->is_needed[k] = true;
    }
}

void ranges_free(Ranges *ranges)
{
    free(ranges->of);
    free(ranges->natural);
    free(ranges->is_needed);
}

static double whole_above(double value)
{
    return ceil(value - fmin(GLOBAL_WHOLE_SLACK * (1 + fabs(value)), 0.25));
}

static Interval within(const Node *node, Interval range, Interval allowed)
{
    range = interval_meet(range, allowed);
    return node->is_whole ? (Interval){whole_above(range.low), -whole_above(-range.high)} : range;
}

bool ranges_limit(Ranges *ranges, int node, Interval allowed)
{
    ranges->of[node] = within(&ranges->graph->nodes.items[node], ranges->of[node], allowed);
    return !range_is_empty(ranges->of[node]);
}

// Ranges that miss each other by the rounding of the data, as 0.1 + 0.2 and 0.3 do, still touch.
static Interval bridge(const Ranges *ranges, const Node *node, Interval missed)
{
    double size = fabs(missed.low);
    for (int i = 0; node->op == OP_SUM && i < node->count; i++) {
        LinearTerm term = node_operands(ranges->graph, node)[i];
        size += fabs(term.coefficient) * interval_abs(ranges->of[term.variable]).low;
    }
    bool touches = isfinite(size) && missed.low - missed.high <= STATED_ROUNDING * size;
    return touches ? (Interval){missed.high, missed.low} : NO_RANGE;
}

static void mark_needed(Ranges *ranges)
{
    const Graph *graph = ranges->graph;
    for (int k = graph->variable_count; k < graph->nodes.count; k++)
        ranges->is_needed[k] = graph->nodes.items[k].is_root;
    for (int k = graph->nodes.count - 1; k >= graph->variable_count; k--) {
        const Node *node = &graph->nodes.items[k];
        int branch = node->op == OP_IF ? operation_branch(graph, node, ranges->of) : -1;
        for (int i = 0; ranges->is_needed[k] && i < node->count; i++)
            if (branch < 0 || i == 0 || i == branch)
                ranges->is_needed[node_operands(graph, node)[i].variable] = true;
    }
}

static bool ascend(Ranges *ranges)
{
    const Graph *graph = ranges->graph;
    ranges->work += graph_size(graph);
    for (int k = 0; k < graph->nodes.count; k++) {
        const Node *node = &graph->nodes.items[k];
        if (node->op != OP_VARIABLE)
            ranges->natural[k] = operation_range(graph, node, ranges->of);
        Interval range = within(node, ranges->of[k], ranges->natural[k]);
        ranges->of[k] = range_is_empty(range) ? bridge(ranges, node, range) : range;
        if (range_is_empty(ranges->of[k]) && (node->is_root || node->op == OP_VARIABLE))
            return false;
    }
    if (graph->has_branches)
        mark_needed(ranges);
    return true;
}

// A conflict is left for the way up to find, which knows how large rounding errors can be.
static void narrow(Descent *descent, int node, Interval allowed)
{
    Interval old = descent->ranges->of[node];
    if (allowed.low <= old.low && allowed.high >= old.high)
        return;
    Interval new = within(&descent->ranges->graph->nodes.items[node], old, allowed);
    if (range_is_empty(new))
        return;
    descent->ranges->of[node] = new;
    descent->has_changed = true;
    descent->has_gained |= new.high - new.low <= WORTHWHILE *(old.high - old.low);
}

// A term can be narrowed only if it is wider than the room that the others leave.
static bool may_narrow_terms(const Ranges *ranges, int k)
{
    const Node *node = &ranges->graph->nodes.items[k];
    double room = fmin(ranges->of[k].high - ranges->natural[k].low,
                       ranges->natural[k].high - ranges->of[k].low);
    for (int i = 0; i < node->count; i++) {
        LinearTerm term = node_operands(ranges->graph, node)[i];
        Interval range = ranges->of[term.variable];
        double width = fabs(term.coefficient) * (range.high - range.low);
        if (isinf(width) || WORTH_A_PASS * width > room)
            return true;
    }
    return false;
}

static void descend_sum(Descent *descent, const Node *node, Interval allowed)
{
    const LinearTerm *terms = node_operands(descent->ranges->graph, node);
    const Interval *ranges = descent->ranges->of;
    Interval few[SHORT_SUM];
    Interval *later = node->count > SHORT_SUM ? NEW_ARRAY(Interval, node->count) : few;
    Interval sum = node->offset;
    for (int i = node->count - 1; i >= 0; i--) {
        later[i] = sum;
        sum = interval_add(sum, interval_scale(ranges[terms[i].variable], terms[i].coefficient));
    }
    for (int i = 0; i < node->count; i++) {
        Interval term = interval_scale(ranges[terms[i].variable], terms[i].coefficient);
        Interval left = interval_subtract(allowed, later[i]);
        if (terms[i].coefficient != 0 && (left.low > term.low || left.high < term.high))
            narrow(descent, terms[i].variable,
                   interval_divide(left, interval_point(terms[i].coefficient)));
        allowed = interval_subtract(allowed, term);
    }
    descent->ranges->work += 2 * node->count;
    if (later != few)
        free(later);
}

// Narrows `node` to the u for which u * factor can lie in `product`.
static void narrow_factor(Descent *descent, int node, Interval product, Interval factor)
{
    if (factor.low > 0 || factor.high < 0 || product.low > 0 || product.high < 0)
        narrow(descent, node, interval_divide(product, factor));
}

// The u in `current` that lie in `positive`, or whose negatives lie in `negative`.
static Interval on_either_side(Interval current, Interval positive, Interval negative)
{
    Interval above = interval_meet(current, positive);
    Interval below = interval_meet(current, interval_negate(negative));
    return interval_hull(range_is_empty(above) ? NO_RANGE : above,
                         range_is_empty(below) ? NO_RANGE : below);
}

static Interval power_operand(double exponent, Interval current, Interval allowed)
{
    Interval positive = allowed.high >= 0 ? interval_root(allowed, exponent) : NO_RANGE;
    if (current.low >= 0 || fmod(exponent, 2) == 0)
        return on_either_side(current, positive, positive);
    bool is_odd = exponent == floor(exponent);
    return on_either_side(
        current, positive,
        is_odd && allowed.low <= 0 ? interval_root(interval_negate(allowed), exponent) : NO_RANGE);
}

// Encloses the operands at which a unary operation has a value in `allowed`.
static Interval curve_operand(const Node *node, Interval current, Interval allowed)
{
    switch (node->op == OP_UNARY ? node->atom.kind : ATOM_PRODUCT) {
    case ATOM_POWER:
        return power_operand(node->atom.exponent, current, allowed);
    case ATOM_EXP:
        return interval_log((Interval){allowed.low, fmax(allowed.high, DBL_MIN)});
    case ATOM_LOG:
        return interval_exp(allowed);
    case ATOM_ABS:
        return on_either_side(current, allowed, allowed);
    case ATOM_FLOOR:
        return (Interval){allowed.low - 4 * DBL_EPSILON * fabs(allowed.low), allowed.high + 1};
    default:
        return WHOLE_LINE;
    }
}

static void descend_choice(Descent *descent, const Node *node, Interval allowed)
{
    const Graph *graph = descent->ranges->graph;
    const LinearTerm *operands = node_operands(graph, node);
    const Interval *ranges = descent->ranges->of;
    if (node->op == OP_MAX) {
        for (int i = 0; i < 2; i++) {
            bool is_larger = ranges[operands[1 - i].variable].high < allowed.low;
            narrow(descent, operands[i].variable,
                   (Interval){is_larger ? allowed.low : -INFINITY, allowed.high});
        }
        return;
    }
    int branch = operation_branch(graph, node, ranges);
    if (branch && descent->ranges->is_needed[operands[branch].variable])
        narrow(descent, operands[branch].variable, allowed);
    else if (range_is_empty(interval_meet(ranges[operands[1].variable], allowed)))
        narrow(descent, operands[0].variable, (Interval){DBL_MIN, INFINITY});
    else if (range_is_empty(interval_meet(ranges[operands[2].variable], allowed)))
        narrow(descent, operands[0].variable, (Interval){-INFINITY, 0});
}

static void descend_node(Descent *descent, const Node *node, Interval allowed)
{
    if (node->op == OP_SUM) {
        descend_sum(descent, node, allowed);
        return;
    }
    const Interval *ranges = descent->ranges->of;
    const LinearTerm *operands = node_operands(descent->ranges->graph, node);
    int a = operands[0].variable;
    int b = operands[node->count - 1].variable;
    descent->ranges->work += 4;
    if (node->op == OP_PRODUCT) {
        narrow_factor(descent, a, allowed, ranges[b]);
        narrow_factor(descent, b, allowed, ranges[a]);
    } else if (node->op == OP_QUOTIENT) {
        narrow(descent, a, interval_multiply(allowed, ranges[b]));
        narrow_factor(descent, b, ranges[a], allowed);
    } else if (node_is_unary(node)) {
        narrow(descent, a, curve_operand(node, ranges[a], allowed));
    } else {
        descend_choice(descent, node, allowed);
    }
}

static void descend(Descent *descent)
{
    Ranges *ranges = descent->ranges;
    const Graph *graph = ranges->graph;
    for (int k = graph->nodes.count - 1; k >= graph->variable_count; k--) {
        const Node *node = &graph->nodes.items[k];
        if (!ranges->is_needed[k])
            continue;
        int operand = node_is_unary(node) ? node_operands(graph, node)->variable : -1;
        if (operand >= 0 && ranges->of[operand].low < 0)
            narrow(descent, operand, curve_domain(node));
        if (node->op == OP_SUM && node->count > LONG_SUM && !may_narrow_terms(ranges, k))
            continue;
        if (node->op == OP_IF || ranges->of[k].low > ranges->natural[k].low ||
            ranges->of[k].high < ranges->natural[k].high)
            descend_node(descent, node, ranges->of[k]);
    }
}

bool ranges_tighten(Ranges *ranges)
{
    bool holds = ascend(ranges);
    Descent descent = {.has_gained = true};
    for (int round = 0; holds && descent.has_gained && round < MOST_ROUNDS; round++) {
        descent = (Descent){.ranges = ranges};
        descend(&descent);
        holds = !descent.has_changed || ascend(ranges);
    }
    return holds;
}

static Interval slice_of(Interval range, int slice)
{
    double step = (range.high - range.low) / SLICES;
    return (Interval){slice == 0 ? range.low : range.low + slice * step,
                      slice == SLICES - 1 ? range.high : range.low + (slice + 1) * step};
}

bool ranges_slice(Ranges *ranges, int node, Ranges *scratch)
{
    int count = ranges->graph->nodes.count;
    Interval *hull = NEW_ARRAY(Interval, count);
    for (int k = 0; k < count; k++)
        hull[k] = NO_RANGE;
    for (int slice = 0; slice < SLICES; slice++) {
        memcpy(scratch->of, ranges->of, (size_t)count * sizeof(Interval));
        if (!ranges_limit(scratch, node, slice_of(ranges->of[node], slice)) ||
            !ranges_tighten(scratch))
            continue;
        for (int k = 0; k < count; k++)
            hull[k] = interval_hull(hull[k], scratch->of[k]);
    }
    memcpy(ranges->of, hull, (size_t)count * sizeof(Interval));
    free(hull);
    return ranges_tighten(ranges);
}
