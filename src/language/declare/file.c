// Sets and parameters that come from a table: by label where they have names, else by position.
#include "language/declare/declare.h"
#include "language/tables/csv.h"

#include <string.h>

void expander_pass_error(Expander *expander, const Error *cause)
{
    if (!expander->failed && expander->error)
        *expander->error = *cause;
    expander->failed = true;
}

// Several statements mostly read one table, so the last stays open.
static bool open_sheet(Expander *expander, const Statement *statement)
{
    Sheet *sheet = &expander->sheet;
    Error cause = {0};
    char *path = script_path(statement->script, statement->body_start, statement->string, &cause);
    Text text = {0};
    bool is_open = path && sheet->path && strcmp(sheet->path, path) == 0;
    if (path && !is_open)
        is_open = script_read(statement->script, statement->body_start, path, expander->interrupt,
                              &text, &cause) &&
                  sheet_open(text_view(&text), path, expander->interrupt, sheet, &cause);
    if (!is_open)
        expander_pass_error(expander, &cause);
    text_free(&text);
    free(path);
    return is_open;
}

// False if the table has another shape, which `cause` then describes.
static bool fill_by_position(Expander *expander, const Entity *entity, Value *values, Error *cause)
{
    const Sheet *sheet = &expander->sheet;
    int columns = entity_columns(entity);
    Doubles numbers = {0};
    bool ok = csv_read(text_view(&sheet->text), sheet->path, entity->count / columns, columns,
                       expander->interrupt, &numbers, cause);
    for (int i = 0; ok && i < entity->count; i++)
        values[i] = (Value){VALUE_KNOWN, .number = numbers.items[i]};
    ARRAY_FREE(numbers);
    return ok;
}

// A place goes by label if it has names, or if its set was itself read from a table.
static bool find_labelled(Expander *expander, const Entity *entity, bool *is_labelled)
{
    const Syntax *indexing = entity->statement->indexing;
    int dimension = entity_dimension(entity);
    int place = 0;
    for (const Syntax *item = indexing ? indexing->child : NULL; item && place < dimension;
         item = item->next, place++) {
        const Syntax *set = item->kind == SYNTAX_INDEX ? item->child : item;
        const Entity *found = set->kind == SYNTAX_NAME ? expander_find(expander, set) : NULL;
        is_labelled[place] = found && found->statement->string;
    }
    bool any = false;
    for (place = 0; place < dimension; place++) {
        for (int i = 0; i < entity->count && !is_labelled[place]; i++)
            is_labelled[place] = member_name(expander->labels, entity_tuple(entity, i)[place]);
        any |= is_labelled[place];
    }
    return any;
}

static void read_parameter(Expander *expander, Entity *entity, Value *values)
{
    const Statement *statement = entity->statement;
    bool is_labelled[MAX_INDICES] = {0};
    bool by_label =
        find_labelled(expander, entity, is_labelled) || statement->column || statement->symbolic;
    Error cause = {0};
    if (by_label && fill_by_labels(expander, entity, is_labelled, values))
        return;
    if (expander->failed || fill_by_position(expander, entity, values, &cause))
        return;
    // A list over whole numbers may be one of several columns, under its own name.
    if (by_label || cause.status == STATUS_INTERRUPTED || entity_dimension(entity) != 1 ||
        !fill_by_labels(expander, entity, is_labelled, values))
        expander_pass_error(expander, &cause);
}

static Member translated(Expander *expander, Member member)
{
    const Labels *old = &expander->old->source->labels;
    const char *name = member_name(old, member);
    return name ? member_of_text(expander->labels, name, strlen(name))
                : member_of_number(expander->labels, member_number(old, member));
}

// The entity as the model had it before an edit, if what it read then still fits; or NULL.
static const Entity *earlier_reading(Expander *expander, const Entity *entity)
{
    const char *name = entity->statement->name;
    const Entity *earlier =
        entity->statement->inherited ? model_find(expander->old, name, strlen(name)) : NULL;
    if (!earlier || !earlier->read || earlier->count != entity->count ||
        earlier->width != entity->width || entity_dimension(earlier) != entity_dimension(entity))
        return NULL;
    for (int i = 0; entity->indices && i < entity->indices->items.count; i++)
        if (translated(expander, earlier->indices->items.items[i]) !=
            entity->indices->items.items[i])
            return NULL;
    return earlier;
}

static Value copy_value(Expander *expander, const Statement *statement, Value value)
{
    if (statement->symbolic && value.state == VALUE_KNOWN)
        value.member = translated(expander, value.member);
    if (statement->kind != STATEMENT_SET)
        return value;
    Set set = set_create(value.set->dimension);
    for (int i = 0; i < value.set->count; i++) {
        Member tuple[MAX_INDICES] = {0};
        for (int k = 0; k < value.set->dimension; k++)
            tuple[k] = translated(expander, tuples_at(value.set, i)[k]);
        set_add(expander, &set, tuple);
    }
    return keep_set(expander, &set);
}

void fill_from_file(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    // Only a default or a `let` can make the values differ from those that were read.
    Value *read = entity->values;
    if (statement->fallback || expander->commanding)
        read = arena_allocate(&expander->pool->arena, (size_t)entity->count * sizeof *read);
    const Entity *earlier = earlier_reading(expander, entity);
    if (statement->kind == STATEMENT_SET && statement->indexing) {
        expander_fail(expander, statement->body_start, "a set from a table cannot be indexed");
    } else if (earlier) {
        for (int i = 0; i < entity->count; i++)
            read[i] = copy_value(expander, statement, earlier->read[i]);
    } else if (entity->count > 0 && open_sheet(expander, statement)) {
        if (statement->kind == STATEMENT_SET)
            read[0] = read_set_of_labels(expander, entity);
        else
            read_parameter(expander, entity, read);
    }
    memmove(entity->values, read, (size_t)entity->count * sizeof *read);
    entity->read = read;
}
