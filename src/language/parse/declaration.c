// `set`, `param` and `var`: a heading, and then attributes in any order, with or without commas.
#include "language/parse/parser.h"

#include "base/memory.h"
#include "language/limits.h"

#include <math.h>

static const char IN_BRACES[] = "List the members in braces: {coal, gas}";

void parse_heading(Parser *parser, Statement *statement)
{
    statement->name_offset = parser->token.start;
    if (parser->token.kind == TOKEN_NAME) {
        statement->name = parser_take_text(parser);
        parser_accept(parser, TOKEN_STRING); // A description
    }
    if (parser->token.kind == TOKEN_OPEN_BRACE)
        statement->indexing = parse_braces(parser);
}

static void add_bound(Parser *parser, TokenKind relation, Syntax *bound)
{
    bound->joint = relation;
    *parser->next_bound = bound;
    parser->next_bound = &bound->next;
}

// `in [0, 4]`, perhaps with AMPL's `interval` or `integer` before the bracket.
static void parse_interval(Parser *parser, Statement *statement)
{
    statement->integer |= parser_accept_word(parser, "integer");
    parser_accept_word(parser, "interval");
    TokenKind above = parser->token.kind == TOKEN_OPEN ? TOKEN_GREATER : TOKEN_AT_LEAST;
    parser_advance(parser);
    add_bound(parser, above, parse_sum(parser));
    parser_expect(parser, TOKEN_COMMA, "',' and the upper end");
    Syntax *upper = parse_sum(parser);
    add_bound(parser, parser->token.kind == TOKEN_CLOSE ? TOKEN_LESS : TOKEN_AT_MOST, upper);
    if (!parser_accept(parser, TOKEN_CLOSE))
        parser_expect(parser, TOKEN_CLOSE_SQUARE, "']'");
}

static void parse_within(Parser *parser, Statement *statement)
{
    TokenKind second = parser_peek(parser).kind;
    bool worded = token_is_one_of(&parser->token, "interval integer") &&
                  (second == TOKEN_OPEN_SQUARE || second == TOKEN_OPEN);
    if (statement->kind != STATEMENT_SET && (worded || parser->token.kind == TOKEN_OPEN_SQUARE)) {
        parse_interval(parser, statement);
    } else {
        *parser->next_within = parse_set(parser);
        parser->next_within = &(*parser->next_within)->next;
    }
}

static Syntax *parse_given(Parser *parser, const Statement *statement)
{
    const Token *next = &parser->token;
    if (statement->kind == STATEMENT_SET) {
        Syntax *set = parse_set(parser);
        if (set->kind <= SYNTAX_STRING && set->kind != SYNTAX_IF && !parser_at_end(parser) &&
            next->kind != TOKEN_COMMA && !token_is_one_of(next, "ordered circular within dimen"))
            parser_unexpected(parser, "the end of the statement", IN_BRACES);
        return set;
    }
    if (next->kind == TOKEN_OPEN_SQUARE)
        return parse_list(parser);
    Syntax *value = parse_value(parser);
    if (statement->indexing && !parser_at_end(parser) &&
        (next->kind == TOKEN_COMMA ? parser_peek(parser).kind : next->kind) == TOKEN_NUMBER)
        parser_unexpected(parser, "the end of the statement",
                          "List the values alone, in square brackets: [4, 2.5, 7]");
    return value;
}

static void parse_file(Parser *parser, Statement *statement)
{
    statement->body_start = parser->previous.start;
    if (parser->token.kind != TOKEN_STRING)
        parser_unexpected(parser, "a file name in quotes", "For example: from \"costs.csv\"");
    statement->string = parser_take_text(parser);
    if (parser_at_word(parser, "column")) {
        parser_advance(parser);
        if (parser->token.kind != TOKEN_STRING && parser->token.kind != TOKEN_NAME)
            parser_unexpected(parser, "the column's heading in quotes", NULL);
        statement->column = parser_take_text(parser);
    } else if (statement->kind == STATEMENT_SET && parser_at_word(parser, "columns")) {
        parser_advance(parser);
        statement->of_headings = true;
    }
    statement->body_end = parser->previous.end;
}

static void parse_dimen(Parser *parser, Statement *statement)
{
    double dimen = parser->token.kind == TOKEN_NUMBER ? parser->token.number : 0;
    if (dimen < 1 || dimen > MAX_INDICES || dimen != floor(dimen))
        parser_fail(parser, parser->token.start, NULL,
                    "dimen must be a whole number from 1 to the limit of %d", MAX_INDICES);
    else
        statement->dimen = (int)dimen;
    parser_advance(parser);
}

static void parse_default(Parser *parser, Statement *statement)
{
    statement->fallback = parse_given(parser, statement);
}

