#include "language/reword.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "language/parse/parser.h"
#include "language/source.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Model *model;
    const char *text;
    Arena arena;
    Token first, second, third;
} Line;

static Line line_read(const Model *model, const char *text)
{
    Line line = {model, .text = text};
    line.first = token_at(text, 0, &line.arena);
    line.second = token_at(text, line.first.end, &line.arena);
    line.third = token_at(text, line.second.end, &line.arena);
    return line;
}

// The statement that declares the name, or NULL.
static const Statement *declaration_of(const Line *line, const Token *name)
{
    const Entity *entity =
        name->kind == TOKEN_NAME ? model_find(line->model, name->text, (size_t)name->length) : NULL;
    return entity ? entity->statement : NULL;
}

static bool assigns(const Token *token)
{
    return token->kind == TOKEN_EQUAL || token->kind == TOKEN_ASSIGN;
}

// The token after `name` and its subscripts, if it has any.
static Token after_subscripts(Line *line, const Token *name)
{
    Token token = token_at(line->text, name->end, &line->arena);
    for (int depth = 0; (depth > 0 || token.kind == TOKEN_OPEN_SQUARE) && token.kind > TOKEN_BAD;) {
        depth += (token.kind == TOKEN_OPEN_SQUARE) - (token.kind == TOKEN_CLOSE_SQUARE);
        token = token_at(line->text, token.end, &line->arena);
    }
    return token;
}

// Whether the text is a comparison, or the start of one.
static bool compares(Line *line, bool starts_sum)
{
    Script script = {.document = {"", line->text}};
    Parser parser = parser_at(&script, 0, &line->arena, NO_INTERRUPT, NULL);
    parse_sum(&parser);
    if (!parser.failed)
        return token_is_relation(parser.token.kind);
    // With a slip such as 2x, it is still better told what is wrong with it as a constraint.
    return starts_sum && parser.end == PARSE_UNFINISHED;
}

static bool has_relation(Line *line)
{
    for (Token token = line->first; token.kind > TOKEN_BAD;
         token = token_at(line->text, token.end, &line->arena))
        if (token_is_relation(token.kind))
            return true;
    return false;
}

// Appends the objective that takes the place of a defined variable, or that turns another round.
static bool add_objective(Line *line, const Token *name, Sense sense, bool is_alone, Text *out)
{
    const Statement *statement = declaration_of(line, name);
    if (!statement || statement->indexing || !statement->body_end)
        return false;
    // By itself, `minimize f` makes a second objective like f.
    if (statement->kind == STATEMENT_OBJECTIVE && is_alone && sense == statement->sense)
        return false;
    if (statement->kind != STATEMENT_OBJECTIVE && statement->kind != STATEMENT_DEFINITION)
        return false;
    text_printf(out, "%s %.*s: %.*s;\n", sense == SENSE_MAXIMIZE ? "maximize" : "minimize",
                name->end - name->start, line->text + name->start,
                statement->body_end - statement->body_start,
                statement->script->document.text + statement->body_start);
    return true;
}

// A line of nothing but senses and such names.
static char *reword_picks(Line *line)
{
    Text meant = {0};
    Sense sense = SENSE_MINIMIZE;
    bool is_alone = line->third.kind == TOKEN_END || line->third.kind == TOKEN_SEMICOLON;
    bool ok = token_is_sense(&line->first, &sense);
    for (Token token = line->second; ok && token.kind != TOKEN_END;
         token = token_at(line->text, token.end, &line->arena))
        ok = token.kind == TOKEN_COMMA || token.kind == TOKEN_SEMICOLON ||
             token_is(&token, "and") || token_is_sense(&token, &sense) ||
             add_objective(line, &token, sense, is_alone, &meant);
    if (!ok)
        text_free(&meant);
    return meant.bytes;
}

static char *reword_objective(Line *line)
{
    Sense sense = SENSE_MINIMIZE;
    bool is_short = token_is_one_of(&line->first, "min max");
    // min(x, y) <= 3 is a constraint, and min{i in I} ... too.
    if (!token_is_sense(&line->first, &sense) || line->second.kind == TOKEN_END ||
        (is_short && line->second.kind != TOKEN_NAME && has_relation(line)))
        return NULL;
    const char *word = sense == SENSE_MAXIMIZE ? "maximize" : "minimize";
    if (line->second.kind == TOKEN_NAME && assigns(&line->third))
        return string_printf("%s %.*s:%s", word, line->second.end - line->second.start,
                             line->text + line->second.start, line->text + line->third.end);
    if (line->second.kind == TOKEN_COLON)
        return string_printf("%s%s", word, line->text + line->second.end);
    return is_short ? string_printf("%s %s", word, line->text + line->second.start) : NULL;
}

