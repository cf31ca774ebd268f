// The simplex method in rationals, for what floating point leaves in doubt. It takes the first
// variable that will do, so it cannot cycle (Bland, 1977). While variables are beyond their bounds,
// it minimises the sum of those violations.
#include "engines/simplex/simplex_private.h"

#include "numeric/tolerances.h"

typedef struct {
    Simplex *simplex;
    mpq_t *solution, *reduced; // By variable
    mpq_t *column;             // By place: how the basic variables move with the entering one
    int entering, way;
} Tableau;

// Before an operation that cancels a fraction as long as this one.
static bool may_cancel(Simplex *simplex, const mpq_t number)
{
    long length = (long)mpz_size(mpq_denref(number));
    return effort_spend(&simplex->basis.effort, length * length);
}

// by_row -= factor * column
static void subtract_column(const System *system, int variable, const mpq_t factor, mpq_t *by_row)
{
    mpq_t term;
    mpq_init(term);
    for (int entry = system->starts[variable]; entry < system->starts[variable + 1]; entry++) {
        rational_meant(system->values[entry], term);
        mpq_mul(term, term, factor);
        mpq_sub(by_row[system->rows[entry]], by_row[system->rows[entry]], term);
    }
    mpq_clear(term);
}

mpq_t *rational_solution(Basis *basis, const Stands *stands)
{
    const System *system = basis->system;
    mpq_t *solution = rationals_create(system->width);
    mpq_t *basic = rationals_create(system->height);
    for (int j = 0; j < system->width && effort_spend(&basis->effort, system->height); j++) {
        if (stands[j] == BASIC || system->bounds[j].at[stands[j]].value == 0)
            continue;
        rational_meant(system->bounds[j].at[stands[j]].value, solution[j]);
        subtract_column(system, j, solution[j], basic);
    }
    bool is_solved = basis_solve_exactly(basis, basic, false);
    for (int at = 0; at < system->height; at++)
        mpq_swap(solution[basis->places[at].variable], basic[at]);
    rationals_free(basic, system->height);
    if (!is_solved)
        rationals_free(solution, system->width);
    return is_solved ? solution : NULL;
}

void round_solution(Simplex *simplex, mpq_t *solution)
{
    mpq_t rest;
    mpq_init(rest);
    for (int j = 0; j < simplex->system.width; j++) {
        double value = simplex->values[j] = rational_value(solution[j]);
        mpq_set_d(rest, isfinite(value) ? value : 0);
        mpq_sub(rest, solution[j], rest);
        simplex->lows[j] = mpq_get_d(rest);
        simplex->errors[j] = DBL_EPSILON * fabs(simplex->lows[j]);
    }
    mpq_clear(rest);
    simplex->known.is_located = true;
}

// The bound less the value. False if the bound is infinite.
static bool distance_to(const Tableau *tableau, int variable, Stand stand, mpq_t distance)
{
    double bound = tableau->simplex->system.bounds[variable].at[stand].value;
    if (isinf(bound))
        return false;
    rational_meant(bound, distance);
    mpq_sub(distance, distance, tableau->solution[variable]);
    return true;
}

static int find_violations(const Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    int count = 0;
    mpq_t distance;
    mpq_init(distance);
    for (int j = 0; j < simplex->system.width; j++) {
        simplex->sides[j] = 0;
        if (simplex->stands[j] != BASIC)
            continue;
        if (distance_to(tableau, j, AT_LOWER, distance) && mpq_sgn(distance) > 0)
            simplex->sides[j] = -1;
        if (distance_to(tableau, j, AT_UPPER, distance) && mpq_sgn(distance) < 0)
            simplex->sides[j] = 1;
        count += simplex->sides[j] != 0;
    }
    mpq_clear(distance);
    return count;
}

static void set_costs(const Tableau *tableau, ExactVector *weights)
{
    mpq_t *costs = rationals_create(weights->size);
    exact_rationals(weights, costs);
    for (int k = 0; k < weights->size; k++)
        mpq_swap(tableau->reduced[weighted_variable(&tableau->simplex->system, k)], costs[k]);
    rationals_free(costs, weights->size);
}

// Turns the costs into reduced costs. Duals with one denominator spare most of the divisors.
static void reduce_costs(const Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    const System *system = &simplex->system;
    mpq_t *duals = rationals_create(system->height + 3);
    mpq_ptr common = duals[system->height];
    mpq_ptr term = duals[system->height + 1];
    mpq_ptr sum = duals[system->height + 2];
    for (int at = 0; at < system->height; at++)
        mpq_swap(duals[at], tableau->reduced[simplex->basis.places[at].variable]);
    basis_solve_exactly(&simplex->basis, duals, true);
    mpq_set_ui(common, 1, 1);
    for (int i = 0; i < system->height && may_cancel(simplex, common); i++)
        mpz_lcm(mpq_numref(common), mpq_numref(common), mpq_denref(duals[i]));
    for (int i = 0; i < system->height && may_cancel(simplex, duals[i]); i++)
        mpq_mul(duals[i], duals[i], common);
    for (int j = 0;
         j < system->width &&
         effort_spend(&simplex->basis.effort, system->height * (long)mpz_size(mpq_numref(common)));
         j++) {
        mpq_set_ui(sum, 0, 1);
        for (int e = system->starts[j]; simplex->stands[j] != BASIC && e < system->starts[j + 1];
             e++) {
            if (mpq_sgn(duals[system->rows[e]]) == 0)
                continue;
            rational_meant(system->values[e], term);
            mpq_mul(term, term, duals[system->rows[e]]);
            mpq_add(sum, sum, term);
        }
        mpq_div(sum, sum, common);
        mpq_sub(tableau->reduced[j], tableau->reduced[j], sum);
    }
    rationals_free(duals, system->height + 3);
}

