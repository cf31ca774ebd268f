// One operation of a graph: its value, range and slopes, from those of its operands. Arrays have an
// entry for each node.
#pragma once

#include "oracle/global/relaxation/graph.h"

enum { LONG_SUM = 32 }; // Terms, beyond which speed counts for more than the last digit

#define NO_RANGE ((Interval){INFINITY, -INFINITY})

static inline bool range_is_empty(Interval range)
{
    return range.low > range.high;
}

// Which operand an OP_IF takes throughout these ranges, or 0 if that is open.
int operation_branch(const Graph *graph, const Node *node, const Interval *ranges);
double operation_value(const Graph *graph, const Node *node, const double *values);
// Of all nodes, at a decision.
void graph_values(const Graph *graph, const double *x, double *values);
// The derivatives of weight * root by all nodes, at those values.
void graph_slopes(const Graph *graph, const double *values, int root, double weight,
                  double *slopes);
// Over the points at which it is defined; NO_RANGE if there are none.
Interval operation_range(const Graph *graph, const Node *node, const Interval *ranges);
// Encloses its derivative by one operand, on both sides of a kink.
Interval operation_slope(const Graph *graph, int index, int operand, const Interval *ranges);
// Whether the ranges reach a jump, a pole or the edge of its domain.
bool operation_is_rough(const Graph *graph, const Node *node, const Interval *ranges);

// For a unary operation.
double curve_value(const Node *node, double u);
Interval curve_range(const Node *node, Interval u);
Bending curve_bending(const Node *node, Interval u);
// Where it is defined, or has a limit.
Interval curve_domain(const Node *node);
