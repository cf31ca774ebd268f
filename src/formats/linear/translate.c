#include "formats/linear/linear.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "language/limits.h"

#include <math.h>
#include <string.h>

enum { WRAP_COLUMN = 80 };

typedef struct {
    Names taken;                    // Each with the last suffix that was tried for it
    const char **variables, **rows; // Their names as written
    Arena names;
    Text *out;
    Translation *translation;
    size_t line_start;
    size_t placed;      // How much of the text has its lines placed
    Places line_starts; // Of the source
    const char *last_at;
    Position last;
    const Linear *linear;
    int items; // Variables and terms written
    bool stopped;
} Writer;

static bool may_go_on(Writer *writer)
{
    const Linear *linear = writer->linear;
    if (writer->items++ % 4096 == 0 && !writer->stopped)
        writer->stopped = interrupted(linear->interrupt, linear->error);
    if (writer->out->length > MAX_MODEL_BYTES && !writer->stopped)
        writer->stopped = !FAIL(linear->error, STATUS_INVALID,
                                "%s: the model is too large: written out, it takes more than the "
                                "limit of %d bytes",
                                linear->source.origin, MAX_MODEL_BYTES);
    return !writer->stopped;
}

static void find_line_starts(Writer *writer)
{
    const char *text = writer->linear->source.text;
    ARRAY_PUSH(writer->line_starts, text);
    for (const char *end = text; (end = strchr(end, '\n')); end++)
        ARRAY_PUSH(writer->line_starts, end + 1);
}

// Places come in any order, but mostly in order within one line.
static Position position_at(const Writer *writer, const char *at)
{
    int line = 0;
    for (int beyond = writer->line_starts.count; beyond - line > 1;) {
        int middle = line + (beyond - line) / 2;
        *(writer->line_starts.items[middle] <= at ? &line : &beyond) = middle;
    }
    return writer->last.line == line + 1 && at >= writer->last_at
               ? position_of(at, writer->last_at, writer->last)
               : position_of(at, writer->line_starts.items[line], (Position){line + 1, 1});
}

// The lines written since the last call come from `at`.
static void place_lines(Writer *writer, const char *at)
{
    writer->last = position_at(writer, at);
    writer->last_at = at;
    for (; writer->placed < writer->out->length; writer->placed++)
        if (writer->out->bytes[writer->placed] == '\n')
            ARRAY_PUSH(writer->translation->lines, writer->last);
}

static const char *as_written(Writer *writer, const char *name)
{
    Text written = {0};
    model_write_name(name, &written);
    const char *kept = arena_string(&writer->names, written.bytes, written.length);
    text_free(&written);
    return kept;
}

// Other formats keep the names of rows and of variables apart.
static const char *claim_name(Writer *writer, const char *wanted)
{
    const char *base = as_written(writer, wanted);
    const char *name = base;
    for (int suffix = names_find(&writer->taken, base, strlen(base));
         names_find(&writer->taken, name, strlen(name)) >= 0;) {
        char *numbered = string_printf("%s_%d", wanted, ++suffix);
        name = as_written(writer, numbered);
        free(numbered);
        names_put(&writer->taken, base, strlen(base), suffix);
    }
    names_put(&writer->taken, name, strlen(name), 1);
    return name;
}

static void write_variable(Text *out, const Variable *variable, const char *name)
{
    text_printf(out, "var %s", name);
    const char *comma = "";
    if (variable->integer) {
        text_add(out, " integer");
        comma = ",";
    }
    if (isfinite(variable->lower)) {
        text_printf(out, "%s >= %s", comma, number_exact(variable->lower).text);
        comma = ",";
    }
    if (isfinite(variable->upper))
        text_printf(out, "%s <= %s", comma, number_exact(variable->upper).text);
    text_add(out, ";\n");
}

