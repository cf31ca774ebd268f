// A proved bound on the minimised goal over the decisions that belong to a simplex of weights:
// equation (8) of Muu and Tuyen (2002), with a multiplier on the goal for each corner.
#pragma once

#include "geometry/simplex.h"
#include "oracle/ratio/ratio_vertices.h"

typedef struct {
    const double *corners;
    int corner_count; // 1, or as many as there are ratios
    // Where M(w, x, y) <= 0 is asked; NULL for every vertex.
    const KnownVertices *known;
    // No higher bound is needed. A finite one makes bounds much stronger, since a corner can no
    // longer lend a poor decision to the mix.
    double ceiling;
    bool may_be_rough; // If the bound cannot reach a finite ceiling, it need not be the best
    bool is_a_check;   // It is no part of a method's work, and is not counted
} CellQuestion;

typedef struct {
    double bound;
    double value;                  // The goal at x
    double *x;                     // The relaxed solution; the caller gives the room
    double parts[2 * MOST_RATIOS]; // M(., x, y) is the dot product of these with y's parts
    SimplexEdge edge;              // The one whose ends the relaxation most needs to be far apart
} CellBound;

typedef struct CellBounder CellBounder;

// The set has been prepared, and outlives it.
CellBounder *bounder_create(RatioSet *set);
void bounder_free(CellBounder *bounder);

// Counts as one subproblem.
bool bounder_solve(CellBounder *bounder, const CellQuestion *question, CellBound *answer,
                   Error *error);
// Appends the proof of the last bound, in the user's sense.
void bounder_report(const CellBounder *bounder, Text *out);
