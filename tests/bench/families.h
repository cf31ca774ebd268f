#pragma once

#include "base/text/text.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool divides;
    bool is_packed; // Positive rows bound the variables; otherwise a box does, and rows have any
                    // sign
} SignedFamily;

// A sum of products or ratios of affine functions of either sign, under n dense rows.
void write_signed_terms(Text *out, SignedFamily family, int terms, int n, uint64_t seed);
// Cost against emissions of a power system, hour by hour, with a store and limits on ramping.
void write_grid(Text *out, int hours, double curvature, uint64_t seed);
