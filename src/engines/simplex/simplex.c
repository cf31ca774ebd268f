// The course of a solve: rounds of pivots in floating point, and rationals where those get stuck.
#include "engines/simplex/simplex_private.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <string.h>

// With more variables than this to move for each row, most would only go to their other bounds.
enum { GAINS_A_ROW = 20, LEAST_ROUNDS = 20 };

static void start_afresh(Simplex *simplex)
{
    const System *system = &simplex->system;
    for (int j = 0; j < system->width; j++) {
        double lower = lower_bound(system, j);
        double upper = upper_bound(system, j);
        Stand nearer = fabs(lower) <= fabs(upper) ? AT_LOWER : AT_UPPER;
        Stand stand = isinf(lower) && isinf(upper) ? AT_REST : nearer;
        simplex->stands[j] = simplex->sound_stands[j] = (Stands)(j > system->t ? BASIC : stand);
    }
    simplex->known = (Knowledge){0};
}

Simplex *simplex_create(const Program *program, Interrupt interrupt)
{
    Simplex *simplex = NEW(Simplex);
    Arena *arena = &simplex->arena;
    system_init(&simplex->system, program, arena);
    basis_init(&simplex->basis, &simplex->system, interrupt, arena);
    size_t width = (size_t)simplex->system.width;
    size_t height = (size_t)simplex->system.height;
    simplex->stands = arena_allocate(arena, width * sizeof(Stands));
    simplex->sound_stands = arena_allocate(arena, width * sizeof(Stands));
    simplex->values = arena_allocate(arena, width * sizeof(double));
    simplex->lows = arena_allocate(arena, width * sizeof(double));
    simplex->errors = arena_allocate(arena, width * sizeof(double));
    simplex->residues = arena_allocate(arena, width * sizeof(Residue));
    simplex->sides = arena_allocate(arena, width * sizeof(signed char));
    simplex->costs = arena_allocate(arena, width * sizeof(double));
    simplex->cost_errors = arena_allocate(arena, width * sizeof(double));
    simplex->reduced = arena_allocate(arena, width * sizeof(double));
    simplex->prices = arena_allocate(arena, width * sizeof(double));
    simplex->is_held = arena_allocate(arena, width * sizeof(bool));
    simplex->dual_errors = arena_allocate(arena, height * sizeof(double));
    simplex->sums = arena_allocate(arena, height * sizeof(RowSum));
    simplex->by_row = arena_allocate(arena, height * sizeof(double));
    simplex->by_place = arena_allocate(arena, height * sizeof(double));
    simplex->duals = arena_allocate(arena, height * sizeof(double));
    simplex->row_residues = arena_allocate(arena, height * sizeof(Residue));
    simplex->place_residues = arena_allocate(arena, height * sizeof(Residue));
    simplex->pivots = pivots_create(&simplex->system, arena);
    simplex->is_fixed = arena_allocate(arena, width * sizeof(bool));
    for (int j = 0; j < simplex->system.width; j++)
        simplex->is_fixed[j] = lower_bound(&simplex->system, j) == upper_bound(&simplex->system, j);
    start_afresh(simplex);
    return simplex;
}

void simplex_free(Simplex *simplex)
{
    if (!simplex)
        return;
    ARRAY_FREE(simplex->doubts);
    for (int k = 0; k < simplex->kept.count; k++)
        free(simplex->kept.items[k]);
    ARRAY_FREE(simplex->kept);
    exact_release(simplex->direction);
    pivots_free(simplex->pivots);
    basis_free(&simplex->basis);
    arena_free(&simplex->arena);
    free(simplex);
}

