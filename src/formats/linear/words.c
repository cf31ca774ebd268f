#include "formats/linear/words.h"

#include "base/text/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 400 };

bool line_next(const char **at, Line *line)
{
    const char *word = *at + strspn(*at, BLANKS "\n");
    if (*word == '\0')
        return false;
    line->start = word;
    while (line->start > *at && line->start[-1] != '\n')
        line->start--;
    line->end = *at = word + strcspn(word, "\n");
    line->count = 0;
    for (int i = 0; i < MOST_WORDS; i++) {
        size_t length = word < line->end ? strcspn(word, BLANKS "\n") : 0;
        line->words[i] = (Word){word, length};
        line->count += length > 0;
        word += length > 0 ? length + strspn(word + length, BLANKS) : 0;
    }
    return true;
}

bool line_check_end(Linear *linear, const Line *line, int count)
{
    return line->count <= count ||
           word_unexpected(linear, line->words[count], "the end of the line");
}

Word word_of(const char *string)
{
    return (Word){string, strlen(string)};
}

int word_find(const Names *names, Word word)
{
    return names_find(names, word.start, word.length);
}

bool word_is(Word word, const char *keyword)
{
    return strlen(keyword) == word.length && strncasecmp(word.start, keyword, word.length) == 0;
}

bool word_is_one_of(Word word, const char *keywords)
{
    return place_among(word.start, word.length, keywords) >= 0;
}

bool word_is_sense(Word word, Sense *sense)
{
    bool most = word_is_one_of(word, "max maximize maximise maximum");
    if (!most && !word_is_one_of(word, "min minimize minimise minimum"))
        return false;
    *sense = most ? SENSE_MAXIMIZE : SENSE_MINIMIZE;
    return true;
}

bool word_unexpected(Linear *linear, Word word, const char *what)
{
    if (word.length > 0)
        return LINEAR_FAIL(linear, word.start, "expected %s, but found '%.*s'", what,
                           QUOTE_WORD(word));
    return LINEAR_FAIL(linear, word.start, "expected %s, but the %s ends here", what,
                       *word.start ? "line" : "file");
}

static bool explain_bad_number(Linear *linear, Word word, char *copy)
{
    char *end = NULL;
    double value = strtod(copy, &end);
    if (*end == '\0' && !isfinite(value))
        return LINEAR_FAIL(linear, word.start, "'%.*s' is not a finite number", QUOTE_WORD(word));
    if (*end != ',' || end[1] < '0' || end[1] > '9')
        return word_unexpected(linear, word, "a number");
    return LINEAR_FAIL(linear, word.start,
                       "'%.*s' has a decimal comma or a thousands separator; write numbers with a "
                       "decimal point only",
                       QUOTE_WORD(word));
}

bool word_number(Linear *linear, Word word, double *value)
{
    char copy[LONGEST_NUMBER];
    if (word.length >= sizeof copy)
        return word_unexpected(linear, word, "a number");
    memcpy(copy, word.start, word.length);
    copy[word.length] = '\0';
    char *exponent = strpbrk(copy, "dD");
    if (exponent)
        *exponent = 'e';
    return number_parse(copy, value) || explain_bad_number(linear, word, copy);
}

bool word_limit(Linear *linear, Word word, double *value)
{
    if (!word_is_one_of(word, "inf +inf -inf infinity +infinity -infinity"))
        return word_number(linear, word, value);
    *value = *word.start == '-' ? -INFINITY : INFINITY;
    return true;
}

bool check_limits(Linear *linear, double lower, double upper, const char *at)
{
    if (lower == INFINITY)
        return LINEAR_FAIL(linear, at, "a lower limit cannot be +infinity");
    return upper != -INFINITY || LINEAR_FAIL(linear, at, "an upper limit cannot be -infinity");
}

double huge_as_infinite(double value)
{
    return fabs(value) >= 1e20 ? copysign(INFINITY, value) : value;
}
