// Compiling writes out a defined sum g in both 1 + g and 2*g + x, and intervals would take those
// for unrelated. So in a graph an earlier sum takes the place of its terms again.
#pragma once

#include "oracle/global/relaxation/graph.h"

// Lists the sums that have the same first term, from the latest back. 0 ends a list.
typedef struct {
    int latest_sum;  // Of those that start with this node
    int earlier_sum; // Than this one
} SumLink;
typedef ARRAY(SumLink) SumLinks;

// Among terms that are in order; NULL if the node has none.
LinearTerm *terms_find(LinearTerm *terms, int count, int node);
// Puts the terms in order, joins those of one node, and brings in earlier sums.
void sum_simplify(const Graph *graph, SumLinks *links, Interval *offset, LinearTerms *terms);
// After sum_simplify(), for the node that it became.
void sum_remember(const Graph *graph, SumLinks *links, int sum);