// A variable whose bound goes rests where it was, and one that gets a bound goes there.
static void set_bounds(Simplex *simplex, int variable, double lower, double upper)
{
    Stated *at = simplex->system.bounds[variable].at;
    Stands *stand = &simplex->stands[variable];
    if (at[AT_LOWER].value == lower && at[AT_UPPER].value == upper)
        return;
    if (*stand != BASIC) {
        at[AT_REST] = at[*stand];
        *stand = isfinite(upper) ? AT_UPPER : isfinite(lower) ? AT_LOWER : AT_REST;
    }
    at[AT_LOWER] = stated_from(lower);
    at[AT_UPPER] = stated_from(upper);
    simplex->is_fixed[variable] = simplex->is_held[variable] = lower == upper;
    simplex->known = (Knowledge){.is_factored = simplex->known.is_factored};
}

void simplex_pose(Simplex *simplex, const double *limits, const double *direction)
{
    System *system = &simplex->system;
    for (int i = 0; i < system->outcome_count; i++) {
        double constant = system->program->outcomes.items[i].constant;
        set_bounds(simplex, row_variable(system, i), -INFINITY,
                   limits ? stated_difference(limits[i], constant) : INFINITY);
    }
    set_bounds(simplex, system->t, direction ? -INFINITY : 0, direction ? INFINITY : 0);
    if (direction && system_aim(system, direction))
        simplex->known = (Knowledge){0};
    memcpy(simplex->sound_stands, simplex->stands, (size_t)system->width);
}

// Pivots on rounding can lead to a singular basis, and so can a new direction.
static bool refactor(Simplex *simplex)
{
    size_t width = (size_t)simplex->system.width;
    while (!simplex->known.is_factored) {
        bool is_ordered = basis_order(&simplex->basis, simplex->stands);
        if (simplex->basis.is_too_large || (is_ordered && !basis_invert(&simplex->basis)))
            return false;
        bool is_sound = isfinite(simplex->basis.inaccuracy);
        if (is_sound)
            memcpy(simplex->sound_stands, simplex->stands, width);
        if (is_sound || (is_ordered && basis_prepare_residues(&simplex->basis))) {
            simplex->known.is_factored = true;
            break;
        }
        if (simplex->basis.effort.is_stopped)
            return false;
        if (memcmp(simplex->stands, simplex->sound_stands, width) == 0)
            start_afresh(simplex);
        memcpy(simplex->stands, simplex->sound_stands, width);
        simplex->known = (Knowledge){0};
        simplex->has_moved = true;
    }
    return true;
}

static void clear_costs(Simplex *simplex)
{
    vector_fill(simplex->costs, 0, simplex->system.width);
    vector_fill(simplex->cost_errors, 0, simplex->system.width);
}

static void set_costs(Simplex *simplex, const ExactVector *weights, int violations)
{
    const System *system = &simplex->system;
    clear_costs(simplex);
    for (int j = 0; violations > 0 && j < system->width; j++)
        simplex->costs[j] = simplex->sides[j] / system->units[j];
    for (int k = 0; violations == 0 && k < weights->size; k++) {
        int j = weighted_variable(system, k);
        simplex->costs[j] = weights->at[k].value;
        simplex->cost_errors[j] = weights->at[k].error + DBL_EPSILON * fabs(weights->at[k].value);
    }
}

static void note_move(Simplex *simplex, bool has_pivoted)
{
    simplex->known = (Knowledge){.is_factored = !has_pivoted};
    simplex->has_moved = true;
}

// A basis that is beyond its bounds may still be best for the costs, as after a change of limits.
// Where most reduced costs are 0, the dual method would only wander.
static bool try_dual(Simplex *simplex, const ExactVector *weights)
{
    set_costs(simplex, weights, 0);
    int outside = simplex->system.width - simplex->system.height;
    if (estimate_prices(simplex) > 0 || simplex->doubts.count > outside / 2)
        return false;
    if (!pivot_dual(simplex)) {
        estimate_solution(simplex);
        return false;
    }
    pivots_begin(simplex);
    note_move(simplex, true);
    return true;
}

