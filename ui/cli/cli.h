// The command line: chooses between the explorer, batch mode, `solve` and `generate`.
#pragma once

// Returns the exit code.
int cli_run(int argc, char **argv);
