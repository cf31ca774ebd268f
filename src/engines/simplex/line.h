// A row or column of a sparse matrix. One without gaps, as in a dense model, needs no indices.
#pragma once

#include "numeric/matrix.h"

#include <stdbool.h>

enum { LEAST_UNBROKEN_LINE = 8 };

typedef struct {
    const int *indices; // Rising
    const double *values;
    int count;
} SparseLine;

static inline SparseLine line_between(const int *indices, const double *values, int start, int end)
{
    return (SparseLine){indices + start, values + start, end - start};
}

static inline bool is_unbroken(SparseLine line)
{
    return line.count >= LEAST_UNBROKEN_LINE &&
           line.indices[line.count - 1] - line.indices[0] == line.count - 1;
}

// to += factor * line
static inline void line_add(SparseLine line, double factor, double *restrict to)
{
    if (is_unbroken(line))
        row_add(to + line.indices[0], factor, line.values, line.count);
    else
        for (int k = 0; k < line.count; k++)
            to[line.indices[k]] += factor * line.values[k];
}

static inline double line_product(SparseLine line, const double *vector)
{
    if (is_unbroken(line))
        return row_product(line.values, vector + line.indices[0], line.count);
    double sum = 0;
    for (int k = 0; k < line.count; k++)
        sum += line.values[k] * vector[line.indices[k]];
    return sum;
}
