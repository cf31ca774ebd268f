// Models with one objective: its factors, or the roots of its products, become the outcomes.
#include "problem/classify.h"

#include "base/memory.h"
#include "function/composition.h"
#include "function/enclosure.h"
#include "language/limits.h"
#include "language/source.h"
#include "problem/curvature.h"
#include "problem/tighten.h"

#include <string.h>

// weight times the product of the factors
typedef struct {
    double weight;
    ARRAY(Term) factors;
} Product;

// The objective, split into products of one sign and the rest.
typedef struct {
    Problem *problem;
    Sense sense;
    const Term *terms; // The objective is their sum plus `constant`
    int term_count;
    double constant;
    ExprPool pool;
    ARRAY(Product) products;
    Term rest;
    Term outcomes[MAX_OUTCOMES];
    const char *stem; // Of the outcomes' names
    Interval *box;    // Found when first needed
    bool too_many;
} Splitter;

// --- Outcomes ---

// y1, y2, ... unless the model has such names.
static const char *outcome_stem(const Model *model)
{
    static const char *const STEMS[] = {"y", "f", "z", "factor"};
    for (int i = 0; i < COUNT_OF(STEMS); i++) {
        bool taken = false;
        for (int number = 1; number <= MAX_OUTCOMES && !taken; number++) {
            Phrase name = phrase("%s%d", STEMS[i], number);
            taken = model_find(model, name.text, strlen(name.text)) != NULL;
        }
        if (!taken)
            return STEMS[i];
    }
    return "outcome";
}

// Adds an outcome that is shown as `shown` and computed as `term`, and gives its name as a term.
static Term add_outcome(Splitter *splitter, Term term, Term shown, Sense sense)
{
    int index = splitter->problem->outcome_count;
    splitter->too_many |= index == MAX_OUTCOMES;
    if (splitter->too_many)
        return term_constant(1);
    Phrase name = phrase("%s%d", splitter->stem, index + 1);
    problem_add_outcome(splitter->problem, name.text, term, shown, sense);
    splitter->outcomes[index] = term;
    return term_objective(&splitter->pool, index, NULL);
}

// The same for one to minimise, unless it is among the first `known` already.
static Term share_outcome(Splitter *splitter, Term term, int known)
{
    for (int i = 0; i < known; i++)
        if (term_equal(splitter->outcomes[i], term))
            return term_objective(&splitter->pool, i, NULL);
    return add_outcome(splitter, term, term, SENSE_MINIMIZE);
}

// --- Products of positive factors ---

static const Interval *box_of(Splitter *splitter)
{
    if (!splitter->box)
        splitter->box = program_box(&splitter->problem->exact, BY_ALL_ROWS);
    return splitter->box;
}

static bool is_never_positive(Splitter *splitter, Term term)
{
    Function function = function_compile(term, (CompileOptions){0});
    bool never = function_range(&function, box_of(splitter)).high <= 0;
    function_free(&function);
    return never;
}

static bool is_square(const Expr *expr)
{
    return expr->kind == EXPR_PRODUCT && expr->count == 2 &&
           term_equal(expr->operands[0], expr->operands[1]);
}

static bool is_convex_by(Splitter *splitter, Term term, Convexity effort)
{
    Domain domain = {.box = box_of(splitter), .variable_count = splitter->problem->variable_count};
    Function function = function_compile(term, (CompileOptions){0});
    bool convex = effort < CONVEX_BY_INTERVALS
                      ? composes_convexly(&function, 1, &domain)
                      : function_convexity(&function, 1, &domain) != CONVEX_UNPROVED;
    function_free(&function);
    return convex;
}

static bool is_convex_term(Splitter *splitter, Term term)
{
    return is_convex_by(splitter, term, CONVEX_BY_COMPOSITION);
}

// Such as x*x or x*log(x), or x/(x + 1) if it is to be concave: a product that is of more use as
// one term than as its factors.
static bool is_better_whole(Splitter *splitter, Term term, bool concave)
{
    const Expr *expr = term.expr;
    double sign = concave ? -1 : 1;
    if (is_square(expr))
        return !concave;
    if (expr->kind != EXPR_PRODUCT || splitter->products.count > MAX_OUTCOMES)
        return false;
    for (int i = 0; i < expr->count; i++)
        if (!is_convex_term(splitter, term_scaled(expr->operands[i], sign)))
            return is_convex_term(splitter, term_scaled(term, sign));
    return false;
}