// The attributes that are one word.
static void parse_flag(Parser *parser, Statement *statement)
{
    const Token *word = &parser->previous;
    statement->binary |= token_is_one_of(word, "binary logical");
    statement->integer |= statement->binary || token_is(word, "integer");
    statement->symbolic |= token_is(word, "symbolic");
    statement->circular |= token_is(word, "circular");
    if (statement->kind == STATEMENT_SET && parser_at_word(parser, "by"))
        parser_lacks(parser, "order by another set",
                     "A set keeps the order in which its members are given.");
}

static void refuse_column(Parser *parser, Statement *statement)
{
    (void)statement;
    parser_lacks(parser, "coefficients that are given column by column",
                 "Write the terms in the objectives and constraints.");
}

enum {
    SETS = 1 << STATEMENT_SET,
    PARAMETERS = 1 << STATEMENT_PARAMETER,
    VARIABLES = 1 << STATEMENT_VARIABLE,
};

static const struct {
    const char *word;
    int of;
    StatementRule *rule;
} ATTRIBUTES[] = {
    {"integer", PARAMETERS | VARIABLES, parse_flag},
    {"binary", PARAMETERS | VARIABLES, parse_flag},
    {"logical", PARAMETERS, parse_flag},
    {"symbolic", PARAMETERS, parse_flag},
    {"ordered", SETS, parse_flag},
    {"circular", SETS, parse_flag},
    {"in", SETS | PARAMETERS | VARIABLES, parse_within},
    {"within", SETS | PARAMETERS, parse_within},
    {"default", SETS | PARAMETERS | VARIABLES, parse_default},
    {"from", SETS | PARAMETERS, parse_file},
    {"dimen", SETS, parse_dimen},
    {"obj", VARIABLES, refuse_column},
    {"coeff", VARIABLES, refuse_column},
};

static void parse_after_sign(Parser *parser, Statement *statement, TokenKind sign)
{
    bool is_variable = statement->kind == STATEMENT_VARIABLE;
    if (is_variable && sign == TOKEN_ASSIGN) {
        parse_default(parser, statement);
    } else if (is_variable && sign == TOKEN_EQUAL) {
        statement->body_start = parser->token.start;
        add_bound(parser, sign, parse_value(parser));
        statement->body_end = parser->previous.end;
    } else if (sign != TOKEN_ASSIGN && sign != TOKEN_EQUAL) {
        add_bound(parser, sign, parse_value(parser));
    } else if (statement->body) {
        parser_fail(parser, parser->previous.start, NULL, "the value is given twice");
    } else {
        statement->body = parse_given(parser, statement);
    }
}

// False if none comes next.
static bool parse_attribute(Parser *parser, Statement *statement)
{
    StatementKind kind = statement->kind;
    TokenKind sign = parser->token.kind;
    if (sign == TOKEN_ASSIGN || sign == TOKEN_EQUAL ||
        (token_is_relation(sign) && kind != STATEMENT_SET)) {
        parser_advance(parser);
        parse_after_sign(parser, statement, sign);
        return true;
    }
    for (int i = 0; sign == TOKEN_NAME && i < COUNT_OF(ATTRIBUTES); i++) {
        if (ATTRIBUTES[i].of >> kind & 1 && parser_at_word(parser, ATTRIBUTES[i].word)) {
            parser_advance(parser);
            ATTRIBUTES[i].rule(parser, statement);
            return true;
        }
    }
    return false;
}

static void parse_attributes(Parser *parser, Statement *statement)
{
    static const char ONE_NAME[] = "Declare one name in each statement: var x >= 0; var y >= 0;";
    parser->next_bound = &statement->bounds;
    parser->next_within = &statement->within;
    bool comma = parser_accept(parser, TOKEN_COMMA);
    while (parse_attribute(parser, statement))
        comma = parser_accept(parser, TOKEN_COMMA);
    if (!comma || parser->token.kind == TOKEN_SEMICOLON)
        return;
    if (statement->kind == STATEMENT_SET)
        parser_unexpected(parser, "the end of the statement", IN_BRACES);
    else
        parser_unexpected(parser, "a bound such as '>= 0'",
                          parser->token.kind == TOKEN_NAME ? ONE_NAME : NULL);
}

void parse_declaration(Parser *parser, Statement *statement)
{
    static const char *const EXAMPLES[] = {[STATEMENT_SET] =
                                               "For example: set Fuel := {coal, gas};",
                                           [STATEMENT_PARAMETER] = "For example: param n := 3;",
                                           [STATEMENT_VARIABLE] = "For example: var x >= 0, <= 4;"};
    if (parser->token.kind != TOKEN_NAME ||
        (parser->token.starts_line && parser_at_statement(parser)))
        parser_unexpected(parser, "a name",
                          parser->token.kind == TOKEN_COLON
                              ? "A table of data comes after the statement 'data;'."
                              : EXAMPLES[statement->kind]);
    parse_heading(parser, statement);
    if (parser->token.kind == TOKEN_OPEN_SQUARE)
        parser_unexpected(parser, "'{'", "Indices go in braces: x{1..3}");
    parse_attributes(parser, statement);
    if (statement->string && statement->body)
        parser_fail(parser, statement->body_start, NULL, "the value is given twice");
}
