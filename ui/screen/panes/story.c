// The iteration in words; what is wrong with it, if anything; and the lesson's page.
#include "screen/panes/panes.h"

#include "plot/snapshot.h"

#include <ctype.h>
#include <string.h>

enum { LEAST_PICTURE_ROWS = 8, STORY_ROWS = 5, ROWS_FOR_LESSON_AND_STORY = 32 };

// Cuts the rows that a text needs, within limits, off the bottom of the area.
static Rect cut_for(const PaneContext *pane, Rect *area, const char *text, int least, int most)
{
    Lines lines = lines_wrap_text(text, INK_PLAIN, pane->grid, inset(*area).width);
    int rows = min_int(max_int(lines.count, least), most);
    lines_free(&lines);
    return inset(cut_bottom(area, rows));
}

static void put_lesson(const PaneContext *pane, Rect *area)
{
    const Display *display = &pane->display;
    Rect page = cut_for(pane, area, display->lesson_page, 3, max_int(area->height - 6, 5));
    put_paragraph(pane->grid, &page, INK_STRONG, display->lesson_page);
    Rect rule = cut_bottom(area, 1);
    put_rule(pane->grid, &rule, display->lesson_heading, "");
}

// What stands in the story's place, or NULL.
static const char *sentence(const PaneContext *pane)
{
    // The table of a comparison needs the rows more.
    if (pane->display.comparing && pane->state->output.count > 0)
        return "";
    if (pane->display.exploring)
        return pane->display.trade_off;
    if (pane->step)
        return NULL;
    if (pane->timeline && !pane->timeline->ended)
        return "The set-up checks the assumptions, and finds the best value of each outcome.";
    return "";
}

// A name stands alone. The article "a" is told from the name by the word after it.
static bool is_name(const Story *story, const char *row, const char *at)
{
    if ((at > row && !strchr(" (", at[-1])) || (at[1] && !strchr(" ,.;:)", at[1])))
        return false;
    if (*at == NAME_FIRST_MADE && (at[1] == ' ' || !at[1]) && strncmp(at, "a and ", 6) != 0 &&
        strncmp(at, "a to ", 5) != 0 && strncmp(at, "a cannot", 8) != 0 &&
        strncmp(at, "a or ", 5) != 0 && strncmp(at, "a replaces", 10) != 0 &&
        strncmp(at, "a is new", 8) != 0)
        return false;
    int made = min_int(story->made.count, MOST_NAMED_CELLS);
    return strchr("vwh*x", *at) || (*at >= NAME_FIRST_MADE && *at < NAME_FIRST_MADE + made);
}

static void colour_names(const PaneContext *pane, Rect area, const char *row)
{
    for (int i = 0; row[i] && isascii((unsigned char)row[i]) && i < area.width; i++)
        if (is_name(pane->story, row, row + i))
            grid_recolour(pane->grid, (Rect){area.x + i, area.y, 1, 1}, name_ink(row[i]));
}

static Lines wrap_line(const PaneContext *pane, const StoryLine *line, int width)
{
    return lines_wrap_text(line->text, INK_PLAIN, pane->grid,
                           width - (*line->verb ? STORY_VERB_WIDTH : 0));
}

static void put_story_line(const PaneContext *pane, Rect *area, const StoryLine *line)
{
    Lines rows = wrap_line(pane, line, area->width);
    for (int i = 0; i < rows.count && area->height > 0; i++) {
        Rect row = cut_top(area, 1);
        Rect margin = cut_left(&row, *line->verb ? STORY_VERB_WIDTH : 0);
        put_left(pane->grid, &margin, INK_HEADING, i == 0 ? line->verb : "");
        grid_text(pane->grid, row.x, row.y, row.width, rows.items[i].text, INK_PLAIN);
        if (*line->verb)
            colour_names(pane, row, rows.items[i].text);
    }
    lines_free(&rows);
}

// With the model at hand, what is left can be given in numbers, rounded outwards.
static void give_extent(const PaneContext *pane, StoryLine *left)
{
    const Strings *names = &pane->timeline->header.outcomes;
    Box box;
    if (pane->story->is_done || names->count > 5 ||
        !snapshot_play_extent(pane->display.scene.shared, &box))
        return;
    Text text = {0};
    text_add(&text, "the optimum is *, or a point within");
    for (int i = 0; i < names->count; i++) {
        double share = (box.high[i] - box.low[i]) / fmax(fabs(box.low[i]), fabs(box.high[i]));
        int digits = share > 0 ? (int)clamp(2 - log10(share), 3, 10) : 3;
        text_printf(&text, "%s %s %s..%s", i ? "," : "", names->items[i],
                    lower_bound_text(box.low[i], digits).text,
                    upper_bound_text(box.high[i], digits).text);
    }
    text_add(&text, ".");
    free(left->text);
    left->text = text_take(&text);
}

// The lines keep their rows as the iteration goes on. Where rows are short, the earliest give way;
// a lesson's page leaves room only for the latest news.
static void put_story(const PaneContext *pane, Rect *area, int most, int spared)
{
    StoryLines lines = story_lines(pane->story);
    give_extent(pane, &lines.items[lines.count - 1]);
    bool is_brief = pane->display.in_lesson && pane->grid->height < ROWS_FOR_LESSON_AND_STORY;
    bool tells = scene_tells_story(&pane->display.scene);
    int end = lines.count - (is_brief && tells && !pane->story->is_done && lines.count > 1);
    int first = end;
    int rows = 0;
    while (first > 0 && (first == end || (tells && !is_brief))) {
        Lines wrapped = wrap_line(pane, &lines.items[first - 1], inset(*area).width);
        int count = wrapped.count;
        lines_free(&wrapped);
        if (rows > 0 && rows + count > most)
            break;
        rows += count;
        first--;
    }
    if (!is_brief && pane->state->output.count == 0)
        rows = max_int(rows, STORY_ROWS - spared - (*pane->display.alert != '\0'));
    Rect place = inset(cut_bottom(area, min_int(rows, most)));
    for (int i = first; i < end; i++)
        put_story_line(pane, &place, &lines.items[i]);
    story_lines_free(&lines);
}

void story_pane_draw(const PaneContext *pane, Rect *area, int spared)
{
    const Display *display = &pane->display;
    if (display->in_lesson)
        put_lesson(pane, area);
    Rect alert = cut_for(pane, area, display->alert, 0, 3);
    put_paragraph(pane->grid, &alert, INK_WARNING, display->alert);

    const char *text = sentence(pane);
    int most = clamp_int(area->height - LEAST_PICTURE_ROWS, 0, 9);
    if (!text) {
        put_story(pane, area, most, spared);
        return;
    }
    int least = pane->state->output.count > 0 || display->in_lesson ? 0 : 2;
    Rect place = cut_for(pane, area, text, least, most);
    put_paragraph(pane->grid, &place, INK_PLAIN, text);
}
