// Building and reading an Lp. lp_glpk.c solves it.
#include "engines/lp/lp_private.h"

#include "base/memory.h"
#include "engines/duality.h"
#include "engines/sizes.h"
#include "numeric/tolerances.h"

#include <float.h>

Lp *lp_create(Interrupt interrupt)
{
    Lp *lp = NEW(Lp);
    lp->interrupt = interrupt;
    return lp;
}

Lp *lp_from_program(const Program *program, Interrupt interrupt)
{
    Lp *lp = lp_create(interrupt);
    for (int j = 0; j < program->variable_count; j++)
        lp_add_column(lp, program->lower[j], program->upper[j], 0);
    double *units = natural_sizes(program);
    lp_set_units(lp, units, program->variable_count);
    free(units);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        const Function *f = &row->function;
        int variable = 0;
        Interval allowed;
        if (row_is_bound(row, &variable, &allowed)) {
            const LpLine *line = &lp->columns.items[variable].line;
            lp_set_column_bounds(lp, variable, fmax(line->lower, allowed.low),
                                 fmin(line->upper, allowed.high));
        } else if (function_is_affine(f)) {
            lp_add_row(lp, f->linear.items, f->linear.count, row->lower - f->constant,
                       row->upper - f->constant);
            continue;
        }
        lp_add_row(lp, NULL, 0, -INFINITY, INFINITY);
    }
    return lp;
}

void lp_free(Lp *lp)
{
    if (!lp)
        return;
    lp_release_glpk(lp);
    lp_truncate_rows(lp, 0);
    ARRAY_FREE(lp->rows);
    ARRAY_FREE(lp->columns);
    ARRAY_FREE(lp->position);
    ARRAY_FREE(lp->dropped_slots);
    free(lp);
}

int lp_column_count(const Lp *lp)
{
    return lp->columns.count;
}

int lp_row_count(const Lp *lp)
{
    return lp->rows.count;
}

static double checked(Lp *lp, double coefficient)
{
    if (fabs(coefficient) <= LP_LARGEST)
        return fabs(coefficient) < LP_SMALLEST ? 0 : coefficient;
    lp->has_bad_number = true;
    return 0;
}

static void set_bounds(Lp *lp, LpLine *line, double lower, double upper)
{
    lower = lower < -LP_LARGEST ? -INFINITY : checked(lp, lower);
    upper = upper > LP_LARGEST ? INFINITY : checked(lp, upper);
    if (lower > upper && lower - upper <= 4 * DBL_EPSILON * fabs(upper))
        lower = upper;
    if (lower == line->lower && upper == line->upper)
        return;
    line->lower = lower;
    line->upper = upper;
    line->changed = true;
    lp->feasible_basis = false;
}

int lp_add_column(Lp *lp, double lower, double upper, double cost)
{
    ARRAY_PUSH(lp->columns, (LpColumn){.line.changed = true, .cost = checked(lp, cost)});
    ARRAY_PUSH(lp->position, 0);
    lp->feasible_basis = false;
    set_bounds(lp, &ARRAY_LAST(lp->columns).line, lower, upper);
    return lp->columns.count - 1;
}

int lp_add_row(Lp *lp, const LinearTerm *terms, int count, double lower, double upper)
{
    int row = lp->rows.count;
    ARRAY_PUSH(lp->rows, (LpRow){.line.changed = true});
    lp->feasible_basis = false;
    lp_set_row_bounds(lp, row, lower, upper);
    lp_set_row(lp, row, terms, count);
    return row;
}

int lp_add_dense_row(Lp *lp, const double *coefficients, int count, double lower, double upper)
{
    int row = lp_add_row(lp, NULL, 0, lower, upper);
    lp_set_dense_row(lp, row, coefficients, count);
    return row;
}

static void note_new_terms(Lp *lp, LpRow *row)
{
    int kept = 0;
    for (int k = 0; k < row->terms.count; k++) {
        LinearTerm term = row->terms.items[k];
        term.coefficient = checked(lp, term.coefficient);
        if (term.coefficient != 0)
            row->terms.items[kept++] = term;
    }
    row->terms.count = kept;
    row->terms_changed = row->line.changed = true;
    row->line.scale = 0;
    lp->feasible_basis = false;
}

static bool has_terms(const LpRow *row, const LinearTerm *terms, int count)
{
    if (row->terms.count != count)
        return false;
    for (int k = 0; k < count; k++)
        if (row->terms.items[k].variable != terms[k].variable ||
            row->terms.items[k].coefficient != terms[k].coefficient)
            return false;
    return true;
}

