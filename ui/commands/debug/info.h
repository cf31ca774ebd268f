// Looking at the model and at the step under the cursor.
#pragma once

#include "commands/command.h"

// NULL past the last.
const char *info_subject(unsigned index);

Handler do_info, do_print, do_why, do_list;
