// What the cutting-plane methods with a goal share. The goal's best value over the outer polytope
// is at a vertex and bounds the optimum; a ray from that vertex gives a point and a cut.
#pragma once

#include "methods/cutting/outer.h"

typedef struct MethodState {
    const MethodContext *context;
    const Payoff *payoff;
    Frame frame;
    Outer *outer;

    // This iteration's, in minimised form
    Coordinates from, reached;
    Solution hit;
} Cutting;

Cutting *cutting_create(const MethodContext *context);
void cutting_free(Cutting *cutting);

// Finds the ideal point, and confines the polytope to what is nowhere better.
bool cutting_prepare(Cutting *cutting, Error *error);
// The row of the payoff table with the best goal.
int cutting_best_row(const Cutting *cutting);
// Makes that row the incumbent.
void cutting_offer_payoff(const Cutting *cutting);
// Draws the first polytope and sets the first bound, for the caller to word.
void cutting_begin(Cutting *cutting);

// Whole steps. `shape` says why a vertex is best, as in "convex".
bool cutting_select(Cutting *cutting, const char *shape, Error *error);
// `aim` is a line of the explanation, on the choice of direction.
bool cutting_shoot(Cutting *cutting, const double *direction, const char *aim, Error *error);
void cutting_update(Cutting *cutting);
bool cutting_cut(Cutting *cutting, Error *error);

// The hit's supporting halfspace, in the frame.
Halfspace cutting_plane(const Cutting *cutting);
