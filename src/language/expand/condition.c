// Comparisons, membership, logic and `if`.
#include "language/expand/expander.h"

bool relation_holds(TokenKind relation, double left, double right)
{
    switch (relation) {
    case TOKEN_LESS:
        return left < right;
    case TOKEN_AT_MOST:
        return left <= right;
    case TOKEN_AT_LEAST:
        return left >= right;
    case TOKEN_GREATER:
        return left > right;
    case TOKEN_UNEQUAL:
        return left < right || left > right;
    default:
        return left == right;
    }
}

// Conditions are 1 where they hold and 0 elsewhere. Only that of an `if` may have variables.
static Term negation(ExprPool *pool, Term condition)
{
    return term_if(pool, condition, term_constant(0), term_constant(1));
}

static Term relate(ExprPool *pool, TokenKind relation, Term left, Term right)
{
    if (!left.expr && !right.expr)
        return term_constant(relation_holds(relation, left.weight, right.weight));
    if (relation == TOKEN_AT_MOST || relation == TOKEN_AT_LEAST)
        return relation == TOKEN_AT_MOST ? term_at_most(pool, left, right)
                                         : term_at_most(pool, right, left);
    if (relation == TOKEN_LESS || relation == TOKEN_GREATER)
        return negation(pool, relate(pool, relation == TOKEN_LESS ? TOKEN_AT_LEAST : TOKEN_AT_MOST,
                                     left, right));
    Term equal = negation(pool, term_sum(pool, left, term_scaled(right, -1)));
    return relation == TOKEN_UNEQUAL ? negation(pool, equal) : equal;
}

static Term expand_condition(Expander *expander, const Syntax *syntax);

static Term compare(Expander *expander, const Syntax *comparison)
{
    ExprPool *pool = expander->pool;
    Operand left = expand_operand(expander, comparison->child);
    Term holds = term_constant(1);
    for (const Syntax *item = comparison->child->next; item; item = item->next) {
        Operand right = expand_operand(expander, item);
        Term next = left.is_name || right.is_name
                        ? term_constant(operands_relate(expander, item->joint, left, right))
                        : relate(pool, item->joint, left.term, right.term);
        holds = term_if(pool, holds, next, term_constant(0));
        left = right;
    }
    return holds;
}

static bool is_member(Expander *expander, const Syntax *member)
{
    Member tuple[MAX_INDICES] = {0};
    if (is_free_word(expander, member))
        set_width(expander, member->next); // Makes the set's names known
    int dimension = expand_tuple(expander, member, false, tuple);
    return set_contains(expander, member->next, tuple, dimension);
}

static bool is_subset(Expander *expander, const Syntax *part)
{
    Set set = expand_set(expander, part);
    bool holds = true;
    for (int i = 0; holds && i < set.count; i++) {
        Member tuple[MAX_INDICES] = {0};
        holds = set_contains(expander, part->next, tuple, set_at(expander, &set, i, tuple));
    }
    set_release(expander, &set);
    return holds;
}

static bool quantify(Expander *expander, const Syntax *quantifier)
{
    bool any = syntax_is(quantifier, "exists");
    bool decided = false;
    Cursor cursor;
    cursor_start(expander, &cursor, quantifier->child);
    while (!decided && cursor_next(expander, &cursor))
        decided = expand_truth(expander, quantifier->child->next) == any;
    cursor_stop(expander, &cursor);
    return decided == any;
}

// A model stops at the first operand that decides, so `i > 1 and c[i-1] > 0` is safe. A typed
// condition goes on, so that a misspelt name is found at once.
static Term connect(Expander *expander, const Syntax *chain)
{
    bool any = chain->kind == SYNTAX_OR;
    Term deciding = term_constant(any);
    Term holds = term_constant(!any);
    for (const Syntax *item = chain->child; item; item = item->next) {
        if (term_equal(holds, deciding) && expander->scope.use != NAMES_VALUES)
            break;
        Term next = expand_condition(expander, item);
        holds = term_if(expander->pool, holds, any ? deciding : next, any ? next : deciding);
    }
    return holds;
}

static Term condition_of(Expander *expander, const Syntax *syntax)
{
    switch (syntax->kind) {
    case SYNTAX_COMPARISON:
        return compare(expander, syntax);
    case SYNTAX_AND:
    case SYNTAX_OR:
        return connect(expander, syntax);
    case SYNTAX_NOT:
        return negation(expander->pool, expand_condition(expander, syntax->child));
    case SYNTAX_IN:
        return term_constant(is_member(expander, syntax->child));
    case SYNTAX_WITHIN:
        return term_constant(is_subset(expander, syntax->child));
    case SYNTAX_QUANTIFIER:
        return term_constant(quantify(expander, syntax));
    default:
        return term_if(expander->pool, expand(expander, syntax), term_constant(1),
                       term_constant(0));
    }
}

static Term expand_condition(Expander *expander, const Syntax *syntax)
{
    if (!expander_descend(expander, syntax->offset))
        return term_constant(0);
    Term holds = condition_of(expander, syntax);
    expander->depth--;
    return holds;
}

bool expand_truth(Expander *expander, const Syntax *condition)
{
    NameUse use = expander->scope.use;
    expander->scope.use = use == NAMES_VALUES ? use : NAMES_CONSTANT;
    Term holds = expand_condition(expander, condition);
    expander->scope.use = use;
    return holds.weight != 0 && !expander->failed;
}

static Term expand_or_zero(Expander *expander, const Syntax *syntax)
{
    return syntax ? expand(expander, syntax) : term_constant(0);
}

Operand expand_if(Expander *expander, const Syntax *condition, bool may_be_name)
{
    Term holds = expand_condition(expander, condition);
    const Syntax *otherwise = condition->next->next;
    if (holds.expr) {
        Term then = expand(expander, condition->next);
        return (Operand){
            .term = term_if(expander->pool, holds, then, expand_or_zero(expander, otherwise))};
    }
    const Syntax *chosen = holds.weight != 0 ? condition->next : otherwise;
    return chosen && may_be_name ? expand_operand(expander, chosen)
                                 : (Operand){.term = expand_or_zero(expander, chosen)};
}
