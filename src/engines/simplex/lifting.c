// Solving with a basis in rationals, by the method of Dixon (1982). Each solve in residues gives
// one more digit of the solution, to the base of the prime, and enough digits give away its
// fractions.
#include "engines/simplex/basis.h"

#include "base/memory.h"

typedef struct {
    int equation, unknown;
} Position;

// The equations, each multiplied until its numbers are whole.
typedef struct {
    Basis *basis;
    bool duals;
    int size, term_count;
    Position *positions;
    mpz_t *terms, *sides;
    Residue *unscale; // The inverses of those multiples

    mpz_t *remainders, *digits; // sides = terms * digits + modulus * remainders
    mpz_t modulus;
    Residue *given, *solved;
} Lifting;

static mpq_t *list_terms(Lifting *lifting)
{
    const System *system = lifting->basis->system;
    const Place *places = lifting->basis->places;
    for (int at = 0; at < lifting->size; at++)
        lifting->term_count +=
            system->starts[places[at].variable + 1] - system->starts[places[at].variable];
    lifting->positions = NEW_ARRAY(Position, lifting->term_count);
    mpq_t *terms = rationals_create(lifting->term_count);
    for (int at = 0, k = 0; at < lifting->size; at++)
        for (int e = system->starts[places[at].variable];
             e < system->starts[places[at].variable + 1]; e++, k++) {
            int row = system->rows[e];
            lifting->positions[k] = lifting->duals ? (Position){at, row} : (Position){row, at};
            rational_meant(system->values[e], terms[k]);
        }
    return terms;
}

static void begin_lifting(Lifting *lifting, mpq_t *sides)
{
    int size = lifting->size;
    mpq_t *terms = list_terms(lifting);
    mpz_t *multiples = wholes_create(size);
    for (int i = 0; i < size; i++)
        mpz_set(multiples[i], mpq_denref(sides[i]));
    for (int k = 0; k < lifting->term_count; k++) {
        mpz_ptr multiple = multiples[lifting->positions[k].equation];
        if (!mpz_divisible_p(multiple, mpq_denref(terms[k])))
            mpz_lcm(multiple, multiple, mpq_denref(terms[k]));
    }
    lifting->terms = wholes_create(lifting->term_count);
    for (int k = 0; k < lifting->term_count; k++)
        rational_to_whole(terms[k], multiples[lifting->positions[k].equation], lifting->terms[k]);
    lifting->sides = wholes_create(size);
    lifting->remainders = wholes_create(size);
    lifting->digits = wholes_create(size);
    lifting->unscale = NEW_ARRAY(Residue, size);
    lifting->given = NEW_ARRAY(Residue, size);
    lifting->solved = NEW_ARRAY(Residue, size);
    for (int i = 0; i < size; i++) {
        rational_to_whole(sides[i], multiples[i], lifting->sides[i]);
        mpz_set(lifting->remainders[i], lifting->sides[i]);
        lifting->unscale[i] = residue_invert(residue_of_whole(multiples[i]));
    }
    mpz_init_set_ui(lifting->modulus, 1);
    wholes_free(multiples, size);
    rationals_free(terms, lifting->term_count);
}

static void end_lifting(Lifting *lifting)
{
    free(lifting->positions);
    wholes_free(lifting->terms, lifting->term_count);
    wholes_free(lifting->sides, lifting->size);
    wholes_free(lifting->remainders, lifting->size);
    wholes_free(lifting->digits, lifting->size);
    free(lifting->unscale);
    free(lifting->given);
    free(lifting->solved);
    mpz_clear(lifting->modulus);
}

static void add_digit(Lifting *lifting)
{
    for (int i = 0; i < lifting->size; i++)
        lifting->given[i] =
            residue_multiply(residue_of_whole(lifting->remainders[i]), lifting->unscale[i]);
    if (lifting->duals)
        basis_solve_dual_residues(lifting->basis, lifting->given, lifting->solved);
    else
        basis_solve_residues(lifting->basis, lifting->given, lifting->solved);
    for (int i = 0; i < lifting->size; i++) {
        lifting->solved[i] = residue_digit(lifting->solved[i]);
        mpz_addmul_ui(lifting->digits[i], lifting->modulus, lifting->solved[i]);
    }
    for (int k = 0; k < lifting->term_count; k++)
        mpz_submul_ui(lifting->remainders[lifting->positions[k].equation], lifting->terms[k],
                      lifting->solved[lifting->positions[k].unknown]);
    for (int i = 0; i < lifting->size; i++)
        mpz_divexact_ui(lifting->remainders[i], lifting->remainders[i], RESIDUE_PRIME);
    mpz_mul_ui(lifting->modulus, lifting->modulus, RESIDUE_PRIME);
}

