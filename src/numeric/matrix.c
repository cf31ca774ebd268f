#include "numeric/matrix.h"

// Compiled twice, and chosen for the processor when the program starts.
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif

// Loops go in blocks of this many, which a compiler turns into vector instructions.
enum { LANES = 4 };

static inline void add_multiple(double *restrict to, double factor, const double *restrict from,
                                int count)
{
    int j = 0;
    for (; j + LANES <= count; j += LANES)
        for (int lane = 0; lane < LANES; lane++)
            to[j + lane] += factor * from[j + lane];
    for (; j < count; j++)
        to[j] += factor * from[j];
}

static inline double sum_products(const double *a, const double *b, int count)
{
    double sums[LANES] = {0};
    int j = 0;
    for (; j + LANES <= count; j += LANES)
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += a[j + lane] * b[j + lane];
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; j < count; j++)
        sum += a[j] * b[j];
    return sum;
}

WIDE int matrix_exchange(double *entries, int height, int width, int row, int column)
{
    double *pivot_row = entries + (long)row * width;
    double factor = -1 / pivot_row[column];
    pivot_row[column] = -1;
    for (int j = 0; j < width; j++)
        pivot_row[j] *= factor;
    int changed = 1;
    for (int i = 0; i < height; i++) {
        double *other = entries + (long)i * width;
        if (i == row || other[column] == 0)
            continue;
        double multiple = other[column];
        add_multiple(other, multiple, pivot_row, width);
        other[column] = multiple * pivot_row[column];
        changed++;
    }
    return changed;
}

void matrix_swap_rows(double *entries, int width, int a, int b)
{
    for (int j = 0; a != b && j < width; j++) {
        double kept = entries[a * width + j];
        entries[a * width + j] = entries[b * width + j];
        entries[b * width + j] = kept;
    }
}

WIDE void matrix_multiply(const double *entries, int size, const double *vector, double *product)
{
    for (int i = 0; i < size; i++)
        product[i] = sum_products(entries + i * size, vector, size);
}

WIDE void matrix_multiply_left(const double *entries, int size, const double *vector,
                               double *product)
{
    for (int j = 0; j < size; j++)
        product[j] = 0;
    for (int i = 0; i < size; i++)
        if (vector[i] != 0)
            add_multiple(product, vector[i], entries + i * size, size);
}

WIDE void row_add(double *to, double factor, const double *row, int width)
{
    add_multiple(to, factor, row, width);
}

WIDE double row_product(const double *row, const double *vector, int width)
{
    return sum_products(row, vector, width);
}
