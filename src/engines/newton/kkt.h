// The linear system of one Newton step, dense or sparse:
//
//     [ hessian + diagonal   jacobian' ] [ dz ]   [ top    ]
//     [ jacobian            -softness  ] [ dy ] = [ bottom ]
#pragma once

#include "base/arena.h"
#include "base/interrupt.h"
#include "function/function.h"

typedef struct Kkt Kkt;
typedef struct KktMatrices KktMatrices; // Each back end defines its own

// Each function is described by its namesake below.
typedef struct {
    void (*init)(Kkt *kkt);
    void (*free)(Kkt *kkt); // What is not in the arena; may be NULL
    void (*set_row)(Kkt *kkt, int row, const LinearTerm *terms, int count);
    void (*clear_curvature)(Kkt *kkt);
    void (*add_curvature)(Kkt *kkt, const Function *function, const double *z, double weight);
    void (*isolate)(Kkt *kkt, const bool *fixed);
    bool (*factor)(Kkt *kkt, double shift);
    void (*solve)(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy);
    void (*multiply)(const Kkt *kkt, double factor, const double *z, double *out);
    void (*multiply_transposed)(const Kkt *kkt, double factor, const double *y, double *out);
    void (*subtract_curvature)(const Kkt *kkt, const double *z, double *out); // out -= hessian * z
} KktBackend;

// Cholesky factors by LAPACK, of the system reduced to its unknowns, or to its rows. The latter is
// cheaper where they are fewer, but takes only separable functions.
extern const KktBackend KKT_BY_COLUMNS, KKT_BY_ROWS;
// The whole system, ordered by SuiteSparse's AMD and factored by its LDL.
extern const KktBackend KKT_SPARSE;

struct Kkt {
    int width, rows;             // The last of the `width` unknowns is t
    double *diagonal, *softness; // Both positive
    Interrupt interrupt;         // Polled within a large factorisation
    bool stopped;
    const KktBackend *backend;
    KktMatrices *matrices;
    double *scratch;
    Arena arena; // For vectors that live as long as the system, its user's too
};

void kkt_init(Kkt *kkt, int width, int rows, const KktBackend *backend);
void kkt_free(Kkt *kkt);
// Zeros in its arena.
double *kkt_vector(Kkt *kkt, int count);

// A row has the same columns each time that it is set, and rows are first set in order.
void kkt_set_row(Kkt *kkt, int row, const LinearTerm *terms, int count);
// Clears the Hessian and the diagonal.
void kkt_clear_curvature(Kkt *kkt);
void kkt_add_curvature(Kkt *kkt, const Function *function, const double *z, double weight);
// Takes the fixed unknowns out of the Hessian, and gives them 1 in the diagonal.
void kkt_isolate(Kkt *kkt, const bool *fixed);
// Of a dense system: the Jacobian, rows x width, and for KKT_BY_COLUMNS the Hessian's lower
// triangle, width x width.
double *kkt_dense_jacobian(const Kkt *kkt);
double *kkt_dense_hessian(const Kkt *kkt);

// Adds `shift` times each pivot's own size to it. Fails if a pivot has the wrong sign, or with
// `stopped` set.
bool kkt_factor(Kkt *kkt, double shift);
// With the least shift that succeeds.
bool kkt_factor_shifted(Kkt *kkt);
void kkt_solve(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy);
// One round of iterative refinement, which wins back the digits that stiff rows cost.
void kkt_refine(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy);

// out += factor * jacobian * z, and the same with the transpose.
void kkt_multiply(const Kkt *kkt, double factor, const double *z, double *out);
void kkt_multiply_transposed(const Kkt *kkt, double factor, const double *y, double *out);
