// A MathOptFormat model: variables, an objective, and constraints that put a function in a set.
#include "formats/readers.h"

#include "formats/json_values.h"
#include "formats/mof/reader.h"
#include "numeric/interval.h"

#include <math.h>
#include <string.h>

// --- Sets ---

// A side that is null is open, since JSON has no infinity.
static bool read_side(MofReader *reader, const json_t *side, double *value)
{
    if (json_is_number(side))
        *value = json_number_value(side);
    return json_is_number(side) || json_is_null(side) ||
           mof_fail(reader, "the limits of its set must be numbers");
}

static bool read_scalar_limits(MofReader *reader, const json_t *set, Interval *limits)
{
    Word type = word_of(mof_type(set));
    bool is_point = word_is_one_of(type, "EqualTo Parameter");
    if (!is_point && !word_is_one_of(type, "GreaterThan LessThan Interval"))
        return mof_fail(reader, "the set '%s' is not supported here", type.start);
    return (word_is(type, "LessThan") ||
            read_side(reader, json_object_get(set, is_point ? "value" : "lower"), &limits->low)) &&
           (word_is(type, "GreaterThan") ||
            read_side(reader, json_object_get(set, is_point ? "value" : "upper"), &limits->high));
}

static bool read_vector_limits(MofReader *reader, const json_t *set, size_t i, Interval *limits)
{
    Word type = word_of(mof_type(set));
    if (word_is(type, "HyperRectangle"))
        return read_side(reader, json_array_get(json_object_get(set, "lower"), i), &limits->low) &&
               read_side(reader, json_array_get(json_object_get(set, "upper"), i), &limits->high);
    if (word_is_one_of(type, "Nonnegatives Zeros"))
        limits->low = 0;
    if (word_is_one_of(type, "Nonpositives Zeros"))
        limits->high = 0;
    return word_is_one_of(type, "Nonnegatives Nonpositives Zeros Reals") ||
           mof_fail(reader, "the set '%s' is not supported here", type.start);
}

static bool restrict_variable(MofReader *reader, const json_t *name, const json_t *set)
{
    int index = 0;
    if (!mof_variable(reader, name, &index))
        return false;
    Variable *variable = &reader->linear->variables.items[index];
    Interval limits = mof_is(set, "ZeroOne") ? (Interval){0, 1} : WHOLE_LINE;
    if (mof_is(set, "ZeroOne") || mof_is(set, "Integer"))
        variable->integer = true;
    else if (!read_scalar_limits(reader, set, &limits))
        return false;
    variable->lower = fmax(variable->lower, limits.low);
    variable->upper = fmin(variable->upper, limits.high);
    return true;
}

// --- Constraints ---

// A row for each component of the function. Those of a vector get numbers after the name, if any.
static bool add_rows(MofReader *reader, const json_t *function, const char *name, RowKind kind)
{
    int first = reader->linear->rows.count;
    int dimension = 0;
    bool ok = mof_dimension(reader, function, &dimension);
    for (int i = 0; ok && i < dimension; i++) {
        char *numbered =
            name && mof_is_vector(function) ? string_printf("%s_%d", name, i + 1) : NULL;
        ok = linear_add_row(reader->linear, kind,
                            name ? word_of(numbered ? numbered : name) : NO_NAME, reader->at);
        free(numbered);
    }
    return ok && mof_read_function(reader, function, first);
}

static bool add_operation(MofReader *reader, int row, const char *name, int count)
{
    FormulaNode node = {.kind = NODE_OPERATION, .operation = operation_named(name, count)};
    return linear_add_node(reader->linear, row, node, reader->at);
}

static bool add_component(MofReader *reader, int row, int definition)
{
    FormulaNode node = {.kind = NODE_DEFINITION, .index = definition};
    return linear_add_node(reader->linear, row, node, reader->at);
}

// The components (t, x) become defined variables, and the row says that sqrt(x'x) - t <= 0.
static bool read_second_order_cone(MofReader *reader, const json_t *function, const char *name)
{
    Linear *linear = reader->linear;
    int first = linear->rows.count;
    if (!add_rows(reader, function, name, ROW_DEFINITION))
        return false;
    int row = linear->rows.count;
    if (row - first < 2)
        return mof_fail(reader, "a second-order cone needs two components or more");
    if (!linear_add_row(linear, ROW_CONSTRAINT, word_of(name), reader->at) ||
        !add_operation(reader, row, "-", 2) || !add_operation(reader, row, "sqrt", 1) ||
        !add_operation(reader, row, "+", ANY_COUNT))
        return false;
    Formula *formula = &linear->rows.items[row].formula;
    for (int definition = first + 1; definition < row; definition++) {
        if (!add_operation(reader, row, "abs2", 1) || !add_component(reader, row, definition))
            return false;
        formula_close(formula, formula->count - 2);
    }
    formula_close(formula, 2);
    formula_close(formula, 1);
    bool ok = add_component(reader, row, first);
    formula_close(formula, 0);
    linear->rows.items[row].upper = 0;
    return ok;
}

