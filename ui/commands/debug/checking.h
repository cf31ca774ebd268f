// The commands that check a run, by its invariants and by solving.
#pragma once

#include "commands/command.h"

bool info_invariants(Session *session, Error *error);

Handler do_verify;
