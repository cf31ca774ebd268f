#include "language/expr.h"

#include "numeric/interval.h"
#include "numeric/vector.h"

#include <limits.h>
#include <math.h>

void pool_free(ExprPool *pool)
{
    arena_free(&pool->arena);
    ARRAY_FREE(pool->pending);
}

static int add_sizes(int a, int b)
{
    return a > INT_MAX - b ? INT_MAX : a + b;
}

static bool is_variable(Term term)
{
    return term.expr && term.expr->kind == EXPR_VARIABLE;
}

static bool is_nonlinear(const Expr *expr)
{
    if (expr->kind == EXPR_PRODUCT)
        return expr->count > 2 || !is_variable(expr->operands[0]) ||
               !is_variable(expr->operands[1]);
    if (expr->kind == EXPR_POWER)
        return expr->number != 2 || !is_variable(expr->operands[0]);
    return expr->kind > EXPR_POWER;
}

static Expr *make(ExprPool *pool, ExprKind kind, double number, const Term *operands, int count)
{
    Expr *expr = arena_allocate(&pool->arena, sizeof *expr + (size_t)count * sizeof(Term));
    expr->kind = kind;
    expr->number = number;
    expr->count = expr->size = count;
    pool->overflowed |= !isfinite(number);
    for (int i = 0; i < count; i++) {
        const Expr *operand = operands[i].expr;
        expr->operands[i] = operands[i];
        pool->overflowed |= !isfinite(operands[i].weight);
        if (operand) {
            expr->depth = max_int(expr->depth, operand->depth + 1);
            expr->size = add_sizes(expr->size, operand->size);
            expr->nonlinear_size = add_sizes(expr->nonlinear_size, operand->nonlinear_size);
        }
    }
    if (is_nonlinear(expr)) {
        expr->nonlinear_size = add_sizes(expr->nonlinear_size, count);
        pool->nonlinear_terms += count;
    }
    pool->terms += count;
    return expr;
}

static double identity_of(ExprKind kind)
{
    if (kind == EXPR_MIN || kind == EXPR_MAX)
        return kind == EXPR_MIN ? INFINITY : -INFINITY;
    return kind == EXPR_PRODUCT;
}

static double combine(ExprKind kind, double a, double b)
{
    if (kind == EXPR_PRODUCT)
        return a * b;
    if (kind == EXPR_SUM || isnan(a) || isnan(b))
        return a + b;
    return kind == EXPR_MIN ? fmin(a, b) : fmax(a, b);
}

Gather gather_start(ExprPool *pool, ExprKind kind)
{
    return (Gather){pool, kind, pool->pending.count, identity_of(kind)};
}

void gather_add(Gather *gather, Term term)
{
    if (!term.expr || term.weight == 0) {
        gather->number = combine(gather->kind, gather->number, term.weight);
        return;
    }
    if (gather->kind == EXPR_PRODUCT) {
        gather->number *= term.weight;
        term.weight = 1;
    }
    if (term.expr->kind != gather->kind || gather->kind > EXPR_PRODUCT) {
        ARRAY_PUSH(gather->pool->pending, term);
        return;
    }
    if (gather->kind == EXPR_SUM)
        gather->number += term.weight * term.expr->number;
    for (int i = 0; i < term.expr->count; i++)
        ARRAY_PUSH(gather->pool->pending, term_scaled(term.expr->operands[i], term.weight));
}

void gather_divide(Gather *gather, Term divisor)
{
    if (divisor.expr)
        gather_add(gather, term_power(gather->pool, divisor, -1));
    else
        gather->number /= divisor.weight;
}

