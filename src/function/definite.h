// Whether a symmetric matrix or a quadratic form is positive semidefinite, whatever its scale.
#pragma once

#include "base/interrupt.h"
#include "function/function.h"
#include "numeric/interval.h"

enum { MAX_DEFINITE_SIZE = 3000 };

typedef enum { DEFINITE_YES, DEFINITE_NO, DEFINITE_INTERRUPTED } Definiteness;

// Reads and overwrites the lower triangle of a matrix of n rows. With DEFINITE_NO it fills
// `direction`, if given, with a vector along which the form is negative.
Definiteness matrix_definiteness(double *matrix, int n, double slack, Interrupt interrupt,
                                 double *direction);

// Whether sign times the function's quadratic part is convex, leaving out variables that `box`
// fixes. False if it is too large to tell.
bool quadratic_is_convex(const Function *function, double sign, const Interval *box,
                         Interrupt interrupt);
// Whether its constant, linear and quadratic parts together are a sum of squares.
bool quadratic_is_sum_of_squares(const Function *function, Interrupt interrupt);
