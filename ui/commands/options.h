// The method and the settings of the run.
#pragma once

#include "commands/command.h"
#include "session/words.h"

// Sets the method and the variant that a command's words name.
bool settings_from_call(const Call *call, Settings *settings, Error *error);

NameAt method_name, option_name;

Handler do_method, do_set, do_unset;
