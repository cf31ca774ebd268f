#include "formats/json_values.h"

#include "base/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

json_t *json_from_number(double value)
{
    return isfinite(value) ? json_real(value == 0 ? 0.0 : value) : json_null();
}

json_t *json_from_vector(const double *values, int count)
{
    if (!values)
        return json_null();
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, json_from_number(values[i]));
    return array;
}

json_t *json_from_text(const char *text)
{
    json_t *string = text ? json_string(text) : json_null();
    if (string)
        return string;
    char *plain = string_copy(text);
    for (char *at = plain; *at; at++)
        if (*at & 0x80)
            *at = '?';
    string = json_string(plain);
    free(plain);
    return string;
}

json_t *json_from_texts(char *const *texts, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, json_from_text(texts[i]));
    return array;
}

static int append_bytes(const char *bytes, size_t length, void *text)
{
    text_add_bytes(text, bytes, length);
    return 0;
}

void json_append(json_t *value, Text *out)
{
    // Escapes keep control characters in users' names away from a terminal.
    json_dump_callback(value, append_bytes, out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
    json_decref(value);
}

void json_append_line(json_t *value, Text *out)
{
    json_append(value, out);
    text_add(out, "\n");
}

size_t json_count_values(const char *bytes, size_t length)
{
    size_t count = 0;
    bool quoted = false;
    for (size_t i = 0; i < length; i++) {
        char c = bytes[i];
        if (c == '"')
            quoted = !quoted;
        else if (quoted)
            i += c == '\\';
        if (count == 0)
            count = c != ' ' && c != '\t' && c != '\r';
        else
            count += !quoted && (c == ',' || c == '[' || c == '{');
    }
    return count;
}
