// Finds the table of numbers in a text, among its title, header and labels.
#pragma once

#include "language/tables/csv_grid.h"

// What one separator makes of a text.
typedef struct {
    size_t digits; // See CsvGrid; 0 if the separator was not tried
    bool found;
    bool has_header; // A line above names each column, which confirms the separator
    const char *start;
    Doubles values;
    Error error; // Why it was not found
} CsvTable;

// See csv_read() for the shape. The caller frees the values, also if it is not found.
CsvTable csv_table_find(Source source, char separator, int rows, int columns, Interrupt interrupt);
