// The feasible points found so far, of which none beats another. A point leaves only for a better
// one, because parts of the decision space are dropped on its word.
#pragma once

#include "oracle/archive.h"
#include "oracle/global/query.h"
#include "oracle/global/relaxation/graph.h"

typedef struct {
    const Program *program;
    const bool *is_integer;
    const Graph *graph;
    double *values; // Of its nodes, if it is much quicker to evaluate than the program; or NULL
    Archive known;
    double spacing[MAX_OUTCOMES]; // A point that gains less is kept only if it answers the query
    double cost, quick_cost;      // Of evaluating one decision, and with its outcomes from `values`
    double work;

    // The best point for the present query or, while none meets its limits, the nearest
    Query query;
    double *best_x, best_y[MAX_OUTCOMES];
    double best_value, best_excess;
    int gains; // How often it has changed
} Front;

void front_init(Front *front, const Program *program, const bool *is_integer, const Graph *graph);
void front_free(Front *front);

void front_pose(Front *front, const Query *query);
// Rounds x, moves it within its bounds, and checks it. False if it is not feasible.
bool front_offer(Front *front, double *x);
// Given the least value of each outcome in a part of the decision space, finds for each a ceiling
// from which on a known point is as good. False if one is as good as the whole part.
bool front_ceilings(Front *front, const double *least, double *ceilings);
