// Runs foreign code that cannot be interrupted, or trusted not to abort, in a child process.
// The child can read files and reply, and nothing else (see sandbox.h). If the kernel cannot
// enforce that, the code is not run.
#pragma once

#include "base/interrupt.h"

typedef enum {
    SUBPROCESS_REPLIED,
    SUBPROCESS_TOO_SLOW,
    SUBPROCESS_CRASHED,
    SUBPROCESS_FAILED, // It was interrupted, or could not be started or confined: see the error
} SubprocessEnd;

typedef struct {
    // Runs in the child, with no terminal, and ends with subprocess_reply().
    void (*work)(void *context, int channel);
    void *context;
    int seconds; // Of processor time. It may wait for three times as long.
} SubprocessJob;

SubprocessEnd subprocess_run(SubprocessJob job, Interrupt interrupt, Text *reply, Error *error);

// For the child. Sends the reply, and ends the process.
_Noreturn void subprocess_reply(int channel, const Text *reply);
// Makes the text readable under a path, without touching a disk. The caller frees the path.
char *subprocess_file(const Text *text);
// From here on, no file can be read either.
void subprocess_seal(void);
