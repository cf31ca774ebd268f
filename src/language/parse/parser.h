// What the parsers of expressions and of statements share. Only the first error is reported. After
// it the text seems to have ended, so a rule need not check on those that it calls.
#pragma once

#include "base/names.h"
#include "language/parse/syntax.h"

typedef struct {
    const Script *script;
    Arena *arena;
    Interrupt interrupt;
    Error *error;
    Token token, previous;
    int depth, symbols;
    bool failed;
    ParseEnd end;       // Why it failed, unless the text is simply wrong
    const Model *shown; // See parse_formula()
    bool before_block;  // A brace after a name opens commands, unless the name iterates
    bool in_data;       // After `data;`
    bool after_data;    // The last statement was `data;` or gave data
    bool solved;        // After AMPL's first `solve`
    bool declares_on;   // Yet variables, objectives or constraints follow
    bool ended;         // After AMPL's `end`
    Names declared;     // So far, in a script that has data
    Syntax **next_bound, **next_within; // The ends of those lists of the current declaration
} Parser;

Parser parser_at(const Script *script, int offset, Arena *arena, Interrupt interrupt, Error *error);
void parser_advance(Parser *parser);
// The token after the current one.
Token parser_peek(const Parser *parser);
bool parser_accept(Parser *parser, TokenKind kind);
bool parser_accept_word(Parser *parser, const char *keyword);
// Whether the keyword comes next, and is not the name of a constraint on the next line.
bool parser_at_word(const Parser *parser, const char *keyword);
// Goes on from this offset, having read up to it by other means.
void parser_jump(Parser *parser, int offset);
// A copy of the current name or string, which is consumed.
const char *parser_take_text(Parser *parser);
// Takes the bracket that closes `open`.
void parser_close(Parser *parser, const Token *open);

// Whether the statement may end here.
bool parser_at_end(const Parser *parser);
// The token after a name, a description and an indexing, each of which may be absent.
Token parser_after_heading(const Parser *parser);
// Whether `name:`, `name{...}:` or `{...}:` comes next, rather than an expression.
bool parser_at_label(const Parser *parser);
// Whether a keyword that starts a statement comes next.
bool parser_at_statement(const Parser *parser);

// In all of these, `advice` may be NULL.
void parser_fail(Parser *parser, int offset, const char *advice, const char *format, ...)
    PRINTF_LIKE(4, 5);
// Reports that the current token is not what was `expected`, or a likelier cause.
void parser_unexpected(Parser *parser, const char *expected, const char *advice);
// Takes a token of this kind, which must come next.
void parser_expect(Parser *parser, TokenKind kind, const char *expected);
// Reports that the language has no such `things`, though AMPL or MathProg has.
void parser_lacks(Parser *parser, const char *things, const char *advice);

// Counts one against the limit. Fails past it, or when interrupted.
void parser_count_symbol(Parser *parser);
// A node at the current token.
Syntax *parser_node(Parser *parser, SyntaxKind kind);
// The same, taking the current token as its name.
Syntax *parser_named_node(Parser *parser, SyntaxKind kind);
Syntax *parser_parent(Parser *parser, SyntaxKind kind, Syntax *child);

// A rule returns some node even after an error.
typedef Syntax *(*Rule)(Parser *parser);
// One level deeper.
Syntax *parser_nested(Parser *parser, Rule rule);
// The items between the current bracket and its partner become the children of `parent`.
Syntax *parse_items(Parser *parser, Syntax *parent, Rule rule);
// Operands that follow `rule`, joined by the operators of `kind`.
Syntax *parse_chain(Parser *parser, SyntaxKind kind, Rule rule);

// From the tightest binding to the loosest.
Syntax *parse_sum(Parser *parser);
Syntax *parse_value(Parser *parser); // A number or a name
Syntax *parse_cross(Parser *parser);
Syntax *parse_set(Parser *parser); // Or a value
Syntax *parse_conjunction(Parser *parser);
Syntax *parse_condition(Parser *parser);

Syntax *parse_list(Parser *parser);
Syntax *parse_braces(Parser *parser);

// Statements, from after their keyword.
typedef void StatementRule(Parser *parser, Statement *statement);
StatementRule parse_heading, parse_declaration, parse_check, parse_mode;
// These start at their keyword.
StatementRule parse_command, parse_data, parse_table, pass_over;
// `statement->kind` is STATEMENT_REMARK, unless it is known from an earlier reading.
StatementRule parse_statement;

bool token_is_relation(TokenKind kind);
// Leaves `sense` alone if the token is none.
bool token_is_sense(const Token *token, Sense *sense);
