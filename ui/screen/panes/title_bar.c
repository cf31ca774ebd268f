#include "screen/panes/panes.h"

#include "base/memory.h"
#include "session/describe.h"

// A step's place in its iteration. The count is left out while more steps may follow.
static void add_step_place(const Timeline *timeline, int index, Text *out)
{
    int iteration = timeline->steps.items[index].iteration;
    int first = index;
    while (first > 0 && timeline->steps.items[first - 1].iteration == iteration)
        first--;
    int last = max_int(index, timeline_iteration_end(timeline, iteration));
    text_printf(out, "step %d", index - first + 1);
    if (timeline->ended || last + 1 < timeline->steps.count)
        text_printf(out, "/%d", last - first + 1);
}

static void add_position(const PaneContext *pane, Text *out)
{
    text_add(out, "  ");
    describe_method(pane->timeline, out);
    const Step *step = pane->step;
    if (!step)
        return;
    if (step->round > 0)
        text_printf(out, "  round %d", step->round);
    if (step->iteration == SETUP_ITERATION)
        text_add(out, "  setup ");
    else
        text_printf(out, "  k %d  ", step->iteration);
    add_step_place(pane->timeline, pane->display.scene.step, out);
    text_printf(out, ": %s", phase_name(step->phase));
}

// Which way is better in each outcome, if there is room to say so.
static char *frontier_aim(const PaneContext *pane, int room)
{
    const RunHeader *header = &pane->timeline->header;
    Text aim = {0};
    for (int i = 0; i < header->outcomes.count; i++) {
        text_add(&aim, i == 0 ? "  " : ", ");
        if (i == 0 || header->maximized[i] != header->maximized[i - 1])
            text_add(&aim, header->maximized[i] ? "max " : "min ");
        text_add(&aim, header->outcomes.items[i]);
    }
    if (grid_text_width(pane->grid, text_view(&aim)) <= room)
        return text_take(&aim);
    text_free(&aim);
    return string_copy("  frontier");
}

static void put_goal(const PaneContext *pane, Rect row)
{
    const RunHeader *header = &pane->timeline->header;
    char *goal =
        header->aim == AIM_FRONTIER
            ? frontier_aim(pane, row.width)
            : string_printf("  %s %s", header->aim == AIM_MINIMIZE ? "min" : "max", header->goal);
    if (row.width >= 10)
        put_left(pane->grid, &row, INK_TITLE_BAR, goal);
    free(goal);
    if (header->title && row.width >= 4 + grid_text_width(pane->grid, header->title)) {
        cut_left(&row, 2);
        put_left(pane->grid, &row, INK_TITLE_BAR, header->title);
    }
}

void title_bar_draw(const PaneContext *pane, Rect row)
{
    Grid *grid = pane->grid;
    const Display *display = &pane->display;
    grid_fill(grid, row, ' ', INK_TITLE_BAR);
    row = inset(row);
    if (pane->state->gallery.open) {
        put_left(grid, &row, INK_TITLE_STRONG, "outspace");
        put_left(grid, &row, INK_TITLE_BAR, "  Step through optimisation in outcome space");
        return;
    }
    put_right(grid, &row, INK_TITLE_STRONG, pane->state->busy ? "working" : display->state);
    if (pane->step && !pane->step->certified) {
        cut_right(&row, 2);
        put_right(grid, &row, INK_TITLE_STRONG, "UNCERTIFIED");
    }
    if (pane->timeline) {
        Text position = {0};
        add_position(pane, &position);
        cut_right(&row, 2);
        put_right(grid, &row, INK_TITLE_BAR, text_view(&position));
        text_free(&position);
    }
    const char *unnamed = display->has_model ? "untitled" : "outspace";
    put_left(grid, &row, INK_TITLE_STRONG, *display->name ? display->name : unnamed);
    if (display->unsaved)
        put_left(grid, &row, INK_TITLE_STRONG, "*");
    if (pane->timeline)
        put_goal(pane, row);
}
