// What can be decided only when all of a model's statements are known.
#include "language/assembly.h"

#include <string.h>

// The dummies that are bound around a node, innermost first.
typedef struct Bound Bound;
struct Bound {
    const Syntax *indexing;
    const Bound *outer;
};

static bool is_same_name(const Syntax *a, const Syntax *b)
{
    return a->length == b->length && a->length > 0 &&
           memcmp(a->name, b->name, (size_t)a->length) == 0;
}

static bool binds(const Syntax *index, const Syntax *name)
{
    const Syntax *pattern = index->child->next;
    for (const Syntax *part = pattern ? pattern->child : NULL; part; part = part->next)
        if (part->kind == SYNTAX_NAME && is_same_name(part, name))
            return true;
    return is_same_name(index, name);
}

static bool is_dummy(const Syntax *name, const Bound *bound)
{
    for (; bound && !name->child; bound = bound->outer)
        for (const Syntax *item = bound->indexing ? bound->indexing->child : NULL; item;
             item = item->next)
            if (item->kind == SYNTAX_INDEX && binds(item, name))
                return true;
    return false;
}

// Subscripts and indexings are constant, so a word in them is no variable.
static bool has_variable(const Assembly *assembly, const Syntax *syntax, const Bound *bound)
{
    if (syntax->kind == SYNTAX_NAME) {
        int place = is_dummy(syntax, bound)
                        ? -1
                        : names_find(&assembly->places, syntax->name, (size_t)syntax->length);
        const Statement *statement = place < 0 ? NULL : &assembly->source->statements.items[place];
        return statement && statement->kind >= STATEMENT_VARIABLE &&
               statement->kind <= STATEMENT_OBJECTIVE;
    }
    if (syntax->kind == SYNTAX_BRACES)
        return false;
    bool iterates = syntax->child && syntax->child->kind == SYNTAX_BRACES;
    Bound inner = {syntax->child, bound};
    for (const Syntax *child = syntax->child; child; child = child->next)
        if (has_variable(assembly, child, iterates ? &inner : bound))
            return true;
    return false;
}

// `var s = u + v` is a definition, while `var x = 3` is a variable that is fixed.
static void find_definition(const Assembly *assembly, Statement *statement)
{
    for (Syntax *bound = statement->bounds; bound && !statement->body; bound = bound->next) {
        if (bound->joint == TOKEN_EQUAL &&
            has_variable(assembly, bound, &(Bound){statement->indexing, NULL})) {
            statement->kind = STATEMENT_DEFINITION;
            statement->body = bound;
            statement->body_end = statement->bounds->next ? 0 : statement->body_end;
        }
    }
}

// `check: x <= 1` is a constraint of that name if x is a variable.
static void find_constraint(Assembly *assembly, Statement *statement)
{
    if (statement->body->kind != SYNTAX_COMPARISON ||
        !has_variable(assembly, statement->body, &(Bound){statement->indexing, NULL}))
        return;
    const char *name =
        arena_string(&assembly->source->pool.arena,
                     statement->script->document.text + statement->start, strlen("check"));
    Statement *old = assembly_find(assembly, STATEMENT_CONSTRAINT, name);
    if (old && !old->inherited)
        return;
    if (old)
        *old = (Statement){0};
    statement->kind = STATEMENT_CONSTRAINT;
    statement->name = name;
    names_put(&assembly->places, name, strlen(name),
              (int)(statement - assembly->source->statements.items));
}

static void make_up_name(Assembly *assembly, Statement *statement, int *number)
{
    const char *stem = statement->kind == STATEMENT_OBJECTIVE ? "objective" : "constraint";
    for (; !statement->name; ++*number) {
        Phrase name = phrase("%s%d", stem, *number);
        if (!assembly_find(assembly, statement->kind, name.text))
            statement->name = source_keep(assembly->source, name.text);
    }
    statement->named_by_us = true;
}

void assembly_settle(Assembly *assembly)
{
    ModelSource *source = assembly->source;
    int seen[STATEMENT_DROP] = {0};
    int next[STATEMENT_DROP] = {0};
    for (int i = 0; i < source->statements.count; i++) {
        Statement *statement = &source->statements.items[i];
        if (statement->kind == STATEMENT_VARIABLE)
            find_definition(assembly, statement);
        else if (statement->kind == STATEMENT_CHECK)
            find_constraint(assembly, statement);
        StatementKind kind = statement->kind;
        if (++seen[kind] > next[kind])
            next[kind] = seen[kind];
        if (statement_declares(statement) && !statement->name)
            make_up_name(assembly, statement, &next[kind]);
    }
    int kept = 0;
    for (int i = 0; i < source->statements.count; i++) {
        Statement statement = source->statements.items[i];
        if (statement_declares(&statement)) {
            names_put(&source->names, statement.name, strlen(statement.name), kept);
            ARRAY_PUSH(source->declared, statement.name);
        }
        if (statement.script)
            source->statements.items[kept++] = statement;
    }
    source->statements.count = kept;
}
