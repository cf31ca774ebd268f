// The linear relaxation at the present node of a depth-first search. It is solved on a stack of
// dense tableaux, and by GLPK where those would be too large or have lost their accuracy.
#pragma once

#include "engines/lp/lp.h"
#include "engines/milp/tableau.h"

typedef enum {
    NODE_OPEN,   // It has a point, and a bound that is not above the cutoff
    NODE_CLOSED, // Nothing in it costs as little as the cutoff
    NODE_UNBOUNDED,
    NODE_FAILED, // Nothing is known
    NODE_INTERRUPTED,
} NodeResult;

// What a node changed, to be undone.
typedef struct {
    int line;
    Interval bounds;
} BoundChange;

typedef struct {
    int changes, lines; // The counts to go back to
    bool has_copy;      // Otherwise it works in its parent's tableau
} Level;

typedef struct {
    Milp *milp;
    Interrupt interrupt;
    double work; // About the number of multiplications so far

    // After NODE_OPEN
    double *x, *reduced;
    double bound;

    int first_cut;
    ARRAY(BoundChange) trail;
    ARRAY(Level) levels;
    ARRAY(Tableau) tableaux;
    int top;       // The tableau in use
    bool is_stale; // It must start afresh
    bool is_dense; // The program is small enough for tableaux
    double next_poll;
    Multipliers multipliers;
    Lp *lp;
    int lp_lines; // The lines before this one are in `lp` as they stand
} MilpNode;

void node_init(MilpNode *node, Milp *milp, Interrupt interrupt);
void node_free(MilpNode *node);
// Starts at the root, after any changes to the Milp's rows and costs.
void node_restart(MilpNode *node);

// Opens a child of the present node; and goes back, undoing its bounds and its cuts.
void node_push(MilpNode *node);
void node_pop(MilpNode *node);
void node_narrow(MilpNode *node, int column, Interval bounds);
// Makes the next solve start afresh, so that fixed columns are exactly at their values.
void node_refresh(MilpNode *node);
// Takes in new costs, after NODE_OPEN and before any other change. The next solve starts from
// there.
void node_reprice(MilpNode *node);
// Lets go of the cuts that are slack.
void node_tidy(MilpNode *node);

NodeResult node_solve(MilpNode *node, double cutoff);
// The same by GLPK, which can also tell that a node is unbounded.
NodeResult node_solve_by_glpk(MilpNode *node, double cutoff);
