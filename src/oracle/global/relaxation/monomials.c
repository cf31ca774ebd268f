// Column k is the logarithm of node k, and every row is a sum that has a least value.
#include "oracle/global/relaxation/monomials.h"

#include "base/memory.h"
#include "engines/milp/node.h"
#include "numeric/tolerances.h"

typedef struct {
    const Ranges *ranges;
    Milp milp;
    bool *is_positive;
    LinearTerms terms;
} Logarithms;

static bool is_usable(const Ranges *ranges, int node)
{
    return ranges->is_needed[node] && ranges->of[node].low >= 0 && ranges->of[node].high > 0;
}

static void add_row(Logarithms *logs, const LinearTerm *terms, int count, double least)
{
    for (int i = 0; i < count; i++)
        if (!is_usable(logs->ranges, terms[i].variable))
            return;
    milp_add_row(&logs->milp, terms, count, (Interval){least, INFINITY});
}

// The terms and the offset add up to 0. If only one can be negative, it outweighs each other one.
static void add_balance(Logarithms *logs, Interval offset, double side)
{
    const LinearTerm *terms = logs->terms.items;
    int negatives = interval_scale(offset, side).low < 0 ? 2 : 0;
    LinearTerm heavy = {0};
    for (int i = 0; i < logs->terms.count; i++) {
        if (interval_scale(logs->ranges->of[terms[i].variable], side * terms[i].coefficient).low <
            0) {
            heavy = terms[i];
            negatives++;
        }
    }
    for (int i = 0; negatives == 1 && i < logs->terms.count; i++) {
        if (side * terms[i].coefficient <= 0)
            continue;
        Interval share = interval_divide(interval_point(-terms[i].coefficient),
                                         interval_point(heavy.coefficient));
        add_row(logs, (LinearTerm[]){{heavy.variable, 1}, {terms[i].variable, -1}}, 2,
                interval_log(share).low);
    }
}

static void add_node(Logarithms *logs, int k, double side)
{
    const Node *node = &logs->ranges->graph->nodes.items[k];
    const LinearTerm *operands = node_operands(logs->ranges->graph, node);
    if (node->op == OP_SUM) {
        logs->terms.count = 0;
        ARRAY_PUSH(logs->terms, (LinearTerm){k, -1});
        for (int i = 0; i < node->count; i++)
            ARRAY_PUSH(logs->terms, operands[i]);
        add_balance(logs, node->offset, side);
        return;
    }
    int a = operands[0].variable;
    int b = operands[node->count - 1].variable;
    logs->is_positive[b] |= node->op == OP_QUOTIENT && is_usable(logs->ranges, b);
    if (node_is(node, ATOM_POWER))
        add_row(logs, (LinearTerm[]){{k, -side}, {a, side * node->atom.exponent}}, 2, 0);
    else if ((node->op == OP_PRODUCT || node->op == OP_QUOTIENT) && a != b)
        add_row(logs,
                (LinearTerm[]){{k, -side}, {a, side}, {b, node->op == OP_PRODUCT ? side : -side}},
                3, 0);
}

// Whether the row's nodes with coefficients of this sign are all known to be positive.
static bool has_positive_side(const Logarithms *logs, int line, double sign)
{
    const LinearTerm *terms = milp_terms(&logs->milp, line);
    for (int i = 0; i < logs->milp.lines.items[line].count; i++)
        if (sign * terms[i].coefficient > 0 && !logs->is_positive[terms[i].variable])
            return false;
    return true;
}

// A row says that one product is at least another, so it is positive if the other is. Where both
// may be 0, as in x*y >= x*z, the logarithms prove nothing, and the row is dropped.
static void keep_positive_rows(Logarithms *logs)
{
    Milp *milp = &logs->milp;
    for (bool has_spread = true; has_spread;) {
        has_spread = false;
        for (int line = milp->columns; line < milp->lines.count; line++) {
            if (!has_positive_side(logs, line, -1) || has_positive_side(logs, line, 1))
                continue;
            for (int i = 0; i < milp->lines.items[line].count; i++)
                logs->is_positive[milp_terms(milp, line)[i].variable] = true;
            has_spread = true;
        }
    }
    for (int line = milp->columns; line < milp->lines.count; line++)
        if (!has_positive_side(logs, line, -1))
            milp->lines.items[line].bounds = WHOLE_LINE;
}

static void build(Logarithms *logs)
{
    const Ranges *ranges = logs->ranges;
    for (int k = 0; k < ranges->graph->nodes.count; k++) {
        bool usable = is_usable(ranges, k);
        logs->is_positive[k] = usable && ranges->of[k].low > 0;
        milp_add_column(&logs->milp, usable ? interval_log(ranges->of[k]) : interval_point(0), 1,
                        false);
    }
    for (int k = ranges->graph->variable_count; k < ranges->graph->nodes.count; k++)
        for (int side = -1; ranges->is_needed[k] && side <= 1; side += 2)
            add_node(logs, k, side);
    keep_positive_rows(logs);
}

bool monomials_narrow(Ranges *ranges, int first, int end, Interrupt interrupt)
{
    Logarithms logs = {.ranges = ranges,
                       .is_positive = NEW_ARRAY(bool, ranges->graph->nodes.count)};
    build(&logs);
    MilpNode lp;
    node_init(&lp, &logs.milp, interrupt);
    bool holds = true;
    for (int k = 2 * first; holds && k < 2 * end; k++) {
        if (!logs.is_positive[k / 2])
            continue;
        double sign = k % 2 ? -1 : 1;
        logs.milp.lines.items[k / 2].cost = sign;
        node_restart(&lp);
        if (node_solve(&lp, INFINITY) == NODE_OPEN) {
            Interval logarithm =
                interval_scale((Interval){lp.bound - LOGARITHM_SLACK, INFINITY}, sign);
            holds = ranges_limit(ranges, k / 2, interval_exp(logarithm));
        }
        logs.milp.lines.items[k / 2].cost = 0;
    }
    node_free(&lp);
    milp_free(&logs.milp);
    ARRAY_FREE(logs.terms);
    free(logs.is_positive);
    return holds;
}
