#include "function/enclosure.h"

#include <limits.h>

static const Interval ZERO = {0, 0};

Interval parabola_range(double a, double b, Interval x)
{
    if (b == 0)
        return interval_scale(interval_power(x, 2), a);
    // a*(x + s)^2 - a*s^2 with s = b/(2a), and a*x^2 + b*x as it stands, which is exact at x = 0.
    Interval shift = interval_divide(interval_point(b), interval_scale(interval_point(a), 2));
    Interval completed =
        interval_subtract(interval_power(interval_add(x, shift), 2), interval_power(shift, 2));
    Interval factored = interval_multiply(x, interval_add(interval_scale(x, a), interval_point(b)));
    return interval_meet(interval_scale(completed, a), factored);
}

Interval unary_range(const Atom *atom, Interval argument)
{
    static Interval (*const RANGES[])(Interval) = {
        [ATOM_EXP] = interval_exp,   [ATOM_LOG] = interval_log,    [ATOM_ABS] = interval_abs,
        [ATOM_SIN] = interval_sin,   [ATOM_COS] = interval_cos,    [ATOM_TAN] = interval_tan,
        [ATOM_ATAN] = interval_atan, [ATOM_FLOOR] = interval_floor};
    return atom->kind == ATOM_POWER ? interval_power(argument, atom->exponent)
                                    : RANGES[atom->kind](argument);
}

Interval atom_range(const Atom *atom, const Interval *box)
{
    Interval range = function_range(atom->arguments, box);
    if (atom_is_unary(atom))
        return unary_range(atom, range);
    if (atom->kind == ATOM_IF && (range.high <= 0 || range.low > 0))
        return function_range(&atom->arguments[range.high <= 0 ? 1 : 2], box);
    if (atom->kind == ATOM_IF)
        return interval_hull(function_range(&atom->arguments[1], box),
                             function_range(&atom->arguments[2], box));
    for (int i = 1; i < atom->count; i++) {
        Interval next = function_range(&atom->arguments[i], box);
        range = atom->kind == ATOM_PRODUCT
                    ? interval_multiply(range, next)
                    : (Interval){fmax(range.low, next.low), fmax(range.high, next.high)};
    }
    return range;
}

// Adds the linear terms from `*next` on whose variables are below `end`.
static Interval add_linear_range(Interval sum, const Function *function, const Interval *box,
                                 int *next, int end)
{
    for (; *next < function->linear.count && function->linear.items[*next].variable < end;
         ++*next) {
        LinearTerm term = function->linear.items[*next];
        sum = interval_add(sum, interval_scale(box[term.variable], term.coefficient));
    }
    return sum;
}

Interval function_range(const Function *function, const Interval *box)
{
    Interval sum = interval_point(function->constant);
    int next = 0;
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        if (term.row != term.column) {
            Interval product = interval_multiply(box[term.row], box[term.column]);
            sum = interval_add(sum, interval_scale(product, term.coefficient));
            continue;
        }
        sum = add_linear_range(sum, function, box, &next, term.row);
        bool paired =
            next < function->linear.count && function->linear.items[next].variable == term.row;
        double slope = paired ? function->linear.items[next++].coefficient : 0;
        sum = interval_add(sum, parabola_range(term.coefficient, slope, box[term.row]));
    }
    sum = add_linear_range(sum, function, box, &next, INT_MAX);
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        sum = interval_add(sum, interval_scale(atom_range(atom, box), atom->coefficient));
    }
    return sum;
}

typedef struct {
    const Interval *box, *u, *v;
} Directions;

static Interval multiply_add(Interval sum, Interval a, Interval b)
{
    return interval_add(sum, interval_multiply(a, b));
}

static Jet jet_of_variable(const Directions *at, int variable)
{
    return (Jet){at->box[variable], at->u[variable], at->v ? at->v[variable] : ZERO, ZERO};
}

static void jet_add(Jet *sum, double factor, Jet term)
{
    sum->value = interval_add(sum->value, interval_scale(term.value, factor));
    sum->du = interval_add(sum->du, interval_scale(term.du, factor));
    sum->dv = interval_add(sum->dv, interval_scale(term.dv, factor));
    sum->duv = interval_add(sum->duv, interval_scale(term.duv, factor));
}

static Jet jet_multiply(const Directions *at, Jet a, Jet b)
{
    Jet product = {interval_multiply(a.value, b.value),
                   multiply_add(interval_multiply(a.du, b.value), a.value, b.du), ZERO, ZERO};
    if (at->v) {
        product.dv = multiply_add(interval_multiply(a.dv, b.value), a.value, b.dv);
        product.duv = multiply_add(interval_multiply(a.duv, b.value), a.value, b.duv);
        product.duv = multiply_add(multiply_add(product.duv, a.du, b.dv), a.dv, b.du);
    }
    return product;
}

static Jet jet_max(Jet a, Jet b)
{
    if (a.value.low > b.value.high || b.value.low > a.value.high)
        return a.value.low > b.value.high ? a : b;
    return (Jet){{fmax(a.value.low, b.value.low), fmax(a.value.high, b.value.high)},
                 interval_hull(a.du, b.du),
                 interval_hull(a.dv, b.dv),
                 WHOLE_LINE};
}

