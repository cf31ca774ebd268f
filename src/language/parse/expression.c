// Arithmetic and lists, by recursive descent. A chain such as a + b + c becomes one node, so only
// brackets and signs add depth.
#include "language/parse/parser.h"

#include "base/memory.h"
#include "language/limits.h"
#include "language/source.h"

#include <string.h>

static Syntax *parse_signed(Parser *parser);
static Syntax *parse_product(Parser *parser);

static Syntax *number_node(Parser *parser)
{
    Syntax *node = parser_node(parser, SYNTAX_NUMBER);
    node->number = parser->token.number;
    parser_advance(parser);
    return node;
}

// How the commas of one list sit, to tell [1,5] and [1, 5] from [1,5, 2,5].
typedef struct {
    int tight;        // The offset of the first comma between two digits, or 0
    bool spaced;      // Some other separator is followed by a space
    bool not_decimal; // A number has a point, or tight commas on both sides
    int last_tight_end;
} Commas;

static void note_comma(const Parser *parser, Commas *commas)
{
    const char *text = parser->script->document.text;
    const Token *left = &parser->previous;
    Token right = parser_peek(parser);
    if (left->kind != TOKEN_NUMBER || left->end != parser->token.start ||
        right.kind != TOKEN_NUMBER || right.start != parser->token.end) {
        commas->spaced |= right.start > parser->token.end && !right.starts_line;
        return;
    }
    commas->not_decimal |= commas->last_tight_end == left->end ||
                           memchr(text + left->start, '.', (size_t)(right.end - left->start));
    commas->last_tight_end = right.end;
    if (!commas->tight)
        commas->tight = parser->token.start;
}

Syntax *parse_items(Parser *parser, Syntax *parent, Rule rule)
{
    Token open = parser->token;
    parser_advance(parser);
    Commas commas = {0};
    for (Syntax **link = &parent->child; parser->token.kind != open.kind + 1;
         link = &(*link)->next) {
        *link = parser_nested(parser, rule);
        if (parent->kind == SYNTAX_BRACES && parser_accept(parser, TOKEN_COLON)) {
            (*link)->next =
                parser_parent(parser, SYNTAX_CONDITION, parser_nested(parser, parse_condition));
            parser_close(parser, &open);
            return parent;
        }
        if (parser->token.kind != TOKEN_COMMA)
            break;
        note_comma(parser, &commas);
        parser_advance(parser);
    }
    bool separated = commas.spaced || parser->token.kind == TOKEN_SEMICOLON;
    if (parent->kind != SYNTAX_NAME && commas.tight && separated && !commas.not_decimal)
        parser_fail(parser, commas.tight,
                    "Write a decimal point, or put a space after every comma of the list.",
                    "this could be a decimal comma, or a comma between two values");
    parser_close(parser, &open);
    return parent;
}

static Syntax *parse_list_item(Parser *parser)
{
    return parser->token.kind == TOKEN_OPEN_SQUARE ? parse_list(parser) : parse_value(parser);
}

Syntax *parse_list(Parser *parser)
{
    return parse_items(parser, parser_node(parser, SYNTAX_LIST), parse_list_item);
}

static Syntax *parse_if(Parser *parser)
{
    Syntax *node = parser_parent(parser, SYNTAX_IF, parse_condition(parser));
    if (!parser_accept_word(parser, "then"))
        parser_unexpected(parser, "'then'", NULL);
    Syntax *value = node->child->next = parse_set(parser);
    if (parser_accept_word(parser, "else"))
        value->next = parse_set(parser);
    return node;
}

// A word, an indexing and a body. The word decides how much the body covers.
static Syntax *parse_iterated(Parser *parser)
{
    const Token word = parser->token;
    SyntaxKind kind = SYNTAX_ITERATED;
    Rule body = parse_product;
    if (token_is_one_of(&word, "forall exists")) {
        kind = SYNTAX_QUANTIFIER;
        body = parse_conjunction;
    } else if (token_is_one_of(&word, "setof union inter")) {
        kind = SYNTAX_GATHERED;
        body = token_is(&word, "setof") ? parse_value : parse_cross;
    }
    Syntax *node = parser_named_node(parser, kind);
    node->child = parse_braces(parser);
    node->child->next = body(parser);
    return node;
}

