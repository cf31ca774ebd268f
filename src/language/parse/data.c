// Data sections have words of their own: San-Diego and 3M need no quotes, and commas are spaces.
#include "language/parse/data.h"

#include "base/text/number.h"
#include "language/parse/characters.h"
#include "language/parse/parser.h"

#include <string.h>
#include <strings.h>

typedef ARRAY(Datum) Data;

bool datum_is(const Datum *datum, const char *word)
{
    return datum->kind == DATUM_WORD && (size_t)datum->length == strlen(word) &&
           strncasecmp(datum->text, word, (size_t)datum->length) == 0;
}

static bool is_word_part(Character character)
{
    return character.class == CHARACTER_LETTER || character.class == CHARACTER_DIGIT ||
           (character.class == CHARACTER_SIGN && strchr("+-._", character.plain[0]));
}

static int read_word(Parser *parser, Text *word, Datum *datum)
{
    const char *text = parser->script->document.text;
    int end = datum->offset;
    text_clear(word);
    for (Character next; is_word_part(next = character_at(text + end)); end += next.length)
        text_add(word, next.plain);
    datum->kind = number_parse(word->bytes, &datum->number) ? DATUM_NUMBER : DATUM_WORD;
    if (datum->kind == DATUM_WORD) {
        datum->text = arena_string(parser->arena, word->bytes, word->length);
        datum->length = (int)word->length;
    }
    return end;
}

// Any other token ends the data.
static const DatumKind DATUM_KINDS[TOKEN_JOIN + 1] = {
    [TOKEN_STRING] = DATUM_STRING,      [TOKEN_OPEN] = DATUM_OPEN,
    [TOKEN_OPEN_SQUARE] = DATUM_OPEN,   [TOKEN_CLOSE] = DATUM_CLOSE,
    [TOKEN_CLOSE_SQUARE] = DATUM_CLOSE, [TOKEN_TIMES] = DATUM_STAR,
    [TOKEN_COLON] = DATUM_COLON,        [TOKEN_ASSIGN] = DATUM_ASSIGN,
    [TOKEN_EQUAL] = DATUM_ASSIGN};

static void add_datum(Data *data, Datum datum)
{
    const Datum *open = data->count >= 2 ? &data->items[data->count - 2] : NULL;
    if (datum.kind == DATUM_CLOSE && open && open->kind == DATUM_OPEN && datum_is(open + 1, "tr")) {
        datum = (Datum){.kind = DATUM_TRANSPOSE, .offset = open->offset};
        data->count -= 2;
    }
    ARRAY_PUSH(*data, datum);
}

// Reads up to the semicolon, and leaves the parser there.
static void read_items(Parser *parser, Data *data, Text *word)
{
    const char *text = parser->script->document.text;
    for (int end = parser->token.end; !parser->failed;) {
        Datum datum = {.offset = parser->token.start = token_start(text, end)};
        parser_count_symbol(parser);
        if (is_word_part(character_at(text + datum.offset))) {
            end = read_word(parser, word, &datum);
            add_datum(data, datum);
            continue;
        }
        parser_jump(parser, end);
        const Token *token = &parser->token;
        end = token->end;
        if (token->kind == TOKEN_COMMA)
            continue;
        datum.kind = DATUM_KINDS[token->kind];
        datum.text = token->text;
        datum.length = token->length;
        add_datum(data, datum);
        if (token->kind == TOKEN_SEMICOLON)
            return;
        if (datum.kind == DATUM_END)
            parser_unexpected(parser, "a number, a name or ';'",
                              token->kind == TOKEN_END
                                  ? NULL
                                  : "Data are plain values. Quote a name that has other signs, "
                                    "and give a formula with let.");
    }
}

static const Datum *take_default(const Datum *at, DataBlock *block)
{
    if (block->of_set || !datum_is(at, "default") || !datum_is_value(at + 1))
        return at;
    block->fallback = at + 1;
    return at + 2;
}

static void read_heading(Parser *parser, const Datum *at, DataBlock *block)
{
    at = take_default(at, block);
    block->has_columns = !block->of_set && at->kind == DATUM_COLON;
    at += block->has_columns;
    if (block->has_columns && at->kind == DATUM_WORD && at[1].kind == DATUM_COLON) {
        block->set = at;
        at += 2;
    }
    block->names = at;
    while (at->kind == DATUM_WORD && (block->has_columns || at == block->names))
        at++;
    block->name_count = (int)(at - block->names);
    if (block->name_count == 0)
        parser_fail(parser, at->offset, NULL, "expected a name here");
    else if (block->has_columns && at->kind != DATUM_ASSIGN)
        parser_fail(parser, at->offset, NULL, "expected a name or ':=' here");
    block->items = take_default(at, block);
}

void parse_data(Parser *parser, Statement *statement)
{
    DataBlock *block = arena_allocate(parser->arena, sizeof *block);
    block->of_set = token_is(&parser->token, "set");
    statement->kind = STATEMENT_DATA;
    statement->data = block;
    Data data = {0};
    Text word = {0};
    read_items(parser, &data, &word);
    size_t size = (size_t)data.count * sizeof(Datum);
    if (!parser->failed)
        read_heading(parser, memcpy(arena_allocate(parser->arena, size), data.items, size), block);
    ARRAY_FREE(data);
    text_free(&word);
}
