// Text split into lines of cells by one separator.
#pragma once

#include "base/array.h"
#include "base/interrupt.h"
#include "base/text/location.h"
#include "language/tables/csv_number.h"

// Besides these, ' ' stands for any run of spaces and tabs.
enum { NO_SEPARATOR = '\n' };
enum { MOST_CSV_CELLS = 16000000 };

typedef struct {
    const char *start; // Without quotes and surrounding spaces
    size_t length;
    CellNumber number;
} CsvCell;

// The arguments of "%.*s" in a message.
#define QUOTED(cell) quoted_length((cell).start, (cell).length), (cell).start

// Empty cells at the end are left out.
typedef struct {
    int first, count;
    int numbers; // How many of its cells are numbers
} CsvLine;

// Empty lines and "# comments" are left out.
typedef struct {
    Source source;
    char separator;
    ARRAY(CsvCell) cells;
    ARRAY(CsvLine) lines;
    size_t digits; // In the numbers that the separator set free: how well it explains the text
    const char *overflow; // Where splitting stopped for too many cells, or NULL
} CsvGrid;

// Fails only when interrupted.
bool csv_grid_split(Source source, char separator, int most_cells, Interrupt interrupt,
                    CsvGrid *grid, Error *error);
// Outside the line, an empty cell at that end.
CsvCell csv_grid_cell(const CsvGrid *grid, int line, int column);
void csv_grid_free(CsvGrid *grid);

// The words are separated by |, and may be in any case.
bool csv_cell_is_one_of(CsvCell cell, const char *words);
// Whether it says that a number is missing, as n/a does.
bool csv_cell_is_gap(CsvCell cell);
// Whether it is a usual heading of a column of labels, such as "name".
bool csv_cell_is_heading(CsvCell cell);
// Whether it is a usual heading of numbers that only count the rows, such as "id", or is empty.
bool csv_cell_numbers_rows(CsvCell cell);
// Whether the line's numbers are years in even steps, unlike those of the lines up to `bottom`.
bool csv_line_has_years(const CsvGrid *grid, int line, int bottom);
