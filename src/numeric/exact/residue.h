// Rational numbers modulo one prime of 62 bits. They shadow floating point at about its own cost,
// and tell a tie from a close call: a number with a residue other than 0 is certainly not 0, and
// one that is within rounding of 0 and has the residue 0 is taken to be 0.
#pragma once

#include <stdint.h>
#include <stdio.h> // Before gmp.h, which looks for it

#include <gmp.h>

// In the form of Montgomery (1985): the number times 2^64. Only 0 stands for itself.
typedef uint64_t Residue;
__extension__ typedef unsigned __int128 ResidueProduct;

// Drawn at random, so that the numbers of a model have nothing to do with it.
#define RESIDUE_PRIME UINT64_C(0x2876a25e206f5c67)
#define RESIDUE_PRIME_INVERSE UINT64_C(0x426dc20f57dbff57) // Modulo 2^64
#define RESIDUE_ONE UINT64_C(0xd3831cb3d63d596)

static inline Residue residue_subtract(Residue a, Residue b)
{
    return a - b + (RESIDUE_PRIME & -(uint64_t)(a < b));
}

static inline Residue residue_add(Residue a, Residue b)
{
    return residue_subtract(a, RESIDUE_PRIME - b);
}

static inline Residue residue_multiply(Residue a, Residue b)
{
    ResidueProduct product = (ResidueProduct)a * b;
    uint64_t multiple = (uint64_t)product * RESIDUE_PRIME_INVERSE;
    return residue_subtract((uint64_t)(product >> 64),
                            (uint64_t)((ResidueProduct)multiple * RESIDUE_PRIME >> 64));
}

// a - b * c
static inline Residue residue_less_product(Residue a, Residue b, Residue c)
{
    return residue_subtract(a, residue_multiply(b, c));
}

Residue residue_dot(const Residue *a, const Residue *b, int n);
// Gives 0 for 0.
Residue residue_invert(Residue a);
Residue residue_power(Residue base, uint64_t exponent);

Residue residue_of_int(int64_t whole);
Residue residue_of_whole(const mpz_t whole);
// The whole number below the prime that it stands for.
uint64_t residue_digit(Residue a);
