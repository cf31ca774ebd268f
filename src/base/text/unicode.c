#include "base/text/unicode.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { LONGEST_CHARACTER = 4, LONGEST_DECOMPOSITION = 4 };

static const struct {
    uint32_t first, last;
} CONTROLS[] = {{0x00, 0x1F},     {0x7F, 0x9F},     {0x061C, 0x061C},
                {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x206F},
                {0xD800, 0xDFFF}, {0xFFF9, 0xFFFB}, {0xFFFE, 0xFFFF}};

uint32_t utf8_next(const char **text)
{
    if ((unsigned char)**text < 0x80)
        return **text ? (uint32_t) * (*text)++ : 0;
    utf8proc_int32_t code = 0;
    utf8proc_ssize_t length = utf8proc_iterate(
        (const uint8_t *)*text, (utf8proc_ssize_t)strnlen(*text, LONGEST_CHARACTER), &code);
    *text += length > 0 ? length : 1;
    return length > 0 ? (uint32_t)code : REPLACEMENT_CHARACTER;
}

void text_add_code_point(Text *text, uint32_t code)
{
    uint8_t bytes[LONGEST_CHARACTER];
    utf8proc_ssize_t length = utf8proc_encode_char((utf8proc_int32_t)code, bytes);
    text_add_bytes(text, (const char *)bytes, (size_t)length);
}

// Terminals, like wcwidth(), give a column to a spacing vowel sign and to a sign before a number,
// and none to the later parts of a Hangul syllable.
int code_point_width(uint32_t code)
{
    if (code < 0x80)
        return 1;
    const utf8proc_property_t *facts = utf8proc_get_property((utf8proc_int32_t)code);
    if (facts->boundclass == UTF8PROC_BOUNDCLASS_V || facts->boundclass == UTF8PROC_BOUNDCLASS_T)
        return 0;
    bool takes_room = facts->category == UTF8PROC_CATEGORY_MC ||
                      facts->boundclass == UTF8PROC_BOUNDCLASS_PREPEND ||
                      code_point_is_control(code);
    return facts->charwidth == 0 ? takes_room : facts->charwidth;
}

bool code_point_is_control(uint32_t code)
{
    for (int i = 0; i < COUNT_OF(CONTROLS) && CONTROLS[i].first <= code; i++)
        if (code <= CONTROLS[i].last)
            return true;
    return false;
}

int utf8_width(const char *text)
{
    int width = 0;
    while (*text)
        width += code_point_width(utf8_next(&text));
    return width;
}

static const char *spell_sign(uint32_t code)
{
    static const struct {
        uint32_t code;
        const char *spelling;
    } signs[] = {{0xA0, " "},     {0xA3, "GBP"},  {0xB0, "deg"},  {0xB1, "+-"},    {0xB2, "^2"},
                 {0xB3, "^3"},    {0xB5, "mu"},   {0xB7, "*"},    {0xC6, "AE"},    {0xD0, "D"},
                 {0xD7, "*"},     {0xD8, "O"},    {0xDE, "Th"},   {0xDF, "ss"},    {0xE6, "ae"},
                 {0xF0, "d"},     {0xF7, "/"},    {0xF8, "o"},    {0xFE, "th"},    {0x110, "D"},
                 {0x111, "d"},    {0x126, "H"},   {0x127, "h"},   {0x131, "i"},    {0x141, "L"},
                 {0x142, "l"},    {0x152, "OE"},  {0x153, "oe"},  {0x2013, "-"},   {0x2014, "-"},
                 {0x2018, "'"},   {0x2019, "'"},  {0x201C, "\""}, {0x201D, "\""},  {0x2026, "..."},
                 {0x20AC, "EUR"}, {0x2192, "->"}, {0x2212, "-"},  {0x221E, "inf"}, {0x2260, "!="},
                 {0x2264, "<="},  {0x2265, ">="}, {0xFFFD, "?"}};
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (signs[i].code == code)
            return signs[i].spelling;
    return NULL;
}

// The plain letter under an accented one, or 0.
static char base_letter(uint32_t code)
{
    if (code >= 0x2080 && code <= 0x2089)
        return (char)('0' + (code - 0x2080));
    utf8proc_int32_t parts[LONGEST_DECOMPOSITION] = {0};
    utf8proc_decompose_char((utf8proc_int32_t)code, parts, LONGEST_DECOMPOSITION,
                            UTF8PROC_DECOMPOSE, NULL);
    // A struck-out sign must not turn into its opposite.
    return (char)(parts[0] < 0x80 && isalpha(parts[0]) ? parts[0] : 0);
}

static void add_in_ascii(Text *out, uint32_t code)
{
    static const char *const greek[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    const char *sign = spell_sign(code);
    if (sign)
        text_add(out, sign);
    else if (base_letter(code))
        text_printf(out, "%c", base_letter(code));
    else if (code >= 0x3B1 && code <= 0x3C9)
        text_add(out, greek[code - 0x3B1]);
    else if (code >= 0x391 && code <= 0x3A9)
        text_printf(out, "%c%s", greek[code - 0x391][0] - 'a' + 'A', greek[code - 0x391] + 1);
    else if (code_point_width(code) > 0)
        text_printf(out, code > 0xFFFF ? "\\U%08x" : "\\u%04x", (unsigned)code);
}

void text_add_safe(Text *out, const char *text, bool ascii)
{
    while (*text) {
        const char *plain = text;
        while ((*text >= ' ' && *text <= '~') || *text == '\n')
            text++;
        text_add_bytes(out, plain, (size_t)(text - plain));
        if (!*text)
            return;
        uint32_t code = utf8_next(&text);
        if (code == '\t')
            text_add(out, " ");
        else if (code_point_is_control(code))
            text_add(out, "?");
        else if (ascii && code >= 0x80)
            add_in_ascii(out, code);
        else
            text_add_code_point(out, code);
    }
}
