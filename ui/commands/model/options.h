// The settings of the run.
#pragma once

#include "commands/command.h"

NameAt option_name;

Handler do_set, do_unset;