static bool read_constraint(MofReader *reader, const json_t *constraint, const char *name)
{
    Linear *linear = reader->linear;
    const json_t *function = json_object_get(constraint, "function");
    const json_t *set = json_object_get(constraint, "set");
    if (mof_lone_variable(function))
        return restrict_variable(reader, mof_lone_variable(function), set);
    if (mof_is(set, "SecondOrderCone"))
        return read_second_order_cone(reader, function, name);
    int first = linear->rows.count;
    if (!add_rows(reader, function, name, ROW_CONSTRAINT))
        return false;
    for (int i = first; i < linear->rows.count; i++) {
        Interval limits = WHOLE_LINE;
        if (!(mof_is_vector(function)
                  ? read_vector_limits(reader, set, (size_t)(i - first), &limits)
                  : read_scalar_limits(reader, set, &limits)))
            return false;
        linear->rows.items[i].lower = limits.low;
        linear->rows.items[i].upper = limits.high;
    }
    return true;
}

// --- The model ---

static const char *start_part(MofReader *reader, const char *kind, size_t index, const json_t *item)
{
    const char *name = json_string_value(json_object_get(item, "name"));
    text_clear(&reader->part);
    text_printf(&reader->part, "%s %zu", kind, index + 1);
    if (!name || !*name)
        return NULL;
    text_printf(&reader->part, " (%.*s)", QUOTE_WORD(word_of(name)));
    return name;
}

static bool read_variables(MofReader *reader, const json_t *variables)
{
    Linear *linear = reader->linear;
    for (size_t j = 0; j < json_array_size(variables); j++) {
        const char *name = start_part(reader, "variable", j, json_array_get(variables, j));
        if (!name || word_find(&linear->variable_index, word_of(name)) >= 0)
            return mof_fail(reader, "it needs a name of its own");
        if (!linear_add_variable(linear, word_of(name), reader->at))
            return false;
        ARRAY_LAST(linear->variables).lower = -INFINITY;
    }
    return true;
}

static bool read_objective(MofReader *reader, const json_t *objective)
{
    text_clear(&reader->part);
    text_add(&reader->part, "the objective");
    const char *word = json_string_value(json_object_get(objective, "sense"));
    if (word && strcmp(word, "feasibility") == 0)
        return true;
    if (!word || !word_is_sense(word_of(word), &reader->linear->sense))
        return mof_fail(reader, "\"sense\" must be \"min\", \"max\" or \"feasibility\"");
    return add_rows(reader, json_object_get(objective, "function"), NULL, ROW_OBJECTIVE);
}

static bool read_model(MofReader *reader, const json_t *model)
{
    const json_t *version = json_object_get(model, "version");
    text_add(&reader->part, "not a MathOptFormat model");
    const json_t *variables = mof_list(reader, model, "variables");
    const json_t *constraints = variables ? mof_list(reader, model, "constraints") : NULL;
    if (!constraints)
        return false;
    if (json_number_value(json_object_get(version, "major")) > 1)
        return mof_fail(reader, "only its versions before 2 are known");
    const char *title = json_string_value(json_object_get(model, "name"));
    if (title && strcmp(title, "MathOptFormat Model") != 0)
        linear_offer_title(reader->linear, title);
    if (!read_variables(reader, variables) ||
        !read_objective(reader, json_object_get(model, "objective")))
        return false;
    for (size_t i = 0; i < json_array_size(constraints); i++) {
        const json_t *constraint = json_array_get(constraints, i);
        const char *name = start_part(reader, "constraint", i, constraint);
        if (!read_constraint(reader, constraint, name ? name : phrase("c%zu", i + 1).text))
            return false;
    }
    return true;
}

typedef struct {
    Linear *linear;
    const char *at;
    bool stopped;
} Feed;

static size_t feed_parser(void *buffer, size_t size, void *context)
{
    Feed *feed = context;
    feed->stopped = feed->stopped || interrupted(feed->linear->interrupt, feed->linear->error);
    size_t count = feed->stopped ? 0 : strnlen(feed->at, size);
    memcpy(buffer, feed->at, count);
    feed->at += count;
    return count;
}

static json_t *parse(Linear *linear)
{
    const char *text = linear->source.text;
    size_t length = strlen(text);
    if (json_count_values(text, length) > MAX_MOF_VALUES) {
        error_at(linear->error, linear->source, text, "too many values: the limit is %d",
                 MAX_MOF_VALUES);
        return NULL;
    }
    json_error_t fault;
    Feed feed = {linear, text, false};
    json_t *model = json_load_callback(feed_parser, &feed,
                                       JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &fault);
    if (!model && !feed.stopped) {
        const char *at = text + (fault.position > 0 ? fault.position - 1 : 0);
        while (at > text && (*at & 0xC0) == 0x80)
            at--;
        const char *quote = strstr(fault.text, " near "); // Which may end in half a character
        error_at(linear->error, linear->source, at, "this is not valid JSON: %.*s",
                 quote ? (int)(quote - fault.text) : (int)strlen(fault.text), fault.text);
    }
    return model;
}

bool mof_read(Linear *linear)
{
    MofReader reader = {.linear = linear, .at = linear->source.text};
    json_t *model = parse(linear);
    bool ok = model && read_model(&reader, model);
    json_decref(model);
    text_free(&reader.part);
    return ok;
}
