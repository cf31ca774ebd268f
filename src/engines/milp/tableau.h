// The dual simplex method on a dense tableau, for the nodes of a search.
//
// A node's tableau is a copy of its parent's, less the columns that have been fixed and the cuts
// that have gone slack, so deep nodes are small and each takes a pivot or two. Nothing here is
// trusted: the caller proves what it needs from the multipliers.
#pragma once

#include "base/interrupt.h"
#include "engines/milp/milp.h"

// A line of the Milp, and its present value.
typedef struct {
    int line;
    double value;
} Slot;

// A nonbasic line that can move the leaving one towards its bound.
typedef struct {
    int column;
    double ratio, slope;
} Breakpoint;

// Each basic line is a combination of the nonbasic ones. A zeroed Tableau is empty.
typedef struct {
    ARRAY(Slot) basic, nonbasic;
    Doubles entries; // Row by row: the cost, then each basic line
    double cost;
    int next_line; // The first line of the Milp that it has not taken in
    int blocked;   // After TABLEAU_INFEASIBLE: the basic line that cannot reach its bounds
    ARRAY(Breakpoint) breakpoints;
    Ints kept;
} Tableau;

typedef enum {
    TABLEAU_OPTIMAL,
    TABLEAU_CUT_OFF, // The cost has passed the cutoff
    TABLEAU_INFEASIBLE,
    TABLEAU_UNFINISHED, // The pivots allowed are used up
} TableauResult;

void tableau_free(Tableau *tableau);
// Starts afresh with no rows. x gets the value of every column.
void tableau_reset(Tableau *tableau, const Milp *milp, double *x);
// Bounds may only narrow in the copy. Cuts are the lines from `first_cut` on.
void tableau_copy(Tableau *to, const Tableau *from, const Milp *milp, int first_cut);
// Takes in new rows and bounds. `x` must hold the fixed columns, and gets the others.
void tableau_update(Tableau *tableau, const Milp *milp, double *x);
// Adds the entries that it touches to `work`.
TableauResult tableau_solve(Tableau *tableau, const Milp *milp, double cutoff, int most_pivots,
                            double *work);

enum { COST_ROW = -1 };

static inline double *tableau_row(const Tableau *tableau, int row)
{
    return tableau->entries.items + (size_t)(row + 1) * (size_t)tableau->nonbasic.count;
}

// Sets a nonbasic line, and the basic ones follow.
void tableau_move(Tableau *tableau, int column, double value);
// The row's line leaves the basis with the value `end`. Returns the work.
double tableau_pivot(Tableau *tableau, int row, int column, double end);

// Writes the columns that the tableau still has.
void tableau_point(const Tableau *tableau, const Milp *milp, double *x);
// Those that bound the cost, and those that refute the blocked line.
void tableau_duals(const Tableau *tableau, const Milp *milp, Multipliers *multipliers);
void tableau_refutation(const Tableau *tableau, const Milp *milp, Multipliers *multipliers);
