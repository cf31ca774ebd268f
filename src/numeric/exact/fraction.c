#include "numeric/exact/fraction.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

// The simpler a reading, the less likely it is to fit by chance, so the sooner it is tried.
enum { SHORT_DIGITS = 9, MOST_DENOMINATOR = 100000, COMPUTED_DIGITS = 13, TYPED_DIGITS = 15 };

// The inverses of 2 and 10, as residues.
#define RESIDUE_HALF UINT64_C(0x69c18e59eb1eacb)
#define RESIDUE_TENTH UINT64_C(0x21b153ac6ce3127b)

static long double times_ten_to(long double value, int exponent)
{
    long double power = 1;
    long double square = 10;
    for (int left = abs(exponent); left > 0; left /= 2) {
        power *= left % 2 ? square : 1;
        square *= square;
    }
    return exponent < 0 ? value / power : value * power;
}

long double fraction_value(Fraction fraction)
{
    long double value = (long double)fraction.numerator / (long double)fraction.denominator;
    return fraction.twos ? ldexpl(value, fraction.twos) : times_ten_to(value, fraction.tens);
}

Fraction fraction_binary(double value)
{
    int exponent = 0;
    Fraction fraction = {(int64_t)ldexp(frexp(value, &exponent), DBL_MANT_DIG), 1, 0, 0};
    fraction.twos = value == 0 ? 0 : exponent - DBL_MANT_DIG;
    return fraction;
}

static bool is_near(Fraction fraction, double size)
{
    return fabsl(fraction_value(fraction) - size) <= READING_WINDOW * size;
}

// `magnitude` is the power of ten of the first digit.
static Fraction rounded(double size, int magnitude, int digits)
{
    int tens = magnitude + 1 - digits;
    Fraction fraction = {(int64_t)((double)times_ten_to(size, -tens) + 0.5), 1, tens, 0};
    for (; fraction.numerator % 10 == 0; fraction.tens++)
        fraction.numerator /= 10;
    return fraction;
}

// The last convergent of the continued fraction that has a small denominator.
static Fraction convergent(double size, int magnitude)
{
    Fraction before = {0, 1, magnitude, 0};
    Fraction last = {1, 0, magnitude, 0};
    for (double rest = (double)times_ten_to(size, -magnitude); rest < MOST_DENOMINATOR;) {
        int64_t whole = (int64_t)rest;
        Fraction next = {whole * last.numerator + before.numerator,
                         whole * last.denominator + before.denominator, magnitude, 0};
        if (next.denominator > MOST_DENOMINATOR)
            break;
        before = last;
        last = next;
        rest = rest > (double)whole ? 1 / (rest - (double)whole) : INFINITY;
    }
    return last;
}

static Fraction size_meant(double size)
{
    int magnitude = (int)floor(log10(size));
    Fraction reading = rounded(size, magnitude, SHORT_DIGITS);
    if (is_near(reading, size))
        return reading;
    reading = convergent(size, magnitude);
    if (is_near(reading, size))
        return reading;
    reading = rounded(size, magnitude, COMPUTED_DIGITS);
    if (is_near(reading, size))
        return reading;
    reading = rounded(size, magnitude, TYPED_DIGITS);
    return (double)fraction_value(reading) == size ? reading : fraction_binary(size);
}

Fraction fraction_meant(double value)
{
    if (fabs(value) <= 0x1p53 && value == (double)(int64_t)value)
        return (Fraction){(int64_t)value, 1, 0, 0};
    if (fabs(value) < DBL_MIN)
        return fraction_binary(value);
    Fraction fraction = size_meant(fabs(value));
    fraction.numerator *= value < 0 ? -1 : 1;
    return fraction;
}

static Residue times_power(Residue residue, int base, Residue inverse, int exponent)
{
    if (exponent == 0)
        return residue;
    return residue_multiply(residue, residue_power(exponent < 0 ? inverse : residue_of_int(base),
                                                   (uint64_t)abs(exponent)));
}

Residue fraction_residue(Fraction fraction)
{
    Residue residue = residue_of_int(fraction.numerator);
    if (fraction.denominator != 1)
        residue = residue_multiply(residue, residue_invert(residue_of_int(fraction.denominator)));
    residue = times_power(residue, 10, RESIDUE_TENTH, fraction.tens);
    return times_power(residue, 2, RESIDUE_HALF, fraction.twos);
}

void fraction_rational(Fraction fraction, mpq_t rational)
{
    if (fraction.denominator == 1 && fraction.tens == 0 && fraction.twos == 0) {
        mpq_set_si(rational, fraction.numerator, 1);
        return;
    }
    mpz_ptr above = mpq_numref(rational);
    mpz_ptr below = mpq_denref(rational);
    mpz_ui_pow_ui(above, 10, (unsigned long)(fraction.tens > 0 ? fraction.tens : 0));
    mpz_ui_pow_ui(below, 10, (unsigned long)(fraction.tens < 0 ? -fraction.tens : 0));
    mpz_mul_si(above, above, fraction.numerator);
    mpz_mul_si(below, below, fraction.denominator);
    mpz_ptr doubled = fraction.twos < 0 ? below : above;
    mpz_mul_2exp(doubled, doubled, (mp_bitcnt_t)abs(fraction.twos));
    mpq_canonicalize(rational);
}

void rational_meant(double value, mpq_t rational)
{
    fraction_rational(fraction_meant(value), rational);
}

// GMP rounds towards zero.
double rational_value(const mpq_t rational)
{
    double first = mpq_get_d(rational);
    if (!isfinite(first))
        return first;
    mpq_t rest;
    mpq_init(rest);
    mpq_set_d(rest, first);
    mpq_sub(rest, rational, rest);
    double value = first + mpq_get_d(rest);
    mpq_clear(rest);
    return value;
}

mpq_t *rationals_create(int count)
{
    mpq_t *rationals = NEW_ARRAY(mpq_t, count);
    for (int i = 0; i < count; i++)
        mpq_init(rationals[i]);
    return rationals;
}

void rationals_free(mpq_t *rationals, int count)
{
    for (int i = 0; rationals && i < count; i++)
        mpq_clear(rationals[i]);
    free(rationals);
}

mpz_t *wholes_create(int count)
{
    mpz_t *wholes = NEW_ARRAY(mpz_t, count);
    for (int i = 0; i < count; i++)
        mpz_init(wholes[i]);
    return wholes;
}

void wholes_free(mpz_t *wholes, int count)
{
    for (int i = 0; wholes && i < count; i++)
        mpz_clear(wholes[i]);
    free(wholes);
}

void wholes_dot(mpz_t *a, mpz_t *b, int count, mpz_t product)
{
    mpz_set_ui(product, 0);
    for (int i = 0; i < count; i++)
        mpz_addmul(product, a[i], b[i]);
}

void rational_to_whole(const mpq_t rational, const mpz_t multiple, mpz_t whole)
{
    mpz_divexact(whole, multiple, mpq_denref(rational));
    mpz_mul(whole, whole, mpq_numref(rational));
}

void rationals_to_wholes(mpq_t *rationals, int size, mpz_t *wholes)
{
    mpz_t common;
    mpz_init_set_ui(common, 1);
    for (int i = 0; i < size; i++)
        mpz_lcm(common, common, mpq_denref(rationals[i]));
    for (int i = 0; i < size; i++)
        rational_to_whole(rationals[i], common, wholes[i]);
    mpz_clear(common);
}
