// `let`, `fix` and the loops around them, run in order before anything else is declared; and
// `check`.
#include "language/declare/making.h"

typedef ARRAY(Assignment) Assignments;

int assigned_member(Expander *expander, int statement, const Assignment *assignment)
{
    const Entity *entity = expander_entity(expander, statement);
    const Script *script = expander->scope.script;
    expander->scope.script = assignment->script;
    int dimension = entity_dimension(entity);
    int member = assignment->dimension == dimension ? entity_find(entity, assignment->tuple) : -1;
    if (assignment->dimension != dimension)
        expander_fail(expander, assignment->offset, "'%s' takes %d %s, not %d",
                      expander_statement(expander, statement)->name, dimension,
                      dimension == 1 ? "subscript" : "subscripts", assignment->dimension);
    else if (member < 0)
        fail_no_member(expander, assignment->offset, statement, assignment->tuple);
    expander->scope.script = script;
    return member;
}

// What has read the statement is declared again when it is next needed.
static void outdate_readers(Expander *expander, int statement)
{
    Ints waiting = {0};
    ARRAY_PUSH(waiting, statement);
    while (waiting.count > 0) {
        Ints *readers = &expander->making->workings[waiting.items[--waiting.count]].dependents;
        for (int i = 0; i < readers->count; i++) {
            expander_entity(expander, readers->items[i])->state = ENTITY_WAITING;
            ARRAY_PUSH(waiting, readers->items[i]);
        }
        readers->count = 0;
    }
    ARRAY_FREE(waiting);
}

static void assign(Expander *expander, int statement, const Assignment *assignment)
{
    if (expander_statement(expander, statement)->kind != STATEMENT_VARIABLE) {
        int member = assigned_member(expander, statement, assignment);
        if (member < 0)
            return;
        expander_entity(expander, statement)->values[member] = assignment->value;
    }
    ARRAY_PUSH(expander->making->workings[statement].assignments, *assignment);
}

static void prepare(Expander *expander, int statement, const Syntax *let, Assignments *assignments)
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
        assignment.value = expand_value(expander, statement, target->next);
    expander->pool->terms += (long)(sizeof assignment / sizeof(Term));
    ARRAY_PUSH(*assignments, assignment);
}

// The statement that the command assigns to, or -1 if it has no effect.
static int target_of(Expander *expander, const Syntax *let)
{
    const Syntax *target = let->child;
    int found = expander_find(expander, target->name, target->length);
    if (found < 0) {
        fail_unknown_name(expander, target);
        return -1;
    }
    const Statement *statement = expander_statement(expander, found);
    bool is_let = syntax_is(let, "let");
    if (statement->kind == STATEMENT_VARIABLE &&
        (!is_let || expander->making->workings[found].needs_start))
        return found;
    if (!is_let)
        expander_fail(expander, target->offset, "only a variable can be fixed, and '%s' is none",
                      statement->name);
    else if (statement->kind > STATEMENT_PARAMETER)
        model_add_note(expander->building,
                       "Starting values are passed over, as no method needs one.");
    else if (expander_require(expander, found, target->offset))
        return found;
    return -1;
}

// With an indexing, all the values are found before any is assigned.
static void run_let(Expander *expander, const Syntax *indexing, const Syntax *let)
{
    int statement = target_of(expander, let);
    if (statement < 0)
        return;
    Assignments assignments = {0};
    if (indexing) {
        Cursor cursor;
        cursor_start(expander, &cursor, indexing);
        while (cursor_next(expander, &cursor))
            prepare(expander, statement, let, &assignments);
    } else {
        prepare(expander, statement, let, &assignments);
    }
    for (int i = 0; i < assignments.count && !expander->failed; i++)
        assign(expander, statement, &assignments.items[i]);
    outdate_readers(expander, statement);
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

// A `let` on a variable matters only if some `fix` holds it there.
static void find_fixes(Expander *expander, const Syntax *command)
{
    if (command->kind != SYNTAX_LET) {
        for (const Syntax *child = command->child; child; child = child->next)
            find_fixes(expander, child);
        return;
    }
    int found = expander_find(expander, command->child->name, command->child->length);
    if (found >= 0 && syntax_is(command, "fix") && !command->child->next)
        expander->making->workings[found].needs_start = true;
}

void run_commands(Expander *expander)
{
    const Statements *statements = &expander->model->source->statements;
    for (int i = 0; i < statements->count; i++)
        if (statements->items[i].kind == STATEMENT_COMMAND)
            find_fixes(expander, statements->items[i].body);
    expander->making->commanding = true;
    for (int i = 0; i < statements->count && !expander->failed; i++) {
        if (statements->items[i].kind != STATEMENT_COMMAND)
            continue;
        Scope outer = scope_enter(expander, i);
        run(expander, statements->items[i].body);
        scope_leave(expander, outer);
    }
    expander->making->commanding = false;
}

void run_check(Expander *expander, int index)
{
    const Statement *statement = expander_statement(expander, index);
    const Entity *entity = expander_entity(expander, index);
    enumerate_members(expander, index, expander->pool->terms, MAX_TERMS, "terms and checks");
    expander->pool->terms += entity->count;
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        bind_member(expander, statement->indexing, entity, i);
        if (expand_truth(expander, statement->body))
            continue;
        Text name = {0};
        member_write_name(expander->labels, "check", entity_tuple(entity, i),
                          entity_dimension(entity), &name);
        expander_fail(expander, statement->start, "%s fails", name.bytes);
        text_free(&name);
    }
}
