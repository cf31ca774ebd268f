#include "language/parse/lexer.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text/number.h"
#include "base/text/text.h"
#include "language/parse/characters.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// Longer spellings come before those that they start with.
static const struct {
    char spelling[3];
    TokenKind kind;
} SIGNS[] = {
    {"+", TOKEN_PLUS},         {"**", TOKEN_POWER},      {"*", TOKEN_TIMES},
    {"-", TOKEN_MINUS},        {"/", TOKEN_DIVIDE},      {"^", TOKEN_POWER},
    {"(", TOKEN_OPEN},         {")", TOKEN_CLOSE},       {"[", TOKEN_OPEN_SQUARE},
    {"]", TOKEN_CLOSE_SQUARE}, {",", TOKEN_COMMA},       {";", TOKEN_SEMICOLON},
    {"{", TOKEN_OPEN_BRACE},   {"}", TOKEN_CLOSE_BRACE}, {"<=", TOKEN_AT_MOST},
    {"=<", TOKEN_AT_MOST},     {">=", TOKEN_AT_LEAST},   {"=>", TOKEN_AT_LEAST},
    {"<>", TOKEN_UNEQUAL},     {"!=", TOKEN_UNEQUAL},    {"==", TOKEN_EQUAL},
    {"=", TOKEN_EQUAL},        {"<", TOKEN_LESS},        {">", TOKEN_GREATER},
    {":=", TOKEN_ASSIGN},      {":", TOKEN_COLON},       {"..", TOKEN_DOTS},
    {"&&", TOKEN_AND},         {"||", TOKEN_OR},         {"!", TOKEN_NOT},
    {"&", TOKEN_JOIN},
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_ascii_name_part(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_';
}

int line_end_at(const char *text, int offset)
{
    for (;;) {
        Character character = character_at(text + offset);
        if (character.class == CHARACTER_END || character.class == CHARACTER_LINE_END)
            return offset;
        offset += character.length;
    }
}

static void keep_text(Token *token, Text *text, Arena *arena)
{
    token->text = arena_string(arena, text_view(text), text->length);
    token->length = (int)text->length;
    text_free(text);
}

static void spoil(Token *token, const char *reason)
{
    token->kind = TOKEN_BAD;
    token->text = reason;
}

// Stops at a comment that is never closed.
static void skip_blanks(const char *text, Token *token)
{
    for (;;) {
        const char *at = text + token->start;
        Character character = character_at(at);
        const char *close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close) {
            token->starts_line |= memchr(at, '\n', (size_t)(close - at)) != NULL;
            token->start = (int)(close + 2 - text);
        } else if (character.plain[0] == '#') {
            token->start = line_end_at(text, token->start);
        } else if (character.class == CHARACTER_SPACE || character.class == CHARACTER_INVISIBLE ||
                   character.class == CHARACTER_LINE_END) {
            token->starts_line |= character.class == CHARACTER_LINE_END;
            token->start += character.length;
        } else {
            return;
        }
    }
}

static void read_name(const char *text, Token *token, Arena *arena)
{
    token->kind = TOKEN_NAME;
    token->end += text[token->end] == '$';
    while (is_ascii_name_part(text[token->end]))
        token->end++;
    token->text = text + token->start;
    token->length = token->end - token->start;
    if ((unsigned char)text[token->end] < 0x80)
        return;
    Text plain = {0};
    text_add_bytes(&plain, token->text, (size_t)token->length);
    for (;;) {
        Character next = character_at(text + token->end);
        if (next.class != CHARACTER_LETTER && next.class != CHARACTER_DIGIT &&
            next.class != CHARACTER_INVISIBLE)
            break;
        text_add(&plain, next.plain);
        token->end += next.length;
    }
    keep_text(token, &plain, arena);
}

// A number being copied in its plain spelling.
typedef struct {
    const char *at;
    char digits[400];
    int count;
} Numeral;

static void append(Numeral *numeral, char plain, int length)
{
    if (numeral->count < (int)sizeof numeral->digits)
        numeral->digits[numeral->count++] = plain;
    numeral->at += length;
}

static bool take_digits(Numeral *numeral, CharacterClass class)
{
    const char *start = numeral->at;
    for (;;) {
        while (class == CHARACTER_DIGIT && is_digit(*numeral->at))
            append(numeral, *numeral->at, 1);
        if ((unsigned char)*numeral->at < 0x80)
            break;
        Character next = character_at(numeral->at);
        if (next.class != class)
            break;
        append(numeral, next.plain[0], next.length);
    }
    return numeral->at > start;
}

