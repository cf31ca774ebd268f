// One statement of each kind.
#include "language/parse/parser.h"

#include "base/memory.h"
#include "base/names.h"
#include "language/parse/characters.h"

#include <string.h>
#include <strings.h>

static const char LOGIC_ADVICE[] = "State the cases with a binary variable.";

// AMPL's `s.t. name := 0.1: ...` gives a starting value for the constraint's price.
static bool skip_dual_start(Parser *parser, Statement *statement)
{
    Token after = parser_after_heading(parser);
    if (parser->token.kind != TOKEN_NAME ||
        (after.kind != TOKEN_ASSIGN && !token_is(&after, "default")))
        return false;
    Parser ahead = *parser;
    Statement headed = *statement;
    ahead.error = NULL;
    parse_heading(&ahead, &headed);
    parser_advance(&ahead);
    parse_sum(&ahead);
    if (!parser_accept(&ahead, TOKEN_COLON))
        return false;
    ahead.error = parser->error;
    *parser = ahead;
    *statement = headed;
    return true;
}

static void parse_label(Parser *parser, Statement *statement)
{
    statement->name_offset = parser->token.start;
    if (parser_at_label(parser) || parser->token.kind == TOKEN_OPEN_BRACE) {
        parse_heading(parser, statement);
        parser_expect(parser, TOKEN_COLON, "':'");
        return;
    }
    if (statement->kind == STATEMENT_CONSTRAINT && skip_dual_start(parser, statement))
        return;
    Token second = parser_peek(parser);
    bool lacks_colon =
        second.kind == TOKEN_ASSIGN ||
        (second.kind == TOKEN_EQUAL && statement->kind == STATEMENT_OBJECTIVE) ||
        (!second.starts_line && (second.kind == TOKEN_NAME || second.kind == TOKEN_NUMBER));
    if (lacks_colon && !token_is(&parser->token, "if") && parser_accept(parser, TOKEN_NAME))
        parser_unexpected(parser, "':' after the name", NULL);
}

bool token_is_sense(const Token *token, Sense *sense)
{
    if (!token_is_one_of(token, "min minimize minimise max maximize maximise"))
        return false;
    *sense = token_is_one_of(token, "max maximize maximise") ? SENSE_MAXIMIZE : SENSE_MINIMIZE;
    return true;
}

static void parse_body(Parser *parser, Statement *statement)
{
    statement->body_start = parser->token.start;
    statement->body = parse_sum(parser);
    statement->body_end = parser->previous.end;
}

static void parse_objective(Parser *parser, Statement *statement)
{
    token_is_sense(&parser->previous, &statement->sense);
    parse_label(parser, statement);
    parse_body(parser, statement);
}

// MathProg allows a comma before each relation.
static bool accept_relation(Parser *parser)
{
    if (parser->token.kind == TOKEN_COMMA && token_is_relation(parser_peek(parser).kind))
        parser_advance(parser);
    return token_is_relation(parser->token.kind) && parser_accept(parser, parser->token.kind);
}

static void parse_constraint(Parser *parser, Statement *statement)
{
    parse_label(parser, statement);
    Syntax *first = parse_sum(parser);
    for (Syntax *last = first; accept_relation(parser); last = last->next) {
        TokenKind relation = parser->previous.kind;
        if (parser->token.kind == TOKEN_GREATER)
            parser_lacks(parser, "logical constraints", LOGIC_ADVICE);
        last->next = parse_sum(parser);
        last->next->joint = relation;
    }
    if (parser_at_word(parser, "complements"))
        parser_lacks(parser, "complementarity constraints", LOGIC_ADVICE);
    else if (parser_at_word(parser, "or") || parser_at_word(parser, "and"))
        parser_lacks(parser, "logical constraints", LOGIC_ADVICE);
    else if (!first->next)
        parser_unexpected(parser, parser_at_end(parser) ? "'<=', '>=' or '='" : NULL, NULL);
    statement->body = parser_parent(parser, SYNTAX_COMPARISON, first);
}

static void parse_subject_to(Parser *parser, Statement *statement)
{
    if (!parser_accept_word(parser, "to"))
        parser_unexpected(parser, "'to' after 'subject'", NULL);
    parse_constraint(parser, statement);
}

