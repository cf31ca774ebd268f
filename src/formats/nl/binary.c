// Writes a binary .nl file out in the text form, line for line. The header is text in both.
#include "formats/readers.h"

#include "base/text/decode.h"
#include "formats/nl/reader.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum { REAL_SUFFIX = 4 };

typedef struct {
    const unsigned char *at, *end;
    NlHeader header;
    Text *out;
    bool is_cut; // From then on, everything reads as 0
} Binary;

static uint64_t take(Binary *binary, int size)
{
    binary->is_cut |= binary->end - binary->at < size;
    if (binary->is_cut)
        return 0;
    uint64_t bits = 0;
    for (int i = 0; i < size; i++)
        bits = bits << 8 | binary->at[binary->header.is_big_endian ? i : size - 1 - i];
    binary->at += size;
    return bits;
}

static char copy_letter(Binary *binary)
{
    int byte = (int)take(binary, 1);
    char letter = (char)(byte < 128 && isgraph(byte) ? byte : '?');
    text_add_bytes(binary->out, &letter, 1);
    return letter;
}

static int copy_int(Binary *binary)
{
    int32_t value = (int32_t)take(binary, 4);
    text_printf(binary->out, "%d ", value);
    return value;
}

static void copy_double(Binary *binary)
{
    uint64_t bits = take(binary, 8);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    text_printf(binary->out, "%.17g ", value);
}

typedef enum { INT_ALONE, INT_AND_INT, INT_AND_DOUBLE } Columns;

static void copy_lines(Binary *binary, int count, Columns columns)
{
    for (int k = 0; k < count && !binary->is_cut; k++) {
        text_add(binary->out, "\n");
        copy_int(binary);
        if (columns == INT_AND_INT)
            copy_int(binary);
        else if (columns == INT_AND_DOUBLE)
            copy_double(binary);
    }
}

static void copy_limits(Binary *binary, int count)
{
    for (int k = 0; k < count && !binary->is_cut; k++) {
        text_add(binary->out, "\n");
        char kind = copy_letter(binary);
        text_add(binary->out, " ");
        if (kind != '3')
            copy_double(binary);
        if (kind == '0')
            copy_double(binary);
    }
}

static void copy_suffix(Binary *binary)
{
    bool is_real = copy_int(binary) & REAL_SUFFIX;
    int count = copy_int(binary);
    for (uint64_t left = take(binary, 4); left > 0 && !binary->is_cut; left--)
        copy_letter(binary);
    copy_lines(binary, count, is_real ? INT_AND_DOUBLE : INT_AND_INT);
}

// False for one that is not supported, after which the layout is unknown.
static bool copy_operation(Binary *binary)
{
    const Operation *operation = operation_of_code(copy_int(binary));
    copy_lines(binary, operation && operation->count == ANY_COUNT, INT_ALONE);
    return operation != NULL;
}

// The reader of the text says what is wrong with a letter that is not known here.
static bool copy_item(Binary *binary)
{
    char letter = copy_letter(binary);
    if (strchr("CGJOVlv", letter))
        copy_int(binary);
    if (letter == 'o')
        return copy_operation(binary);
    if (letter == 'n') {
        copy_double(binary);
    } else if (letter == 's') {
        text_printf(binary->out, "%d", (int16_t)take(binary, 2));
    } else if (letter == 'O') {
        copy_int(binary);
    } else if (letter == 'V') {
        int count = copy_int(binary);
        copy_int(binary);
        copy_lines(binary, count, INT_AND_DOUBLE);
    } else if (strchr("GJdxk", letter)) {
        copy_lines(binary, copy_int(binary), letter == 'k' ? INT_ALONE : INT_AND_DOUBLE);
    } else if (letter == 'r' || letter == 'b') {
        copy_limits(binary, letter == 'r' ? binary->header.constraints : binary->header.variables);
    } else if (letter == 'S') {
        copy_suffix(binary);
    }
    return strchr("CGJOSVbdklnrsvx", letter);
}

static bool copy_header(Binary *binary, const char *origin, Error *error)
{
    const char *start = (const char *)binary->at;
    for (int lines = 0; lines < NL_HEADER_LINES && binary->at < binary->end; binary->at++)
        lines += *binary->at == '\n';
    if (!decode_text(start, (size_t)((const char *)binary->at - start), origin, binary->out, error))
        return false;
    Linear linear = {.source = {origin, text_view(binary->out)}, .error = error};
    NlReader reader = {.linear = &linear, .at = linear.source.text};
    if (!nl_read_header(&reader))
        return false;
    binary->header = reader.header;
    binary->out->bytes[0] = 'g';
    return true;
}

bool nl_decode(Word bytes, const char *origin, Interrupt interrupt, Text *text, Error *error)
{
    if (bytes.length == 0 || *bytes.start != 'b')
        return decode_text(bytes.start, bytes.length, origin, text, error);
    const unsigned char *start = (const unsigned char *)bytes.start;
    Binary binary = {.at = start, .end = start + bytes.length, .out = text};
    if (!copy_header(&binary, origin, error))
        return false;
    for (int count = 0; binary.at < binary.end && !binary.is_cut && copy_item(&binary); count++) {
        text_add(text, "\n");
        if (count % 4096 == 0 && interrupted(interrupt, error))
            return false;
    }
    return !binary.is_cut ||
           FAIL(error, STATUS_INVALID,
                "%s: the file ends in the middle of a segment; it may have been cut short", origin);
}
