// The part of a basis that no ordering makes triangular, as L D U. In floating point it is
// eliminated while it is sparse, and the rest is inverted. In residues it is eliminated to the end.
#pragma once

#include "base/array.h"
#include "engines/simplex/effort.h"
#include "numeric/exact/residue.h"

typedef enum { ROWS, COLUMNS } Side;
// A solve with sizes in place of numbers bounds how far residuals move a solution.
typedef enum { WITH_NUMBERS, WITH_SIZES } SolveWith;

// For each pivot, its row or column and the multipliers of the others, from `starts` on.
typedef struct {
    Ints order, starts, others;
    Doubles values, opposed; // The second is minus their sizes
    ARRAY(Residue) residues;
} Triangle;

typedef struct {
    int size;
    Doubles entries;         // By rows; only those in the patterns are set
    ARRAY(Residue) residues; // By rows, for the caller to set

    Triangle triangles[2], residue_triangles[2]; // By Side
    Doubles pivots, inverse, inverse_sizes, gathered;
    ARRAY(Residue) inverse_pivots;
    int shared_pivots;           // How many of those follow the sparse ones of the doubles
    ARRAY(uint64_t) patterns[2]; // The entries that are left of each row and column, as bits
    Ints counts[2];
} Kernel;

typedef enum { KERNEL_FACTORED, KERNEL_SINGULAR, KERNEL_INTERRUPTED } KernelResult;

// All entries are then 0.
void kernel_resize(Kernel *kernel, int size);
void kernel_release(Kernel *kernel);
void kernel_set(Kernel *kernel, int row, int column, double value);
// Pivots are compared as shares of their rows' `sizes`.
KernelResult kernel_factor(Kernel *kernel, const double *sizes, bool may_be_sparse, Effort *effort);
// Turns a vector on one side, which it destroys, into the solution on the other.
void kernel_solve(Kernel *kernel, Side given, SolveWith with, double *vector, double *solution);

// These take the pivots in the order of kernel_factor(), if that came first and they are not 0.
bool kernel_factor_residues(Kernel *kernel, Effort *effort);
void kernel_solve_residues(const Kernel *kernel, Side given, Residue *vector, Residue *solution);
