#include "engines/milp/milp.h"

#include "engines/duality.h"
#include "numeric/tolerances.h"

void milp_free(Milp *milp)
{
    ARRAY_FREE(milp->lines);
    ARRAY_FREE(milp->terms);
    milp->columns = 0;
}

int milp_add_column(Milp *milp, Interval bounds, double size, bool is_integer)
{
    ARRAY_PUSH(milp->lines, (MilpLine){.bounds = bounds, .size = size, .is_integer = is_integer});
    return milp->columns++;
}

// A big coefficient on an integer column must not widen the tolerance of the continuous ones.
static double row_size(const Milp *milp, const LinearTerm *terms, int count)
{
    double continuous = 0;
    double whole = 0;
    for (int k = 0; k < count; k++) {
        const MilpLine *column = &milp->lines.items[terms[k].variable];
        double *largest = column->is_integer ? &whole : &continuous;
        *largest = fmax(*largest, fabs(terms[k].coefficient) * column->size);
    }
    if (continuous > 0)
        return fmax(continuous, BIG_M_SHARE * whole);
    return whole > 0 ? whole : 1;
}

int milp_add_row(Milp *milp, const LinearTerm *terms, int count, Interval bounds)
{
    MilpLine row = {.bounds = bounds, .size = row_size(milp, terms, count)};
    row.first = milp->terms.count;
    ARRAY_RESERVE(milp->terms, row.first + count + 1);
    for (int k = 0; k < count; k++)
        if (terms[k].coefficient != 0)
            milp->terms.items[milp->terms.count++] = terms[k];
    row.count = milp->terms.count - row.first;
    ARRAY_PUSH(milp->lines, row);
    return milp->lines.count - 1;
}

void milp_truncate(Milp *milp, int first)
{
    if (first >= milp->lines.count)
        return;
    milp->terms.count = milp->lines.items[first].first;
    milp->lines.count = first;
}

double milp_activity(const Milp *milp, int line, const double *x)
{
    const LinearTerm *terms = milp_terms(milp, line);
    double sum = 0;
    for (int k = 0; k < milp->lines.items[line].count; k++)
        sum += terms[k].coefficient * x[terms[k].variable];
    return sum;
}

// Moves the fixed integer columns to the row's side, where a big coefficient cancels exactly, and
// leaves them none of the row's slope.
static double take_out_fixed(const Milp *milp, Multiplier multiplier, double side, double *reduced)
{
    long double rest = side;
    const LinearTerm *terms = milp_terms(milp, multiplier.line);
    for (int k = 0; k < milp->lines.items[multiplier.line].count; k++) {
        const MilpLine *column = &milp->lines.items[terms[k].variable];
        if (column->is_integer && column->bounds.low == column->bounds.high)
            rest -= (long double)terms[k].coefficient * column->bounds.low;
        else
            reduced[terms[k].variable] -= multiplier.weight * terms[k].coefficient;
    }
    return (double)rest;
}

// Takes the rows' share off the slopes. Returns the size of the largest share.
static double combine_rows(const Milp *milp, const Multipliers *multipliers, ProvenSum *sum,
                           double *reduced)
{
    double pressure = 0;
    for (int i = 0; i < multipliers->count; i++) {
        Multiplier multiplier = multipliers->items[i];
        const MilpLine *row = &milp->lines.items[multiplier.line];
        double side = multiplier.weight > 0 ? row->bounds.low : row->bounds.high;
        if (multiplier.weight == 0 || isinf(side))
            continue;
        if (milp->is_delicate)
            side = take_out_fixed(milp, multiplier, side, reduced);
        proven_add(sum, multiplier.weight * side);
        double share = fabs(multiplier.weight) * row->size;
        pressure = share > pressure ? share : pressure;
        const LinearTerm *terms = milp_terms(milp, multiplier.line);
        for (int k = 0; k < row->count && !milp->is_delicate; k++)
            reduced[terms[k].variable] -= multiplier.weight * terms[k].coefficient;
    }
    return pressure;
}

double milp_proven_bound(const Milp *milp, double cost_weight, const Multipliers *multipliers,
                         const double *x, double *reduced)
{
    const MilpLine *columns = milp->lines.items;
    for (int j = 0; j < milp->columns; j++)
        reduced[j] = cost_weight * columns[j].cost;
    ProvenSum sum = {0};
    double pressure = combine_rows(milp, multipliers, &sum, reduced);
    double total = 0;
    double magnitude = 0;
    for (int j = 0; j < milp->columns; j++) {
        double end = reduced[j] > 0 ? columns[j].bounds.low : columns[j].bounds.high;
        double term = reduced[j] * end;
        if (isinf(end)) {
            Slope slope = {reduced[j], x[j], columns[j].bounds, columns[j].size};
            term = reduced[j] * x[j] - slope_descent(&slope, pressure);
        }
        total += term;
        magnitude += fabs(term);
    }
    return proven_low(&(ProvenSum){sum.total + total, sum.magnitude + magnitude});
}
