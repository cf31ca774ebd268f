// Solving with a basis, in floating point, in residues and in rationals.
//
// The basis is ordered into a triangle, a kernel and another triangle. A vector over the basis is
// by place in that order, and a solve destroys the vector that it is given.
#pragma once

#include "engines/simplex/kernel.h"
#include "engines/simplex/system.h"

typedef struct {
    int variable, row;
    int entry; // Outside the kernel, the pivot
    double inverse;
} Place;

typedef struct {
    const System *system;
    Effort effort;
    Place *places;
    int kernel_start;
    bool is_too_large;
    // The relative error of a solve, at most; infinite if doubles cannot invert the kernel
    double inaccuracy;

    Kernel kernel;
    bool has_residues;

    // Scratch
    int *row_counts, *member_starts, *row_places, *column_counts, *basics, *queue;
    Ints members;
    double *gathered; // Twice the height
    Residue *gathered_residues;
} Basis;

// The arena holds the arrays that do not grow, and basis_free() releases the others.
void basis_init(Basis *basis, const System *system, Interrupt interrupt, Arena *arena);
void basis_free(Basis *basis);

// Orders the basis. False if its pattern alone makes it singular, or its kernel is too large.
bool basis_order(Basis *basis, const Stands *stands);

// In floating point, after basis_order(). False if it was interrupted.
bool basis_invert(Basis *basis);
// B x = by_row, and y B = by_place.
void basis_solve(Basis *basis, SolveWith with, double *by_row, double *x);
void basis_solve_duals(Basis *basis, SolveWith with, const double *by_place, double *y);

// In residues, after basis_order(). False if the basis is singular, or the effort is stopped.
bool basis_prepare_residues(Basis *basis);
void basis_solve_residues(Basis *basis, Residue *by_row, Residue *x);
void basis_solve_dual_residues(Basis *basis, const Residue *by_place, Residue *y);

// In rationals, after basis_prepare_residues(). The solution replaces the right-hand side.
// False if the effort is stopped.
bool basis_solve_exactly(Basis *basis, mpq_t *vector, bool duals);
