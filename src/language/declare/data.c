// The values that data statements give, as lists, slices and tables.
#include "language/parse/data.h"
#include "language/declare/declare.h"

#include <math.h>

typedef struct {
    Expander *expander;
    Entity *target;
    const Datum *at;
    int dimension;
    Member tuple[MAX_INDICES];
    int open[MAX_INDICES], open_count; // The places of the tuple that the slice leaves to the items
    bool transposed;
    Set *set; // That is being filled, if the target is one
} Reader;

static void add_link(Expander *expander, const Statement *data, const Datum *datum, int column)
{
    Syntax name = {SYNTAX_NAME, .offset = datum->offset, .length = datum->length,
                   .name = datum->text};
    Entity *target = expander_find(expander, &name);
    if (!target) {
        fail_unknown_name(expander, &name);
        return;
    }
    const Statement *statement = target->statement;
    bool for_set = column < 0 || data->data->of_set;
    if (for_set != (statement->kind == STATEMENT_SET)) {
        expander_fail(expander, name.offset, "'%s' is %s a set", statement->name,
                      for_set ? "not" : "declared as");
    } else if (statement->kind <= STATEMENT_PARAMETER && (statement->body || statement->string)) {
        model_add_note(expander->building,
                       "The data for '%s' are passed over, as its declaration gives its value.",
                       statement->name);
    } else if (statement->kind <= STATEMENT_VARIABLE) {
        DataLink *link = arena_allocate(&expander->pool->arena, sizeof *link);
        *link = (DataLink){data, column, target->data};
        target->data = link;
        expander->has_data = true;
    }
}

void link_data(Expander *expander)
{
    for (int i = expander->model->source->statements.count - 1; i >= 0 && !expander->failed; i--) {
        Entity *entity = &expander->model->source->entities[i];
        const DataBlock *block = entity->statement->data;
        if (!block)
            continue;
        Scope outer = scope_enter(expander, entity);
        if (block->set)
            add_link(expander, entity->statement, block->set, -1);
        for (int column = 0; column < block->name_count && !expander->failed; column++)
            add_link(expander, entity->statement, &block->names[column], column);
        scope_leave(expander, outer);
    }
}

static Member member_of(const Reader *reader, const Datum *datum)
{
    Labels *labels = reader->expander->labels;
    return datum->kind == DATUM_NUMBER ? member_of_number(labels, datum->number)
                                       : member_of_text(labels, datum->text, (size_t)datum->length);
}

static Value value_of(const Reader *reader, const Datum *datum)
{
    const Statement *statement = reader->target->statement;
    if (statement->symbolic)
        return (Value){VALUE_KNOWN, .member = member_of(reader, datum)};
    if (datum->kind == DATUM_NUMBER)
        return (Value){VALUE_KNOWN, .number = datum->number};
    if (datum_is(datum, "Infinity") || datum_is(datum, "+Infinity") || datum_is(datum, "-Infinity"))
        return (Value){VALUE_KNOWN, .number = datum->text[0] == '-' ? -INFINITY : INFINITY};
    expander_advise(reader->expander, datum->offset,
                    "Look for a missing value or ';' before it. A name with a space needs quotes.",
                    "'%s' needs a number here, not '%.*s'", statement->name,
                    quoted_length(datum->text, (size_t)datum->length), datum->text);
    return (Value){0};
}

// Adds the reader's tuple to the set, or gives that member the value. `place` is blamed for it.
static void put(Reader *reader, const Datum *place, const Datum *value)
{
    Expander *expander = reader->expander;
    if (!expander_proceed(expander, place->offset) || (value && datum_is(value, ".")))
        return;
    if (reader->set) {
        if (!set_add(expander, reader->set, reader->tuple))
            expander_fail(expander, place->offset, "this member is listed twice");
        return;
    }
    Entity *entity = reader->target;
    Value given = value ? value_of(reader, value) : (Value){0};
    int member = entity_find(entity, reader->tuple);
    if (member < 0)
        fail_no_member(expander, place->offset, entity, reader->tuple);
    else if (entity->values[member].state == VALUE_KNOWN)
        expander_fail(expander, place->offset, "%s is given twice",
                      expander_member_name(expander, entity, member));
    else
        entity->values[member] = given;
}

// Takes so many values, and returns the first; NULL if there are fewer.
static const Datum *take(Reader *reader, int count)
{
    const Datum *first = reader->at;
    int found = 0;
    while (found < count && datum_is_value(first + found))
        found++;
    reader->at += found;
    if (found == count)
        return first;
    expander_fail(reader->expander, first->offset,
                  "each entry of '%s' takes %d items here, but the last has %d",
                  reader->target->statement->name, count, found);
    return NULL;
}

static void open_all(Reader *reader)
{
    reader->open_count = reader->dimension;
    for (int i = 0; i < reader->dimension; i++)
        reader->open[i] = i;
}

static void read_slice(Reader *reader)
{
    const Datum *open = reader->at++;
    int count = 0;
    reader->open_count = 0;
    reader->transposed = false;
    for (; datum_is_value(reader->at) || reader->at->kind == DATUM_STAR; reader->at++, count++) {
        if (count < reader->dimension && reader->at->kind == DATUM_STAR)
            reader->open[reader->open_count++] = count;
        else if (count < reader->dimension)
            reader->tuple[count] = member_of(reader, reader->at);
    }
    if (reader->at->kind != DATUM_CLOSE)
        expander_fail(reader->expander, open->offset, "this bracket is never closed");
    else if (count != reader->dimension)
        expander_advise(reader->expander, open->offset,
                        reader->set ? "A set of pairs is declared with 'dimen 2' or 'within'."
                                    : NULL,
                        "'%s' takes %d %s here, not %d", reader->target->statement->name,
                        reader->dimension, reader->dimension == 1 ? "index" : "indices", count);
    else
        reader->at++;
}