Term gather_end(Gather *gather)
{
    ExprPool *pool = gather->pool;
    ExprKind kind = gather->kind;
    bool has_number = gather->number != identity_of(kind);
    int count = pool->pending.count - gather->first;
    if (count > 0 && has_number && kind > EXPR_PRODUCT) {
        ARRAY_PUSH(pool->pending, term_constant(gather->number));
        count++;
    }
    pool->pending.count = gather->first;
    if (count == 0 || (kind == EXPR_PRODUCT && gather->number == 0))
        return term_constant(gather->number);
    const Term *operands = pool->pending.items + gather->first;
    double weight = kind == EXPR_PRODUCT ? gather->number : 1;
    if (count == 1 && !(kind == EXPR_SUM && has_number))
        return term_scaled(operands[0], weight);
    return (Term){weight, make(pool, kind, kind == EXPR_SUM ? gather->number : 0, operands, count)};
}

Term term_variable(ExprPool *pool, int index)
{
    Expr *expr = make(pool, EXPR_VARIABLE, 0, NULL, 0);
    expr->index = index;
    return (Term){1, expr};
}

Term term_objective(ExprPool *pool, int index, const Expr *definition)
{
    Expr *expr = make(pool, EXPR_OBJECTIVE, 0, &(Term){1, definition}, definition != NULL);
    expr->index = index;
    return (Term){1, expr};
}

Term term_power(ExprPool *pool, Term base, double exponent)
{
    if (!base.expr)
        return term_constant(isnan(base.weight + 0 * exponent) ? NAN : pow(base.weight, exponent));
    if (exponent == 0 || exponent == 1)
        return exponent == 0 ? term_constant(1) : base;
    return (Term){1, make(pool, EXPR_POWER, exponent, &base, 1)};
}

static double apply(ExprKind kind, double argument)
{
    static double (*const FUNCTIONS[])(double) = {
        [EXPR_EXP] = exp, [EXPR_LOG] = log, [EXPR_ABS] = fabs,  [EXPR_SIN] = sin,
        [EXPR_COS] = cos, [EXPR_TAN] = tan, [EXPR_ATAN] = atan, [EXPR_FLOOR] = floor};
    return FUNCTIONS[kind](argument);
}

Term term_apply(ExprPool *pool, ExprKind kind, Term argument)
{
    if (!argument.expr)
        return term_constant(apply(kind, argument.weight));
    return (Term){1, make(pool, kind, 0, &argument, 1)};
}

Term term_ceil(ExprPool *pool, Term argument)
{
    if (!argument.expr)
        return term_constant(ceil(argument.weight));
    return term_scaled(term_apply(pool, EXPR_FLOOR, term_scaled(argument, -1)), -1);
}

Term term_join(ExprPool *pool, ExprKind kind, Term a, Term b)
{
    Gather gather = gather_start(pool, kind);
    gather_add(&gather, a);
    gather_add(&gather, b);
    return gather_end(&gather);
}

Term term_sum(ExprPool *pool, Term a, Term b)
{
    return term_join(pool, EXPR_SUM, a, b);
}

Term term_product(ExprPool *pool, Term a, Term b)
{
    return term_join(pool, EXPR_PRODUCT, a, b);
}

static Term quotient(ExprPool *pool, Term a, Term b)
{
    Gather gather = gather_start(pool, EXPR_PRODUCT);
    gather_add(&gather, a);
    gather_divide(&gather, b);
    return gather_end(&gather);
}

static Term choose(ExprPool *pool, Term test, Term at_most_zero, Term above_zero)
{
    if (!test.expr)
        return test.weight <= 0 ? at_most_zero : above_zero;
    return (Term){1, make(pool, EXPR_IF, 0, (Term[]){test, at_most_zero, above_zero}, 3)};
}

Term term_mod(ExprPool *pool, Term a, Term b)
{
    Term whole = term_apply(pool, EXPR_FLOOR, quotient(pool, a, b));
    return term_sum(pool, a, term_scaled(term_product(pool, b, whole), -1));
}

Term term_div(ExprPool *pool, Term a, Term b)
{
    Term ratio = quotient(pool, a, b);
    return choose(pool, ratio, term_ceil(pool, ratio), term_apply(pool, EXPR_FLOOR, ratio));
}

