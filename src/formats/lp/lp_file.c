#include "formats/readers.h"

#include "formats/lp/lp_tokens.h"

#include <math.h>
#include <string.h>

typedef struct {
    Linear *linear;
    LpLexicon lexicon;
    LpToken token;
} Reader;

static LpToken after(const Reader *reader, LpToken token)
{
    return lp_token_after(&reader->lexicon, token);
}

static void advance(Reader *reader)
{
    reader->token = after(reader, reader->token);
}

static bool unexpected(Reader *reader, const char *what)
{
    const char *at = reader->token.word.start;
    if (reader->token.kind == LP_IMPLIES)
        return LINEAR_FAIL(reader->linear, at, "indicator constraints are not supported");
    if (strncmp(at + reader->token.word.length, "::", 2) == 0)
        return LINEAR_FAIL(reader->linear, at, "special ordered sets are not supported");
    if (reader->token.kind == LP_POWER || reader->token.kind == LP_TIMES)
        return LINEAR_FAIL(reader->linear, at,
                           "an LP file has only linear terms and, between square brackets, "
                           "quadratic ones: [ x ^ 2 + 3 x * y ]");
    return word_unexpected(reader->linear, reader->token.word, what);
}

static bool at_section(const Reader *reader)
{
    int length = 0;
    return lp_section_at(&reader->lexicon, reader->token, &length) != LP_NO_SECTION;
}

static bool at_label(const Reader *reader)
{
    return (reader->token.kind == LP_NAME || reader->token.kind == LP_NUMBER) &&
           after(reader, reader->token).kind == LP_COLON;
}

static bool at_variable(const Reader *reader)
{
    return reader->token.kind == LP_NAME && !at_label(reader) && !at_section(reader);
}

// The format allows these characters in a name, but whoever types them means arithmetic.
static bool looks_like_arithmetic(Word name)
{
    int depth = 0;
    for (size_t i = 0; i < name.length; i++)
        depth += (name.start[i] == '(') - (name.start[i] == ')');
    size_t stem = name.length;
    while (stem > 0 && strchr("0123456789.", name.start[stem - 1]))
        stem--;
    return depth != 0 || strchr("(/", *name.start) || strchr(";,", name.start[name.length - 1]) ||
           (stem > 0 && name.start[stem - 1] == '/');
}

static bool read_variable(Reader *reader, int *variable)
{
    Linear *linear = reader->linear;
    Word name = reader->token.word;
    if (!at_variable(reader))
        return unexpected(reader, "a variable");
    advance(reader);
    *variable = word_find(&linear->variable_index, name);
    if (*variable >= 0)
        return true;
    if (looks_like_arithmetic(name))
        return LINEAR_FAIL(
            linear, name.start,
            "'%.*s' would be read as one name: an LP file has no brackets, division or semicolons",
            QUOTE_WORD(name));
    if (word_is_one_of(name, "nan inf infinity"))
        return LINEAR_FAIL(linear, name.start, "'%.*s' is not a finite number", QUOTE_WORD(name));
    *variable = linear->variables.count;
    return linear_add_variable(linear, name, name.start);
}

static double read_signs(Reader *reader)
{
    double sign = 1;
    for (; reader->token.kind == LP_SIGN; advance(reader))
        sign *= *reader->token.word.start == '-' ? -1 : 1;
    return sign;
}

static bool read_limit(Reader *reader, double *value)
{
    double sign = read_signs(reader);
    if (!word_limit(reader->linear, reader->token.word, value))
        return false;
    *value = huge_as_infinite(sign * *value);
    advance(reader);
    return true;
}

static bool read_product(Reader *reader, double sign)
{
    Product product = {.coefficient = 1, .at = reader->token.word.start};
    sign *= read_signs(reader);
    if (reader->token.kind == LP_NUMBER) {
        if (!word_number(reader->linear, reader->token.word, &product.coefficient))
            return false;
        advance(reader);
        if (reader->token.kind == LP_TIMES)
            advance(reader);
    }
    product.coefficient *= sign;
    if (!read_variable(reader, &product.first))
        return false;
    product.second = product.first;
    LpToken operation = reader->token;
    advance(reader);
    if (operation.kind == LP_POWER && word_is(reader->token.word, "2"))
        advance(reader);
    else if (operation.kind != LP_TIMES)
        return word_unexpected(reader->linear,
                               operation.kind == LP_POWER ? reader->token.word : operation.word,
                               "a square or a product of two variables");
    else if (!read_variable(reader, &product.second))
        return false;
    return linear_add_product(reader->linear, reader->linear->rows.count - 1, product);
}

