// The fields of a line of an .nl file, and the ten lines of its header.
#include "formats/nl/reader.h"

#include "language/limits.h"
#include "numeric/vector.h"

#include <limits.h>
#include <string.h>

enum { MOST_HEADER_FIELDS = 6, BIG_ENDIAN_ARITHMETIC = 2 };

Word nl_field(NlReader *reader)
{
    reader->at += strspn(reader->at, BLANKS);
    Word field = {reader->at, strcspn(reader->at, BLANKS "#\n")};
    reader->at += field.length;
    return field;
}

bool nl_read_index(NlReader *reader, const char *what, int limit, int *index)
{
    Word field = nl_field(reader);
    if (field.length == 0 || strspn(field.start, "0123456789") < field.length)
        return word_unexpected(reader->linear, field, what);
    long value = strtol(field.start, NULL, 10);
    *index = value < limit ? (int)value : 0;
    return value < limit ||
           LINEAR_FAIL(reader->linear, field.start, "%.*s is too large: %s must be below %d",
                       QUOTE_WORD(field), what, limit);
}

bool nl_end_line(NlReader *reader)
{
    Word extra = nl_field(reader);
    reader->at += strcspn(reader->at, "\n");
    reader->at += strspn(reader->at, BLANKS "\n");
    return extra.length == 0 || word_unexpected(reader->linear, extra, "the end of the line");
}

// Older writers leave off the later fields of a line.
static bool read_counts(NlReader *reader, int counts[MOST_HEADER_FIELDS])
{
    for (int i = 0; i < MOST_HEADER_FIELDS; i++) {
        reader->at += strspn(reader->at, BLANKS);
        if (i >= 2 && strchr("#\n", *reader->at))
            break;
        // Small enough for a line's counts to be added up.
        if (!nl_read_index(reader, "a count", INT_MAX / MOST_HEADER_FIELDS, &counts[i]))
            return false;
    }
    return nl_end_line(reader);
}

static bool check_header(NlReader *reader, const char *const *places)
{
    const NlHeader *header = &reader->header;
    Linear *linear = reader->linear;
    if (header->definitions > MAX_CONSTRAINTS)
        return LINEAR_FAIL(linear, places[9], "too many defined variables: the limit is %d",
                           MAX_CONSTRAINTS);
    if (max_int(header->nonlinear_in_constraints, header->nonlinear_in_objectives) >
            header->variables ||
        header->nonlinear_in_both > header->variables)
        return LINEAR_FAIL(linear, places[4], "there are more nonlinear variables than variables");
    return (header->linear_integers <= header->variables &&
            header->integer_in_both <= header->nonlinear_in_both &&
            header->integer_in_constraints <= header->nonlinear_in_constraints &&
            header->integer_in_objectives <= header->nonlinear_in_objectives) ||
           LINEAR_FAIL(linear, places[6], "there are more integer variables than variables");
}

bool nl_read_header(NlReader *reader)
{
    const char *places[NL_HEADER_LINES] = {reader->at};
    int counts[NL_HEADER_LINES][MOST_HEADER_FIELDS] = {{0}};
    reader->at += strcspn(reader->at, "\n");
    nl_end_line(reader);
    for (int line = 1; line < NL_HEADER_LINES; line++) {
        places[line] = reader->at;
        if (!read_counts(reader, counts[line]))
            return false;
    }
    reader->header = (NlHeader){
        .variables = counts[1][0],
        .constraints = counts[1][1],
        .objectives = counts[1][2],
        .nonlinear_in_constraints = counts[4][0],
        .nonlinear_in_objectives = counts[4][1],
        .nonlinear_in_both = counts[4][2],
        .is_big_endian = counts[5][2] == BIG_ENDIAN_ARITHMETIC,
        .linear_integers = counts[6][0] + counts[6][1],
        .integer_in_both = counts[6][2],
        .integer_in_constraints = counts[6][3],
        .integer_in_objectives = counts[6][4],
        .coefficients = counts[7][0] + counts[7][1],
        .has_names = counts[8][0] + counts[8][1] > 0,
    };
    for (int i = 0; i < MOST_HEADER_FIELDS; i++)
        reader->header.definitions += counts[9][i];
    return check_header(reader, places);
}