// One entry of a list: the indices that the slice leaves open, and `values` values.
static void read_entry(Reader *reader, int values, int column)
{
    const Datum *entry = take(reader, reader->open_count + values);
    if (!entry)
        return;
    for (int i = 0; i < reader->open_count; i++)
        reader->tuple[reader->open[i]] = member_of(reader, entry + i);
    put(reader, entry, column < 0 ? NULL : entry + reader->open_count + column);
}

// The headings of a table, on one or more lines that each start with a colon.
typedef struct {
    const Datum *first;
    int lines, columns;
} Headings;

static Headings read_headings(Reader *reader)
{
    const Datum *start = reader->at;
    Headings headings = {.first = start + (start->kind == DATUM_COLON)};
    while (datum_is_value(headings.first + headings.columns))
        headings.columns++;
    do {
        reader->at += reader->at->kind == DATUM_COLON;
        headings.lines++;
    } while (take(reader, headings.columns) && reader->at->kind == DATUM_COLON);
    if (reader->at->kind != DATUM_ASSIGN || headings.columns == 0)
        expander_fail(reader->expander, reader->at->offset,
                      "expected the columns' labels and ':='");
    else if (headings.lines >= reader->open_count)
        expander_advise(reader->expander, start->offset,
                        "For one index, list each label and its value, or write: param: a b := ...",
                        "a table has rows and columns, but '%s' has %d open %s here",
                        reader->target->statement->name, reader->open_count,
                        reader->open_count == 1 ? "index" : "indices");
    else
        reader->at++;
    return headings;
}

static void read_table(Reader *reader)
{
    Headings headings = read_headings(reader);
    int labels = reader->open_count - headings.lines;
    while (!reader->expander->failed && datum_is_value(reader->at)) {
        const int *of_row = reader->open + (reader->transposed ? headings.lines : 0);
        const int *of_column = reader->open + (reader->transposed ? 0 : labels);
        const Datum *row = take(reader, labels + headings.columns);
        for (int i = 0; row && i < labels; i++)
            reader->tuple[of_row[i]] = member_of(reader, row + i);
        for (int column = 0; row && column < headings.columns; column++) {
            const Datum *cell = row + labels + column;
            for (int i = 0; i < headings.lines; i++)
                reader->tuple[of_column[i]] =
                    member_of(reader, headings.first + i * (headings.columns + 1) + column);
            if (!reader->set || datum_is(cell, "+"))
                put(reader, cell, cell);
            else if (!datum_is(cell, "-"))
                expander_fail(reader->expander, cell->offset, "the table of a set holds + and -");
        }
    }
}

static void read_items(Reader *reader, const DataBlock *block, int column)
{
    int values = block->of_set ? 0 : block->name_count;
    open_all(reader);
    while (reader->at->kind != DATUM_END && !reader->expander->failed) {
        const Datum *item = reader->at;
        if (item->kind == DATUM_ASSIGN) {
            reader->at++;
        } else if (item->kind == DATUM_OPEN) {
            read_slice(reader);
            if (block->of_set && reader->open_count == 0) {
                put(reader, item, NULL);
                open_all(reader);
            }
        } else if (!block->has_columns &&
                   (item->kind == DATUM_TRANSPOSE || item->kind == DATUM_COLON)) {
            reader->transposed |= item->kind == DATUM_TRANSPOSE;
            reader->at += item->kind == DATUM_TRANSPOSE;
            read_table(reader);
        } else if (datum_is_value(item)) {
            reader->expander->operations += values / 64; // Each column's reader passes them all
            read_entry(reader, values, block->of_set ? -1 : column);
        } else {
            expander_fail(reader->expander, item->offset, "expected a number or a name here");
        }
    }
}

// An indexed set starts with the member that is meant, as in `set Near[home] := ...`.
static void read_set(Reader *reader, const DataBlock *block, int column)
{
    Expander *expander = reader->expander;
    Entity *entity = reader->target;
    const Datum *name = column < 0 ? block->set : block->names;
    const char *set_name = reader->target->statement->name;
    if (reader->dimension > 0 && (column < 0 || reader->at->kind != DATUM_OPEN))
        expander_fail(expander, name->offset, "'%s' is indexed: name one of its sets", set_name);
    else if (reader->dimension > 0)
        read_slice(reader);
    int member = entity_find(entity, reader->tuple);
    if (member < 0 || reader->open_count > 0)
        fail_no_member(expander, name->offset, entity, reader->tuple);
    else if (entity->values[member].state == VALUE_KNOWN)
        expander_fail(expander, name->offset, "the members of '%s' are given twice", set_name);
    if (expander->failed)
        return;
    Set set = set_create(entity->width);
    reader->set = &set;
    reader->dimension = entity->width;
    read_items(reader, block, column);
    reader->set = NULL;
    entity->values[member] = keep_set(expander, &set);
}

void fill_from_data(Expander *expander, Entity *entity)
{
    const Script *script = expander->scope.script;
    Value fallback = {0};
    for (const DataLink *link = entity->data; link && !expander->failed; link = link->next) {
        const DataBlock *block = link->statement->data;
        Reader reader = {expander, entity, block->items, .dimension = entity_dimension(entity)};
        expander->scope.script = link->statement->script;
        if (entity->statement->kind == STATEMENT_SET)
            read_set(&reader, block, link->column);
        else
            read_items(&reader, block, link->column);
        if (block->fallback && link->column >= 0)
            fallback = value_of(&reader, block->fallback);
    }
    for (int i = 0; fallback.state == VALUE_KNOWN && i < entity->count; i++)
        if (entity->values[i].state == VALUE_UNSET)
            entity->values[i] = fallback;
    expander->scope.script = script;
}
