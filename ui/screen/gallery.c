#include "screen/gallery.h"

#include "screen/panes/panes.h"

#include <string.h>

enum { PAGE = 10, STORY_ROWS = 6, WIDEST = 110 };

// Where a newcomer should start.
static bool comes_first(const LibraryEntry *entry)
{
    return strcmp(entry->name, "benson-1999") == 0 || strcmp(entry->name, "efficiency") == 0;
}

void gallery_open(Gallery *gallery, Shelf shelf)
{
    gallery_close(gallery);
    *gallery = (Gallery){.open = true, .shelf = shelf, .entries = library_list(shelf)};
    LibraryEntry *entries = gallery->entries.items;
    for (int i = 1; i < gallery->entries.count; i++) {
        LibraryEntry entry = entries[i];
        if (comes_first(&entry)) {
            memmove(entries + 1, entries, (size_t)i * sizeof entry);
            entries[0] = entry;
        }
    }
}

void gallery_close(Gallery *gallery)
{
    library_free(&gallery->entries);
    *gallery = (Gallery){0};
}

bool gallery_move(Gallery *gallery, int key)
{
    int chosen = gallery->chosen;
    if (key == PRESS_TAB || key == PRESS_BACK_TAB || key == PRESS_LEFT || key == PRESS_RIGHT) {
        gallery_open(gallery, gallery->shelf == SHELF_EXAMPLES ? SHELF_LESSONS : SHELF_EXAMPLES);
        return true;
    }
    if (key == PRESS_UP || key == 'k' || key == PRESS_PAGE_UP)
        chosen -= key == PRESS_PAGE_UP ? PAGE : 1;
    else if (key == PRESS_DOWN || key == 'j' || key == PRESS_PAGE_DOWN)
        chosen += key == PRESS_PAGE_DOWN ? PAGE : 1;
    else if (key == PRESS_HOME || key == PRESS_END)
        chosen = key == PRESS_HOME ? 0 : INT_MAX;
    else
        return false;
    gallery->chosen = clamp_int(chosen, 0, gallery->entries.count - 1);
    return true;
}

static void put_shelves(const PaneContext *pane, Rect row, int shown)
{
    const Gallery *gallery = &pane->state->gallery;
    static const char *const NAMES[] = {
        [SHELF_EXAMPLES] = " Examples ", [SHELF_LESSONS] = " Lessons "};
    for (int shelf = SHELF_EXAMPLES; shelf <= SHELF_LESSONS; shelf++) {
        bool is_open = (Shelf)shelf == gallery->shelf;
        Rect tab = put_left(pane->grid, &row, is_open ? INK_SELECTED_ROW : INK_DIM, NAMES[shelf]);
        pane_add_target(pane, tab, TARGET_KEY, is_open ? 0 : PRESS_TAB);
    }
    Phrase note =
        phrase("Up/Down to choose; %d of %d ", gallery->chosen + 1, gallery->entries.count);
    if (shown > 0)
        put_right(pane->grid, &row, INK_DIM, note.text);
}

static void put_entries(const PaneContext *pane, Rect area)
{
    const Gallery *gallery = &pane->state->gallery;
    const Library *entries = &gallery->entries;
    int name_width = 0;
    for (int i = 0; i < entries->count; i++)
        name_width = max_int(name_width, grid_text_width(pane->grid, entries->items[i].name));
    int first = clamp_int(gallery->chosen - area.height / 2, 0, entries->count - area.height);
    for (int i = first; i < entries->count && area.height > 0; i++) {
        Rect whole = cut_top(&area, 1);
        Rect row = whole;
        Rect name = cut_left(&row, name_width + 4);
        put_line(pane->grid, &name, INK_STRONG, "%c %s", i == gallery->chosen ? '>' : ' ',
                 entries->items[i].name);
        put_left(pane->grid, &row, INK_PLAIN, entries->items[i].title);
        if (i == gallery->chosen)
            grid_recolour(pane->grid, whole, INK_SELECTED_ROW);
        pane_add_target(pane, whole, TARGET_ENTRY, i);
    }
}

void gallery_draw(const PaneContext *pane, Rect area)
{
    const Gallery *gallery = &pane->state->gallery;
    int count = gallery->entries.count;
    area = inset(cut_left(&area, WIDEST));
    cut_top(&area, area.height > 24);
    put_shelves(pane, cut_top(&area, 1), count);
    cut_top(&area, 1);
    if (count == 0) {
        put_paragraph(pane->grid, &area, INK_WARNING,
                      "None were found. They belong in the folder models beside the program, or in "
                      "../share/outspace/models.");
        return;
    }
    const LibraryEntry *entry = &gallery->entries.items[gallery->chosen];
    put_entries(pane, cut_top(&area, min_int(count + 1, area.height - STORY_ROWS)));
    put_rule(pane->grid, &area, entry->title, "");
    area = inset(area);
    put_paragraph(pane->grid, &area, INK_PLAIN, entry->description);
}
