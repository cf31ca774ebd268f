// The global best of the goal along a segment of outcomes, by intervals. A line search would
// miss a second peak.
#pragma once

#include "problem/problem.h"

// At most the least loss between a and b: the goal, negated if it is maximised. It is within
// `tolerance` of that or of `ceiling`, whichever is less, unless the goal is very hard to enclose.
double segment_bound(const Problem *problem, const double *a, const double *b, double ceiling,
                     double tolerance);
