// Any slope will do, so slopes are estimates. It is the height of the plane that intervals prove.
#include "oracle/global/relaxation/envelope.h"

#include "numeric/tolerances.h"

#include <float.h>

enum { PIECES = 8 };

// side * curve(u), over a range
typedef struct {
    const Node *node;
    double side;
    Interval u;
} Curve;

// Of side * curve(u) - slope * u
static double least_at(const Curve *curve, double slope, Interval u)
{
    Interval value = curve_range(curve->node, u);
    if (range_is_empty(value))
        return -INFINITY;
    return interval_subtract(interval_scale(value, curve->side), interval_scale(u, slope)).low;
}

// Between its ends, a function whose second derivative is at most b sags by b*width^2/8 at most.
static double least_over(const Curve *curve, double slope, Interval u)
{
    double bend = interval_scale(curve_bending(curve->node, u).bend, curve->side).high;
    double ends = fmin(least_at(curve, slope, interval_point(u.low)),
                       least_at(curve, slope, interval_point(u.high)));
    if (bend <= 0)
        return ends;
    Interval width = interval_subtract(interval_point(u.high), interval_point(u.low));
    Interval sag = interval_scale(interval_power(width, 2), bend / 8);
    return fmax(interval_subtract(interval_point(ends), sag).low, least_at(curve, slope, u));
}

static bool tangent(const Curve *curve, double at, double *slope, double *least)
{
    Interval u = curve->u;
    double margin = ENVELOPE_END_MARGIN * (isfinite(u.high - u.low) ? u.high - u.low : 1);
    if (fabs(at) < margin && curve_domain(curve->node).low == 0)
        at = clamp(margin, u.low, u.high);
    Interval slopes =
        interval_scale(curve_bending(curve->node, interval_point(at)).slope, curve->side);
    *slope = isinf(u.high) ? slopes.low : slopes.high;
    if (node_is(curve->node, ATOM_ABS))
        slopes = interval_point(*slope); // Every slope at the kink is that of a tangent
    Interval tilt = interval_multiply(interval_subtract(slopes, interval_point(*slope)),
                                      interval_subtract(u, interval_point(at)));
    *least = interval_add(interval_point(least_at(curve, *slope, interval_point(at))), tilt).low;
    return true;
}

// The slope, at `at`, of the lower hull of the curve's values at the ends of the pieces.
static double hull_slope(const Curve *curve, const double *ends, int pieces, double at)
{
    double values[PIECES + 1];
    for (int i = 0; i <= pieces; i++)
        values[i] = curve->side * curve_value(curve->node, ends[i]);
    for (int from = 0;;) {
        int to = pieces;
        double least = (values[to] - values[from]) / (ends[to] - ends[from]);
        for (int i = from + 1; i < pieces; i++) {
            double slope = (values[i] - values[from]) / (ends[i] - ends[from]);
            to = slope < least ? i : to;
            least = slope < least ? slope : least;
        }
        if (to == pieces || ends[to] >= at)
            return least;
        from = to;
    }
}

static bool chord(const Curve *curve, int pieces, double at, double *slope, double *least)
{
    Interval u = curve->u;
    double ends[PIECES + 1];
    for (int i = 0; i <= pieces; i++)
        ends[i] = i == pieces ? u.high : fmin(u.low + (u.high - u.low) * i / pieces, u.high);
    *slope = hull_slope(curve, ends, pieces, at);
    *least = INFINITY;
    for (int i = 0; i < pieces && isfinite(*slope); i++)
        *least = fmin(*least, least_over(curve, *slope, (Interval){ends[i], ends[i + 1]}));
    return true;
}

// Finds a line with side * curve(u) - slope * u >= least.
static bool line_under(const Curve *curve, double at, double *slope, double *least)
{
    if (node_is(curve->node, ATOM_FLOOR)) { // u - 1 <= floor(u) <= u, and a few roundings
        *slope = curve->side;
        *least = curve->side > 0 ? -1 : -4 * DBL_EPSILON * (1 + interval_abs(curve->u).high);
        return true;
    }
    bool is_abs = node_is(curve->node, ATOM_ABS);
    Interval bend = is_abs ? interval_point(1) : curve_bending(curve->node, curve->u).bend;
    bend = interval_scale(bend, curve->side);
    if (bend.low >= 0)
        return tangent(curve, at, slope, least);
    if (!isfinite(curve->u.high - curve->u.low))
        return false;
    if (!is_abs)
        return chord(curve, bend.high <= 0 ? 1 : PIECES, at, slope, least);
    *slope = (fabs(curve->u.low) - fabs(curve->u.high)) / (curve->u.high - curve->u.low);
    *least = fmin(least_at(curve, *slope, interval_point(curve->u.low)),
                  least_at(curve, *slope, interval_point(curve->u.high)));
    return true;
}

