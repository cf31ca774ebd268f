#include "screen/layout.h"

#include "plot/snapshot.h"
#include "screen/panes/panes.h"

#include <string.h>

enum {
    WIDTH_FOR_TWO_AND_SIDE = 120,
    SHARED_ROWS = 7,
    MOST_LEGEND_ROWS = 3,
    LEAST_PICTURE_ROWS = 12,
    LESSON_ROWS = 1,
    EXPLORING_ROWS = 4,
    TALL_SCREEN = 36
};

void pane_add_target(const PaneContext *pane, Rect area, TargetKind kind, int value)
{
    ARRAY_PUSH(pane->layout->targets, (Target){area, kind, value});
}

bool layout_fits(const ScreenState *state)
{
    return state->columns >= LEAST_COLUMNS && state->rows >= LEAST_ROWS;
}

static void draw_too_small(const PaneContext *pane)
{
    Grid *grid = pane->grid;
    Rect area = grid_rect(grid);
    cut_top(&area, (area.height - 4) / 2);
    cut_left(&area, (area.width - 44) / 2);
    Phrase sizes = phrase("It is %dx%d, and outspace needs %dx%d.", grid->width, grid->height,
                          LEAST_COLUMNS, LEAST_ROWS);
    put_paragraph(grid, &area, INK_WARNING, "The terminal is too small.");
    put_paragraph(grid, &area, INK_PLAIN, sizes.text);
    put_paragraph(grid, &area, INK_PLAIN,
                  pane->state->asking_to_quit ? "The model is not saved. Press y to quit anyway."
                                              : "Enlarge it, or press q to quit.");
}

// Below the pictures, a fixed number of rows is shared by the legend, the story and short output.
// So the picture keeps its size from step to step.
static int legend_rows(const PaneContext *pane, int rows_used)
{
    bool is_tall = pane->grid->height >= TALL_SCREEN;
    bool gives_way = pane->state->output.count > 0 && !is_tall;
    int shared = SHARED_ROWS + (pane->display.in_lesson ? LESSON_ROWS : 0);
    if (pane->display.exploring)
        shared = EXPLORING_ROWS;
    return max_int(shared - rows_used, gives_way ? 0 : 1 + is_tall);
}

// 0 where the pictures need the room.
static int side_width(const PaneContext *pane, Rect area)
{
    const Display *display = &pane->display;
    if (pane->state->writing)
        return min_int(area.width / 2, LEAST_COLUMNS);
    bool has_two = (display->beside != NO_VIEW || display->comparing) && !display->exploring;
    return area.width < (has_two ? WIDTH_FOR_TWO_AND_SIDE : LEAST_COLUMNS) ? 0
                                                                           : side_pane_width(pane);
}

// What the side pane would have said, in a line.
static void draw_summary(const PaneContext *pane, Rect row)
{
    Text text = {0};
    if (!pane->display.comparing)
        bounds_summary(pane->story, true, &text);
    for (const char *at = pane->display.displays; *at; at += strspn(at, "\n")) {
        int length = (int)strcspn(at, "\n");
        text_printf(&text, "%s%.*s", text.length > 0 ? "   " : "", length, at);
        at += length;
    }
    put_left(pane->grid, &row, INK_STRONG, text_view(&text));
    text_free(&text);
}

// Returns the rows that the legend needs.
static int draw_above_story(const PaneContext *pane, Rect area, int legend_height)
{
    Rect legend = cut_bottom(&area, legend_height);
    Rect side = cut_right(&area, side_width(pane, area));
    put_divider(pane->grid, &side);
    if (pane->state->writing)
        model_pane_draw(pane, side);
    else if (side.width > 0)
        side_pane_draw(pane, side);
    else if (!pane->display.comparing || *pane->display.displays)
        draw_summary(pane, inset(cut_bottom(&area, 1)));
    pictures_draw(pane, area);
    return legend_draw(pane, inset(legend));
}

// A mark without its entry in the legend is a riddle. So a legend that is cut short takes the
// story's blank rows, and then some of the picture's.
static void draw_run(const PaneContext *pane, Rect whole, int rows_used)
{
    Layout *layout = pane->layout;
    int targets = layout->targets.count;
    Rect area = whole;
    story_pane_draw(pane, &area, 0);
    int rows = legend_rows(pane, rows_used + whole.height - area.height);
    int needed = min_int(draw_above_story(pane, area, rows), MOST_LEGEND_ROWS);
    if (needed <= rows || area.height - needed < LEAST_PICTURE_ROWS)
        return;
    while (layout->picture_count > 0)
        picture_free(&layout->pictures[--layout->picture_count]);
    layout->targets.count = targets;
    grid_fill(pane->grid, whole, ' ', INK_PLAIN);
    story_pane_draw(pane, &whole, needed - rows);
    draw_above_story(pane, whole, needed);
}

static void draw_body(const PaneContext *pane, Rect area)
{
    int height = area.height;
    output_pane_draw(pane, &area);
    if (pane->layout->output_covers)
        return;
    if (pane->state->gallery.open) {
        gallery_draw(pane, area);
    } else if (pane->timeline && (pane->step || !pane->timeline->ended)) {
        draw_run(pane, area, height - area.height);
    } else {
        if (pane->display.in_lesson)
            story_pane_draw(pane, &area, 0);
        model_pane_draw(pane, area);
    }
}

Layout layout_compose(Session *session, const ScreenState *state)
{
    PaneContext pane = {.session = session, .state = state, .display = session_display(session)};
    Layout layout = {.grid = grid_create(state->columns, state->rows, pane.display.ascii),
                     .cursor_x = -1,
                     .cursor_y = -1};
    pane.layout = &layout;
    pane.grid = &layout.grid;
    pane.timeline = pane.display.scene.timeline;
    if (pane.timeline && pane.display.scene.step >= 0)
        pane.step = &pane.timeline->steps.items[pane.display.scene.step];
    if (!layout_fits(state)) {
        draw_too_small(&pane);
        return layout;
    }
    Snapshot shared = pane.timeline ? snapshot_create(NULL, &pane.display.scene) : (Snapshot){0};
    pane.display.scene.shared = &shared;
    pane.story = pane.timeline ? &shared.story : NULL;
    session_focus_backdrop(session, &pane.display.scene);
    Rect area = grid_rect(&layout.grid);
    title_bar_draw(&pane, cut_top(&area, 1));
    Rect bottom = cut_bottom(&area, state->prompt.open ? prompt_pane_height(&pane) : 1);
    draw_body(&pane, area);
    if (state->prompt.open)
        prompt_pane_draw(&pane, bottom);
    else
        footer_draw(&pane, cut_right(&bottom, bottom.width - 1));
    if (pane.timeline)
        snapshot_free(&shared);
    return layout;
}

void layout_free(Layout *layout)
{
    grid_free(&layout->grid);
    for (int i = 0; i < layout->picture_count; i++)
        picture_free(&layout->pictures[i]);
    ARRAY_FREE(layout->targets);
    *layout = (Layout){0};
}

const Target *layout_target_at(const Layout *layout, int x, int y)
{
    for (int i = layout->targets.count - 1; i >= 0; i--)
        if (rect_contains(layout->targets.items[i].area, x, y))
            return &layout->targets.items[i];
    return NULL;
}
