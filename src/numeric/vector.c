#include "numeric/vector.h"

#include "base/memory.h"

#include <string.h>

void vector_copy(double *to, const double *from, int n)
{
    if (n > 0)
        memmove(to, from, (size_t)n * sizeof *to);
}

double *vector_clone(const double *from, int n)
{
    double *clone = NEW_ARRAY(double, n);
    vector_copy(clone, from, n);
    return clone;
}

void vector_fill(double *to, double value, int n)
{
    for (int i = 0; i < n; i++)
        to[i] = value;
}

void vector_scale(double *to, double factor, int n)
{
    for (int i = 0; i < n; i++)
        to[i] *= factor;
}

void vector_add(double *to, double factor, const double *from, int n)
{
    for (int i = 0; i < n; i++)
        to[i] += factor * from[i];
}

double vector_sum(const double *a, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i];
    return sum;
}

double vector_largest(const double *a, int n)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fabs(a[i]) > largest ? fabs(a[i]) : largest;
    return largest;
}

double vector_distance(const double *a, const double *b, int n)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fmax(largest, fabs(a[i] - b[i]));
    return largest;
}

double vector_scaled_distance(const double *a, const double *b, const double *scales, int n)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = fmax(largest, fabs(a[i] - b[i]) / scales[i]);
    return largest;
}

bool vector_is_finite(const double *a, int n)
{
    for (int i = 0; i < n; i++)
        if (!isfinite(a[i]))
            return false;
    return true;
}
