#include "base/text/text.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void make_room(Text *text, size_t extra)
{
    if (text->bytes && text->length + extra < text->capacity)
        return;
    text->capacity = 2 * (text->length + extra) + 32;
    text->bytes = reallocate(text->bytes, text->capacity, 1);
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    make_room(text, length);
    if (length > 0)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add_quoted(Text *text, const char *string)
{
    text_add(text, "\"");
    for (; *string; string++)
        text_add_bytes(text, *string == '"' ? "\"\"" : string, *string == '"' ? 2 : 1);
    text_add(text, "\"");
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

static bool has_only_strings(const char *format)
{
    for (format = strchr(format, '%'); format; format = strchr(format + 2, '%'))
        if (format[1] != 's')
            return false;
    return true;
}

// Most sentences only join strings, and LAPACK's runtime puts the C library's printf on a slow
// path.
static void join_strings(Text *text, const char *format, va_list arguments)
{
    for (const char *mark = NULL; (mark = strchr(format, '%')); format = mark + 2) {
        text_add_bytes(text, format, (size_t)(mark - format));
        text_add(text, va_arg(arguments, const char *));
    }
    text_add(text, format);
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    if (has_only_strings(format)) {
        join_strings(text, format, arguments);
        return;
    }
    va_list again;
    va_copy(again, arguments);
    make_room(text, 16);
    size_t room = text->capacity - text->length;
    int written = vsnprintf(text->bytes + text->length, room, format, arguments);
    size_t length = written > 0 ? (size_t)written : 0;
    if (length >= room) {
        make_room(text, length);
        vsnprintf(text->bytes + text->length, length + 1, format, again);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
    va_end(again);
}

const char *text_view(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

char *text_take(Text *text)
{
    char *string = text->bytes ? text->bytes : string_copy("");
    *text = (Text){0};
    return string;
}

void text_clear(Text *text)
{
    text->length = 0;
    if (text->bytes)
        text->bytes[0] = '\0';
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

char *string_printf(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_take(&text);
}

Phrase phrase(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    Phrase words = {""};
    const char *bytes = text_view(&text);
    size_t length = strnlen(bytes, sizeof words.text - 1);
    while (length > 0 && (bytes[length] & 0xC0) == 0x80)
        length--;
    memcpy(words.text, bytes, length);
    text_free(&text);
    return words;
}

const char *list_gap(int index, int count, const char *last)
{
    if (index == 0)
        return "";
    return index + 1 < count ? ", " : last;
}
