// Reading an optimal basis, and keeping it.
#include "engines/simplex/simplex_private.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <limits.h>
#include <string.h>

bool simplex_has_ties(const Simplex *simplex)
{
    return simplex->doubts.count > 0;
}

bool simplex_has_moved(const Simplex *simplex)
{
    return simplex->has_moved;
}

double simplex_variable_price(const Simplex *simplex, int variable)
{
    double price = simplex->prices[variable];
    return simplex->system.bound_rows[2 * variable + (price < 0)] < 0 ? price : 0;
}

double simplex_row_price(const Simplex *simplex, int row)
{
    const System *system = &simplex->system;
    if (system->row_of[row] >= 0)
        return simplex->prices[row_variable(system, system->row_of[row])];
    LinearTerm term = system->program->rows.items[row].function.linear.items[0];
    double price = simplex->prices[term.variable];
    return system->bound_rows[2 * term.variable + (price < 0)] == row ? term.coefficient * price
                                                                      : 0;
}

Estimate simplex_limit_price(const Simplex *simplex, int outcome)
{
    return simplex->limit_prices[outcome];
}

static bool locate(Simplex *simplex, Error *error)
{
    estimate_solution(simplex);
    return find_residues(simplex) || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

// An estimate must have most of its digits, unless residues are there to show that it is 0.
static bool take_value(const Simplex *simplex, Estimate estimate, Residue residue, double accuracy,
                       double *value)
{
    bool is_zero = simplex->known.has_residues && residue == 0;
    *value = is_zero ? 0 : estimate.value;
    return is_zero || estimate.error <= accuracy * fabs(estimate.value);
}

static bool take_outcome(const Simplex *simplex, int i, double *y)
{
    const System *system = &simplex->system;
    int own = row_variable(system, i);
    int t = system->t;
    int entry = system->starts[t] + i;
    Stated constant = stated_from(system->program->outcomes.items[i].constant);
    long double along = -((long double)system->halves[entry].head + system->halves[entry].tail) *
                        ((long double)simplex->values[t] + simplex->lows[t]);
    long double sum = ((long double)simplex->values[own] + constant.value + along) +
                      ((long double)simplex->lows[own] + constant.low);
    double error = simplex->errors[own] + fabs(system->values[entry]) * simplex->errors[t] +
                   4 * FINE_ROUNDING * (fabs(constant.value) + fabs((double)along));
    Residue residue = residue_less_product(residue_add(simplex->residues[own], constant.residue),
                                           system->residues[entry], simplex->residues[t]);
    return take_value(simplex, (Estimate){(double)sum, error}, residue, OUTCOME_ACCURACY, &y[i]);
}

static bool take_solution(const Simplex *simplex, double *x, double *y)
{
    const System *system = &simplex->system;
    bool is_accurate = true;
    for (int j = 0; j < system->t; j++) {
        if (simplex->stands[j] != BASIC) {
            x[j] = system->bounds[j].at[simplex->stands[j]].value;
            continue;
        }
        is_accurate &= take_value(simplex, (Estimate){simplex->values[j], simplex->errors[j]},
                                  simplex->residues[j], DECISION_ACCURACY, &x[j]);
        x[j] = clamp(x[j], lower_bound(system, j), upper_bound(system, j));
    }
    for (int i = 0; i < system->outcome_count; i++)
        is_accurate &= take_outcome(simplex, i, y);
    return is_accurate;
}

static double rational_outcome(const System *system, mpq_t *solution, int i)
{
    mpq_t sum;
    mpq_t constant;
    mpq_inits(sum, constant, NULL);
    rational_meant(system->values[system->starts[system->t] + i], sum);
    rational_meant(system->program->outcomes.items[i].constant, constant);
    mpq_mul(sum, sum, solution[system->t]);
    mpq_sub(sum, solution[row_variable(system, i)], sum);
    mpq_add(sum, sum, constant);
    double value = rational_value(sum);
    mpq_clears(sum, constant, NULL);
    return value;
}

static bool take_rational_solution(Simplex *simplex, double *x, double *y, Error *error)
{
    const System *system = &simplex->system;
    mpq_t *solution = rational_solution(&simplex->basis, simplex->stands);
    if (!solution)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    round_solution(simplex, solution);
    take_solution(simplex, x, y);
    for (int i = 0; i < system->outcome_count; i++)
        y[i] = rational_outcome(system, solution, i);
    rationals_free(solution, system->width);
    return true;
}

// By doubles if they will do, then with residues, and last in rationals.
bool simplex_solution(Simplex *simplex, double *x, double *y, Estimate *t, Error *error)
{
    int own = simplex->system.t;
    estimate_solution(simplex);
    bool is_t_clear = simplex->errors[own] <= DECISION_ACCURACY * fabs(simplex->values[own]);
    if (!(is_t_clear && take_solution(simplex, x, y)) &&
        !(locate(simplex, error) &&
          (take_solution(simplex, x, y) || take_rational_solution(simplex, x, y, error))))
        return false;
    if (t)
        *t =
            simplex->known.has_residues && simplex->residues[own] == 0
                ? (Estimate){0, 0}
                : (Estimate){simplex->values[own], fabs(simplex->lows[own]) + simplex->errors[own]};
    return true;
}

// A frontier keeps two bases for each of its points, so their stands are packed.
enum { STAND_BITS = 2, STANDS_A_BYTE = CHAR_BIT / STAND_BITS };

static unsigned char *pack_stands(const Simplex *simplex)
{
    unsigned width = (unsigned)simplex->system.width;
    unsigned char *packed = NEW_ARRAY(unsigned char, width / STANDS_A_BYTE + 1);
    for (unsigned j = 0; j < width; j++)
        packed[j / STANDS_A_BYTE] |=
            (unsigned char)(simplex->stands[j] << j % STANDS_A_BYTE * STAND_BITS);
    return packed;
}

// Returns whether any has changed.
static bool unpack_stands(const unsigned char *packed, int width, Stands *stands)
{
    unsigned changes = 0;
    for (unsigned j = 0; j < (unsigned)width; j++) {
        Stands stand = packed[j / STANDS_A_BYTE] >> j % STANDS_A_BYTE * STAND_BITS & BASIC;
        changes |= stand ^ stands[j];
        stands[j] = stand;
    }
    return changes != 0;
}

typedef struct {
    Recipe recipe;
    const System *system;
    Interrupt interrupt;
    unsigned char *packed;
} Corner;

// A recipe cannot fail. So it lets the screen answer, and leaves the stopping to the next poll.
static bool poll_and_go_on(void *context)
{
    interrupted(*(const Interrupt *)context, NULL);
    return false;
}

// The simplex may be in the middle of a solve, so this has a Basis of its own.
static void work_out_corner(Recipe *recipe, mpz_t *wholes)
{
    Corner *corner = (Corner *)recipe;
    const System *system = corner->system;
    int p = system->outcome_count;
    Arena arena = {0};
    Basis basis;
    basis_init(&basis, system, (Interrupt){poll_and_go_on, &corner->interrupt}, &arena);
    Stands *stands = arena_allocate(&arena, (size_t)system->width * sizeof(Stands));
    unpack_stands(corner->packed, system->width, stands);
    basis_order(&basis, stands);
    basis_prepare_residues(&basis);
    mpq_t *solution = rational_solution(&basis, stands);
    mpq_t *point = rationals_create(p + 1);
    for (int i = 0; i < p; i++)
        mpq_swap(point[i], solution[row_variable(system, i)]);
    mpq_set_ui(point[p], 1, 1);
    rationals_to_wholes(point, p + 1, wholes);
    rationals_free(point, p + 1);
    rationals_free(solution, system->width);
    basis_free(&basis);
    arena_free(&arena);
}

static void free_corner(Recipe *recipe)
{
    free(((Corner *)recipe)->packed);
    free(recipe);
}

ExactVector *simplex_point(Simplex *simplex, Error *error)
{
    const System *system = &simplex->system;
    int p = system->outcome_count;
    if (!locate(simplex, error))
        return NULL;
    Corner *corner = NEW(Corner);
    *corner = (Corner){{.work_out = work_out_corner, .free = free_corner},
                       system,
                       simplex->basis.effort.interrupt,
                       pack_stands(simplex)};
    ExactVector *point = exact_create(p + 1, &corner->recipe);
    for (int i = 0; i < p; i++) {
        int own = row_variable(system, i);
        point->at[i] =
            (Estimate){simplex->values[own], fabs(simplex->lows[own]) + simplex->errors[own]};
        point->residues[i] = simplex->residues[own];
    }
    point->at[p].value = 1;
    point->residues[p] = RESIDUE_ONE;
    exact_settle(point);
    return point;
}

ExactVector *simplex_direction(const Simplex *simplex)
{
    return exact_hold(simplex->direction);
}

int simplex_keep(Simplex *simplex)
{
    ARRAY_PUSH(simplex->kept, pack_stands(simplex));
    return simplex->kept.count - 1;
}

void simplex_recall(Simplex *simplex, int kept)
{
    if (!unpack_stands(simplex->kept.items[kept], simplex->system.width, simplex->stands))
        return;
    memset(simplex->sides, 0, (size_t)simplex->system.width);
    simplex->known = (Knowledge){.is_feasible = true};
}

double simplex_outcome_unit(const Simplex *simplex, int outcome)
{
    return simplex->system.units[row_variable(&simplex->system, outcome)];
}
