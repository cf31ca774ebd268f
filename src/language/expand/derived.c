// The functions of AMPL that are built from those of call.c.
#include "language/expand/expander.h"

#include "base/memory.h"

#include <math.h>

static Term plus(ExprPool *pool, Term term, double constant)
{
    return term_sum(pool, term, term_constant(constant));
}

static Term positive_part(ExprPool *pool, Term term)
{
    return term_join(pool, EXPR_MAX, term, term_constant(0));
}

static Term hyperbolic(ExprPool *pool, Term x, double sign)
{
    Term up = term_scaled(term_apply(pool, EXPR_EXP, x), 0.5);
    return term_sum(pool, up,
                    term_scaled(term_apply(pool, EXPR_EXP, term_scaled(x, -1)), sign / 2));
}

static Term term_sinh(ExprPool *pool, Term x)
{
    return hyperbolic(pool, x, -1);
}

static Term term_cosh(ExprPool *pool, Term x)
{
    return hyperbolic(pool, x, 1);
}

static Term term_tanh(ExprPool *pool, Term x)
{
    Term divisor = plus(pool, term_apply(pool, EXPR_EXP, term_scaled(x, 2)), 1);
    return plus(pool, term_scaled(term_power(pool, divisor, -1), -2), 1);
}

// By the half angle, which has no pole at the ends.
static Term term_asin(ExprPool *pool, Term x)
{
    Term cosine = term_power(pool, plus(pool, term_scaled(term_power(pool, x, 2), -1), 1), 0.5);
    Term tangent = term_product(pool, x, term_power(pool, plus(pool, cosine, 1), -1));
    return term_scaled(term_apply(pool, EXPR_ATAN, tangent), 2);
}

static Term term_acos(ExprPool *pool, Term x)
{
    return plus(pool, term_scaled(term_asin(pool, x), -1), M_PI / 2);
}

static Term term_log2(ExprPool *pool, Term x)
{
    return term_scaled(term_apply(pool, EXPR_LOG, x), 1 / M_LN2);
}

static Term term_trunc(ExprPool *pool, Term x)
{
    return term_div(pool, x, term_constant(1));
}

static double round_to(double x, double decimals)
{
    return round(x * pow(10, decimals)) / pow(10, decimals);
}

static double trunc_to(double x, double decimals)
{
    return trunc(x * pow(10, decimals)) / pow(10, decimals);
}

static const struct {
    const char *name;
    double (*of_constant)(double);
    Term (*of_term)(ExprPool *pool, Term x); // NULL if it takes only constants
} OF_ONE[] = {
    {"sinh", sinh, term_sinh},    {"cosh", cosh, term_cosh}, {"tanh", tanh, term_tanh},
    {"asin", asin, term_asin},    {"acos", acos, term_acos}, {"log2", log2, term_log2},
    {"trunc", trunc, term_trunc}, {"asinh", asinh, NULL},    {"acosh", acosh, NULL},
    {"atanh", atanh, NULL},
};

static const struct {
    const char *name;
    double (*of_constants)(double, double);
} OF_TWO[] = {{"atan2", atan2}, {"atan", atan2}, {"round", round_to}, {"trunc", trunc_to}};

static bool expand_of_two(Expander *expander, const Syntax *call, Term *result)
{
    const Syntax *first = call->child;
    if (syntax_is(call, "less")) {
        Term left = expand(expander, first);
        Term right = term_scaled(expand(expander, first->next), -1);
        *result = positive_part(expander->pool, term_sum(expander->pool, left, right));
        return true;
    }
    for (int i = 0; i < COUNT_OF(OF_TWO); i++) {
        if (!syntax_is(call, OF_TWO[i].name))
            continue;
        double a = expand_constant(expander, first);
        double b = expand_constant(expander, first->next);
        if (!syntax_is(call, "atan2") && first->kind == SYNTAX_NUMBER &&
            first->number == floor(first->number) &&
            syntax_follows_tight_comma(expander->scope.script, first->next))
            return false; // round(2,5) has a decimal comma, but atan2 takes no single number
        if (a < 0 && OF_TWO[i].of_constants == round_to && expander->building)
            expander->building->source->needs_glpk |= fmod(a * pow(10, b), 1) == -0.5;
        *result = term_constant(OF_TWO[i].of_constants(a, b));
        return true;
    }
    return false;
}

bool expand_derived_call(Expander *expander, const Syntax *call, Term *result)
{
    int count = syntax_count(call->child);
    if (count == 2)
        return expand_of_two(expander, call, result);
    for (int i = 0; count == 1 && i < COUNT_OF(OF_ONE); i++) {
        if (!syntax_is(call, OF_ONE[i].name))
            continue;
        Term x = OF_ONE[i].of_term ? expand(expander, call->child)
                                   : term_constant(expand_constant(expander, call->child));
        *result = x.expr && OF_ONE[i].of_term ? OF_ONE[i].of_term(expander->pool, x)
                                              : term_constant(OF_ONE[i].of_constant(x.weight));
        return true;
    }
    return false;
}

static void add_pieces(Expander *expander, const Syntax *list, Doubles *values)
{
    for (const Syntax *item = list->child; item; item = item->next) {
        bool repeats = item->kind == SYNTAX_EACH;
        Cursor cursor;
        cursor_start(expander, &cursor, repeats ? item->child : NULL);
        for (; cursor_next(expander, &cursor); expander->pool->terms += repeats) {
            double value = expand_constant(expander, repeats ? item->child->next : item);
            ARRAY_PUSH(*values, value);
        }
    }
}

// The first slope, and a kink at each breakpoint. It is 0 at 0, or at the second argument.
Term expand_piecewise(Expander *expander, const Syntax *piecewise)
{
    ExprPool *pool = expander->pool;
    const Syntax *argument = piecewise->child->next->next;
    Doubles breaks = {0};
    Doubles slopes = {0};
    add_pieces(expander, piecewise->child, &breaks);
    add_pieces(expander, piecewise->child->next, &slopes);
    Term x = expand(expander, argument);
    double zero = argument->next ? expand_constant(expander, argument->next) : 0;
    if (slopes.count != breaks.count + 1)
        expander_fail(expander, piecewise->offset, "%d breakpoints need %d slopes, not %d",
                      breaks.count, breaks.count + 1, slopes.count);
    Gather sum = gather_start(pool, EXPR_SUM);
    for (int k = 0;
         k < slopes.count && k <= breaks.count && expander_proceed(expander, piecewise->offset);
         k++) {
        double at = k > 0 ? breaks.items[k - 1] : zero;
        if (k > 1 && at < breaks.items[k - 2])
            expander_fail(expander, piecewise->offset, "the breakpoints must not decrease");
        Term past = plus(pool, x, -at);
        if (k > 0)
            past = plus(pool, positive_part(pool, past), -fmax(zero - at, 0));
        gather_add(&sum, term_scaled(past, slopes.items[k] - (k > 0 ? slopes.items[k - 1] : 0)));
    }
    ARRAY_FREE(breaks);
    ARRAY_FREE(slopes);
    return gather_end(&sum);
}
