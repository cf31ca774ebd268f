#include "oracle/global/relaxation/operation.h"

#include <float.h>

static bool holds_zero(Interval range)
{
    return range.low <= 0 && range.high >= 0;
}

Interval curve_domain(const Node *node)
{
    bool is_root = node_is(node, ATOM_POWER) && node->atom.exponent != floor(node->atom.exponent);
    return is_root || node_is(node, ATOM_LOG) || node->op == OP_ENTROPY ? (Interval){0, INFINITY}
                                                                        : WHOLE_LINE;
}

double curve_value(const Node *node, double u)
{
    if (node->op == OP_ENTROPY)
        return u == 0 ? 0 : u * log(u);
    return unary_value(&node->atom, u);
}

static Interval entropy_at(double u)
{
    return u == 0 ? interval_point(0) : interval_scale(interval_log(interval_point(u)), u);
}

static Interval entropy_range(Interval u)
{
    Interval lowest = interval_exp(interval_point(-1)); // Where it is least, and minus its value
    Interval ends = interval_hull(entropy_at(u.low), entropy_at(u.high));
    return u.low <= lowest.high && u.high >= lowest.low ? (Interval){-lowest.high, ends.high}
                                                        : ends;
}

Interval curve_range(const Node *node, Interval u)
{
    if (u.low < 0)
        u = interval_meet(u, curve_domain(node));
    if (range_is_empty(u))
        return NO_RANGE;
    if (node->op == OP_ENTROPY)
        return entropy_range(u);
    if (node->atom.kind == ATOM_LOG && u.high == 0)
        return (Interval){-INFINITY, -DBL_MAX}; // 0^y is exp(y*log(0))
    return unary_range(&node->atom, u);
}

Bending curve_bending(const Node *node, Interval u)
{
    if (node->op != OP_ENTROPY)
        return unary_bending(&node->atom, u);
    return (Bending){entropy_range(u), interval_add(interval_log(u), interval_point(1)),
                     interval_power(u, -1)};
}

int operation_branch(const Graph *graph, const Node *node, const Interval *ranges)
{
    Interval test = ranges[node_operands(graph, node)->variable];
    if (test.high <= 0)
        return 1;
    return test.low > 0 ? 2 : 0;
}

double operation_value(const Graph *graph, const Node *node, const double *values)
{
    const LinearTerm *operands = node_operands(graph, node);
    if (node->op == OP_SUM) {
        double sum = (node->offset.low + node->offset.high) / 2;
        for (int i = 0; i < node->count; i++)
            sum += operands[i].coefficient * values[operands[i].variable];
        return sum;
    }
    double a = values[operands[0].variable];
    double b = values[operands[node->count - 1].variable];
    switch (node->op) {
    case OP_PRODUCT:
        return a * b;
    case OP_QUOTIENT:
        return a / b;
    case OP_MAX:
        return fmax(a, b);
    case OP_IF:
        return a <= 0 ? values[operands[1].variable] : b;
    default:
        return curve_value(node, a);
    }
}

void graph_values(const Graph *graph, const double *x, double *values)
{
    vector_copy(values, x, graph->variable_count);
    for (int k = graph->variable_count; k < graph->nodes.count; k++)
        values[k] = operation_value(graph, &graph->nodes.items[k], values);
}

static double derivative(const Graph *graph, int index, int operand, const double *values)
{
    const Node *node = &graph->nodes.items[index];
    const LinearTerm *operands = node_operands(graph, node);
    if (node->op == OP_SUM)
        return operands[operand].coefficient;
    double a = values[operands[0].variable];
    double b = values[operands[node->count - 1].variable];
    switch (node->op) {
    case OP_PRODUCT:
        return operand == 0 ? b : a;
    case OP_QUOTIENT:
        return (operand == 0 ? 1 : -values[index]) / b;
    case OP_MAX:
        return operand == (a < b);
    case OP_IF:
        return operand == (a <= 0 ? 1 : 2);
    case OP_ENTROPY:
        return log(a) + 1;
    default:
        return unary_derivatives(&node->atom, a).slope;
    }
}

void graph_slopes(const Graph *graph, const double *values, int root, double weight, double *slopes)
{
    vector_fill(slopes, 0, graph->nodes.count);
    slopes[root] = weight;
    for (int k = root; k >= graph->variable_count; k--) {
        const Node *node = &graph->nodes.items[k];
        for (int i = 0; slopes[k] != 0 && i < node->count; i++) {
            double own = derivative(graph, k, i, values);
            slopes[node_operands(graph, node)[i].variable] += own == 0 ? 0 : slopes[k] * own;
        }
    }
}

