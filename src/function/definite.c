#include "function/definite.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

static double *row_of(double *matrix, int n, int i)
{
    return matrix + (size_t)i * (size_t)n;
}

// A variable with no positive square must not occur at all.
static bool check_diagonal(double *matrix, int n, double *direction)
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
            double entry = row_of(matrix, n, i)[j];
            int flat = row_of(matrix, n, i)[i] > 0 ? j : i;
            int other = i + j - flat;
            if (entry == 0 || (row_of(matrix, n, flat)[flat] > 0 && isfinite(entry)))
                continue;
            if (direction) {
                vector_fill(direction, 0, n);
                direction[other] = 1;
                direction[flat] = -fmax(row_of(matrix, n, other)[other], fabs(entry)) / entry;
            }
            return false;
        }
    }
    return true;
}

// Solves for the vector whose form is the pivot that failed.
static void find_direction(double *factor, int n, int failed, const double *scale,
                           double *direction)
{
    vector_fill(direction, 0, n);
    vector_add(direction, -1, row_of(factor, n, failed), failed);
    for (int i = failed - 1; i >= 0; i--) {
        direction[i] /= row_of(factor, n, i)[i];
        vector_add(direction, -direction[i], row_of(factor, n, i), i);
    }
    direction[failed] = 1;
    for (int i = 0; i <= failed; i++)
        direction[i] *= scale[i];
}

// One row of Cholesky's factorisation, and its pivot. Leading zeros stay zero.
static double factorise_row(double *matrix, int n, int i, const double *scale, double slack)
{
    double *row = row_of(matrix, n, i);
    int first = 0;
    while (first < i && row[first] == 0)
        first++;
    for (int j = first; j < i; j++) {
        const double *above = row_of(matrix, n, j);
        row[j] =
            (row[j] * scale[i] * scale[j] - vector_dot(row + first, above + first, j - first)) /
            above[j];
    }
    return 1 + slack - vector_dot(row + first, row + first, i - first);
}

Definiteness matrix_definiteness(double *matrix, int n, double slack, Interrupt interrupt,
                                 double *direction)
{
    if (!check_diagonal(matrix, n, direction))
        return DEFINITE_NO;
    double *scale = NEW_ARRAY(double, n);
    Definiteness result = DEFINITE_YES;
    for (int i = 0; i < n && result == DEFINITE_YES; i++) {
        double *diagonal = row_of(matrix, n, i) + i;
        scale[i] = *diagonal > 0 ? 1 / sqrt(*diagonal) : 0;
        double pivot = factorise_row(matrix, n, i, scale, slack);
        *diagonal = sqrt(pivot);
        if (!(pivot > 0)) {
            result = DEFINITE_NO;
            if (direction)
                find_direction(matrix, n, i, scale, direction);
        } else if (i > 100 && interrupted(interrupt, NULL)) {
            result = DEFINITE_INTERRUPTED;
        }
    }
    free(scale);
    return result;
}

// Each square outweighs the products that its variable is in: this settles large sparse forms.
static bool is_diagonally_dominant(const Function *form, const Ints *variables)
{
    double *surplus = NEW_ARRAY(double, variables->count);
    for (int i = 0; i < form->quadratic.count; i++) {
        QuadraticTerm term = form->quadratic.items[i];
        double share = term.row == term.column ? term.coefficient / 2 * (1 + EIGENVALUE_ROUNDING)
                                               : -fabs(term.coefficient) / 2;
        surplus[place_in_list(variables, term.row)] += share;
        surplus[place_in_list(variables, term.column)] += share;
    }
    bool dominant = true;
    for (int i = 0; i < variables->count; i++)
        dominant = dominant && surplus[i] >= 0;
    free(surplus);
    return dominant;
}

// Releases the form, which has quadratic terms only.
static bool settle_form(Function *form, Interrupt interrupt)
{
    Ints variables = {0};
    function_list_variables(form, &variables);
    int n = variables.count;
    bool semidefinite = is_diagonally_dominant(form, &variables);
    if (!semidefinite && n <= MAX_DEFINITE_SIZE) {
        double *matrix = NEW_ARRAY(double, n *n);
        for (int i = 0; i < form->quadratic.count; i++) {
            QuadraticTerm term = form->quadratic.items[i];
            row_of(matrix, n,
                   place_in_list(&variables, term.row))[place_in_list(&variables, term.column)] =
                term.coefficient / (term.row == term.column ? 1 : 2);
        }
        semidefinite =
            matrix_definiteness(matrix, n, EIGENVALUE_ROUNDING, interrupt, NULL) == DEFINITE_YES;
        free(matrix);
    }
    ARRAY_FREE(variables);
    function_free(form);
    return semidefinite;
}

bool quadratic_is_convex(const Function *function, double sign, const Interval *box,
                         Interrupt interrupt)
{
    if (function->quadratic.count == 0)
        return true;
    Function form = {0};
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        term.coefficient *= sign;
        if (box[term.row].low != box[term.row].high &&
            box[term.column].low != box[term.column].high)
            ARRAY_PUSH(form.quadratic, term);
    }
    return settle_form(&form, interrupt);
}

// The constant 1 is taken as one more variable, numbered -1.
bool quadratic_is_sum_of_squares(const Function *function, Interrupt interrupt)
{
    Function form = {0};
    ARRAY_PUSH(form.quadratic, (QuadraticTerm){-1, -1, function->constant});
    for (int i = 0; i < function->linear.count; i++) {
        LinearTerm term = function->linear.items[i];
        ARRAY_PUSH(form.quadratic, (QuadraticTerm){term.variable, -1, term.coefficient});
    }
    for (int i = 0; i < function->quadratic.count; i++)
        ARRAY_PUSH(form.quadratic, function->quadratic.items[i]);
    return settle_form(&form, interrupt);
}
