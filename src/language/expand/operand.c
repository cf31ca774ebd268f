// Values that may be names: subscripts, members of sets, and the sides of a comparison.
#include "language/expand/expander.h"

#include <math.h>
#include <string.h>

Operand operand_of_member(const Expander *expander, Member member)
{
    double number = member_number(expander->labels, member);
    return (Operand){term_constant(number), isnan(number), member};
}

Term operand_term(Expander *expander, const Syntax *syntax, Operand operand)
{
    if (!operand.is_name)
        return operand.term;
    const char *name = member_name(expander->labels, operand.name);
    return expander_advise(
        expander, syntax->offset,
        expander_dummy(expander, syntax)
            ? "For its place in the set use ord(), and for a neighbour next() or "
              "prev()."
            : NULL,
        "a number is needed here, but this is the name '%.*s'", quoted_length(name, strlen(name)),
        name);
}

bool operands_relate(const Expander *expander, TokenKind relation, Operand left, Operand right)
{
    if (!left.is_name && !right.is_name)
        return relation_holds(relation, left.term.weight, right.term.weight);
    int order = left.is_name && right.is_name ? strcmp(member_name(expander->labels, left.name),
                                                       member_name(expander->labels, right.name))
                                              : left.is_name - right.is_name;
    return relation_holds(relation, order, 0);
}

static Operand join(Expander *expander, const Syntax *chain)
{
    Text text = {0};
    for (const Syntax *item = chain->child; item && !expander->failed; item = item->next) {
        member_write(expander->labels, expand_member(expander, item), &text);
        if (text.length > MAX_MADE_NAME)
            expander_fail(expander, chain->offset, "this name is too long: the limit is %d bytes",
                          MAX_MADE_NAME);
    }
    Member member = member_of_text(expander->labels, text_view(&text), text.length);
    text_free(&text);
    return operand_of_member(expander, member);
}

// A word needs no quotes if some set has it, and it can mean nothing else here.
static bool is_bare_label(const Expander *expander, const Syntax *word, Member *member)
{
    return is_free_word(expander, word) &&
           (expander->scope.use == NAMES_CONSTANT || !expander_find(expander, word)) &&
           member_find(expander->labels, word->name, (size_t)word->length, member);
}

static Operand operand_of(Expander *expander, const Syntax *syntax)
{
    Operand operand = {0};
    switch (syntax->kind) {
    case SYNTAX_STRING:
        return operand_of_member(
            expander, member_of_text(expander->labels, syntax->name, (size_t)syntax->length));
    case SYNTAX_JOIN:
        return join(expander, syntax);
    case SYNTAX_IF:
        return expand_if(expander, syntax->child, true);
    case SYNTAX_NAME:
        return is_bare_label(expander, syntax, &operand.name)
                   ? operand_of_member(expander, operand.name)
                   : expand_name(expander, syntax);
    default:
        if (syntax->kind != SYNTAX_CALL || !expand_set_call(expander, syntax, &operand))
            operand.term = expand(expander, syntax);
        return operand;
    }
}

Operand expand_operand(Expander *expander, const Syntax *syntax)
{
    if (!expander_descend(expander, syntax->offset))
        return (Operand){.term = term_constant(NAN)};
    InfinityUse outer = expander->scope.infinity;
    expander->scope.infinity = INFINITY_ALLOWED;
    Operand operand = operand_of(expander, syntax);
    expander->scope.infinity = outer;
    expander->depth--;
    return operand;
}

Member expand_member(Expander *expander, const Syntax *syntax)
{
    const Dummy *dummy = expander_dummy(expander, syntax);
    if (dummy)
        return dummy->value;
    NameUse use = expander->scope.use;
    expander->scope.use = use == NAMES_VALUES ? use : NAMES_CONSTANT;
    Operand operand = expand_operand(expander, syntax);
    expander->scope.use = use;
    if (!operand.is_name && !isfinite(operand.term.weight))
        expander_fail(expander, syntax->offset, "an index must be a name or a finite number");
    if (expander->failed)
        return 0;
    return operand.is_name ? operand.name : member_of_number(expander->labels, operand.term.weight);
}

Member expand_listed_member(Expander *expander, const Syntax *syntax)
{
    return is_free_word(expander, syntax)
               ? member_of_text(expander->labels, syntax->name, (size_t)syntax->length)
               : expand_member(expander, syntax);
}

int expand_tuple(Expander *expander, const Syntax *syntax, bool listed, Member tuple[MAX_INDICES])
{
    bool several = syntax->kind == SYNTAX_TUPLE;
    int count = 0;
    for (const Syntax *item = several ? syntax->child : syntax; item;
         item = several ? item->next : NULL) {
        if (!indices_fit(expander, item->offset, count + 1))
            break;
        tuple[count++] =
            listed ? expand_listed_member(expander, item) : expand_member(expander, item);
    }
    return count;
}
