// Whole files, in and out.
#pragma once

#include "base/interrupt.h"

// Appends the raw bytes of a file of at most `limit` bytes. Errors name the path and the cause.
bool file_read(const char *path, size_t limit, Interrupt interrupt, Text *bytes, Error *error);
// Reads a text file as people save it, and gives UTF-8 with "\n" line ends (see decode.h).
bool file_read_text(const char *path, Interrupt interrupt, Text *text, Error *error);
// Replaces `path` atomically: on any failure, such as a full disk, the old file is untouched.
bool file_write(const char *path, const char *bytes, size_t length, Error *error);
// Whether the name ends in `extension`, such as ".osp", in any case.
bool file_has_extension(const char *path, const char *extension);
