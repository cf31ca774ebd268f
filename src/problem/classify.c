// Models with several objectives.
#include "problem/classify.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "language/source.h"
#include "problem/tighten.h"

void problem_add_outcome(Problem *problem, const char *name, Term term, Term shown, Sense sense)
{
    problem->outcomes[problem->outcome_count++] =
        (Outcome){string_copy(name), term_text(shown, problem->model, NULL), sense};
    ARRAY_PUSH(problem->exact.outcomes, compile_for_speed(term_scaled(term, sense_sign(sense))));
}

void problem_add_objectives(Problem *problem)
{
    for (int i = 0; i < problem->model->objectives.count; i++) {
        const Objective *objective = &problem->model->objectives.items[i];
        Term term = term_from_expr(objective->expr);
        problem_add_outcome(problem, objective->name, term, term, objective->sense);
    }
}

static char *goal_text(const Problem *problem, Term goal)
{
    const char *names[MAX_OUTCOMES] = {0};
    for (int i = 0; i < problem->outcome_count; i++)
        names[i] = problem->outcomes[i].name;
    return term_text(goal, problem->model, names);
}

void problem_set_goal(Problem *problem, Term goal, Sense sense)
{
    double signs[MAX_OUTCOMES] = {0};
    for (int i = 0; i < problem->outcome_count; i++)
        signs[i] = sense_sign(problem->outcomes[i].sense);
    problem->outcome_goal = function_compile(goal, (CompileOptions){.objective_signs = signs});
    problem->goal_sense = sense;
    problem->goal_text = goal_text(problem, goal);
}

bool problem_goal_is_product(const Problem *problem, Term goal)
{
    const Expr *product = goal.expr;
    if (problem->goal_sense != SENSE_MINIMIZE || goal.weight <= 0 || !product ||
        product->kind != EXPR_PRODUCT || product->count != problem->outcome_count)
        return false;
    bool seen[MAX_OUTCOMES] = {0};
    for (int i = 0; i < product->count; i++) {
        const Expr *factor = product->operands[i].expr;
        if (factor->kind != EXPR_OBJECTIVE || seen[factor->index] ||
            problem->outcomes[factor->index].sense != SENSE_MINIMIZE)
            return false;
        seen[factor->index] = true;
    }
    return true;
}

// Which ways a goal moves as the outcomes get worse, if its factors and bases as written are
// positive.
typedef struct {
    bool rises, falls;
} Trend;

static void find_trend(const Problem *problem, Term term, double sign, Trend *trend)
{
    const Expr *expr = term.expr;
    if (!expr)
        return;
    sign = term.weight < 0 ? -sign : sign;
    if (expr->kind == EXPR_OBJECTIVE) {
        sign *= sense_sign(problem->outcomes[expr->index].sense);
        trend->rises |= sign > 0;
        trend->falls |= sign < 0;
        return;
    }
    bool reverses = expr->kind == EXPR_POWER && expr->number < 0;
    for (int i = 0; i < expr->count; i++)
        find_trend(problem, expr->operands[i], reverses ? -sign : sign, trend);
}

static Trend trend_over(const Problem *problem, const Interval *decisions)
{
    Interval box[MAX_OUTCOMES];
    Interval every_way[MAX_OUTCOMES];
    for (int i = 0; i < problem->outcome_count; i++) {
        box[i] = function_range(&problem->exact.outcomes.items[i], decisions);
        every_way[i] = (Interval){0, 1};
    }
    Interval slope = interval_scale(function_jet(&problem->outcome_goal, box, every_way, NULL).du,
                                    sense_sign(problem->goal_sense));
    return (Trend){slope.high > 0, slope.low < 0};
}

// By intervals over the outcomes' ranges if they settle it, and otherwise by the goal's form. The
// form misleads where objectives are negative, so a goal that only gains in the middle of the box
// is taken at its word, `over efficient`.
static Trend trend_of_loss(const Problem *problem, Term goal)
{
    Interval *decisions = program_box(&problem->exact, BY_ALL_ROWS);
    Trend trend = trend_over(problem, decisions);
    if (trend.rises && trend.falls) {
        trend = (Trend){0};
        find_trend(problem, goal, sense_sign(problem->goal_sense), &trend);
        for (int j = 0; j < problem->variable_count; j++)
            decisions[j] = interval_point(interval_centre(decisions[j]));
        Trend middle = trend_over(problem, decisions);
        trend = middle.falls && !middle.rises && !trend.falls ? middle : trend;
    }
    free(decisions);
    return trend;
}

