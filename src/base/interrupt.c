#include "base/interrupt.h"

#include <time.h>

bool interrupted(Interrupt interrupt, Error *error)
{
    if (!interrupt.requested || !interrupt.requested(interrupt.context))
        return false;
    error_set(error, STATUS_INTERRUPTED, "interrupted");
    return true;
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