static void parse_goal(Parser *parser, Statement *statement)
{
    statement->name_offset = statement->start;
    parser_accept(parser, TOKEN_COLON);
    if (!token_is_sense(&parser->token, &statement->sense))
        parser_unexpected(parser, "'minimize' or 'maximize'", "For example: goal minimize f1*f2;");
    parser_advance(parser);
    parse_body(parser, statement);
    if (!parser_accept_word(parser, "over"))
        return;
    statement->domain =
        parser_accept_word(parser, "weakly") ? OVER_WEAKLY_EFFICIENT : OVER_EFFICIENT;
    if (!parser_accept_word(parser, "efficient"))
        parser_unexpected(parser, "'efficient' or 'weakly efficient'", NULL);
}

static void parse_cone(Parser *parser, Statement *statement)
{
    statement->name_offset = statement->start;
    statement->cone = token_is(&parser->previous, "cone") ? CONE_GENERATORS : CONE_DUAL_GENERATORS;
    parser_accept(parser, TOKEN_ASSIGN);
    if (parser->token.kind != TOKEN_OPEN_SQUARE)
        parser_unexpected(parser, "a list of generators", "For example: cone [[1, 0], [-1, 2]];");
    statement->body = parse_list(parser);
}

// Tokens with no space between them, such as max-iter or -1e-3. NULL if there are none.
static const char *take_word(Parser *parser)
{
    if (parser->token.kind == TOKEN_STRING)
        return parser_take_text(parser);
    if (parser_at_end(parser) || parser->token.kind == TOKEN_BAD)
        return NULL;
    Text word = {0};
    do {
        for (int at = parser->token.start; at < parser->token.end;) {
            Character character = character_at(parser->script->document.text + at);
            text_add(&word, character.plain);
            at += character.length;
        }
        parser_advance(parser);
    } while (!parser_at_end(parser) && parser->token.start == parser->previous.end &&
             parser->token.kind <= TOKEN_COMMA && parser->token.kind != TOKEN_EQUAL &&
             parser->token.kind != TOKEN_BAD);
    const char *kept = arena_string(parser->arena, text_view(&word), word.length);
    text_free(&word);
    return kept;
}

// AMPL has options of its own, and solvers of its own.
static bool is_for_ampl(Parser parser)
{
    const char *key = take_word(&parser);
    if (!key || settings_key_index(key) < 0 || parser.token.kind == TOKEN_SEMICOLON)
        return true;
    if (strcasecmp(key, "solver") != 0)
        return false;
    parser_accept(&parser, TOKEN_EQUAL);
    const char *value = take_word(&parser);
    return !value || !settings_set(&(Settings){0}, key, value, NULL);
}

static void parse_option(Parser *parser, Statement *statement)
{
    if (parser->script->is_ampl && is_for_ampl(*parser)) {
        pass_over(parser, statement);
        return;
    }
    statement->name = take_word(parser);
    if (statement->name && !parser_accept(parser, TOKEN_EQUAL))
        parser_accept(parser, TOKEN_ASSIGN);
    statement->body_start = parser->token.start;
    statement->string = statement->name ? take_word(parser) : NULL;
    if (!statement->string)
        parser_unexpected(parser, statement->name ? "a value" : "the name of an option",
                          "For example: option eps 1e-5;");
}

// For an option, `string` is its key.
static void parse_drop(Parser *parser, Statement *statement)
{
    if (parser->token.kind != TOKEN_NAME)
        parser_unexpected(parser, "the name of what to drop", NULL);
    statement->name = parser_take_text(parser);
    if (token_is(&parser->previous, "option"))
        statement->string = take_word(parser);
    if (parser->token.kind == TOKEN_OPEN_SQUARE)
        parser_unexpected(parser, "the end of the statement",
                          "Drop the whole statement, or restate it with a condition such as "
                          "{i in 1..n: i != 2}.");
    else if (!parser_at_end(parser))
        parser_unexpected(parser, "one name only", NULL);
}

typedef struct {
    const char *word;
    StatementKind kind;
    StatementRule *rule;
} Keyword;