static void take_exponent(Numeral *numeral)
{
    if (*numeral->at != 'e' && *numeral->at != 'E')
        return;
    Character sign = character_at(numeral->at + 1);
    bool has_sign = sign.class == CHARACTER_SIGN && strchr("+-", sign.plain[0]);
    if (!is_digit(numeral->at[1 + (has_sign ? sign.length : 0)]))
        return;
    append(numeral, 'e', 1);
    if (has_sign)
        append(numeral, sign.plain[0], sign.length);
    take_digits(numeral, CHARACTER_DIGIT);
}

// False unless it is a short decimal such as 12.5.
static bool read_short_number(const char *text, Token *token)
{
    const char *at = number_read_short(text + token->start, &token->number);
    if (!at || (unsigned char)*at >= 0x80 || *at == 'e' || *at == 'E' || *at == '.')
        return false;
    token->kind = TOKEN_NUMBER;
    token->end = (int)(at - text);
    return true;
}

// In British print 0·5 is a half, and elsewhere a product. 2·10^3 is a product everywhere.
static bool is_raised_point(const char *at)
{
    if (strncmp(at, "·", strlen("·")) != 0 || !is_digit(at[strlen("·")]))
        return false;
    Character next = character_at(at + strlen("·") + strspn(at + strlen("·"), "0123456789"));
    return next.class != CHARACTER_SUPERSCRIPT && next.plain[0] != '^' && next.plain[0] != '.';
}

static void read_number(const char *text, CharacterClass class, Token *token)
{
    Numeral numeral;
    numeral.at = text + token->start;
    numeral.count = 0;
    take_digits(&numeral, class);
    bool ambiguous = class == CHARACTER_DIGIT && is_raised_point(numeral.at);
    if (class == CHARACTER_DIGIT) {
        Character point = character_at(numeral.at);
        if (strcmp(point.plain, ".") == 0 && numeral.at[point.length] != '.') {
            append(&numeral, '.', point.length);
            take_digits(&numeral, class);
        }
        take_exponent(&numeral);
    }
    token->kind = class == CHARACTER_DIGIT ? TOKEN_NUMBER : TOKEN_SUPERSCRIPT;
    token->end = (int)(numeral.at - text);
    if (numeral.count == (int)sizeof numeral.digits) {
        spoil(token, "this number has too many digits");
        return;
    }
    numeral.digits[numeral.count] = '\0';
    char *end = NULL;
    token->number = number_read(numeral.digits, &end);
    if (*end != '\0')
        spoil(token, "this exponent is not a number; write it with ^");
    else if (ambiguous)
        spoil(token,
              "the dot after this number could be a decimal point or a product: write . or *");
    else if (isinf(token->number))
        spoil(token, "this number overflows: the largest is about 1.8e308");
}

// Between quotes, a doubled quote stands for itself.
static void read_quoted(const char *text, Character quote, Token *token, Arena *arena)
{
    token->quoted = quote.plain[0] == '`';
    token->kind = token->quoted ? TOKEN_NAME : TOKEN_STRING;
    token->end += quote.length;
    Text content = {0};
    const char *fault = NULL;
    while (!fault) {
        const char *at = text + token->end;
        Character next = character_at(at);
        token->end += next.length;
        bool closes = quote.length == 1 ? *at == quote.plain[0] : next.plain[0] == quote.plain[0];
        if (closes && text[token->end] != *at)
            break;
        token->end += closes && next.length == 1;
        if (next.class == CHARACTER_END || next.class == CHARACTER_LINE_END)
            fault = "this quote is not closed on its line";
        else if (next.class == CHARACTER_BROKEN || next.code < ' ' ||
                 (next.code >= 0x7F && next.code < 0xA0))
            fault = "these quotes hold a control character, or bytes that are not UTF-8";
        text_add_bytes(&content, at, (size_t)next.length);
    }
    keep_text(token, &content, arena);
    if (fault || (token->quoted && token->length == 0))
        spoil(token, fault ? fault : "a name cannot be empty");
}

static void read_foreign(const char *at, Character character, Token *token, Arena *arena)
{
    Text reason = {0};
    if (character.class == CHARACTER_BROKEN)
        text_printf(&reason, "the byte 0x%02X is not UTF-8 text", character.code);
    else if (character.class == CHARACTER_SIGN && character.length == 1)
        text_printf(&reason, "'%c' has no meaning here", *at);
    else if (character.code < 0xA0)
        text_printf(&reason, "the control character U+%04X has no meaning here", character.code);
    else
        text_printf(&reason, "'%.*s' (U+%04X) has no meaning here", character.length, at,
                    character.code);
    token->kind = TOKEN_BAD;
    keep_text(token, &reason, arena);
}

