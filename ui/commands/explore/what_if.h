// What a change to the model does to the point that is being explored, and to the pins.
#pragma once

#include "session/session.h"

// Call it after anything that may have changed the model. If that has, it makes the user's choice
// again, checks the pins, and says what became of both. The change stands whatever happens.
void what_if_review(Session *session);
