#include "oracle/ordered_set.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "engines/lp/lp.h"
#include "geometry/polytope/polytope.h"
#include "numeric/tolerances.h"
#include "oracle/oracle_type.h"

// After the decision, the LP has a column for each outcome and one for the shift t. A row for each
// extreme weight w says w . y <= w . (wish + t * middle).
struct OrderedSet {
    const Problem *problem;
    int n, p;
    Lp *lp;
    Doubles directions, weights; // The extreme ones of the cone, and of its dual
    int first_order_row;
    double middle[MAX_OUTCOMES], middle_weight[MAX_OUTCOMES]; // Inside the cone, and its dual
    double *x;
    bool has_ends;
    Payoff payoff;
};

// The extreme rays of { v : g . v >= 0 for every generator g }.
static Doubles dual_of(const Doubles *generators, int p)
{
    Polytope *cone = polytope_create(p, CONE_ROUNDING);
    for (int k = 0; k < generators->count; k += p) {
        double normal[MAX_OUTCOMES];
        double size = vector_largest(generators->items + k, p);
        for (int i = 0; i < p && size > 0; i++)
            normal[i] = generators->items[k + i] / size;
        if (size > 0)
            polytope_cut(cone, normal, 0, -1);
    }
    Doubles rays = {0};
    for (int k = 0; k < cone->vertices.count; k++)
        if (cone->vertices.items[k].alive && cone->vertices.items[k].is_direction)
            doubles_append(&rays, cone->vertices.items[k].at, p);
    polytope_free(cone);
    return rays;
}

static void add_outcome(OrderedSet *set, const Function *outcome)
{
    LinearTerms terms = {0};
    for (int k = 0; k < outcome->linear.count; k++)
        ARRAY_PUSH(terms, outcome->linear.items[k]);
    int column = lp_add_column(set->lp, -INFINITY, INFINITY, 0);
    ARRAY_PUSH(terms, (LinearTerm){column, -1});
    lp_add_row(set->lp, terms.items, terms.count, -outcome->constant, -outcome->constant);
    ARRAY_FREE(terms);
}

// Finds the middles as seen in units of the ranges, and writes the rows of the order.
static void centre(OrderedSet *set)
{
    int p = set->p;
    const double *range = set->payoff.range;
    vector_fill(set->middle, 0, p);
    vector_fill(set->middle_weight, 0, p);
    for (int k = 0; k < set->directions.count; k += p) {
        double length = 0;
        for (int i = 0; i < p; i++)
            length = hypot(length, set->directions.items[k + i] / range[i]);
        vector_add(set->middle, (double)p / set->directions.count / length,
                   set->directions.items + k, p);
    }
    lp_truncate_rows(set->lp, set->first_order_row);
    for (int k = 0; k < set->weights.count; k += p) {
        double *weight = set->weights.items + k;
        vector_scale(weight, 1 / vector_dot(weight, set->middle, p), p);
        vector_add(set->middle_weight, 1, weight, p);
        LinearTerm terms[MAX_OUTCOMES + 1];
        for (int i = 0; i <= p; i++)
            terms[i] = (LinearTerm){set->n + i, i < p ? weight[i] : -1};
        lp_add_row(set->lp, terms, p + 1, -INFINITY, INFINITY);
    }
}

OrderedSet *ordered_set_create(const Problem *problem, Interrupt interrupt)
{
    OrderedSet *set = NEW(OrderedSet);
    int p = problem->outcome_count;
    *set = (OrderedSet){.problem = problem,
                        .n = problem->variable_count,
                        .p = p,
                        .lp = lp_from_program(&problem->exact, interrupt),
                        .x = NEW_ARRAY(double, problem->variable_count)};
    for (int i = 0; i < p; i++)
        add_outcome(set, &problem->exact.outcomes.items[i]);
    lp_add_column(set->lp, 0, 0, 0);
    set->first_order_row = lp_row_count(set->lp);
    return set;
}

void ordered_set_free(OrderedSet *set)
{
    if (!set)
        return;
    lp_free(set->lp);
    ARRAY_FREE(set->directions);
    ARRAY_FREE(set->weights);
    free(set->payoff.decisions);
    free(set->x);
    free(set);
}

int ordered_set_weights(const OrderedSet *set, const double **weights)
{
    *weights = set->weights.items;
    return set->weights.count / set->p;
}

// Minimises weights . y, or without weights the shift, over the outcomes that match or beat `wish`,
// if there is one.
static bool solve(OrderedSet *set, const double *weights, const double *wish, const double *limits,
                  Solution *solution, Error *error)
{
    int p = set->p;
    for (int i = 0; i < p; i++) {
        lp_set_cost(set->lp, set->n + i, weights ? weights[i] : 0);
        lp_set_column_bounds(set->lp, set->n + i, -INFINITY, limits ? limits[i] : INFINITY);
    }
    lp_set_cost(set->lp, set->n + p, !weights);
    lp_set_column_bounds(set->lp, set->n + p, weights ? 0 : -INFINITY, weights ? 0 : INFINITY);
    for (int k = 0; k * p < set->weights.count; k++)
        lp_set_row_bounds(set->lp, set->first_order_row + k, -INFINITY,
                          wish ? vector_dot(set->weights.items + k * p, wish, p) : INFINITY);
    LpResult result = lp_solve(set->lp, error);
    if (result == LP_INFEASIBLE)
        return FAIL(error, STATUS_INFEASIBLE, "no decision meets the limits");
    if (result == LP_UNBOUNDED)
        return FAIL(error, STATUS_UNBOUNDED,
                    "this sum has no best value: the frontier runs on without end");
    if (result != LP_OPTIMAL)
        return false;
    lp_primals(set->lp, set->x, set->n);
    *solution = (Solution){.x = set->x, .value = lp_value(set->lp), .bound = -INFINITY};
    problem_outcomes(set->problem, set->x, solution->y);
    return true;
}

