// A subproblem as the interior-point method sees it: unknowns z = (x, t), scaled rows
// c(z) + slack = 0, and a multiplier for every row and finite bound.
#pragma once

#include "engines/newton/kkt.h"
#include "engines/subproblem.h"

typedef struct {
    int variable;
    double sign, at; // sign * (z - at) <= 0
} Wall;

// A point, or a step. `slack` and `dual` have the rows first, then the walls. Equalities are the
// last rows, and have no slack. The three follow each other, as one vector that starts at `z`.
typedef struct {
    double *z, *slack, *dual;
} Iterate;

typedef struct {
    const Subproblem *sub;
    int width, rows, inequalities;
    int entries;  // Rows and walls
    int length;   // Of an iterate
    int pairs;    // Inequalities and walls
    Ints limited; // The part behind each of the first rows
    ARRAY(Wall) walls;
    bool *fixed;
    double *limits; // Of the linear rows
    double *size;
    Kkt kkt;
    LinearTerms terms; // The rows of the limited parts, one after another
    Ints term_counts;
    double *dense_row; // All zero between uses

    // At the point last evaluated
    double objective;
    double *row_values;
    double *gradient; // Of the Lagrangian
} Barrier;

// Whether the matrices of this subproblem have a reasonable size, and whether as sparse ones.
bool barrier_fits(const Subproblem *sub);
bool barrier_is_sparse(const Subproblem *sub);
// With `thrifty`, the system is reduced to its rows where that is possible and cheaper.
void barrier_init(Barrier *barrier, const Subproblem *sub, bool thrifty);
void barrier_free(Barrier *barrier);
bool barrier_is_equality(const Barrier *barrier, int entry);

// Zeros, which live as long as the barrier.
Iterate barrier_iterate(Barrier *barrier);

// Sets the objective, the rows and their Jacobian, and the gradient. False where one is undefined.
bool barrier_evaluate(Barrier *barrier, const Iterate *at);
// Sets the system's Hessian and diagonal to the curvature of the Lagrangian.
void barrier_set_curvature(Barrier *barrier, const Iterate *at);
// Offers the point and the proof that its multipliers give.
void barrier_offer(const Barrier *barrier, const Iterate *at, Answer *answer);
