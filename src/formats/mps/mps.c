#include "formats/readers.h"

#include "base/memory.h"
#include "formats/mps/reader.h"

#include <ctype.h>
#include <math.h>

static bool read_nothing(MpsReader *reader)
{
    return word_unexpected(reader->linear, reader->line.words[0], "a section such as ROWS");
}

static bool read_sense(MpsReader *reader)
{
    reader->rule = read_nothing;
    reader->has_sense = true;
    if (!word_is_sense(reader->line.words[0], &reader->linear->sense))
        return word_unexpected(reader->linear, reader->line.words[0], "MIN or MAX");
    return line_check_end(reader->linear, &reader->line, 1);
}

// OBJNAME picks one N row for a solver that takes only one. Here it only says whose QUADOBJ is.
static bool read_objective_name(MpsReader *reader)
{
    reader->objective = reader->line.words[0];
    reader->rule = read_nothing;
    return true;
}

// CPLEX follows an objective's name with its priority, its weight and two tolerances.
static bool read_row(MpsReader *reader)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    if (!word_is_one_of(words[0], "N L G E"))
        return word_unexpected(linear, words[0], "a kind of row (N, L, G or E)");
    if (words[1].length == 0)
        return word_unexpected(linear, words[1], "the row's name");
    if (word_find(&reader->row_index, words[1]) >= 0)
        return LINEAR_FAIL(linear, words[1].start, "row '%.*s' is declared twice",
                           QUOTE_WORD(words[1]));
    char kind = (char)toupper(*words[0].start);
    double extras[4] = {0};
    int extra_count = kind == 'N' && reader->line.count > 3 ? COUNT_OF(extras) : 0;
    for (int i = 0; i < extra_count; i++)
        if (!word_number(linear, words[2 + i], &extras[i]))
            return false;
    names_put(&reader->row_index, words[1].start, words[1].length, reader->rows.count);
    ARRAY_PUSH(reader->rows, (RowFacts){kind, NAN, NAN, extras[1] < 0, .at = words[1].start});
    return line_check_end(linear, &reader->line, 2 + extra_count) &&
           linear_add_row(linear, kind == 'N' ? ROW_OBJECTIVE : ROW_CONSTRAINT, words[1],
                          words[1].start);
}

static bool read_marker(MpsReader *reader, Word kind)
{
    reader->in_marker = word_is_one_of(kind, "'INTORG' \"INTORG\" INTORG");
    return reader->in_marker || word_is_one_of(kind, "'INTEND' \"INTEND\" INTEND") ||
           word_unexpected(reader->linear, kind, "'INTORG' or 'INTEND'");
}

static bool read_column(MpsReader *reader)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    int count = reader->line.count;
    if (count > 1 && word_is_one_of(words[count - 2], "'MARKER' \"MARKER\""))
        return read_marker(reader, words[count - 1]);
    // Fixed format may leave out the name of the column that goes on.
    int column = words[0].length == 0 ? linear->variables.count - 1
                                      : word_find(&linear->variable_index, words[0]);
    if (column < 0) {
        if (words[0].length == 0)
            return word_unexpected(linear, words[1], "a column's name before it");
        if (!mps_add_column(reader, words[0], &column))
            return false;
    }
    linear->variables.items[column].integer |= reader->in_marker;
    for (int i = 1; i == 1 || (i == 3 && count > 3); i += 2) {
        int row = 0;
        Entry entry = {.variable = column, .at = words[i].start};
        if (!mps_find(reader, &reader->row_index, words[i], "ROWS", &row) ||
            !word_number(linear, words[i + 1], &entry.coefficient) ||
            !linear_add_entry(linear, row, entry))
            return false;
    }
    return line_check_end(linear, &reader->line, 5);
}

