// Arithmetic, and the limits and errors of all expansion.
#include "language/expand/expander.h"
#include "language/parse/parser.h"

#include <math.h>

enum {
    OPERATIONS_BETWEEN_POLLS = 1 << 14,
    DEEPEST_TREE = 5 * MAX_NESTING, // One level as written is up to a few nodes
};

Term expander_advise(Expander *expander, int offset, const char *advice, const char *format, ...)
{
    if (expander->failed)
        return term_constant(NAN);
    expander->failed = true;
    Source document = expander->scope.script->document;
    va_list arguments;
    va_start(arguments, format);
    error_at_list(expander->error, document, document.text + offset, format, arguments);
    va_end(arguments);
    if (advice)
        error_add_detail(expander->error, "%s", advice);
    return term_constant(NAN);
}

bool expander_proceed(Expander *expander, int offset)
{
    const ExprPool *pool = expander->pool;
    if (expander->failed)
        return false;
    if (pool->terms + pool->pending.count + (long)(expander->labels->bytes / sizeof(Term)) >
        MAX_TERMS)
        expander_fail(expander, offset, "the model has too many terms: the limit is %d", MAX_TERMS);
    else if (pool->nonlinear_terms > MAX_NONLINEAR_TERMS)
        expander_fail(expander, offset, "the model has too many nonlinear terms: the limit is %d",
                      MAX_NONLINEAR_TERMS);
    else if (++expander->operations > MAX_OPERATIONS)
        expander_fail(expander, offset,
                      "this expands to too many terms: the limit is %d operations", MAX_OPERATIONS);
    else if (expander->operations % OPERATIONS_BETWEEN_POLLS == 0)
        expander->failed = interrupted(expander->interrupt, expander->error);
    return !expander->failed;
}

static void fail_too_deep(Expander *expander, int offset)
{
    expander_fail(expander, offset, "definitions are nested too deeply: the limit is %d levels",
                  MAX_NESTING);
}

bool expander_descend(Expander *expander, int offset)
{
    if (expander->depth >= DEEPEST_TREE)
        fail_too_deep(expander, offset);
    expander->depth += expander_proceed(expander, offset);
    return !expander->failed;
}

static Term expand_chain(Expander *expander, const Syntax *chain, ExprKind kind)
{
    if (!chain->child->next) // A leading minus: -(a + b)*c keeps its factor a + b
        return term_scaled(expand(expander, chain->child), -1);
    Gather gather = gather_start(expander->pool, kind);
    for (const Syntax *item = chain->child; item && !expander->failed; item = item->next) {
        Term term = expand(expander, item);
        if (item->joint != TOKEN_DIVIDE)
            gather_add(&gather, term_scaled(term, item->joint == TOKEN_MINUS ? -1 : 1));
        else if (term.weight == 0 && expander->scope.use != NAMES_VALUES)
            expander_fail(expander, item->offset, "division by zero");
        else
            gather_divide(&gather, term);
    }
    return gather_end(&gather);
}

static Term expand_power(Expander *expander, const Syntax *power)
{
    ExprPool *pool = expander->pool;
    Term base = expand(expander, power->child);
    Term exponent = expand(expander, power->child->next);
    if (!exponent.expr)
        return term_power(pool, base, exponent.weight);
    if (!base.expr && base.weight <= 0)
        return expander_fail(expander, power->offset,
                             "a power with a variable exponent needs a positive base");
    return term_apply(pool, EXPR_EXP,
                      term_product(pool, exponent, term_apply(pool, EXPR_LOG, base)));
}

static Term fail_not_one_value(Expander *expander, const Syntax *syntax)
{
    if (syntax->kind != SYNTAX_TUPLE)
        return expander_fail(expander, syntax->offset, "expected one value here, not a %s",
                             syntax->kind == SYNTAX_LIST ? "list" : "set");
    const Syntax *second = syntax->child->next;
    if (!syntax_follows_tight_comma(expander->scope.script, second))
        return expander_fail(expander, syntax->offset, "expected one value here, not a tuple");
    Parser parser = parser_at(expander->scope.script, second->offset - 1, &expander->pool->arena,
                              NO_INTERRUPT, expander->failed ? NULL : expander->error);
    parser_unexpected(&parser, "')'", NULL);
    expander->failed = true;
    return term_constant(NAN);
}

static Term expand_node(Expander *expander, const Syntax *syntax)
{
    switch (syntax->kind) {
    case SYNTAX_NAME:
        return operand_term(expander, syntax, expand_name(expander, syntax));
    case SYNTAX_CALL:
    case SYNTAX_ITERATED:
        return expand_call(expander, syntax);
    case SYNTAX_SUM:
        return expand_chain(expander, syntax, EXPR_SUM);
    case SYNTAX_PRODUCT:
        return expand_chain(expander, syntax, EXPR_PRODUCT);
    case SYNTAX_POWER:
        return expand_power(expander, syntax);
    case SYNTAX_COMPARISON:
    case SYNTAX_AND:
    case SYNTAX_OR:
    case SYNTAX_NOT:
    case SYNTAX_IN:
    case SYNTAX_WITHIN:
    case SYNTAX_QUANTIFIER:
        return term_constant(expand_truth(expander, syntax));
    case SYNTAX_IF:
        return expand_if(expander, syntax->child, false).term;
    case SYNTAX_PIECEWISE:
        return expand_piecewise(expander, syntax);
    case SYNTAX_STRING:
    case SYNTAX_JOIN:
        return operand_term(expander, syntax, expand_operand(expander, syntax));
    default:
        return fail_not_one_value(expander, syntax);
    }
}

Term expand(Expander *expander, const Syntax *syntax)
{
    if (syntax->kind == SYNTAX_NUMBER)
        return term_constant(expander_proceed(expander, syntax->offset) ? syntax->number : NAN);
    if (!expander_descend(expander, syntax->offset))
        return term_constant(NAN);
    Term term = expand_node(expander, syntax);
    expander->depth--;
    if (term.expr && term.expr->depth > DEEPEST_TREE) {
        fail_too_deep(expander, syntax->offset);
        return term_constant(NAN);
    }
    bool meant = expander->scope.infinity == INFINITY_MET && !term.expr && isinf(term.weight);
    if (expander->scope.use == NAMES_VALUES ||
        ((isfinite(term.weight) || meant) && !expander->pool->overflowed))
        return term;
    return expander_fail(expander, syntax->offset, "%s",
                         isnan(term.weight) ? "this is undefined: its value is not a number (NaN)"
                                            : "this overflows: its value is not finite");
}

double expand_constant(Expander *expander, const Syntax *syntax)
{
    NameUse use = expander->scope.use;
    expander->scope.use = use == NAMES_VALUES ? use : NAMES_CONSTANT;
    double value = expand(expander, syntax).weight;
    expander->scope.use = use;
    return value;
}

Term expand_bound(Expander *expander, const Syntax *syntax)
{
    InfinityUse outer = expander->scope.infinity;
    expander->scope.infinity = INFINITY_ALLOWED;
    Term term = expand(expander, syntax);
    expander->scope.infinity = outer;
    return term;
}
