// `outspace solve`.
#pragma once

#include "cli/options.h"

// Returns the exit code.
int solve_run(const Options *options);
// Reports a call that failed before there was a run, as JSON too if that was asked for.
int solve_fail(const Options *options, const Error *error);
