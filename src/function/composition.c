#include "function/composition.h"

#include "function/definite.h"
#include "function/enclosure.h"
#include "function/perspective.h"
#include "numeric/tolerances.h"

// Several rules may be tried at each level, so nesting could otherwise cost without end.
enum { MOST_RETRIES = 2000 };

typedef struct {
    const Domain *domain;
    int retries;
    bool in_section; // Of a perspective
} Prover;

static bool is_convex(Prover *prover, const Function *function, double sign);

// 1 if the function is never negative, -1 if it is never positive, otherwise 0.
static int side_of(const Prover *prover, const Function *function)
{
    const Domain *domain = prover->domain;
    Interval range = function_range(function, domain->box);
    if (range.low < 0 && range.high > 0) {
        if (function_is_affine(function) && domain->affine_range)
            range = interval_meet(range, domain->affine_range(domain->context, function));
        else if (function->atoms.count == 0 &&
                 quadratic_is_sum_of_squares(function, domain->interrupt))
            return 1;
    }
    if (range.low >= 0)
        return 1;
    return range.high <= 0 ? -1 : 0;
}

// For an outer function with the curvature that is wanted, which rises (1), falls (-1) or neither.
static bool inner_fits(Prover *prover, const Function *inner, double sign, int slope)
{
    return function_is_affine(inner) || (slope != 0 && is_convex(prover, inner, sign * slope));
}

static bool has_convex_magnitude(Prover *prover, const Function *function)
{
    return function_is_affine(function) ||
           inner_fits(prover, function, 1, side_of(prover, function));
}

static bool is_even(double exponent)
{
    return fmod(exponent, 2) == 0;
}

static bool is_whole(double exponent)
{
    return exponent == floor(exponent);
}

static bool is_power_term(Prover *prover, const Atom *atom, double degree)
{
    if (atom->coefficient < 0 || atom->kind != ATOM_POWER ||
        atom->exponent < degree - EXPONENT_SLACK)
        return false;
    if (is_even(atom->exponent))
        return has_convex_magnitude(prover, atom->arguments);
    return side_of(prover, atom->arguments) > 0 && is_convex(prover, atom->arguments, 1);
}

// Whether it is a sum of powers, of at least this degree, of convex functions that are never
// negative. Its root of that degree is then a norm of them.
static bool is_sum_of_powers(Prover *prover, const Function *function, double degree)
{
    bool has_terms = function->linear.count > 0 || function->quadratic.count > 0;
    if (has_terms ? degree > 2 || !quadratic_is_sum_of_squares(function, prover->domain->interrupt)
                  : function->constant < 0)
        return false;
    for (int i = 0; i < function->atoms.count; i++)
        if (!is_power_term(prover, &function->atoms.items[i], degree))
            return false;
    return true;
}

static bool is_sum_of_exponentials(Prover *prover, const Function *function)
{
    if (function->constant < 0 || function->linear.count > 0 || function->quadratic.count > 0)
        return false;
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        if (atom->kind != ATOM_EXP || atom->coefficient < 0 ||
            !is_convex(prover, atom->arguments, 1))
            return false;
    }
    return true;
}

// A product of powers of functions that are never negative, summed up for the rules about them.
typedef struct {
    double sign;          // Of its constant factor
    double total;         // Of the exponents
    int rising;           // Factors with a positive exponent
    bool falling;         // Some factor has a negative exponent, or is an exponential
    bool rising_concave;  // Every rising factor is concave
    bool rising_convex;   // Every rising factor is convex
    bool has_exponential; // Of a convex function
    bool fits;            // Every factor is of a known form, and every falling one is concave
} Monomial;

static void add_power(Monomial *monomial, double exponent, bool convex, bool concave)
{
    monomial->total += exponent;
    monomial->rising += exponent > 0;
    monomial->falling |= exponent < 0;
    monomial->rising_convex &= exponent < 0 || convex;
    monomial->rising_concave &= exponent < 0 || concave;
    monomial->fits &= exponent > 0 || concave;
}

