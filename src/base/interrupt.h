// Long work asks its caller, at least every 20 ms or so, whether to go on. That is how keys,
// Ctrl-C and time limits work with one thread.
#pragma once

#include "base/error.h"

typedef struct {
    bool (*requested)(void *context); // NULL never interrupts. Must be cheap: it is called often.
    void *context;
} Interrupt;

#define NO_INTERRUPT ((Interrupt){0})

// True, with STATUS_INTERRUPTED in `error`, if the work should stop.
bool interrupted(Interrupt interrupt, Error *error);

// A monotonic clock.
double clock_seconds(void);