// McCormick (1976): side * (a - a0) * (b - b0) >= 0 at two corners (a0, b0) of the ranges.
static bool product_facet(const int nodes[3], const Interval *ranges, const double *point,
                          double side, Facet *facet)
{
    Interval a = ranges[nodes[1]];
    Interval b = ranges[nodes[2]];
    double best = -INFINITY;
    for (int corner = 0; corner < 2; corner++) {
        double a0 = corner ? a.high : a.low;
        double b0 = corner == (side > 0) ? b.high : b.low;
        double height = side * (b0 * point[nodes[1]] + a0 * point[nodes[2]] - a0 * b0);
        if (!isfinite(height) || height <= best)
            continue;
        best = height;
        *facet = (Facet){{{nodes[0], side}, {nodes[1], -side * b0}, {nodes[2], -side * a0}},
                         3,
                         interval_scale(interval_point(-side * a0), b0).low};
    }
    return isfinite(best);
}

// From above, max(a, b) is at most a + share * (b - a) plus the most that this leaves at the ends.
static bool max_facet(const int nodes[3], const Interval *ranges, const double *point, double side,
                      Facet *facet)
{
    if (side > 0) {
        int larger = nodes[point[nodes[1]] >= point[nodes[2]] ? 1 : 2];
        *facet = (Facet){{{nodes[0], 1}, {larger, -1}}, 2, 0};
        return true;
    }
    Interval lead = interval_subtract(ranges[nodes[2]], ranges[nodes[1]]);
    double share = lead.high <= 0 ? 0 : lead.low >= 0 ? 1 : lead.high / (lead.high - lead.low);
    double rest = 1 - share;
    share = 1 - rest; // Now they add up exactly
    double excess = fmax(interval_scale(lead, rest).high, interval_scale(lead, -share).high);
    *facet = (Facet){{{nodes[0], -1}, {nodes[1], rest}, {nodes[2], share}}, 3, -excess};
    return isfinite(share);
}

static bool find_facet(const Graph *graph, int index, const Interval *ranges, const double *point,
                       double side, Facet *facet)
{
    const Node *node = &graph->nodes.items[index];
    const LinearTerm *operands = node_operands(graph, node);
    int a = operands[0].variable;
    int b = operands[node->count - 1].variable;
    switch (node->op) {
    case OP_PRODUCT:
        return product_facet((int[]){index, a, b}, ranges, point, side, facet);
    case OP_QUOTIENT: // As the product that its numerator is
        side = point[a] < point[index] * point[b] ? 1 : -1;
        return a != b && product_facet((int[]){a, index, b}, ranges, point, side, facet);
    case OP_MAX:
        return max_facet((int[]){index, a, b}, ranges, point, side, facet);
    case OP_IF: {
        int branch = operation_branch(graph, node, ranges);
        *facet = (Facet){{{index, side}, {operands[branch].variable, -side}}, 2, 0};
        return branch != 0;
    }
    default: {
        Curve curve = {node, side, interval_meet(ranges[a], curve_domain(node))};
        double slope = 0;
        *facet = (Facet){{{index, side}, {a, 0}}, 2, 0};
        bool found =
            curve.u.low < curve.u.high &&
            line_under(&curve, clamp(point[a], curve.u.low, curve.u.high), &slope, &facet->least);
        facet->terms[1].coefficient = -slope;
        return found;
    }
    }
}

bool envelope_facet(const Graph *graph, int index, const Interval *ranges, const double *point,
                    double side, Facet *facet)
{
    bool found = find_facet(graph, index, ranges, point, side, facet) && isfinite(facet->least);
    for (int i = 0; found && i < facet->count; i++)
        found = isfinite(facet->terms[i].coefficient);
    return found;
}