Term term_round(ExprPool *pool, Term argument)
{
    if (!argument.expr)
        return term_constant(round(argument.weight));
    Term down = term_ceil(pool, term_sum(pool, argument, term_constant(-0.5)));
    Term up = term_apply(pool, EXPR_FLOOR, term_sum(pool, argument, term_constant(0.5)));
    return choose(pool, argument, down, up);
}

Term term_at_most(ExprPool *pool, Term a, Term b)
{
    return choose(pool, term_sum(pool, a, term_scaled(b, -1)), term_constant(1), term_constant(0));
}

Term term_if(ExprPool *pool, Term condition, Term then, Term otherwise)
{
    const Expr *test = condition.weight != 0 ? condition.expr : NULL;
    if (!test)
        return fabs(condition.weight) > 0 ? then : otherwise;
    if (test->kind != EXPR_IF || test->operands[1].expr || test->operands[2].expr)
        return choose(pool, term_apply(pool, EXPR_ABS, condition), otherwise, then);
    return choose(pool, test->operands[0], term_if(pool, test->operands[1], then, otherwise),
                  term_if(pool, test->operands[2], then, otherwise));
}

const Expr *term_to_expr(ExprPool *pool, Term term)
{
    if (term.expr && term.weight == 1)
        return term.expr;
    if (!term.expr)
        return make(pool, EXPR_SUM, term.weight, NULL, 0);
    Gather sum = gather_start(pool, EXPR_SUM);
    gather_add(&sum, term);
    int count = pool->pending.count - sum.first;
    pool->pending.count = sum.first;
    return make(pool, EXPR_SUM, sum.number, count ? pool->pending.items + sum.first : NULL, count);
}

Term term_from_expr(const Expr *expr)
{
    if (expr->kind == EXPR_SUM && expr->count == 0)
        return term_constant(expr->number);
    if (expr->kind == EXPR_SUM && expr->count == 1 && expr->number == 0)
        return expr->operands[0];
    return (Term){1, expr};
}

static double expr_value(const Expr *expr, const double *x)
{
    switch (expr->kind) {
    case EXPR_VARIABLE:
        return x[expr->index];
    case EXPR_OBJECTIVE:
        return term_value(expr->operands[0], x);
    case EXPR_POWER:
        return pow(term_value(expr->operands[0], x), expr->number);
    case EXPR_FLOOR:
        return forgiving_floor(term_value(expr->operands[0], x));
    case EXPR_IF: {
        double test = term_value(expr->operands[0], x);
        return isnan(test) ? test : term_value(expr->operands[test <= 0 ? 1 : 2], x);
    }
    case EXPR_SUM:
    case EXPR_PRODUCT:
    case EXPR_MIN:
    case EXPR_MAX:
        break;
    default:
        return apply(expr->kind, term_value(expr->operands[0], x));
    }
    double value = expr->kind == EXPR_SUM ? expr->number : identity_of(expr->kind);
    for (int i = 0; i < expr->count; i++)
        value = combine(expr->kind, value, term_value(expr->operands[i], x));
    return value;
}

double term_value(Term term, const double *x)
{
    return term.expr ? term.weight * expr_value(term.expr, x) : term.weight;
}

bool term_equal(Term a, Term b)
{
    if (a.weight != b.weight || !a.expr || !b.expr || a.expr == b.expr)
        return a.weight == b.weight && a.expr == b.expr;
    if (a.expr->kind != b.expr->kind || a.expr->index != b.expr->index ||
        a.expr->number != b.expr->number || a.expr->count != b.expr->count)
        return false;
    for (int i = 0; i < a.expr->count; i++)
        if (!term_equal(a.expr->operands[i], b.expr->operands[i]))
            return false;
    return true;
}

bool term_has(Term term, ExprKind kind)
{
    if (!term.expr || term.expr->kind == kind)
        return term.expr != NULL;
    for (int i = 0; term.expr->kind != EXPR_OBJECTIVE && i < term.expr->count; i++)
        if (term_has(term.expr->operands[i], kind))
            return true;
    return false;
}