static bool solve_efficient(OrderedSet *set, const double *weights, const double *wish,
                            const double *limits, Solution *solution, Error *error)
{
    Solution first;
    if (!solve(set, weights, wish, limits, &first, error))
        return false;
    lp_set_known_feasible(set->lp, true);
    bool ok = solve(set, set->middle_weight, first.y, limits, solution, error);
    lp_set_known_feasible(set->lp, false);
    solution->value = first.value;
    return ok;
}

bool ordered_set_weighted(OrderedSet *set, const double *weights, const double *limits,
                          Solution *solution, Error *error)
{
    int p = set->p;
    for (int k = 0; k < set->directions.count; k += p) {
        if (vector_dot(weights, set->directions.items + k, p) >=
            -CONE_ROUNDING * vector_largest(weights, p))
            continue;
        double worse[MAX_OUTCOMES];
        problem_flip(set->problem, set->directions.items + k, worse);
        return FAIL(error, STATUS_INVALID,
                    "these weights reward a change by %s, which the cone counts as worse",
                    point_text(worse, p, 4).text);
    }
    return solve_efficient(set, weights, NULL, limits, solution, error);
}

bool ordered_set_ray(OrderedSet *set, const double *wish, const double *limits, Solution *solution,
                     Error *error)
{
    return solve_efficient(set, NULL, wish, limits, solution, error);
}

bool ordered_set_least(OrderedSet *set, const double *weights, const double *limits,
                       Solution *solution, Error *error)
{
    Solution first;
    return solve(set, weights, NULL, limits, &first, error) &&
           ordered_set_ray(set, first.y, limits, solution, error);
}

static void note_end(OrderedSet *set, const Solution *end)
{
    Payoff *payoff = &set->payoff;
    for (int i = 0; i < set->p; i++) {
        payoff->nadir[i] = fmax(payoff->nadir[i], end->y[i]);
        if (end->y[i] >= payoff->ideal[i])
            continue;
        payoff->ideal[i] = end->y[i];
        payoff_keep_end(payoff, set->p, i, end->x, set->n, end->y);
    }
}

// Along a whole edge of best points for an extreme weight, only the nearest is an end.
static bool find_ends(OrderedSet *set, bool *runs_on, Error *error)
{
    Solution end = {0};
    for (int k = 0; k < set->weights.count; k += set->p) {
        if (solve_efficient(set, set->weights.items + k, NULL, NULL, &end, error))
            note_end(set, &end);
        else if (error->status == STATUS_UNBOUNDED)
            *runs_on = true;
        else
            return false;
    }
    double nothing[MAX_OUTCOMES] = {0};
    if (*runs_on && !ordered_set_ray(set, nothing, NULL, &end, error))
        return false;
    if (*runs_on)
        note_end(set, &end);
    return true;
}

static void find_rays(OrderedSet *set)
{
    const Cone *cone = &set->problem->model->cone;
    bool is_dual = cone->kind == CONE_DUAL_GENERATORS;
    Doubles *given = is_dual ? &set->weights : &set->directions;
    Doubles *other = is_dual ? &set->directions : &set->weights;
    *other = dual_of(&cone->generators, set->p);
    *given = dual_of(other, set->p);
}

const Payoff *ordered_set_ends(OrderedSet *set, Error *error)
{
    Payoff *payoff = &set->payoff;
    int p = set->p;
    if (set->has_ends)
        return payoff;
    if (!program_is_linear(&set->problem->exact) || set->problem->integer_count > 0 ||
        p > POLYTOPE_MAX_DIMENSION) {
        error_set(
            error, STATUS_INVALID,
            "a cone can be explored only in a continuous linear model of at most %d objectives",
            POLYTOPE_MAX_DIMENSION);
        return NULL;
    }
    if (set->weights.count + set->directions.count == 0)
        find_rays(set);
    if (min_int(set->weights.count, set->directions.count) < p * p) {
        error_set(error, STATUS_INVALID, "the ordering cone contains a line, or has no interior");
        return NULL;
    }
    vector_fill(payoff->ideal, INFINITY, p);
    vector_fill(payoff->nadir, -INFINITY, p);
    vector_fill(payoff->range, 1, p);
    centre(set);
    bool runs_on = false;
    if (!find_ends(set, &runs_on, error))
        return NULL;
    for (int i = 0; i < p; i++) {
        double size = fmax(fabs(payoff->ideal[i]), fabs(payoff->nadir[i]));
        double range = payoff->nadir[i] - payoff->ideal[i];
        payoff->range[i] =
            range > CONE_ROUNDING * vector_largest(payoff->y[i], p) ? range : fmax(size, 1);
        if (runs_on)
            payoff->ideal[i] = payoff->nadir[i] = NAN;
    }
    centre(set);
    set->has_ends = true;
    return payoff;
}
