// Choosing the method.
#pragma once

#include "commands/command.h"

NameAt method_name;
// The full name for a word, or NULL.
const char *choose_method(const char *word, Error *error);
// Sets the method and the variant that a command's words name.
bool settings_from_call(const Call *call, Settings *settings, Error *error);

Handler do_method;
