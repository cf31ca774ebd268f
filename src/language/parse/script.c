// A whole script: its statements, and the remarks between them.
#include "language/parse/parser.h"

#include "language/limits.h"
#include "language/parse/characters.h"

#include <string.h>

// Keeps the whole lines between two statements, if there are any.
static void keep_remark(const Script *script, int start, int end, Statements *statements)
{
    const char *text = script->document.text;
    if (start > 0) {
        Character next = character_at(text + start);
        for (; start < end && (next.class == CHARACTER_SPACE || text[start] == ';');
             next = character_at(text + start))
            start += next.length;
        start += start < end && next.class == CHARACTER_LINE_END ? next.length : 0;
    }
    while (end > start && (text[end - 1] == ' ' || text[end - 1] == '\t'))
        end--;
    if (end > start)
        ARRAY_PUSH(*statements, (Statement){.script = script, .start = start, .end = end});
}

static void parse_all(Parser *parser, Statements *statements)
{
    const Script *script = parser->script;
    for (int done = 0; !parser->ended;) {
        while (parser_accept(parser, TOKEN_SEMICOLON))
            continue;
        keep_remark(script, done, parser->token.start, statements);
        if (parser->token.kind == TOKEN_END)
            break;
        if (statements->count >= MAX_STATEMENTS)
            parser_fail(parser, parser->token.start, NULL, "too many statements: the limit is %d",
                        MAX_STATEMENTS);
        Statement statement = {0};
        parser_count_symbol(parser);
        parse_statement(parser, &statement);
        if (parser->failed)
            break;
        ARRAY_PUSH(*statements, statement);
        done = statement.remark_end;
        if (statement.name && statement.kind >= STATEMENT_SET &&
            statement.kind <= STATEMENT_VARIABLE && script->is_ampl)
            names_put(&parser->declared, statement.name, strlen(statement.name), 0);
    }
}

ParseEnd parse_statements(const Script *script, Arena *arena, Interrupt interrupt, int *symbols,
                          Statements *statements, Error *error)
{
    Parser parser = parser_at(script, 0, arena, interrupt, error);
    parser.in_data = parser.after_data = script->is_data;
    parser.symbols = *symbols;
    parse_all(&parser, statements);
    *symbols = parser.symbols;
    names_free(&parser.declared);
    return parser.failed ? parser.end : PARSE_DONE;
}

bool parse_again(Statement *statement, Arena *arena, Interrupt interrupt, Error *error)
{
    if (statement->kind == STATEMENT_REMARK)
        return true;
    Parser parser = parser_at(statement->script, statement->start, arena, interrupt, error);
    Statement old = *statement;
    if (interrupted(interrupt, error))
        return false;
    parse_statement(&parser, statement);
    statement->name = old.name;
    statement->named_by_us = old.named_by_us;
    return !parser.failed;
}

Syntax *parse_formula(const Script *script, const Model *model, Arena *arena, Error *error)
{
    Parser parser = parser_at(script, 0, arena, NO_INTERRUPT, error);
    parser.shown = model;
    Syntax *formula = parse_condition(&parser);
    parser_accept(&parser, TOKEN_SEMICOLON);
    parser_expect(&parser, TOKEN_END, NULL);
    return parser.failed ? NULL : formula;
}