// Takes `make[Book Shelf]` as one name, if the model shows a member so. Within a sum, a subscript
// may be a dummy instead.
static void widen_to_shown_name(Parser *parser)
{
    const char *text = parser->script->document.text;
    Token *token = &parser->token;
    if (text[token->end] != '[' || memchr(text, '{', (size_t)token->start))
        return;
    const char *close = strchr(text + token->end, ']');
    for (int tries = 0; close && tries < MAX_INDICES; tries++, close = strchr(close + 1, ']')) {
        int length = (int)(close + 1 - text) - token->start;
        const Entity *found =
            model_find_shown(parser->shown, text + token->start, (size_t)length, &(int){0});
        if (found && found->statement->kind != STATEMENT_SET) {
            token->text = text + token->start;
            token->length = length;
            token->end = token->start + length;
            return;
        }
    }
}

static Syntax *parse_named(Parser *parser)
{
    if (parser_accept_word(parser, "if"))
        return parser_nested(parser, parse_if);
    if (parser->shown)
        widen_to_shown_name(parser);
    const Token name = parser->token;
    const Token before = parser->previous;
    Syntax *node = parser_named_node(parser, SYNTAX_NAME);
    if (parser->token.kind == TOKEN_OPEN_SQUARE)
        return parse_items(parser, node, parse_value);
    if (parser->token.kind == TOKEN_OPEN && !name.quoted) {
        node->kind = SYNTAX_CALL;
        return parse_items(parser, node, parse_set);
    }
    if (parser->token.kind != TOKEN_OPEN_BRACE ||
        (parser->before_block && !token_is_one_of(&name, "sum prod min max forall exists setof")))
        return node;
    parser->token = name;
    parser->previous = before;
    return parser_nested(parser, parse_iterated);
}

// One entry of <<...>>, which an indexing may repeat.
static Syntax *parse_piece(Parser *parser)
{
    if (parser->token.kind != TOKEN_OPEN_BRACE)
        return parse_sum(parser);
    Syntax *each = parser_parent(parser, SYNTAX_EACH, parse_braces(parser));
    each->child->next = parse_sum(parser);
    return each;
}

static Syntax *parse_pieces(Parser *parser)
{
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    Syntax *last = list->child = parse_piece(parser);
    while (parser_accept(parser, TOKEN_COMMA))
        last = last->next = parse_piece(parser);
    return list;
}

// <<breakpoints; slopes>> x, from after its first sign.
static Syntax *parse_piecewise(Parser *parser)
{
    parser_advance(parser);
    Syntax *node = parser_parent(parser, SYNTAX_PIECEWISE, parse_pieces(parser));
    parser_expect(parser, TOKEN_SEMICOLON, "';'");
    Syntax *slopes = node->child->next = parse_pieces(parser);
    parser_expect(parser, TOKEN_GREATER, "'>>'");
    parser_expect(parser, TOKEN_GREATER, "'>>'");
    Syntax *argument = parse_signed(parser);
    slopes->next = argument->kind == SYNTAX_TUPLE ? argument->child : argument;
    return node;
}

// An expression in brackets, or a tuple.
static Syntax *parse_bracketed(Parser *parser)
{
    Token open = parser->token;
    parser_advance(parser);
    Syntax *first = parse_condition(parser);
    for (Syntax *last = first; parser_accept(parser, TOKEN_COMMA); last = last->next)
        last->next = parse_value(parser);
    parser_close(parser, &open);
    return first->next ? parser_parent(parser, SYNTAX_TUPLE, first) : first;
}

static Syntax *parse_primary(Parser *parser)
{
    const Token *token = &parser->token;
    if (token->kind == TOKEN_NUMBER)
        return number_node(parser);
    if (token->kind == TOKEN_NAME && !(token->starts_line && parser_at_statement(parser)))
        return parse_named(parser);
    if (token->kind == TOKEN_OPEN)
        return parser_nested(parser, parse_bracketed);
    if (token->kind == TOKEN_STRING)
        return parser_named_node(parser, SYNTAX_STRING);
    if (token->kind == TOKEN_OPEN_BRACE)
        return parse_braces(parser);
    if (token->kind == TOKEN_LESS && parser->script->document.text[token->end] == '<') {
        parser_advance(parser);
        return parser_nested(parser, parse_piecewise);
    }
    parser_unexpected(parser, "a number, a name or '('", NULL);
    return parser_node(parser, SYNTAX_NUMBER);
}

