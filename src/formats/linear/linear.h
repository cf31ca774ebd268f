// A model as the readers of other programs' formats build it: linear rows, of which some may have a
// quadratic or nonlinear part. It is then written in the native language, so that editing, goals,
// saving and recording work alike for every format.
#pragma once

#include "base/arena.h"
#include "base/names.h"
#include "base/text/location.h"
#include "formats/linear/formula.h"
#include "language/model.h"

enum { MAX_LINEAR_TERMS = 4000000, MAX_LINEAR_NAME = 1000 };

// A stretch of the source. One of length 0 still marks a place.
typedef struct {
    const char *start;
    size_t length;
} Word;

#define QUOTE_WORD(word) quoted_length((word).start, (word).length), (word).start

// For what a file leaves without a name. It is numbered among its kind: x3, c3 or f3.
#define NO_NAME ((Word){0})

typedef ARRAY(const char *) Places;

typedef struct {
    int variable;
    double coefficient;
    const char *at;
} Entry;

typedef struct {
    int first, second; // Variables
    double coefficient;
    const char *at;
} Product;

typedef enum {
    ROW_CONSTRAINT, // It lies between lower and upper
    ROW_OBJECTIVE,
    ROW_DEFINITION, // Of a variable
} RowKind;

// The sum of formula, entries, products and constant.
typedef struct {
    RowKind kind;
    char *name;
    const char *at;
    ARRAY(Entry) entries;
    ARRAY(Product) products;
    Formula formula;
    double constant, lower, upper;
    Sense sense;
} LinearRow;

// Start with the source, the interrupt and the error, which may not be NULL, and the rest zeroed.
typedef struct {
    Source source;
    Interrupt interrupt;
    Error *error;
    bool may_read_files; // Beside the source

    Text title;
    ARRAY(Variable) variables;
    Places variable_places;
    ARRAY(LinearRow) rows;
    Cone cone;
    Sense sense; // Of the objectives that are added from now on
    Arena names;
    Names variable_index;
    int objective_count, entry_count;
} Linear;

// Sets the error at a place in the source, and is false.
#define LINEAR_FAIL(linear, at, ...) FAIL_AT((linear)->error, (linear)->source, at, __VA_ARGS__)

// These enforce the limits, and blame `at`. A new variable is >= 0, and a new row is free. Each
// stays where it is until the next is added; NULL is a failure.
Variable *linear_add_variable(Linear *linear, Word name, const char *at);
LinearRow *linear_add_row(Linear *linear, RowKind kind, Word name, const char *at);
bool linear_add_node(Linear *linear, int row, FormulaNode node, const char *at);
bool linear_add_entry(Linear *linear, int row, Entry entry);
bool linear_add_product(Linear *linear, int row, Product product);

// The sense that the file states, or for an objective that goes against it the other one.
Sense linear_sense(const Linear *linear, bool is_reversed);

typedef enum { REPEATS_REFUSED, REPEATS_DROPPED_IF_EQUAL } Repeats;
// For formats that list a matrix. Programs differ on whether they add a repeated entry.
bool linear_check_repeats(Linear *linear, Repeats repeats);
// The first comment with any text becomes the title.
void linear_offer_title(Linear *linear, const char *comment);

// A model in the native language, and the place in the source of each of its lines.
typedef struct {
    Text text;
    ARRAY(Position) lines;
} Translation;

// Names that clash get a suffix. Fails when interrupted, or if the text grows too long.
bool linear_translate(const Linear *linear, Translation *translation);
void translation_free(Translation *translation);

// Forgets the model, and keeps what it was started with.
void linear_clear(Linear *linear);
