// A curved frontier without end is shown over a window (problem/window.h).
#pragma once

#include "session/session.h"

// If the run has been refused as unbounded, and a window would let it start, makes a new run
// with that window. Fails only if it is interrupted.
bool endless_find_window(Session *session, Error *error);
// Starts afresh over another window, which is not kept as the user's own setting.
bool endless_move_window(Session *session, const double *worst, Error *error);

// The session's model over another window, apart from the session. NULL if it is interrupted.
Problem *endless_try_window(const Session *session, const double *worst, Error *error);

// Appends a sentence that states the window, if there is one.
void endless_describe(const Session *session, Text *out);
