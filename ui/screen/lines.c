#include "screen/lines.h"

#include "base/memory.h"
#include "base/text/unicode.h"
#include "numeric/vector.h"
#include "session/words.h"

#include <string.h>

void lines_add(Lines *lines, const char *text, Ink ink)
{
    while (*text)
        ARRAY_PUSH(*lines, (Line){.text = words_take_line(&text), .ink = ink});
}

void lines_free(Lines *lines)
{
    for (int i = 0; i < lines->count; i++)
        free(lines->items[i].text);
    ARRAY_FREE(*lines);
}

static char *made_safe(const char *text, const Grid *grid)
{
    Text safe = {0};
    text_add_safe(&safe, text, grid->ascii);
    return text_take(&safe);
}

// The end of the longest start of `text` that fits.
static const char *after_columns(const char *text, int columns)
{
    for (const char *next = text; *text; text = next) {
        columns -= code_point_width(utf8_next(&next));
        if (columns < 0)
            break;
    }
    return text;
}

static const char *row_end(const char *text, int columns)
{
    const char *limit = after_columns(text, max_int(columns, 2));
    if (!*limit)
        return limit;
    const char *first_word = text + strspn(text, " ");
    for (const char *at = limit; at > first_word; at--)
        if (*at == ' ')
            return at;
    return limit;
}

// A row of a table goes on under its last column, and other text under its first word.
static int hanging_indent(const char *text, int width)
{
    int indent = (int)strspn(text, " ");
    int column = 0;
    for (const char *at = text; *at && column < width / 3;) {
        if (at[0] == ' ' && at[1] == ' ' && at[2] != ' ')
            indent = column + 2;
        column += code_point_width(utf8_next(&at));
    }
    return min_int(indent, width / 2);
}

static void wrap_words(Lines *out, Line line, const Grid *grid, int width)
{
    char *safe = made_safe(line.text, grid);
    const char *at = safe;
    int indent = 0;
    do {
        const char *end = row_end(at, width - indent);
        line.text = string_printf("%*s%.*s", indent, "", (int)(end - at), at);
        ARRAY_PUSH(*out, line);
        line.lead = 0;
        indent = hanging_indent(safe, width);
        at = end + strspn(end, " ");
    } while (*at);
    free(safe);
}

// The caret's column, or -1 if the line holds more than a margin and an underline.
static int caret_column(const char *text)
{
    size_t margin = strspn(text, " |");
    return text[margin] == '^' && !text[margin + strspn(text + margin, "^~")] ? (int)margin : -1;
}

static void keep_caret_under(Lines *out, Line source, Line caret, const Grid *grid, int width)
{
    int column = caret_column(caret.text);
    const char *place = after_columns(source.text, column);
    char *before = string_copy_part(source.text, (size_t)(place - source.text));
    int shown = grid_text_width(grid, before) + column - utf8_width(before);
    free(before);

    char *safe = made_safe(source.text, grid);
    bool moves = shown >= width - 8;
    const char *start = moves ? after_columns(safe, shown - width / 2) : safe;
    int margin = shown - (utf8_width(safe) - utf8_width(start)) + (moves ? 3 : 0);
    source.text = string_printf("%s%s", moves ? "..." : "", start);
    ARRAY_PUSH(*out, source);
    caret.text = margin == column ? string_copy(caret.text)
                                  : string_printf("%*s%s", margin, "", caret.text + column);
    caret.ink = INK_ERROR;
    ARRAY_PUSH(*out, caret);
    free(safe);
}

Lines lines_wrap(const Lines *lines, const Grid *grid, int width)
{
    Lines out = {0};
    for (int i = 0; i < lines->count; i++) {
        if (i + 1 < lines->count && caret_column(lines->items[i + 1].text) >= 0) {
            keep_caret_under(&out, lines->items[i], lines->items[i + 1], grid, width);
            i++;
        } else {
            wrap_words(&out, lines->items[i], grid, width);
        }
    }
    return out;
}

Lines lines_wrap_text(const char *text, Ink ink, const Grid *grid, int width)
{
    Lines lines = {0};
    lines_add(&lines, text, ink);
    Lines wrapped = lines_wrap(&lines, grid, width);
    lines_free(&lines);
    return wrapped;
}

int lines_draw(const Lines *lines, int first, Grid *grid, Rect area)
{
    int rows = max_int(0, min_int(area.height, lines->count - first));
    for (int row = 0; row < rows; row++) {
        const Line *line = &lines->items[first + row];
        grid_text(grid, area.x, area.y + row, area.width, line->text, line->ink);
        grid_recolour(grid, (Rect){area.x, area.y + row, min_int(line->lead, area.width), 1},
                      line->lead_ink);
    }
    return rows;
}
