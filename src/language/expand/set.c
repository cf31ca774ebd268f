// The members of a set, and whether it holds a tuple.
#include "language/expand/expander.h"

#include "numeric/vector.h"

#include <math.h>
#include <string.h>

int set_dimension(const Set *set)
{
    return set->tuples ? set->tuples->dimension : 1;
}

Set set_create(int dimension)
{
    return (Set){tuples_create(max_int(dimension, 1)), .owned = true};
}

void set_release(Expander *expander, Set *set)
{
    if (set->owned) {
        expander->pool->terms -= set->tuples->items.count;
        tuples_free(set->tuples);
    }
    *set = (Set){0};
}

bool set_add(Expander *expander, Set *set, const Member *tuple)
{
    if (!tuples_add(set->tuples, tuple))
        return false;
    set->count++;
    expander->pool->terms += set->tuples->dimension;
    return true;
}

int set_at(Expander *expander, const Set *set, int position, Member *tuple)
{
    if (set->tuples)
        memcpy(tuple, tuples_at(set->tuples, position), (size_t)set_dimension(set) * sizeof *tuple);
    else
        tuple[0] = member_of_number(expander->labels, set->first + position * set->step);
    return set_dimension(set);
}

int set_position(const Expander *expander, const Set *set, const Member *tuple)
{
    if (set->tuples || set->count == 0)
        return set->tuples ? tuples_find(set->tuples, tuple) : -1;
    double number = member_number(expander->labels, tuple[0]);
    double position = round((number - set->first) / set->step);
    bool held =
        position >= 0 && position < set->count && set->first + position * set->step == number;
    return held ? (int)position : -1;
}

// The set that a name stands for, or NULL.
static Entity *named_set(const Expander *expander, const Syntax *name)
{
    Entity *entity = expander_dummy(expander, name) ? NULL : expander_find(expander, name);
    return entity && entity->statement->kind == STATEMENT_SET ? entity : NULL;
}

bool is_set(const Expander *expander, const Syntax *syntax)
{
    if (syntax->kind == SYNTAX_IF)
        return is_set(expander, syntax->child->next);
    if (syntax->kind == SYNTAX_NAME)
        return named_set(expander, syntax) != NULL;
    return syntax->kind >= SYNTAX_BRACES && syntax->kind <= SYNTAX_GATHERED;
}

// The set that a name stands for, expanded. Anything else is an error.
static Entity *require_set(Expander *expander, const Syntax *syntax)
{
    Entity *entity = syntax->kind == SYNTAX_NAME ? named_set(expander, syntax) : NULL;
    if (entity)
        return expander_require(expander, entity, syntax->offset) ? entity : NULL;
    if (syntax->kind == SYNTAX_NAME && !expander_dummy(expander, syntax) &&
        !expander_find(expander, syntax))
        fail_unknown_set(expander, syntax);
    else
        expander_advise(expander, syntax->offset,
                        "Write a range such as 1..n, or name one first: set Fuel := {coal, gas};",
                        "expected a range or the name of a set");
    return NULL;
}

static int tuple_width(const Syntax *syntax)
{
    return syntax->kind == SYNTAX_TUPLE ? syntax_count(syntax->child) : 1;
}

// That of the first sibling that has one.
static int first_width(Expander *expander, const Syntax *first)
{
    int width = 0;
    for (; first && width == 0; first = first->next)
        width = set_width(expander, first);
    return width;
}

static int width_of(Expander *expander, const Syntax *syntax)
{
    const Syntax *child = syntax->child;
    int width = 0;
    switch (syntax->kind) {
    case SYNTAX_RANGE:
        return 1;
    case SYNTAX_UNION:
    case SYNTAX_INTER:
        return first_width(expander, child);
    case SYNTAX_IF:
        return first_width(expander, child->next);
    case SYNTAX_CROSS:
        for (; child; child = child->next)
            width += max_int(set_width(expander, child), 1);
        return width;
    case SYNTAX_BRACES:
        if (lists_members(expander, syntax))
            return child ? tuple_width(child) : 0;
        return indexing_dimension(expander, syntax);
    case SYNTAX_GATHERED:
        indexing_dimension(expander, child);
        return syntax_is(syntax, "setof") ? tuple_width(child->next)
                                          : set_width(expander, child->next);
    default:
        break;
    }
    const Entity *entity = require_set(expander, syntax);
    return entity ? entity->width : 1;
}

int set_width(Expander *expander, const Syntax *syntax)
{
    if (!expander_descend(expander, syntax->offset))
        return 1;
    int dummies = expander->dummies.count;
    int width = width_of(expander, syntax);
    expander->dummies.count = dummies;
    expander->depth--;
    return indices_fit(expander, syntax->offset, width) && !expander->failed ? width : 1;
}

static bool check_width(Expander *expander, const Syntax *place, int found, int wanted)
{
    if (found != wanted)
        expander_fail(expander, place->offset, "the members here need %d %s, but this has %d",
                      wanted, wanted == 1 ? "index" : "indices", found);
    return !expander->failed;
}

