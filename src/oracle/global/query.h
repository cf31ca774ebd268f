// A question about outcomes: the least value of a function of them that never falls as one grows.
#pragma once

#include "numeric/vector.h"

// A ray asks for the least t with y <= limits + t * weights, and otherwise it is the least
// weights . y with y <= limits.
typedef struct {
    int count;
    bool is_ray;
    double weights[MAX_OUTCOMES], limits[MAX_OUTCOMES];
    double scale[MAX_OUTCOMES]; // A change in each outcome that counts as large
} Query;

// What is proved of the outcomes in a part of the decision space, as 2 * count + 1 numbers: each
// one's least value, then a normal and an offset with normal . y >= offset.
static inline int floor_size(int count)
{
    return 2 * count + 1;
}

// Whether outcome i has a limit that no t moves.
static inline bool query_limits(const Query *query, int i)
{
    return isfinite(query->limits[i]) && (!query->is_ray || query->weights[i] == 0);
}

// By how much y passes the limits, in shares of the scales; 0 if it meets them.
double query_excess(const Query *query, const double *y);
// Infinite if y passes a limit.
double query_value(const Query *query, const double *y);
// Outcomes that pass one of these, which may be NaN for none, have a greater value than this.
void query_ceilings(const Query *query, double value, double *ceilings);
// No outcome above this floor has a lower value. Infinite if none meets the limits.
double query_bound(const Query *query, const double *floor);
// A change of the value that counts as large.
double query_unit(const Query *query);
