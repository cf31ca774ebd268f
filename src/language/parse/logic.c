// Sets, indexings and conditions, which bind more loosely than arithmetic.
#include "language/parse/parser.h"

static Syntax *parse_range(Parser *parser)
{
    Syntax *first = parse_value(parser);
    if (!parser_accept(parser, TOKEN_DOTS))
        return first;
    first->next = parse_sum(parser);
    if (parser_at_word(parser, "by")) {
        parser_advance(parser);
        first->next->next = parse_sum(parser);
    }
    return parser_parent(parser, SYNTAX_RANGE, first);
}

Syntax *parse_cross(Parser *parser)
{
    return parse_chain(parser, SYNTAX_CROSS, parse_range);
}

static Syntax *parse_intersection(Parser *parser)
{
    return parse_chain(parser, SYNTAX_INTER, parse_cross);
}

Syntax *parse_set(Parser *parser)
{
    return parse_chain(parser, SYNTAX_UNION, parse_intersection);
}

// A member, a set, `i in S` or `(i, j) in S`.
static Syntax *parse_brace_item(Parser *parser)
{
    Syntax *item = parse_set(parser);
    bool is_dummy = item->kind == SYNTAX_NAME && !item->child;
    if (!(is_dummy && parser_accept(parser, TOKEN_EQUAL)) &&
        !((is_dummy || item->kind == SYNTAX_TUPLE) && parser_accept_word(parser, "in")))
        return item;
    Syntax *index = parser_parent(parser, SYNTAX_INDEX, parse_set(parser));
    index->offset = item->offset;
    if (is_dummy) {
        index->name = item->name;
        index->length = item->length;
    } else {
        index->child->next = item;
    }
    return index;
}

// `{if C}` is an indexing with a condition alone.
static Syntax *parse_braced_if(Parser *parser, Syntax *braces)
{
    Parser start = *parser;
    parser_advance(parser);
    parser_advance(parser);
    Syntax *condition = parser_nested(parser, parse_condition);
    if (!parser->failed && !parser_accept(parser, TOKEN_CLOSE_BRACE)) {
        start.symbols = parser->symbols;
        *parser = start;
        return parse_items(parser, braces, parse_brace_item);
    }
    braces->child = parser_parent(parser, SYNTAX_CONDITION, condition);
    return braces;
}

Syntax *parse_braces(Parser *parser)
{
    Syntax *braces = parser_node(parser, SYNTAX_BRACES);
    Token second = parser_peek(parser);
    return token_is(&second, "if") ? parse_braced_if(parser, braces)
                                   : parse_items(parser, braces, parse_brace_item);
}

static Syntax *parse_comparison(Parser *parser)
{
    Syntax *left = parse_chain(parser, SYNTAX_COMPARISON, parse_set);
    bool negated = parser->token.kind == TOKEN_NOT || token_is(&parser->token, "not");
    Token word = negated ? parser_peek(parser) : parser->token;
    if (!token_is_one_of(&word, "in within"))
        return left;
    parser_jump(parser, word.end);
    left->next = parse_set(parser);
    Syntax *test = parser_parent(parser, token_is(&word, "in") ? SYNTAX_IN : SYNTAX_WITHIN, left);
    return negated ? parser_parent(parser, SYNTAX_NOT, test) : test;
}

static Syntax *parse_negation(Parser *parser)
{
    if (parser_accept(parser, TOKEN_NOT) || parser_accept_word(parser, "not"))
        return parser_parent(parser, SYNTAX_NOT, parser_nested(parser, parse_negation));
    return parse_comparison(parser);
}

Syntax *parse_conjunction(Parser *parser)
{
    return parse_chain(parser, SYNTAX_AND, parse_negation);
}

Syntax *parse_condition(Parser *parser)
{
    return parse_chain(parser, SYNTAX_OR, parse_conjunction);
}