static Set expand_range(Expander *expander, const Syntax *range)
{
    const Syntax *last = range->child->next;
    Set set = {.first = expand_constant(expander, range->child), .step = 1};
    double span = expand_constant(expander, last) - set.first;
    if (last->next)
        set.step = expand_constant(expander, last->next);
    double steps = floor(span / set.step);
    if (set.step == 0 || isnan(steps))
        expander_fail(expander, range->offset, "a range needs two ends and a step that is not 0");
    else if (steps >= MAX_OPERATIONS)
        expander_fail(expander, range->offset, "this range has too many members: the limit is %d",
                      MAX_OPERATIONS);
    else if (steps >= 0)
        set.count = (int)steps + 1;
    return set;
}

static Set expand_named_set(Expander *expander, const Syntax *name)
{
    Entity *entity = require_set(expander, name);
    if (!entity)
        return (Set){0};
    int member = expand_subscripts(expander, name, entity);
    const Value *value =
        expander->failed ? NULL : expander_value(expander, entity, member, name->offset);
    if (!value)
        return (Set){0};
    return (Set){value->set, .count = value->set->count, .circular = entity->statement->circular};
}

// {coal, gas} must not turn into {3, gas} because some parameter is called coal.
static void check_words(Expander *expander, const Syntax *braces)
{
    const Syntax *parameter = NULL;
    bool has_word = false;
    for (const Syntax *item = braces->child; item; item = item->next) {
        if (item->kind != SYNTAX_NAME || item->child || expander_dummy(expander, item))
            continue;
        if (is_free_word(expander, item))
            has_word = true;
        else
            parameter = item;
    }
    if (has_word && parameter)
        expander_advise(expander, parameter->offset, "Put the members that are names in quotes.",
                        "'%.*s' is a parameter, but it is listed among names",
                        quoted_length(parameter->name, (size_t)parameter->length), parameter->name);
}

static void add_listed(Expander *expander, Set *set, const Syntax *braces)
{
    check_words(expander, braces);
    for (const Syntax *item = braces->child; item && expander_proceed(expander, item->offset);
         item = item->next) {
        Member tuple[MAX_INDICES] = {0};
        if (check_width(expander, item, expand_tuple(expander, item, true, tuple),
                        set_dimension(set)) &&
            !set_add(expander, set, tuple))
            expander_fail(expander, item->offset, "this member is listed twice");
    }
}

static void add_set(Expander *expander, Set *set, const Syntax *syntax)
{
    Set part = expand_set(expander, syntax);
    if (part.count > 0)
        check_width(expander, syntax, set_dimension(&part), set_dimension(set));
    for (int i = 0; i < part.count && expander_proceed(expander, syntax->offset); i++) {
        Member tuple[MAX_INDICES] = {0};
        set_at(expander, &part, i, tuple);
        set_add(expander, set, tuple);
    }
    set_release(expander, &part);
}

// Narrows the set by `inter`, `diff` or `symdiff`.
static void narrow(Expander *expander, Set *set, const Syntax *syntax, TokenKind joint)
{
    Set other = expand_set(expander, syntax);
    Set result = set_create(set_dimension(set));
    Member tuple[MAX_INDICES] = {0};
    if (other.count > 0)
        check_width(expander, syntax, set_dimension(&other), set_dimension(set));
    for (int i = 0; i < set->count && expander_proceed(expander, syntax->offset); i++) {
        set_at(expander, set, i, tuple);
        if ((set_position(expander, &other, tuple) >= 0) == (joint == TOKEN_TIMES))
            set_add(expander, &result, tuple);
    }
    for (int i = 0;
         joint == TOKEN_UNEQUAL && i < other.count && expander_proceed(expander, syntax->offset);
         i++) {
        set_at(expander, &other, i, tuple);
        if (set_position(expander, set, tuple) < 0)
            set_add(expander, &result, tuple);
    }
    set_release(expander, &other);
    set_release(expander, set);
    *set = result;
}

static void add_product(Expander *expander, Set *set, const Syntax *factor, Member *tuple,
                        int filled)
{
    Set part = expand_set(expander, factor);
    if (part.count > 0 && (filled + set_dimension(&part) > set_dimension(set) || !factor->next))
        check_width(expander, factor, filled + set_dimension(&part), set_dimension(set));
    for (int i = 0; i < part.count && expander_proceed(expander, factor->offset); i++) {
        int dimension = set_at(expander, &part, i, tuple + filled);
        if (factor->next)
            add_product(expander, set, factor->next, tuple, filled + dimension);
        else
            set_add(expander, set, tuple);
    }
    set_release(expander, &part);
}