// One allowance for all roundings is several times quicker. NaN if an end is infinite.
static Interval long_sum_range(const Node *node, const LinearTerm *operands, const Interval *ranges)
{
    Interval sum = {0, 0};
    Interval size = {0, 0};
    for (int i = 0; i < node->count; i++) {
        Interval range = ranges[operands[i].variable];
        double factor = operands[i].coefficient;
        double low = factor * (factor > 0 ? range.low : range.high);
        double high = factor * (factor > 0 ? range.high : range.low);
        sum = (Interval){sum.low + low, sum.high + high};
        size = (Interval){size.low + fabs(low), size.high + fabs(high)};
    }
    double share = (node->count + 2) * DBL_EPSILON;
    if (!isfinite(size.low + size.high))
        return interval_point(NAN);
    return interval_add(node->offset,
                        (Interval){sum.low - share * size.low, sum.high + share * size.high});
}

static Interval sum_range(const Node *node, const LinearTerm *operands, const Interval *ranges)
{
    Interval quick = node->count > LONG_SUM && !node->is_whole
                         ? long_sum_range(node, operands, ranges)
                         : interval_point(NAN);
    if (!isnan(quick.low))
        return quick;
    Interval sum = node->offset;
    for (int i = 0; i < node->count; i++) {
        Interval term = ranges[operands[i].variable];
        if (range_is_empty(term))
            return NO_RANGE;
        sum = interval_add(sum, interval_scale(term, operands[i].coefficient));
    }
    return sum;
}

Interval operation_range(const Graph *graph, const Node *node, const Interval *ranges)
{
    const LinearTerm *operands = node_operands(graph, node);
    if (node->op == OP_SUM)
        return sum_range(node, operands, ranges);
    Interval a = ranges[operands[0].variable];
    Interval b = ranges[operands[node->count - 1].variable];
    if (range_is_empty(a) || (range_is_empty(b) && node->op != OP_IF))
        return NO_RANGE;
    switch (node->op) {
    case OP_PRODUCT:
        return interval_multiply(a, b);
    case OP_QUOTIENT:
        return b.low == 0 && b.high == 0 ? NO_RANGE : interval_divide(a, b);
    case OP_MAX:
        return (Interval){fmax(a.low, b.low), fmax(a.high, b.high)};
    case OP_IF: {
        int branch = operation_branch(graph, node, ranges);
        return branch ? ranges[operands[branch].variable]
                      : interval_hull(ranges[operands[1].variable], b);
    }
    default:
        return curve_range(node, a);
    }
}

Interval operation_slope(const Graph *graph, int index, int operand, const Interval *ranges)
{
    const Node *node = &graph->nodes.items[index];
    const LinearTerm *operands = node_operands(graph, node);
    if (node->op == OP_SUM)
        return interval_point(operands[operand].coefficient);
    Interval own = ranges[operands[operand].variable];
    Interval other = ranges[operands[node->count == 2 ? 1 - operand : 0].variable];
    switch (node->op) {
    case OP_PRODUCT:
        return other;
    case OP_QUOTIENT:
        return operand == 0 ? interval_divide(interval_point(1), other)
                            : interval_negate(interval_divide(ranges[index], own));
    case OP_MAX:
        return (Interval){own.low > other.high, own.high >= other.low};
    case OP_IF: {
        int branch = operation_branch(graph, node, ranges);
        if (branch)
            return interval_point(operand == branch);
        return operand == 0 ? WHOLE_LINE : (Interval){0, 1};
    }
    default:
        return curve_bending(node, own).slope;
    }
}

bool operation_is_rough(const Graph *graph, const Node *node, const Interval *ranges)
{
    if (node->op == OP_SUM || node->op == OP_PRODUCT || node->op == OP_MAX)
        return false;
    Interval u = ranges[node_operands(graph, node)[node->op == OP_QUOTIENT].variable];
    if (node->op == OP_IF)
        return u.low <= DBL_MIN && u.high >= 0;
    if (node_is(node, ATOM_FLOOR))
        return !(u.low > forgiving_floor(u.high));
    if (node_is(node, ATOM_TAN))
        return isinf(interval_tan(u).low);
    bool has_pole =
        node->op == OP_QUOTIENT || (node_is(node, ATOM_POWER) && node->atom.exponent < 0);
    return (has_pole || curve_domain(node).low == 0) && holds_zero(u);
}