// One factoring, and then the pivots that it is good for. Sets the verdict if there are none.
static bool run_round(Simplex *simplex, const ExactVector *weights, int round, Verdict *verdict)
{
    const System *system = &simplex->system;
    int violations = simplex->known.is_feasible ? 0 : estimate_solution(simplex);
    if (round == 0)
        pivots_begin(simplex);
    if (violations > 0 && round < LEAST_ROUNDS / 2 + system->height / 8 &&
        try_dual(simplex, weights))
        return true;
    set_costs(simplex, weights, violations);
    int gains = estimate_prices(simplex);
    if (gains == 0) {
        if (violations == 0 && prove_feasible(simplex) && prove_ties(simplex, weights))
            *verdict = VERDICT_OPTIMAL;
        return false;
    }
    int constraints = system->height - system->outcome_count;
    if (violations == 0 && round < 2 && gains > GAINS_A_ROW * constraints &&
        flip_gaining(simplex)) {
        note_move(simplex, false);
        return true;
    }
    estimate_solution(simplex);
    if (!pivot_primal(simplex, violations))
        return false;
    note_move(simplex, true);
    return true;
}

static Verdict run_in_doubles(Simplex *simplex, const ExactVector *weights)
{
    int most_rounds = LEAST_ROUNDS + simplex->system.height + simplex->system.width / 8;
    Verdict verdict = VERDICT_OPEN;
    for (int round = 0; round < most_rounds; round++) {
        if (!effort_spend(&simplex->basis.effort, OPERATIONS_A_POLL) || !refactor(simplex))
            return VERDICT_STOPPED;
        if (isinf(simplex->basis.inaccuracy) || !run_round(simplex, weights, round, &verdict))
            break;
    }
    return verdict;
}

// How far the rounding of the model's own numbers may move a basic variable.
static double slack_in(const Simplex *simplex, int variable)
{
    return STATED_ROUNDING / FINE_ROUNDING * simplex->errors[variable];
}

// Whether nothing but equations bears on a basic variable, as far as doubles can tell.
static bool is_settled_by_equations(Simplex *simplex, int variable)
{
    const System *system = &simplex->system;
    clear_costs(simplex);
    simplex->costs[variable] = 1;
    estimate_prices(simplex);
    for (int j = 0; j < system->width; j++)
        if (simplex->reduced[j] != 0 &&
            (j == system->t || lower_bound(system, j) < upper_bound(system, j)))
            return false;
    return true;
}

// An equation that follows from others but for rounding would be one more equation in rationals.
static void drop_repeated_rows(Simplex *simplex)
{
    const System *system = &simplex->system;
    if (!simplex->known.is_factored || isinf(simplex->basis.inaccuracy))
        return;
    simplex->has_dropped_rows = true;
    estimate_solution(simplex);
    for (int j = row_variable(system, system->outcome_count); j < system->width; j++)
        if (simplex->stands[j] == BASIC && lower_bound(system, j) == upper_bound(system, j) &&
            fabs(simplex->values[j] - lower_bound(system, j)) <= slack_in(simplex, j) &&
            is_settled_by_equations(simplex, j))
            set_bounds(simplex, j, -INFINITY, INFINITY);
}

// Bounds that conflict only by the rounding of the model's numbers give way.
static bool forgive_violations(Simplex *simplex)
{
    System *system = &simplex->system;
    if (isinf(simplex->basis.inaccuracy))
        return false;
    signed char *sides = NEW_ARRAY(signed char, system->width);
    memcpy(sides, simplex->sides, (size_t)system->width);
    simplex->known.is_located = false;
    estimate_solution(simplex);
    bool is_slight = true;
    for (int j = 0; j < system->width; j++) {
        double bound = sides[j] < 0 ? lower_bound(system, j) : upper_bound(system, j);
        is_slight =
            is_slight && (!sides[j] || fabs(simplex->values[j] - bound) <= slack_in(simplex, j));
    }
    for (int j = 0; is_slight && j < system->width; j++) {
        double margin = 2 * (simplex->errors[j] + READING_WINDOW * fabs(simplex->values[j]));
        if (sides[j] != 0)
            set_bounds(simplex, j,
                       sides[j] < 0 ? simplex->values[j] - margin : lower_bound(system, j),
                       sides[j] > 0 ? simplex->values[j] + margin : upper_bound(system, j));
    }
    free(sides);
    return is_slight;
}

