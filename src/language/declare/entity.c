// Sets, parameters and defined variables: their members, and their values as they are needed.
#include "language/declare/declare.h"

#include "numeric/vector.h"

#include <math.h>

Scope scope_enter(Expander *expander, Entity *entity)
{
    Scope outer = expander->scope;
    expander->scope = (Scope){entity->statement->script, entity, NAMES_CONSTANT, INFINITY_REFUSED,
                              expander->dummies.count};
    return outer;
}

void scope_leave(Expander *expander, Scope outer)
{
    expander->dummies.count = expander->scope.first_dummy;
    expander->scope = outer;
}

void enumerate_members(Expander *expander, Entity *entity, long taken, int limit, const char *sort)
{
    const Statement *statement = entity->statement;
    entity->first = (int)taken;
    if (statement->indexing) {
        Tuples *indices = tuples_create(indexing_dimension(expander, statement->indexing));
        ARRAY_PUSH(expander->building->source->sets, indices);
        expander->dummies.count = expander->scope.first_dummy;
        Cursor cursor;
        cursor_start(expander, &cursor, statement->indexing);
        while (taken + indices->count <= limit && cursor_next(expander, &cursor))
            tuples_add(indices, cursor.tuple);
        cursor_stop(expander, &cursor);
        entity->indices = indices;
        entity->count = indices->count;
    }
    if (taken + entity->count > limit)
        expander_fail(expander, statement->name_offset, "too many %s: the limit is %d", sort,
                      limit);
}

Value keep_set(Expander *expander, Set *set)
{
    Value value = {VALUE_KNOWN, .set = set->tuples};
    if (set->owned)
        ARRAY_PUSH(expander->building->source->sets, set->tuples);
    expander->pool->terms += (long)(sizeof(Tuples) / sizeof(Term));
    *set = (Set){0};
    return value;
}

static Value expand_set_value(Expander *expander, int width, const Syntax *formula)
{
    Set set = expand_set(expander, formula);
    int found = set_dimension(&set);
    if (set.count > 0 && found != width)
        expander_fail(expander, formula->offset, "the members need %d %s, but these have %d", width,
                      width == 1 ? "index" : "indices", found);
    if (!set.tuples || found != width) {
        Set listed = set_create(width);
        for (int i = 0; i < set.count && expander_proceed(expander, formula->offset); i++) {
            Member tuple[MAX_INDICES] = {0};
            set_at(expander, &set, i, tuple);
            set_add(expander, &listed, tuple);
        }
        set_release(expander, &set);
        set = listed;
    }
    return keep_set(expander, &set);
}

Value expand_value(Expander *expander, Entity *entity, const Syntax *formula)
{
    const Statement *statement = entity->statement;
    Value value = {.state = VALUE_KNOWN};
    if (statement->kind == STATEMENT_SET) {
        value = expand_set_value(expander, entity->width, formula);
    } else if (statement->kind == STATEMENT_DEFINITION) {
        expander->scope.use = NAMES_INLINE;
        value.expr = finish_expression(expander, formula->offset, expand(expander, formula));
    } else if (statement->symbolic) {
        value.member = expand_listed_member(expander, formula);
    } else {
        value.number = expand_bound(expander, formula).weight;
    }
    return expander->failed ? (Value){0} : value;
}

static const Syntax *formula_of(const Statement *statement)
{
    return statement->body && statement->body->kind != SYNTAX_LIST ? statement->body
                                                                   : statement->fallback;
}

static void fail_missing(Expander *expander, int offset, Entity *entity, int member)
{
    if (expander->tolerant > 0) {
        expander->missing |= !expander->failed;
        expander->failed = true;
        return;
    }
    const Statement *statement = entity->statement;
    if (expander->building)
        expander->building->source->lacks_data |= !expander->failed;
    const char *advice = "Give it one with ':=', or in a data section, or give it a default.";
    if (expander->building && !expander->has_data && statement->script->is_ampl)
        advice = "Name the model's data file too, as in --data FILE.dat.";
    expander_advise(expander, offset, advice, "no value for %s",
                    member < 0 ? statement->name : expander_member_name(expander, entity, member));
}

