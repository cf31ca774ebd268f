// Takes the lines of a method's box in turn.
#pragma once

#include "run/method.h"

typedef struct Stepper {
    const Algorithm *box;
    MethodState *state; // NULL until the first step
    int line;
    int next;      // While a step runs: where it has asked to go, or -1
    int test_line; // Of the last test of the gap, as is the next
    GapRule rule;
} Stepper;

// Carries out one line and commits it to the trace, or fails and stays at that line.
bool stepper_step(Stepper *stepper, const MethodContext *context, Error *error);
// Appends the text of each line that has one. Steps refer to them by index.
void box_write(const Algorithm *box, Strings *pseudocode);
