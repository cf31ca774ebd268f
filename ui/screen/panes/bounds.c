// The bounds, as this iteration has changed them.
#include "screen/panes/panes.h"

#include <string.h>

enum { LABEL_WIDTH = 7 };

// Long figures go on in a second row.
static void put_change(const PaneContext *pane, Rect *area, const char *label, Ink ink,
                       const char *change)
{
    Grid *grid = pane->grid;
    Rect row = cut_top(area, 1);
    cut_left(&row, 1);
    Rect margin = cut_left(&row, LABEL_WIDTH - 1);
    put_left(grid, &margin, ink, label);
    const char *arrow = strstr(change, "-> ");
    Phrase before = phrase("%.*s", arrow ? (int)(arrow - change) : 0, change);
    cut_left(&row, (int)strlen(change) < row.width);
    Rect rest = row;
    put_left(grid, &rest, INK_PLAIN, before.text);
    if ((int)strlen(change) > row.width) {
        rest = cut_top(area, 1);
        cut_left(&rest, LABEL_WIDTH - 3);
    }
    const char *now = arrow ? arrow + 3 : change;
    bool is_same =
        strlen(before.text) == strlen(now) + 1 && strncmp(before.text, now, strlen(now)) == 0;
    put_left(grid, &rest, INK_DIM, arrow ? "-> " : "");
    put_left(grid, &rest, is_same ? INK_PLAIN : INK_STRONG, now);
}

static void put_figure(const PaneContext *pane, Rect *area, const char *label, Ink ink,
                       StoryFigure figure)
{
    Text change = {0};
    story_write_change(pane->story, figure, &change);
    put_change(pane, area, label, ink, text_view(&change));
    text_free(&change);
}

static void put_bounds(const PaneContext *pane, Rect *area)
{
    bool minimises = pane->timeline->header.aim == AIM_MINIMIZE;
    put_rule(pane->grid, area, "bounds on the optimum", "");
    put_figure(pane, area, "upper", minimises ? INK_INCUMBENT : INK_LOWER, FIGURE_UPPER);
    put_figure(pane, area, "lower", minimises ? INK_LOWER : INK_INCUMBENT, FIGURE_LOWER);
    put_figure(pane, area, "gap", pane->step->upper < pane->step->lower ? INK_ERROR : INK_PLAIN,
               FIGURE_GAP);
}

static void put_error(const PaneContext *pane, Rect *area)
{
    put_rule(pane->grid, area, "bound on what is missing", "");
    put_figure(pane, area, "error", INK_LOWER, FIGURE_GAP);
    put_line(pane->grid, area, INK_DIM, "%*sof each range", LABEL_WIDTH + 1, "");
}

void bounds_pane_draw(const PaneContext *pane, Rect *area)
{
    const RunHeader *header = &pane->timeline->header;
    if (header->aim == AIM_FRONTIER)
        put_error(pane, area);
    else
        put_bounds(pane, area);
    if (area->height <= 20)
        return;
    Rect row = {area->x, area->y, area->width, 1};
    put_change(pane, area, "solved", INK_PLAIN, number_text(pane->step->subproblems, 9).text);
    if (header->eps > 0)
        put_right(pane->grid, &row, INK_DIM,
                  phrase("eps %s", number_text(header->eps, 3).text).text);
}

void bounds_summary(const Story *story, bool with_changes, Text *out)
{
    if (story->step < 0)
        return;
    if (!with_changes && story->now.iteration != SETUP_ITERATION)
        text_printf(out, "k %d  ", story->now.iteration);
    if (with_changes)
        story_write_bounds(story, out);
    else if (story->timeline->header.aim == AIM_FRONTIER)
        text_printf(out, "error %s", story_figure(story, &story->now, FIGURE_GAP).text);
    else
        text_printf(out, "[%s, %s]", story_figure(story, &story->now, FIGURE_LOWER).text,
                    story_figure(story, &story->now, FIGURE_UPPER).text);
    if (!story->now.certified)
        text_add(out, " uncertified");
}