// Euclid's algorithm, stopped at a numerator within the limit (Wang, 1981). The fraction's
// numerator holds the residue to begin with.
static void recognise(mpq_t fraction, const mpz_t modulus, const mpz_t limit)
{
    mpz_t before;
    mpz_t multiple_before;
    mpz_t quotient;
    mpz_init_set(before, modulus);
    mpz_inits(multiple_before, quotient, NULL);
    mpz_set_ui(mpq_denref(fraction), 1);
    while (mpz_cmp(mpq_numref(fraction), limit) > 0) {
        mpz_tdiv_qr(quotient, before, before, mpq_numref(fraction));
        mpz_submul(multiple_before, quotient, mpq_denref(fraction));
        mpz_swap(before, mpq_numref(fraction));
        mpz_swap(multiple_before, mpq_denref(fraction));
    }
    mpz_clears(before, multiple_before, quotient, NULL);
}

// Before some operations on numbers as long as the modulus.
static bool may_go_on(const Lifting *lifting, long operations)
{
    return effort_spend(&lifting->basis->effort, operations * (long)mpz_size(lifting->modulus));
}

// The same before a product or a division of two of them.
static bool may_multiply(const Lifting *lifting)
{
    return may_go_on(lifting, (long)mpz_size(lifting->modulus));
}

// The unknowns share most of their denominator, so each starts from those before it.
static bool guess(const Lifting *lifting, mpq_t *solution, mpz_t common)
{
    mpz_t limit;
    mpz_init(limit);
    mpz_setbit(limit, mpz_sizeinbase(lifting->modulus, 2) / 2 - 1);
    mpz_set_ui(common, 1);
    for (int i = 0; i < lifting->size && mpz_cmpabs(common, limit) <= 0 && may_multiply(lifting);
         i++) {
        mpz_mul(mpq_numref(solution[i]), lifting->digits[i], common);
        mpz_mod(mpq_numref(solution[i]), mpq_numref(solution[i]), lifting->modulus);
        recognise(solution[i], lifting->modulus, limit);
        mpz_mul(common, common, mpq_denref(solution[i]));
        mpz_set(mpq_denref(solution[i]), common);
    }
    bool is_plausible = mpz_cmpabs(common, limit) <= 0 && !lifting->basis->effort.is_stopped;
    mpz_clear(limit);
    return is_plausible;
}

static bool solves(const Lifting *lifting, mpq_t *solution, const mpz_t common)
{
    mpz_t *sums = wholes_create(lifting->size);
    mpz_t *wholes = wholes_create(lifting->size);
    for (int i = 0; i < lifting->size && may_multiply(lifting); i++) {
        mpz_mul(sums[i], lifting->sides[i], common);
        rational_to_whole(solution[i], common, wholes[i]);
    }
    for (int k = 0; k < lifting->term_count && may_go_on(lifting, 1); k++)
        mpz_submul(sums[lifting->positions[k].equation], lifting->terms[k],
                   wholes[lifting->positions[k].unknown]);
    bool holds = true;
    for (int i = 0; i < lifting->size; i++)
        holds = holds && mpz_sgn(sums[i]) == 0;
    wholes_free(sums, lifting->size);
    wholes_free(wholes, lifting->size);
    return holds;
}

bool basis_solve_exactly(Basis *basis, mpq_t *vector, bool duals)
{
    Lifting lifting = {.basis = basis, .duals = duals, .size = basis->system->height};
    begin_lifting(&lifting, vector);
    mpz_t common;
    mpz_init(common);
    bool is_solved = false;
    for (int digits = 0, wanted = 2;
         !is_solved && effort_spend(&basis->effort, lifting.term_count);) {
        add_digit(&lifting);
        if (++digits < wanted)
            continue;
        wanted += digits / 2 + 2;
        is_solved = guess(&lifting, vector, common) && solves(&lifting, vector, common);
    }
    for (int i = 0; i < lifting.size && may_multiply(&lifting); i++)
        mpq_canonicalize(vector[i]);
    mpz_clear(common);
    end_lifting(&lifting);
    return !basis->effort.is_stopped;
}
