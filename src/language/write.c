// A model as text: its statements as they were typed.
#include "language/source.h"

#include "base/text/number.h"
#include "base/text/unicode.h"

#include <string.h>

enum { LINE_WIDTH = 100 };

static bool needs_quotes(const char *name)
{
    // Words that would be read as part of the statement around them.
    static const char WORDS[] =
        "if then else and or not mod div in by to over integer binary from s.t.";
    Arena arena = {0};
    Token token = token_at(name, 0, &arena);
    size_t length = strlen(name);
    bool plain = token.kind == TOKEN_NAME && !token.quoted && name[0] != '$' &&
                 (size_t)token.length == length && memcmp(token.text, name, length) == 0;
    plain = plain && !token_is_one_of(&token, WORDS);
    arena_free(&arena);
    return !plain;
}

void model_write_name(const char *name, Text *out)
{
    // Cleaned first, so that two names that end up the same are also written the same.
    Text clean = {0};
    text_add(&clean, *name ? "" : "_");
    for (uint32_t code; (code = utf8_next(&name)) != 0;) {
        text_add_code_point(&clean, code_point_is_control(code) || code == 0xFEFF ? '_' : code);
        text_add(&clean, code == '`' ? "`" : "");
    }
    const char *quote = needs_quotes(text_view(&clean)) ? "`" : "";
    text_printf(out, "%s%s%s", quote, text_view(&clean), quote);
    text_free(&clean);
}

static void write_span(const Statement *statement, int start, int end, Text *out)
{
    text_add_bytes(out, statement->script->document.text + start, (size_t)(end - start));
}

static void separate(int index, size_t *line_start, Text *out)
{
    bool wraps = out->length - *line_start > LINE_WIDTH - sizeof(NumberText);
    if (index > 0)
        text_add(out, wraps ? ",\n     " : ", ");
    *line_start = wraps ? out->length : *line_start;
}

static void write_value(const Labels *labels, const Statement *statement, Value value, Text *out)
{
    if (value.state != VALUE_KNOWN)
        text_add(out, "default");
    else if (statement->symbolic)
        member_write_quoted(labels, value.member, out);
    else
        text_add(out, number_exact(value.number).text);
}

static void write_values(const Labels *labels, const Statement *statement, const Value *values,
                         int count, Text *out)
{
    text_add(out, "[");
    size_t line_start = out->length;
    for (int i = 0; i < count; i++) {
        separate(i, &line_start, out);
        write_value(labels, statement, values[i], out);
    }
    text_add(out, "]");
}

static void write_set(const Labels *labels, const Tuples *set, Text *out)
{
    text_add(out, "{");
    size_t line_start = out->length;
    for (int i = 0; i < set->count; i++) {
        separate(i, &line_start, out);
        for (int k = 0; k < set->dimension; k++) {
            text_add(out, k > 0 ? ", " : set->dimension > 1 ? "(" : "");
            member_write_quoted(labels, tuples_at(set, i)[k], out);
        }
        text_add(out, set->dimension > 1 ? ")" : "");
    }
    text_add(out, "}");
}

// Whether each run of so many members, and no longer run, shares its first index.
static bool has_rows_of(const Entity *entity, int columns)
{
    for (int i = 1; i < entity->count; i++)
        if ((entity_tuple(entity, i)[0] != entity_tuple(entity, i - 1)[0]) != (i % columns == 0))
            return false;
    return columns > 1;
}

// With what its file gave in the place of `from`.
static void write_data(const Labels *labels, const Entity *entity, Text *out)
{
    const Statement *statement = entity->statement;
    int columns = entity_columns(entity);
    write_span(statement, statement->start, statement->body_start, out);
    text_add(out, ":= ");
    if (statement->kind == STATEMENT_SET) {
        write_set(labels, entity->read[0].set, out);
    } else if (!statement->indexing) {
        write_value(labels, statement, entity->read[0], out);
    } else if (entity_dimension(entity) != 2 || !has_rows_of(entity, columns)) {
        write_values(labels, statement, entity->read, entity->count, out);
    } else {
        for (int first = 0; first < entity->count; first += columns) {
            text_add(out, first ? ",\n    " : "[\n    ");
            write_values(labels, statement, entity->read + first, columns, out);
        }
        text_add(out, "]");
    }
    write_span(statement, statement->body_end, statement->end, out);
}

// The made-up name is written, so that it stays the same when other statements are dropped.
static void write_with_name(const Statement *statement, Text *out)
{
    char next = statement->script->document.text[statement->name_offset];
    write_span(statement, statement->start, statement->name_offset, out);
    text_printf(out, "%s%s%s", strchr(" \t\n", out->bytes[out->length - 1]) ? "" : " ",
                statement->name, next == '{' || next == ':' ? "" : ": ");
    write_span(statement, statement->name_offset, statement->end, out);
}

void model_write(const Model *model, DataStyle style, Text *out)
{
    const ModelSource *source = model->source;
    bool in_data = false;
    for (int i = 0; i < source->statements.count; i++) {
        const Statement *statement = &source->statements.items[i];
        bool is_comment = statement->kind == STATEMENT_REMARK && !statement->passed_over;
        if (!is_comment && in_data != (statement->kind == STATEMENT_DATA)) {
            in_data = !in_data;
            text_add(out, in_data ? "data;\n" : "model;\n");
        }
        if (source->entities[i].read && style == DATA_INLINE)
            write_data(&source->labels, &source->entities[i], out);
        else if (statement->named_by_us)
            write_with_name(statement, out);
        else
            write_span(statement, statement->start, statement->end, out);
        if (statement->kind != STATEMENT_REMARK) {
            text_add(out, ";");
            write_span(statement, statement->remark, statement->remark_end, out);
        }
        text_add(out, out->bytes[out->length - 1] == '\n' ? "" : "\n");
    }
}
