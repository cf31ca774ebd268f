// Bounds from a linear relaxation, which has a column for each node. It starts with the sums alone,
// and takes in the facets and tangents that its solution violates.
#pragma once

#include "engines/milp/node.h"
#include "oracle/global/query.h"
#include "oracle/global/relaxation/ranges.h"

typedef struct {
    const Graph *graph;
    Milp milp;
    MilpNode lp;
    Ints owners;      // For each row, the node that it holds, or -1
    double *pressure; // For each node, what a unit of its value is worth to the bound
    double *scratch, *gradient;
    Multipliers kept;
    LinearTerms terms;
    double work;
} Planes;

typedef enum {
    PLANES_SOLVED, // planes_point() and `pressure` are set
    PLANES_EMPTY,  // No point is within the ranges
    PLANES_UNSOLVED,
} PlanesResult;

// The Planes may not move afterwards.
void planes_init(Planes *planes, const Graph *graph, Interrupt interrupt);
void planes_free(Planes *planes);

// Puts the best plane that it finds for the query into `floor`, and stops once that proves
// `target`. `hint`, if given, is a decision near which the least value is expected.
PlanesResult planes_bound(Planes *planes, const Ranges *ranges, const Query *query, double target,
                          const double *hint, double *floor);
// A lower bound on sign * node.
double planes_least(Planes *planes, const Ranges *ranges, int node, double sign);
// Straight after PLANES_SOLVED: narrows each node to what that relaxation allows. False if this
// leaves nothing.
bool planes_narrow(Planes *planes, Ranges *ranges, const Ints *nodes);
// After that: planes_bound() for one outcome, going on from the last basis. The ranges have
// narrowed.
PlanesResult planes_bound_again(Planes *planes, const Ranges *ranges, const Query *query,
                                double target, double *floor);

// The relaxed value of each node, unless it is bare.
static inline const double *planes_point(const Planes *planes)
{
    return planes->lp.x;
}
