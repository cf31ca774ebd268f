// The LPs of Muu and Tuyen (2002): the best goal among the decisions that belong to a weight, and a
// bound on it over a simplex of weights. Goals here are minimised: a maximised one is negated.
#pragma once

#include "solver/ratio_set.h"

enum { MOST_RATIOS = 5 };

// Vertices y of the feasible set, against which M(w, x, y) <= 0 is asked. M depends on y only
// through the ratios' two parts, so those are what is kept. A zeroed one is empty.
typedef struct {
    int count;
    Doubles parts; // For each vertex: the numerators, then the denominators
} KnownVertices;

// False, and nothing is added, if rounding has left it infeasible.
bool known_vertices_add(KnownVertices *known, const RatioSet *set, const double *x);
// The greatest M(., x, y) over them, for the parts of a Relaxed, and the vertex that gives it.
double known_vertices_excess(const KnownVertices *known, const double *parts, int *worst);

typedef enum {
    RELAX_ONE_WEIGHT, // phi(w) itself
    // The dual of the paper's (8): a decision for each corner of the simplex, whose mix is feasible
    RELAX_PRINTED,
    RELAX_EACH_CORNER, // The same, with each of those decisions feasible: a stronger bound
} RelaxationKind;

typedef struct {
    double value;                  // What x attains
    double bound;                  // Proved by the multipliers
    double *x;                     // The caller gives the room
    double shares[MOST_RATIOS];    // How the corners are mixed
    double parts[2 * MOST_RATIOS]; // M(., x, y) is the dot product of these with y's parts
    // For each pair of corners, how much of the bound's weakness is due to their distance.
    double blame[MOST_RATIOS][MOST_RATIOS];
} Relaxed;

typedef struct Relaxation Relaxation;

// `known` may grow later. With NULL, "for all y" is dualised and no vertices are needed.
Relaxation *relaxation_create(RatioSet *set, RelaxationKind kind, const KnownVertices *known);
void relaxation_free(Relaxation *relaxation);

// `corners` is one weight, or as many as there are ratios. A `pinned` corner, if not -1, gets the
// whole share, which gives the paper's LP for that corner; that may be STATUS_INFEASIBLE.
bool relaxation_solve(Relaxation *relaxation, const double *corners, int pinned, Relaxed *relaxed,
                      Error *error);
// Appends a line for each constraint and vertex that had a multiplier in the last solution.
void relaxation_report(const Relaxation *relaxation, Text *out);

// The paper's (L_r): finds the vertex y with the greatest M(., x, y), and that value, scaled.
bool relaxed_worst_vertex(RatioSet *set, const double *parts, double *vertex, double *excess,
                          Error *error);
