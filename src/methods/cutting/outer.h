// The outer approximation of the cutting-plane methods: a polytope that holds every outcome, with
// its vertices ranked by a value, drawn on the trace as it changes. Arguments are in the frame's
// coordinates.
#pragma once

#include "geometry/polytope/polytope.h"
#include "methods/cutting/drawn_edges.h"
#include "run/pool.h"

// A vertex's value.
typedef struct {
    double (*value)(MethodState *method, const PolytopeVertex *vertex);
    MethodState *method;
} Ranking;

typedef struct {
    const Problem *problem;
    Trace *trace;
    Frame frame;
    Ranking ranking;
    Polytope *polytope;
    Pool *pool;        // The vertices that are not directions, numbered as in the polytope
    int vertex_count;  // Of those, the live ones
    int seen;          // The vertices before this one have been drawn
    Ints cuts;         // The shape of each facet
    ShapeId shown_cut; // Drawn, and not yet made
    DrawnEdges edges;
} Outer;

// Takes the polytope, or with NULL starts from all that is nowhere better than the frame's origin.
// Does not draw it yet.
Outer *outer_create(const MethodContext *context, const Frame *frame, Polytope *polytope,
                    Ranking ranking);
void outer_free(Outer *outer);
// Draws the first polytope, whose sides must leave no line in it.
void outer_begin(Outer *outer);

// Selects a vertex, unless none is left or the polytopes are too large. `other` may be NULL.
bool outer_select(Outer *outer, const Polytope *other, Error *error);
Coordinates outer_selected(const Outer *outer);
// Computes a vertex's value again, and says whether it has moved down the ranks.
bool outer_revalue(Outer *outer, int vertex);

// Draws the plane of the next cut, a step before it is made.
void outer_show_cut(Outer *outer, const Halfspace *cut, const double *touching);
// Cuts the polytope and words the result. False, without words, if that removes nothing. An exact
// polytope takes the same cut as `exact`, which is NULL for any other.
bool outer_cut(Outer *outer, const Halfspace *cut, ExactVector *exact, const double *touching);
// Appends a halfspace in the user's terms, such as "0.4*cost + 0.6*risk >= 3".
void outer_describe(const Outer *outer, const Halfspace *halfspace, Text *out);
