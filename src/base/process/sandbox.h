// Takes from this process, for good, every way to change anything outside its own memory. The
// kernel enforces it, for root too. It is meant for a child that holds no writable file.
#pragma once

#include <stdbool.h>

typedef enum {
    SANDBOX_READS_FILES, // It may still open files for reading
    SANDBOX_SEALED,      // It may open nothing
} Sandbox;

// Afterwards no file is created, changed or removed, and no connection, library or program is
// opened: such calls fail with EPERM. A second call can only narrow the first. False, with errno
// set, if the kernel cannot enforce it.
bool sandbox_enter(Sandbox sandbox);
