#include "base/number.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

NumberText number_text(double value, int digits)
{
    NumberText number = {"?"};
    if (!isnan(value))
        snprintf(number.text, sizeof number.text, "%.*g", digits < 17 ? digits : 17,
                 value == 0 ? 0.0 : value);
    return number;
}

// `outwards` is -1 for a lower bound and 1 for an upper one.
static NumberText bound_text(double value, int digits, double outwards)
{
    NumberText number = number_text(value, digits);
    double shown = strtod(number.text, NULL);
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
    for (int digits = 15; digits < 17; digits++) {
        NumberText number = number_text(value, digits);
        if (strtod(number.text, NULL) == value)
            return number;
    }
    return number_text(value, 17);
}

PointText point_text(const double *point, int count, int digits)
{
    PointText result = {"("};
    size_t used = 1;
    for (int i = 0; i < count; i++) {
        bool full = used + sizeof(NumberText) + sizeof ", ...)" > sizeof result.text;
        used += (size_t)snprintf(result.text + used, sizeof result.text - used, "%s%s",
                                 i ? ", " : "", full ? "..." : number_text(point[i], digits).text);
        if (full)
            break;
    }
    memcpy(result.text + used, ")", 2);
    return result;
}

bool number_parse(const char *string, double *value)
{
    char *end = NULL;
    double parsed = strtod(string, &end);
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
