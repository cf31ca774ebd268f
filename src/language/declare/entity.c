// Sets, parameters and defined variables: their members, and their values as they are needed.
#include "language/declare/making.h"

#include "numeric/vector.h"

#include <math.h>

Scope scope_enter(Expander *expander, int statement)
{
    Scope outer = expander->scope;
    expander->scope = (Scope){expander_statement(expander, statement)->script, statement,
                              NAMES_CONSTANT, INFINITY_REFUSED, expander->dummies.count};
    return outer;
}

void scope_leave(Expander *expander, Scope outer)
{
    expander->dummies.count = expander->scope.first_dummy;
    expander->scope = outer;
}

Entity *expander_entity(const Expander *expander, int statement)
{
    return &expander->building->source->entities[statement];
}

char *expander_member_name(Expander *expander, int statement, int member)
{
    const Entity *entity = &expander->model->source->entities[statement];
    Text name = {0};
    member_write_name(expander->labels, expander_statement(expander, statement)->name,
                      entity_tuple(entity, member), entity_dimension(entity), &name);
    expander->pool->terms += (long)(name.length / sizeof(Term)); // Long names take room too
    char *kept = arena_string(&expander->pool->arena, name.bytes, name.length);
    text_free(&name);
    return kept;
}

void enumerate_members(Expander *expander, int index, long taken, int limit, const char *sort)
{
    const Statement *statement = expander_statement(expander, index);
    Entity *entity = expander_entity(expander, index);
    entity->first = (int)taken;
    entity->count = 1;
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
    int found = set.tuples ? set.tuples->dimension : 1;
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

Value expand_value(Expander *expander, int index, const Syntax *formula)
{
    const Statement *statement = expander_statement(expander, index);
    Value value = {.state = VALUE_KNOWN};
    if (statement->kind == STATEMENT_SET) {
        value = expand_set_value(expander, expander_entity(expander, index)->width, formula);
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

static void fail_missing(Expander *expander, int offset, Reference reference)
{
    if (expander->tolerant > 0) {
        expander->missing |= !expander->failed;
        expander->failed = true;
        return;
    }
    const Statement *statement = expander_statement(expander, reference.statement);
    if (expander->building)
        expander->building->source->lacks_data |= !expander->failed;
    const char *advice = "Give it one with ':=', or in a data section, or give it a default.";
    if (expander->making && expander->making->links.count == 0 && statement->script->is_ampl)
        advice = "Name the model's data file too, as in --data FILE.dat.";
    expander_advise(expander, offset, advice, "no value for %s",
                    reference.member < 0
                        ? statement->name
                        : expander_member_name(expander, reference.statement, reference.member));
}

// In the statement's scope.
static void compute(Expander *expander, Reference reference, const Syntax *formula)
{
    Entity *entity = expander_entity(expander, reference.statement);
    entity->values[reference.member].state = VALUE_COMPUTING;
    bind_member(expander, expander_statement(expander, reference.statement)->indexing, entity,
                reference.member);
    entity->values[reference.member] = expand_value(expander, reference.statement, formula);
}

const Value *expander_value(Expander *expander, Reference reference, int offset)
{
    const Statement *statement = expander_statement(expander, reference.statement);
    const Value *value =
        &expander->model->source->entities[reference.statement].values[reference.member];
    if (value->state == VALUE_KNOWN)
        return value;
    if (value->state == VALUE_COMPUTING) {
        expander_fail(expander, offset, "'%s' is defined in terms of itself", statement->name);
    } else if (!expander->making || !formula_of(statement)) {
        fail_missing(expander, offset, reference);
    } else if (expander_descend(expander, offset)) {
        Scope outer = scope_enter(expander, reference.statement);
        compute(expander, reference, formula_of(statement));
        scope_leave(expander, outer);
        expander->depth--;
    }
    return expander->failed ? NULL : value;
}

// Runs the work, and forgets a failure that came only of a missing value.
static void tolerating(Expander *expander, void (*work)(Expander *expander, int statement),
                       int statement)
{
    if (expander->failed)
        return;
    expander->tolerant++;
    work(expander, statement);
    expander->tolerant--;
    expander->failed = expander->failed && !expander->missing;
    expander->missing = false;
}

// In order, so that a formula that uses the member before its own does not recurse.
static void compute_all(Expander *expander, int statement)
{
    const Entity *entity = expander_entity(expander, statement);
    const Syntax *formula = formula_of(expander_statement(expander, statement));
    for (int i = 0; formula && i < entity->count && !expander->failed; i++)
        if (entity->values[i].state == VALUE_UNSET)
            compute(expander, (Reference){statement, i}, formula);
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

static void fill_from_assignments(Expander *expander, int statement)
{
    const Workings *workings = &expander->making->workings[statement];
    Entity *entity = expander_entity(expander, statement);
    expander->operations += workings->assignments.count;
    for (int i = 0; i < workings->assignments.count; i++) {
        int member = entity_find(entity, workings->assignments.items[i].tuple);
        if (member >= 0)
            entity->values[member] = workings->assignments.items[i].value;
    }
}

static void declare_values(Expander *expander, int index)
{
    const Statement *statement = expander_statement(expander, index);
    Entity *entity = expander_entity(expander, index);
    if (statement->kind == STATEMENT_SET)
        entity->width = declared_width(expander, statement);
    enumerate_members(expander, index, expander->pool->terms, MAX_TERMS,
                      "terms and parameter values");
    expander->pool->terms += entity->count;
    if (expander->failed)
        return;
    entity->values = arena_allocate(&expander->pool->arena, (size_t)entity->count * sizeof(Value));
    entity->state = ENTITY_READY; // A formula may use other members
    if (statement->body && statement->body->kind == SYNTAX_LIST)
        fill_from_list(expander, index, statement->body);
    else if (statement->string)
        fill_from_file(expander, index);
    fill_from_data(expander, index);
    fill_from_assignments(expander, index);
    tolerating(expander, compute_all, index);
}

// A `let` makes out of date what has read its target.
static void note_use(Expander *expander, int statement)
{
    enum { RECENT = 8 };
    Workings *workings = &expander->making->workings[statement];
    int reader = expander->scope.statement;
    workings->used |= reader != statement;
    if (!expander->making->commanding || !statement_declares(expander_statement(expander, reader)))
        return;
    for (int i = max_int(workings->dependents.count - RECENT, 0); i < workings->dependents.count;
         i++)
        if (workings->dependents.items[i] == reader)
            return;
    ARRAY_PUSH(workings->dependents, reader);
    expander->pool->terms++;
}

const Entity *expander_require(Expander *expander, int index, int offset)
{
    enum { LEVELS = 3 }; // That a declaration takes on the stack, besides the one counted
    const Entity *entity = &expander->model->source->entities[index];
    const Statement *statement = expander_statement(expander, index);
    if (expander->making)
        note_use(expander, index);
    if (entity->state == ENTITY_EXPANDING) {
        expander_fail(expander, offset, "'%s' is defined in terms of itself", statement->name);
    } else if (entity->state == ENTITY_WAITING && !expander->making) {
        fail_missing(expander, offset, (Reference){index, -1});
    } else if (entity->state == ENTITY_WAITING && expander_descend(expander, offset)) {
        expander->depth += LEVELS;
        Scope outer = scope_enter(expander, index);
        expander_entity(expander, index)->state = ENTITY_EXPANDING;
        if (statement->kind == STATEMENT_OBJECTIVE)
            define_objectives(expander, index);
        else
            declare_values(expander, index);
        expander_entity(expander, index)->state = expander->failed ? ENTITY_WAITING : ENTITY_READY;
        scope_leave(expander, outer);
        expander->depth -= LEVELS + 1;
    }
    return expander->failed ? NULL : entity;
}

void declare_now(Expander *expander, int statement)
{
    expander_require(expander, statement, expander_statement(expander, statement)->name_offset);
}

void declare_if_possible(Expander *expander, int statement)
{
    tolerating(expander, declare_now, statement);
}

static void fail_value(Expander *expander, int offset, Reference reference, const Member *tuple,
                       int dimension, const char *fault)
{
    if (expander->failed)
        return;
    Text shown = {0};
    members_write(expander->labels, tuple, dimension, &shown);
    bool of_set = expander_statement(expander, reference.statement)->kind == STATEMENT_SET;
    expander_fail(expander, offset, "'%s' has the %s %s, which %s",
                  expander_member_name(expander, reference.statement, reference.member),
                  of_set ? "member" : "value", text_view(&shown), fault);
    text_free(&shown);
}

static void check_within(Expander *expander, Reference reference, const Member *tuple,
                         int dimension)
{
    for (const Syntax *set = expander_statement(expander, reference.statement)->within; set;
         set = set->next)
        if (!set_contains(expander, set, tuple, dimension))
            fail_value(expander, set->offset, reference, tuple, dimension, "is not in this set");
}

static void check_parameter(Expander *expander, Reference reference, Value value)
{
    const Statement *statement = expander_statement(expander, reference.statement);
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
    Member member = statement->symbolic ? value.member : member_of_number(expander->labels, number);
    if (fault)
        fail_value(expander, offset, reference, &member, 1, fault);
    check_within(expander, reference, &member, 1);
}

static void check_members(Expander *expander, int index)
{
    const Statement *statement = expander_statement(expander, index);
    const Entity *entity = expander_entity(expander, index);
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        Value value = entity->values[i];
        if (value.state != VALUE_KNOWN)
            continue;
        bind_member(expander, statement->indexing, entity, i);
        if (statement->kind == STATEMENT_PARAMETER)
            check_parameter(expander, (Reference){index, i}, value);
        for (int k = 0;
             statement->kind == STATEMENT_SET && k < value.set->count && !expander->failed; k++)
            check_within(expander, (Reference){index, i}, tuples_at(value.set, k), entity->width);
    }
}

void check_values(Expander *expander, int index)
{
    const Statement *statement = expander_statement(expander, index);
    if (expander_entity(expander, index)->state == ENTITY_READY &&
        (statement->integer || statement->bounds || statement->within))
        tolerating(expander, check_members, index);
}