static bool is_whole_power(const Expr *expr)
{
    return expr->kind == EXPR_POWER && expr->number > 1 && expr->number <= MAX_OUTCOMES &&
           expr->number == floor(expr->number);
}

// To be maximised, f^2*g is a product of three concave factors.
static void add_factors(Product *product, Term term, bool unfold_powers)
{
    const Expr *expr = term.expr;
    if (expr->kind == EXPR_PRODUCT && term.weight > 0) {
        product->weight *= term.weight;
        for (int i = 0; i < expr->count; i++)
            add_factors(product, expr->operands[i], unfold_powers);
    } else if (unfold_powers && is_whole_power(expr) && term.weight > 0 &&
               product->factors.count <= MAX_FACTORS) {
        product->weight *= term.weight;
        for (int i = 0; i < (int)expr->number; i++)
            add_factors(product, expr->operands[0], unfold_powers);
    } else {
        ARRAY_PUSH(product->factors, term);
    }
}

// Takes the term as a product if its weight has this sign. In -(x - 5)*y the sign may belong to a
// factor.
static bool take_product(Splitter *splitter, Term term, double sign, bool concave)
{
    const Expr *expr = term.expr;
    if (!expr || !(expr->kind == EXPR_PRODUCT || (concave && is_whole_power(expr))))
        return false;
    Product product = {sign * term.weight, {0}};
    add_factors(&product, (Term){1, expr}, concave);
    for (int i = 0; i < product.factors.count && product.weight < 0 && !is_square(expr) &&
                    expr->kind == EXPR_PRODUCT;
         i++) {
        if (is_never_positive(splitter, product.factors.items[i])) {
            product.factors.items[i].weight *= -1;
            product.weight *= -1;
        }
    }
    if (product.weight > 0)
        ARRAY_PUSH(splitter->products, product);
    else
        ARRAY_FREE(product.factors);
    return product.weight > 0;
}

// (f*g)^e as f^e * g^e, for positive e.
static Term spread_power(ExprPool *pool, Term term)
{
    const Expr *power = term.expr;
    Term base =
        power->kind == EXPR_POWER && power->number > 0 ? power->operands[0] : term_constant(0);
    if (!base.expr || base.weight <= 0 || base.expr->kind != EXPR_PRODUCT)
        return term;
    Gather product = gather_start(pool, EXPR_PRODUCT);
    for (int i = 0; i < base.expr->count; i++)
        gather_add(&product, term_power(pool, base.expr->operands[i], power->number));
    return term_scaled(gather_end(&product), term.weight * pow(base.weight, power->number));
}

static bool is_cross_term(const Expr *expr)
{
    return expr->kind == EXPR_PRODUCT && expr->count == 2 &&
           expr->operands[0].expr->kind == EXPR_VARIABLE &&
           expr->operands[1].expr->kind == EXPR_VARIABLE;
}

// In x^2 + x*y + y^2 + f*g, the term x*y is part of a convex quadratic, not a product to split.
static bool keeps_cross_terms(Splitter *splitter, double sign, bool concave)
{
    Gather quadratic = gather_start(&splitter->pool, EXPR_SUM);
    bool has_cross = false;
    bool has_product = false;
    for (int i = 0; i < splitter->term_count; i++) {
        Term term = term_scaled(splitter->terms[i], sign);
        bool cross = is_cross_term(term.expr);
        has_cross |= cross;
        if (cross || term.expr->kind != EXPR_PRODUCT || is_square(term.expr))
            gather_add(&quadratic, term_scaled(term, concave ? -1 : 1));
        else
            has_product |= term.weight > 0;
    }
    Term whole = gather_end(&quadratic);
    return has_cross && has_product && is_convex_term(splitter, whole);
}