// A factor f that is never positive is (-1) * (-f).
static void add_sign(Monomial *monomial, double sign, double exponent)
{
    if (sign < 0 && !is_even(exponent))
        monomial->sign *= -1;
    monomial->fits &= sign > 0 || (sign < 0 && is_whole(exponent));
}

static void add_base(Prover *prover, Monomial *monomial, const Function *base, double exponent,
                     bool rooted);

static void add_atom(Prover *prover, Monomial *monomial, const Atom *atom, double exponent);

static Atom as_power(Function *factor)
{
    const Atom *atom = factor->constant == 0 ? function_sole_atom(factor) : NULL;
    bool is_power = atom && atom->kind == ATOM_POWER && atom->coefficient == 1;
    return is_power ? *atom : (Atom){ATOM_POWER, 1, 1, 1, factor};
}

// Neighbours with one base, as in x*x/y or x*sqrt(x), are one power.
static void add_factors(Prover *prover, Monomial *monomial, const Atom *product, double exponent)
{
    for (int i = 0; i < product->count && monomial->fits;) {
        Atom power = as_power(&product->arguments[i]);
        for (i++; i < product->count; i++) {
            Atom next = as_power(&product->arguments[i]);
            if (power.exponent * next.exponent < 0 ||
                !function_equal(power.arguments, next.arguments))
                break;
            power.exponent += next.exponent;
        }
        add_atom(prover, monomial, &power, exponent);
    }
}

static void add_atom(Prover *prover, Monomial *monomial, const Atom *atom, double exponent)
{
    if (atom->kind == ATOM_EXP) {
        monomial->has_exponential = monomial->falling = true;
        monomial->fits &= is_convex(prover, atom->arguments, exponent > 0 ? 1 : -1);
    } else if (atom->kind == ATOM_PRODUCT) {
        add_factors(prover, monomial, atom, exponent);
    } else if (is_even(atom->exponent) && atom->exponent * exponent > 0 &&
               side_of(prover, atom->arguments) <= 0) {
        add_power(monomial, atom->exponent * exponent,
                  has_convex_magnitude(prover, atom->arguments), false);
    } else {
        add_base(prover, monomial, atom->arguments, atom->exponent * exponent,
                 !is_whole(atom->exponent));
    }
}

static bool add_variable_product(Prover *prover, Monomial *monomial, const Function *base,
                                 double exponent)
{
    if (base->constant != 0 || base->linear.count > 0 || base->quadratic.count != 1 ||
        base->atoms.count > 0)
        return false;
    QuadraticTerm term = base->quadratic.items[0];
    const Interval *box = prover->domain->box;
    if (box[term.row].low < 0 || box[term.column].low < 0)
        return false;
    add_sign(monomial, term.coefficient, exponent);
    bool square = term.row == term.column;
    for (int i = 0; i < (square ? 1 : 2); i++)
        add_power(monomial, square ? 2 * exponent : exponent, true, true);
    return true;
}

// `rooted` says that the whole is undefined where this base is negative.
static void add_base(Prover *prover, Monomial *monomial, const Function *base, double exponent,
                     bool rooted)
{
    const Atom *atom = base->constant == 0 ? function_sole_atom(base) : NULL;
    if (atom &&
        (atom->kind == ATOM_PRODUCT || atom->kind == ATOM_POWER || atom->kind == ATOM_EXP)) {
        add_sign(monomial, atom->coefficient, exponent);
        add_atom(prover, monomial, atom, exponent);
        return;
    }
    if (add_variable_product(prover, monomial, base, exponent))
        return;
    bool affine = function_is_affine(base);
    if (!affine && exponent > 0 && is_sum_of_powers(prover, base, 2)) {
        add_power(monomial, 2 * exponent, true, false);
        return;
    }
    bool concave_under_root = rooted && is_convex(prover, base, -1);
    int side = concave_under_root ? 1 : side_of(prover, base);
    add_sign(monomial, side, exponent);
    if (monomial->fits)
        add_power(monomial, exponent, affine || (exponent > 0 && is_convex(prover, base, side)),
                  concave_under_root || is_convex(prover, base, -side));
}