// Lines break after a sign, where the statement cannot be taken to end.
static void write_sign(Writer *writer, bool negative, bool first)
{
    Text *out = writer->out;
    if (first) {
        text_add(out, negative ? "-" : "");
        return;
    }
    text_add(out, negative ? " -" : " +");
    if (out->length - writer->line_start > WRAP_COLUMN) {
        writer->line_start = out->length;
        text_add(out, "\n   ");
    }
    text_add(out, " ");
}

// "a + -b" reads better as "a - b".
static void write_minus(Text *out)
{
    if (out->length > 2 && strcmp(out->bytes + out->length - 3, " + ") == 0)
        out->bytes[out->length - 2] = '-';
    else
        text_add(out, "-");
}

static void write_node(Writer *writer, const FormulaNode *node, Binds least);

// `which` is a digit from 1, or '*' for all.
static void write_operands(Writer *writer, const FormulaNode *node, char which)
{
    const Operation *operation = node->operation;
    const FormulaNode *operand = node + 1;
    for (int i = 0; operand <= node + node->descendants; i++, operand += 1 + operand->descendants) {
        if (which == '*' && i > 0 && operation->binds == BINDS_SUM)
            write_sign(writer, *operation->name == '-', false);
        else if (which == '*' && i > 0)
            text_add(writer->out, operation->joint);
        if (which == '*' || which - '1' == i)
            write_node(writer, operand, i == 0 ? operation->first : operation->others);
    }
}

static void write_operation(Writer *writer, const FormulaNode *node)
{
    for (const char *at = node->operation->pattern; *at; at++)
        if (*at == '#')
            write_operands(writer, node, *++at);
        else if (*at == '-' && at == node->operation->pattern)
            write_minus(writer->out);
        else
            text_add_bytes(writer->out, at, 1);
}

static void write_node(Writer *writer, const FormulaNode *node, Binds least)
{
    if (!may_go_on(writer))
        return;
    Text *out = writer->out;
    bool is_negative = node->kind == NODE_NUMBER && node->number < 0;
    Binds binds = is_negative ? BINDS_NEGATION : BINDS_ATOM;
    bool is_bracketed = (node->kind == NODE_OPERATION ? node->operation->binds : binds) < least;
    text_add(out, is_bracketed ? "(" : "");
    if (is_negative)
        write_minus(out);
    if (node->kind == NODE_OPERATION)
        write_operation(writer, node);
    else if (node->kind == NODE_NUMBER)
        text_add(out, number_exact(fabs(node->number)).text);
    else
        text_add(out,
                 (node->kind == NODE_VARIABLE ? writer->variables : writer->rows)[node->index]);
    text_add(out, is_bracketed ? ")" : "");
}

// `second` is a variable, or -1 for a linear term. Returns whether the sum is still empty.
static bool write_term(Writer *writer, Product term, bool first)
{
    Text *out = writer->out;
    if (term.coefficient == 0)
        return first;
    write_sign(writer, term.coefficient < 0, first);
    if (fabs(term.coefficient) != 1)
        text_printf(out, "%s*", number_exact(fabs(term.coefficient)).text);
    text_add(out, writer->variables[term.first]);
    if (term.second == term.first)
        text_add(out, "^2");
    else if (term.second >= 0)
        text_printf(out, "*%s", writer->variables[term.second]);
    return false;
}

static void write_sum(Writer *writer, const LinearRow *row)
{
    const FormulaNode *root = row->formula.items;
    bool is_number = row->formula.count == 1 && root->kind == NODE_NUMBER;
    double constant = row->constant + (is_number ? root->number : 0);
    bool first = row->formula.count == 0 || is_number;
    if (!first)
        write_node(writer, root, BINDS_SUM);
    for (int k = 0; k < row->entries.count && may_go_on(writer); k++) {
        Entry entry = row->entries.items[k];
        first =
            write_term(writer, (Product){entry.variable, -1, entry.coefficient, entry.at}, first);
    }
    for (int k = 0; k < row->products.count && may_go_on(writer); k++)
        first = write_term(writer, row->products.items[k], first);
    if (first || constant != 0) {
        write_sign(writer, constant < 0, first);
        text_add(writer->out, number_exact(fabs(constant)).text);
    }
}