static bool read_row_value(MpsReader *reader, const Word *words, bool is_range)
{
    Linear *linear = reader->linear;
    int row = 0;
    double value = 0;
    if (!mps_find(reader, &reader->row_index, words[0], "ROWS", &row))
        return false;
    RowFacts *facts = &reader->rows.items[row];
    if (!(facts->kind == 'N' ? word_number : word_limit)(linear, words[1], &value))
        return false;
    if (is_range && facts->kind == 'N')
        return LINEAR_FAIL(linear, words[0].start, "an objective cannot have a range");
    double *slot = is_range ? &facts->range : &facts->rhs;
    if (!isnan(*slot) && *slot != value)
        return LINEAR_FAIL(linear, words[0].start,
                           "row '%.*s' already has another value in this section",
                           QUOTE_WORD(words[0]));
    *slot = value;
    facts->at = words[1].start;
    return true;
}

// The name of the set may be left out.
static bool read_row_values(MpsReader *reader, bool is_range)
{
    const Line *line = &reader->line;
    const Names *rows = &reader->row_index;
    bool starts_with_row = word_find(rows, line->words[0]) >= 0;
    int first = line->count % 2 == 1 || !starts_with_row;
    return (first == 0 || mps_check_set(reader, line->words[0])) &&
           read_row_value(reader, &line->words[first], is_range) &&
           (line->count <= first + 2 ||
            read_row_value(reader, &line->words[first + 2], is_range)) &&
           line_check_end(reader->linear, line, first + 4);
}

static bool read_rhs(MpsReader *reader)
{
    return read_row_values(reader, false);
}

static bool read_range(MpsReader *reader)
{
    return read_row_values(reader, true);
}

static bool refuse_section(MpsReader *reader)
{
    Word name = reader->line.words[0];
    return LINEAR_FAIL(
        reader->linear, name.start,
        "the section %.*s is not supported: only linear and quadratic rows are read from MPS",
        QUOTE_WORD(name));
}

static const struct {
    const char *names;
    LineRule rule;
} SECTIONS[] = {
    {"NAME", read_nothing},
    {"OBJSENSE OBJSENS", read_sense},
    {"OBJNAME", read_objective_name},
    {"ROWS LAZYCONS", read_row},
    {"COLUMNS", read_column},
    {"RHS", read_rhs},
    {"RANGES", read_range},
    {"BOUNDS", mps_read_bound},
    {"ENDATA", read_nothing},
    {QUADRATIC_HEADINGS, mps_read_product},
    {"SOS SETS CSECTION INDICATORS GENCONS PWLOBJ USERCUTS", refuse_section},
};

// Hand-made files indent headings, or leave data unindented, so the indent alone cannot decide.
static LineRule section_started(const MpsReader *reader)
{
    const Line *line = &reader->line;
    bool in_margin = line->words[0].start == line->start;
    bool in_data = reader->rule != read_nothing;
    if (line->count > 1 && in_data && word_is_one_of(line->words[0], "NAME ENDATA OBJNAME"))
        return NULL; // A row of that name
    for (int i = 0; i < COUNT_OF(SECTIONS) && (line->count == 1 || in_margin || !in_data); i++) {
        LineRule rule = SECTIONS[i].rule;
        bool takes_words = rule == read_nothing || rule == read_sense || rule == mps_read_product ||
                           rule == read_objective_name || rule == refuse_section;
        if ((line->count == 1 || (takes_words && (line->count == 2 || !in_data))) &&
            word_is_one_of(line->words[0], SECTIONS[i].names))
            return rule;
    }
    return NULL;
}

static bool start_section(MpsReader *reader, LineRule rule)
{
    Line *line = &reader->line;
    reader->rule = rule;
    reader->set = (Word){0};
    reader->ended = word_is(line->words[0], "ENDATA");
    if (word_is(line->words[0], "NAME"))
        linear_offer_title(reader->linear, line->words[1].start);
    if (rule == refuse_section)
        return rule(reader);
    if (rule == mps_read_product)
        return mps_start_products(reader);
    if (rule == read_nothing || line->count == 1)
        return true;
    line->words[0] = line->words[--line->count]; // OBJSENSE MAX, on one line
    return rule(reader);
}

static bool read_line(MpsReader *reader)
{
    Line *line = &reader->line;
    // PuLP states the sense nowhere else.
    if (word_is(line->words[0], "*SENSE:Maximize") && !reader->has_sense)
        reader->linear->sense = SENSE_MAXIMIZE;
    if (*line->start == '*' || word_is(line->words[0], "*"))
        return true;
    mps_cut_comment(reader);
    LineRule rule = section_started(reader);
    if (rule)
        return start_section(reader, rule);
    bool has_fields = reader->rule != read_sense && reader->rule != read_nothing;
    return (!reader->fixed || !has_fields || mps_split_fixed(reader)) && reader->rule(reader);
}

