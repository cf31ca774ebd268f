// Words and numbers, for the readers of linear formats.
#pragma once

#include "formats/linear/linear.h"

#define BLANKS " \t\f\v"

enum { MOST_WORDS = 12 };

// A line, split at blanks. Words past the last are empty, and mark its end.
typedef struct {
    const char *start, *end;
    Word words[MOST_WORDS];
    int count;
} Line;

// Takes the next line that is not blank, and moves `at` past it. False at the end of the text.
bool line_next(const char **at, Line *line);
// Fails if the line has more than `count` words.
bool line_check_end(Linear *linear, const Line *line, int count);

Word word_of(const char *string);
// Its value, or -1.
int word_find(const Names *names, Word word);
// In any case.
bool word_is(Word word, const char *keyword);
// The keywords are separated by spaces.
bool word_is_one_of(Word word, const char *keywords);
bool word_is_sense(Word word, Sense *sense);
// Fails with "expected `what`, but found ...".
bool word_unexpected(Linear *linear, Word word, const char *what);

// A finite number, also with Fortran's exponent: 1D3.
bool word_number(Linear *linear, Word word, double *value);
// The same, or `inf` or `infinity` with a sign.
bool word_limit(Linear *linear, Word word, double *value);
// Fails if a lower limit is +infinity or an upper one -infinity.
bool check_limits(Linear *linear, double lower, double upper, const char *at);
// MPS and LP files write infinity as 1e20 or 1e30.
double huge_as_infinite(double value);
