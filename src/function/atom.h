// The nonlinear part of a Function: a sum of atoms, each a basic function of other Functions.
#pragma once

#include "function/function.h"
#include "language/expr.h"

// Those of expressions, but min(a, b) is kept as -max(-a, -b). a/b is the product of a and b^-1.
typedef enum {
    ATOM_PRODUCT = EXPR_PRODUCT,
    ATOM_POWER = EXPR_POWER,
    ATOM_EXP = EXPR_EXP,
    ATOM_LOG = EXPR_LOG,
    ATOM_ABS = EXPR_ABS,
    ATOM_SIN = EXPR_SIN,
    ATOM_COS = EXPR_COS,
    ATOM_TAN = EXPR_TAN,
    ATOM_ATAN = EXPR_ATAN,
    ATOM_FLOOR = EXPR_FLOOR,
    ATOM_MAX = EXPR_MAX,
    ATOM_IF = EXPR_IF, // Its second argument where its first is at most 0, and its third elsewhere
} AtomKind;

struct Atom {
    AtomKind kind;
    int count;
    double coefficient, exponent;
    Function *arguments;
};

static inline bool atom_is_unary(const Atom *atom)
{
    return atom->kind != ATOM_PRODUCT && atom->kind != ATOM_MAX && atom->kind != ATOM_IF;
}

// The atom, if the function is a constant plus that one atom; otherwise NULL.
const Atom *function_sole_atom(const Function *function);
// Whether an atom at any level passes the test.
bool function_has_atom(const Function *function, bool (*test)(const Atom *atom));
// The function's value. `*size` is the sum of the magnitudes of its terms, and `*unit`, if given,
// its largest coefficient.
double function_measure(const Function *function, const double *x, double *size, double *unit);
// Without its coefficient.
double atom_value(const Atom *atom, const double *x);

typedef struct {
    double value, slope, bend;
} Derivatives;

// For an atom of one argument, given that argument's value, and without its coefficient.
double unary_value(const Atom *atom, double argument);
Derivatives unary_derivatives(const Atom *atom, double u);

typedef struct {
    // Multiplies out small products of affine functions. They then evaluate faster, but intervals
    // enclose them less tightly.
    bool multiply_out;
    // If given, objective i becomes this multiple of variable i; otherwise, its expression.
    const double *objective_signs;
} CompileOptions;

Function function_compile(Term term, CompileOptions options);

// Functions are built by adding to them, in any order, and then tidying.
void function_add(Function *to, double factor, const Function *from);
void function_add_monomial(Function *to, int a, int b, double coefficient);
// Adds weight * a * b, for affine a and b.
void function_add_product(Function *to, double weight, const Function *a, const Function *b);
void function_tidy(Function *function);

Function function_scaled(const Function *function, double factor);
Atom atom_copy(const Atom *atom);
void atom_free(Atom *atom);
bool function_equal(const Function *a, const Function *b);
bool function_is_finite(const Function *function);
// Its terms at every level: a measure of the work of evaluating it.
long function_size(const Function *function);
// Appends the variables that it uses, perhaps more than once.
void function_append_variables(const Function *function, Ints *variables);
// The same, leaving the whole list sorted and without repeats.
void function_list_variables(const Function *function, Ints *variables);
// The place of a variable in such a list, which must hold it.
int place_in_list(const Ints *variables, int variable);
