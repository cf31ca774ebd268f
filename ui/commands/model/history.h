// The versions of the model since it was opened, for `undo` and `redo`.
#pragma once

#include "commands/command.h"

// Has the session note its changes.
void history_start(Session *session);
// Names the change that made the present version, by the first line of its statements.
void history_label(Session *session, const char *statements);
// The names of the changes that lead from the file to the present version.
Strings history_changes(const Session *session);

Handler do_undo; // And `redo`
