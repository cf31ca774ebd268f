// A model with one objective is read in the first way that suits it: as products of positive
// factors, which the papers' methods take; whole; or as any function of its factors.
#include "problem/classify.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "language/source.h"
#include "problem/curvature.h"
#include "problem/tighten.h"

// With more, even a stalling polyblock proves more in some seconds than boxes do.
enum { MOST_CURVED_TERMS = 200 };

typedef struct {
    Problem *problem;
    ExprPool pool;
    Term outcomes[MAX_OUTCOMES];
    bool too_many;
} Factoring;

static Term objective_of(const Problem *problem)
{
    return term_from_expr(problem->model->objectives.items[0].expr);
}

static bool read_whole(Problem *problem)
{
    const Objective *objective = &problem->model->objectives.items[0];
    Term term = objective_of(problem);
    ExprPool pool = {0};
    problem_clear_outcomes(problem);
    problem_add_outcome(problem, objective->name, term_text(term, problem->model, NULL),
                        objective->sense,
                        compile_for_speed(term_scaled(term, sense_sign(objective->sense))));
    problem_set_goal(problem, term_objective(&pool, 0, NULL), objective->sense);
    problem->kind = PROBLEM_SINGLE;
    pool_free(&pool);
    return true;
}

static bool is_convex_whole(const Problem *problem)
{
    Interval *box = program_box(&problem->exact, BY_ALL_ROWS);
    Domain domain = {.box = box, .variable_count = problem->variable_count};
    Function whole = compile_for_speed(objective_of(problem));
    double sign = sense_sign(problem->model->objectives.items[0].sense);
    bool convex = function_convexity(&whole, sign, &domain) != CONVEX_UNPROVED;
    function_free(&whole);
    free(box);
    return convex;
}

static Term as_outcome(Factoring *factoring, Term term)
{
    Problem *problem = factoring->problem;
    int index = 0;
    while (index < problem->outcome_count && !term_equal(factoring->outcomes[index], term))
        index++;
    factoring->too_many |= index == MAX_OUTCOMES;
    if (factoring->too_many)
        return term_constant(1);
    if (index == problem->outcome_count) {
        factoring->outcomes[index] = term;
        problem_add_outcome(problem, phrase("%s%d", outcome_stem(problem->model), index + 1).text,
                            term_text(term, problem->model, NULL), SENSE_MINIMIZE,
                            compile_for_speed(term));
    }
    return term_objective(&factoring->pool, index, NULL);
}

// Products and powers stay in the goal, and what they are made of become outcomes.
static Term in_factors(Factoring *factoring, Term term)
{
    const Expr *expr = term.expr;
    if (expr->kind == EXPR_POWER)
        return term_scaled(
            term_power(&factoring->pool, in_factors(factoring, expr->operands[0]), expr->number),
            term.weight);
    if (expr->kind != EXPR_PRODUCT)
        return term_scaled(as_outcome(factoring, (Term){1, expr}), term.weight);
    Gather product = gather_start(&factoring->pool, EXPR_PRODUCT);
    for (int i = 0; i < expr->count; i++)
        gather_add(&product, in_factors(factoring, expr->operands[i]));
    return term_scaled(gather_end(&product), term.weight);
}

static bool has_factors(const Expr *expr)
{
    return expr->kind == EXPR_PRODUCT ||
           (expr->kind == EXPR_POWER && expr->operands[0].expr->kind == EXPR_PRODUCT);
}

// The terms of a sum that are no products.
static Term without_factors(Factoring *factoring, const Expr *sum)
{
    if (sum->kind != EXPR_SUM)
        return has_factors(sum) ? term_constant(0) : (Term){1, sum};
    Gather rest = gather_start(&factoring->pool, EXPR_SUM);
    for (int i = 0; i < sum->count; i++)
        if (!has_factors(sum->operands[i].expr))
            gather_add(&rest, sum->operands[i]);
    return gather_end(&rest);
}

// Whether it has at least two outcomes then, and not too many.
static bool read_factors(Problem *problem)
{
    const Objective *objective = &problem->model->objectives.items[0];
    const Expr *sum = objective->expr;
    bool is_sum = sum->kind == EXPR_SUM;
    Factoring factoring = {.problem = problem};
    problem_clear_outcomes(problem);
    Term others = without_factors(&factoring, sum);
    Gather goal = gather_start(&factoring.pool, EXPR_SUM);
    gather_add(&goal, term_constant(is_sum ? sum->number : 0));
    for (int i = 0; i < (is_sum ? sum->count : 1); i++) {
        Term term = is_sum ? sum->operands[i] : (Term){1, sum};
        if (has_factors(term.expr))
            gather_add(&goal, in_factors(&factoring, term));
    }
    gather_add(&goal, others.expr ? as_outcome(&factoring, others) : others);
    problem_set_goal(problem, gather_end(&goal), objective->sense);
    problem->kind = PROBLEM_ANY_GOAL;
    pool_free(&factoring.pool);
    return !factoring.too_many && problem->outcome_count > 1;
}

static bool is_like_posynomial(const Problem *problem)
{
    Ints uses = {0};
    function_append_variables(&problem->outcome_goal, &uses);
    bool shares = uses.count > problem->outcome_count;
    ARRAY_FREE(uses);
    bool has_power = false;
    for (int i = 0; i < problem->outcome_count; i++)
        has_power |= !function_is_quadratic(&problem->exact.outcomes.items[i]) &&
                     !function_is_affine(&problem->exact.outcomes.items[i]);
    return shares && has_power;
}

// Each is a column of every box's linear program, and gets tangents of its own.
static int curved_terms(const Problem *problem)
{
    int count = 0;
    for (int i = 0; i < problem->outcome_count; i++) {
        const Function *outcome = &problem->exact.outcomes.items[i];
        count += function_atom_count(outcome);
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
    if (!takes_whole && tasks & TASK(PROBLEM_ANY_GOAL) && read_factors(problem))
        return true;
    problem_clear_outcomes(problem);
    if (!takes_whole && classify_products(problem) && (tasks || keeps_products(problem)))
        return true;
    return (!is_convex_whole(problem) && read_factors(problem)) || read_whole(problem);
}
