// Where a decision stands against the constraints: which hold with equality, and which it breaks.
#include "base/memory.h"
#include "base/text/number.h"
#include "explore/explorer.h"
#include "function/atom.h"
#include "numeric/tolerances.h"

enum { MOST_LISTED = 12, MOST_BOUNDS_LISTED = 6 };

// A row, or after the rows a variable, at some decision.
typedef struct {
    const char *name;
    bool is_variable;
    double value, lower, upper, size;
} Side;

static int side_count(const Explorer *explorer)
{
    return explorer->problem->exact.rows.count + explorer->problem->variable_count;
}

// A variable is as large as it gets here or at the ends of the frontier. One that is near zero at
// all of them takes its size from the others. As many zeros follow, as room for a gradient.
static double *variable_sizes(const Explorer *explorer, const double *x)
{
    int n = explorer->problem->variable_count;
    double *sizes = NEW_ARRAY(double, 2 * n);
    for (int k = 0; k < n; k++) {
        sizes[k] = fabs(x[k]);
        for (int i = 0; explorer->payoff && i < explorer->outcome_count; i++)
            sizes[k] = fmax(sizes[k], fabs(explorer->payoff->x[i][k]));
    }
    double least = fmin(1, vector_largest(sizes, n));
    for (int k = 0; k < n; k++)
        sizes[k] = fmax(sizes[k], least);
    return sizes;
}

static Side side_at(const Explorer *explorer, int index, const double *x, double *sizes)
{
    const Problem *problem = explorer->problem;
    const Program *program = &problem->exact;
    if (index >= program->rows.count) {
        int k = index - program->rows.count;
        return (Side){problem->model->variables.items[k].name,
                      true,
                      x[k],
                      program->lower[k],
                      program->upper[k],
                      sizes[k]};
    }
    const Row *row = &program->rows.items[index];
    double *gradient = sizes + problem->variable_count;
    Side side = {.name = row->name,
                 .value = function_add_gradient(&row->function, x, 1, gradient),
                 .lower = row->lower,
                 .upper = row->upper};
    Ints variables = {0};
    function_append_variables(&row->function, &variables);
    for (int i = 0; i < variables.count; i++) {
        int k = variables.items[i];
        side.size += isfinite(gradient[k]) ? fabs(gradient[k]) * sizes[k] : 0;
        gradient[k] = 0;
    }
    ARRAY_FREE(variables);
    return side;
}

// Lists the active ones among the sides from `first` to before `end`, up to `most`; counts them
// all.
static int list_active(const Explorer *explorer, const double *x, int first, int end, int most,
                       Text *text)
{
    double *sizes = variable_sizes(explorer, x);
    int count = 0;
    for (int index = first; index < end; index++) {
        Side side = side_at(explorer, index, x, sizes);
        bool at_lower = side.value - side.lower <= TIGHT_CONSTRAINT * side.size;
        bool at_upper = side.upper - side.value <= TIGHT_CONSTRAINT * side.size;
        int variable = index - explorer->problem->exact.rows.count;
        bool is_choice = side.is_variable && problem_is_integer(explorer->problem, variable);
        if (!(at_lower || at_upper) || is_choice || ++count > most)
            continue;
        text_printf(text, "%s%s", text->length > 0 ? ", " : "", side.name);
        if (side.is_variable)
            text_printf(text, " %s %s",
                        !at_upper   ? ">="
                        : !at_lower ? "<="
                                    : "=",
                        number_text(at_lower ? side.lower : side.upper, 6).text);
    }
    free(sizes);
    return count;
}

// A long list of bounds would only repeat the decision, so it is counted instead.
char *explorer_active_constraints(const Explorer *explorer, const double *x)
{
    int rows = explorer->problem->exact.rows.count;
    Text text = {0};
    int count = list_active(explorer, x, 0, rows, MOST_LISTED, &text);
    if (count > MOST_LISTED)
        text_printf(&text, " and %d more", count - MOST_LISTED);
    int bounds = list_active(explorer, x, rows, side_count(explorer), 0, &text);
    if (bounds > MOST_BOUNDS_LISTED)
        text_printf(&text, "%sthe bounds of %d variables", count > 0 ? ", " : "", bounds);
    else
        list_active(explorer, x, rows, side_count(explorer), bounds, &text);
    return text_take(&text);
}

static bool find_fraction(const Problem *problem, const double *x, Text *words)
{
    for (int j = 0; j < problem->variable_count; j++) {
        if (problem_is_integer(problem, j) && x[j] != round(x[j])) {
            text_printf(words, "%s is %s, and must be whole",
                        problem->model->variables.items[j].name, number_exact(x[j]).text);
            return true;
        }
    }
    return false;
}

bool explorer_find_violation(const Explorer *explorer, const double *x, Text *words)
{
    if (find_fraction(explorer->problem, x, words))
        return true;
    double *sizes = variable_sizes(explorer, x);
    Side worst = {0};
    double most = TIGHT_CONSTRAINT;
    for (int index = 0; index < side_count(explorer); index++) {
        Side side = side_at(explorer, index, x, sizes);
        double excess = fmax(side.lower - side.value, side.value - side.upper);
        // A bound that is broken is the likelier cause of a row that is undefined.
        double share =
            isnan(side.value) ? 2 * TIGHT_CONSTRAINT : excess / fmax(side.size, LEAST_DIVISOR);
        if (share > most) {
            most = share;
            worst = side;
        }
    }
    free(sizes);
    if (!worst.name)
        return false;
    bool is_low = worst.value < worst.lower;
    if (isnan(worst.value))
        text_printf(words, "the constraint %s is undefined there", worst.name);
    else if (worst.is_variable)
        text_printf(words, "it breaks the bound %s %s %s", worst.name,
                    is_low ? ">=" : "<=", number_text(is_low ? worst.lower : worst.upper, 6).text);
    else
        text_printf(
            words, "it breaks the constraint %s by %s", worst.name,
            number_text(is_low ? worst.lower - worst.value : worst.value - worst.upper, 4).text);
    return true;
}
