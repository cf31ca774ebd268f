// Polls an interrupt in proportion to the work done, whose steps here take from a nanosecond to
// many milliseconds.
#pragma once

#include "base/interrupt.h"

enum { OPERATIONS_A_POLL = 100000 };

typedef struct {
    Interrupt interrupt;
    long unpolled;
    bool is_stopped; // Until the next call of the simplex method
} Effort;

// Before about so many operations on machine words. False if the work is to stop.
static inline bool effort_spend(Effort *effort, long operations)
{
    effort->unpolled += operations;
    if (effort->unpolled >= OPERATIONS_A_POLL && !effort->is_stopped) {
        effort->unpolled = 0;
        effort->is_stopped = interrupted(effort->interrupt, NULL);
    }
    return !effort->is_stopped;
}
