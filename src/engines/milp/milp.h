// A linear program with integer columns: minimise cost . x within bounds on columns and rows.
//
// Columns and rows are both "lines", numbered together: the columns first, then row i as line
// `columns + i`.
#pragma once

#include "function/function.h"
#include "numeric/interval.h"

typedef struct {
    Interval bounds;
    double size; // A change in it that counts as large. Tolerances are shares of it.
    double cost;
    double extent; // The largest magnitude that a column has been seen to need
    bool is_integer;
    int first, count; // A row's terms
} MilpLine;

// A zeroed Milp is empty.
typedef struct {
    int columns;
    bool is_delicate; // Differences that matter are within the tolerances of a simplex method
    ARRAY(MilpLine) lines;
    LinearTerms terms;
} Milp;

void milp_free(Milp *milp);
// All columns come before the first row. Both return the new line.
int milp_add_column(Milp *milp, Interval bounds, double size, bool is_integer);
// No column may appear twice among the terms.
int milp_add_row(Milp *milp, const LinearTerm *terms, int count, Interval bounds);
// Removes the rows from line `first` on.
void milp_truncate(Milp *milp, int first);

static inline const LinearTerm *milp_terms(const Milp *milp, int line)
{
    return milp->terms.items + milp->lines.items[line].first;
}

double milp_activity(const Milp *milp, int line, const double *x);

// A weight on one row, of a combination that proves something.
typedef struct {
    int line;
    double weight;
} Multiplier;
typedef ARRAY(Multiplier) Multipliers;

// A lower bound on cost_weight * cost . x within the present bounds, computed from the data alone,
// so that it holds however wrong the multipliers are. With a cost_weight of 0, a positive bound
// proves that nothing is feasible. Sets the slope that is left on each column. x is only a centre
// for rounding errors on unbounded columns.
double milp_proven_bound(const Milp *milp, double cost_weight, const Multipliers *multipliers,
                         const double *x, double *reduced);
