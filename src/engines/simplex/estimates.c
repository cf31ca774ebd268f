// The solution and the reduced costs of a basis in floating point, with bounds on their errors, and
// the proof by residues that whatever those leave in doubt is a tie.
#include "engines/simplex/simplex_private.h"

#include "numeric/tolerances.h"

#include <string.h>

// The heads' products are exact, and what their sum loses is kept (Dekker, 1971).
static void add_terms(const System *system, int variable, double value, double low,
                      RowSum *restrict sums)
{
    Halves x = halves_of(value, low);
    int end = system->starts[variable + 1];
    for (int entry = system->starts[variable]; entry < end; entry++) {
        RowSum *row = &sums[system->rows[entry]];
        Halves a = system->halves[entry];
        double term = a.head * x.head;
        double sum = row->high + term;
        double taken = sum - row->high;
        row->low +=
            ((row->high - (sum - taken)) + (term - taken)) + (a.head * x.tail + a.tail * value);
        row->high = sum;
        row->size += fabs(term);
    }
}

static void solve_roughly(Simplex *simplex)
{
    const System *system = &simplex->system;
    memset(simplex->sums, 0, (size_t)system->height * sizeof(RowSum));
    memset(simplex->sides, 0, (size_t)system->width);
    vector_fill(simplex->lows, 0, system->width);
    vector_fill(simplex->errors, 0, system->width);
    for (int j = 0; j < system->width; j++) {
        const Stated *at = &system->bounds[j].at[simplex->stands[j] % BASIC];
        simplex->values[j] = simplex->stands[j] == BASIC ? 0 : at->value;
        if (simplex->values[j] == 0)
            continue;
        simplex->lows[j] = at->low;
        simplex->errors[j] = FINE_ROUNDING * fabs(at->value);
        add_terms(system, j, at->value, at->low, simplex->sums);
    }
    for (int i = 0; i < system->height; i++)
        simplex->by_row[i] = -(simplex->sums[i].high + simplex->sums[i].low);
    basis_solve(&simplex->basis, WITH_NUMBERS, simplex->by_row, simplex->by_place);
    for (int at = 0; at < system->height; at++) {
        int j = simplex->basis.places[at].variable;
        simplex->values[j] = simplex->by_place[at];
        if (simplex->values[j] != 0)
            add_terms(system, j, simplex->values[j], 0, simplex->sums);
    }
}

// How far a variable is above one of its bounds.
static Estimate height_above(const Simplex *simplex, int variable, Stand stand)
{
    Stated bound = simplex->system.bounds[variable].at[stand];
    if (isinf(bound.value))
        return (Estimate){-bound.value, 0};
    return (Estimate){(simplex->values[variable] - bound.value) +
                          (simplex->lows[variable] - bound.low),
                      simplex->errors[variable] + FINE_ROUNDING * fabs(bound.value)};
}

// One step of refinement gives the solution more digits than a double holds.
static void refine(Simplex *simplex)
{
    const System *system = &simplex->system;
    double *noise = simplex->duals;
    for (int i = 0; i < system->height; i++) {
        const RowSum *sum = &simplex->sums[i];
        double length = system->row_starts[i + 1] - system->row_starts[i];
        simplex->by_row[i] = -(sum->high + sum->low);
        noise[i] = (4 * FINE_ROUNDING + length * TAIL_ROUNDING) * sum->size +
                   simplex->basis.inaccuracy * fabs(simplex->by_row[i]);
    }
    basis_solve(&simplex->basis, WITH_NUMBERS, simplex->by_row, simplex->by_place);
    basis_solve(&simplex->basis, WITH_SIZES, noise, simplex->by_row);
    for (int at = 0; at < system->height; at++) {
        int j = simplex->basis.places[at].variable;
        double rough = simplex->values[j];
        simplex->values[j] = rough + simplex->by_place[at];
        simplex->lows[j] = simplex->by_place[at] - (simplex->values[j] - rough);
        simplex->errors[j] = 2 * simplex->by_row[at];
    }
}

int estimate_solution(Simplex *simplex)
{
    if (!simplex->known.is_located) {
        solve_roughly(simplex);
        refine(simplex);
        simplex->known.is_located = true;
    }
    int violations = 0;
    for (int at = 0; !simplex->known.is_feasible && at < simplex->system.height; at++) {
        int j = simplex->basis.places[at].variable;
        Estimate lower = height_above(simplex, j, AT_LOWER);
        Estimate upper = height_above(simplex, j, AT_UPPER);
        simplex->sides[j] =
            (signed char)((upper.value > upper.error) - (lower.value < -lower.error));
        violations += simplex->sides[j] != 0;
    }
    return violations;
}

