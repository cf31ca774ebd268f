// Runs the real program, as a script would.
#pragma once

typedef struct {
    int exit_code; // 128 plus the signal, if one ended it
    char *output, *errors;
} ProgramResult;

// `arguments` are read by the shell, so they may be quoted and may redirect. `input` is its
// standard input. It needs a scratch folder (scratch.h). The texts are valid until the next call.
ProgramResult run_program(const char *arguments, const char *input);
