// The data of an Lp. It is kept apart from GLPK's copy, which an abort or an interrupt destroys.
#pragma once

#include "engines/lp/lp.h"

#include <glpk.h>

// What rows and columns have in common.
typedef struct {
    double lower, upper;
    double scale;       // A power of two; 0 until chosen
    double unit;        // For a column, the size that the caller expects of it; 0 if unknown
    double value, dual; // Of the last solution; a column's dual is its reduced cost
    int status;         // In the last basis, as GLPK numbers it; 0 if none
    bool changed;       // Its bounds, scale or terms, since GLPK last saw it
} LpLine;

typedef struct {
    LpLine line;
    LinearTerms terms; // Each column at most once
    bool terms_changed;
    int slot; // Its number in GLPK; 0 while it has only been free, since GLPK need not know it
} LpRow;

typedef struct {
    LpLine line;
    double cost;
    bool cost_changed;
} LpColumn;

struct Lp {
    ARRAY(LpRow) rows;
    ARRAY(LpColumn) columns;
    Interrupt interrupt;
    bool has_bad_number;
    bool is_known_feasible;
    bool feasible_basis; // Only costs have changed since the last optimum
    bool is_box;         // At the last solve, no row was a constraint
    Ints position;       // Scratch: where a column is in the row being merged, from 1
    Ints dropped_slots;

    glp_prob *glpk;
    unsigned generation; // Of the GLPK environment that `glpk` belongs to
    double value;
    double box_bound; // What lp_proven_bound() gives for a box
};

// lp_scale.c: chooses a scale for every row and column that has none.
void lp_choose_scales(Lp *lp);
// lp_glpk.c
void lp_release_glpk(Lp *lp);
