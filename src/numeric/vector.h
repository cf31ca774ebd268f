// Small dense vectors.
#pragma once

#include "base/integers.h"

#include <math.h>
#include <stdbool.h>

// The most outcomes that a model may have; vectors in outcome space fit on the stack.
enum { MAX_OUTCOMES = 32 };

static inline double clamp(double value, double low, double high)
{
    return fmax(low, fmin(value, high));
}

static inline double vector_dot(const double *a, const double *b, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline bool vector_is_at_most(const double *a, const double *b, int n)
{
    for (int i = 0; i < n; i++)
        if (a[i] > b[i])
            return false;
    return true;
}

void vector_copy(double *to, const double *from, int n);
double *vector_clone(const double *from, int n);
void vector_fill(double *to, double value, int n);
void vector_scale(double *to, double factor, int n);
// to += factor * from
void vector_add(double *to, double factor, const double *from, int n);
double vector_sum(const double *a, int n);
// The largest magnitude of a component.
double vector_largest(const double *a, int n);
// The largest difference in one component.
double vector_distance(const double *a, const double *b, int n);
// The same, as a share of each component's scale.
double vector_scaled_distance(const double *a, const double *b, const double *scales, int n);
bool vector_is_finite(const double *a, int n);