static bool fail_goal(const Problem *problem, Error *error, const char *cause, const char *advice)
{
    return model_fail(problem->model, STATEMENT_GOAL, 0, error, "%s; %s", cause, advice);
}

static bool classify_decision_goal(Problem *problem, Term goal, Error *error)
{
    problem->kind = PROBLEM_EFFICIENT_DECISION;
    problem->decision_goal = compile_for_speed(goal);
    problem->goal_sense = problem->model->goal.sense;
    problem->goal_text = goal_text(problem, goal);
    if (problem->goal_domain == OVER_FEASIBLE)
        return fail_goal(problem, error, "this goal uses variables, so the objectives play no part",
                         "add 'over weakly efficient' or 'over efficient', or write the goal in "
                         "terms of the objectives");
    if (!function_is_affine(&problem->decision_goal))
        return fail_goal(problem, error, "a goal in the variables must be affine (linear)",
                         "make it so, or write it in terms of the objectives, as in 'goal maximize "
                         "f1*f2 over efficient'");
    if (!problem->ratios && problem->integer_count == 0)
        return fail_goal(problem, error,
                         "a goal in the variables needs objectives that are affine, or ratios of "
                         "affine functions",
                         "with other convex objectives, write the goal in terms of the objectives, "
                         "as in 'goal maximize f1*f2 over efficient'");
    return true;
}

static bool has_curved_ratio(const Problem *problem)
{
    for (int i = 0; problem->ratios && i < problem->outcome_count; i++)
        if (problem->ratios[i].denominator.linear.count > 0)
            return true;
    return false;
}

static bool fits_decision_form(const Problem *problem, Term goal)
{
    Function function = compile_for_speed(goal);
    bool fits = function_is_affine(&function) && problem->ratios &&
                program_has_linear_rows(&problem->exact);
    function_free(&function);
    return fits;
}

// A goal that loses when outcomes get worse has an efficient optimum anyway, so `over efficient`
// asks for nothing more. One that gains needs a search of the frontier.
static bool classify_outcome_goal(Problem *problem, Term goal, unsigned tasks, Error *error)
{
    problem_set_goal(problem, goal, problem->model->goal.sense);

    bool anywhere = problem->goal_domain == OVER_FEASIBLE;
    Trend loss = anywhere ? (Trend){0} : trend_of_loss(problem, goal);
    bool on_curve = problem->outcome_count == 2 && problem->goal_domain == OVER_EFFICIENT;
    bool needs_weights = tasks == TASK(PROBLEM_EFFICIENT_DECISION) || has_curved_ratio(problem) ||
                         (loss.falls && (loss.rises || !on_curve));
    bool wants_curve = on_curve && tasks == TASK(PROBLEM_EFFICIENT_OUTCOME);
    if (!anywhere && needs_weights && !wants_curve && fits_decision_form(problem, goal)) {
        free(problem->goal_text);
        return classify_decision_goal(problem, goal, error);
    }
    if (anywhere || !loss.falls) {
        problem->kind = problem_goal_is_product(problem, goal) ? PROBLEM_PRODUCT : PROBLEM_MONOTONE;
        return true;
    }
    problem->kind = PROBLEM_EFFICIENT_OUTCOME;
    if (problem->integer_count > 0 && problem->goal_domain == OVER_EFFICIENT)
        return true;
    if (problem->outcome_count != 2 && problem->integer_count == 0)
        return fail_goal(problem, error,
                         "a goal that gains as outcomes get worse can be searched for over the "
                         "efficient set of two objectives only",
                         "with more, the goal must be affine and the model linear or fractional");
    return on_curve || fail_goal(problem, error,
                                 "over the weakly efficient set, the goal must be affine and the "
                                 "model linear or fractional",
                                 "write 'over efficient' instead");
}

bool classify_objectives(Problem *problem, unsigned tasks, Error *error)
{
    const Model *model = problem->model;
    problem_add_objectives(problem);
    problem_find_ratios(problem);
    if (!model->goal.expr) {
        problem->goal_text = string_copy("");
        return true;
    }
    Term goal = term_from_expr(model->goal.expr);
    problem->goal_domain = model->goal.domain;
    if (!goal.expr && problem->goal_domain != OVER_FEASIBLE && fits_decision_form(problem, goal))
        return classify_decision_goal(problem, goal, error);
    if (!goal.expr)
        return fail_goal(problem, error, "the goal is a constant",
                         "write it in terms of the objectives, or drop it to get the frontier");
    return term_has(goal, EXPR_VARIABLE) ? classify_decision_goal(problem, goal, error)
                                         : classify_outcome_goal(problem, goal, tasks, error);
}
