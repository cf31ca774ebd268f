// The line being typed, wrapped over as many rows as it needs, and the list of completions.
#include "screen/panes/panes.h"

#include "base/memory.h"
#include "base/text/unicode.h"

#include <string.h>

enum { MOST_CHOICE_ROWS = 8 };

typedef struct {
    Lines rows;
    Text row;
    int column;
    int cursor_row, cursor_column;
} Typed;

static void end_row(Typed *typed)
{
    ARRAY_PUSH(typed->rows, (Line){.text = text_take(&typed->row)});
    typed->column = 0;
}

// Rows end at the edge and not between words, so that the cursor moves as in a shell.
static void add_typed(Typed *typed, const Grid *grid, const char *text, size_t length)
{
    char *part = string_copy_part(text, length);
    Text safe = {0};
    text_add_safe(&safe, part, grid->ascii);
    for (const char *at = text_view(&safe); *at;) {
        uint32_t code = utf8_next(&at);
        if (code != '\n') {
            text_add_code_point(&typed->row, code);
            typed->column += code_point_width(code);
        }
        if (code == '\n' || typed->column >= grid->width - 1)
            end_row(typed);
    }
    text_free(&safe);
    free(part);
}

static Typed lay_out(const Grid *grid)
{
    PromptLine line = prompt_line();
    Typed typed = {0};
    add_typed(&typed, grid, line.label, strlen(line.label));
    int label_width = typed.column;
    add_typed(&typed, grid, line.text, (size_t)line.cursor);
    typed.cursor_row = typed.rows.count;
    typed.cursor_column = typed.column;
    add_typed(&typed, grid, line.text + line.cursor, strlen(line.text + line.cursor));
    end_row(&typed);
    typed.rows.items[0].lead = label_width;
    typed.rows.items[0].lead_ink = INK_KEY;
    return typed;
}

int prompt_pane_height(const PaneContext *pane)
{
    Typed typed = lay_out(pane->grid);
    int rows = min_int(typed.rows.count, pane->grid->height / 3);
    lines_free(&typed.rows);
    return rows;
}

// A path is listed by its last part.
static const char *choice_label(const char *word)
{
    const char *label = word;
    for (const char *slash = strchr(word, '/'); slash && slash[1]; slash = strchr(slash + 1, '/'))
        label = slash + 1;
    return label;
}

static void put_choices(const PaneContext *pane, Rect above)
{
    const Prompt *prompt = &pane->state->prompt;
    const Strings *words = &prompt->choices.words;
    int width = 0;
    for (int i = 0; i < words->count; i++)
        width = max_int(width, grid_text_width(pane->grid, choice_label(words->items[i])) + 2);
    int columns = max_int((above.width - 1) / max_int(width, 1), 1);
    int rows = min_int((words->count + columns - 1) / columns, MOST_CHOICE_ROWS);
    int page = max_int(rows * columns, 1);
    int first = max_int(prompt->choice, 0) / page * page;

    Rect area = cut_bottom(&above, rows + 1);
    grid_fill(pane->grid, area, ' ', INK_PLAIN);
    put_rule(pane->grid, &area, "", phrase("%d choices; Tab takes the next", words->count).text);
    for (int i = 0; i < page && first + i < words->count; i++)
        grid_text(pane->grid, 1 + i / rows * width, area.y + i % rows, area.width - 1,
                  choice_label(words->items[first + i]),
                  first + i == prompt->choice ? INK_SELECTED_ROW : INK_PLAIN);
}

static void put_hints(const PaneContext *pane, Rect row)
{
    const char *hints = pane->state->writing ? "Esc back to the keys" : "Tab complete  Esc leave";
    if (pane->layout->output_hidden > 0)
        hints = "PgUp/PgDn scroll  Esc leave";
    int width = (int)strlen(hints) + 1;
    if (row.width > width + 8)
        hints_draw(pane, cut_right(&row, width), hints);
}

void prompt_pane_draw(const PaneContext *pane, Rect area)
{
    if (pane->state->prompt.choices.words.count > 0)
        put_choices(pane, (Rect){0, 0, area.width, area.y});
    Typed typed = lay_out(pane->grid);
    int first = clamp_int(typed.cursor_row - area.height / 2, 0, typed.rows.count - area.height);
    lines_draw(&typed.rows, first, pane->grid, area);
    pane->layout->cursor_x = typed.cursor_column;
    pane->layout->cursor_y = area.y + typed.cursor_row - first;
    if (typed.rows.count == 1) {
        cut_left(&area, utf8_width(typed.rows.items[0].text));
        put_hints(pane, area);
    }
    lines_free(&typed.rows);
}
