#include "problem/problem.h"

#include "base/memory.h"
#include "language/source.h"
#include "problem/classify.h"
#include "problem/idle.h"
#include "problem/smooth.h"
#include "problem/window.h"

static bool check_complete(const Model *model, Error *error)
{
    if (model->variables.count == 0)
        return model_fail(model, STATEMENT_VARIABLE, 0, error,
                          "the model has no variables; declare one, as in 'var x >= 0;'");
    if (model->objectives.count == 0)
        return model_fail(model, STATEMENT_OBJECTIVE, 0, error,
                          "the model has no objective; add one, as in 'minimize cost: x;', or two "
                          "for a frontier");
    return true;
}

bool problem_is_integer(const Problem *problem, int variable)
{
    return problem->integer_count > 0 && variable < problem->variable_count &&
           problem->model->variables.items[variable].integer;
}

// w*u^2 <= c, for an affine u, is a slab between two planes. As a linear row it adds no dense
// curvature. It keeps the slope that the square has there, and so its multiplier.
static void straighten_slab(Row *row)
{
    const Atom *square = function_sole_atom(&row->function);
    double room = row->upper - row->function.constant;
    if (!square || !function_is_quadratic(&row->function) || square->coefficient <= 0 ||
        isfinite(row->lower) || !(room > 0))
        return;
    Function straight = function_scaled(square->arguments, 2 * sqrt(room * square->coefficient));
    if (!function_is_finite(&straight)) {
        function_free(&straight);
        return;
    }
    function_free(&row->function);
    *row = (Row){row->name, straight, -2 * room, 2 * room};
}

static void add_rows(Program *program, const Constraint *constraint, Function function)
{
    Row row = {constraint->name, function, constraint->lower, constraint->upper};
    straighten_slab(&row);
    if (function_is_affine(&row.function)) {
        row.lower -= row.function.constant;
        row.upper -= row.function.constant;
        row.function.constant = 0;
        ARRAY_PUSH(program->rows, row);
        return;
    }
    if (isfinite(row.upper))
        ARRAY_PUSH(program->rows, (Row){row.name, function, -INFINITY, row.upper});
    if (isfinite(row.lower))
        ARRAY_PUSH(program->rows,
                   (Row){row.name, function_scaled(&function, -1), -INFINITY, -row.lower});
    if (!isfinite(row.upper))
        function_free(&function);
}

static bool fail_overflow(const Model *model, StatementKind kind, int index, const char *name,
                          Error *error)
{
    return model_fail(model, kind, index, error,
                      "a coefficient of '%s' overflows or is not a number once its terms are "
                      "collected",
                      name);
}

static bool make_feasible_set(Problem *problem, Interrupt interrupt, Error *error)
{
    const Model *model = problem->model;
    Program *program = &problem->exact;
    program->variable_count = problem->variable_count = model->variables.count;
    program->lower = NEW_ARRAY(double, program->variable_count);
    program->upper = NEW_ARRAY(double, program->variable_count);
    for (int j = 0; j < program->variable_count; j++) {
        program->lower[j] = model->variables.items[j].lower;
        program->upper[j] = model->variables.items[j].upper;
    }
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *constraint = &model->constraints.items[i];
        if (interrupted(interrupt, error))
            return false;
        Function function = compile_for_speed((Term){1, constraint->expr});
        bool finite = function_is_finite(&function);
        add_rows(program, constraint, function);
        if (!finite)
            return fail_overflow(model, STATEMENT_CONSTRAINT, i, constraint->name, error);
    }
    return true;
}

static bool classify_or_ignore_goal(Problem *problem, unsigned tasks, Error *error)
{
    bool may_ignore = tasks != 0;
    Error misfit;
    if (classify_objectives(problem, tasks, may_ignore ? &misfit : error))
        return true;
    if (may_ignore) {
        problem->unfit_goal = string_copy(misfit.message);
        problem->kind = PROBLEM_FRONTIER;
        free(problem->goal_text);
        problem->goal_text = string_copy("");
    }
    return may_ignore;
}

static bool classify(Problem *problem, unsigned tasks, Error *error)
{
    const Model *model = problem->model;
    bool single = model->objectives.count == 1;
    if (!(single ? classify_single(problem, tasks, error)
                 : classify_or_ignore_goal(problem, tasks, error)))
        return false;
    for (int i = 0; i < problem->outcome_count; i++)
        if (!function_is_finite(&problem->exact.outcomes.items[i]))
            return fail_overflow(model, STATEMENT_OBJECTIVE, single ? 0 : i,
                                 model->objectives.items[single ? 0 : i].name, error);
    return (function_is_finite(&problem->outcome_goal) &&
            function_is_finite(&problem->decision_goal)) ||
           fail_overflow(model, STATEMENT_GOAL, 0, "goal", error);
}

Problem *problem_create(const Model *model, const Settings *settings, Interrupt interrupt,
                        Error *error)
{
    return problem_create_for(model, settings, 0, interrupt, error);
}

Problem *problem_create_for(const Model *model, const Settings *settings, unsigned tasks,
                            Interrupt interrupt, Error *error)
{
    Settings merged = settings_merge(&model->settings, settings);
    if (!check_complete(model, error))
        return NULL;
    Problem *problem = NEW(Problem);
    problem->model = model;
    for (int j = 0; j < model->variables.count; j++)
        problem->integer_count += model->variables.items[j].integer;
    problem->is_relaxed = problem->integer_count > 0 && settings_is_on(&merged, &RELAX_OPTION);
    if (problem->is_relaxed)
        problem->integer_count = 0;
    if (!make_feasible_set(problem, interrupt, error) || !classify(problem, tasks, error) ||
        !window_apply(problem, &merged, error)) {
        problem_free(problem);
        return NULL;
    }
    program_release_idle_rows(&problem->exact, interrupt);
    problem_make_smooth(problem);
    return problem;
}

static void free_functions(Program *program)
{
    for (int i = 0; i < program->outcomes.count; i++)
        function_free(&program->outcomes.items[i]);
    for (int i = 0; i < program->rows.count; i++)
        function_free(&program->rows.items[i].function);
    ARRAY_FREE(program->outcomes);
    ARRAY_FREE(program->rows);
}

void problem_clear_outcomes(Problem *problem)
{
    problem_clear_ratios(problem);
    for (int i = 0; i < problem->outcome_count; i++) {
        free(problem->outcomes[i].name);
        free(problem->outcomes[i].text);
        function_free(&problem->exact.outcomes.items[i]);
    }
    for (int i = 0; i < problem->factors.count; i++) {
        free(problem->factors.items[i].text);
        function_free(&problem->factors.items[i].function);
    }
    ARRAY_FREE(problem->factors);
    function_free(&problem->outcome_goal);
    free(problem->goal_text);
    problem->outcome_count = problem->exact.outcomes.count = 0;
    problem->goal_text = NULL;
}

void problem_free(Problem *problem)
{
    if (!problem)
        return;
    if (problem->smooth.outcomes.items != problem->exact.outcomes.items)
        free_functions(&problem->smooth);
    problem_clear_outcomes(problem);
    free_functions(&problem->exact);
    free(problem->exact.lower);
    free(problem->exact.upper);
    free(problem->smooth.lower);
    free(problem->smooth.upper);
    for (int i = 0; i < problem->extras.count; i++)
        function_free(&problem->extras.items[i]);
    ARRAY_FREE(problem->extras);
    function_free(&problem->decision_goal);
    free(problem->unfit_goal);
    free(problem);
}
