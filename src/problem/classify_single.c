// A model with one objective is read in the first way that suits it: as products of positive
// factors, which the papers' methods take; whole; or as any function of its factors.
#include "problem/classify.h"

#include "function/enclosure.h"
#include "language/source.h"
#include "problem/curvature.h"
#include "problem/tighten.h"

// With more, even a stalling polyblock proves more in some seconds than boxes do.
enum { MOST_CURVED_TERMS = 200 };

static bool read_whole(Problem *problem)
{
    ExprPool pool = {0};
    problem_clear_outcomes(problem);
    problem_add_objectives(problem);
    problem_set_goal(problem, term_objective(&pool, 0, NULL), problem->outcomes[0].sense);
    problem->kind = PROBLEM_SINGLE;
    pool_free(&pool);
    return true;
}

static bool is_convex_whole(const Problem *problem)
{
    Interval *box = program_box(&problem->exact, BY_ALL_ROWS);
    Domain domain = {.box = box, .variable_count = problem->variable_count};
    const Objective *objective = &problem->model->objectives.items[0];
    Function whole = compile_for_speed(term_from_expr(objective->expr));
    bool convex =
        function_convexity(&whole, sense_sign(objective->sense), &domain) != CONVEX_UNPROVED;
    function_free(&whole);
    free(box);
    return convex;
}

static bool is_like_posynomial(const Problem *problem)
{
    Ints uses = {0};
    function_append_variables(&problem->outcome_goal, &uses);
    bool shares = uses.count > problem->outcome_count;
    ARRAY_FREE(uses);
    bool has_power = false;
    for (int i = 0; i < problem->outcome_count; i++)
        has_power |= !function_is_quadratic(&problem->exact.outcomes.items[i]);
    return shares && has_power;
}

// Each is a column of every box's linear program, and gets tangents of its own.
static int curved_terms(const Problem *problem)
{
    int count = 0;
    for (int i = 0; i < problem->outcome_count; i++) {
        const Function *outcome = &problem->exact.outcomes.items[i];
        count += outcome->atoms.count;
        for (int k = 0; k < outcome->quadratic.count; k++)
            count += outcome->quadratic.items[k].row == outcome->quadratic.items[k].column;
    }
    return count;
}

// The hull of the outcomes' ranges, by intervals.
static Interval span_of_outcomes(const Problem *problem)
{
    Interval *box = program_box(&problem->exact, BY_ALL_ROWS);
    Interval span = {INFINITY, -INFINITY};
    for (int i = 0; i < problem->outcome_count; i++)
        span = interval_hull(span, function_range(&problem->exact.outcomes.items[i], box));
    free(box);
    return span;
}

// Where one factor may be 0, no value of the goal bounds the other, and there is no first box.
static bool suits_boxes(const Problem *problem)
{
    Interval span = span_of_outcomes(problem);
    return curved_terms(problem) <= MOST_CURVED_TERMS && !(span.low == 0 && isinf(span.high));
}

// Whether the reading as positive factors, which has been made, is the one to keep.
static bool keeps_products(const Problem *problem)
{
    int p = problem->outcome_count;
    if (problem->kind != PROBLEM_MONOTONE)
        return p > 1 || problem->kind == PROBLEM_CONCAVE_PRODUCTS;
    return p > 1 && (p <= MOST_POLYBLOCK_OUTCOMES || !suits_boxes(problem)) &&
           (p <= FEW_OUTCOMES || !(is_like_posynomial(problem) || is_convex_whole(problem)));
}

bool problem_may_be_better_whole(const Problem *problem)
{
    if (problem->model->objectives.count > 1 ||
        (problem->kind != PROBLEM_PRODUCT && problem->kind != PROBLEM_MONOTONE))
        return false;
    return span_of_outcomes(problem).low <= 0 && is_convex_whole(problem);
}

bool classify_single(Problem *problem, unsigned tasks, Error *error)
{
    const Model *model = problem->model;
    if (model->goal.expr)
        return model_fail(model, STATEMENT_GOAL, 0, error,
                          "a goal needs two or more objectives, and there is only '%s'; add "
                          "another, or drop the goal",
                          model->objectives.items[0].name);
    if (tasks == TASK(PROBLEM_SINGLE))
        return read_whole(problem);
    bool takes_whole = tasks & TASK(PROBLEM_SINGLE);
    if (!takes_whole && tasks & TASK(PROBLEM_ANY_GOAL) && classify_factors(problem))
        return true;
    if (!takes_whole && classify_products(problem) && (tasks || keeps_products(problem)))
        return true;
    return (!is_convex_whole(problem) && classify_factors(problem)) || read_whole(problem);
}
