// Runs foreign code that cannot be interrupted, or trusted not to abort, in a child process.
// The child can read files and reply, and nothing else (see sandbox.h). If the kernel cannot
// enforce that, the code is not run.
#pragma once

#include "base/interrupt.h"

typedef enum {
    CONFINED_REPLIED,
    CONFINED_TOO_SLOW,
    CONFINED_CRASHED,
    CONFINED_FAILED, // It was interrupted, or could not be started or confined: see the error
} ConfinedEnd;

typedef struct {
    // Runs in the child, with no terminal, and ends with confined_reply().
    void (*work)(void *context, int channel);
    void *context;
    int seconds; // Of processor time. It may wait for three times as long.
} ConfinedJob;

ConfinedEnd confined_run(ConfinedJob job, Interrupt interrupt, Text *reply, Error *error);

// For the child. Sends the reply, and ends the process.
_Noreturn void confined_reply(int channel, const Text *reply);
// Makes the text readable under a path, without touching a disk. The caller frees the path.
char *confined_file(const Text *text);
// From here on, no file can be read either.
void confined_seal(void);