static bool finish_row(MpsReader *reader, LinearRow *row, RowFacts facts)
{
    double rhs = isnan(facts.rhs) ? 0 : facts.rhs;
    if (facts.kind == 'N') {
        row->constant = -rhs;
        row->sense = linear_sense(reader->linear, facts.flipped);
        return true;
    }
    rhs = huge_as_infinite(rhs);
    double range = huge_as_infinite(facts.range);
    if (isnan(range) || isinf(rhs))
        range = facts.kind == 'E' ? 0 : INFINITY;
    bool below = facts.kind == 'L' || (facts.kind == 'E' && range < 0);
    double other = isinf(range) ? INFINITY : (below ? -rhs : rhs) + fabs(range);
    row->lower = below ? -other : rhs;
    row->upper = below ? rhs : other;
    return check_limits(reader->linear, row->lower, row->upper, facts.at);
}

static bool finish(MpsReader *reader, const char *end)
{
    Linear *linear = reader->linear;
    if (!reader->ended)
        return LINEAR_FAIL(linear, end, "the file ends without ENDATA; it may have been cut short");
    if (linear->objective_count == 0)
        return LINEAR_FAIL(linear, end, "the file has no objective: ROWS lists no N row");
    for (int i = 0; i < reader->rows.count; i++)
        if (!finish_row(reader, &linear->rows.items[i], reader->rows.items[i]) ||
            !mps_fold_products(linear, i, reader->rows.items[i].layout))
            return false;
    // Two conventions of CPLEX, on which the other readers of MPS are divided.
    for (int j = 0; j < reader->columns.count; j++) {
        Variable *variable = &linear->variables.items[j];
        if (reader->columns.items[j].is_only_bounded)
            return LINEAR_FAIL(linear, linear->variable_places.items[j],
                               "'%.*s' is not declared in COLUMNS",
                               QUOTE_WORD(word_of(variable->name)));
        if (variable->integer && !reader->columns.items[j].has_bound)
            variable->upper = 1;
        if (variable->upper < 0 && !reader->columns.items[j].has_lower)
            variable->lower = -INFINITY;
    }
    return linear_check_repeats(linear, REPEATS_REFUSED);
}

// Notes may follow ENDATA. So may quadratic terms, as if in a second file with a NAME of its own.
static bool goes_on(MpsReader *reader, const char *rest)
{
    for (Line line; line_next(&rest, &line);)
        if (*line.start != '*' && !word_is(line.words[0], "NAME")) {
            reader->ended = !word_is_one_of(line.words[0], QUADRATIC_HEADINGS);
            break;
        }
    return !reader->ended;
}

// `reached` tells how far a reading that failed had come.
static bool read_as(Linear *linear, bool fixed, const char **reached)
{
    MpsReader reader = {.linear = linear, .fixed = fixed, .rule = read_nothing};
    bool ok = true;
    *reached = linear->source.text;
    while (ok && (!reader.ended || goes_on(&reader, *reached)) && line_next(reached, &reader.line))
        ok = read_line(&reader);
    ok = ok && finish(&reader, *reached);
    names_free(&reader.row_index);
    ARRAY_FREE(reader.rows);
    ARRAY_FREE(reader.columns);
    return ok;
}

// Most fixed files are also free ones. The others are read again, by their columns.
bool mps_read(Linear *linear)
{
    const char *free_reached = NULL;
    const char *fixed_reached = NULL;
    if (read_as(linear, false, &free_reached))
        return true;
    Error free_error = *linear->error;
    if (free_error.status == STATUS_INTERRUPTED)
        return false;
    linear_clear(linear);
    if (read_as(linear, true, &fixed_reached))
        return true;
    if (fixed_reached <= free_reached && linear->error->status != STATUS_INTERRUPTED)
        *linear->error = free_error;
    return false;
}
