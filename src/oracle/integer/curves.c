#include "oracle/integer/curves.h"

#include "base/memory.h"
#include "function/definite.h"
#include "function/enclosure.h"
#include "numeric/tolerances.h"

// A larger dense quadratic stays one curve.
enum { MOST_FACTORED = 400 };

void curves_free(Curves *curves)
{
    for (int k = 0; k < curves->curves.count; k++) {
        function_free(&curves->curves.items[k].function);
        ARRAY_FREE(curves->curves.items[k].variables);
    }
    ARRAY_FREE(curves->curves);
    ARRAY_FREE(curves->gradient);
    ARRAY_FREE(curves->point);
    ARRAY_FREE(curves->cut);
}

// Takes over the function.
static void add_curve(Curves *curves, Function function, bool is_squared)
{
    Curve curve = {.function = function, .is_squared = is_squared};
    function_list_variables(&function, &curve.variables);
    ARRAY_PUSH(curves->curves, curve);
}

static void add_root(Curves *curves, const Ints *variables, const double *row, double pivot)
{
    Function root = {0};
    for (int k = 0; k < variables->count; k++)
        if (row[k] != 0)
            ARRAY_PUSH(root.linear, (LinearTerm){variables->items[k], row[k] / sqrt(pivot)});
    add_curve(curves, root, true);
}

// Cholesky's method, with the largest pivot first. It ends where the rest is rounding.
static void factor_matrix(Curves *curves, const Ints *variables, double *matrix)
{
    int n = variables->count;
    double *row = NEW_ARRAY(double, n);
    double *least = NEW_ARRAY(double, n);
    for (int k = 0; k < n; k++)
        least[k] = NEGLIGIBLE_PIVOT * matrix[k * n + k];
    for (;;) {
        int best = -1;
        for (int k = 0; k < n; k++)
            if (matrix[k * n + k] > least[k] &&
                (best < 0 || matrix[k * n + k] > matrix[best * n + best]))
                best = k;
        if (best < 0)
            break;
        vector_copy(row, matrix + best * n, n);
        add_root(curves, variables, row, row[best]);
        for (int k = 0; k < n; k++) {
            vector_add(matrix + k * n, -row[k] / row[best], row, n);
            matrix[k * n + best] = 0;
        }
    }
    free(row);
    free(least);
}

// Takes over a convex quadratic form.
static void add_squares(Curves *curves, Function form)
{
    Ints variables = {0};
    function_list_variables(&form, &variables);
    int n = variables.count;
    if (function_is_separable(&form)) {
        for (int k = 0; k < form.quadratic.count; k++) {
            QuadraticTerm term = form.quadratic.items[k];
            add_root(curves, &(Ints){&term.row, 1, 1}, &term.coefficient, term.coefficient);
        }
    } else if (n > MOST_FACTORED) {
        add_curve(curves, function_scaled(&form, 1), false);
    } else {
        double *matrix = NEW_ARRAY(double, n *n);
        for (int k = 0; k < form.quadratic.count; k++) {
            QuadraticTerm term = form.quadratic.items[k];
            int i = place_in_list(&variables, term.row);
            int j = place_in_list(&variables, term.column);
            matrix[i * n + j] += term.coefficient / 2;
            matrix[j * n + i] += term.coefficient / 2;
        }
        factor_matrix(curves, &variables, matrix);
        free(matrix);
    }
    function_free(&form);
    ARRAY_FREE(variables);
}

static Function atom_alone(const Function *function, int index)
{
    Function alone = {0};
    ARRAY_PUSH(alone.atoms, atom_copy(&function->atoms.items[index]));
    return alone;
}

static bool terms_are_convex(const Function *function, const Domain *domain)
{
    // No variable is left out for being fixed, since each enters the factors.
    Interval *everywhere = NEW_ARRAY(Interval, domain->variable_count);
    for (int j = 0; j < domain->variable_count; j++)
        everywhere[j] = WHOLE_LINE;
    bool convex = quadratic_is_convex(function, 1, everywhere, NO_INTERRUPT);
    free(everywhere);
    for (int k = 0; convex && k < function->atoms.count; k++) {
        Function alone = atom_alone(function, k);
        convex = function_convexity(&alone, 1, domain) != CONVEX_UNPROVED;
        function_free(&alone);
    }
    return convex;
}

static void take_apart(Curves *curves, const Function *function, const Domain *domain)
{
    if (!terms_are_convex(function, domain)) {
        Function bend = function_scaled(function, 1);
        bend.constant = 0;
        bend.linear.count = 0;
        add_curve(curves, bend, false);
        return;
    }
    add_squares(curves, function_scaled(&(Function){.quadratic = function->quadratic}, 1));
    for (int k = 0; k < function->atoms.count; k++)
        add_curve(curves, atom_alone(function, k), false);
}

