// The functions of sets. Every set is ordered, as its members were given.
#include "language/expand/expander.h"

#include "base/memory.h"

#include <math.h>

typedef enum { SET_CARD, SET_FIRST, SET_LAST, SET_MEMBER, SET_ORD, SET_NEXT, SET_PREV } SetForm;

typedef struct {
    const char *name;
    SetForm form;
    bool lenient; // It wraps around, or gives 0 for what is no member
    const char *usage;
} SetCall;

static const SetCall SET_CALLS[] = {
    {"card", SET_CARD, false, "card(S)"},           {"first", SET_FIRST, false, "first(S)"},
    {"last", SET_LAST, false, "last(S)"},           {"member", SET_MEMBER, false, "member(2, S)"},
    {"ord", SET_ORD, false, "ord(t, S)"},           {"ord0", SET_ORD, true, "ord0(t, S)"},
    {"next", SET_NEXT, false, "next(t, S, steps)"}, {"nextw", SET_NEXT, true, "nextw(t, S, steps)"},
    {"prev", SET_PREV, false, "prev(t, S, steps)"}, {"prevw", SET_PREV, true, "prevw(t, S, steps)"},
};

// That of a dummy need not be named. NULL if the arguments do not fit.
static const Syntax *set_argument(const Expander *expander, const Syntax *call, SetForm form)
{
    int count = syntax_count(call->child);
    if (form <= SET_LAST)
        return count == 1 ? call->child : NULL;
    if (count == 2 || (count == 3 && form >= SET_NEXT))
        return call->child->next;
    const Dummy *dummy =
        count == 1 && form >= SET_ORD ? expander_dummy(expander, call->child) : NULL;
    return dummy ? dummy->set : NULL;
}

// Counted from 0. It may lie outside the set.
static double position_meant(Expander *expander, const Syntax *call, const SetCall *function,
                             const Set *set)
{
    const Syntax *first = call->child;
    if (function->form <= SET_LAST)
        return function->form == SET_FIRST ? 0 : set->count - 1;
    if (function->form == SET_MEMBER)
        return expand_constant(expander, first) - 1;
    Member member = expand_member(expander, first);
    int position = set_position(expander, set, &member);
    if (position < 0 && !(function->form == SET_ORD && function->lenient))
        expander_fail(expander, first->offset, "this is not a member of the set");
    if (function->form == SET_ORD)
        return position;
    double steps =
        first->next && first->next->next ? expand_constant(expander, first->next->next) : 1;
    double moved = position + (function->form == SET_NEXT ? steps : -steps);
    return function->lenient || set->circular ? moved - set->count * floor(moved / set->count)
                                              : moved;
}

static Operand apply(Expander *expander, const Syntax *call, const SetCall *function,
                     const Set *set)
{
    if (function->form == SET_CARD)
        return (Operand){.term = term_constant(set->count)};
    if (set_dimension(set) != 1)
        return (Operand){.term = expander_fail(expander, call->offset, "%s takes no set of tuples",
                                               function->name)};
    double position = position_meant(expander, call, function, set);
    if (function->form == SET_ORD)
        return (Operand){.term = term_constant(position + 1)};
    if (!(position >= 0 && position < set->count && position == floor(position)))
        return (Operand){.term = expander_fail(expander, call->offset,
                                               "%s asks for member %g of a set that has %d",
                                               function->name, position + 1, set->count)};
    Member member = 0;
    set_at(expander, set, (int)position, &member);
    return operand_of_member(expander, member);
}

bool expand_set_call(Expander *expander, const Syntax *call, Operand *result)
{
    const SetCall *function = NULL;
    for (int i = 0; i < COUNT_OF(SET_CALLS) && !function; i++)
        function = syntax_is(call, SET_CALLS[i].name) ? &SET_CALLS[i] : NULL;
    if (!function)
        return false;
    const Syntax *argument = set_argument(expander, call, function->form);
    if (!argument) {
        *result = (Operand){
            .term = expander_fail(expander, call->offset, "write this as in %s", function->usage)};
        return true;
    }
    Set set = expand_set(expander, argument);
    *result = apply(expander, call, function, &set);
    set_release(expander, &set);
    return true;
}