// `[ x ^ 2 + 3 x * y ]`, perhaps followed by `/ 2`.
static bool read_quadratic(Reader *reader, double sign)
{
    LinearRow *row = &ARRAY_LAST(reader->linear->rows);
    int first = row->products.count;
    advance(reader);
    while (reader->token.kind != LP_CLOSE) {
        if (row->products.count > first && reader->token.kind != LP_SIGN)
            return word_unexpected(reader->linear, reader->token.word, "'+', '-' or ']'");
        if (!read_product(reader, sign))
            return false;
    }
    advance(reader);
    if (*reader->token.word.start != '/')
        return true;
    reader->token.word.length = 1;
    advance(reader);
    if (!word_is_one_of(reader->token.word, "2 2. 2.0"))
        return word_unexpected(reader->linear, reader->token.word, "2");
    advance(reader);
    for (int k = first; k < row->products.count; k++)
        row->products.items[k].coefficient /= 2;
    return true;
}

// Adds a term to the last row.
static bool read_term(Reader *reader)
{
    Linear *linear = reader->linear;
    Entry entry = {.at = reader->token.word.start};
    entry.coefficient = read_signs(reader);
    if (reader->token.kind == LP_OPEN)
        return read_quadratic(reader, entry.coefficient);
    if (reader->token.kind == LP_NUMBER) {
        double number = 0;
        if (!word_number(linear, reader->token.word, &number))
            return false;
        entry.coefficient *= number;
        advance(reader);
        if (reader->token.kind == LP_TIMES) {
            advance(reader);
        } else if (!at_variable(reader)) {
            ARRAY_LAST(linear->rows).constant += entry.coefficient;
            return isfinite(ARRAY_LAST(linear->rows).constant) ||
                   LINEAR_FAIL(linear, entry.at, "the sum of the constants overflows");
        }
    }
    return read_variable(reader, &entry.variable) &&
           linear_add_entry(linear, linear->rows.count - 1, entry);
}

static bool read_sum(Reader *reader)
{
    do {
        if (!read_term(reader))
            return false;
    } while (reader->token.kind == LP_SIGN);
    return true;
}

static Word read_label(Reader *reader)
{
    Word name = reader->token.word;
    if (!at_label(reader))
        return NO_NAME;
    advance(reader);
    advance(reader);
    return name;
}

static bool read_objective(Reader *reader)
{
    Linear *linear = reader->linear;
    const char *at = reader->token.word.start;
    Word name = read_label(reader);
    bool is_reversed = false;
    while (word_is_one_of(reader->token.word, "priority weight abstol reltol") &&
           after(reader, reader->token).kind == LP_EQUAL) {
        bool is_weight = word_is(reader->token.word, "weight");
        double value = 0;
        reader->token = after(reader, after(reader, reader->token));
        if (!read_limit(reader, &value))
            return false;
        is_reversed |= is_weight && value < 0;
    }
    if (!linear_add_row(linear, ROW_OBJECTIVE, name, at))
        return false;
    ARRAY_LAST(linear->rows).sense = linear_sense(linear, is_reversed);
    if (!at_label(reader) && !at_section(reader) && !read_sum(reader))
        return false;
    return at_label(reader) || at_section(reader) ||
           unexpected(reader, "'+', '-', another objective or 'Subject To'");
}

static void apply_limit(LpKind relation, double value, double *lower, double *upper)
{
    if (relation != LP_AT_MOST)
        *lower = value;
    if (relation != LP_AT_LEAST)
        *upper = value;
}

// The limits on one constraint or variable, as in `1 <= ... <= 2`.
typedef struct {
    LpKind left, right; // Each as it reads from the middle outwards; LP_END where there is none
    double left_value, right_value;
    const char *at;
} Limits;

static bool read_left_limit(Reader *reader, Limits *limits)
{
    *limits = (Limits){.at = reader->token.word.start};
    LpToken number = reader->token.kind == LP_SIGN ? after(reader, reader->token) : reader->token;
    if ((number.kind != LP_NUMBER && !word_is_one_of(number.word, "inf infinity")) ||
        !lp_is_relation(after(reader, number)))
        return true;
    if (!read_limit(reader, &limits->left_value))
        return false;
    LpKind kind = reader->token.kind;
    limits->left = kind == LP_EQUAL ? LP_EQUAL : (kind == LP_AT_MOST ? LP_AT_LEAST : LP_AT_MOST);
    advance(reader);
    return true;
}

static bool read_right_limit(Reader *reader, Limits *limits, double *lower, double *upper)
{
    if (lp_is_relation(reader->token)) {
        limits->right = reader->token.kind;
        if (limits->left != LP_END && (limits->left == limits->right || limits->left == LP_EQUAL ||
                                       limits->right == LP_EQUAL))
            return LINEAR_FAIL(reader->linear, reader->token.word.start,
                               "the two relations of a range must point the same way");
        advance(reader);
        if (!read_limit(reader, &limits->right_value))
            return false;
        apply_limit(limits->right, limits->right_value, lower, upper);
    }
    if (limits->left != LP_END)
        apply_limit(limits->left, limits->left_value, lower, upper);
    else if (limits->right == LP_END)
        return unexpected(reader, "'+', '-', '<=', '>=' or '='");
    return check_limits(reader->linear, *lower, *upper, limits->at);
}

