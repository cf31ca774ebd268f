// The convex terms of a model, each held up by a column of the Milp that tangents push above it.
//
// A sum is taken apart into its squares and other terms where each is convex on its own. Tangents
// to terms of one dimension converge in a few rounds, and those to a whole sum only in hundreds.
#pragma once

#include "engines/milp/milp.h"
#include "problem/curvature.h"

typedef struct {
    Function function;
    bool is_squared; // The term is the square of the function, which is then affine
    Ints variables;
    int column;
} Curve;

// Zeroed Curves are empty.
typedef struct {
    ARRAY(Curve) curves;
    Doubles gradient, point;
    LinearTerms cut;
} Curves;

void curves_free(Curves *curves);
// Appends terms whose sum is the function less its constant, once the new columns that they use are
// as low as their curves allow. The Milp's first columns are the domain's variables.
void curves_linearise(Curves *curves, const Function *function, const Domain *domain, Milp *milp,
                      LinearTerms *terms);
// Adds a tangent to each curve that x is under, and says whether there was one. Where a curve has
// no tangent at x, one is taken on the way to `inside`.
bool curves_separate(Curves *curves, const double *x, const double *inside, Milp *milp);