static Verdict run_in_rationals(Simplex *simplex, ExactVector *weights, long most_pivots)
{
    Verdict verdict = VERDICT_OPEN;
    for (long pivots = 0; verdict == VERDICT_OPEN && pivots < most_pivots; pivots++) {
        if (!effort_spend(&simplex->basis.effort, OPERATIONS_A_POLL) || !refactor(simplex))
            return VERDICT_STOPPED;
        if (basis_prepare_residues(&simplex->basis))
            verdict = rational_step(simplex, weights);
        else if (simplex->basis.effort.is_stopped)
            verdict = VERDICT_STOPPED;
        else
            start_afresh(simplex);
    }
    return verdict == VERDICT_INFEASIBLE && forgive_violations(simplex) ? VERDICT_OPEN : verdict;
}

// Doubles are given another try after ever more pivots in rationals, so the solve must end.
static LpResult solve(Simplex *simplex, ExactVector *weights, Error *error)
{
    Verdict verdict = VERDICT_OPEN;
    simplex->basis.effort.is_stopped = false;
    for (long most_pivots = 1; verdict == VERDICT_OPEN; most_pivots *= 2) {
        simplex->unbounded_variable = NONE;
        verdict = run_in_doubles(simplex, weights);
        if (verdict != VERDICT_STOPPED && !simplex->has_dropped_rows) {
            drop_repeated_rows(simplex);
            verdict = run_in_doubles(simplex, weights);
        }
        if (verdict == VERDICT_OPEN)
            verdict = run_in_rationals(simplex, weights, most_pivots);
    }
    if (verdict == VERDICT_STOPPED && simplex->basis.is_too_large)
        error_set(error, STATUS_LIMIT,
                  "the model is too large for the exact simplex method; give its variables bounds");
    else if (verdict == VERDICT_STOPPED)
        error_set(error, STATUS_INTERRUPTED, "interrupted");
    return (LpResult)verdict;
}

static bool has_empty_bounds(const System *system)
{
    for (int j = 0; j < system->width; j++)
        if (lower_bound(system, j) > upper_bound(system, j))
            return true;
    return false;
}

LpResult simplex_minimise(Simplex *simplex, ExactVector *weights, Error *error)
{
    const System *system = &simplex->system;
    if (system->largest > LP_LARGEST) {
        error_set(error, STATUS_NUMERICAL, "a linear subproblem has a number that is beyond 1e100");
        return LP_FAILED;
    }
    if (!simplex->known.is_feasible && has_empty_bounds(system))
        return LP_INFEASIBLE;
    simplex->has_moved = false;
    memcpy(simplex->is_held, simplex->is_fixed, (size_t)system->width * sizeof(bool));
    LpResult result = solve(simplex, weights, error);
    vector_copy(simplex->prices, simplex->reduced, system->width);
    for (int i = 0; i < system->outcome_count; i++) {
        int own = row_variable(system, i);
        simplex->limit_prices[i] = (Estimate){
            -simplex->prices[own], simplex->stands[own] == BASIC ? 0 : simplex->dual_errors[i]};
    }
    return result;
}

LpResult simplex_break_ties(Simplex *simplex, ExactVector *weights, Error *error)
{
    if (!simplex_has_ties(simplex))
        return LP_OPTIMAL;
    for (int j = 0; j < simplex->system.width; j++)
        simplex->is_held[j] = simplex->is_held[j] || simplex->reduced[j] != 0;
    return solve(simplex, weights, error);
}