// Geometric means are concave; 1/(x*y), x^2/y and exp(x)/y are convex.
static bool is_convex_monomial(Prover *prover, const Atom *atom, double sign)
{
    Monomial monomial = {.sign = sign, .rising_concave = true, .rising_convex = true, .fits = true};
    add_atom(prover, &monomial, atom, 1);
    if (!monomial.fits)
        return false;
    if (monomial.sign < 0)
        return !monomial.falling && monomial.rising_concave && monomial.total <= 1 + EXPONENT_SLACK;
    return monomial.rising == 0 ||
           (monomial.rising == 1 && monomial.rising_convex && !monomial.has_exponential &&
            monomial.total >= 1 - EXPONENT_SLACK);
}

// If a = ratio * b + constant, gives the ratio; otherwise NaN.
static double ratio_of_slopes(const Function *a, const Function *b)
{
    if (!function_is_affine(a) || !function_is_affine(b) || a->linear.count != b->linear.count ||
        a->linear.count == 0)
        return NAN;
    double ratio = a->linear.items[0].coefficient / b->linear.items[0].coefficient;
    for (int i = 0; i < a->linear.count; i++) {
        LinearTerm mine = a->linear.items[i];
        LinearTerm other = b->linear.items[i];
        if (mine.variable != other.variable || fabs(mine.coefficient / other.coefficient - ratio) >
                                                   SAME_COEFFICIENT_RATIO * fabs(ratio))
            return NAN;
    }
    return ratio;
}

// (r*u + c)/u is r + c/u, and r*u*log(u) is entropy, where u is affine.
static bool is_convex_pair(Prover *prover, const Function *factor, const Function *other,
                           double sign)
{
    const Atom *atom = other->constant == 0 ? function_sole_atom(other) : NULL;
    double ratio = atom ? ratio_of_slopes(factor, atom->arguments) : NAN;
    if (!atom || isnan(ratio))
        return false;
    double offset = factor->constant - ratio * atom->arguments->constant;
    sign *= atom->coefficient;
    if (atom->kind == ATOM_LOG)
        return sign * ratio > 0 && sign * offset <= 0;
    return atom->kind == ATOM_POWER && atom->exponent == -1 &&
           sign * offset * side_of(prover, atom->arguments) > 0;
}

static bool has_convex_section(Prover *prover, const Atom *atom, double sign, const Function *scale)
{
    Function positive = function_scaled(scale, side_of(prover, scale));
    Section section;
    bool convex = section_of(atom, &positive, prover->domain->box, &section);
    function_free(&positive);
    if (!convex)
        return false;
    Domain domain = {.box = section.box, .interrupt = prover->domain->interrupt};
    Prover inner = {&domain, prover->retries + 1, true};
    convex = is_convex(&inner, &section.function, atom->coefficient > 0 ? sign : -sign);
    prover->retries = convex ? prover->retries : inner.retries;
    section_free(&section);
    return convex;
}

// Tries each affine factor, divisor or base within `part` as the scale of the whole product.
static bool is_convex_perspective(Prover *prover, const Atom *whole, double sign, const Atom *part)
{
    for (int i = 0; i < part->count && prover->retries < MOST_RETRIES; i++) {
        const Function *argument = &part->arguments[i];
        if (function_is_affine(argument) && has_convex_section(prover, whole, sign, argument))
            return true;
        prover->retries++;
        for (int k = 0; k < argument->atoms.count; k++)
            if (is_convex_perspective(prover, whole, sign, &argument->atoms.items[k]))
                return true;
    }
    return false;
}

static bool is_convex_product(Prover *prover, const Atom *atom, double sign)
{
    const Function *factors = atom->arguments;
    if (atom->count == 2 && (is_convex_pair(prover, &factors[0], &factors[1], sign) ||
                             is_convex_pair(prover, &factors[1], &factors[0], sign)))
        return true;
    return is_convex_monomial(prover, atom, sign) ||
           (!prover->in_section && is_convex_perspective(prover, atom, sign, atom));
}

