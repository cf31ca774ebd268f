// What the parts of the MPS reader share.
#pragma once

#include "formats/linear/words.h"

#define QUADRATIC_HEADINGS "QUADOBJ QMATRIX QSECTION QCMATRIX"

// How each of those sections lists the symmetric matrix Q of one row.
typedef enum {
    QUADRATIC_TRIANGLE, // QUADOBJ: x'Qx/2, from one triangle
    QUADRATIC_WHOLE,    // QMATRIX: x'Qx/2, from both
    QUADRATIC_EITHER,   // QSECTION: x'Qx/2, from one or both
    QUADRATIC_LITERAL,  // QCMATRIX: x'Qx, entry by entry
} QuadraticLayout;

typedef struct {
    char kind;         // N, L, G or E
    double rhs, range; // NaN until given
    bool flipped;      // An objective with a negative weight
    const char *at;    // Where its limits were last changed
    QuadraticLayout layout;
} RowFacts;

typedef struct {
    bool has_lower, has_bound;
    bool is_only_bounded; // Neither COLUMNS nor a quadratic section has it
    Word last_bound;      // Its kind
} ColumnFacts;

typedef struct MpsReader MpsReader;
typedef bool (*LineRule)(MpsReader *reader);

struct MpsReader {
    Linear *linear;
    bool fixed;
    Line line;
    LineRule rule;     // Of the current section
    Word set;          // The name of its right-hand side, range or bound set, once seen
    Word objective;    // Named by OBJNAME
    int quadratic_row; // Of the current section
    bool has_sense, in_marker, ended;
    Names row_index;
    ARRAY(RowFacts) rows;
    ARRAY(ColumnFacts) columns;
};

// fields.c
void mps_cut_comment(MpsReader *reader);
bool mps_split_fixed(MpsReader *reader);
// The index of a name that `section` must have declared.
bool mps_find(MpsReader *reader, const Names *names, Word name, const char *section, int *index);
bool mps_add_column(MpsReader *reader, Word name, int *column);
bool mps_check_set(MpsReader *reader, Word set);

// bounds.c
bool mps_read_bound(MpsReader *reader);

// quadratic.c
bool mps_start_products(MpsReader *reader);
bool mps_read_product(MpsReader *reader);
// Turns the row's products, which are the entries as they were listed, into its terms. Fails if an
// entry is repeated, or if the entries do not fit the layout.
bool mps_fold_products(Linear *linear, int row, QuadraticLayout layout);
