// A simplex method whose answers are exact, for a linear program with several outcomes.
//
// It pivots in floating point, and then proves the basis optimal: by error bounds, by residues
// where there is a tie, and by rational arithmetic, with further pivots, where there is a close
// call. The numbers of the program are read by fraction_meant().
//
// It minimises weights . (f(x) - t*direction, t) subject to f(x) - t*direction <= limits, where f
// is the outcomes, and leaves their constants out of the sum.
#pragma once

#include "engines/lp/lp.h"
#include "numeric/exact/exact_vector.h"

typedef struct Simplex Simplex;

// The program must be linear, and outlive it. There are no limits, and t is 0.
Simplex *simplex_create(const Program *program, Interrupt interrupt);
void simplex_free(Simplex *simplex);
// The largest term of an outcome, at the sizes that the coefficients suggest for the variables.
double simplex_outcome_unit(const Simplex *simplex, int outcome);

// Either may be NULL. A limit may be infinite, and without a direction t is 0.
void simplex_pose(Simplex *simplex, const double *limits, const double *direction);
// Starts from the last basis. There is a weight for each outcome, and then one for t.
LpResult simplex_minimise(Simplex *simplex, ExactVector *weights, Error *error);

// After LP_OPTIMAL.

// Whether another basis may give the same sum.
bool simplex_has_ties(const Simplex *simplex);
// Minimises a second sum among the decisions that are best for the first.
LpResult simplex_break_ties(Simplex *simplex, ExactVector *weights, Error *error);
// The decision, and its outcomes with their constants, to nearly all their digits. `t` may be NULL.
// False if it is interrupted.
bool simplex_solution(Simplex *simplex, double *x, double *y, Estimate *t, Error *error);
// The change of the first sum for each unit by which the active bound of a variable or a row rises,
// or by which a limit falls.
double simplex_variable_price(const Simplex *simplex, int variable);
double simplex_row_price(const Simplex *simplex, int row);
Estimate simplex_limit_price(const Simplex *simplex, int outcome);

// Without limits and t. The caller releases the vectors, before the simplex.

// The outcomes without their constants: after LP_OPTIMAL a point, and after LP_UNBOUNDED a
// direction in which the sum falls. The first is NULL if it is interrupted.
ExactVector *simplex_point(Simplex *simplex, Error *error);
ExactVector *simplex_direction(const Simplex *simplex);
// Keeps the optimal basis, and returns a number by which to start from it again.
int simplex_keep(Simplex *simplex);
void simplex_recall(Simplex *simplex, int kept);
// Whether the last call ended at another basis than it began with.
bool simplex_has_moved(const Simplex *simplex);
