// Over the efficient set, the search keeps every weight at least delta. Its bounds hold for all
// efficient decisions only if the rim, where some weight is smaller, holds nothing better.
#pragma once

#include "oracle/ratios.h"

typedef struct Rim Rim;

Rim *rim_create(const Problem *problem, RatioSet *set, double delta);
void rim_free(Rim *rim);

// Raises the rim's bound towards `target`, but need not pass `cutoff`. It bounds no more than
// `most` cells in all the calls together, and fails only if it is interrupted.
bool rim_raise(Rim *rim, double target, double cutoff, int most, Error *error);
// No decision of the rim has a minimised goal below this.
double rim_bound(const Rim *rim);
