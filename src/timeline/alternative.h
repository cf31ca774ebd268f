// A decision that picks one of several alternatives, such as a row of a table, goes by its name.
#pragma once

#include "timeline/timeline.h"

// The variable that is 1, if the variables are the members of one name and all others are 0.
// Otherwise -1. `x` may be NULL.
int alternative_picked(const RunHeader *header, const double *x);
// Appends "Fiat" for pick[Fiat], but "pick[3]" whole, since a number alone would pass for a value.
void alternative_name(const RunHeader *header, int variable, Text *out);
