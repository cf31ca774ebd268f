#include "formats/linear/linear.h"

#include "base/text/number.h"
#include "language/limits.h"
#include "numeric/vector.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_TITLE = 200 };

static bool check_room(Linear *linear, const char *things, int count, int limit, const char *at)
{
    if (count >= limit)
        return LINEAR_FAIL(linear, at, "too many %s: the limit is %d", things, limit);
    return count % 1024 != 0 || !interrupted(linear->interrupt, linear->error);
}

// NULL if it is too long.
static char *keep_name(Linear *linear, Word name, char letter, int number, const char *at)
{
    char numbered[16];
    if (!name.start)
        name =
            (Word){numbered, (size_t)snprintf(numbered, sizeof numbered, "%c%d", letter, number)};
    if (name.length <= MAX_LINEAR_NAME)
        return arena_string(&linear->names, name.start, name.length);
    error_at(linear->error, linear->source, at, "the name is longer than the limit of %d bytes",
             MAX_LINEAR_NAME);
    return NULL;
}

Variable *linear_add_variable(Linear *linear, Word name, const char *at)
{
    int count = linear->variables.count;
    char *kept = keep_name(linear, name, 'x', count + 1, at);
    if (!kept || !check_room(linear, "variables", count, MAX_VARIABLES, at))
        return NULL;
    names_put(&linear->variable_index, kept, strlen(kept), count);
    ARRAY_PUSH(linear->variables, (Variable){kept, 0, INFINITY, false});
    ARRAY_PUSH(linear->variable_places, at);
    return &ARRAY_LAST(linear->variables);
}

LinearRow *linear_add_row(Linear *linear, RowKind kind, Word name, const char *at)
{
    bool is_objective = kind == ROW_OBJECTIVE;
    int count =
        is_objective ? linear->objective_count : linear->rows.count - linear->objective_count;
    bool has_room = is_objective ? check_room(linear, "objectives", count, MAX_OUTCOMES, at)
                                 : check_room(linear, "constraints", count, MAX_CONSTRAINTS, at);
    char *kept = has_room ? keep_name(linear, name, is_objective ? 'f' : 'c', count + 1, at) : NULL;
    if (!kept)
        return NULL;
    linear->objective_count += is_objective;
    ARRAY_PUSH(linear->rows, (LinearRow){kind, kept, at, .lower = -INFINITY, .upper = INFINITY,
                                         .sense = linear->sense});
    return &ARRAY_LAST(linear->rows);
}

bool linear_add_node(Linear *linear, int row, FormulaNode node, const char *at)
{
    if (!check_room(linear, "coefficients and operations", linear->entry_count++, MAX_LINEAR_TERMS,
                    at))
        return false;
    ARRAY_PUSH(linear->rows.items[row].formula, node);
    return true;
}

bool linear_add_entry(Linear *linear, int row, Entry entry)
{
    if (!check_room(linear, "coefficients", linear->entry_count++, MAX_LINEAR_TERMS, entry.at))
        return false;
    ARRAY_PUSH(linear->rows.items[row].entries, entry);
    return true;
}

bool linear_add_product(Linear *linear, int row, Product product)
{
    if (!check_room(linear, "coefficients", linear->entry_count++, MAX_LINEAR_TERMS, product.at))
        return false;
    ARRAY_PUSH(linear->rows.items[row].products, product);
    return true;
}

Sense linear_sense(const Linear *linear, bool is_reversed)
{
    return is_reversed == (linear->sense == SENSE_MINIMIZE) ? SENSE_MAXIMIZE : SENSE_MINIMIZE;
}

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first;
    const Entry *b = second;
    return a->variable != b->variable ? a->variable - b->variable
                                      : (a->at > b->at) - (a->at < b->at);
}

bool linear_check_repeats(Linear *linear, Repeats repeats)
{
    for (int i = 0; i < linear->rows.count; i++) {
        LinearRow *row = &linear->rows.items[i];
        if (row->entries.count < 2)
            continue;
        Entry *entries = row->entries.items;
        qsort(entries, (size_t)row->entries.count, sizeof *entries, compare_entries);
        int last = 0;
        for (int k = 1; k < row->entries.count; k++)
            if (entries[k].variable != entries[last].variable)
                entries[++last] = entries[k];
            else if (repeats == REPEATS_REFUSED ||
                     entries[k].coefficient != entries[last].coefficient)
                return LINEAR_FAIL(linear, entries[k].at,
                                   "the coefficient of %s in %s was already given, as %s",
                                   linear->variables.items[entries[k].variable].name, row->name,
                                   number_exact(entries[last].coefficient).text);
        row->entries.count = last + 1;
    }
    return true;
}

void linear_offer_title(Linear *linear, const char *comment)
{
    if (linear->title.length > 0)
        return;
    comment += strspn(comment, " \t*\\#=-");
    size_t length = strcspn(comment, "\n\r");
    while (length > 0 && strchr(" \t*\\/=-", comment[length - 1]))
        length--;
    if (length <= LONGEST_TITLE)
        text_add_bytes(&linear->title, comment, length);
}

void linear_clear(Linear *linear)
{
    for (int i = 0; i < linear->rows.count; i++) {
        ARRAY_FREE(linear->rows.items[i].entries);
        ARRAY_FREE(linear->rows.items[i].products);
        ARRAY_FREE(linear->rows.items[i].formula);
    }
    ARRAY_FREE(linear->variables);
    ARRAY_FREE(linear->variable_places);
    ARRAY_FREE(linear->rows);
    ARRAY_FREE(linear->cone.generators);
    text_free(&linear->title);
    names_free(&linear->variable_index);
    arena_free(&linear->names);
    *linear = (Linear){.source = linear->source,
                       .interrupt = linear->interrupt,
                       .error = linear->error,
                       .may_read_files = linear->may_read_files};
}