static const Keyword KEYWORDS[] = {
    {"var", STATEMENT_VARIABLE, parse_declaration},
    {"param", STATEMENT_PARAMETER, parse_declaration},
    {"minimize", STATEMENT_OBJECTIVE, parse_objective},
    {"maximize", STATEMENT_OBJECTIVE, parse_objective},
    {"minimise", STATEMENT_OBJECTIVE, parse_objective},
    {"maximise", STATEMENT_OBJECTIVE, parse_objective},
    {"subject", STATEMENT_CONSTRAINT, parse_subject_to},
    {"subj", STATEMENT_CONSTRAINT, parse_subject_to},
    {"s.t.", STATEMENT_CONSTRAINT, parse_constraint},
    {"goal", STATEMENT_GOAL, parse_goal},
    {"option", STATEMENT_OPTION, parse_option},
    {"cone", STATEMENT_CONE, parse_cone},
    {"dualcone", STATEMENT_CONE, parse_cone},
    {"drop", STATEMENT_DROP, parse_drop},
    {"set", STATEMENT_SET, parse_declaration},
    {"solve", STATEMENT_REMARK, pass_over},
    {"display", STATEMENT_REMARK, pass_over},
    {"printf", STATEMENT_REMARK, pass_over},
    {"end", STATEMENT_REMARK, pass_over},
};

// Unlike those above, these words may also name a constraint that has no `subject to`.
static const char COMMANDS[] = "let fix unfix for if repeat";
static const char MODES[] = "data model include commands";
static const char FOR_AMPL[] =
    "print expand solexpand show xref suffix objective problem environ options write close shell "
    "cd remove reset quit exit function load unload solution csvdisplay _display";

static const Keyword *keyword_of(const Token *token)
{
    for (int i = 0; i < COUNT_OF(KEYWORDS); i++)
        if (token_is(token, KEYWORDS[i].word))
            return &KEYWORDS[i];
    return NULL;
}

bool parser_at_statement(const Parser *parser)
{
    const Keyword *keyword = keyword_of(&parser->token);
    if (!keyword)
        return false;
    Token second = parser_peek(parser);
    return second.kind == TOKEN_NAME && !second.starts_line;
}

bool model_is_statement(const char *line)
{
    Arena arena = {0};
    Script script = {.document = {"", line}};
    Parser parser = parser_at(&script, 0, &arena, NO_INTERRUPT, NULL);
    const Keyword *keyword = keyword_of(&parser.token);
    bool is_statement = keyword ? keyword->kind != STATEMENT_REMARK
                                : token_is_one_of(&parser.token, "let fix unfix") ||
                                      (parser.token.kind == TOKEN_NAME && parser_at_label(&parser));
    if (keyword && keyword->kind == STATEMENT_SET) { // Unlike the command `set KEY VALUE`
        parser_advance(&parser);
        parser_advance(&parser);
        is_statement = parser.token.kind == TOKEN_ASSIGN || parser.token.kind == TOKEN_OPEN_BRACE ||
                       token_is_one_of(&parser.token, "from within dimen ordered circular");
    }
    arena_free(&arena);
    return is_statement;
}

static void fail_unknown_statement(Parser *parser)
{
    Token token = parser->token;
    parser_unexpected(
        parser, "a statement (var, param, minimize, maximize, subject to, goal or option)", NULL);
    if (parser->end == PARSE_UNFINISHED && token.kind != TOKEN_BAD)
        parser->end = PARSE_WRONG;
    if (token.kind != TOKEN_NAME)
        return;
    const char *word = arena_string(parser->arena, token.text, (size_t)token.length);
    for (int i = 0; i < COUNT_OF(KEYWORDS) && strlen(word) > 2; i++) {
        const char *keyword = KEYWORDS[i].word;
        if (spelling_distance(word, keyword) <= 1 + (strlen(word) > 5) ||
            strncmp(word, keyword, 3) == 0) {
            error_add_detail(parser->error, "Did you mean '%s'?", keyword);
            return;
        }
    }
    error_add_detail(parser->error, "A constraint starts with 'subject to'.");
}

static void parse_ending(Parser *parser, Statement *statement)
{
    statement->end = parser->previous.end;
    bool closed = parser->script->document.text[statement->end - 1] == '}' &&
                  (statement->kind == STATEMENT_COMMAND || statement->passed_over);
    if (!parser_at_end(parser) && !closed) {
        const char *advice =
            parser->token.kind == TOKEN_CLOSE ? "This ')' has no '(' to match." : NULL;
        parser_unexpected(
            parser, NULL,
            parser_at_statement(parser) ? "Put ';' between two statements on one line." : advice);
    }
    parser_accept(parser, TOKEN_SEMICOLON);
    statement->remark = statement->remark_end = parser->previous.end;
    if (parser->token.starts_line || parser->token.kind == TOKEN_END) {
        const char *text = parser->script->document.text;
        int line_end = line_end_at(text, statement->remark);
        const char *rest = text + statement->remark + strspn(text + statement->remark, " \t");
        if (*rest == '#')
            statement->remark_end = line_end;
    }
}

