// The papers' families of random models.
#pragma once

#include "base/error.h"

#include <stdint.h>

// As in the papers: p objectives, factors or products, m constraints and n variables. A size of 0
// stands for the family's default.
typedef struct {
    int p, m, n;
} GenerateSize;

// NULL past the last.
const char *generate_family_name(int index);
// Appends a feasible model in the native language. A seed gives the same text on every machine.
bool generate_model(const char *family, GenerateSize size, uint64_t seed, Text *out, Error *error);
