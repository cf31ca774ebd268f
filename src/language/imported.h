// A model in AMPL or MathProg, which the language reads with few differences: see Script.
#pragma once

#include "base/text/location.h"
#include "language/model.h"

typedef struct {
    Source model;
    const char *folder;    // Of its other files; NULL forbids reading any
    const char *data_path; // Data that take the place of the model's own; or NULL
    const char *companion; // Data for a model that has none; or NULL
} AmplFiles;

// If either sort of data leaves values missing, the model's own are read with them. `*needs_glpk`
// tells, on success too, that only GLPK's translator reads the model as MathProg means it.
Model *model_parse_ampl(const AmplFiles *files, Interrupt interrupt, bool *needs_glpk,
                        Error *error);
