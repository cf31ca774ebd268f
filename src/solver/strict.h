// Strict convexity makes a minimiser unique, and so efficient without a second stage.
#pragma once

#include "solver/region.h"

// Whether the function is a quadratic that curves upwards in every direction that is not fixed.
bool is_strictly_convex(const Region *region, const Function *function);
