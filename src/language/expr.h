// Expressions in the variables, with indices expanded and constants folded. They keep the shape
// that the user wrote, which is what tells a product of factors from a quadratic.
#pragma once

#include "base/arena.h"
#include "language/model.h"

typedef enum {
    EXPR_VARIABLE,
    EXPR_OBJECTIVE, // Only in a goal. Its operand, if any, is the objective's expression.
    EXPR_SUM,       // `number` plus the operands, which are neither constants nor sums
    EXPR_PRODUCT,   // Its operands have weight 1; a divisor is a power of -1
    EXPR_POWER,     // To the power `number`
    EXPR_EXP,
    EXPR_LOG,
    EXPR_ABS,
    EXPR_SIN,
    EXPR_COS,
    EXPR_TAN,
    EXPR_ATAN,
    EXPR_FLOOR,
    EXPR_MIN,
    EXPR_MAX,
    EXPR_IF, // Its second operand where its first is at most 0, and its third elsewhere
} ExprKind;

// weight * expr, or the constant `weight` if there is no expr.
typedef struct {
    double weight;
    const Expr *expr;
} Term;

struct Expr {
    ExprKind kind;
    int index; // Of a variable or objective
    int count;
    int depth, size, nonlinear_size; // Of the whole tree, for the limits
    double number;
    Term operands[];
};

// Owns expressions. A zeroed pool is empty.
typedef struct {
    Arena arena;
    ARRAY(Term) pending; // Operands of the nodes being gathered, innermost last
    long terms, nonlinear_terms;
    bool overflowed; // Some coefficient is not finite
} ExprPool;

// A sum, product, min or max in the making. Gathers must end in the reverse order of their starts.
typedef struct {
    ExprPool *pool;
    ExprKind kind;
    int first;
    double number;
} Gather;

void pool_free(ExprPool *pool);

Gather gather_start(ExprPool *pool, ExprKind kind);
void gather_add(Gather *gather, Term term);
// For a product.
void gather_divide(Gather *gather, Term divisor);
Term gather_end(Gather *gather);

static inline Term term_constant(double value)
{
    return (Term){value, NULL};
}

static inline Term term_scaled(Term term, double factor)
{
    return (Term){term.weight * factor, term.expr};
}

Term term_variable(ExprPool *pool, int index);
// `definition` may be NULL.
Term term_objective(ExprPool *pool, int index, const Expr *definition);
Term term_power(ExprPool *pool, Term base, double exponent);
// For the kinds from EXPR_EXP to EXPR_FLOOR.
Term term_apply(ExprPool *pool, ExprKind kind, Term argument);
Term term_ceil(ExprPool *pool, Term argument);
// The sum, product, min or max of two.
Term term_join(ExprPool *pool, ExprKind kind, Term a, Term b);
Term term_sum(ExprPool *pool, Term a, Term b);
Term term_product(ExprPool *pool, Term a, Term b);
// a - b*floor(a/b)
Term term_mod(ExprPool *pool, Term a, Term b);
// The whole part of a/b, towards zero.
Term term_div(ExprPool *pool, Term a, Term b);
// Halves go away from zero.
Term term_round(ExprPool *pool, Term argument);
// 1 where a <= b, and 0 elsewhere.
Term term_at_most(ExprPool *pool, Term a, Term b);
// `then` where the condition is not 0.
Term term_if(ExprPool *pool, Term condition, Term then, Term otherwise);

const Expr *term_to_expr(ExprPool *pool, Term term);
Term term_from_expr(const Expr *expr);

double term_value(Term term, const double *x);
bool term_equal(Term a, Term b);
// Whether it has a node of this kind, not counting the insides of objectives.
bool term_has(Term term, ExprKind kind);

// As it could be typed, cut short with "..." if long. The caller frees it.
char *term_text(Term term, const Model *model, const char *const *objective_names);
