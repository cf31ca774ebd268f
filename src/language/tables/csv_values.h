// From cells to numbers, under one decimal mark for them all.
#pragma once

#include "language/tables/csv_grid.h"

// Appends the values of these cells of the grid, which are numbers under some mark. If they leave
// the mark open, the other cells may settle it.
bool csv_take_values(const CsvGrid *grid, const Ints *cells, Doubles *values, Error *error);