// Encloses base^(exponent - drop), although the subtraction may round.
static Interval lowered_power(Interval base, double exponent, double drop)
{
    Interval lowered = interval_subtract(interval_point(exponent), interval_point(drop));
    Interval result = interval_power(base, lowered.low);
    return lowered.low == lowered.high ? result
                                       : interval_hull(result, interval_power(base, lowered.high));
}

static Bending power_bending(Interval value, Interval base, double p)
{
    if (p < 0 && base.low < 0 && base.high > 0)
        return (Bending){value, WHOLE_LINE, WHOLE_LINE}; // It jumps at the pole
    Interval factor = interval_scale(interval_add(interval_point(p), interval_point(-1)), p);
    return (Bending){value, interval_scale(lowered_power(base, p, 1), p),
                     interval_multiply(lowered_power(base, p, 2), factor)};
}

static Interval one_plus_square(Interval a)
{
    return interval_add(interval_point(1), interval_power(a, 2));
}

static Bending abs_bending(Interval value, Interval u)
{
    if (u.low > 0 || u.high < 0)
        return (Bending){value, interval_point(u.low > 0 ? 1 : -1), ZERO};
    return (Bending){value, {-1, 1}, WHOLE_LINE};
}

Bending unary_bending(const Atom *atom, Interval u)
{
    Interval value = unary_range(atom, u);
    Interval slope;
    switch (atom->kind) {
    case ATOM_POWER:
        return power_bending(value, u, atom->exponent);
    case ATOM_EXP:
        return (Bending){value, value, value};
    case ATOM_LOG:
        slope = interval_power((Interval){fmax(u.low, 0), fmax(u.high, 0)}, -1);
        return (Bending){value, slope, interval_negate(interval_power(slope, 2))};
    case ATOM_SIN:
        return (Bending){value, interval_cos(u), interval_negate(value)};
    case ATOM_COS:
        return (Bending){value, interval_negate(interval_sin(u)), interval_negate(value)};
    case ATOM_TAN:
        slope = isfinite(value.low) ? one_plus_square(value) : WHOLE_LINE;
        return (Bending){value, slope, interval_multiply(interval_scale(value, 2), slope)};
    case ATOM_ATAN:
        slope = interval_power(one_plus_square(u), -1);
        return (Bending){value, slope,
                         interval_multiply(interval_scale(u, -2), interval_power(slope, 2))};
    case ATOM_FLOOR:
        return value.low == value.high ? (Bending){value, ZERO, ZERO}
                                       : (Bending){value, {0, INFINITY}, WHOLE_LINE};
    default:
        return abs_bending(value, u);
    }
}

static Jet jet_unary(const Directions *at, const Atom *atom, Jet inner)
{
    Bending outer = unary_bending(atom, inner.value);
    Interval slope = outer.slope;
    Interval both =
        at->u == at->v ? interval_power(inner.du, 2) : interval_multiply(inner.du, inner.dv);
    return (Jet){outer.value, interval_multiply(slope, inner.du),
                 interval_multiply(slope, inner.dv),
                 multiply_add(interval_multiply(slope, inner.duv), outer.bend, both)};
}

static Jet jet_if(const Directions *at, const Atom *atom, Jet test)
{
    if (test.value.high <= 0 || test.value.low > 0)
        return function_jet(&atom->arguments[test.value.high <= 0 ? 1 : 2], at->box, at->u, at->v);
    return (Jet){atom_range(atom, at->box), WHOLE_LINE, WHOLE_LINE, WHOLE_LINE};
}

static Jet atom_jet(const Directions *at, const Atom *atom)
{
    Jet jet = function_jet(atom->arguments, at->box, at->u, at->v);
    if (atom_is_unary(atom))
        return jet_unary(at, atom, jet);
    if (atom->kind == ATOM_IF)
        return jet_if(at, atom, jet);
    for (int i = 1; i < atom->count; i++) {
        Jet next = function_jet(&atom->arguments[i], at->box, at->u, at->v);
        jet = atom->kind == ATOM_PRODUCT ? jet_multiply(at, jet, next) : jet_max(jet, next);
    }
    return jet;
}

Jet function_jet(const Function *function, const Interval *box, const Interval *u,
                 const Interval *v)
{
    Directions at = {box, u, v};
    Jet sum = {interval_point(function->constant), ZERO, ZERO, ZERO};
    for (int i = 0; i < function->linear.count; i++) {
        LinearTerm term = function->linear.items[i];
        jet_add(&sum, term.coefficient, jet_of_variable(&at, term.variable));
    }
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        Jet product =
            jet_multiply(&at, jet_of_variable(&at, term.row), jet_of_variable(&at, term.column));
        if (term.row == term.column)
            product.value = interval_power(box[term.row], 2);
        jet_add(&sum, term.coefficient, product);
    }
    for (int i = 0; i < function->atoms.count; i++)
        jet_add(&sum, function->atoms.items[i].coefficient,
                atom_jet(&at, &function->atoms.items[i]));
    return sum;
}