static void read_sign(const char *text, Character first, Token *token, Arena *arena)
{
    token->end += first.length;
    if (first.class == CHARACTER_SIGN && is_ascii_name_part(first.plain[0])) {
        token->kind = TOKEN_NAME; // A sign that stands for a word, such as the one for "sum"
        token->length = (int)strlen(first.plain);
        token->text = arena_string(arena, first.plain, (size_t)token->length);
        return;
    }
    for (int i = 0; first.class == CHARACTER_SIGN && i < COUNT_OF(SIGNS); i++) {
        const char *spelling = SIGNS[i].spelling;
        if (spelling[0] != first.plain[0])
            continue;
        token->kind = SIGNS[i].kind;
        if (spelling[1] == first.plain[1])
            return;
        Character second = character_at(text + token->end);
        if (!first.plain[1] && spelling[1] == second.plain[0] && !second.plain[1]) {
            token->end += second.length;
            return;
        }
    }
    read_foreign(text + token->start, first, token, arena);
}

// The length of "s.t." at the start of the text, or 0. Its last point may be left off.
static int such_that_length(const char *at)
{
    if ((at[0] != 's' && at[0] != 'S') || at[1] != '.' || (at[2] != 't' && at[2] != 'T'))
        return 0;
    if (at[3] == '.')
        return 4;
    return is_ascii_name_part(at[3]) ? 0 : 3;
}

// What long sums are made of: plain names and numbers, and signs that are tokens by themselves.
static bool read_common_token(const char *text, Token *token, Arena *arena)
{
    static const TokenKind ALONE[128] = {
        ['+'] = TOKEN_PLUS,  ['-'] = TOKEN_MINUS,       ['*'] = TOKEN_TIMES,
        [','] = TOKEN_COMMA, ['['] = TOKEN_OPEN_SQUARE, [']'] = TOKEN_CLOSE_SQUARE,
        ['('] = TOKEN_OPEN,  [')'] = TOKEN_CLOSE};
    const unsigned char *at = (const unsigned char *)text + token->start;
    if (at[0] == 0 || at[0] >= 0x80 || at[1] >= 0x80)
        return false;
    if (is_digit((char)at[0]))
        return read_short_number(text, token);
    token->end = token->start;
    if (is_ascii_name_part((char)at[0]) && at[1] != '.') {
        read_name(text, token, arena);
    } else if (ALONE[at[0]] != TOKEN_END && at[1] != '*') {
        token->kind = ALONE[at[0]];
        token->end++;
    }
    return token->end > token->start;
}

Token token_at(const char *text, int offset, Arena *arena)
{
    Token token = {.start = offset};
    while (text[token.start] == ' ')
        token.start++;
    if (read_common_token(text, &token, arena))
        return token;
    skip_blanks(text, &token);
    token.end = token.start;
    const char *at = text + token.start;
    Character first = character_at(at);
    if (first.class == CHARACTER_END)
        return token;
    if (such_that_length(at)) {
        token.kind = TOKEN_NAME;
        token.end += such_that_length(at);
        token.text = "s.t.";
        token.length = 4;
    } else if (first.class == CHARACTER_LETTER || (at[0] == '$' && is_ascii_name_part(at[1]))) {
        read_name(text, &token, arena);
    } else if (first.class == CHARACTER_DIGIT || (at[0] == '.' && is_digit(at[1]))) {
        read_number(text, CHARACTER_DIGIT, &token);
    } else if (first.class == CHARACTER_SUPERSCRIPT) {
        read_number(text, CHARACTER_SUPERSCRIPT, &token);
    } else if (first.class == CHARACTER_SIGN && strchr("`\"'", first.plain[0])) {
        read_quoted(text, first, &token, arena);
    } else if (at[0] == '/' && at[1] == '*') {
        token.end += 2;
        spoil(&token, "this comment is never closed with */");
    } else {
        read_sign(text, first, &token, arena);
    }
    return token;
}

int token_start(const char *text, int offset)
{
    Token token = {.start = offset};
    skip_blanks(text, &token);
    return token.start;
}

bool token_is_one_of(const Token *token, const char *keywords)
{
    return token->kind == TOKEN_NAME && !token->quoted &&
           place_among(token->text, (size_t)token->length, keywords) >= 0;
}

bool token_is(const Token *token, const char *keyword)
{
    return token->kind == TOKEN_NAME && !token->quoted && (token->text[0] | 0x20) == keyword[0] &&
           strncasecmp(token->text, keyword, (size_t)token->length) == 0 &&
           keyword[token->length] == '\0';
}
