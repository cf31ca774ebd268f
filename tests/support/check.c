#include "support/check.h"

#include <math.h>
#include <string.h>

void check_near(double got, double want, double tolerance, const char *file, int line)
{
    if (got == want || fabs(got - want) <= tolerance)
        return;
    print_error("%.15g is not within %g of %.15g\n", got, tolerance, want);
    _fail(file, line);
}

void check_at_most(double got, double limit, const char *file, int line)
{
    if (got <= limit)
        return;
    print_error("%.15g is above %.15g\n", got, limit);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is missing from:\n%s\n", part, text ? text : "(null)");
    _fail(file, line);
}
