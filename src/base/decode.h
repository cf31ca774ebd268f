// From the bytes of a text file, as people save it, to clean UTF-8.
#pragma once

#include "base/error.h"

// Appends valid UTF-8 without a byte-order mark or NUL, and with "\n" for every kind of line end.
// It reads UTF-8, UTF-16 and UTF-32 with or without a mark, and otherwise Windows-1252. Other
// characters, such as non-breaking spaces, are left to the readers. `origin` is for errors.
bool decode_text(const char *bytes, size_t length, const char *origin, Text *text, Error *error);
