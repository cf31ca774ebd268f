// The keys that apply now.
#include "screen/panes/panes.h"

#include "base/memory.h"

#include <string.h>

// The key that a click on a hint presses, or 0.
static int key_named(const char *name)
{
    static const struct {
        const char *name;
        int key;
    } NAMED[] = {{"Tab", PRESS_TAB}, {"Enter", PRESS_ENTER}, {"Esc", PRESS_ESCAPE}, {"Space", ' '}};
    for (int i = 0; i < COUNT_OF(NAMED); i++)
        if (strcmp(name, NAMED[i].name) == 0)
            return NAMED[i].key;
    return name[0] && (!name[1] || name[1] == '/') ? name[0] : 0;
}

void hints_draw(const PaneContext *pane, Rect row, const char *hints)
{
    while (*hints) {
        const char *gap = strstr(hints, "  ");
        int length = (int)(gap ? (size_t)(gap - hints) : strlen(hints));
        int name_length = (int)strcspn(hints, " ");
        Phrase name = phrase("%.*s", name_length, hints);
        Phrase meaning = phrase("%.*s", length - name_length, hints + name_length);
        Rect hint = put_left(pane->grid, &row, INK_KEY, name.text);
        hint.width += put_left(pane->grid, &row, INK_PLAIN, meaning.text).width;
        pane_add_target(pane, hint, TARGET_KEY, key_named(name.text));
        cut_left(&row, 2);
        hints += length;
        hints += strspn(hints, " ");
    }
}

// NULL where the keys are the Session's.
static const char *own_hints(const PaneContext *pane)
{
    const ScreenState *state = pane->state;
    if (state->busy)
        return "Esc stop";
    if (state->asking_to_quit)
        return "s save it  y quit anyway  n stay";
    if (pane->layout->output_hidden > 0)
        return "Up/Down scroll  Space next page  PgUp previous page  Esc close  : command";
    if (pane->layout->output_covers)
        return "Esc close  : command";
    if (!state->gallery.open)
        return NULL;
    if (pane->display.has_model || pane->timeline)
        return "Enter open  Tab other list  w write a model  o open a file  Esc back  q quit";
    return state->gallery.shelf == SHELF_EXAMPLES
               ? "Enter open  Tab lessons  w write a model  o open a file  ? help  q quit"
               : "Enter begin  Tab examples  w write a model  o open a file  ? help  q quit";
}

void footer_draw(const PaneContext *pane, Rect row)
{
    if (pane->state->asking_to_quit)
        put_left(pane->grid, &row, INK_WARNING, "The model is not saved.  ");
    const char *own = own_hints(pane);
    Text hints = {0};
    if (!own)
        keys_footer(pane->session, row.width, &hints);

    hints_draw(pane, row, own ? own : text_view(&hints));
    text_free(&hints);
}