// Its value at x. The gradient is left in curves->gradient, for the curve's own variables.
static double evaluate(Curves *curves, const Curve *curve, const double *x)
{
    double *gradient = curves->gradient.items;
    for (int k = 0; k < curve->variables.count; k++)
        gradient[curve->variables.items[k]] = 0;
    double value = curve->is_squared ? function_value(&curve->function, x) : 0;
    double own =
        function_add_gradient(&curve->function, x, curve->is_squared ? 2 * value : 1, gradient);
    return curve->is_squared ? value * value : own;
}

// The most that the curve changes as one variable moves by its size, from a point that is `share`
// of its size inside in that variable, and half as far in the others.
static double slope_size(Curves *curves, const Curve *curve, const Milp *milp, int moved,
                         double share)
{
    double *x = curves->point.items;
    for (int k = 0; k < curve->variables.count; k++) {
        const MilpLine *column = &milp->lines.items[curve->variables.items[k]];
        double near = clamp(0, column->bounds.low, column->bounds.high);
        double step = (k == moved ? share : share / 2) * column->size;
        x[curve->variables.items[k]] =
            near + step <= column->bounds.high ? near + step : near - step;
    }
    evaluate(curves, curve, x);
    double size = 0;
    for (int k = 0; k < curve->variables.count; k++) {
        int j = curve->variables.items[k];
        size = fmax(size, fabs(curves->gradient.items[j]) * milp->lines.items[j].size);
    }
    return isfinite(size) ? size : 0;
}

// One point could be where the curve is level, so three are tried that are not in line.
static double curve_size(Curves *curves, const Curve *curve, const Milp *milp)
{
    double size = fmax(slope_size(curves, curve, milp, -1, 1),
                       fmax(slope_size(curves, curve, milp, 0, 0.9),
                            slope_size(curves, curve, milp, curve->variables.count - 1, 0.4)));
    return size > 0 ? size : 1;
}

void curves_linearise(Curves *curves, const Function *function, const Domain *domain, Milp *milp,
                      LinearTerms *terms)
{
    for (int k = 0; k < function->linear.count; k++)
        ARRAY_PUSH(*terms, function->linear.items[k]);
    if (function_is_affine(function))
        return;
    ARRAY_RESERVE(curves->gradient, domain->variable_count);
    ARRAY_RESERVE(curves->point, domain->variable_count);
    int first = curves->curves.count;
    take_apart(curves, function, domain);
    for (int k = first; k < curves->curves.count; k++) {
        Curve *curve = &curves->curves.items[k];
        double least = curve->is_squared ? 0 : function_range(&curve->function, domain->box).low;
        curve->column = milp_add_column(milp, (Interval){least, INFINITY},
                                        curve_size(curves, curve, milp), false);
        ARRAY_PUSH(*terms, (LinearTerm){curve->column, 1});
    }
}

// Leaves the tangent at `at` in curves->cut, and returns its limit; NaN if it is undefined or too
// steep to compute with.
static double tangent_at(Curves *curves, const Curve *curve, const double *at, const Milp *milp)
{
    double limit = -evaluate(curves, curve, at);
    double steepest = milp->lines.items[curve->column].size / STEEPEST_TANGENT;
    curves->cut.count = 0;
    for (int k = 0; k < curve->variables.count; k++) {
        int j = curve->variables.items[k];
        double slope = curves->gradient.items[j];
        if (!(fabs(slope) * milp->lines.items[j].size <= steepest))
            return NAN;
        ARRAY_PUSH(curves->cut, (LinearTerm){j, slope});
        limit += slope * at[j];
    }
    ARRAY_PUSH(curves->cut, (LinearTerm){curve->column, -1});
    return isfinite(limit) ? limit : NAN;
}

static bool add_tangent(Curves *curves, const Curve *curve, const double *x, const double *inside,
                        Milp *milp)
{
    double *at = curves->point.items;
    double limit = NAN;
    for (int s = 0; s < COUNT_OF(TANGENT_RETREATS) && isnan(limit); s++) {
        for (int k = 0; k < curve->variables.count; k++) {
            int j = curve->variables.items[k];
            Interval bounds = milp->lines.items[j].bounds;
            double from = clamp(x[j], bounds.low, bounds.high);
            at[j] = from + TANGENT_RETREATS[s] * (inside[j] - from);
        }
        limit = tangent_at(curves, curve, at, milp);
    }
    if (isnan(limit))
        return false;
    int line =
        milp_add_row(milp, curves->cut.items, curves->cut.count, (Interval){-INFINITY, limit});
    if (milp_activity(milp, line, x) - limit > LEAST_TANGENT_DEPTH * milp->lines.items[line].size)
        return true;
    milp_truncate(milp, line);
    return false;
}

bool curves_separate(Curves *curves, const double *x, const double *inside, Milp *milp)
{
    bool added = false;
    for (int k = 0; k < curves->curves.count; k++)
        added |= add_tangent(curves, &curves->curves.items[k], x, inside, milp);
    return added;
}
