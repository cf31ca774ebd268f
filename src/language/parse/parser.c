#include "language/parse/parser.h"

#include "base/integers.h"
#include "language/limits.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { SYMBOLS_BETWEEN_POLLS = 1 << 14 };

Parser parser_at(const Script *script, int offset, Arena *arena, Interrupt interrupt, Error *error)
{
    return (Parser){.script = script,
                    .arena = arena,
                    .interrupt = interrupt,
                    .error = error,
                    .end = PARSE_WRONG,
                    .token = token_at(script->document.text, offset, arena),
                    .previous = {.start = offset, .end = offset}};
}

Token parser_peek(const Parser *parser)
{
    return token_at(parser->script->document.text, parser->token.end, parser->arena);
}

void parser_advance(Parser *parser)
{
    if (parser->failed)
        return;
    parser->previous = parser->token;
    parser->token = parser_peek(parser);
}

bool parser_accept(Parser *parser, TokenKind kind)
{
    bool found = parser->token.kind == kind;
    if (found)
        parser_advance(parser);
    return found;
}

bool parser_accept_word(Parser *parser, const char *keyword)
{
    bool found = token_is(&parser->token, keyword);
    if (found)
        parser_advance(parser);
    return found;
}

bool token_is_relation(TokenKind kind)
{
    return kind >= TOKEN_LESS && kind <= TOKEN_GREATER;
}

bool parser_at_word(const Parser *parser, const char *keyword)
{
    return token_is(&parser->token, keyword) &&
           !(parser->token.starts_line && parser->depth == 0 && parser_at_label(parser));
}

void parser_jump(Parser *parser, int offset)
{
    parser->token = (Token){.start = offset, .end = offset};
    parser_advance(parser);
}

const char *parser_take_text(Parser *parser)
{
    const Token *token = &parser->token;
    const char *text =
        parser->failed ? "" : arena_string(parser->arena, token->text, (size_t)token->length);
    parser_advance(parser);
    return text;
}

bool parser_at_end(const Parser *parser)
{
    const Token *token = &parser->token;
    return token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON || token->starts_line;
}

Token parser_after_heading(const Parser *parser)
{
    const char *text = parser->script->document.text;
    Token token = parser->token;
    if (token.kind == TOKEN_NAME)
        token = token_at(text, token.end, parser->arena);
    if (token.kind == TOKEN_STRING)
        token = token_at(text, token.end, parser->arena);
    for (int depth = 0; depth > 0 || token.kind == TOKEN_OPEN_BRACE;) {
        if (token.kind == TOKEN_END || token.kind == TOKEN_BAD || token.kind == TOKEN_SEMICOLON)
            break;
        depth += (token.kind == TOKEN_OPEN_BRACE) - (token.kind == TOKEN_CLOSE_BRACE);
        token = token_at(text, token.end, parser->arena);
    }
    return token;
}

bool parser_at_label(const Parser *parser)
{
    return parser_after_heading(parser).kind == TOKEN_COLON;
}

static void stop(Parser *parser, const char *advice)
{
    if (advice)
        error_add_detail(parser->error, "%s", advice);
    parser->failed = true;
    parser->token.kind = TOKEN_END;
}

void parser_fail(Parser *parser, int offset, const char *advice, const char *format, ...)
{
    if (parser->failed)
        return;
    Source document = parser->script->document;
    va_list arguments;
    va_start(arguments, format);
    error_at_list(parser->error, document, document.text + offset, format, arguments);
    va_end(arguments);
    stop(parser, advice);
}

void parser_count_symbol(Parser *parser)
{
    if (++parser->symbols > MAX_SYMBOLS)
        parser_fail(parser, parser->token.start, NULL,
                    "the model is too long: the limit is %d numbers, names and operations",
                    MAX_SYMBOLS);
    else if (parser->symbols % SYMBOLS_BETWEEN_POLLS == 0 && !parser->failed &&
             interrupted(parser->interrupt, parser->error))
        stop(parser, NULL);
}

Syntax *parser_node(Parser *parser, SyntaxKind kind)
{
    parser_count_symbol(parser);
    Syntax *node = arena_allocate(parser->arena, sizeof *node);
    node->kind = kind;
    node->offset = parser->token.start;
    return node;
}

Syntax *parser_named_node(Parser *parser, SyntaxKind kind)
{
    Syntax *node = parser_node(parser, kind);
    node->name = parser->token.text;
    node->length = parser->token.length;
    parser_advance(parser);
    return node;
}

Syntax *parser_parent(Parser *parser, SyntaxKind kind, Syntax *child)
{
    Syntax *parent = parser_node(parser, kind);
    parent->child = child;
    parent->offset = child->offset;
    return parent;
}

Syntax *parser_nested(Parser *parser, Rule rule)
{
    if (parser->depth >= MAX_NESTING)
        parser_fail(parser, parser->token.start, NULL,
                    "this is nested too deeply: the limit is %d levels", MAX_NESTING);
    parser->depth++;
    Syntax *syntax = rule(parser);
    parser->depth--;
    return syntax;
}

int syntax_count(const Syntax *first)
{
    int count = 0;
    for (; first; first = first->next)
        count++;
    return count;
}

bool syntax_follows_tight_comma(const Script *script, const Syntax *syntax)
{
    const char *at = script->document.text + syntax->offset;
    return syntax->offset > 0 && at[-1] == ',' && isdigit((unsigned char)at[0]);
}

bool syntax_is(const Syntax *syntax, const char *word)
{
    return strncasecmp(syntax->name, word, (size_t)syntax->length) == 0 &&
           word[syntax->length] == '\0';
}

