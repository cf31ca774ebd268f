#include "numeric/exact/meeting.h"

#include "base/memory.h"
#include "numeric/exact/fraction.h"
#include "numeric/matrix.h"
#include "numeric/tolerances.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Recipe recipe;
    ExactVector *side;
    int count;
    ExactVector *rows[];
} Meeting;

// The vectors that the rows so far leave free, modulo the prime.
typedef struct {
    int size, count;
    Residue vectors[EXACT_MAX_SIZE][EXACT_MAX_SIZE];
} Freedom;

static void free_everything(Freedom *freedom, int size)
{
    freedom->size = freedom->count = size;
    for (int k = 0; k < size; k++)
        for (int i = 0; i < size; i++)
            freedom->vectors[k][i] = i == k ? RESIDUE_ONE : 0;
}

// False if the row depends on the earlier ones.
static bool restrict_freedom(Freedom *freedom, const ExactVector *row)
{
    Residue products[EXACT_MAX_SIZE];
    int pivot = -1;
    for (int k = 0; k < freedom->count; k++) {
        products[k] = residue_dot(row->residues, freedom->vectors[k], freedom->size);
        pivot = products[k] ? k : pivot;
    }
    if (pivot < 0)
        return false;
    for (int k = 0; k < pivot; k++)
        for (int i = 0; products[k] && i < freedom->size; i++)
            freedom->vectors[k][i] =
                residue_less_product(residue_multiply(products[pivot], freedom->vectors[k][i]),
                                     products[k], freedom->vectors[pivot][i]);
    memmove(freedom->vectors[pivot], freedom->vectors[--freedom->count], sizeof *freedom->vectors);
    return true;
}

static int choose_rows(Freedom *freedom, ExactVector *const *rows, int count, int *chosen)
{
    int rank = 0;
    free_everything(freedom, rows[0]->size);
    for (int k = 0; k < count; k++)
        if (restrict_freedom(freedom, rows[k]))
            chosen[rank++] = k;
    return rank;
}

int exact_independent(ExactVector *const *rows, int count, int *chosen)
{
    Freedom freedom;
    return count > 0 ? choose_rows(&freedom, rows, count, chosen) : 0;
}

// vector = (factor * vector - multiple * other), without a common divisor.
static void eliminate(mpz_t *vector, const mpz_t factor, const mpz_t multiple, mpz_t *other,
                      int size)
{
    mpz_t divisor;
    mpz_init(divisor);
    for (int i = 0; i < size; i++) {
        mpz_mul(vector[i], vector[i], factor);
        mpz_submul(vector[i], multiple, other[i]);
        mpz_gcd(divisor, divisor, vector[i]);
    }
    for (int i = 0; i < size; i++)
        mpz_divexact(vector[i], vector[i], divisor);
    mpz_clear(divisor);
}

// As restrict_freedom(), on `count` vectors of whole numbers and a row that is independent.
static void restrict_wholes(mpz_t *vectors, int count, ExactVector *row)
{
    int size = row->size;
    mpz_t *products = wholes_create(count);
    int pivot = 0;
    for (int k = 0; k < count; k++) {
        wholes_dot(exact_wholes(row), vectors + k * size, size, products[k]);
        pivot = mpz_sgn(products[k]) ? k : pivot;
    }
    for (int k = 0; k < pivot; k++)
        if (mpz_sgn(products[k]))
            eliminate(vectors + k * size, products[pivot], products[k], vectors + pivot * size,
                      size);
    for (int i = 0; i < size; i++)
        mpz_swap(vectors[pivot * size + i], vectors[(count - 1) * size + i]);
    wholes_free(products, count);
}

static void work_out_meeting(Recipe *recipe, mpz_t *wholes)
{
    const Meeting *meeting = (const Meeting *)recipe;
    int size = meeting->side->size;
    int chosen[EXACT_MAX_SIZE];
    int rank = exact_independent(meeting->rows, meeting->count, chosen);
    mpz_t *vectors = wholes_create(size * size);
    for (int i = 0; i < size; i++)
        mpz_set_ui(vectors[i * size + i], 1);
    for (int k = 0; k < rank; k++)
        restrict_wholes(vectors, size - k, meeting->rows[chosen[k]]);
    wholes_dot(exact_wholes(meeting->side), vectors, size, wholes[0]);
    int sign = mpz_sgn(wholes[0]);
    for (int i = 0; i < size; i++)
        mpz_mul_si(wholes[i], vectors[i], sign);
    wholes_free(vectors, size * size);
}