static bool is_constant(const LinearRow *row)
{
    for (int k = 0; k < row->entries.count; k++)
        if (row->entries.items[k].coefficient != 0)
            return false;
    for (int k = 0; k < row->formula.count; k++)
        if (row->formula.items[k].kind != NODE_NUMBER &&
            row->formula.items[k].kind != NODE_OPERATION)
            return false;
    return row->products.count == 0;
}

static void write_row(Writer *writer, int index)
{
    Text *out = writer->out;
    const LinearRow *row = &writer->linear->rows.items[index];
    writer->line_start = out->length;
    const char *name = writer->rows[index] = claim_name(writer, row->name);
    const char *objective = row->sense == SENSE_MAXIMIZE ? "maximize" : "minimize";
    if (row->kind == ROW_DEFINITION)
        text_printf(out, is_constant(row) ? "param %s := " : "var %s = ", name);
    else
        text_printf(out, "%s %s: ", row->kind == ROW_OBJECTIVE ? objective : "subject to", name);
    if (isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper)
        text_printf(out, "%s <= ", number_exact(row->lower).text);
    write_sum(writer, row);
    if (isfinite(row->upper))
        text_printf(out, " %s %s",
                    row->lower == row->upper ? "=" : "<=", number_exact(row->upper).text);
    else if (isfinite(row->lower))
        text_printf(out, " >= %s", number_exact(row->lower).text);
    text_add(out, ";\n");
    place_lines(writer, row->at);
}

static void write_cone(const Cone *cone, int dimension, Text *out)
{
    if (cone->kind == CONE_ORTHANT)
        return;
    text_add(out, cone->kind == CONE_GENERATORS ? "cone [[" : "dualcone [[");
    for (int i = 0; i < cone->generators.count; i++) {
        if (i > 0)
            text_add(out, i % dimension == 0 ? "], [" : ", ");
        text_add(out, number_exact(cone->generators.items[i]).text);
    }
    text_add(out, "]];\n");
}

bool linear_translate(const Linear *linear, Translation *translation)
{
    Text *out = &translation->text;
    Writer writer = {.variables = NEW_ARRAY(const char *, linear->variables.count),
                     .rows = NEW_ARRAY(const char *, linear->rows.count),
                     .out = out,
                     .translation = translation,
                     .linear = linear,
                     .last_at = linear->source.text,
                     .last = {1, 1}};
    find_line_starts(&writer);
    if (linear->title.length > 0)
        text_printf(out, "# %s\n", linear->title.bytes);
    for (int j = 0; j < linear->variables.count && may_go_on(&writer); j++) {
        writer.variables[j] = claim_name(&writer, linear->variables.items[j].name);
        write_variable(out, &linear->variables.items[j], writer.variables[j]);
        place_lines(&writer, linear->variable_places.items[j]);
    }
    const LinearRow *rows = linear->rows.items;
    for (int i = 0; i < linear->rows.count && !writer.stopped; i++)
        if (rows[i].kind == ROW_DEFINITION)
            write_row(&writer, i);
    for (int i = 0; i < linear->rows.count && !writer.stopped; i++)
        if (rows[i].kind == ROW_OBJECTIVE)
            write_row(&writer, i);
    write_cone(&linear->cone, linear->objective_count, out);
    place_lines(&writer, writer.last_at);
    for (int i = 0; i < linear->rows.count && !writer.stopped; i++)
        if (isfinite(rows[i].lower) || isfinite(rows[i].upper))
            write_row(&writer, i);
    arena_free(&writer.names);
    free(writer.variables);
    free(writer.rows);
    ARRAY_FREE(writer.line_starts);
    names_free(&writer.taken);
    return !writer.stopped;
}

void translation_free(Translation *translation)
{
    text_free(&translation->text);
    ARRAY_FREE(translation->lines);
}
