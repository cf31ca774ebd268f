// The open table, as one statement looks at it.
#pragma once

#include "language/declare/declare.h"

// Row -1 holds the headings. Rows and columns count from 0, and trade places if it is transposed.
typedef struct {
    Expander *expander;
    const Statement *statement;
    const Entity *entity;
    const bool *is_labelled;
    Sheet sheet; // A copy that owns nothing
    bool transposed;
    int rows, columns;
    Tuples *wanted[MAX_INDICES]; // The members at each place
    int key_count;         // The places that choose the row; the last one may choose the column
    int keys[MAX_INDICES]; // Their columns, or -1 where rows go by position
    Tuples *row_keys;
    Ints column_of;   // For each of the last place's members
    int value_column; // -1 in a matrix
    Text text;
} Match;

// The caller frees `text`.
Match match_start(Expander *expander, const Entity *entity);
void match_orient(Match *match, bool transposed);
// Where a cell is in the sheet.
void match_locate(const Match *match, int row, int column, int *line, int *place);
CsvCell match_cell(const Match *match, int row, int column);
// Valid until the next call.
const char *match_text(Match *match, int row, int column);
// The column whose heading fits best, or -1.
int match_column(Match *match, const char *name);

// These return false.
bool match_fail(Match *match, int row, int column, const char *format, ...) PRINTF_LIKE(4, 5);
// Reports what is missing from a column, or with -1 from the headings, and the nearest there.
bool match_fail_missing(Match *match, const char *label, int column);