bool find_residues(Simplex *simplex)
{
    const System *system = &simplex->system;
    if (simplex->known.has_residues)
        return true;
    if (!basis_prepare_residues(&simplex->basis))
        return false;
    memset(simplex->row_residues, 0, (size_t)system->height * sizeof(Residue));
    for (int j = 0; j < system->width; j++) {
        Stand stand = simplex->stands[j];
        simplex->residues[j] = stand == BASIC ? 0 : system->bounds[j].at[stand].residue;
        if (simplex->residues[j] != 0)
            system_subtract_residues(system, j, simplex->residues[j], simplex->row_residues);
    }
    basis_solve_residues(&simplex->basis, simplex->row_residues, simplex->place_residues);
    for (int at = 0; at < system->height; at++)
        simplex->residues[simplex->basis.places[at].variable] = simplex->place_residues[at];
    return simplex->known.has_residues = true;
}

bool prove_feasible(Simplex *simplex)
{
    for (int at = 0; !simplex->known.is_feasible && at < simplex->system.height; at++) {
        int j = simplex->basis.places[at].variable;
        for (Stand stand = AT_LOWER; stand <= AT_UPPER; stand++) {
            Stated bound = simplex->system.bounds[j].at[stand];
            if (!estimate_has_sign(height_above(simplex, j, stand)) &&
                (!find_residues(simplex) || simplex->residues[j] != bound.residue))
                return false;
        }
    }
    return simplex->known.is_feasible = true;
}

// The error of a reduced cost, if those of the duals are as given.
static double price_error(const Simplex *simplex, int variable, const double *dual_errors)
{
    const System *system = &simplex->system;
    return simplex->cost_errors[variable] -
           line_product(system_column(system, system->opposed, variable), dual_errors);
}

// A basic variable's reduced cost should be zero, so what is computed for it is a residual. Returns
// the largest error, in its row's unit.
static double bound_duals(Simplex *simplex)
{
    const System *system = &simplex->system;
    double *rounding = simplex->by_row;
    int terms = 2;
    for (int i = 0; i < system->height; i++)
        terms += simplex->duals[i] != 0;
    for (int i = 0; i < system->height; i++)
        rounding[i] = (terms * DBL_EPSILON + READING_WINDOW) * fabs(simplex->duals[i]);
    for (int at = 0; at < system->height; at++) {
        int j = simplex->basis.places[at].variable;
        simplex->by_place[at] = fabs(simplex->reduced[j]) + price_error(simplex, j, rounding);
    }
    basis_solve_duals(&simplex->basis, WITH_SIZES, simplex->by_place, simplex->dual_errors);
    double largest = 0;
    for (int i = 0; i < system->height; i++) {
        simplex->dual_errors[i] = 2 * simplex->dual_errors[i] + rounding[i];
        double scaled = simplex->dual_errors[i] * system->units[row_variable(system, i)];
        largest = scaled <= largest ? largest : scaled;
    }
    return largest;
}

int estimate_prices(Simplex *simplex)
{
    const System *system = &simplex->system;
    double *reduced = simplex->reduced;
    for (int at = 0; at < system->height; at++)
        simplex->by_place[at] = simplex->costs[simplex->basis.places[at].variable];
    basis_solve_duals(&simplex->basis, WITH_NUMBERS, simplex->by_place, simplex->duals);
    vector_copy(reduced, simplex->costs, system->width);
    system_subtract_rows(system, simplex->duals, reduced);
    double largest = bound_duals(simplex);
    int gains = simplex->doubts.count = 0;
    for (int j = 0; j < system->width; j++) {
        double size = fabs(reduced[j]);
        if (simplex->stands[j] == BASIC) {
            reduced[j] = 0;
        } else if (size > largest * system->norms[j] + simplex->cost_errors[j] ||
                   size > price_error(simplex, j, simplex->dual_errors)) {
            gains +=
                (reduced[j] < 0) * may_rise(simplex, j) + (reduced[j] > 0) * may_fall(simplex, j);
        } else {
            reduced[j] = 0;
            if (!simplex->is_held[j])
                ARRAY_PUSH(simplex->doubts, j);
        }
    }
    return gains;
}

static Residue cost_residue(const System *system, const ExactVector *weights, int variable)
{
    int outcome = variable - row_variable(system, 0);
    if (variable == system->t)
        return weights->residues[system->outcome_count];
    return outcome >= 0 && outcome < system->outcome_count ? weights->residues[outcome] : 0;
}

bool prove_ties(Simplex *simplex, const ExactVector *weights)
{
    const System *system = &simplex->system;
    if (simplex->doubts.count == 0)
        return true;
    if (!basis_prepare_residues(&simplex->basis))
        return false;
    for (int at = 0; at < system->height; at++)
        simplex->place_residues[at] =
            cost_residue(system, weights, simplex->basis.places[at].variable);
    basis_solve_dual_residues(&simplex->basis, simplex->place_residues, simplex->row_residues);
    for (int k = 0; k < simplex->doubts.count; k++) {
        int j = simplex->doubts.items[k];
        if (system_residue_product(system, j, simplex->row_residues) !=
            cost_residue(system, weights, j))
            return false;
    }
    return true;
}
