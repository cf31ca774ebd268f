#include "numeric/exact/exact_vector.h"

#include "base/memory.h"
#include "numeric/exact/fraction.h"
#include "numeric/tolerances.h"

#include <stdlib.h>

ExactVector *exact_create(int size, Recipe *recipe)
{
    size_t each = sizeof(Estimate) + sizeof(Residue);
    ExactVector *vector = allocate(1, sizeof(ExactVector) + (size_t)size * each);
    vector->size = size;
    vector->holders = 1;
    vector->recipe = recipe;
    vector->residues = (Residue *)(vector->at + size);
    return vector;
}

ExactVector *exact_hold(ExactVector *vector)
{
    vector->holders++;
    return vector;
}

void exact_release(ExactVector *vector)
{
    if (!vector || --vector->holders > 0)
        return;
    if (vector->recipe)
        vector->recipe->free(vector->recipe);
    wholes_free(vector->wholes, vector->size);
    free(vector);
}

static void round_wholes(ExactVector *vector)
{
    int last = vector->size - 1;
    int unit = last;
    bool keeps_last = vector->at[last].value == 1 && vector->at[last].error == 0;
    for (int i = 0; !keeps_last && i < last; i++)
        unit = mpz_cmpabs(vector->wholes[i], vector->wholes[unit]) > 0 ? i : unit;
    mpq_t share;
    mpq_init(share);
    for (int i = 0; i <= last && mpz_sgn(vector->wholes[unit]) != 0; i++) {
        mpz_set(mpq_numref(share), vector->wholes[i]);
        mpz_abs(mpq_denref(share), vector->wholes[unit]);
        mpq_canonicalize(share);
        double value = rational_value(share);
        bool is_exact = i == unit || mpq_sgn(share) == 0;
        vector->at[i] = (Estimate){value, is_exact ? 0 : UNIT_ROUNDING * fabs(value) + DBL_MIN};
    }
    mpq_clear(share);
}

mpz_t *exact_wholes(ExactVector *vector)
{
    if (vector->recipe) {
        vector->wholes = wholes_create(vector->size);
        vector->recipe->work_out(vector->recipe, vector->wholes);
        vector->recipe->free(vector->recipe);
        vector->recipe = NULL;
        round_wholes(vector);
    }
    return vector->wholes;
}

void exact_rationals(ExactVector *vector, mpq_t *rationals)
{
    mpz_t *wholes = exact_wholes(vector);
    int largest = 0;
    for (int i = 1; i < vector->size; i++)
        largest = mpz_cmpabs(wholes[i], wholes[largest]) > 0 ? i : largest;
    for (int i = 0; i < vector->size; i++) {
        mpq_set_d(rationals[i], mpz_sgn(wholes[i]) ? vector->at[largest].value : 0);
        if (mpz_sgn(wholes[i]) == 0)
            continue;
        mpz_mul(mpq_numref(rationals[i]), mpq_numref(rationals[i]), wholes[i]);
        mpz_mul(mpq_denref(rationals[i]), mpq_denref(rationals[i]), wholes[largest]);
        mpq_canonicalize(rationals[i]);
    }
}

bool exact_is_parallel(const ExactVector *a, const ExactVector *b)
{
    int unit = a->size - 1;
    while (unit > 0 && a->residues[unit] == 0)
        unit--;
    for (int i = 0; i < a->size; i++)
        if (residue_multiply(a->residues[i], b->residues[unit]) !=
            residue_multiply(b->residues[i], a->residues[unit]))
            return false;
    return true;
}

ExactVector *exact_from_rationals(mpq_t *rationals, int size)
{
    ExactVector *vector = exact_create(size, NULL);
    vector->wholes = wholes_create(size);
    rationals_to_wholes(rationals, size, vector->wholes);
    for (int i = 0; i < size; i++)
        vector->residues[i] = residue_of_whole(vector->wholes[i]);
    vector->at[size - 1].value = mpq_cmp_ui(rationals[size - 1], 1, 1) == 0;
    round_wholes(vector);
    return vector;
}

typedef struct {
    Recipe recipe;
    int size;
    Fraction fractions[];
} Given;

static void work_out_given(Recipe *recipe, mpz_t *wholes)
{
    const Given *given = (const Given *)recipe;
    mpq_t *rationals = rationals_create(given->size);
    for (int i = 0; i < given->size; i++)
        fraction_rational(given->fractions[i], rationals[i]);
    rationals_to_wholes(rationals, given->size, wholes);
    rationals_free(rationals, given->size);
}

static void free_given(Recipe *recipe)
{
    free(recipe);
}

