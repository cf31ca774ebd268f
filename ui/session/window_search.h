// Finds a window (problem/window.h) for a curved frontier without end.
#pragma once

#include "base/interrupt.h"
#include "problem/problem.h"

// The overrides, with `worst` as the window.
Settings with_window(const Problem *problem, const Settings *overrides, const double *worst);

// For a problem whose run has ended with `refusal`. STATUS_OK if a window would let it start; that
// is then in `worst`, as window_set() takes it.
Status window_search(const Problem *problem, const Settings *overrides, Status refusal,
                     Interrupt interrupt, double *worst);
