#include "numeric/interval.h"

#include "numeric/tolerances.h"

#include <float.h>
#include <stdint.h>

// nextafter(value, -INFINITY), which as a call would take most of the time of an operation.
static double just_below(double value)
{
    if (value == 0 || !isfinite(value))
        return nextafter(value, -INFINITY);
    union {
        double value;
        int64_t bits;
    } number = {value};
    number.bits += value > 0 ? -1 : 1;
    return number.value;
}

// The true result is rounded + error. These give a double that is not above it.
static double settle(double rounded, double error)
{
    return error >= 0 ? rounded : just_below(rounded);
}

static double add_down(double a, double b)
{
    double sum = a + b;
    if (!isfinite(sum))
        return isnan(sum) ? -INFINITY : fmin(sum, DBL_MAX);
    double from_b = sum - a; // Knuth's two-sum
    return settle(sum, (a - (sum - from_b)) + (b - from_b));
}

static double multiply_down(double a, double b)
{
    if (a == 0 || b == 0)
        return 0;
    double product = a * b;
    if (!isfinite(product))
        return isnan(product) ? -INFINITY : fmin(product, DBL_MAX);
    if (fabs(product) < LEAST_SAFE_PRODUCT)
        return (a > 0) == (b > 0) ? 0 : -LEAST_SAFE_PRODUCT;
    return settle(product, fma(a, b, -product));
}

// For a >= 0.
static Interval reciprocal_of(double a)
{
    if (a == 0 || isinf(a))
        return a == 0 ? (Interval){DBL_MAX, INFINITY} : interval_point(0);
    double quotient = 1 / a;
    double error = fma(-quotient, a, 1);
    return (Interval){settle(quotient, error), -settle(-quotient, -error)};
}

// The C library's elementary functions are within one unit in the last place.
static Interval around(double value)
{
    double low = just_below(just_below(value));
    double high = -just_below(just_below(-value));
    return (Interval){value >= 0 && low < 0 ? 0 : low, high};
}

Interval interval_add(Interval a, Interval b)
{
    return (Interval){add_down(a.low, b.low), -add_down(-a.high, -b.high)};
}

Interval interval_subtract(Interval a, Interval b)
{
    return interval_add(a, interval_negate(b));
}

Interval interval_scale(Interval a, double factor)
{
    if (fabs(factor) == 1)
        return factor > 0 ? a : interval_negate(a);
    if (factor < 0)
        a = (Interval){a.high, a.low};
    return (Interval){multiply_down(a.low, factor), -multiply_down(-a.high, factor)};
}

Interval interval_multiply(Interval a, Interval b)
{
    if (a.low == a.high)
        return interval_scale(b, a.low);
    if (a.low >= 0 && b.low >= 0)
        return (Interval){multiply_down(a.low, b.low), -multiply_down(-a.high, b.high)};
    if (b.low == b.high)
        return interval_scale(a, b.low);
    return interval_hull(interval_scale(a, b.low), interval_scale(a, b.high));
}

static Interval reciprocal(Interval a)
{
    if (a.low >= 0 && a.high > 0)
        return (Interval){reciprocal_of(a.high).low, reciprocal_of(a.low).high};
    if (a.high <= 0 && a.low < 0)
        return interval_negate(reciprocal(interval_negate(a)));
    return WHOLE_LINE;
}

Interval interval_divide(Interval a, Interval b)
{
    return interval_multiply(a, reciprocal(b));
}

Interval interval_abs(Interval a)
{
    return (Interval){greater_end(0, greater_end(a.low, -a.high)), greater_end(a.high, -a.low)};
}

// For a positive exponent, which is an odd whole number if the base is negative.
static Interval power_of(double base, double exponent)
{
    if (base < 0)
        return interval_negate(power_of(-base, exponent));
    if (base == 0 || base == 1 || exponent == 1)
        return interval_point(base);
    if (exponent == 2)
        return interval_scale(interval_point(base), base);
    double value = exponent == 0.5 ? sqrt(base) : pow(base, exponent);
    bool exact_root = exponent == 0.5 && base > LEAST_SAFE_PRODUCT && fma(value, value, -base) == 0;
    return exact_root ? interval_point(value) : around(value);
}

