// The rational number that a double stands for. A model that says 0.1, 0.3 and 1/3 means those
// numbers, and not their binary neighbours, among which its ties would be lost.
#pragma once

#include "numeric/exact/residue.h"

// numerator / denominator * 10^tens * 2^twos
typedef struct {
    int64_t numerator, denominator;
    int tens, twos;
} Fraction;

// A short decimal or a simple fraction within rounding of a finite value, or else the value itself.
Fraction fraction_meant(double value);
// The value itself.
Fraction fraction_binary(double value);

long double fraction_value(Fraction fraction);
Residue fraction_residue(Fraction fraction);
void fraction_rational(Fraction fraction, mpq_t rational);

// Sets the rational to the fraction_meant() of a value.
void rational_meant(double value, mpq_t rational);
// The nearest double.
double rational_value(const mpq_t rational);
// Arrays of zeros.
mpq_t *rationals_create(int count);
void rationals_free(mpq_t *rationals, int count);
mpz_t *wholes_create(int count);
void wholes_free(mpz_t *wholes, int count);
void wholes_dot(mpz_t *a, mpz_t *b, int count, mpz_t product);
// Multiplies it by a multiple of its denominator.
void rational_to_whole(const mpq_t rational, const mpz_t multiple, mpz_t whole);
// Multiplies them by their least common denominator.
void rationals_to_wholes(mpq_t *rationals, int size, mpz_t *wholes);
