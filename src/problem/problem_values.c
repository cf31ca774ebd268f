// A problem's outcomes, violations and goal at given points.
#include "problem/problem.h"

#include "function/enclosure.h"
#include "numeric/tolerances.h"
#include "problem/classify.h"

const Function *program_function(const Program *program, int index)
{
    int row = index - program->outcomes.count;
    if (row < 0)
        return &program->outcomes.items[index];
    return row < program->rows.count ? &program->rows.items[row].function : NULL;
}

long program_row_entries(const Program *program)
{
    long entries = 0;
    for (int i = 0; i < program->rows.count; i++)
        entries += program->rows.items[i].function.linear.count;
    return entries;
}

bool program_is_linear(const Program *program)
{
    for (int i = 0; i < program->outcomes.count; i++)
        if (!function_is_affine(&program->outcomes.items[i]))
            return false;
    return program_has_linear_rows(program);
}

bool program_has_linear_rows(const Program *program)
{
    for (int i = 0; i < program->rows.count; i++)
        if (!function_is_affine(&program->rows.items[i].function))
            return false;
    return true;
}

bool program_row_has_twin(const Program *program, int row)
{
    const Row *rows = program->rows.items;
    return row + 1 < program->rows.count && rows[row].name == rows[row + 1].name &&
           !function_is_affine(&rows[row].function) && !function_is_affine(&rows[row + 1].function);
}

// Near x = 0 the terms have no size, so a share of the coefficients stands in for it.
static double violation(double value, double lower, double upper, double size, double unit)
{
    if (!isfinite(value))
        return INFINITY;
    if (value >= lower && value <= upper)
        return 0;
    double limit = value < lower ? lower : upper;
    return fabs(value - limit) / fmax(fmax(size, fabs(limit)), LEAST_ROW_SIZE * unit);
}

double program_violation(const Program *program, const double *x)
{
    double worst = 0;
    for (int j = 0; j < program->variable_count; j++)
        if (!(x[j] >= program->lower[j] && x[j] <= program->upper[j] && isfinite(x[j])))
            worst =
                fmax(worst, violation(x[j], program->lower[j], program->upper[j], fabs(x[j]), 1));
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        double size = 0;
        double unit = 0;
        double value = function_measure(&row->function, x, &size, &unit);
        double excess = violation(value, row->lower, row->upper, size, unit);
        worst = excess > worst ? excess : worst;
    }
    return worst;
}

void problem_outcomes(const Problem *problem, const double *x, double *y)
{
    for (int i = 0; i < problem->outcome_count; i++)
        y[i] = function_value(&problem->exact.outcomes.items[i], x);
}

void problem_flip(const Problem *problem, const double *from, double *to)
{
    for (int i = 0; i < problem->outcome_count; i++)
        to[i] = problem->outcomes[i].sense == SENSE_MAXIMIZE ? 0 - from[i] : from[i];
}

void problem_extend(const Problem *problem, double *x)
{
    for (int i = 0; i < problem->extras.count; i++)
        x[problem->variable_count + i] = function_value(&problem->extras.items[i], x);
}

static bool has_outcome_goal(const Problem *problem)
{
    return problem->kind != PROBLEM_FRONTIER && problem->kind != PROBLEM_EFFICIENT_DECISION;
}

double problem_goal(const Problem *problem, const double *y)
{
    return has_outcome_goal(problem) ? function_value(&problem->outcome_goal, y) : NAN;
}

Interval problem_goal_range(const Problem *problem, const Interval *box)
{
    return has_outcome_goal(problem) ? function_range(&problem->outcome_goal, box) : WHOLE_LINE;
}

// The goal at a + t * step.
static Interval goal_along(const Problem *problem, const double *a, const Interval *step, double t)
{
    Interval point[MAX_OUTCOMES];
    for (int i = 0; i < problem->outcome_count; i++)
        point[i] = interval_add(interval_point(a[i]), interval_scale(step[i], t));
    return problem_goal_range(problem, point);
}

Interval problem_goal_on_segment(const Problem *problem, const double *a, const double *b)
{
    if (!has_outcome_goal(problem))
        return WHOLE_LINE;
    Interval box[MAX_OUTCOMES];
    Interval step[MAX_OUTCOMES];
    for (int i = 0; i < problem->outcome_count; i++) {
        box[i] = interval_hull(interval_point(a[i]), interval_point(b[i]));
        step[i] = interval_subtract(interval_point(b[i]), interval_point(a[i]));
    }
    Jet jet = function_jet(&problem->outcome_goal, box, step, NULL);
    if (jet.du.low >= 0 || jet.du.high <= 0)
        return interval_meet(jet.value, interval_hull(goal_along(problem, a, step, 0),
                                                      goal_along(problem, a, step, 1)));
    // The mean value theorem, about the middle.
    Interval change = interval_multiply(jet.du, (Interval){-0.5, 0.5});
    return interval_meet(jet.value, interval_add(goal_along(problem, a, step, 0.5), change));
}
