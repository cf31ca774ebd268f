#include "oracle/global/query.h"

#include "numeric/tolerances.h"

#include <float.h>

double query_excess(const Query *query, const double *y)
{
    double excess = 0;
    for (int i = 0; i < query->count; i++) {
        double limit = query->limits[i];
        if (y[i] <= limit || !query_limits(query, i))
            continue;
        // A limit is met on its own scale, and one at 0 on a small share of the outcome's.
        double size = fmin(query->scale[i], fmax(fabs(limit), GLOBAL_ZERO_LIMIT * query->scale[i]));
        if (y[i] - limit > fmax(GLOBAL_FEASIBLE * size, 4 * DBL_EPSILON * fabs(limit)))
            excess += (y[i] - limit) / query->scale[i];
    }
    return excess;
}

// The value, limits aside, moved down by `roundings` of its terms.
static double plain_value(const Query *query, const double *y, double roundings)
{
    double value = query->is_ray ? -INFINITY : 0;
    for (int i = 0; i < query->count; i++) {
        double weight = query->weights[i];
        if (weight == 0 || (query->is_ray && isinf(query->limits[i])))
            continue;
        double term = query->is_ray ? (y[i] - query->limits[i]) / weight : weight * y[i];
        term -= isfinite(term) ? roundings * DBL_EPSILON * fabs(term) : 0;
        value = !query->is_ray ? value + term : term > value ? term : value;
    }
    return value;
}

double query_value(const Query *query, const double *y)
{
    return query_excess(query, y) > 0 ? INFINITY : plain_value(query, y, 0);
}

void query_ceilings(const Query *query, double value, double *ceilings)
{
    for (int i = 0; i < query->count; i++) {
        double rise = query->is_ray && query->weights[i] > 0 ? value * query->weights[i] : 0;
        ceilings[i] = query->limits[i] + rise + GLOBAL_FEASIBLE * query->scale[i] +
                      8 * DBL_EPSILON * (fabs(query->limits[i]) + fabs(rise));
    }
}

static double ray_meets_plane(const Query *query, const double *normal, double offset)
{
    double height = offset;
    double size = fabs(offset);
    double rate = 0;
    for (int i = 0; i < query->count; i++) {
        if (normal[i] == 0)
            continue;
        height -= normal[i] * query->limits[i];
        size += fabs(normal[i] * query->limits[i]);
        rate += normal[i] * query->weights[i];
    }
    height -= (2 * query->count + 2) * DBL_EPSILON * size;
    if (rate == 0 || !isfinite(height))
        return height > 0 ? INFINITY : -INFINITY;
    return height / rate;
}

// The least of weights . y - multiplier * (normal . y - offset) between the floor and the limits.
static double lagrangian(const Query *query, const double *floor, double multiplier)
{
    int p = query->count;
    double sum = multiplier * floor[2 * p];
    double size = fabs(sum);
    for (int i = 0; i < p; i++) {
        double slope = query->weights[i] - multiplier * floor[p + i];
        double end = slope > 0 ? floor[i] : query->limits[i];
        if (slope == 0)
            continue;
        sum += slope * end;
        size += (query->weights[i] + fabs(slope)) * fabs(end);
    }
    return sum - (p + 2) * DBL_EPSILON * size;
}

static double sum_meets_plane(const Query *query, const double *floor)
{
    int p = query->count;
    double best = -INFINITY;
    double reach = -floor[2 * p];
    double size = fabs(reach);
    for (int i = 0; i < p; i++) {
        if (floor[p + i] == 0)
            continue;
        reach += floor[p + i] * query->limits[i];
        size += fabs(floor[p + i] * query->limits[i]);
        double multiplier = query->weights[i] / floor[p + i] * (1 - 2 * DBL_EPSILON);
        best = fmax(best, lagrangian(query, floor, multiplier));
    }
    return reach < -(p + 2) * DBL_EPSILON * size ? INFINITY : best;
}

double query_bound(const Query *query, const double *floor)
{
    int p = query->count;
    for (int i = 0; i < p; i++)
        if (floor[i] > query->limits[i] && query_limits(query, i))
            return INFINITY;
    double bound = plain_value(query, floor, p + 1);
    if (isinf(floor[2 * p]))
        return bound;
    return fmax(bound, query->is_ray ? ray_meets_plane(query, floor + p, floor[2 * p])
                                     : sum_meets_plane(query, floor));
}

double query_unit(const Query *query)
{
    if (!query->is_ray)
        return vector_dot(query->weights, query->scale, query->count);
    double unit = INFINITY;
    for (int i = 0; i < query->count; i++)
        if (query->weights[i] > 0)
            unit = fmin(unit, query->scale[i] / query->weights[i]);
    return unit;
}
