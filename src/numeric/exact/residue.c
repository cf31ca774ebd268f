#include "numeric/exact/residue.h"

#include <stdlib.h>

#define RESIDUE_OF_2_TO_64 UINT64_C(0x16393a20cc304571)

Residue residue_dot(const Residue *a, const Residue *b, int n)
{
    Residue sum = 0;
    for (int i = 0; i < n; i++)
        sum = residue_add(sum, residue_multiply(a[i], b[i]));
    return sum;
}

Residue residue_power(Residue base, uint64_t exponent)
{
    Residue result = RESIDUE_ONE;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            result = residue_multiply(result, base);
        base = residue_multiply(base, base);
    }
    return result;
}

Residue residue_invert(Residue a)
{
    if (a == RESIDUE_ONE || a == RESIDUE_PRIME - RESIDUE_ONE)
        return a;
    return residue_power(a, RESIDUE_PRIME - 2);
}

Residue residue_of_int(int64_t whole)
{
    Residue size = residue_multiply((uint64_t)llabs(whole), RESIDUE_OF_2_TO_64);
    return whole < 0 ? residue_subtract(0, size) : size;
}

Residue residue_of_whole(const mpz_t whole)
{
    return residue_of_int((int64_t)mpz_fdiv_ui(whole, RESIDUE_PRIME));
}

uint64_t residue_digit(Residue a)
{
    return residue_multiply(a, 1);
}
