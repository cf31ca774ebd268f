// The segments of an .nl file. Rows are kept in the order of its .row file: constraints, then
// objectives. Defined variables follow.
#include "formats/readers.h"

#include "base/memory.h"
#include "formats/nl/reader.h"
#include "numeric/vector.h"

#include <limits.h>
#include <string.h>

static bool read_number(NlReader *reader, double *value)
{
    return word_number(reader->linear, nl_field(reader), value);
}

static bool read_count(NlReader *reader, int *count)
{
    return nl_read_index(reader, "a count", INT_MAX, count);
}

// --- Formulas ---

static bool read_node(NlReader *reader, int row, int depth);

static bool read_variable(NlReader *reader, FormulaNode *node)
{
    const NlHeader *header = &reader->header;
    const char *at = reader->at;
    *node = (FormulaNode){.kind = NODE_VARIABLE};
    if (!nl_read_index(reader, "a variable's number", header->variables + header->definitions,
                       &node->index))
        return false;
    if (node->index < header->variables) {
        reader->nonlinear_reach = max_int(reader->nonlinear_reach, node->index + 1);
        return true;
    }
    node->kind = NODE_DEFINITION;
    node->index = reader->definition_rows[node->index - header->variables] - 1;
    return node->index >= 0 ||
           LINEAR_FAIL(reader->linear, at, "this variable is used before it is defined");
}

static bool refuse_operation(NlReader *reader, int code, const char *at)
{
    static const char *const NAMES[] = {[48] = "atan2",
                                        [56] = "precision",
                                        [59] = "count",
                                        [60] = "numberof",
                                        [64] = "piecewise-linear term",
                                        [74] = "alldiff"};
    const char *name = code < COUNT_OF(NAMES) && NAMES[code] ? NAMES[code] : "operation";
    return LINEAR_FAIL(reader->linear, at, "this %s (o%d) is not supported", name, code);
}

static bool read_operation(NlReader *reader, int row, int depth, const char *at)
{
    Linear *linear = reader->linear;
    int code = 0;
    if (!nl_read_index(reader, "an operation's number", INT_MAX, &code) || !nl_end_line(reader))
        return false;
    const Operation *operation = operation_of_code(code);
    if (!operation)
        return refuse_operation(reader, code, at);
    int count = operation->count;
    if (count == ANY_COUNT && !(read_count(reader, &count) && nl_end_line(reader)))
        return false;
    if (count == 0 && *operation->name != '+')
        return LINEAR_FAIL(linear, at, "this operation has no operands");
    int node = linear->rows.items[row].formula.count;
    FormulaNode head = {.kind = NODE_OPERATION, .operation = operation};
    if (!linear_add_node(linear, row, count > 0 ? head : (FormulaNode){.number = 0}, at))
        return false;
    for (int i = 0; i < count; i++)
        if (!read_node(reader, row, depth + 1))
            return false;
    formula_close(&linear->rows.items[row].formula, node);
    return true;
}

static bool read_node(NlReader *reader, int row, int depth)
{
    const char *at = reader->at;
    if (depth > MAX_FORMULA_DEPTH)
        return LINEAR_FAIL(reader->linear, at, "operations are nested deeper than the limit of %d",
                           MAX_FORMULA_DEPTH);
    if (*at == 'f' || *at == 'h')
        return LINEAR_FAIL(reader->linear, at, "imported functions are not supported");
    if (*at == '\0' || !strchr("ovnsl", *at))
        return word_unexpected(reader->linear, nl_field(reader), "an operation or an operand");
    reader->at++;
    if (*at == 'o')
        return read_operation(reader, row, depth, at);
    FormulaNode node = {.kind = NODE_NUMBER};
    return (*at == 'v' ? read_variable(reader, &node) : read_number(reader, &node.number)) &&
           nl_end_line(reader) && linear_add_node(reader->linear, row, node, at);
}

// --- Segments ---

static bool read_entries(NlReader *reader, int row, int count)
{
    for (int k = 0; k < count; k++) {
        Entry entry = {.at = reader->at};
        if (!nl_read_index(reader, "a variable's number", reader->header.variables,
                           &entry.variable) ||
            !read_number(reader, &entry.coefficient) || !nl_end_line(reader) ||
            !linear_add_entry(reader->linear, row, entry))
            return false;
    }
    return true;
}

