#include "oracle/global/branching.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <float.h>

enum { LOW, HIGH };
// Stands for an infinite slope or distance, so that products of them can still be compared.
static const double VAST = 1e100;
// A split goes through 0, where kinks and poles are, if that leaves this share on either side.
static const double LEAST_SIDE = 0.1;
// A variable that is used once adds nothing to the excess of a range, so it is the last resort.
static const double SINGLE_USE = 0.1;

void brancher_init(Brancher *brancher, const Ranges *whole)
{
    int count = whole->graph->nodes.count;
    *brancher = (Brancher){whole->graph,
                           whole->of,
                           NEW_ARRAY(double, count),
                           {NEW_ARRAY(double, count), NEW_ARRAY(double, count)}};
}

void brancher_free(Brancher *brancher)
{
    free(brancher->values);
    free(brancher->blame[LOW]);
    free(brancher->blame[HIGH]);
}

static bool halve(const Ranges *ranges, int node, Split *split)
{
    Interval range = ranges->of[node];
    double at = interval_centre(range);
    double width = range.high - range.low;
    bool is_variable = node < ranges->graph->variable_count;
    if (!ranges->is_needed[node] || !(width > fmax(GLOBAL_THINNEST * fabs(at), sqrt(DBL_MIN))) ||
        (isinf(width) && (!is_variable || fabs(at) > GLOBAL_FARTHEST)))
        return false;
    if (ranges->graph->nodes.items[node].is_whole) {
        *split = (Split){node, floor(at), floor(at) + 1};
        return true;
    }
    at = fmin(-range.low, range.high) >= LEAST_SIDE * width ? 0 : at;
    *split = (Split){node, at, at};
    return true;
}

// A jump is split where it happens.
static bool split_jump(const Ranges *ranges, int k, Split *split)
{
    const Node *node = &ranges->graph->nodes.items[k];
    if (node_is(node, ATOM_FLOOR))
        return halve(ranges, k, split);
    if (node->op != OP_IF || !ranges->is_needed[k] ||
        operation_branch(ranges->graph, node, ranges->of))
        return false;
    *split = (Split){node_operands(ranges->graph, node)->variable, 0, DBL_MIN};
    return true;
}

static double share_left(const Brancher *brancher, const Ranges *ranges, int node)
{
    double width = ranges->of[node].high - ranges->of[node].low;
    double whole = brancher->whole[node].high - brancher->whole[node].low;
    if (isinf(width))
        return 1 + 1 / (1 + fabs(interval_centre(ranges->of[node])));
    return width / (isfinite(whole) ? whole : width + interval_abs(ranges->of[node]).high);
}

bool split_widest(const Brancher *brancher, const Ranges *ranges, Split *split)
{
    double widest = 0;
    for (int j = 0; j < brancher->graph->variable_count; j++) {
        const Node *variable = &brancher->graph->nodes.items[j];
        double share =
            variable->is_bent || variable->is_whole ? share_left(brancher, ranges, j) : 0;
        if (share > widest && halve(ranges, j, split))
            widest = share;
    }
    return widest > 0;
}

static bool split_fraction(const Ranges *ranges, const double *point, Split *split)
{
    double farthest = NEARLY_WHOLE;
    for (int j = 0; j < ranges->graph->variable_count; j++) {
        double fraction = fabs(point[j] - round(point[j]));
        if (ranges->graph->nodes.items[j].is_whole && fraction > farthest &&
            point[j] > ranges->of[j].low && point[j] < ranges->of[j].high) {
            farthest = fraction;
            *split = (Split){j, floor(point[j]), ceil(point[j])};
        }
    }
    return farthest > NEARLY_WHOLE;
}

static bool split_operand(const Brancher *brancher, const Ranges *ranges, int k, Split *split)
{
    const Node *node = &brancher->graph->nodes.items[k];
    if (node->op == OP_IF || node_is(node, ATOM_FLOOR))
        return split_jump(ranges, k, split);
    int a = node_operands(brancher->graph, node)[0].variable;
    int b = node_operands(brancher->graph, node)[node->count - 1].variable;
    // The envelope of a quotient is exact once its denominator is fixed.
    if (node->op == OP_QUOTIENT ||
        share_left(brancher, ranges, b) > share_left(brancher, ranges, a))
        return halve(ranges, b, split) || halve(ranges, a, split);
    return halve(ranges, a, split) || halve(ranges, b, split);
}

bool split_by_relaxation(const Brancher *brancher, const Ranges *ranges, const double *point,
                         const double *pressure, Split *split)
{
    const Graph *graph = brancher->graph;
    if (split_fraction(ranges, point, split))
        return true;
    double worst = 0;
    for (int k = graph->variable_count; k < graph->nodes.count; k++) {
        const Node *node = &graph->nodes.items[k];
        if (node->op == OP_SUM || !ranges->is_needed[k] || pressure[k] == 0)
            continue;
        double width = ranges->of[k].high - ranges->of[k].low;
        double miss = fabs(operation_value(graph, node, point) - point[k]);
        double cost = pressure[k] * fmin(miss, width);
        if (cost > worst && !(miss <= GLOBAL_LEAST_CUT * width) &&
            split_operand(brancher, ranges, k, split))
            worst = cost;
    }
    return worst > 0;
}

// The share of the way from `from` to `end` that lies before `limit`.
static double share_before(double from, double limit, double end)
{
    double share = (from - limit) / clamp(from - end, -VAST, VAST);
    return share > 0 ? fmin(share, 1) : 0;
}

