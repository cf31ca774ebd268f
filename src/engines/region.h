// A program's feasible set, sorted into bounds, linear rows and curved rows, with the scales that
// the engines work in.
#pragma once

#include "problem/problem.h"

// One side of a linear row, as factor * (row - side) <= 0, or = 0.
typedef struct {
    int row;
    double factor, side;
} RowSide;

typedef struct {
    const Program *program;
    int n;
    double *lower, *upper;      // With the rows in a single variable folded in
    int *lower_row, *upper_row; // The row that a bound came from, or -1
    Interval *box;   // Holds the feasible set: the bounds, narrowed by what the rows imply
    double *natural; // Each variable's unit, as the coefficients suggest it
    double *size;    // Each variable's typical magnitude
    Ints curved;
    ARRAY(RowSide) sides; // Inequalities, then equalities
    int inequality_count;
    int entry_count;        // Coefficients in the linear rows
    double curvature_count; // Entries in all the Hessians, at most
} Region;

void region_init(Region *region, const Program *program);
void region_free(Region *region);
// Takes each variable's size from the largest magnitude that it has been seen to have.
void region_set_sizes(Region *region, const double *magnitudes);
// Takes them as they are.
void region_use_sizes(Region *region, const double *sizes);

// The magnitude of a variable's value, less an offset that it has throughout the feasible set.
double region_magnitude(const Region *region, int variable, double value);

bool region_is_fixed(const Region *region, int variable);
void region_clamp(const Region *region, double *x);
// The worst excess of a linear row, relative to the size of its terms.
double region_violation(const Region *region, const double *x);
// Writes a side over the variables that are not fixed as coefficients . x <= limit, and returns
// the limit.
double region_side_terms(const Region *region, int side, LinearTerm *terms, int *count);
// A point within the bounds, about a twentieth of each size away from x.
void region_move_off(const Region *region, const double *x, double *moved);

// A point at which to measure functions, and room to do so.
typedef struct {
    const double *x;
    double *moved, *gradient;
    Ints variables;
} Probe;

Probe region_probe(const Region *region, const double *x);
void probe_free(Probe *probe);
// About how much a function changes when the variables move by their sizes. Positive.
double region_spread(const Region *region, const Function *function, Probe *probe);
