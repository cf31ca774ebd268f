// For models that come from the formats of other programs.
#pragma once

#include "base/text/location.h"
#include "language/model.h"

// A model in AMPL or MathProg, which the language reads with few differences: see Script.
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

// Tells a translated model where each line came from, so that later errors point into the user's
// file.
void model_set_origins(Model *model, const Position *lines, int count);
// Says how the model was read; see model_note(). A note that it has already is not repeated.
void model_add_note(Model *model, const char *format, ...) PRINTF_LIKE(2, 3);