static bool read_row_number(NlReader *reader, bool is_objective, int *row)
{
    const NlHeader *header = &reader->header;
    bool ok = is_objective
                  ? nl_read_index(reader, "an objective's number", header->objectives, row)
                  : nl_read_index(reader, "a constraint's number", header->constraints, row);
    *row += is_objective ? header->constraints : 0;
    return ok;
}

static bool read_nonlinear_part(NlReader *reader, bool is_objective, const char *at)
{
    int index = 0;
    int maximises = 0;
    if (!read_row_number(reader, is_objective, &index) ||
        (is_objective && !nl_read_index(reader, "the sense", 2, &maximises)))
        return false;
    LinearRow *row = &reader->linear->rows.items[index];
    if (row->formula.count > 0)
        return LINEAR_FAIL(reader->linear, at, "this segment was already given");
    row->sense = maximises ? SENSE_MAXIMIZE : SENSE_MINIMIZE;
    row->at = at;
    nl_name_from_comment(reader, &row->name);
    return nl_end_line(reader) && read_node(reader, index, 0);
}

static bool read_linear_part(NlReader *reader, bool is_objective)
{
    int row = 0;
    int count = 0;
    bool ok = read_row_number(reader, is_objective, &row) && read_count(reader, &count) &&
              nl_end_line(reader) && read_entries(reader, row, count);
    reader->coefficients += ok ? count : 0;
    return ok;
}

static bool read_definition(NlReader *reader, const char *at)
{
    Linear *linear = reader->linear;
    const NlHeader *header = &reader->header;
    int index = 0;
    int count = 0;
    if (!nl_read_index(reader, "a variable's number", header->variables + header->definitions,
                       &index) ||
        !read_count(reader, &count))
        return false;
    nl_field(reader); // Where it is used
    index -= header->variables;
    if (index < 0 || reader->definition_rows[index] > 0)
        return LINEAR_FAIL(linear, at, "this variable already exists");
    int row = linear->rows.count;
    if (!linear_add_row(linear, ROW_DEFINITION, word_of(phrase("d%d", index + 1).text), at))
        return false;
    nl_name_from_comment(reader, &linear->rows.items[row].name);
    bool ok = nl_end_line(reader) && read_entries(reader, row, count) && read_node(reader, row, 0);
    reader->definition_rows[index] = row + 1;
    return ok;
}

static bool read_limits(NlReader *reader, double *lower, double *upper)
{
    enum { BOTH, UPPER, LOWER, NEITHER, EQUAL, COMPLEMENTARY, KINDS };
    Linear *linear = reader->linear;
    const char *at = reader->at;
    int kind = 0;
    if (!nl_read_index(reader, "a kind of bound", KINDS, &kind))
        return false;
    if (kind == COMPLEMENTARY)
        return LINEAR_FAIL(linear, at, "complementarity constraints are not supported");
    *lower = -INFINITY;
    *upper = INFINITY;
    if ((kind != UPPER && kind != NEITHER && !word_limit(linear, nl_field(reader), lower)) ||
        (kind <= UPPER && !word_limit(linear, nl_field(reader), upper)))
        return false;
    *upper = kind == EQUAL ? *lower : *upper;
    return check_limits(linear, *lower, *upper, at);
}

static bool read_ranges(NlReader *reader)
{
    for (int i = 0; i < reader->header.constraints; i++) {
        LinearRow *row = &reader->linear->rows.items[i];
        if (!nl_end_line(reader) || !read_limits(reader, &row->lower, &row->upper))
            return false;
    }
    return nl_end_line(reader);
}

static bool read_bounds(NlReader *reader)
{
    for (int j = 0; j < reader->header.variables; j++) {
        Variable *variable = &reader->linear->variables.items[j];
        if (!nl_end_line(reader))
            return false;
        reader->linear->variable_places.items[j] = reader->at;
        if (!read_limits(reader, &variable->lower, &variable->upper))
            return false;
        nl_name_from_comment(reader, &variable->name);
    }
    return nl_end_line(reader);
}

// For starting values, the lengths of columns and hints to a solver.
static bool skip_lines(NlReader *reader, int count)
{
    for (int k = 0, first = 0; k < count; k++) {
        if (!nl_end_line(reader) || !read_count(reader, &first))
            return false;
        nl_field(reader);
    }
    return nl_end_line(reader);
}