// In the statement's scope.
static void compute(Expander *expander, Entity *entity, int member, const Syntax *formula)
{
    entity->values[member].state = VALUE_COMPUTING;
    bind_member(expander, entity, member);
    entity->values[member] = expand_value(expander, entity, formula);
}

const Value *expander_value(Expander *expander, Entity *entity, int member, int offset)
{
    const Statement *statement = entity->statement;
    const Value *value = &entity->values[member];
    if (value->state == VALUE_KNOWN)
        return value;
    if (value->state == VALUE_COMPUTING) {
        expander_fail(expander, offset, "'%s' is defined in terms of itself", statement->name);
    } else if (!expander->building || !formula_of(statement)) {
        fail_missing(expander, offset, entity, member);
    } else if (expander_descend(expander, offset)) {
        Scope outer = scope_enter(expander, entity);
        compute(expander, entity, member, formula_of(statement));
        scope_leave(expander, outer);
        expander->depth--;
    }
    return expander->failed ? NULL : value;
}

// Runs the work, and forgets a failure that came only of a missing value.
static void tolerating(Expander *expander, void (*work)(Expander *expander, Entity *entity),
                       Entity *entity)
{
    if (expander->failed)
        return;
    expander->tolerant++;
    work(expander, entity);
    expander->tolerant--;
    expander->failed = expander->failed && !expander->missing;
    expander->missing = false;
}

// In order, so that a formula that uses the member before its own does not recurse.
static void compute_all(Expander *expander, Entity *entity)
{
    const Syntax *formula = formula_of(entity->statement);
    for (int i = 0; formula && i < entity->count && !expander->failed; i++)
        if (entity->values[i].state == VALUE_UNSET)
            compute(expander, entity, i, formula);
}

static int declared_width(Expander *expander, const Statement *statement)
{
    if (statement->dimen)
        return statement->dimen;
    if (statement->indexing)
        indexing_dimension(expander, statement->indexing);
    const Syntax *set = statement->within ? statement->within : formula_of(statement);
    int width = set ? set_width(expander, set) : 1;
    expander->dummies.count = expander->scope.first_dummy;
    return max_int(width, 1);
}

static void fill_from_assignments(Expander *expander, Entity *entity)
{
    expander->operations += entity->assignments.count;
    for (int i = 0; i < entity->assignments.count; i++) {
        int member = entity_find(entity, entity->assignments.items[i].tuple);
        if (member >= 0)
            entity->values[member] = entity->assignments.items[i].value;
    }
}

static void declare_values(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    if (statement->kind == STATEMENT_SET)
        entity->width = declared_width(expander, statement);
    enumerate_members(expander, entity, expander->pool->terms, MAX_TERMS,
                      "terms and parameter values");
    expander->pool->terms += entity->count;
    if (expander->failed)
        return;
    entity->values = arena_allocate(&expander->pool->arena, (size_t)entity->count * sizeof(Value));
    entity->state = ENTITY_READY; // A formula may use other members
    if (statement->body && statement->body->kind == SYNTAX_LIST)
        fill_from_list(expander, entity, statement->body);
    else if (statement->string)
        fill_from_file(expander, entity);
    fill_from_data(expander, entity);
    fill_from_assignments(expander, entity);
    tolerating(expander, compute_all, entity);
}

// A `let` makes out of date what has read its target.
static void note_use(Expander *expander, Entity *entity)
{
    enum { RECENT = 8 };
    Entity *reader = expander->scope.entity;
    entity->used |= reader != entity;
    if (!expander->commanding || !statement_declares(reader->statement))
        return;
    for (int i = max_int(entity->dependents.count - RECENT, 0); i < entity->dependents.count; i++)
        if (entity->dependents.items[i] == reader)
            return;
    ARRAY_PUSH(entity->dependents, reader);
    expander->pool->terms++;
}

