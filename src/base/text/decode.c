#include "base/text/decode.h"

#include "base/memory.h"
#include "base/text/location.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

#define UTF8_MARK "\xEF\xBB\xBF"

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Signature;

// UTF-32LE comes first, since its mark starts with that of UTF-16LE.
static const Signature WIDE_MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
};

static const Signature NOT_TEXT[] = {
    {"PK\3\4", 4, "a workbook or a zip archive; save it as plain text or CSV"},
    {"\xD0\xCF\x11\xE0", 4, "an Office source; save it as plain text or CSV"},
    {"\x1F\x8B", 2, "compressed; unpack it with gunzip"},
    {"%PDF-", 5, "a PDF; copy the model from it into a plain text file"},
    {"{\\rtf", 5, "rich text; save it as plain text"},
};

// The meaning of the signature that the bytes start with, or NULL.
static const char *recognise(const Signature *signatures, int count, const char *bytes,
                             size_t length)
{
    for (int i = 0; i < count; i++)
        if (length >= signatures[i].length &&
            memcmp(bytes, signatures[i].bytes, signatures[i].length) == 0)
            return signatures[i].meaning;
    return NULL;
}

// Without a mark, the zero halves of ASCII characters give a wide encoding away.
static const char *wide_encoding(const char *bytes, size_t length)
{
    const char *marked = recognise(WIDE_MARKS, COUNT_OF(WIDE_MARKS), bytes, length);
    if (marked)
        return marked;
    size_t units = length / 4 < 4096 ? length / 4 : 4096;
    size_t zeros[4] = {0};
    for (size_t i = 0; i < 4 * units; i++)
        zeros[i % 4] += bytes[i] == '\0';
    if (zeros[3] == units && zeros[2] > units / 2 && zeros[0] < units / 2)
        return "UTF-32LE";
    if (zeros[0] == units && zeros[1] > units / 2 && zeros[3] < units / 2)
        return "UTF-32BE";
    size_t even = zeros[0] + zeros[2];
    size_t odd = zeros[1] + zeros[3];
    if (odd > units / 2 && odd > 4 * even)
        return "UTF-16LE";
    return even > units / 2 && even > 4 * odd ? "UTF-16BE" : NULL;
}

size_t decode_character_length(const char *bytes, size_t available)
{
    utf8proc_int32_t code = 0;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)bytes, (utf8proc_ssize_t)available, &code);
    return length > 0 ? (size_t)length : 0;
}

// Appends as much as is valid, and says whether that was all.
static bool convert(iconv_t converter, const char *bytes, size_t length, Text *utf8)
{
    union {
        const char *given;
        char *for_iconv; // It does not write through this, but is declared without const
    } input = {bytes};
    while (length > 0) {
        char chunk[4096];
        char *output = chunk;
        size_t room = sizeof chunk;
        bool stuck = iconv(converter, &input.for_iconv, &length, &output, &room) == (size_t)-1 &&
                     errno != E2BIG;
        text_add_bytes(utf8, chunk, sizeof chunk - room);
        if (stuck)
            return false;
    }
    return true;
}

static size_t ascii_length(const char *bytes, size_t length)
{
    size_t count = 0;
    while (count < length && (unsigned char)bytes[count] < 0x80)
        count++;
    return count;
}

// Whether this is UTF-8, perhaps with a few bytes pasted in from a legacy file.
static bool is_mostly_utf8(const char *bytes, size_t length)
{
    long balance = 0;
    for (size_t i = ascii_length(bytes, length); i < length;
         i += ascii_length(bytes + i, length - i)) {
        size_t size = decode_character_length(bytes + i, length - i);
        // A longer sequence is far less likely to be well formed by chance.
        balance += size == 0 ? -1 : 2 * (long)size - 3;
        i += size ? size : 1;
    }
    return balance > 0;
}

// Keeps what is UTF-8, and converts the stray bytes.
static bool convert_strays(iconv_t converter, const char *bytes, size_t length, Text *utf8)
{
    for (size_t i = 0; i < length;) {
        size_t size = ascii_length(bytes + i, length - i);
        size = size ? size : decode_character_length(bytes + i, length - i);
        text_add_bytes(utf8, bytes + i, size);
        if (size == 0 && !convert(converter, bytes + i, 1, utf8))
            return false;
        i += size ? size : 1;
    }
    return true;
}