static void parse_by_word(Parser *parser, Statement *statement)
{
    const Token *word = &parser->token;
    if (token_is_one_of(word, COMMANDS))
        parse_command(parser, statement);
    else if (token_is(word, "table"))
        parse_table(parser, statement);
    else if (token_is_one_of(word, FOR_AMPL))
        pass_over(parser, statement);
    else if (token_is_one_of(word, MODES))
        parse_mode(parser, statement);
    else if (parser_accept_word(parser, "check"))
        parse_check(parser, statement);
    else if (token_is_one_of(word, "node arc"))
        parser_lacks(parser, "nodes and arcs", "Write variables and constraints.");
    else if (token_is_one_of(word, "read restore redeclare update delete purge"))
        parser_lacks(parser, "such command, and passing over it would change the model", NULL);
    else
        fail_unknown_statement(parser);
}

// `fix{i in I}: x[i] = 0` is a constraint, and `fix{i in I}: x[i] := 0` a command. Whether `check:`
// is a constraint is settled once the variables are known.
static void parse_without_keyword(Parser *parser, Statement *statement)
{
    if (parser->token.kind == TOKEN_NAME && parser_at_label(parser) &&
        (!token_is(&parser->token, "check") || statement->kind == STATEMENT_CONSTRAINT)) {
        Parser start = *parser;
        Statement blank = *statement;
        statement->kind = STATEMENT_CONSTRAINT;
        parse_constraint(parser, statement);
        if (!parser->failed || !token_is_one_of(&start.token, "let fix unfix for print") ||
            (parser->error && parser->error->status == STATUS_INTERRUPTED))
            return;
        *parser = start;
        *statement = blank;
    }
    parse_by_word(parser, statement);
}

// AMPL leaves data mode at any other statement, but people go on with their data after a `let`.
static bool gives_data(const Parser *parser)
{
    if (!parser->in_data || !token_is_one_of(&parser->token, "set param var"))
        return false;
    Token name = parser_peek(parser);
    if (parser->after_data || name.kind != TOKEN_NAME || token_is(&name, "default"))
        return true;
    Token next = token_at(parser->script->document.text, name.end, parser->arena);
    if (next.kind == TOKEN_OPEN_BRACE || next.kind == TOKEN_SEMICOLON)
        return false;
    return parser->script->is_data ||
           names_find(&parser->declared, name.text, (size_t)name.length) >= 0;
}

// What follows `solve` reports on the answer, or goes on to other models.
static bool comes_too_late(const Parser *parser, const Keyword *keyword)
{
    if (!parser->solved)
        return false;
    if (keyword && keyword->kind <= STATEMENT_PARAMETER && keyword->kind != STATEMENT_REMARK)
        return !parser->declares_on;
    if (keyword)
        return keyword->kind == STATEMENT_DROP;
    if (token_is(&parser->token, "data"))
        return parser_peek(parser).kind != TOKEN_SEMICOLON;
    return token_is_one_of(&parser->token, "check for let fix print") || !parser_at_label(parser);
}

void parse_statement(Parser *parser, Statement *statement)
{
    int start = parser->token.start;
    *statement =
        (Statement){statement->kind, start, .name_offset = start, .script = parser->script};
    const Keyword *keyword = keyword_of(&parser->token);
    if (statement->kind == STATEMENT_DATA || gives_data(parser)) {
        parse_data(parser, statement);
    } else if (comes_too_late(parser, keyword) || (keyword && keyword->kind == STATEMENT_REMARK)) {
        pass_over(parser, statement);
    } else if (!keyword) {
        parse_without_keyword(parser, statement);
    } else {
        parser_advance(parser);
        statement->kind = keyword->kind;
        statement->name_offset = parser->token.start;
        keyword->rule(parser, statement);
    }
    if (!parser->failed)
        parse_ending(parser, statement);
    if (statement->kind == STATEMENT_REMARK)
        statement->end = statement->remark_end;
    parser->after_data = statement->kind == STATEMENT_DATA || statement->of_data;
}
