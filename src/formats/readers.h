// The formats of other programs that are read into a Linear.
#pragma once

#include "formats/linear/linear.h"

// VLP, the format of Bensolve and of inner.
// Variables are named x1, x2, ..., objectives f1, ... and rows c1, ...
bool vlp_read(Linear *linear);
// Appends a file with the same outcomes, in the same senses, or says what VLP cannot hold.
bool vlp_write(const Model *model, Text *out, Error *error);

// MPS, fixed or free, in which every N row is an objective (MOP).
bool mps_read(Linear *linear);

// The LP format of CPLEX and Gurobi, with `multi-objectives`.
bool lp_file_read(Linear *linear);

// AMPL's .nl, which Pyomo and JuMP write too (Gay, "Writing .nl Files", 2005).
// Reads the text form. Names come from the .row and .col files beside it, if `linear` may read
// files, or else from Pyomo's comments.
bool nl_read(Linear *linear);
// Appends the text form of a file that is in either form.
bool nl_decode(Word bytes, const char *origin, Interrupt interrupt, Text *text, Error *error);

// MathOptFormat, the JSON that JuMP writes (Legat, Dowson, Garcia and Lubin, 2022).
enum { MAX_MOF_VALUES = 4000000 };
bool mof_read(Linear *linear);
