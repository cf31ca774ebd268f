// What the files of the simplex method share.
#pragma once

#include "base/random.h"
#include "engines/simplex/basis.h"
#include "engines/simplex/simplex.h"

// What is known of the present basis. A pivot forgets it all, and new bounds the last three.
typedef struct {
    bool is_factored;
    bool is_located;   // `values`, `lows` and `errors` are its solution
    bool is_feasible;  // Proved
    bool has_residues; // Of the solution
} Knowledge;

typedef struct {
    double high, low; // Of a row's terms
    double size;
} RowSum;

typedef struct Pivots Pivots;

enum { NONE = -1 };

struct Simplex {
    Arena arena; // Holds the arrays that do not grow, and those of its parts
    System system;
    Basis basis;
    Knowledge known;
    bool has_moved, has_dropped_rows;

    // By variable
    Stands *stands;
    Stands *sound_stands;           // The last basis that doubles could invert
    double *values, *lows, *errors; // The solution is value + low, to within the error
    Residue *residues;
    signed char *sides; // -1 for one that is clearly below its bounds, 1 above
    double *costs, *cost_errors;
    double *reduced; // Reduced costs; 0 unless the sign is certain
    double *prices;  // Those of the first sum, at its optimum
    bool *is_held;   // It is fixed, or moving it would raise the first sum
    bool *is_fixed;

    Ints doubts; // The variables that could move, and whose reduced costs have no clear sign
    double *dual_errors; // By row
    Estimate limit_prices[MAX_OUTCOMES];
    RowSum *sums;
    double *by_row, *by_place, *duals; // Scratch
    Residue *row_residues, *place_residues;
    Pivots *pivots;

    int unbounded_variable; // What doubles suggest, or NONE
    ExactVector *direction;
    ARRAY(unsigned char *) kept; // Stands, packed
};

typedef enum {
    VERDICT_OPTIMAL = LP_OPTIMAL,
    VERDICT_INFEASIBLE = LP_INFEASIBLE,
    VERDICT_UNBOUNDED = LP_UNBOUNDED,
    VERDICT_STOPPED = LP_FAILED,
    VERDICT_OPEN,
} Verdict;

static inline bool may_rise(const Simplex *simplex, int variable)
{
    Stand stand = simplex->stands[variable];
    return (simplex->is_held[variable] == false) & ((stand == AT_LOWER) | (stand == AT_REST));
}

static inline bool may_fall(const Simplex *simplex, int variable)
{
    Stand stand = simplex->stands[variable];
    return (simplex->is_held[variable] == false) & ((stand == AT_UPPER) | (stand == AT_REST));
}

// Whether it may move the way that lowers the sum, at a reduced cost of this sign.
static inline bool would_gain(const Simplex *simplex, int variable, double reduced)
{
    return reduced < 0 ? may_rise(simplex, variable) : reduced > 0 && may_fall(simplex, variable);
}

// estimates.c: the present basis in floating point, with error bounds, and its ties.

// Finds the solution, and returns how many variables are clearly beyond their bounds.
int estimate_solution(Simplex *simplex);
// Finds the reduced costs for `costs`, and returns how many variables would clearly lower the sum.
int estimate_prices(Simplex *simplex);
// Whether every variable that is not clearly within its bounds is exactly at one.
bool prove_feasible(Simplex *simplex);
// Whether every reduced cost that has no clear sign is exactly zero.
bool prove_ties(Simplex *simplex, const ExactVector *weights);
// False if the basis is singular, or the effort is stopped.
bool find_residues(Simplex *simplex);

// pivots.c, primal.c and dual.c
Pivots *pivots_create(const System *system, Arena *arena);
void pivots_free(Pivots *pivots);
// Before the first pivots for new costs, and after dual ones, which spoil the primal's weights.
void pivots_begin(Simplex *simplex);
// After both estimates: pivots until the sum is least, the variables are within their bounds, or
// the basis needs factoring anew. False if it could make no move.
bool pivot_primal(Simplex *simplex, int violations);
// The same from a basis at which no variable would lower the sum.
bool pivot_dual(Simplex *simplex);
// Makes it such a basis, if moving variables to their other bounds is enough.
bool flip_gaining(Simplex *simplex);

// rational.c

// The solution of a basis, by variable, or NULL if the effort is stopped. The caller frees it.
mpq_t *rational_solution(Basis *basis, const Stands *stands);
// Takes the present solution's doubles from the rationals.
void round_solution(Simplex *simplex, mpq_t *solution);
// Proves a verdict, or else makes one pivot. The basis must have its residues prepared.
Verdict rational_step(Simplex *simplex, ExactVector *weights);
