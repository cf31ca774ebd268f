// `load`, for a model, a recording or a lesson.
#pragma once

#include "commands/command.h"

bool load_any(Session *session, const char *name, const char *data_path, Error *error);

Handler do_load;