static size_t line_end_length(const char *at)
{
    static const char *const LINE_ENDS[] = {"\r\r\n", "\r\n", "\r", "\xC2\x85", "\u2028", "\u2029"};
    for (int i = 0; i < COUNT_OF(LINE_ENDS); i++)
        if (strncmp(at, LINE_ENDS[i], strlen(LINE_ENDS[i])) == 0)
            return strlen(LINE_ENDS[i]);
    return 0;
}

// Stops at the first NUL. Marks are dropped anywhere, since files get joined.
static void unify_lines(const char *at, Text *text)
{
    for (;;) {
        size_t run = strcspn(at, "\r\xC2\xE2\xEF");
        text_add_bytes(text, at, run);
        at += run;
        if (*at == '\0')
            return;
        size_t line_end = line_end_length(at);
        if (strncmp(at, UTF8_MARK, 3) == 0) {
            at += 3;
        } else {
            text_add_bytes(text, line_end ? "\n" : at, 1);
            at += line_end ? line_end : 1;
        }
    }
}

// Some programs pad a file with NULs, and DOS ended it with Ctrl-Z.
static void drop_padding(Text *utf8)
{
    while (utf8->length > 0 && strchr("\x1A", utf8->bytes[utf8->length - 1]))
        utf8->bytes[--utf8->length] = '\0';
}

bool decode_text(const char *bytes, size_t length, const char *origin, Text *text, Error *error)
{
    const char *kind = recognise(NOT_TEXT, COUNT_OF(NOT_TEXT), bytes, length);
    if (kind)
        return FAIL(error, STATUS_INVALID, "%s:1:1: the file is %s", origin, kind);
    const char *wide = wide_encoding(bytes, length);
    const char *encoding = wide ? wide : "WINDOWS-1252";
    Text utf8 = {0};
    bool valid = true;
    // Opening a converter loads a library, which plain ASCII is spared.
    if (!wide && ascii_length(bytes, length) == length) {
        text_add_bytes(&utf8, bytes, length);
    } else {
        iconv_t converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)converter == -1)
            return FAIL(error, STATUS_INVALID, "%s: this system cannot read %s", origin, encoding);
        valid = !wide && is_mostly_utf8(bytes, length)
                    ? convert_strays(converter, bytes, length, &utf8)
                    : convert(converter, bytes, length, &utf8);
        iconv_close(converter);
    }
    drop_padding(&utf8);
    bool binary = strlen(text_view(&utf8)) < utf8.length;
    size_t start = text->length;
    unify_lines(text_view(&utf8), text);
    text_free(&utf8);
    Source source = {origin, text->bytes + start};
    const char *end = text->bytes + text->length;
    if (binary)
        return FAIL_AT(error, source, end, "this is not a text file: it holds a zero byte");
    return valid || FAIL_AT(error, source, end, "the text is not valid %s; save it as UTF-8",
                            wide ? wide : "UTF-8 or Windows-1252");
}

static const struct {
    const char *signs, *plain;
} SIGNS[] = {
    {"\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F"
     "\u3000",
     " "},
    {"\u200B\u200E\u200F\u2060\uFEFF", ""},
    {"\u2212\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D", "-"},
    {"\u2264\u2266\u2A7D", "<="},
    {"\u2265\u2267\u2A7E", ">="},
    {"\u00B7\u00D7\u2217\u2219\u22C5", "*"},
    {"\u00F7\u2044\u2215", "/"},
    {"\u00B2", "^2"},
    {"\u00B3", "^3"},
    {"\u201C\u201D\u201E", "\""},
    {"\u2018\u2019", "'"},
    {"\u221E", "Infinity"},
    {"\uFF0B", "+"},
};

size_t decode_sign(const char *string, const char **plain)
{
    if ((unsigned char)*string < 0x80)
        return 0;
    size_t length = decode_character_length(string, strnlen(string, 4));
    char character[5] = "";
    memcpy(character, string, length);
    for (int i = 0; length > 0 && i < COUNT_OF(SIGNS); i++)
        if (strstr(SIGNS[i].signs, character)) {
            *plain = SIGNS[i].plain;
            return length;
        }
    return 0;
}

void decode_signs(const char *string, Text *plain)
{
    const char *pending = string;
    while (*string) {
        const char *spelling = NULL;
        size_t length = (unsigned char)*string < 0x80 ? 0 : decode_sign(string, &spelling);
        if (length > 0) {
            text_add_bytes(plain, pending, (size_t)(string - pending));
            text_add(plain, spelling);
            pending = string + length;
        }
        string += length ? length : 1;
    }
    text_add(plain, pending);
}
