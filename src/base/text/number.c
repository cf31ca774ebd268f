#include "base/text/number.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PLAIN_DIGITS = 11 };

static const double POWERS_OF_TEN[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

// What %g gives for an everyday number, ten times sooner: a long run writes millions of them.
// False where the exponent form is due or the rounding is too close to call.
static bool write_plainly(double value, int digits, char *text)
{
    double size = fabs(value);
    if (digits < 1 || digits > MOST_PLAIN_DIGITS || !(size >= 1e-4 && size < POWERS_OF_TEN[digits]))
        return false;
    int decimals = 0;
    while (decimals < digits + 3 && size * POWERS_OF_TEN[decimals] < POWERS_OF_TEN[digits - 1])
        decimals++;
    double scaled = size * POWERS_OF_TEN[decimals];
    long long whole = (long long)(scaled + 0.5);
    if (fabs(scaled - (double)whole) > 0.499 || (double)whole >= POWERS_OF_TEN[digits])
        return false;
    for (; decimals > 0 && whole % 10 == 0; decimals--)
        whole /= 10;
    char reversed[24];
    int length = 0;
    for (int place = 0; whole > 0 || place <= decimals; place++, whole /= 10) {
        if (place == decimals && place > 0)
            reversed[length++] = '.';
        reversed[length++] = (char)('0' + whole % 10);
    }
    if (value < 0)
        *text++ = '-';
    while (length > 0)
        *text++ = reversed[--length];
    *text = '\0';
    return true;
}

// A whole number below 2^53 over a power of ten is rounded once, as it should be (Clinger, 1990).
const char *number_read_short(const char *string, double *value)
{
    const char *at = string;
    double whole = 0;
    double scale = 1;
    for (; *at >= '0' && *at <= '9'; at++)
        whole = 10 * whole + (*at - '0');
    bool has_point = *at == '.';
    for (at += has_point; *at >= '0' && *at <= '9'; at++) {
        whole = 10 * whole + (*at - '0');
        scale *= 10;
    }
    *value = whole / scale;
    return at > string + has_point && whole < 0x1p53 && scale <= 1e22 ? at : NULL;
}

double number_read(const char *string, char **end)
{
    double size = 0;
    const char *at = number_read_short(string + (*string == '-'), &size);
    if (!at || *at != '\0')
        return strtod(string, end);
    if (end)
        *end = strchr(at, '\0');
    return *string == '-' ? -size : size;
}

NumberText number_text(double value, int digits)
{
    NumberText number = {{value == 0 ? '0' : '?'}};
    if (value != 0 && !isnan(value) && !write_plainly(value, digits, number.text))
        snprintf(number.text, sizeof number.text, "%.*g", digits < 17 ? digits : 17, value);
    return number;
}

// `outwards` is -1 for a lower bound and 1 for an upper one.
static NumberText bound_text(double value, int digits, double outwards)
{
    NumberText number = number_text(value, digits);
    double shown = number_read(number.text, NULL);
    if (!isfinite(value) || (shown - value) * outwards >= 0)
        return number;
    if (digits > 14)
        return number_exact(value);
    double last_digit = pow(10, floor(log10(fabs(value))) - digits + 1);
    return number_text(shown + outwards * last_digit, digits);
}

NumberText lower_bound_text(double value, int digits)
{
    return bound_text(value, digits, -1);
}

NumberText upper_bound_text(double value, int digits)
{
    return bound_text(value, digits, 1);
}

NumberText number_exact(double value)
{
    NumberText plain;
    if (write_plainly(value, MOST_PLAIN_DIGITS, plain.text) &&
        number_read(plain.text, NULL) == value)
        return plain;
    for (int digits = 15; digits < 17; digits++) {
        NumberText number = number_text(value, digits);
        if (number_read(number.text, NULL) == value)
            return number;
    }
    return number_text(value, 17);
}

PointText point_text(const double *point, int count, int digits)
{
    PointText result = {"("};
    char *end = result.text + 1;
    const char *last_start =
        result.text + sizeof result.text - sizeof(NumberText) - sizeof ", ...)";
    for (int i = 0; i < count; i++) {
        bool full = end > last_start;
        end = stpcpy(end, i ? ", " : "");
        end = stpcpy(end, full ? "..." : number_text(point[i], digits).text);
        if (full)
            break;
    }
    *end = ')';
    return result;
}

bool number_parse(const char *string, double *value)
{
    char *end = NULL;
    double parsed = number_read(string, &end);
    if (end == string || *end != '\0' || !isfinite(parsed) || strpbrk(string, "xX"))
        return false;
    *value = parsed;
    return true;
}

bool number_parse_int(const char *string, int *value)
{
    double parsed = 0;
    if (!number_parse(string, &parsed) || parsed != floor(parsed) || fabs(parsed) > INT_MAX)
        return false;
    *value = (int)parsed;
    return true;
}

NumberText number_rounded(double value, int digits)
{
    enum { MOST_WRITTEN_OUT = 15 };
    number_parse(number_text(value, digits).text, &value);
    return number_text(value, MOST_WRITTEN_OUT);
}