void lp_set_row(Lp *lp, int row, const LinearTerm *terms, int count)
{
    LpRow *target = &lp->rows.items[row];
    if (has_terms(target, terms, count))
        return; // Keeps the factorisation
    target->terms.count = 0;
    ARRAY_RESERVE(target->terms, count);
    for (int k = 0; k < count; k++) {
        int *position = &lp->position.items[terms[k].variable];
        if (*position) {
            target->terms.items[*position - 1].coefficient += terms[k].coefficient;
        } else {
            target->terms.items[target->terms.count++] = terms[k];
            *position = target->terms.count;
        }
    }
    for (int k = 0; k < count; k++)
        lp->position.items[terms[k].variable] = 0;
    note_new_terms(lp, target);
}

void lp_set_dense_row(Lp *lp, int row, const double *coefficients, int count)
{
    LinearTerm *terms = NEW_ARRAY(LinearTerm, count);
    int used = 0;
    for (int j = 0; j < count; j++)
        if (coefficients[j] != 0)
            terms[used++] = (LinearTerm){j, coefficients[j]};
    lp_set_row(lp, row, terms, used);
    free(terms);
}

static void set_entry(Lp *lp, LpRow *row, int column, double coefficient)
{
    int k = row->terms.count - 1;
    while (k >= 0 && row->terms.items[k].variable != column)
        k--;
    if (coefficient == (k < 0 ? 0 : row->terms.items[k].coefficient))
        return;
    if (k < 0)
        ARRAY_PUSH(row->terms, (LinearTerm){column, coefficient});
    else
        row->terms.items[k].coefficient = coefficient;
    note_new_terms(lp, row);
}

void lp_set_column(Lp *lp, int column, const LinearTerm *terms, int count)
{
    double *entries = NEW_ARRAY(double, lp->rows.count);
    for (int k = 0; k < count; k++)
        entries[terms[k].variable] += terms[k].coefficient;
    for (int i = 0; i < lp->rows.count; i++)
        set_entry(lp, &lp->rows.items[i], column, entries[i]);
    free(entries);
}

void lp_set_row_bounds(Lp *lp, int row, double lower, double upper)
{
    set_bounds(lp, &lp->rows.items[row].line, lower, upper);
}

void lp_set_column_bounds(Lp *lp, int column, double lower, double upper)
{
    set_bounds(lp, &lp->columns.items[column].line, lower, upper);
}

void lp_set_cost(Lp *lp, int column, double cost)
{
    LpColumn *target = &lp->columns.items[column];
    cost = checked(lp, cost);
    target->cost_changed = target->cost_changed || cost != target->cost;
    target->cost = cost;
}

void lp_truncate_rows(Lp *lp, int first)
{
    for (; lp->rows.count > first; lp->rows.count--) {
        LpRow *row = &ARRAY_LAST(lp->rows);
        if (row->slot)
            ARRAY_PUSH(lp->dropped_slots, row->slot);
        ARRAY_FREE(row->terms);
    }
}

double lp_value(const Lp *lp)
{
    return lp->value;
}

double lp_primal(const Lp *lp, int column)
{
    return lp->columns.items[column].line.value;
}

void lp_primals(const Lp *lp, double *x, int count)
{
    for (int j = 0; j < count; j++)
        x[j] = lp_primal(lp, j);
}

double lp_dual(const Lp *lp, int row)
{
    return lp->rows.items[row].line.dual;
}

double lp_reduced_cost(const Lp *lp, int column)
{
    return lp->columns.items[column].line.dual;
}

double lp_proven_bound(const Lp *lp)
{
    if (lp->is_box)
        return lp->box_bound;
    int n = lp->columns.count;
    double *reduced = NEW_ARRAY(double, n);
    double pressure = 0; // The largest scaled cost or dual, against which rounding is measured
    for (int j = 0; j < n; j++) {
        reduced[j] = lp->columns.items[j].cost;
        pressure = fmax(pressure, fabs(reduced[j]) * lp->columns.items[j].line.scale);
    }
    ProvenSum sum = {0};
    for (int i = 0; i < lp->rows.count; i++) {
        const LpRow *row = &lp->rows.items[i];
        double dual = row->line.dual;
        if (dual == 0)
            continue;
        proven_add(&sum, dual * (dual > 0 ? row->line.lower : row->line.upper));
        pressure = fmax(pressure, LP_DUAL_PRESSURE * fabs(dual) / row->line.scale);
        for (int k = 0; k < row->terms.count; k++)
            reduced[row->terms.items[k].variable] -= dual * row->terms.items[k].coefficient;
    }
    for (int j = 0; j < n; j++) {
        const LpLine *line = &lp->columns.items[j].line;
        Slope slope = {reduced[j], line->value, {line->lower, line->upper}, line->scale};
        proven_add(&sum, reduced[j] * line->value);
        proven_add(&sum, -slope_descent(&slope, pressure));
    }
    free(reduced);
    return proven_low(&sum);
}
