// A linear program as A z = 0, with bounds on z. The variables are the program's, then t, then one
// for each row, which takes that row's value. The outcomes are the first rows.
#pragma once

#include "base/arena.h"
#include "engines/simplex/line.h"
#include "numeric/exact/fraction.h"
#include "problem/problem.h"

// A number of the program: `value` as it was stated, and `low` to add for the one that was meant.
typedef struct {
    double value, low;
    Residue residue;
} Stated;

// A number as two parts, of which the first is so short that a product of two of them is exact.
typedef struct {
    double head, tail;
} Halves;

static inline Halves halves_of(double value, double low)
{
    double shifted = (0x1p27 + 1) * value;
    double head = shifted - (shifted - value);
    return (Halves){head, (value - head) + low};
}

// Where a variable is in a basis. One that has no bound to be at rests where it is.
typedef enum { AT_LOWER, AT_UPPER, AT_REST, BASIC } Stand;
typedef unsigned char Stands;

typedef struct {
    Stated at[BASIC]; // By Stand
} Bounds;

typedef struct {
    const Program *program;
    Arena *arena;      // Holds its arrays
    int height, width; // Of A
    int t, outcome_count;
    int *row_of; // By row of the program; -1 for one that has become a bound
    Bounds *bounds;
    int *bound_rows; // For each bound of the program's variables, the row that it was, or -1
    double largest;  // Of the coefficients
    double *units;   // The size to expect of each variable
    double *norms;   // Of each column, in its rows' units

    // By columns
    int *starts, *rows;
    double *values, *opposed; // The second is minus their sizes, with which a solve bounds errors
    Halves *halves;
    Residue *residues, *inverses; // An inverse is 0 until it is needed

    // By rows, each of which ends with its own variable, and an outcome with t before that
    int *row_starts, *columns;
    double *row_values;
} System;

Stated stated_from(double value);
// bound - constant, for the numbers that were meant. The bound may be infinite.
double stated_difference(double bound, double constant);
void system_init(System *system, const Program *program, Arena *arena);
// Gives t the coefficients -direction in the outcomes' rows. False if it had them already.
bool system_aim(System *system, const double *direction);

static inline int row_variable(const System *system, int row)
{
    return system->t + 1 + row;
}

// The variable that weight k applies to.
static inline int weighted_variable(const System *system, int k)
{
    return k < system->outcome_count ? row_variable(system, k) : system->t;
}

static inline double lower_bound(const System *system, int variable)
{
    return system->bounds[variable].at[AT_LOWER].value;
}

static inline double upper_bound(const System *system, int variable)
{
    return system->bounds[variable].at[AT_UPPER].value;
}

// `values` are the system's own, or its `opposed`.
static inline SparseLine system_column(const System *system, const double *values, int variable)
{
    return line_between(system->rows, values, system->starts[variable],
                        system->starts[variable + 1]);
}

// to += factor * column
void system_add_column(const System *system, int variable, double factor, double *to);
// to -= duals . A
void system_subtract_rows(const System *system, const double *duals, double *to);
// to -= factor * column, and duals . column
void system_subtract_residues(const System *system, int variable, Residue factor, Residue *to);
Residue system_residue_product(const System *system, int variable, const Residue *duals);