static bool read_constraint(Reader *reader)
{
    const char *at = reader->token.word.start;
    LinearRow *row = linear_add_row(reader->linear, ROW_CONSTRAINT, read_label(reader), at);
    if (!row)
        return false;
    Limits limits = {.at = at};
    bool is_empty = lp_is_relation(reader->token);
    if ((!is_empty && !(read_left_limit(reader, &limits) && read_sum(reader))) ||
        !read_right_limit(reader, &limits, &row->lower, &row->upper))
        return false;
    return reader->token.starts_line || at_label(reader) ||
           unexpected(reader, "the end of the line (variables go on the left)");
}

static bool read_bound(Reader *reader)
{
    Limits limits;
    int index = 0;
    if (!read_left_limit(reader, &limits) || !read_variable(reader, &index))
        return false;
    Variable *variable = &reader->linear->variables.items[index];
    if (limits.left != LP_END || !word_is(reader->token.word, "free"))
        return read_right_limit(reader, &limits, &variable->lower, &variable->upper);
    variable->lower = -INFINITY;
    variable->upper = INFINITY;
    advance(reader);
    return true;
}

static bool read_integer(Reader *reader, bool binary)
{
    int index = 0;
    if (!read_variable(reader, &index))
        return false;
    Variable *variable = &reader->linear->variables.items[index];
    variable->integer = true;
    if (binary) {
        variable->lower = fmax(variable->lower, 0);
        variable->upper = fmin(variable->upper, 1);
    }
    return true;
}

static bool read_item(Reader *reader, LpSection section, Word heading)
{
    switch (section) {
    case LP_OBJECTIVES:
        return read_objective(reader);
    case LP_CONSTRAINTS:
        return read_constraint(reader);
    case LP_BOUNDS:
        return read_bound(reader);
    case LP_UNSUPPORTED:
        return LINEAR_FAIL(
            reader->linear, heading.start,
            "this section is not supported: only constraints, bounds and integers are read");
    default:
        return read_integer(reader, section == LP_BINARIES);
    }
}

// In a list, or where an objective is still empty, a variable may stand alone on its line too.
static bool check_heading(Reader *reader, LpSection previous)
{
    Word word = reader->token.word;
    const Linear *linear = reader->linear;
    bool may_be_variable = previous == LP_INTEGERS || previous == LP_BINARIES ||
                           (previous == LP_OBJECTIVES && linear->rows.count > 0 &&
                            ARRAY_LAST(linear->rows).entries.count == 0);
    return !may_be_variable || !lp_is_used(&reader->lexicon, word) ||
           LINEAR_FAIL(reader->linear, word.start,
                       "'%.*s' could be a heading or the variable of that name: indent a variable, "
                       "or spell the heading in another way",
                       QUOTE_WORD(word));
}

static bool read_sections(Reader *reader)
{
    int length = 0;
    for (LpSection section, previous = LP_NO_SECTION;
         (section = lp_section_at(&reader->lexicon, reader->token, &length)) != LP_FINISH;
         previous = section) {
        Word heading = reader->token.word;
        if (!check_heading(reader, previous))
            return false;
        word_is_sense(heading, &reader->linear->sense);
        while (length-- > 0)
            advance(reader);
        if (reader->token.kind == LP_COLON) // Subject To:
            advance(reader);
        while (!at_section(reader))
            if (!read_item(reader, section, heading))
                return false;
    }
    if (reader->token.kind != LP_END)
        advance(reader);
    return reader->token.kind == LP_END || unexpected(reader, "nothing after 'End'");
}

static bool check_start(Reader *reader)
{
    int length = 0;
    reader->token = reader->lexicon.first;
    if (lp_section_at(&reader->lexicon, reader->token, &length) == LP_OBJECTIVES)
        return true;
    unexpected(reader, "'Minimize' or 'Maximize' to start the file");
    if (strchr(reader->linear->source.text, ';'))
        error_add_detail(reader->linear->error,
                         "This looks like the LP format of lp_solve, not of "
                         "CPLEX or Gurobi. Convert it with lp_solve -wfmps.");
    return false;
}

bool lp_file_read(Linear *linear)
{
    const char *text = linear->source.text + strspn(linear->source.text, BLANKS "\n");
    if (*text == '\\')
        linear_offer_title(linear, text);
    Reader reader = {.linear = linear};
    bool ok =
        lp_lexicon_build(&reader.lexicon, linear) && check_start(&reader) && read_sections(&reader);
    lp_lexicon_free(&reader.lexicon);
    return ok &&
           (linear->objective_count > 0 || LINEAR_FAIL(linear, text, "the file has no objective"));
}