static ExactVector *from_values(const double *values, int count, double last, bool stated)
{
    Given *given = allocate(1, sizeof(Given) + (size_t)(count + 1) * sizeof(Fraction));
    given->recipe = (Recipe){.work_out = work_out_given, .free = free_given};
    given->size = count + 1;
    ExactVector *vector = exact_create(count + 1, &given->recipe);
    for (int i = 0; i <= count; i++) {
        double value = i < count ? values[i] : last;
        bool is_read = stated && i < count;
        given->fractions[i] = is_read ? fraction_meant(value) : fraction_binary(value);
        vector->at[i] = (Estimate){value, is_read ? READING_WINDOW * fabs(value) : 0};
        vector->residues[i] = fraction_residue(given->fractions[i]);
    }
    return vector;
}

ExactVector *exact_from_doubles(const double *values, int count, double last)
{
    return from_values(values, count, last, false);
}

ExactVector *exact_from_stated(const double *values, int count, double last)
{
    return from_values(values, count, last, true);
}

static Estimate product_of(const Estimate *a, const Estimate *b, int count)
{
    double sum = 0;
    double size = 0;
    double error = 0;
    for (int i = 0; i < count; i++) {
        sum += a[i].value * b[i].value;
        size += fabs(a[i].value * b[i].value);
        error += a[i].error * (fabs(b[i].value) + b[i].error) + b[i].error * fabs(a[i].value);
    }
    return (Estimate){sum, error + (count + 1) * UNIT_ROUNDING * size};
}

Estimate exact_product(const ExactVector *a, const ExactVector *b)
{
    return product_of(a->at, b->at, a->size);
}

static Estimate closer_product(const ExactVector *own, const ExactVector *other)
{
    if (!own->recipe || !own->recipe->product)
        return (Estimate){0, INFINITY};
    return own->recipe->product(own->recipe, own, other);
}

int exact_sign(ExactVector *a, ExactVector *b)
{
    Estimate product = exact_product(a, b);
    if (!estimate_has_sign(product) && residue_dot(a->residues, b->residues, a->size) == 0)
        return 0;
    if (!estimate_has_sign(product))
        product = closer_product(a, b);
    if (!estimate_has_sign(product))
        product = closer_product(b, a);
    if (estimate_has_sign(product))
        return product.value > 0 ? 1 : -1;
    mpz_t whole;
    mpz_init(whole);
    wholes_dot(exact_wholes(a), exact_wholes(b), a->size, whole);
    int sign = mpz_sgn(whole);
    mpz_clear(whole);
    return sign;
}

void exact_settle(ExactVector *vector)
{
    bool is_rough = false;
    for (int i = 0; i < vector->size; i++) {
        Estimate *at = &vector->at[i];
        if (vector->residues[i] == 0 && !estimate_has_sign(*at))
            *at = (Estimate){0, 0};
        else
            is_rough = is_rough || !(at->error < ROUGH_COMPONENT * fabs(at->value));
    }
    if (is_rough)
        exact_wholes(vector);
}

typedef struct {
    Recipe recipe;
    ExactVector *halfspace, *point;
} Through;

static void work_out_through(Recipe *recipe, mpz_t *wholes)
{
    const Through *through = (const Through *)recipe;
    int last = through->point->size - 1;
    mpz_t *normal = exact_wholes(through->halfspace);
    mpz_t *point = exact_wholes(through->point);
    wholes_dot(normal, point, last, wholes[last]);
    mpz_neg(wholes[last], wholes[last]);
    for (int i = 0; i < last; i++)
        mpz_mul(wholes[i], normal[i], point[last]);
}

static void free_through(Recipe *recipe)
{
    Through *through = (Through *)recipe;
    exact_release(through->halfspace);
    exact_release(through->point);
    free(through);
}

ExactVector *exact_through(ExactVector *halfspace, ExactVector *point)
{
    int last = point->size - 1;
    Through *through = NEW(Through);
    *through = (Through){{.work_out = work_out_through, .free = free_through},
                         exact_hold(halfspace),
                         exact_hold(point)};
    ExactVector *vector = exact_create(point->size, &through->recipe);
    for (int i = 0; i < last; i++) {
        vector->at[i] = product_of(&halfspace->at[i], &point->at[last], 1);
        vector->residues[i] = residue_multiply(halfspace->residues[i], point->residues[last]);
    }
    vector->at[last] = product_of(halfspace->at, point->at, last);
    vector->at[last].value *= -1;
    vector->residues[last] =
        residue_subtract(0, residue_dot(halfspace->residues, point->residues, last));
    exact_settle(vector);
    return vector;
}