static void free_meeting(Recipe *recipe)
{
    Meeting *meeting = (Meeting *)recipe;
    for (int k = 0; k < meeting->count; k++)
        exact_release(meeting->rows[k]);
    exact_release(meeting->side);
    free(meeting);
}

enum { ROWS_ON_STACK = 64 };

// The rows, scaled, on the components that are not zero. Pivot k exchanges row k with column k, so
// that in the end the last column is the solution, and the others are the inverse.
typedef struct {
    int height, width;
    int components[EXACT_MAX_SIZE];
    double scales[EXACT_MAX_SIZE]; // By column
    struct {
        const ExactVector *vector;
        double scale;
    } rows[ROWS_ON_STACK];
    double entries[ROWS_ON_STACK * EXACT_MAX_SIZE];
    double residuals[EXACT_MAX_SIZE]; // Bounds on those of the pivots' rows, scaled
    Estimate solution[EXACT_MAX_SIZE];
} Tableau;

static void add_row(Tableau *tableau, const ExactVector *vector)
{
    double *row = tableau->entries + tableau->height * tableau->width;
    double size = 0;
    for (int j = 0; j < tableau->width; j++) {
        row[j] = vector->at[tableau->components[j]].value * tableau->scales[j];
        size += fabs(row[j]);
    }
    if (size == 0)
        return;
    double scale = 1 / size;
    for (int j = 0; j < tableau->width; j++)
        row[j] *= scale;
    tableau->rows[tableau->height].vector = vector;
    tableau->rows[tableau->height++].scale = scale;
}

static void fill_tableau(Tableau *tableau, const Meeting *meeting, const ExactVector *own)
{
    tableau->height = tableau->width = 0;
    for (int i = 0; i < own->size; i++) {
        tableau->solution[i] = (Estimate){0, 0};
        double size = 0;
        for (int k = 0; own->residues[i] && k < meeting->count; k++)
            size += fabs(meeting->rows[k]->at[i].value);
        tableau->scales[tableau->width] = size > 0 ? 1 / size : 1;
        tableau->components[tableau->width] = i;
        tableau->width += own->residues[i] != 0;
    }
    int chosen[EXACT_MAX_SIZE];
    bool too_many = meeting->count > ROWS_ON_STACK;
    int count =
        too_many ? exact_independent(meeting->rows, meeting->count, chosen) : meeting->count;
    for (int k = 0; k < count; k++)
        add_row(tableau, meeting->rows[too_many ? chosen[k] : k]);
}

static void swap_doubles(double *a, double *b)
{
    double kept = *a;
    *a = *b;
    *b = kept;
}

// Brings the largest entry that is left to the diagonal. False if there is none.
static bool place_pivot(Tableau *tableau, int k)
{
    int width = tableau->width;
    double *entries = tableau->entries;
    double largest = 0;
    int row = -1;
    int column = -1;
    for (int i = k; i < tableau->height; i++)
        for (int j = k; j < width; j++)
            if (fabs(entries[i * width + j]) > largest) {
                largest = fabs(entries[i * width + j]);
                row = i;
                column = j;
            }
    if (row < 0)
        return false;
    matrix_swap_rows(entries, width, k, row);
    for (int i = 0; i < tableau->height; i++)
        swap_doubles(&entries[i * width + k], &entries[i * width + column]);
    const ExactVector *vector = tableau->rows[row].vector;
    tableau->rows[row].vector = tableau->rows[k].vector;
    tableau->rows[k].vector = vector;
    swap_doubles(&tableau->rows[k].scale, &tableau->rows[row].scale);
    int component = tableau->components[column];
    tableau->components[column] = tableau->components[k];
    tableau->components[k] = component;
    swap_doubles(&tableau->scales[k], &tableau->scales[column]);
    return true;
}

static Estimate product_with_solution(const Tableau *tableau, const ExactVector *other)
{
    Estimate product = {0, 0};
    for (int i = 0; i < other->size; i++) {
        const Estimate *at = &other->at[i];
        product.value += at->value * tableau->solution[i].value;
        product.error += (at->error + (tableau->width + 1) * UNIT_ROUNDING * fabs(at->value)) *
                         fabs(tableau->solution[i].value);
    }
    return product;
}