Interval interval_power(Interval base, double exponent)
{
    if (exponent == 0)
        return interval_point(1);
    if (exponent < 0)
        return reciprocal(interval_power(base, -exponent));
    if (exponent != floor(exponent)) {
        if (base.high < 0)
            return WHOLE_LINE;
        base.low = fmax(base.low, 0);
    } else if (exponent == 2 || fmod(exponent, 2) == 0) {
        base = interval_abs(base);
    }
    return (Interval){power_of(base.low, exponent).low, power_of(base.high, exponent).high};
}

Interval interval_root(Interval allowed, double exponent)
{
    allowed = (Interval){fmax(allowed.low, 0), fmax(allowed.high, 0)};
    Interval inverse = interval_divide(interval_point(1), interval_point(exponent));
    Interval root = interval_power(allowed, inverse.low);
    if (inverse.low < inverse.high)
        root = interval_hull(root, interval_power(allowed, inverse.high));
    return (Interval){fmax(root.low, 0), root.high};
}

Interval interval_exp(Interval a)
{
    return (Interval){a.low == 0 ? 1 : around(exp(a.low)).low,
                      a.high == 0 ? 1 : around(exp(a.high)).high};
}

Interval interval_log(Interval a)
{
    if (a.high <= 0)
        return WHOLE_LINE;
    return (Interval){a.low <= 0 ? -INFINITY : around(log(a.low)).low,
                      a.high == 1 ? 0 : around(log(a.high)).high};
}

// Whether it may hold (phase + period * k) * pi for a whole k.
static bool may_hold_angle(Interval a, double phase, double period)
{
    double low = (a.low / M_PI - phase) / period;
    double high = (a.high / M_PI - phase) / period;
    double slack = 4 * DBL_EPSILON * (1 + fmax(fabs(low), fabs(high)));
    return !(ceil(low - slack) > high + slack);
}

// Of these functions, only the value at 0 is exact.
static Interval at_ends(double (*function)(double), Interval a)
{
    Interval first = a.low == 0 ? interval_point(function(0)) : around(function(a.low));
    if (a.low == a.high)
        return first;
    return interval_hull(first,
                         a.high == 0 ? interval_point(function(0)) : around(function(a.high)));
}

// `peak` is where it is 1, in multiples of pi.
static Interval wave(double (*function)(double), double peak, Interval a)
{
    bool top = may_hold_angle(a, peak, 2);
    bool bottom = may_hold_angle(a, peak + 1, 2);
    Interval ends = top && bottom ? WHOLE_LINE : at_ends(function, a);
    return (Interval){bottom ? -1 : fmax(ends.low, -1), top ? 1 : fmin(ends.high, 1)};
}

Interval interval_sin(Interval a)
{
    return wave(sin, 0.5, a);
}

Interval interval_cos(Interval a)
{
    return wave(cos, 0, a);
}

Interval interval_tan(Interval a)
{
    return may_hold_angle(a, 0.5, 1) ? WHOLE_LINE : at_ends(tan, a);
}

Interval interval_atan(Interval a)
{
    return at_ends(atan, a);
}

double forgiving_floor(double value)
{
    double above = ceil(value);
    return above - value <= fmin(4 * DBL_EPSILON * fabs(above), 0.25) ? above : floor(value);
}

Interval interval_floor(Interval a)
{
    return (Interval){forgiving_floor(a.low), forgiving_floor(a.high)};
}

double interval_centre(Interval a)
{
    if (isfinite(a.low) && isfinite(a.high))
        return fmin(fmax(a.low / 2 + a.high / 2, a.low), a.high);
    if (isfinite(a.low))
        return fmin(a.low + fmax(1, fabs(a.low)), DBL_MAX);
    return isfinite(a.high) ? fmax(a.high - fmax(1, fabs(a.high)), -DBL_MAX) : 0;
}
