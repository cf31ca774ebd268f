// Points set side by side in a table: the user's pins, and the landmarks of the frontier.
#pragma once

#include "commands/command.h"
#include "commands/explore/point_table.h"

enum { MOST_PINS = 100 };

// Returns how many there are. They are valid until the pins change.
int pins_list(const Session *session, const NamedPoint **points);
// Finds what has become of the pins since the model changed.
bool pins_reassess(Session *session, Error *error);
bool info_frontier(Session *session, Error *error);
bool info_pins(Session *session, Error *error);

Handler do_pin, do_unpin;
