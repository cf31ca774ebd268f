// The tableau in floating point, between two factorings of the basis. Its pivots only have to be
// right most of the time: whatever basis they end at is checked.
#pragma once

#include "engines/simplex/simplex_private.h"
#include "numeric/heap.h"

enum { MOST_UPDATES = 48, FLIP = -2 };

// A pivot since the basis was factored. Its column, without the pivot, is in the arrays of Pivots.
typedef struct {
    int place, end;
    double pivot;
} Update;

// A basic variable as the pivots see it. One that is beyond a bound may only come back to it.
typedef struct {
    int variable;
    double value, lower, upper, unit;
    double weight; // For the dual method's choice
    double shift;  // An infinitesimal part of its value, which keeps degenerate pivots from cycling
} Basic;

struct Pivots {
    Basic *basics;  // By place
    double *column; // By place: the entering one, solved
    // By variable
    double *row, *weights;
    double *ways;     // 1 if it may only fall, and -1 if it may only rise
    double *freedoms; // 1 if it may do both

    Update updates[MOST_UPDATES];
    int update_count;
    Ints update_places;
    Doubles update_values;
    bool has_shifts;
    Random random;
    Heap breaks;
};

// The move of the entering variable.
typedef struct {
    int variable;
    double way; // 1 or -1
    int place;  // Of the variable that leaves, or FLIP to its own other bound, or NONE
    double length, shift;
} Move;

// Takes in the estimates. A variable that is beyond a bound gets the bounds that bring it back.
void pivots_begin_round(Simplex *simplex);
// Solves for `by_row`, or for a variable's column, into the pivots' column.
void pivots_solve(Simplex *simplex);
void pivots_solve_column(Simplex *simplex, int variable);
// Into the pivots' row: how the variable at a place moves with each of the others.
void pivots_solve_row(Simplex *simplex, int place);
// After both of those: the variable that enters takes the place of one that goes to a bound.
void pivots_exchange(Simplex *simplex, const Move *move, Stand bound);

static inline void set_stand(Simplex *simplex, int variable, Stand stand)
{
    simplex->stands[variable] = (Stands)stand;
    simplex->pivots->ways[variable] = may_fall(simplex, variable) - may_rise(simplex, variable);
    simplex->pivots->freedoms[variable] = may_fall(simplex, variable) * may_rise(simplex, variable);
}
