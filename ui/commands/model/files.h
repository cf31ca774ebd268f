// Opening, saving and editing.
#pragma once

#include "commands/command.h"

// Of the file or example; "" for none.
const char *files_name(const Session *session);
// That of the run's model, or else its name.
const char *files_title(const Session *session);
bool files_are_unsaved(const Session *session);
// Fails once, on the screen, if going on would lose unsaved changes.
bool files_may_discard(Session *session, Error *error);
// A model or a recording.
bool files_open(Session *session, const char *name, const char *data_path, Error *error);
// Takes over a model that the user changed, whose changed options replace earlier overrides.
bool files_take_edit(Session *session, Model *model, Error *error);
bool files_edit(Session *session, Error *error);

Handler do_new, do_save, do_edit;
