// The LPs of Muu and Tuyen (2002) as they print them: the best goal among the decisions that belong
// to a weight, and Lemma 3.1. Goals here are minimised: a maximised one is negated.
#pragma once

#include "oracle/ratio/ratio_vertices.h"

typedef enum {
    RELAX_ONE_WEIGHT, // phi(w) itself
    RELAX_PRINTED,    // The dual of the lemma's LP for one corner of a simplex
} RelaxationKind;

typedef struct {
    double value;                  // What x attains
    double *x;                     // The caller gives the room
    double parts[2 * MOST_RATIOS]; // M(., x, y) is the dot product of these with y's parts
} Relaxed;

typedef struct Relaxation Relaxation;

// `known` may grow later. With NULL, "for all y" is dualised and no vertices are needed.
Relaxation *relaxation_create(RatioSet *set, RelaxationKind kind, const KnownVertices *known);
void relaxation_free(Relaxation *relaxation);

// `corners` is one weight, and `pinned` -1; or as many as there are ratios, and the one whose LP is
// wanted. That may be STATUS_INFEASIBLE.
bool relaxation_solve(Relaxation *relaxation, const double *corners, int pinned, Relaxed *relaxed,
                      Error *error);
// Appends a line for each constraint and vertex that had a multiplier in the last solution.
void relaxation_report(const Relaxation *relaxation, Text *out);