// `name := ...` with the present value for each later use of the name. NULL if there is none and
// the wording is right.
static char *reword_parameter(Line *line, const Token *name, bool has_keyword)
{
    Token sign = after_subscripts(line, name);
    const Statement *parameter = declaration_of(line, name);
    if (!parameter || parameter->kind != STATEMENT_PARAMETER || !assigns(&sign))
        return NULL;
    const char *text = line->text;
    if (memchr(text + name->end, '[', (size_t)(sign.start - name->end)))
        return string_printf("let %.*s:=%s", sign.start - name->start, text + name->start,
                             text + sign.end);
    char *spelling = string_copy_part(text + name->start, (size_t)(name->end - name->start));
    double value = NAN;
    bool is_known =
        model_evaluate(line->model, spelling, NULL, NULL, 0, &value, NULL) && isfinite(value);
    Text meant = {0};
    text_printf(&meant, "param %s :=", spelling);
    free(spelling);
    int done = sign.end;
    for (Token token = sign; is_known && token.kind > TOKEN_BAD && token.kind != TOKEN_SEMICOLON;
         token = token_at(text, token.end, &line->arena)) {
        if (token.starts_line &&
            token_is_one_of(&token, "param var minimize maximize subject s.t."))
            break;
        if (declaration_of(line, &token) != parameter)
            continue;
        text_printf(&meant, value < 0 ? "%.*s(%s)" : "%.*s%s", token.start - done, text + done,
                    number_exact(value).text);
        done = token.end;
    }
    text_add(&meant, text + done);
    if (has_keyword && done == sign.end)
        text_free(&meant);
    return meant.bytes;
}

static char *reword_line(Line *line)
{
    if (line->first.kind <= TOKEN_BAD || line->first.starts_line)
        return NULL;
    if (token_is(&line->first, "param"))
        return reword_parameter(line, &line->second, true);
    char *meant = reword_picks(line);
    meant = meant ? meant : reword_objective(line);
    if (meant || model_is_statement(line->text))
        return meant;
    if (token_is(&line->first, "st") && has_relation(line) && !declaration_of(line, &line->first))
        return string_printf("subject to %s", line->text + line->second.start);
    meant = reword_parameter(line, &line->first, false);
    if (meant)
        return meant;
    bool starts_sum = line->first.kind != TOKEN_NAME || declaration_of(line, &line->first);
    if (compares(line, starts_sum) || (starts_sum && has_relation(line)))
        return string_printf("subject to %s", line->text + line->first.start);
    return NULL;
}

char *reword(const Model *model, const char *text)
{
    Line line = line_read(model, text);
    char *meant = reword_line(&line);
    arena_free(&line.arena);
    return meant;
}

bool model_is_loose_statement(const Model *model, const char *text, bool could_be_command)
{
    Line line = line_read(model, text);
    TokenKind next = line.second.kind;
    // `p -x < 1` prints, but `p - x < 1` cannot be meant to.
    bool operates =
        next >= TOKEN_PLUS && next <= TOKEN_GREATER &&
        (next > TOKEN_MINUS || line.second.start == line.first.end || text[line.second.end] == ' ');
    bool is_clear = !could_be_command || token_is(&line.first, "st") ||
                    (declaration_of(&line, &line.first) &&
                     (operates || next == TOKEN_ASSIGN || next == TOKEN_OPEN_SQUARE));
    char *meant = is_clear ? reword_line(&line) : NULL;
    bool is_statement = meant != NULL;
    free(meant);
    arena_free(&line.arena);
    return is_statement;
}

bool model_needs_more(const Model *model, const char *text)
{
    Arena arena = {0};
    Statements statements = {0};
    char *meant = reword(model, text);
    Script script = {.document = {"", meant ? meant : text}};
    ParseEnd end = parse_statements(&script, &arena, NO_INTERRUPT, &(int){0}, &statements, NULL);
    ARRAY_FREE(statements);
    arena_free(&arena);
    free(meant);
    return end == PARSE_UNFINISHED;
}
