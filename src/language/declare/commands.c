// `let`, `fix` and the loops around them, run in order before anything else is declared; and
// `check`.
#include "language/declare/declare.h"

int assigned_member(Expander *expander, Entity *entity, const Assignment *assignment)
{
    const Script *script = expander->scope.script;
    expander->scope.script = assignment->script;
    int dimension = entity_dimension(entity);
    int member = assignment->dimension == dimension ? entity_find(entity, assignment->tuple) : -1;
    if (assignment->dimension != dimension)
        expander_fail(expander, assignment->offset, "'%s' takes %d %s, not %d",
                      entity->statement->name, dimension,
                      dimension == 1 ? "subscript" : "subscripts", assignment->dimension);
    else if (member < 0)
        fail_no_member(expander, assignment->offset, entity, assignment->tuple);
    expander->scope.script = script;
    return member;
}

// What has read the entity is declared again when it is next needed.
static void outdate_readers(Entity *entity)
{
    ARRAY(Entity *) waiting = {0};
    ARRAY_PUSH(waiting, entity);
    while (waiting.count > 0) {
        Entity *read = waiting.items[--waiting.count];
        for (int i = 0; i < read->dependents.count; i++) {
            read->dependents.items[i]->state = ENTITY_WAITING;
            ARRAY_PUSH(waiting, read->dependents.items[i]);
        }
        read->dependents.count = 0;
    }
    ARRAY_FREE(waiting);
}

static void assign(Expander *expander, Entity *entity, const Assignment *assignment)
{
    if (entity->statement->kind != STATEMENT_VARIABLE) {
        int member = assigned_member(expander, entity, assignment);
        if (member < 0)
            return;
        entity->values[member] = assignment->value;
    }
    ARRAY_PUSH(entity->assignments, *assignment);
}

static void prepare(Expander *expander, Entity *entity, const Syntax *let, Assignments *assignments)
{
    const Syntax *target = let->child;
    AssignmentKind kind = syntax_is(let, "fix") ? ASSIGN_FIX : ASSIGN_UNFIX;
    Assignment assignment = {syntax_is(let, "let") ? ASSIGN_VALUE : kind,
                             .dimension = syntax_count(target->child),
                             .script = expander->scope.script, .offset = target->offset};
    const Syntax *subscript = target->child;
    for (int i = 0; subscript && i < MAX_INDICES; subscript = subscript->next)
        assignment.tuple[i++] = expand_listed_member(expander, subscript);
    if (target->next)
        assignment.value = expand_value(expander, entity, target->next);
    expander->pool->terms += (long)(sizeof assignment / sizeof(Term));
    ARRAY_PUSH(*assignments, assignment);
}

// What the command assigns to, or NULL if it has no effect.
static Entity *target_of(Expander *expander, const Syntax *let)
{
    const Syntax *target = let->child;
    Entity *found = expander_find(expander, target);
    if (!found) {
        fail_unknown_name(expander, target);
        return NULL;
    }
    const Statement *statement = found->statement;
    bool is_let = syntax_is(let, "let");
    if (statement->kind == STATEMENT_VARIABLE && (!is_let || found->needs_start))
        return found;
    if (!is_let)
        expander_fail(expander, target->offset, "only a variable can be fixed, and '%s' is none",
                      statement->name);
    else if (statement->kind > STATEMENT_PARAMETER)
        model_add_note(expander->building,
                       "Starting values are passed over, as no method needs one.");
    else if (expander_require(expander, found, target->offset))
        return found;
    return NULL;
}

// With an indexing, all the values are found before any is assigned.
static void run_let(Expander *expander, const Syntax *indexing, const Syntax *let)
{
    Entity *entity = target_of(expander, let);
    if (!entity)
        return;
    Assignments assignments = {0};
    Cursor cursor;
    cursor_start(expander, &cursor, indexing);
    while (cursor_next(expander, &cursor))
        prepare(expander, entity, let, &assignments);
    for (int i = 0; i < assignments.count && !expander->failed; i++)
        assign(expander, entity, &assignments.items[i]);
    outdate_readers(entity);
    ARRAY_FREE(assignments);
}

static void run(Expander *expander, const Syntax *command)
{
    if (!command || !expander_descend(expander, command->offset))
        return;
    const Syntax *child = command->child;
    if (command->kind == SYNTAX_LET) {
        run_let(expander, NULL, command);
    } else if (command->kind == SYNTAX_EACH) {
        run_let(expander, child, child->next);
    } else if (command->kind == SYNTAX_IF) {
        run(expander, expand_truth(expander, child) ? child->next : child->next->next);
    } else if (command->kind == SYNTAX_REPEAT) {
        for (bool goes_on = true; goes_on && expand_truth(expander, child);) {
            run(expander, child->next);
            goes_on = expand_truth(expander, child->next->next);
        }
    } else if (command->kind == SYNTAX_FOR) {
        Cursor cursor;
        cursor_start(expander, &cursor, child);
        while (cursor_next(expander, &cursor))
            run(expander, child->next);
    } else {
        for (; child; child = child->next)
            run(expander, child);
    }
    expander->depth--;
}

static void mark_fixed(Expander *expander, const Syntax *command)
{
    if (command->kind != SYNTAX_LET) {
        for (const Syntax *child = command->child; child; child = child->next)
            mark_fixed(expander, child);
        return;
    }
    Entity *target = expander_find(expander, command->child);
    if (target && syntax_is(command, "fix") && !command->child->next)
        target->needs_start = true;
}

void find_fixes(Expander *expander, Entity *command)
{
    mark_fixed(expander, command->statement->body);
}

void run_command(Expander *expander, Entity *command)
{
    expander->commanding = true;
    run(expander, command->statement->body);
    expander->commanding = false;
}

void run_check(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    enumerate_members(expander, entity, expander->pool->terms, MAX_TERMS, "terms and checks");
    expander->pool->terms += entity->count;
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        bind_member(expander, entity, i);
        if (!expand_truth(expander, statement->body))
            expander_fail(expander, statement->start, "%s fails",
                          expander_name(expander, "check", entity_tuple(entity, i),
                                        entity_dimension(entity)));
    }
}
