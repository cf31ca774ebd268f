// A function of the variables, compiled for fast evaluation with exact derivatives:
// constant + linear terms + quadratic terms + atoms.
#pragma once

#include "base/array.h"

#include <stdbool.h>

typedef struct Atom Atom; // atom.h

typedef struct {
    int variable;
    double coefficient;
} LinearTerm;
typedef ARRAY(LinearTerm) LinearTerms;

// By variable, for qsort and bsearch.
int linear_term_order(const void *a, const void *b);

// coefficient * x[row] * x[column], with row >= column
typedef struct {
    int row, column;
    double coefficient;
} QuadraticTerm;

// Terms are sorted, merged and never zero.
typedef struct {
    double constant;
    LinearTerms linear;
    ARRAY(QuadraticTerm) quadratic;
    ARRAY(Atom) atoms;
} Function;

bool function_is_affine(const Function *function);
// Whether its Hessian is constant. It may still keep squares among its other terms.
bool function_is_quadratic(const Function *function);
// Whether it is a sum of functions of one variable each, so that its Hessian is diagonal.
bool function_is_separable(const Function *function);
// NaN outside the function's domain.
double function_value(const Function *function, const double *x);
// Adds weight * gradient to a dense vector, and returns the unweighted value. At a kink it gives a
// subgradient.
double function_add_gradient(const Function *function, const double *x, double weight,
                             double *gradient);
// Adds weight * Hessian to the entries hessian[row * stride + column] with row >= column.
void function_add_hessian(const Function *function, const double *x, double weight, double *hessian,
                          int stride);
// The same for a separable function of `count` variables, whose Hessian is a vector.
void function_add_diagonal(const Function *function, const double *x, double weight,
                           double *diagonal, int count);

// The lower triangle of a Hessian, as entries that may repeat. A zeroed one is empty.
typedef struct {
    ARRAY(QuadraticTerm) entries;
    double *zeros; // Room to work in
} HessianTerms;

// The same for a sparse Hessian, in `count` variables.
void function_append_hessian(const Function *function, const double *x, double weight, int count,
                             HessianTerms *terms);
void hessian_terms_free(HessianTerms *terms);
// About how many entries that appends, at most.
double function_hessian_size(const Function *function);

void function_free(Function *function);