static bool gains(const Tableau *tableau, int variable)
{
    return would_gain(tableau->simplex, variable, mpq_sgn(tableau->reduced[variable]));
}

static bool choose_entering(Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    int variable = simplex->unbounded_variable;
    simplex->unbounded_variable = NONE;
    if (variable == NONE || !gains(tableau, variable))
        for (variable = 0; variable < simplex->system.width && !gains(tableau, variable);)
            variable++;
    if (variable == simplex->system.width)
        return false;
    tableau->entering = variable;
    tableau->way = -mpq_sgn(tableau->reduced[variable]);
    mpq_t way;
    mpq_init(way);
    mpq_set_si(way, tableau->way, 1);
    subtract_column(&simplex->system, variable, way, tableau->column);
    mpq_clear(way);
    basis_solve_exactly(&simplex->basis, tableau->column, false);
    return true;
}

// The variable that stops the move first, and the bound at which it does.
typedef struct {
    int variable;
    Stand stand;
    mpq_t length;
} Stop;

static void consider_stop(const Tableau *tableau, int variable, const mpq_t rate, Stop *stop)
{
    int side = (int)tableau->simplex->sides[variable];
    if (mpq_sgn(rate) == 0 || mpq_sgn(rate) == side)
        return;
    Stand stand = (mpq_sgn(rate) > 0) == (side == 0) ? AT_UPPER : AT_LOWER;
    mpq_t length;
    mpq_init(length);
    if (distance_to(tableau, variable, stand, length)) {
        mpq_div(length, length, rate);
        int order = stop->variable == NONE ? -1 : mpq_cmp(length, stop->length);
        if (order < 0 || (order == 0 && variable < stop->variable)) {
            stop->variable = variable;
            stop->stand = stand;
            mpq_swap(stop->length, length);
        }
    }
    mpq_clear(length);
}

static void keep_direction(const Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    int p = simplex->system.outcome_count;
    mpq_t *direction = rationals_create(p + 1);
    for (int i = 0; i < p; i++) {
        int own = row_variable(&simplex->system, i);
        mpq_set_si(direction[i], own == tableau->entering ? tableau->way : 0, 1);
        for (int at = 0; at < simplex->system.height; at++)
            if (simplex->basis.places[at].variable == own)
                mpq_set(direction[i], tableau->column[at]);
    }
    exact_release(simplex->direction);
    simplex->direction = exact_from_rationals(direction, p + 1);
    rationals_free(direction, p + 1);
}

static Verdict move(const Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    Stop stop = {.variable = NONE};
    mpq_t way;
    mpq_inits(way, stop.length, NULL);
    mpq_set_si(way, tableau->way, 1);
    consider_stop(tableau, tableau->entering, way, &stop);
    for (int at = 0; at < simplex->system.height && may_cancel(simplex, tableau->column[at]); at++)
        consider_stop(tableau, simplex->basis.places[at].variable, tableau->column[at], &stop);
    mpq_clears(way, stop.length, NULL);
    if (simplex->basis.effort.is_stopped)
        return VERDICT_STOPPED;
    if (stop.variable == NONE) {
        keep_direction(tableau);
        return VERDICT_UNBOUNDED;
    }
    simplex->stands[tableau->entering] = BASIC;
    simplex->stands[stop.variable] = (Stands)stop.stand;
    simplex->known = (Knowledge){0};
    simplex->has_moved = true;
    return VERDICT_OPEN;
}

static void round_prices(const Tableau *tableau)
{
    Simplex *simplex = tableau->simplex;
    simplex->doubts.count = 0;
    for (int j = 0; j < simplex->system.width; j++) {
        int sign = mpq_sgn(tableau->reduced[j]);
        simplex->reduced[j] = sign * fmax(fabs(mpq_get_d(tableau->reduced[j])), DBL_MIN);
        if (sign == 0 && (may_rise(simplex, j) || may_fall(simplex, j)))
            ARRAY_PUSH(simplex->doubts, j);
    }
    for (int i = 0; i < simplex->system.height; i++)
        simplex->dual_errors[i] =
            DBL_EPSILON * fabs(simplex->reduced[row_variable(&simplex->system, i)]);
}

Verdict rational_step(Simplex *simplex, ExactVector *weights)
{
    const System *system = &simplex->system;
    mpq_t *solution = rational_solution(&simplex->basis, simplex->stands);
    if (!solution)
        return VERDICT_STOPPED;
    Tableau tableau = {.simplex = simplex,
                       .solution = solution,
                       .reduced = rationals_create(system->width),
                       .column = rationals_create(system->height)};
    round_solution(simplex, tableau.solution);
    simplex->known.is_feasible = find_violations(&tableau) == 0;
    if (simplex->known.is_feasible)
        set_costs(&tableau, weights);
    for (int j = 0; !simplex->known.is_feasible && j < system->width; j++)
        mpq_set_si(tableau.reduced[j], simplex->sides[j], 1);
    reduce_costs(&tableau);
    Verdict verdict = simplex->known.is_feasible ? VERDICT_OPTIMAL : VERDICT_INFEASIBLE;
    if (simplex->basis.effort.is_stopped)
        verdict = VERDICT_STOPPED;
    else if (choose_entering(&tableau))
        verdict = move(&tableau);
    else
        round_prices(&tableau);
    rationals_free(tableau.solution, system->width);
    rationals_free(tableau.reduced, system->width);
    rationals_free(tableau.column, system->height);
    return verdict;
}