// Writes sign * objective as the products plus the rest.
static bool split(Splitter *splitter, double sign, bool concave)
{
    int count = splitter->term_count;
    bool keeps_cross = keeps_cross_terms(splitter, sign, concave);
    Gather rest = gather_start(&splitter->pool, EXPR_SUM);
    gather_add(&rest, term_constant(sign * splitter->constant));
    for (int i = 0; i < count; i++) {
        Term term = splitter->terms[i];
        term = count == 1 ? spread_power(&splitter->pool, term) : term;
        bool whole = (keeps_cross && is_cross_term(term.expr)) ||
                     (count > 1 && is_better_whole(splitter, term_scaled(term, sign), concave));
        if (whole || !take_product(splitter, term, sign, concave))
            gather_add(&rest, term_scaled(term, sign));
    }
    splitter->rest = gather_end(&rest);
    return splitter->products.count > 0;
}

// A root of a convex function need not be convex, though a norm is.
static bool is_awkward_root(Splitter *splitter, Term factor)
{
    const Expr *expr = factor.expr;
    return expr->kind == EXPR_POWER && expr->number > 0 && expr->number < 1 && factor.weight > 0 &&
           is_convex_term(splitter, expr->operands[0]) &&
           !is_convex_by(splitter, factor, CONVEX_BY_INTERVALS);
}

// The outcome of such a root is what lies under it. A factor of several products is one outcome.
static Term add_convex_factor(Splitter *splitter, Term factor, int known)
{
    const Expr *expr = factor.expr;
    if (is_awkward_root(splitter, factor)) {
        Term base = add_convex_factor(splitter, expr->operands[0], known);
        return term_scaled(term_power(&splitter->pool, base, expr->number), factor.weight);
    }
    return share_outcome(splitter, factor, known);
}

static void derive_convex(Splitter *splitter, double sign)
{
    Problem *problem = splitter->problem;
    Term rest = splitter->rest;
    Gather sum = gather_start(&splitter->pool, EXPR_SUM);
    gather_add(&sum, rest.expr ? add_outcome(splitter, rest, rest, SENSE_MINIMIZE) : rest);
    for (int i = 0; i < splitter->products.count && !splitter->too_many; i++) {
        const Product *product = &splitter->products.items[i];
        int known = problem->outcome_count;
        Gather factors = gather_start(&splitter->pool, EXPR_PRODUCT);
        for (int j = 0; j < product->factors.count; j++)
            gather_add(&factors, add_convex_factor(splitter, product->factors.items[j], known));
        gather_add(&sum, term_scaled(gather_end(&factors), product->weight));
    }
    Term goal = term_scaled(gather_end(&sum), sign);
    problem_set_goal(problem, goal, splitter->sense);
    problem->kind = problem_goal_is_product(problem, goal) ? PROBLEM_PRODUCT : PROBLEM_MONOTONE;
    problem_find_ratios(problem);
}

// A product of roots, so that it is undefined where any factor is negative.
static Term add_geometric_mean(Splitter *splitter, const Product *product)
{
    Problem *problem = splitter->problem;
    ExprPool *pool = &splitter->pool;
    int count = product->factors.count;
    Gather roots = gather_start(pool, EXPR_PRODUCT);
    for (int j = 0; j < count; j++) {
        Term factor = product->factors.items[j];
        gather_add(&roots, term_power(pool, factor, 1.0 / count));
        Factor kept = {problem->outcome_count, term_text(factor, problem->model, NULL),
                       function_compile(factor, (CompileOptions){0})};
        ARRAY_PUSH(problem->factors, kept);
    }
    Term mean = term_scaled(gather_end(&roots), pow(product->weight, 1.0 / count));
    Gather whole = gather_start(pool, EXPR_PRODUCT);
    for (int j = 0; j < count; j++)
        gather_add(&whole, product->factors.items[j]);
    Term shown = term_power(pool, term_scaled(gather_end(&whole), product->weight), 1.0 / count);
    return term_power(pool, add_outcome(splitter, mean, shown, SENSE_MAXIMIZE), count);
}

