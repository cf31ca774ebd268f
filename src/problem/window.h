// The part of a frontier without end that is solved: a worst value for some of the outcomes.
//
// Whatever beats a point of the window lies in it too. So the frontier of the problem with these
// limits as constraints is exactly the part of the true frontier that meets them.
#pragma once

#include "problem/problem.h"

// Reads the option, and adds the rows to the exact program. The outcomes must be known.
bool window_apply(Problem *problem, const Settings *settings, Error *error);
// Sets the option to `worst`, which is in the user's sense, and NaN for an outcome left free.
void window_set(const Problem *problem, const double *worst, Settings *settings);
// Appends "risk <= 0.08", for `worst` or for the problem's own window.
void window_describe_limits(const Problem *problem, const double *worst, Text *out);
void window_describe(const Problem *problem, Text *out);
// A round value for an outcome, at least `distance` worse than `value`.
double window_beyond(const Problem *problem, int outcome, double value, double distance);