// An indexing by itself, or under setof, union or inter.
static void add_indexed(Expander *expander, Set *set, const Syntax *syntax)
{
    bool alone = syntax->kind == SYNTAX_BRACES;
    const Syntax *body = alone ? NULL : syntax->child->next;
    Cursor cursor;
    cursor_start(expander, &cursor, alone ? syntax : syntax->child);
    for (bool first = true; cursor_next(expander, &cursor); first = false) {
        Member tuple[MAX_INDICES] = {0};
        if (alone) {
            set_add(expander, set, cursor.tuple);
        } else if (syntax_is(syntax, "setof")) {
            expand_tuple(expander, body, false, tuple);
            set_add(expander, set, tuple);
        } else if (first || syntax_is(syntax, "union")) {
            add_set(expander, set, body);
        } else {
            narrow(expander, set, body, TOKEN_TIMES);
        }
    }
}

static Set make_set(Expander *expander, const Syntax *syntax)
{
    Set set = set_create(set_width(expander, syntax));
    Member tuple[MAX_INDICES] = {0};
    if (syntax->kind == SYNTAX_CROSS) {
        add_product(expander, &set, syntax->child, tuple, 0);
    } else if (syntax->kind == SYNTAX_BRACES && lists_members(expander, syntax)) {
        add_listed(expander, &set, syntax);
    } else if (syntax->kind == SYNTAX_BRACES || syntax->kind == SYNTAX_GATHERED) {
        add_indexed(expander, &set, syntax);
    } else {
        for (const Syntax *item = syntax->child; item && !expander->failed; item = item->next)
            if (item == syntax->child || item->joint == TOKEN_PLUS)
                add_set(expander, &set, item);
            else
                narrow(expander, &set, item, item->joint);
    }
    return set;
}

Set expand_set(Expander *expander, const Syntax *syntax)
{
    Set set = {0};
    if (!expander_descend(expander, syntax->offset))
        return set;
    if (syntax->kind == SYNTAX_RANGE) {
        set = expand_range(expander, syntax);
    } else if (syntax->kind == SYNTAX_IF) {
        const Syntax *then = syntax->child->next;
        const Syntax *chosen = expand_truth(expander, syntax->child) ? then : then->next;
        set = chosen ? expand_set(expander, chosen) : set;
    } else if (syntax->kind == SYNTAX_BRACES && syntax->child && !syntax->child->next &&
               is_set(expander, syntax->child)) {
        set = expand_set(expander, syntax->child);
    } else {
        bool made = syntax->kind != SYNTAX_NAME && is_set(expander, syntax);
        set = made ? make_set(expander, syntax) : expand_named_set(expander, syntax);
    }
    expander->depth--;
    if (expander->failed)
        set_release(expander, &set);
    return set;
}

// For a cross product, and for an indexing, which binds its dummies to the tuple.
static bool product_contains(Expander *expander, const Syntax *product, const Member *tuple)
{
    int dummies = expander->dummies.count;
    bool holds = true;
    for (const Syntax *item = product->child; holds && item; item = item->next) {
        if (item->kind == SYNTAX_CONDITION) {
            holds = expand_truth(expander, item->child);
        } else if (item->kind == SYNTAX_INDEX) {
            Member whole[MAX_INDICES] = {0};
            int dimension = complete_index(expander, item, tuple, whole);
            holds = set_contains(expander, item->child, whole, dimension);
            tuple += bind_index(expander, item, tuple);
        } else {
            int width = max_int(set_width(expander, item), 1);
            holds = set_contains(expander, item, tuple, width);
            tuple += width;
        }
    }
    expander->dummies.count = dummies;
    return holds;
}

static bool chain_contains(Expander *expander, const Syntax *chain, const Member *tuple,
                           int dimension)
{
    bool holds = set_contains(expander, chain->child, tuple, dimension);
    for (const Syntax *item = chain->child->next; item; item = item->next) {
        if (item->joint == TOKEN_UNEQUAL)
            holds = holds != set_contains(expander, item, tuple, dimension);
        else if (holds != (item->joint == TOKEN_PLUS))
            holds = set_contains(expander, item, tuple, dimension) != (item->joint == TOKEN_MINUS);
    }
    return holds;
}

bool set_contains(Expander *expander, const Syntax *syntax, const Member *tuple, int dimension)
{
    if (!expander_descend(expander, syntax->offset))
        return false;
    bool holds = false;
    if (syntax->kind == SYNTAX_UNION || syntax->kind == SYNTAX_INTER) {
        holds = chain_contains(expander, syntax, tuple, dimension);
    } else if (syntax->kind == SYNTAX_CROSS ||
               (syntax->kind == SYNTAX_BRACES && !lists_members(expander, syntax))) {
        holds = check_width(expander, syntax, set_width(expander, syntax), dimension) &&
                product_contains(expander, syntax, tuple);
    } else {
        Set set = expand_set(expander, syntax);
        holds = set.count > 0 && check_width(expander, syntax, set_dimension(&set), dimension) &&
                set_position(expander, &set, tuple) >= 0;
        set_release(expander, &set);
    }
    expander->depth--;
    return holds && !expander->failed;
}
