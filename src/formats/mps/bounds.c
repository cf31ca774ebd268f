// The BOUNDS section of an MPS file.
#include "formats/mps/reader.h"

#include <math.h>
#include <strings.h>

static void apply_bound(Word kind, double value, Variable *variable, ColumnFacts *facts)
{
    if (word_is_one_of(kind, "UP UI FX"))
        variable->upper = value;
    else if (word_is_one_of(kind, "FR PL BV"))
        variable->upper = word_is(kind, "BV") ? 1 : INFINITY;
    if (word_is_one_of(kind, "LO LI FX"))
        variable->lower = value;
    else if (word_is_one_of(kind, "FR MI BV"))
        variable->lower = word_is(kind, "BV") ? 0 : -INFINITY;
    variable->integer |= word_is_one_of(kind, "BV LI UI");
    facts->has_lower |= !word_is_one_of(kind, "UP UI PL");
    facts->has_bound = true;
    facts->last_bound = kind;
}

// Pyomo leaves out of COLUMNS a variable that has only quadratic terms.
static bool find_column(MpsReader *reader, Word name, int *column)
{
    const Names *columns = &reader->linear->variable_index;
    if (name.length == 0 || word_find(columns, name) >= 0)
        return mps_find(reader, columns, name, "COLUMNS", column);
    bool added = mps_add_column(reader, name, column);
    ARRAY_LAST(reader->columns).is_only_bounded = true;
    return added;
}

bool mps_read_bound(MpsReader *reader)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    if (word_is_one_of(words[0], "SC SI"))
        return LINEAR_FAIL(
            linear, words[0].start,
            "semi-continuous variables are not supported: their feasible set is not convex");
    bool needs_value = word_is_one_of(words[0], "UP LO FX LI UI");
    if (!needs_value && !word_is_one_of(words[0], "FR MI PL BV"))
        return word_unexpected(linear, words[0],
                               "a kind of bound (UP, LO, FX, FR, MI, PL, BV, LI or UI)");
    // The name of the set may be left out, and a bound that needs no value may have one.
    const Names *columns = &linear->variable_index;
    bool second_is_column = word_find(columns, words[1]) >= 0;
    bool third_is_column = word_find(columns, words[2]) >= 0;
    int count = reader->line.count;
    bool has_set =
        count > 3 || (count == 3 && (!second_is_column || (third_is_column && !needs_value)));
    int column = 0;
    double value = 0;
    if ((has_set && !mps_check_set(reader, words[1])) ||
        !find_column(reader, words[1 + has_set], &column) ||
        (needs_value && !word_limit(linear, words[2 + has_set], &value)))
        return false;
    Variable *variable = &linear->variables.items[column];
    ColumnFacts *facts = &reader->columns.items[column];
    Variable before = *variable;
    bool is_repeated =
        facts->has_bound && strncasecmp(facts->last_bound.start, words[0].start, 2) == 0;
    apply_bound(words[0], huge_as_infinite(value), variable, facts);
    if (is_repeated && (before.lower != variable->lower || before.upper != variable->upper))
        return LINEAR_FAIL(linear, words[0].start, "%s already has another bound of this kind",
                           variable->name);
    return line_check_end(linear, &reader->line, 3 + has_set) &&
           check_limits(linear, variable->lower, variable->upper, words[2 + has_set].start);
}