static int shown_length(const char *text, const Token *token)
{
    return quoted_length(text + token->start, (size_t)(token->end - token->start));
}

static bool report_decimal_comma(const Parser *parser)
{
    const char *text = parser->script->document.text;
    const Token *comma = parser->token.kind == TOKEN_COMMA ? &parser->token : &parser->previous;
    if (comma->kind != TOKEN_COMMA || comma->start == 0 ||
        !isdigit((unsigned char)text[comma->start - 1]) ||
        !isdigit((unsigned char)text[comma->end]))
        return false;
    int first = comma->start;
    while (first > 0 && comma->start - first < 20 && isdigit((unsigned char)text[first - 1]))
        first--;
    int before = comma->start - first;
    int after = min_int((int)strspn(text + comma->end, "0123456789"), 20);
    ERROR_IN(parser->script, comma->start, parser->error,
             "'%.*s' has a decimal comma, but numbers here take a decimal point",
             before + 1 + after, text + first);
    error_add_detail(parser->error, "Write %.*s.%.*s%s.", before, text + first, after,
                     text + comma->end,
                     after == 3 ? ", or leave the comma out if it separates thousands" : "");
    return true;
}

static bool report_missing_operator(const Parser *parser)
{
    const Token *left = &parser->previous;
    const Token *right = &parser->token;
    bool ends = left->kind == TOKEN_NUMBER || left->kind == TOKEN_NAME ||
                left->kind == TOKEN_CLOSE || left->kind == TOKEN_CLOSE_SQUARE ||
                left->kind == TOKEN_SUPERSCRIPT;
    bool starts =
        right->kind == TOKEN_NUMBER || right->kind == TOKEN_NAME || right->kind == TOKEN_OPEN;
    if (!ends || !starts || right->starts_line || parser_at_statement(parser))
        return false;
    const char *text = parser->script->document.text;
    int left_length = shown_length(text, left);
    int right_length = shown_length(text, right);
    ERROR_IN(parser->script, right->start, parser->error,
             "an operator is missing between '%.*s' and '%.*s'", left_length, text + left->start,
             right_length, text + right->start);
    if (left->kind == TOKEN_NUMBER && right->kind == TOKEN_NUMBER)
        error_add_detail(parser->error, "Write a number without spaces, and a list with commas.");
    else if (left->kind != TOKEN_NUMBER || right->kind != TOKEN_NAME)
        error_add_detail(parser->error, "To multiply, put * between them.");
    else
        error_add_detail(parser->error, "To multiply, write %.*s*%.*s", left_length,
                         text + left->start, right_length, text + right->start);
    return true;
}

static bool report_likely_cause(Parser *parser)
{
    if (parser->token.kind != TOKEN_BAD)
        return report_decimal_comma(parser);
    const char *at = parser->script->document.text + parser->token.start;
    if (at[0] == '.' && isalpha((unsigned char)at[1]) &&
        parser->previous.end == parser->token.start) {
        parser_lacks(parser, "suffixes such as .val and .lb", NULL);
        return true;
    }
    parser->end = at[0] == '/' ? PARSE_UNFINISHED : PARSE_WRONG;
    ERROR_IN(parser->script, parser->token.start, parser->error, "%s", parser->token.text);
    if (at[0] == '|')
        error_add_detail(parser->error, "For an absolute value, write abs(...).");
    else if (at[0] == '%')
        error_add_detail(parser->error, "Write 5%% as 0.05. A comment starts with #.");
    return true;
}

static void report_token(Parser *parser, const char *expected)
{
    const char *text = parser->script->document.text;
    const Token *token = &parser->token;
    parser->end = token->kind == TOKEN_END ? PARSE_UNFINISHED : PARSE_WRONG;
    if (token->kind == TOKEN_END || (token->starts_line && parser_at_statement(parser)))
        ERROR_IN(parser->script, parser->previous.end, parser->error,
                 "expected %s, but the line ends here", expected);
    else
        ERROR_IN(parser->script, token->start, parser->error, "expected %s, not '%.*s'", expected,
                 shown_length(text, token), text + token->start);
}

void parser_unexpected(Parser *parser, const char *expected, const char *advice)
{
    if (parser->failed)
        return;
    if (!report_likely_cause(parser) && (expected || !report_missing_operator(parser)))
        report_token(parser, expected ? expected : "an operator or the end of the statement");
    stop(parser, advice);
}

void parser_expect(Parser *parser, TokenKind kind, const char *expected)
{
    if (!parser_accept(parser, kind))
        parser_unexpected(parser, expected, NULL);
}

void parser_lacks(Parser *parser, const char *things, const char *advice)
{
    if (!parser->failed)
        parser->end = PARSE_LACKING;
    parser_fail(parser, parser->token.start, advice, "the model language has no %s", things);
}

void parser_close(Parser *parser, const Token *open)
{
    if (parser->failed || parser_accept(parser, (TokenKind)(open->kind + 1)))
        return;
    if (!report_likely_cause(parser) && !report_missing_operator(parser)) {
        const char *text = parser->script->document.text;
        const char *pair = &"()[]{}"[open->kind - TOKEN_OPEN];
        parser->end = parser->token.kind == TOKEN_END ? PARSE_UNFINISHED : PARSE_WRONG;
        ERROR_IN(parser->script, open->start, parser->error, "this '%c' is never closed", pair[0]);
        error_add_detail(parser->error, "Add '%c' after '%.*s', or earlier.", pair[1],
                         shown_length(text, &parser->previous), text + parser->previous.start);
    }
    stop(parser, NULL);
}
