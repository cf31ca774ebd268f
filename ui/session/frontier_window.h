// A curved frontier without end is shown over a window (problem/window.h).
#pragma once

#include "session/session.h"

// If the run has been refused as unbounded, and a window would let it start, makes a new run
// with that window. Fails only if it is interrupted.
bool session_find_window(Session *session, Error *error);
// Starts afresh over another window, which is not kept as the user's own setting.
bool session_move_window(Session *session, const double *worst, Error *error);

// The session's model over another window, apart from the session. NULL if it is interrupted.
Problem *session_try_window(const Session *session, const double *worst, Error *error);

// Appends a sentence that states the window, if there is one.
void session_describe_window(const Session *session, Text *out);