// A miss by rounding would otherwise draw every split to a range that is already as thin as that.
static double weight_of_miss(const Brancher *brancher, int node, double miss)
{
    double least = GLOBAL_ACCURACY * (brancher->whole[node].high - brancher->whole[node].low);
    return isfinite(least) && miss < least ? miss / least : 1;
}

// Evaluates the graph at x, keeping every value within its range. Where that changes one, x is not
// in this part, and the range's reach on that side is what hides it.
static void blame_ranges(Brancher *brancher, const Ranges *ranges, const double *x)
{
    const Graph *graph = brancher->graph;
    for (int k = 0; k < graph->nodes.count; k++) {
        const Node *node = &graph->nodes.items[k];
        double value =
            k < graph->variable_count ? x[k] : operation_value(graph, node, brancher->values);
        Interval range = ranges->of[k];
        brancher->blame[LOW][k] = brancher->blame[HIGH][k] = 0;
        if (ranges->is_needed[k] && value > range.high)
            brancher->blame[LOW][k] =
                weight_of_miss(brancher, k, value - range.high) *
                share_before(fmin(value, VAST), range.high, ranges->natural[k].low);
        if (ranges->is_needed[k] && value < range.low)
            brancher->blame[HIGH][k] =
                weight_of_miss(brancher, k, range.low - value) *
                share_before(fmax(value, -VAST), range.low, ranges->natural[k].high);
        brancher->values[k] = clamp(value, fmax(range.low, -VAST), fmin(range.high, VAST));
    }
}

static void blame_outcomes(Brancher *brancher, const Ranges *ranges, const Query *query,
                           double target)
{
    double slack[MAX_OUTCOMES] = {0};
    for (int i = 0; i < query->count; i++) {
        int k = brancher->graph->outcomes[i];
        slack[i] = fmin(brancher->values[k] - ranges->of[k].low, VAST);
    }
    double total = vector_dot(query->weights, slack, query->count);
    for (int i = 0; i < query->count; i++) {
        int k = brancher->graph->outcomes[i];
        double value = brancher->values[k];
        double limit = query->limits[i];
        limit += query->is_ray && query->weights[i] > 0 ? target * query->weights[i] : 0;
        brancher->blame[LOW][k] +=
            value > limit ? share_before(value, limit, ranges->of[k].low) : 0;
        // A little goes to every outcome that counts, in case x is beyond no limit.
        if (total > 0)
            brancher->blame[LOW][k] += (query->is_ray ? SINGLE_USE * SINGLE_USE : 1) *
                                       query->weights[i] * slack[i] / total;
    }
}

// What each end of an operand's range adds to the reach of its node towards `side`.
static void contributions(const Brancher *brancher, const Ranges *ranges, int operand,
                          Interval slope, int side, double parts[2])
{
    Interval range = ranges->of[operand];
    double value = brancher->values[operand];
    if (range_is_empty(range))
        range = interval_point(value);
    slope = side == LOW ? slope : interval_negate(slope);
    parts[LOW] = clamp(slope.high, 0, VAST) * clamp(value - range.low, 0, VAST);
    parts[HIGH] = clamp(-slope.low, 0, VAST) * clamp(range.high - value, 0, VAST);
}

static void pass_blame_down(Brancher *brancher, const Ranges *ranges, const Interval *slopes, int k,
                            int side)
{
    const Node *node = &brancher->graph->nodes.items[k];
    const LinearTerm *operands = node_operands(brancher->graph, node);
    double parts[2];
    double total = 0;
    for (int i = 0; i < node->count; i++) {
        contributions(brancher, ranges, operands[i].variable, slopes[node->first + i], side, parts);
        total += parts[LOW] + parts[HIGH];
    }
    for (int i = 0; total > 0 && i < node->count; i++) {
        contributions(brancher, ranges, operands[i].variable, slopes[node->first + i], side, parts);
        for (int end = LOW; end <= HIGH; end++)
            brancher->blame[end][operands[i].variable] +=
                brancher->blame[side][k] * (parts[end] / total);
    }
}

bool split_by_blame(Brancher *brancher, const Ranges *ranges, const Interval *slopes,
                    const Query *query, double target, const double *x, Split *split)
{
    const Graph *graph = brancher->graph;
    blame_ranges(brancher, ranges, x);
    blame_outcomes(brancher, ranges, query, target);
    double worst = 0;
    for (int k = graph->nodes.count - 1; k >= 0; k--) {
        const Node *node = &graph->nodes.items[k];
        double blame = brancher->blame[LOW][k] + brancher->blame[HIGH][k];
        bool is_shared = node->uses - (node->op != OP_VARIABLE && node->is_root) > 1;
        // Halving a range that the value has left would not bring the two together.
        bool is_inside = k < graph->variable_count ||
                         operation_value(graph, node, brancher->values) == brancher->values[k];
        double score = node->op == OP_VARIABLE && !is_shared ? SINGLE_USE * blame : blame;
        if (score > worst &&
            (split_jump(ranges, k, split) ||
             ((node->op == OP_VARIABLE || (is_shared && is_inside)) && halve(ranges, k, split))))
            worst = score;
        for (int side = LOW; side <= HIGH; side++)
            if (brancher->blame[side][k] > 0)
                pass_blame_down(brancher, ranges, slopes, k, side);
    }
    return worst > 0;
}
