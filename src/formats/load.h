// Opens a model in any format that the program reads.
#pragma once

#include "model/model.h"

// Chooses the reader by the file's extension. `data_path` is MathProg's .dat file, or NULL.
Model *model_load(const char *path, const char *data_path, Interrupt interrupt, Error *error);
// Writes .osp, or .vlp for a linear model, atomically.
bool model_save(const Model *model, const char *path, Error *error);
