// Whole files, in and out.
#pragma once

#include "base/interrupt.h"

enum { MAX_TEXT_FILE_BYTES = 100000000 };

// Appends the raw bytes of a file or pipe of at most `limit` bytes. Errors name the path and the
// cause. Devices are refused, and a pipe that stays silent is given up.
bool file_read(const char *path, size_t limit, Interrupt interrupt, Text *bytes, Error *error);
// Reads a text file as people save it, and gives UTF-8 with "\n" line ends (see decode.h).
bool file_read_text(const char *path, Interrupt interrupt, Text *text, Error *error);
// Replaces `path` atomically: on any failure, such as a full disk, the old file is untouched.
bool file_write(const char *path, const char *bytes, size_t length, Error *error);
// Whether the name ends in one of the extensions, such as ".csv .tsv", in any case.
bool file_has_extension(const char *path, const char *extensions);
// The folder that holds `path`, which the caller frees; "." if it names none.
char *file_folder(const char *path);
// The rest of the path.
const char *file_name(const char *path);