bool expander_require(Expander *expander, Entity *entity, int offset)
{
    enum { LEVELS = 3 }; // That a declaration takes on the stack, besides the one counted
    const Statement *statement = entity->statement;
    if (expander->building)
        note_use(expander, entity);
    if (entity->state == ENTITY_EXPANDING) {
        expander_fail(expander, offset, "'%s' is defined in terms of itself", statement->name);
    } else if (entity->state == ENTITY_WAITING && !expander->building) {
        fail_missing(expander, offset, entity, -1);
    } else if (entity->state == ENTITY_WAITING && expander_descend(expander, offset)) {
        expander->depth += LEVELS;
        Scope outer = scope_enter(expander, entity);
        entity->state = ENTITY_EXPANDING;
        if (statement->kind == STATEMENT_OBJECTIVE)
            define_objectives(expander, entity);
        else
            declare_values(expander, entity);
        entity->state = expander->failed ? ENTITY_WAITING : ENTITY_READY;
        scope_leave(expander, outer);
        expander->depth -= LEVELS + 1;
    }
    return !expander->failed;
}

void declare_now(Expander *expander, Entity *entity)
{
    expander_require(expander, entity, entity->statement->name_offset);
}

void declare_if_possible(Expander *expander, Entity *entity)
{
    tolerating(expander, declare_now, entity);
}

static void fail_value(Expander *expander, int offset, const Entity *entity, int member,
                       const Member *tuple, const char *fault)
{
    if (expander->failed)
        return;
    bool of_set = entity->statement->kind == STATEMENT_SET;
    Text shown = {0};
    members_write(expander->labels, tuple, of_set ? entity->width : 1, &shown);
    expander_fail(expander, offset, "'%s' has the %s %s, which %s",
                  expander_member_name(expander, entity, member), of_set ? "member" : "value",
                  text_view(&shown), fault);
    text_free(&shown);
}

static void check_within(Expander *expander, Entity *entity, int member, const Member *tuple,
                         int dimension)
{
    for (const Syntax *set = entity->statement->within; set; set = set->next)
        if (!set_contains(expander, set, tuple, dimension))
            fail_value(expander, set->offset, entity, member, tuple, "is not in this set");
}

static void check_parameter(Expander *expander, Entity *entity, int member, Value value)
{
    const Statement *statement = entity->statement;
    Operand operand = statement->symbolic ? operand_of_member(expander, value.member)
                                          : (Operand){.term = term_constant(value.number)};
    double number = operand.term.weight;
    const char *fault = NULL;
    int offset = statement->name_offset;
    if (statement->binary ? number != 0 && number != 1
                          : statement->integer && number != floor(number))
        fault = statement->binary ? "is not binary" : "is not an integer";
    for (const Syntax *bound = statement->bounds; bound && !fault; bound = bound->next) {
        offset = bound->offset;
        if (!operands_relate(expander, bound->joint, operand, expand_operand(expander, bound)))
            fault = "breaks this bound";
    }
    if (!fault && !statement->within)
        return;
    Member held = statement->symbolic ? value.member : member_of_number(expander->labels, number);
    if (fault)
        fail_value(expander, offset, entity, member, &held, fault);
    check_within(expander, entity, member, &held, 1);
}

static void check_members(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        Value value = entity->values[i];
        if (value.state != VALUE_KNOWN)
            continue;
        bind_member(expander, entity, i);
        if (statement->kind == STATEMENT_PARAMETER)
            check_parameter(expander, entity, i, value);
        for (int k = 0;
             statement->kind == STATEMENT_SET && k < value.set->count && !expander->failed; k++)
            check_within(expander, entity, i, tuples_at(value.set, k), entity->width);
    }
}

void check_values(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    if (entity->state == ENTITY_READY &&
        (statement->integer || statement->bounds || statement->within))
        tolerating(expander, check_members, entity);
}
