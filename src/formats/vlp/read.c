#include "formats/readers.h"

#include "formats/linear/words.h"
#include "language/limits.h"
#include "numeric/vector.h"

#include <string.h>

enum { MAX_GENERATORS = 10000 };

typedef enum { ROWS, COLUMNS, OBJECTIVES, GENERATORS, DIMENSIONS } Dimension;

static const struct {
    const char *name;
    int limit;
    int word; // Of the `p` line
} COUNTS[DIMENSIONS] = {
    [ROWS] = {"row", MAX_CONSTRAINTS, 3},
    [COLUMNS] = {"column", MAX_VARIABLES, 4},
    [OBJECTIVES] = {"objective", MAX_OUTCOMES, 6},
    [GENERATORS] = {"generator", MAX_GENERATORS, 9},
};

typedef struct {
    Linear *linear;
    Line line;
    const char *header;       // The `p` line, once it has been read
    int declared[DIMENSIONS]; // 0 leaves the count open
    Ints made[DIMENSIONS];    // The index in the model of each
    Names limited;            // The rows and columns whose `i` or `j` line has been read
    Doubles cone;             // MAX_OUTCOMES components a generator
} Reader;

static bool make_one(Reader *reader, Dimension dimension, const char *at)
{
    Linear *linear = reader->linear;
    ARRAY_PUSH(reader->made[dimension],
               dimension == COLUMNS ? linear->variables.count : linear->rows.count);
    if (dimension == GENERATORS) {
        doubles_append(&reader->cone, (double[MAX_OUTCOMES]){0}, MAX_OUTCOMES);
        return true;
    }
    if (dimension != COLUMNS)
        return linear_add_row(linear, dimension == ROWS ? ROW_CONSTRAINT : ROW_OBJECTIVE, NO_NAME,
                              at);
    Variable *variable = linear_add_variable(linear, NO_NAME, at);
    if (variable)
        variable->upper = 0; // Until a `j` line says otherwise
    return variable;
}

// Reads a count or an index, and makes that many rows, columns, objectives or generators.
static bool read_count(Reader *reader, Dimension dimension, Word word, int least, int *count)
{
    double value = 0;
    if (!word_number(reader->linear, word, &value))
        return false;
    const char *name = COUNTS[dimension].name;
    if (value != floor(value) || value < least)
        return LINEAR_FAIL(reader->linear, word.start,
                           "%ss are counted in whole numbers from %d, not %.*s", name, least,
                           QUOTE_WORD(word));
    if (reader->declared[dimension] > 0 && value > reader->declared[dimension])
        return LINEAR_FAIL(reader->linear, word.start,
                           "%s %.*s is out of range: the 'p' line declares %d", name,
                           QUOTE_WORD(word), reader->declared[dimension]);
    if (value > COUNTS[dimension].limit)
        return LINEAR_FAIL(reader->linear, word.start, "too many %ss: the limit is %d", name,
                           COUNTS[dimension].limit);
    *count = (int)value;
    while (reader->made[dimension].count < *count)
        if (!make_one(reader, dimension, word.start))
            return false;
    return true;
}

static bool read_index(Reader *reader, Dimension dimension, int word, int *index)
{
    int number = 0;
    if (!read_count(reader, dimension, reader->line.words[word], 1, &number))
        return false;
    *index = reader->made[dimension].items[number - 1];
    return true;
}

// The counts of nonzeros are often wrong, and not needed.
static bool read_header(Reader *reader)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    if (reader->header)
        return LINEAR_FAIL(linear, words[0].start, "the file has a second 'p' line");
    reader->header = words[0].start;
    if (!word_is(words[1], "vlp"))
        return word_unexpected(linear, words[1], "'vlp'");
    if (!word_is_sense(words[2], &linear->sense))
        return word_unexpected(linear, words[2], "'min' or 'max'");
    bool has_cone = reader->line.count > 8;
    if (has_cone && !word_is_one_of(words[8], "cone dualcone"))
        return word_unexpected(linear, words[8], "'cone' or 'dualcone'");
    if (has_cone)
        linear->cone.kind = word_is(words[8], "cone") ? CONE_GENERATORS : CONE_DUAL_GENERATORS;
    for (int i = 0; i < (has_cone ? DIMENSIONS : GENERATORS); i++)
        if (!read_count(reader, (Dimension)i, words[COUNTS[i].word], 0, &reader->declared[i]))
            return false;
    return line_check_end(linear, &reader->line, 11);
}

static bool read_range(Reader *reader, double *lower, double *upper)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    if (!word_is_one_of(words[2], "f l u d s"))
        return word_unexpected(linear, words[2], "a kind of bound (f, l, u, d or s)");
    *lower = -INFINITY;
    *upper = INFINITY;
    int next = 3;
    if (word_is_one_of(words[2], "l d s") && !word_limit(linear, words[next++], lower))
        return false;
    if (word_is_one_of(words[2], "u d") && !word_limit(linear, words[next++], upper))
        return false;
    if (word_is(words[2], "s"))
        *upper = *lower;
    return line_check_end(linear, &reader->line, next) &&
           check_limits(linear, *lower, *upper, words[3].start);
}

static bool set_limits(Reader *reader, const char *name, double *lower, double *upper)
{
    double old_lower = *lower;
    double old_upper = *upper;
    if (!read_range(reader, lower, upper))
        return false;
    bool seen = names_find(&reader->limited, name, strlen(name)) >= 0;
    names_put(&reader->limited, name, strlen(name), 0);
    return !seen || (*lower == old_lower && *upper == old_upper) ||
           LINEAR_FAIL(reader->linear, reader->line.words[0].start,
                       "%s already has other bounds; give both on one line, as 'd LOW HIGH'", name);
}

