// Jansson values from the program's own, and back to text.
#pragma once

#include "base/text/text.h"

#include <jansson.h>

// null unless finite.
json_t *json_from_number(double value);
// null for NULL.
json_t *json_from_vector(const double *values, int count);
// Bytes that are not UTF-8, as a file's name may have, become '?'. null for NULL.
json_t *json_from_text(const char *text);
json_t *json_from_texts(char *const *texts, int count);
// These append the value on one line, and release it. The second also ends the line.
void json_append(json_t *value, Text *out);
void json_append_line(json_t *value, Text *out);
// An upper estimate, so that a text can be refused before Jansson fills memory; 0 for a blank line.
size_t json_count_values(const char *bytes, size_t length);
