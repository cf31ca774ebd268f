// The stopping test that every method with a goal shares.
#pragma once

#include "run/method.h"

// The eps that was set, or 1e-4.
double stopping_eps(const MethodContext *context);
// What eps is a share of, for a goal of this value.
double stopping_size(const MethodContext *context, GapRule rule, double value);
// The gap that the rule allows there, and at the present incumbent.
double stopping_allowance_at(const MethodContext *context, GapRule rule, double value);
double stopping_allowance(const MethodContext *context, GapRule rule);
// A whole test step: words it, and finishes the run if the gap is closed.
bool stopping_step(const MethodContext *context, GapRule rule);
// For a finished run that is reopened. If the gap already meets the new eps, that test is next:
// there may be no cell left that can be split.
void stopping_resume(const MethodContext *context);
// A whole test step for a frontier, whose proven error is compared with `eps`.
bool stopping_frontier_step(const MethodContext *context, double eps);
// A whole update step: offers a feasible point as the incumbent, words the result, and records
// the iteration's row.
void stopping_update_step(const MethodContext *context, const double *y, const double *x);
