// A growable UTF-8 string. A zeroed Text is empty.
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
// Between double quotes, with each one within it doubled, as in CSV and the model language.
void text_add_quoted(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
// Valid until the text changes; never NULL.
const char *text_view(const Text *text) __attribute__((returns_nonnull));
// Hands the string to the caller, who frees it, and leaves the text empty.
char *text_take(Text *text) __attribute__((returns_nonnull));
void text_clear(Text *text);
void text_free(Text *text);

// A new string, which the caller frees.
char *string_printf(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

// A few words by value, so `phrase("%d rows", n).text` can be an argument. What does not fit is
// left off, in whole characters.
typedef struct {
    char text[240];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1, 2);

// What comes before a member of a list such as "a, b and c", where `last` is " and ".
const char *list_gap(int index, int count, const char *last);
