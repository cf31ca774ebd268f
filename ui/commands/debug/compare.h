// A second run on the same model, kept in step with the first.
#pragma once

#include "commands/command.h"

// NULL unless a second run is being compared.
const Timeline *compare_rival(const Session *session);
// The rival's step that goes with the cursor.
int compare_step(const Session *session);
// Lines that say how one run refutes the other, or "".
const char *compare_contradiction(const Session *session);
// Whether the rival lags behind the cursor, and a step towards it.
bool compare_has_work(const Session *session);
void compare_work(Session *session);

Handler do_compare;