static bool read_suffix(NlReader *reader, const char *at)
{
    int kind = 0;
    int count = 0;
    if (!read_count(reader, &kind) || !read_count(reader, &count))
        return false;
    if (word_is_one_of(nl_field(reader), "sos sosno") && count > 0)
        return LINEAR_FAIL(reader->linear, at, "special ordered sets are not supported");
    return skip_lines(reader, count);
}

static bool read_segment(NlReader *reader)
{
    const char *at = reader->at++;
    int count = 0;
    switch (*at) {
    case 'C':
    case 'O':
        return read_nonlinear_part(reader, *at == 'O', at);
    case 'J':
    case 'G':
        return read_linear_part(reader, *at == 'G');
    case 'V':
        return read_definition(reader, at);
    case 'r':
        reader->has_ranges = true;
        return read_ranges(reader);
    case 'b':
        reader->has_bounds = true;
        return read_bounds(reader);
    case 'S':
        return read_suffix(reader, at);
    case 'd':
    case 'k':
    case 'x':
        return read_count(reader, &count) && skip_lines(reader, count);
    case 'F':
        return LINEAR_FAIL(reader->linear, at, "imported functions are not supported");
    case 'L':
        return LINEAR_FAIL(reader->linear, at, "logical constraints are not supported");
    default:
        reader->at = at;
        return word_unexpected(reader->linear, nl_field(reader), "a segment such as C0, O0 or b");
    }
}

// --- The file ---

static bool declare(Linear *linear, const NlHeader *header, const char *at)
{
    bool ok = true;
    for (int j = 0; ok && j < header->variables; j++)
        ok = linear_add_variable(linear, NO_NAME, at);
    for (int i = 0; ok && i < header->constraints + header->objectives; i++)
        ok = linear_add_row(linear, i < header->constraints ? ROW_CONSTRAINT : ROW_OBJECTIVE,
                            NO_NAME, at);
    return ok;
}

static void mark_integers(Linear *linear, int end, int count)
{
    for (int j = end - count; j < end; j++)
        linear->variables.items[j].integer = true;
}

static void find_integers(NlReader *reader)
{
    const NlHeader *header = &reader->header;
    int objectives_end = header->nonlinear_in_objectives;
    // Older JuMP does not count the variables of constraints that come before those of objectives.
    int jumps_end = objectives_end + header->nonlinear_in_constraints - header->nonlinear_in_both;
    if (objectives_end > header->nonlinear_in_constraints && jumps_end <= header->variables &&
        reader->nonlinear_reach > objectives_end && reader->nonlinear_reach <= jumps_end)
        objectives_end = jumps_end;
    mark_integers(reader->linear, header->nonlinear_in_both, header->integer_in_both);
    mark_integers(reader->linear, header->nonlinear_in_constraints, header->integer_in_constraints);
    mark_integers(reader->linear, objectives_end, header->integer_in_objectives);
    mark_integers(reader->linear, header->variables, header->linear_integers);
}

static bool check_whole(NlReader *reader)
{
    const NlHeader *header = &reader->header;
    const char *missing = NULL;
    if (reader->coefficients < header->coefficients)
        missing = "some coefficients";
    if (!reader->has_bounds && header->variables > 0)
        missing = "the bounds of its variables";
    if (!reader->has_ranges && header->constraints > 0)
        missing = "the limits of its constraints";
    for (int i = 0; i < header->constraints + header->objectives; i++)
        if (reader->linear->rows.items[i].formula.count == 0)
            missing = reader->linear->rows.items[i].name;
    return !missing || LINEAR_FAIL(reader->linear, reader->at,
                                   "the file ends without %s; it may have been cut short", missing);
}

bool nl_read(Linear *linear)
{
    const char *start = linear->source.text + strspn(linear->source.text, BLANKS "\n");
    NlReader reader = {.linear = linear, .at = start};
    if (*start != 'g')
        return word_unexpected(linear, nl_field(&reader), "'g' or 'b' to start an .nl file");
    if (!nl_read_header(&reader) || !declare(linear, &reader.header, start))
        return false;
    reader.definition_rows = NEW_ARRAY(int, reader.header.definitions);
    bool ok = true;
    while (ok && *reader.at)
        ok = read_segment(&reader);
    free(reader.definition_rows);
    find_integers(&reader);
    return ok && check_whole(&reader) && linear_check_repeats(linear, REPEATS_REFUSED) &&
           nl_read_name_files(&reader);
}
