// The functions of the language, and sum, prod, min and max over an indexing.
#include "language/expand/expander.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum {
    CALL_ITERATED, // Only over an indexing
    CALL_EXTREME,
    CALL_UNARY,
    CALL_ROOT,
    CALL_LOG10,
    CALL_CEIL,
    CALL_ROUND,
    CALL_MOD,
    CALL_DIV,
} CallForm;

typedef struct {
    const char *name;
    CallForm form;
    ExprKind kind;
} Callable;

static const Callable CALLABLES[] = {
    {"sum", CALL_ITERATED, EXPR_SUM},  {"prod", CALL_ITERATED, EXPR_PRODUCT},
    {"min", CALL_EXTREME, EXPR_MIN},   {"max", CALL_EXTREME, EXPR_MAX},
    {"sqrt", CALL_ROOT, EXPR_POWER},   {"exp", CALL_UNARY, EXPR_EXP},
    {"log", CALL_UNARY, EXPR_LOG},     {"ln", CALL_UNARY, EXPR_LOG},
    {"abs", CALL_UNARY, EXPR_ABS},     {"log10", CALL_LOG10, EXPR_LOG},
    {"floor", CALL_UNARY, EXPR_FLOOR}, {"ceil", CALL_CEIL, EXPR_FLOOR},
    {"round", CALL_ROUND, EXPR_FLOOR}, {"sin", CALL_UNARY, EXPR_SIN},
    {"cos", CALL_UNARY, EXPR_COS},     {"tan", CALL_UNARY, EXPR_TAN},
    {"atan", CALL_UNARY, EXPR_ATAN},   {"mod", CALL_MOD, EXPR_FLOOR},
    {"div", CALL_DIV, EXPR_FLOOR},
};

static const char FUNCTIONS[] = "The functions are sqrt, exp, log, log10, abs, min, max, sin, cos, "
                                "tan, atan, floor, ceil and round.";

static Term fail_unknown(Expander *expander, const Syntax *call)
{
    int shown = quoted_length(call->name, (size_t)call->length);
    if (call->kind == SYNTAX_ITERATED)
        return expander_advise(expander, call->offset, "Subscripts go in square brackets: x[i]",
                               "only sum, prod, min and max take an indexing, not '%.*s'", shown,
                               call->name);
    if (expander->building)
        expander->building->source->needs_glpk = true;
    if (strncasecmp(call->name, "Uniform", strlen("Uniform")) == 0 ||
        strncasecmp(call->name, "Normal", strlen("Normal")) == 0 || syntax_is(call, "Irand224"))
        return expander_advise(expander, call->offset, "Draw them once, and give them as data.",
                               "the model language has no random numbers");
    bool declared = expander_find(expander, call) != NULL;
    Phrase advice = phrase("To multiply, write %.*s*(...); for a subscript, %.*s[...].", shown,
                           call->name, shown, call->name);
    return expander_advise(expander, call->offset, declared ? advice.text : FUNCTIONS,
                           declared ? "'%.*s' is not a function" : "unknown function '%.*s'", shown,
                           call->name);
}

static Term expand_iterated(Expander *expander, const Syntax *call, const Syntax *indexing,
                            const Callable *callable)
{
    Gather gather = gather_start(expander->pool, callable->kind);
    Cursor cursor;
    cursor_start(expander, &cursor, indexing);
    bool empty = true;
    for (; cursor_next(expander, &cursor); empty = false)
        gather_add(&gather, expand(expander, indexing->next));
    Term result = gather_end(&gather);
    if (empty && callable->form == CALL_EXTREME)
        return expander_fail(expander, call->offset, "%s over an empty set has no value",
                             callable->name);
    return result;
}

static Term expand_extreme(Expander *expander, const Syntax *call, ExprKind kind)
{
    Gather gather = gather_start(expander->pool, kind);
    for (const Syntax *argument = call->child; argument; argument = argument->next)
        gather_add(&gather, expand(expander, argument));
    return gather_end(&gather);
}

static Term expand_division(Expander *expander, const Syntax *call, CallForm form)
{
    Term a = expand(expander, call->child);
    Term b = expand(expander, call->child->next);
    return form == CALL_MOD ? term_mod(expander->pool, a, b) : term_div(expander->pool, a, b);
}

static Term expand_unary(Expander *expander, const Syntax *call, const Callable *callable)
{
    Term argument = expand(expander, call->child);
    bool outside = callable->form == CALL_ROOT ? argument.weight < 0
                                               : callable->kind == EXPR_LOG && argument.weight <= 0;
    if (!argument.expr && outside && expander->scope.use != NAMES_VALUES)
        return expander_fail(expander, call->offset,
                             "%s(%g) is undefined: it is not a number (NaN)", callable->name,
                             argument.weight);
    if (callable->form == CALL_ROOT)
        return term_power(expander->pool, argument, 0.5);
    if (callable->form == CALL_LOG10 && !argument.expr)
        return term_constant(log10(argument.weight));
    if (callable->form == CALL_CEIL)
        return term_ceil(expander->pool, argument);
    if (callable->form == CALL_ROUND && fmod(argument.weight, 1) == -0.5 && expander->building)
        expander->building->source->needs_glpk = true; // MathProg rounds such a half upwards
    if (callable->form == CALL_ROUND)
        return term_round(expander->pool, argument);
    return term_scaled(term_apply(expander->pool, callable->kind, argument),
                       callable->form == CALL_LOG10 ? 1 / M_LN10 : 1);
}

static Term fail_arguments(Expander *expander, const Syntax *call, const char *name, int wanted)
{
    int count = syntax_count(call->child);
    const Syntax *second = call->child ? call->child->next : NULL;
    bool decimal = second && syntax_follows_tight_comma(expander->scope.script, second);
    return expander_fail(expander, call->offset, "%s takes %s, not %d%s", name,
                         wanted == 1 ? "one argument" : "two arguments", count,
                         decimal ? "; if that is a decimal comma, write a point" : "");
}

Term expand_call(Expander *expander, const Syntax *call)
{
    Operand other = {0};
    if (call->kind == SYNTAX_CALL && (expand_derived_call(expander, call, &other.term) ||
                                      expand_set_call(expander, call, &other)))
        return operand_term(expander, call, other);
    const Callable *callable = NULL;
    for (int i = 0; i < COUNT_OF(CALLABLES) && !callable; i++)
        callable = syntax_is(call, CALLABLES[i].name) ? &CALLABLES[i] : NULL;
    if (!callable || (call->kind == SYNTAX_ITERATED && callable->form > CALL_EXTREME))
        return fail_unknown(expander, call);
    if (call->kind == SYNTAX_ITERATED && call->child)
        return expand_iterated(expander, call, call->child, callable);
    if (callable->form == CALL_ITERATED)
        return expander_advise(expander, call->offset, "For example: sum{i in 1..n} x[i]",
                               "%s needs an indexing in braces", callable->name);
    if (callable->form == CALL_EXTREME && call->child)
        return expand_extreme(expander, call, callable->kind);
    int wanted = callable->form == CALL_EXTREME || callable->form >= CALL_MOD ? 2 : 1;
    if (!call->child || syntax_count(call->child) != wanted)
        return fail_arguments(expander, call, callable->name, wanted);
    return wanted == 2 ? expand_division(expander, call, callable->form)
                       : expand_unary(expander, call, callable);
}