static Syntax *parse_power(Parser *parser)
{
    Syntax *base = parse_primary(parser);
    TokenKind sign = parser->token.kind;
    if (sign != TOKEN_SUPERSCRIPT && sign != TOKEN_POWER)
        return base;
    base->next = parser_accept(parser, TOKEN_POWER) ? parser_nested(parser, parse_signed)
                                                    : number_node(parser);
    return parser_parent(parser, SYNTAX_POWER, base);
}

static Syntax *parse_signed(Parser *parser)
{
    Token sign = parser->token;
    if (!parser_accept(parser, TOKEN_MINUS) && !parser_accept(parser, TOKEN_PLUS))
        return parse_power(parser);
    Syntax *operand = parser_nested(parser, parse_signed);
    if (sign.kind == TOKEN_PLUS)
        return operand;
    Syntax *negated = operand;
    if (operand->kind == SYNTAX_NUMBER) {
        operand->number = -operand->number;
    } else {
        operand->joint = TOKEN_MINUS;
        negated = parser_parent(parser, SYNTAX_SUM, operand);
    }
    negated->offset = sign.start;
    return negated;
}

// The operator that comes next, if it continues a chain of this kind; otherwise TOKEN_END.
static TokenKind joint_for(const Parser *parser, SyntaxKind chain)
{
    static const struct {
        const char *word;
        SyntaxKind chain;
        TokenKind joint;
    } WORDS[] = {{"and", SYNTAX_AND, TOKEN_AND},       {"or", SYNTAX_OR, TOKEN_OR},
                 {"union", SYNTAX_UNION, TOKEN_PLUS},  {"diff", SYNTAX_UNION, TOKEN_MINUS},
                 {"inter", SYNTAX_INTER, TOKEN_TIMES}, {"symdiff", SYNTAX_UNION, TOKEN_UNEQUAL},
                 {"cross", SYNTAX_CROSS, TOKEN_TIMES}};
    TokenKind kind = parser->token.kind;
    for (int i = 0; kind == TOKEN_NAME && i < COUNT_OF(WORDS); i++)
        if (WORDS[i].chain == chain && parser_at_word(parser, WORDS[i].word))
            return WORDS[i].joint;
    bool joins = (chain == SYNTAX_PRODUCT && (kind == TOKEN_TIMES || kind == TOKEN_DIVIDE)) ||
                 (chain == SYNTAX_SUM && (kind == TOKEN_PLUS || kind == TOKEN_MINUS)) ||
                 (chain == SYNTAX_COMPARISON && token_is_relation(kind)) ||
                 (chain == SYNTAX_JOIN && kind == TOKEN_JOIN) ||
                 (chain == SYNTAX_AND && kind == TOKEN_AND) ||
                 (chain == SYNTAX_OR && kind == TOKEN_OR);
    return joins ? kind : TOKEN_END;
}

static Syntax *continue_chain(Parser *parser, Syntax *first, SyntaxKind kind, Rule rule)
{
    if (joint_for(parser, kind) == TOKEN_END)
        return first;
    Syntax *last = first;
    for (TokenKind joint; (joint = joint_for(parser, kind)) != TOKEN_END;) {
        parser_advance(parser);
        last = last->next = rule(parser);
        last->joint = joint;
    }
    return parser_parent(parser, kind, first);
}

Syntax *parse_chain(Parser *parser, SyntaxKind kind, Rule rule)
{
    return continue_chain(parser, rule(parser), kind, rule);
}

// A chain in which some operators are words: `a mod b` is a call with two arguments.
static Syntax *parse_worded(Parser *parser, SyntaxKind kind, Rule rule, const char *word,
                            const char *other)
{
    Syntax *left = parse_chain(parser, kind, rule);
    int depth = parser->depth;
    while (parser->token.kind == TOKEN_NAME &&
           (parser_at_word(parser, word) || parser_at_word(parser, other))) {
        Syntax *call = parser_named_node(parser, SYNTAX_CALL);
        call->child = left;
        left->next = parser_nested(parser, rule);
        parser->depth++;
        left = continue_chain(parser, call, kind, rule);
    }
    parser->depth = depth;
    return left;
}

static Syntax *parse_product(Parser *parser)
{
    return parse_worded(parser, SYNTAX_PRODUCT, parse_signed, "mod", "div");
}

Syntax *parse_sum(Parser *parser)
{
    return parse_worded(parser, SYNTAX_SUM, parse_product, "less", "less");
}

Syntax *parse_value(Parser *parser)
{
    return parse_chain(parser, SYNTAX_JOIN, parse_sum);
}
