// What the parts of the .nl reader share.
#pragma once

#include "formats/linear/words.h"

enum { NL_HEADER_LINES = 10 };

typedef struct {
    int variables, constraints, objectives, definitions;
    // Nonlinear variables come first: those in both, then those in constraints, then in objectives.
    int nonlinear_in_both, nonlinear_in_constraints, nonlinear_in_objectives;
    // Each of these groups ends with its integer variables.
    int integer_in_both, integer_in_constraints, integer_in_objectives;
    int linear_integers; // The last variables of all
    int coefficients;    // Of constraints and objectives together
    bool is_big_endian, has_names;
} NlHeader;

typedef struct {
    Linear *linear;
    const char *at;
    NlHeader header;
    int *definition_rows; // By their numbers in the file; 0 until defined, and then the row + 1
    int nonlinear_reach;  // One past the last variable that a formula has
    // What has come of that which the header promises, so that a file that was cut short is noticed
    bool has_bounds, has_ranges;
    int coefficients;
} NlReader;

// lines.c
// The next field of the line. It is empty at the end or at a comment.
Word nl_field(NlReader *reader);
// A whole number from 0 to below `limit`.
bool nl_read_index(NlReader *reader, const char *what, int limit, int *index);
// Moves to the start of the next line.
bool nl_end_line(NlReader *reader);
bool nl_read_header(NlReader *reader);

// names.c
// If the line ends in a comment, and the file's comments are names, it replaces `*name`.
void nl_name_from_comment(const NlReader *reader, char **name);
bool nl_read_name_files(NlReader *reader);
