// GNU MathProg, translated by GLPK in a confined process.
#pragma once

#include "formats/mathprog/scan.h"

enum { MATHPROG_SECONDS = 10, MATHPROG_MEGABYTES = 1000 };

typedef enum {
    MATHPROG_TRANSLATED,
    MATHPROG_NONLINEAR,  // Rejected for an operation on variables that is not linear
    MATHPROG_NOT_PARSED, // Rejected otherwise, before any data were looked at
    MATHPROG_FAILED,
} MathProgEnd;

// Gives the scanned model, with its data, in the native language. Tables are found relative to
// `folder`. Unless the model was translated, `error` says why not.
MathProgEnd mathprog_translate(const Scan *scan, const char *folder, Interrupt interrupt,
                               Translation *translation, Error *error);