static bool read_limits(Reader *reader, Dimension dimension)
{
    int index = 0;
    if (!read_index(reader, dimension, 1, &index))
        return false;
    if (dimension == ROWS) {
        LinearRow *row = &reader->linear->rows.items[index];
        return set_limits(reader, row->name, &row->lower, &row->upper);
    }
    Variable *variable = &reader->linear->variables.items[index];
    return set_limits(reader, variable->name, &variable->lower, &variable->upper);
}

static bool read_entry(Reader *reader, Dimension dimension)
{
    int row = 0;
    Entry entry = {.at = reader->line.words[0].start};
    return read_index(reader, dimension, 1, &row) &&
           read_index(reader, COLUMNS, 2, &entry.variable) &&
           word_number(reader->linear, reader->line.words[3], &entry.coefficient) &&
           line_check_end(reader->linear, &reader->line, 4) &&
           linear_add_entry(reader->linear, row, entry);
}

// Generator 0 is a direction inside the cone. It only steers Bensolve, and changes no result.
static bool read_generator(Reader *reader)
{
    const Word *words = reader->line.words;
    int component = 0;
    int generator = 0;
    double value = 0;
    if (!read_count(reader, OBJECTIVES, words[1], 1, &component) ||
        !read_count(reader, GENERATORS, words[2], 0, &generator) ||
        !word_number(reader->linear, words[3], &value) ||
        !line_check_end(reader->linear, &reader->line, 4))
        return false;
    if (generator == 0)
        return true;
    if (reader->linear->cone.kind == CONE_ORTHANT)
        return LINEAR_FAIL(reader->linear, words[0].start,
                           "a generator needs 'cone' or 'dualcone' on the 'p' line");
    double *slot = &reader->cone.items[(generator - 1) * MAX_OUTCOMES + component - 1];
    if (*slot != 0 && *slot != value)
        return LINEAR_FAIL(reader->linear, words[0].start,
                           "component %d of generator %d was already given", component, generator);
    *slot = value;
    return true;
}

static bool read_line(Reader *reader)
{
    Word kind = reader->line.words[0];
    if (strchr("cC#", *kind.start)) {
        if (!reader->header && kind.length == 1)
            linear_offer_title(reader->linear, kind.start + 1);
        return true;
    }
    if (word_is(kind, "p"))
        return read_header(reader);
    if (!reader->header)
        return word_unexpected(reader->linear, kind, "'p vlp min|max ROWS COLS NZ OBJS OBJNZ'");
    if (word_is_one_of(kind, "a o"))
        return read_entry(reader, word_is(kind, "a") ? ROWS : OBJECTIVES);
    if (word_is_one_of(kind, "i j"))
        return read_limits(reader, word_is(kind, "i") ? ROWS : COLUMNS);
    if (word_is(kind, "k"))
        return read_generator(reader);
    return word_unexpected(reader->linear, kind, "a line that starts with c, i, j, a, o, k or e");
}

// A cone with one generator along each axis only states senses; vlp_write() mixes them that way.
static bool cone_as_senses(Reader *reader)
{
    int count = reader->made[OBJECTIVES].count;
    if (reader->made[GENERATORS].count != count)
        return false;
    double along[MAX_OUTCOMES] = {0};
    for (int generator = 0; generator < count; generator++) {
        int axes = 0;
        for (int k = 0; k < count; k++) {
            double value = reader->cone.items[generator * MAX_OUTCOMES + k];
            if (value != 0 && (along[k] != 0 || axes++ > 0))
                return false;
            along[k] += value;
        }
        if (axes == 0)
            return false;
    }
    for (int k = 0; k < count; k++)
        reader->linear->rows.items[reader->made[OBJECTIVES].items[k]].sense =
            linear_sense(reader->linear, along[k] < 0);
    return true;
}

static bool finish(Reader *reader, const char *end)
{
    Linear *linear = reader->linear;
    if (!reader->header)
        return LINEAR_FAIL(linear, end, "the file has no line 'p vlp min|max ...'");
    if (linear->objective_count == 0)
        return LINEAR_FAIL(linear, reader->header, "the file has no objectives");
    if (linear->cone.kind != CONE_ORTHANT &&
        vector_largest(reader->cone.items, reader->cone.count) == 0)
        return LINEAR_FAIL(linear, reader->header, "the cone has no 'k' lines with generators");
    if (cone_as_senses(reader))
        linear->cone.kind = CONE_ORTHANT;
    for (int i = 0; linear->cone.kind != CONE_ORTHANT && i < reader->cone.count; i += MAX_OUTCOMES)
        if (vector_largest(reader->cone.items + i, MAX_OUTCOMES) > 0)
            doubles_append(&linear->cone.generators, reader->cone.items + i,
                           linear->objective_count);
    return linear_check_repeats(linear, REPEATS_DROPPED_IF_EQUAL);
}

bool vlp_read(Linear *linear)
{
    Reader reader = {.linear = linear};
    const char *at = linear->source.text;
    bool ok = true;
    while (ok && line_next(&at, &reader.line) && !word_is_one_of(reader.line.words[0], "e end"))
        ok = read_line(&reader);
    ok = ok && finish(&reader, at);
    for (int i = 0; i < DIMENSIONS; i++)
        ARRAY_FREE(reader.made[i]);
    ARRAY_FREE(reader.cone);
    names_free(&reader.limited);
    return ok;
}