static bool is_convex_power(Prover *prover, const Atom *atom, double sign)
{
    const Function *base = atom->arguments;
    double p = atom->exponent;
    if (p > 0 && is_even(p))
        return sign > 0 && has_convex_magnitude(prover, base);
    if (p > 0 && p < 1)
        return sign < 0 ? is_convex(prover, base, -1) : is_sum_of_powers(prover, base, 1 / p);
    // A fractional power exists only where its base is not negative: a convex set if it is concave.
    bool implied = !is_whole(p) && (p < 0 || function_is_affine(base));
    int side = implied ? 1 : side_of(prover, base);
    if (side == 0 || (side < 0 && !is_whole(p)))
        return false;
    int bend = side > 0 || is_even(p) ? 1 : -1;
    return sign * bend > 0 && inner_fits(prover, base, sign, (p > 0 ? 1 : -1) * side * bend);
}

static bool is_concave_log(Prover *prover, const Function *argument)
{
    if (is_convex(prover, argument, -1))
        return true;
    Monomial monomial = {
        .sign = 1, .rising_concave = true, .fits = ++prover->retries < MOST_RETRIES};
    if (monomial.fits)
        add_base(prover, &monomial, argument, 1, false);
    return monomial.fits && monomial.sign > 0 && !monomial.falling && monomial.rising_concave;
}

// Waves bend either way, according to where their argument lies.
static bool is_convex_over_range(Prover *prover, const Atom *atom, double sign)
{
    Bending outer = unary_bending(atom, function_range(atom->arguments, prover->domain->box));
    int slope = outer.slope.low >= 0 ? 1 : -(outer.slope.high <= 0);
    return interval_scale(outer.bend, sign).low >= 0 &&
           inner_fits(prover, atom->arguments, sign, slope);
}

static bool is_convex_by_kind(Prover *prover, const Atom *atom, double sign)
{
    const Function *argument = atom->arguments;
    sign = sign * atom->coefficient > 0 ? 1 : -1;
    switch (atom->kind) {
    case ATOM_PRODUCT:
        return is_convex_product(prover, atom, sign);
    case ATOM_POWER:
        return is_convex_power(prover, atom, sign) ||
               (++prover->retries < MOST_RETRIES && is_convex_monomial(prover, atom, sign));
    case ATOM_EXP:
        return sign > 0 && is_convex(prover, argument, 1);
    case ATOM_LOG:
        return sign > 0 ? is_sum_of_exponentials(prover, argument)
                        : is_concave_log(prover, argument);
    case ATOM_ABS: {
        if (sign > 0)
            return has_convex_magnitude(prover, argument);
        int side = side_of(prover, argument);
        return side != 0 && is_convex(prover, argument, -side);
    }
    case ATOM_MAX:
        for (int i = 0; i < atom->count && sign > 0; i++)
            if (!is_convex(prover, &argument[i], 1))
                return false;
        return sign > 0;
    case ATOM_IF:
        return false;
    default:
        return is_convex_over_range(prover, atom, sign);
    }
}

// min(0, u) is concave, but also constant where u stays positive.
static bool is_convex_atom(Prover *prover, const Atom *atom, double sign)
{
    if (is_convex_by_kind(prover, atom, sign))
        return true;
    Interval range = atom->kind == ATOM_MAX ? atom_range(atom, prover->domain->box) : WHOLE_LINE;
    return range.low == range.high;
}

static bool is_convex(Prover *prover, const Function *function, double sign)
{
    if (function->atoms.count > 0 && prover->retries >= MOST_RETRIES)
        return false;
    bool convex = true;
    for (int i = 0; convex && i < function->atoms.count; i++)
        convex = is_convex_atom(prover, &function->atoms.items[i], sign);
    prover->retries += !convex;
    return convex &&
           quadratic_is_convex(function, sign, prover->domain->box, prover->domain->interrupt);
}

bool atom_composes_convexly(const Atom *atom, double sign, const Domain *domain)
{
    return is_convex_atom(&(Prover){.domain = domain}, atom, sign);
}

bool composes_convexly(const Function *function, double sign, const Domain *domain)
{
    for (int i = 0; i < function->atoms.count; i++)
        if ((i % 256 == 255 && interrupted(domain->interrupt, NULL)) ||
            !atom_composes_convexly(&function->atoms.items[i], sign, domain))
            return false;
    return quadratic_is_convex(function, sign, domain->box, domain->interrupt);
}
