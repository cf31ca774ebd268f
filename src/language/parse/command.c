// AMPL's commands. Those that change the model are parsed, and the rest are passed over.
#include "language/parse/parser.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

// The end of a quote or comment that starts here, or else of this character.
static const char *skip_piece(const char *at)
{
    if (*at == '#')
        return at + strcspn(at, "\n");
    const char *close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
    if (at[0] == '/' && at[1] == '*')
        return close ? close + 2 : at + strlen(at);
    if (*at != '"' && *at != '\'')
        return at + 1;
    for (close = at + 1; *close && *close != *at && *close != '\n'; close++)
        close += close[0] == '\\' && close[1] == '\n';
    return close + (*close == *at);
}

void respell_exponents(char *text)
{
    static const char DIGITS[] = "0123456789";
    for (char *at = text; *at;) {
        if (!isalnum((unsigned char)*at) && *at != '_') {
            at += skip_piece(at) - at;
            continue;
        }
        char *letter = at + strspn(at, ".0123456789");
        if (letter > at && (*letter == 'd' || *letter == 'D')) {
            char *digits = letter + 1 + (letter[1] == '+' || letter[1] == '-');
            char *end = digits + strspn(digits, DIGITS);
            if (end > digits && !isalpha((unsigned char)*end) && *end != '_')
                *letter = 'e';
        }
        for (at = letter; isalnum((unsigned char)*at) || *at == '_';)
            at++;
    }
}

// The offset of the semicolon that ends a command, or just past its block. Commands hold file names
// and formats, which are not made of tokens.
static int skip_one_command(const char *text, int offset)
{
    const char *at = text + offset;
    bool in_block = false;
    for (int depth = 0; *at; at = skip_piece(at)) {
        if (depth == 0 && (*at == ';' || *at == '}'))
            break;
        in_block |= *at == ';';
        depth += (*at == '{') - (*at == '}');
        if (depth == 0 && in_block)
            return (int)(at + 1 - text);
    }
    return (int)(at - text);
}

// With the `else` or `until` that goes on after it.
static int end_of_command(const Parser *parser)
{
    const char *text = parser->script->document.text;
    bool goes_on = token_is_one_of(&parser->token, "for if repeat");
    for (int end = parser->token.start;;) {
        end = skip_one_command(text, end);
        Token next = token_at(text, end + (text[end] == ';'), parser->arena);
        if (!goes_on || !token_is_one_of(&next, "else until while"))
            return end;
        end = next.end;
    }
}

// Whether one of the words comes before `end`.
static bool has_word(const Parser *parser, int end, const char *words)
{
    const char *text = parser->script->document.text;
    for (Token token = parser->token; token.kind != TOKEN_END && token.start < end;
         token = token_at(text, token.end, parser->arena))
        if (token_is_one_of(&token, words))
            return true;
    return false;
}

static void note_solved(Parser *parser)
{
    if (parser->solved || !parser->script->is_ampl)
        return;
    parser->solved = true;
    parser->declares_on = has_word(parser, INT_MAX, "var minimize maximize subject subj s.t.");
}

void pass_over(Parser *parser, Statement *statement)
{
    statement->kind = STATEMENT_REMARK;
    statement->passed_over = true;
    Token second = parser_peek(parser);
    if (token_is_one_of(&parser->token, "set param") && second.kind == TOKEN_NAME)
        statement->name = arena_string(parser->arena, second.text, (size_t)second.length);
    if (!parser->script->is_ampl && !token_is_one_of(&parser->token, "for if repeat")) {
        do
            parser_advance(parser);
        while (parser->token.kind != TOKEN_END && parser->token.kind != TOKEN_SEMICOLON &&
               !(parser->token.starts_line && parser_at_statement(parser)));
        return;
    }
    if (token_is(&parser->token, "solve"))
        note_solved(parser);
    parser->ended = token_is_one_of(&parser->token, "end quit exit");
    int end = parser->ended ? parser->token.end : end_of_command(parser);
    parser_jump(parser, end > statement->start ? end : parser->token.end);
}

void parse_table(Parser *parser, Statement *statement)
{
    if (has_word(parser, end_of_command(parser), "out"))
        pass_over(parser, statement);
    else
        parser_lacks(
            parser, "table statements",
            "Read a CSV file with: set P from \"file.csv\"; param cost{P} from \"file.csv\";");
}

void parse_mode(Parser *parser, Statement *statement)
{
    const char *text = parser->script->document.text;
    statement->kind = STATEMENT_MODE;
    statement->of_data = token_is(&parser->token, "data");
    bool switches = token_is_one_of(&parser->token, "data model");
    parser_advance(parser);
    statement->name_offset = parser->token.start;
    if (parser_at_end(parser) && switches) {
        parser->in_data = statement->of_data;
    } else if (parser_at_end(parser)) {
        parser_unexpected(parser, "a file name", NULL);
    } else if (parser->token.kind == TOKEN_STRING) {
        statement->string = parser_take_text(parser);
    } else {
        size_t length = strcspn(text + parser->token.start, "; \t\n");
        statement->string = arena_string(parser->arena, text + parser->token.start, length);
        parser_jump(parser, parser->token.start + (int)length);
    }
}

void parse_check(Parser *parser, Statement *statement)
{
    if (parser->token.kind == TOKEN_SEMICOLON) {
        pass_over(parser, statement);
        return;
    }
    statement->kind = STATEMENT_CHECK;
    parser_accept(parser, TOKEN_STRING);
    if (parser->token.kind == TOKEN_OPEN_BRACE)
        statement->indexing = parse_braces(parser);
    parser_accept(parser, TOKEN_COLON);
    statement->body = parse_condition(parser);
}