static void derive_concave(Splitter *splitter)
{
    Term rest = splitter->rest;
    Gather sum = gather_start(&splitter->pool, EXPR_SUM);
    if (rest.expr || rest.weight != 0)
        gather_add(&sum, add_outcome(splitter, rest, rest, SENSE_MAXIMIZE));
    for (int i = 0; i < splitter->products.count && !splitter->too_many; i++)
        gather_add(&sum, add_geometric_mean(splitter, &splitter->products.items[i]));
    problem_set_goal(splitter->problem, gather_end(&sum), SENSE_MAXIMIZE);
    splitter->problem->kind = PROBLEM_CONCAVE_PRODUCTS;
}

static bool derive_products(Splitter *splitter)
{
    double sign = sense_sign(splitter->sense);
    bool concave = sign < 0 && split(splitter, 1, true);
    for (int i = 0; i < splitter->products.count; i++)
        if (splitter->products.items[i].factors.count > MAX_FACTORS)
            return false;
    if (concave)
        derive_concave(splitter);
    else if (split(splitter, sign, false))
        derive_convex(splitter, sign);
    else
        return false;
    return true;
}

// --- Any function of the factors ---

// Products and powers stay in the goal, and what they are made of become outcomes.
static Term in_factors(Splitter *splitter, Term term)
{
    const Expr *expr = term.expr;
    Term whole = {1, expr};
    if (expr->kind == EXPR_POWER) {
        whole = term_power(&splitter->pool, in_factors(splitter, expr->operands[0]), expr->number);
    } else if (expr->kind == EXPR_PRODUCT) {
        Gather product = gather_start(&splitter->pool, EXPR_PRODUCT);
        for (int i = 0; i < expr->count; i++)
            gather_add(&product, in_factors(splitter, expr->operands[i]));
        whole = gather_end(&product);
    } else {
        whole = share_outcome(splitter, whole, splitter->problem->outcome_count);
    }
    return term_scaled(whole, term.weight);
}

static bool has_factors(const Expr *expr)
{
    return expr->kind == EXPR_PRODUCT ||
           (expr->kind == EXPR_POWER && expr->operands[0].expr->kind == EXPR_PRODUCT);
}

// The terms that are no products make one outcome together, the last.
static bool derive_factors(Splitter *splitter)
{
    Problem *problem = splitter->problem;
    Gather goal = gather_start(&splitter->pool, EXPR_SUM);
    gather_add(&goal, term_constant(splitter->constant));
    for (int i = 0; i < splitter->term_count; i++)
        if (has_factors(splitter->terms[i].expr))
            gather_add(&goal, in_factors(splitter, splitter->terms[i]));
    Gather others = gather_start(&splitter->pool, EXPR_SUM);
    for (int i = 0; i < splitter->term_count; i++)
        if (!has_factors(splitter->terms[i].expr))
            gather_add(&others, splitter->terms[i]);
    Term rest = gather_end(&others);
    gather_add(&goal, rest.expr ? share_outcome(splitter, rest, problem->outcome_count) : rest);
    problem_set_goal(problem, gather_end(&goal), splitter->sense);
    problem->kind = PROBLEM_ANY_GOAL;
    return problem->outcome_count > 1;
}

// --- Either reading ---

static bool classify_by(Problem *problem, bool (*derive)(Splitter *splitter))
{
    const Objective *objective = &problem->model->objectives.items[0];
    const Expr *sum = objective->expr;
    Term whole = {1, sum};
    bool is_sum = sum->kind == EXPR_SUM;
    Splitter splitter = {.problem = problem,
                         .sense = objective->sense,
                         .terms = is_sum ? sum->operands : &whole,
                         .term_count = is_sum ? sum->count : 1,
                         .constant = is_sum ? sum->number : 0,
                         .stem = outcome_stem(problem->model)};
    problem_clear_outcomes(problem);
    bool ok = derive(&splitter) && !splitter.too_many;
    for (int i = 0; i < splitter.products.count; i++)
        ARRAY_FREE(splitter.products.items[i].factors);
    ARRAY_FREE(splitter.products);
    free(splitter.box);
    pool_free(&splitter.pool);
    return ok;
}

bool classify_products(Problem *problem)
{
    return classify_by(problem, derive_products);
}

bool classify_factors(Problem *problem)
{
    return classify_by(problem, derive_factors);
}
