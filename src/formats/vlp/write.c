#include "formats/readers.h"

#include "base/text/number.h"
#include "function/atom.h"

#include <math.h>

// The lines of one letter, such as `a`, with their count for the `p` line.
typedef struct {
    Text lines;
    int count;
} Entries;

typedef struct {
    const Model *model;
    Entries matrix, objectives, generators;
    Text names, limits;
    bool has_unit; // A last column, fixed at 1, carries the objectives' constants
    Error *error;
} Writer;

static void add_entry(Entries *entries, char letter, int first, int second, double value)
{
    if (value == 0)
        return;
    text_printf(&entries->lines, "%c %d %d %s\n", letter, first + 1, second + 1,
                number_exact(value).text);
    entries->count++;
}

static void add_limits(Writer *writer, char letter, int index, double lower, double upper)
{
    static const char KINDS[2][2] = {{'f', 'u'}, {'l', 'd'}};
    bool fixed = lower == upper;
    text_printf(&writer->limits, "%c %d %c", letter, index + 1,
                fixed ? 's' : KINDS[!isinf(lower)][!isinf(upper)]);
    if (!isinf(lower))
        text_printf(&writer->limits, " %s", number_exact(lower).text);
    if (!isinf(upper) && !fixed)
        text_printf(&writer->limits, " %s", number_exact(upper).text);
    text_add(&writer->limits, "\n");
}

// Adds the linear terms as the row `index` of `entries`, and gives the constant.
static bool add_terms(Writer *writer, char letter, int index, const char *name, const Expr *expr,
                      double *constant)
{
    Function function =
        function_compile(term_from_expr(expr), (CompileOptions){.multiply_out = true});
    bool affine = function_is_affine(&function);
    for (int k = 0; k < function.linear.count; k++)
        add_entry(letter == 'o' ? &writer->objectives : &writer->matrix, letter, index,
                  function.linear.items[k].variable, function.linear.items[k].coefficient);
    *constant = function.constant;
    function_free(&function);
    text_printf(&writer->names, "c %s %d: %s\n", letter == 'o' ? "objective" : "row", index + 1,
                name);
    return affine ||
           FAIL(writer->error, STATUS_INVALID,
                "'%s' is not linear, so the model cannot be saved as .vlp; save it as .osp", name);
}

static bool add_functions(Writer *writer)
{
    const Model *model = writer->model;
    double constant = 0;
    for (int k = 0; k < model->objectives.count; k++) {
        const Objective *objective = &model->objectives.items[k];
        if (!add_terms(writer, 'o', k, objective->name, objective->expr, &constant))
            return false;
        add_entry(&writer->objectives, 'o', k, model->variables.count, constant);
        writer->has_unit |= constant != 0;
    }
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        if (!add_terms(writer, 'a', i, row->name, row->expr, &constant))
            return false;
        add_limits(writer, 'i', i, row->lower - constant, row->upper - constant);
    }
    return true;
}

static bool add_columns(Writer *writer)
{
    const Model *model = writer->model;
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        if (variable->integer && !settings_is_on(&model->settings, &RELAX_OPTION))
            return FAIL(writer->error, STATUS_INVALID,
                        "'%s' is an integer variable, which .vlp cannot hold; add 'option relax "
                        "on' to save the relaxed model",
                        variable->name);
        text_printf(&writer->names, "c column %d: %s\n", j + 1, variable->name);
        add_limits(writer, 'j', j, variable->lower, variable->upper);
    }
    if (writer->has_unit) {
        text_printf(&writer->names,
                    "c column %d: fixed at 1, for the constants in the objectives\n",
                    model->variables.count + 1);
        add_limits(writer, 'j', model->variables.count, 1, 1);
    }
    return true;
}

static bool has_mixed_senses(const Model *model)
{
    for (int k = 1; k < model->objectives.count; k++)
        if (model->objectives.items[k].sense != model->objectives.items[0].sense)
            return true;
    return false;
}

// To maximise an objective is to minimise it in an order that is reversed along its axis.
static int add_generators(Writer *writer, bool mixed)
{
    const Model *model = writer->model;
    int p = model->objectives.count;
    for (int k = 0; mixed && k < p; k++)
        add_entry(&writer->generators, 'k', k, k,
                  model->objectives.items[k].sense == SENSE_MINIMIZE ? 1 : -1);
    for (int i = 0; i < model->cone.generators.count; i++)
        add_entry(&writer->generators, 'k', i % p, i / p, model->cone.generators.items[i]);
    return mixed ? p : model->cone.generators.count / p;
}

static void write_file(Writer *writer, Text *out)
{
    const Model *model = writer->model;
    bool mixed = has_mixed_senses(model);
    int generators = add_generators(writer, mixed);
    text_printf(out, "c %s\n%s", model->title[0] ? model->title : "A linear model",
                text_view(&writer->names));
    if (mixed)
        text_add(out, "c The objectives with a negative generator are maximised.\n");
    text_printf(out, "p vlp %s %d %d %d %d %d",
                mixed || model->objectives.items[0].sense == SENSE_MINIMIZE ? "min" : "max",
                model->constraints.count, model->variables.count + writer->has_unit,
                writer->matrix.count, model->objectives.count, writer->objectives.count);
    if (generators > 0)
        text_printf(out, " %s %d %d",
                    model->cone.kind == CONE_DUAL_GENERATORS ? "dualcone" : "cone", generators,
                    writer->generators.count);
    text_printf(out, "\n%s%s%s%se\n", text_view(&writer->matrix.lines),
                text_view(&writer->objectives.lines), text_view(&writer->generators.lines),
                text_view(&writer->limits));
}

static bool check_fits(const Model *model, Error *error)
{
    if (model->objectives.count == 0)
        return FAIL(error, STATUS_INVALID, "a model without objectives cannot be saved as .vlp");
    if (model->goal.expr)
        return FAIL(error, STATUS_INVALID,
                    ".vlp cannot hold the goal %s; save the model as .osp, or 'drop goal' first",
                    model->goal.text);
    return model->cone.kind == CONE_ORTHANT || !has_mixed_senses(model) ||
           FAIL(error, STATUS_INVALID, ".vlp cannot hold both a cone and mixed senses");
}

bool vlp_write(const Model *model, Text *out, Error *error)
{
    Writer writer = {.model = model, .error = error};
    bool ok = add_functions(&writer) && add_columns(&writer) && check_fits(model, error);
    if (ok)
        write_file(&writer, out);
    text_free(&writer.matrix.lines);
    text_free(&writer.objectives.lines);
    text_free(&writer.generators.lines);
    text_free(&writer.names);
    text_free(&writer.limits);
    return ok;
}
