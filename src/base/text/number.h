// Numbers as text. Results are returned by value, so `number_text(v, 6).text` can be an argument.
// The program never sets LC_NUMERIC, so the decimal mark is always a point.
#pragma once

#include <stdbool.h>

typedef struct {
    char text[32];
} NumberText;

typedef struct {
    char text[160];
} PointText;

// `digits` significant digits, without trailing zeros or "-0". NaN, for unknown, is "?".
NumberText number_text(double value, int digits);
// The same for people: 2000 and not 2e+03, however few the digits.
NumberText number_rounded(double value, int digits);
// Rounded outwards, so that a bound stays true as it is shown.
NumberText lower_bound_text(double value, int digits);
NumberText upper_bound_text(double value, int digits);
// The shortest text that reads back as the same double.
NumberText number_exact(double value);
// "(1, 6.808)". Ends in "...)" if there are too many coordinates.
PointText point_text(const double *point, int count, int digits);

// Reads the digits and the point that the string starts with, and returns their end. NULL if there
// is no digit, or too many to read quickly.
const char *number_read_short(const char *string, double *value);
// strtod(), but several times as fast on a short decimal.
double number_read(const char *string, char **end);
// Reads the whole string as a finite number.
bool number_parse(const char *string, double *value);
// Reads the whole string as a whole number in the range of int; "2e4" is one.
bool number_parse_int(const char *string, int *value);
