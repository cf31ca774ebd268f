#include "oracle/integer/lattice.h"

#include "function/atom.h"
#include "numeric/tolerances.h"

// Sums of up to this many steps keep their rounding error well under one step.
static const double MOST_STEPS = 1e14;
// Beyond this, any few numbers have a common denominator to within rounding.
static const double MOST_DENOMINATOR = 1e9;
// What stands in for a missing bound, in judging how large a sum can be.
static const double TYPICAL_REACH = 1e3;

static bool is_whole(double value)
{
    return fabs(value - round(value)) <= FRACTION_ROUNDING * fabs(value);
}

// The least whole multiplier that makes the value whole, by continued fractions; or infinity.
static double least_denominator(double value, double most)
{
    double previous = 0;
    double denominator = 1;
    double rest = fabs(value);
    while (denominator <= most && !is_whole(value * denominator)) {
        rest = 1 / (rest - floor(rest));
        double next = floor(rest) * denominator + previous;
        previous = denominator;
        denominator = next;
    }
    return denominator <= most ? denominator : INFINITY;
}

// Decimals come first: a long one also lies within rounding of some simpler fraction.
static double denominator_of(double value, double most)
{
    double power = 1;
    while (power <= most && !is_whole(value * power))
        power *= 10;
    return power <= most ? power : least_denominator(value, most);
}

static double common_divisor(double a, double b)
{
    while (b > 0) {
        double rest = fmod(a, b);
        a = b;
        b = rest;
    }
    return a;
}

Lattice lattice_of_sum(const double *coefficients, int count, double magnitude)
{
    double most = MOST_STEPS / fmax(magnitude, vector_largest(coefficients, count));
    most = fmin(most, MOST_DENOMINATOR);
    Lattice lattice = {.denominator = 1};
    for (int k = 0; k < count && lattice.denominator <= most; k++)
        lattice.denominator *=
            denominator_of(coefficients[k] * lattice.denominator, most / lattice.denominator);
    if (lattice.denominator > most)
        return (Lattice){0};
    for (int k = 0; k < count; k++)
        lattice.numerator =
            common_divisor(fabs(round(coefficients[k] * lattice.denominator)), lattice.numerator);
    return lattice;
}

static double reach_of(Interval bounds)
{
    double reach = fmax(fabs(bounds.low), fabs(bounds.high));
    return isfinite(reach) ? reach : TYPICAL_REACH;
}

Lattice lattice_of_function(const Problem *problem, const Function *function, const Interval *box)
{
    Doubles coefficients = {0};
    double magnitude = fabs(function->constant);
    bool is_even = function->atoms.count == 0;
    for (int k = 0; is_even && k < function->linear.count; k++) {
        LinearTerm term = function->linear.items[k];
        is_even = problem_is_integer(problem, term.variable);
        ARRAY_PUSH(coefficients, term.coefficient);
        magnitude += fabs(term.coefficient) * reach_of(box[term.variable]);
    }
    for (int k = 0; is_even && k < function->quadratic.count; k++) {
        QuadraticTerm term = function->quadratic.items[k];
        is_even = problem_is_integer(problem, term.row) && problem_is_integer(problem, term.column);
        ARRAY_PUSH(coefficients, term.coefficient);
        magnitude += fabs(term.coefficient) * reach_of(box[term.row]) * reach_of(box[term.column]);
    }
    if (is_even && coefficients.count == 0)
        ARRAY_PUSH(coefficients, 1);
    Lattice lattice = {0};
    if (is_even)
        lattice = lattice_of_sum(coefficients.items, coefficients.count, magnitude);
    lattice.origin = function->constant;
    ARRAY_FREE(coefficients);
    return lattice;
}

double lattice_step(Lattice lattice)
{
    return lattice.numerator > 0 ? lattice.numerator / lattice.denominator : 0;
}

// Rounds the number of steps down, after moving it up by `shift` and by what rounding may have
// cost.
static double snap(Lattice lattice, double value, double shift)
{
    double step = lattice_step(lattice);
    if (step == 0 || !isfinite(value))
        return value;
    double blur = FRACTION_ROUNDING * (fabs(value) + fabs(lattice.origin)) / step + ON_LATTICE;
    double steps = floor((value - lattice.origin) / step + fmax(shift, blur));
    return lattice.origin + steps * lattice.numerator / lattice.denominator;
}

double lattice_nearest(Lattice lattice, double value)
{
    return snap(lattice, value, 0.5);
}

double lattice_at_most(Lattice lattice, double value)
{
    return snap(lattice, value, 0);
}

double lattice_at_least(Lattice lattice, double value)
{
    lattice.origin = -lattice.origin;
    return 0 - snap(lattice, -value, 0);
}