static Syntax *parse_inner_command(Parser *parser);

// A list of no commands stands for one that is passed over.
static Syntax *skip_inner(Parser *parser)
{
    Syntax *nothing = parser_node(parser, SYNTAX_LIST);
    int end = parser->failed ? 0 : end_of_command(parser);
    parser_jump(parser, end > parser->token.start ? end : parser->token.end);
    return nothing;
}

static Syntax *parse_let(Parser *parser)
{
    Syntax *let = parser_named_node(parser, SYNTAX_LET);
    Syntax *command = let;
    if (parser->token.kind == TOKEN_OPEN_BRACE) {
        command = parser_parent(parser, SYNTAX_EACH, parse_braces(parser));
        command->child->next = let;
        parser_accept(parser, TOKEN_COLON);
    }
    if (parser->token.kind != TOKEN_NAME)
        parser_unexpected(parser, "a name", NULL);
    let->child = parser_named_node(parser, SYNTAX_NAME);
    if (parser->token.kind == TOKEN_OPEN_SQUARE)
        parse_items(parser, let->child, parse_value);
    if (parser->script->document.text[parser->token.start] == '.') // A suffix is for the solver
        return skip_inner(parser);
    if (parser_accept(parser, TOKEN_ASSIGN) || parser_accept(parser, TOKEN_EQUAL))
        let->child->next = parse_set(parser);
    else if (syntax_is(let, "let"))
        parser_unexpected(parser, "':='", NULL);
    return command;
}

static Syntax *parse_block(Parser *parser)
{
    Token open = parser->token;
    Syntax *block = parser_node(parser, SYNTAX_LIST);
    parser_advance(parser);
    for (Syntax **link = &block->child;; link = &(*link)->next) {
        while (parser_accept(parser, TOKEN_SEMICOLON))
            continue;
        if (parser->token.kind == TOKEN_CLOSE_BRACE || parser->token.kind == TOKEN_END)
            break;
        *link = parser_nested(parser, parse_inner_command);
    }
    parser_close(parser, &open);
    return block;
}

static Syntax *parse_for(Parser *parser)
{
    if (parser->token.kind != TOKEN_OPEN_BRACE)
        parser_unexpected(parser, "'{'", NULL);
    Syntax *loop = parser_parent(parser, SYNTAX_FOR, parse_braces(parser));
    parser_accept(parser, TOKEN_COLON);
    loop->child->next = parser_nested(parser, parse_inner_command);
    return loop;
}

// `while C` or `until C`, as the condition to go on. Without either it always holds.
static Syntax *parse_loop_test(Parser *parser)
{
    if (parser_accept_word(parser, "while"))
        return parse_condition(parser);
    if (parser_accept_word(parser, "until"))
        return parser_parent(parser, SYNTAX_NOT, parse_condition(parser));
    Syntax *always = parser_node(parser, SYNTAX_NUMBER);
    always->number = 1;
    return always;
}

static Syntax *parse_repeat(Parser *parser)
{
    parser->before_block = true;
    Syntax *loop = parser_parent(parser, SYNTAX_REPEAT, parse_loop_test(parser));
    parser->before_block = false;
    if (parser->token.kind != TOKEN_OPEN_BRACE)
        parser_unexpected(parser, "'{'", NULL);
    Syntax *block = loop->child->next = parser_nested(parser, parse_block);
    block->next = parse_loop_test(parser);
    return loop;
}

static Syntax *parse_choice(Parser *parser)
{
    Syntax *choice = parser_parent(parser, SYNTAX_IF, parse_condition(parser));
    if (!parser_accept_word(parser, "then"))
        parser_unexpected(parser, "'then'", NULL);
    Syntax *first = choice->child->next = parser_nested(parser, parse_inner_command);
    Token word = parser->token.kind == TOKEN_SEMICOLON ? parser_peek(parser) : parser->token;
    if (token_is(&word, "else")) {
        parser_jump(parser, word.end);
        first->next = parser_nested(parser, parse_inner_command);
    }
    return choice;
}

static Syntax *parse_inner_command(Parser *parser)
{
    const Token *word = &parser->token;
    if (word->kind == TOKEN_OPEN_BRACE)
        return parse_block(parser);
    if (token_is_one_of(word, "let fix unfix"))
        return parse_let(parser);
    if (parser_accept_word(parser, "for"))
        return parse_for(parser);
    if (parser_accept_word(parser, "repeat"))
        return parse_repeat(parser);
    if (parser_accept_word(parser, "if"))
        return parse_choice(parser);
    if (!token_is_one_of(word, "print printf display option check"))
        parser_lacks(parser,
                     "such command within a script; it has let, fix, unfix, for, repeat and if",
                     NULL);
    return skip_inner(parser);
}

void parse_command(Parser *parser, Statement *statement)
{
    if (token_is_one_of(&parser->token, "for if repeat")) {
        int end = end_of_command(parser);
        bool solves = has_word(parser, end, "solve");
        if (solves)
            note_solved(parser);
        if (solves || !has_word(parser, end, "let fix unfix drop restore read")) {
            pass_over(parser, statement);
            return;
        }
    }
    statement->body = parse_inner_command(parser);
    statement->passed_over = statement->body->kind == SYNTAX_LIST;
    statement->kind = statement->passed_over ? STATEMENT_REMARK : STATEMENT_COMMAND;
}