// The errors hold, with the factor 2 for all beyond the first order, if they are small beside the
// components (Skeel, 1979).
static bool solve_tableau(Tableau *tableau, const Meeting *meeting, const ExactVector *own)
{
    fill_tableau(tableau, meeting, own);
    int width = tableau->width;
    for (int k = 0; k < width - 1; k++) {
        if (!place_pivot(tableau, k))
            return false;
        matrix_exchange(tableau->entries, tableau->height, width, k, k);
    }
    for (int k = 0; k < width; k++)
        tableau->solution[tableau->components[k]].value =
            tableau->scales[k] * (k < width - 1 ? tableau->entries[k * width + width - 1] : 1);
    for (int k = 0; k < width - 1; k++) {
        Estimate residual = product_with_solution(tableau, tableau->rows[k].vector);
        tableau->residuals[k] =
            2 * tableau->rows[k].scale * (fabs(residual.value) + residual.error);
    }
    for (int k = 0; k < width - 1; k++) {
        Estimate *at = &tableau->solution[tableau->components[k]];
        for (int i = 0; i < width - 1; i++)
            at->error += fabs(tableau->entries[k * width + i]) * tableau->residuals[i];
        at->error *= tableau->scales[k];
        if (!(at->error < ROUGH_COMPONENT * fabs(at->value)))
            return false;
    }
    return width > 0;
}

// The components' errors go together, and mostly cancel for a vector that is near the rows.
static Estimate tableau_product(const Tableau *tableau, const ExactVector *other)
{
    int width = tableau->width;
    Estimate product = product_with_solution(tableau, other);
    for (int i = 0; i < width - 1; i++) {
        double share = 0;
        double doubt = 0;
        for (int k = 0; k < width - 1; k++) {
            const Estimate *at = &other->at[tableau->components[k]];
            double entry = tableau->scales[k] * tableau->entries[k * width + i];
            share += at->value * entry;
            doubt += (at->error + ROUGH_COMPONENT * fabs(at->value)) * fabs(entry);
        }
        product.error += (fabs(share) + doubt) * tableau->residuals[i];
    }
    return product;
}

static Estimate meeting_product(Recipe *recipe, const ExactVector *own, const ExactVector *other)
{
    Tableau tableau;
    if (!solve_tableau(&tableau, (const Meeting *)recipe, own))
        return (Estimate){0, INFINITY};
    int unit = tableau.components[tableau.width - 1];
    double factor = own->at[unit].value / tableau.solution[unit].value;
    Estimate product = tableau_product(&tableau, other);
    return (Estimate){factor * product.value, fabs(factor) * product.error};
}

static bool estimate_meeting(ExactVector *vector, const Meeting *meeting)
{
    Tableau tableau;
    if (!solve_tableau(&tableau, meeting, vector))
        return false;
    memcpy(vector->at, tableau.solution, (size_t)vector->size * sizeof *vector->at);
    Estimate facing = exact_product(vector, meeting->side);
    for (int i = 0; facing.value < 0 && i < vector->size; i++)
        vector->at[i].value = 0 - vector->at[i].value;
    return estimate_has_sign(facing);
}

ExactVector *exact_meeting(ExactVector *const *rows, int count, ExactVector *side,
                           const Residue *residues)
{
    Meeting *meeting = allocate(1, sizeof(Meeting) + (size_t)count * sizeof(ExactVector *));
    *meeting =
        (Meeting){{work_out_meeting, meeting_product, free_meeting}, exact_hold(side), count};
    for (int k = 0; k < count; k++)
        meeting->rows[k] = exact_hold(rows[k]);
    ExactVector *vector = exact_create(side->size, &meeting->recipe);
    Freedom freedom;
    if (!residues) {
        int chosen[EXACT_MAX_SIZE];
        choose_rows(&freedom, rows, count, chosen);
        residues = freedom.vectors[0];
    }
    memcpy(vector->residues, residues, (size_t)side->size * sizeof *residues);
    if (!estimate_meeting(vector, meeting)) {
        vector->at[side->size - 1] = (Estimate){0, 0};
        exact_wholes(vector);
    }
    return vector;
}
