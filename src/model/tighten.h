// Bounds on the variables that follow from the rows.
#pragma once

#include "model/problem.h"

typedef enum { BY_NO_ROWS, BY_LINEAR_ROWS, BY_ALL_ROWS } Tightening;

// A box, which the caller frees, that holds every point meeting the bounds and those rows.
Interval *program_box(const Program *program, Tightening tightening);
