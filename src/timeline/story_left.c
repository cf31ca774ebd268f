// The last line of a story: where the optimum, or the rest of the frontier, can still lie.
#include "timeline/story.h"

// "a, b or 2 other vertices": the cells that are still open.
static void list_open(const Story *story, Text *out)
{
    char names[MOST_NAMED_CELLS + 2] = "";
    int named = 0;
    if (story->chosen && story_is_open(story, story->chosen))
        names[named++] = NAME_CHOSEN;
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        if (story_is_open(story, &story->timeline->shapes.items[story->made.items[i]]))
            names[named++] = (char)(NAME_FIRST_MADE + i);
    int more = story->open_count - named;
    for (int i = 0; i < named; i++)
        text_printf(out, "%s%c", list_gap(i, named + more, " or "), names[i]);
    if (more > 0)
        text_printf(out, "%s%d %s%s", named ? " or " : "", more,
                    named || story->made.count ? "other " : "", story_cell_noun(story, more > 1));
}

static void word_error(const Story *story, Text *out)
{
    const Step *steps = story->timeline->steps.items;
    size_t told = 0;
    for (int at = story->step; at >= 0 && !told && steps[at].error == story->now.error; at--)
        told = steps[at].told[TELL_ERROR];
    text_printf(out, ", by at most %s%s",
                told ? timeline_text(story->timeline, told)
                     : story_figure(story, &story->now, FIGURE_GAP).text,
                told ? "" : " of each range");
}

static void word_frontier_left(const Story *story, Text *out)
{
    const char *plural = story->point_count == 1 ? "" : "s";
    if (story->now.error == 0) {
        text_printf(out, "nothing: the frontier is exact, with %d point%s", story->point_count,
                    plural);
    } else if (story->cell_count == 0) {
        text_printf(out, "%d point%s found so far", story->point_count, plural);
    } else if (story->cell_role == ROLE_FACET || story->cell_role == ROLE_BOX) {
        text_printf(out, "the rest of the frontier lies %s ",
                    story->cell_role == ROLE_BOX ? "in" : "on, or on the better side of,");
        list_open(story, out);
    } else {
        text_printf(
            out, "the frontier meets the %d point%s found. Elsewhere it may %s towards the ",
            story->point_count, plural, story->cell_role == ROLE_CORNER ? "pass them" : "bulge");
        if (story->cell_count > 1)
            text_printf(out, "%d ", story->cell_count);
        text_add(out, story_cell_noun(story, story->cell_count > 1));
        if (story->now.error > 0)
            word_error(story, out);
    }
}

static void word_goal_left(const Story *story, Text *out)
{
    const RunHeader *header = &story->timeline->header;
    if (story->open_count == 0) {
        text_printf(out, "the optimum lies between %s and %s",
                    story_figure(story, &story->now, FIGURE_LOWER).text,
                    story_figure(story, &story->now, FIGURE_UPPER).text);
        return;
    }
    bool are_points = !(story->open_from <= story->open_to);
    text_printf(out, "the optimum is %s%s ", story->now.incumbent != NO_SHAPE ? "*, or " : "",
                are_points ? "in the region that starts at" : "in");
    list_open(story, out);
    if (!are_points && header->outcomes.count <= 2) {
        int digits = story->point_digits - (story->cell_role == ROLE_SIMPLEX);
        text_printf(out, ", at %s%s %s to %s", story->cell_role == ROLE_SIMPLEX ? "weight of " : "",
                    header->outcomes.items[0], number_text(story->open_from, digits).text,
                    number_text(story->open_to, digits).text);
    }
    if (story->cell_role == ROLE_SIMPLEX && header->outcomes.count == 3)
        text_printf(out, ", which cover %s%% of the triangle",
                    number_text(100 * story->open_share, story->open_share < 0.995 ? 2 : 3).text);
    if (story->dropped_within_eps)
        text_add(out, ", to within eps");
}

StoryLine story_what_is_left(const Story *story)
{
    bool done = story->is_done;
    bool is_frontier = story->timeline->header.aim == AIM_FRONTIER;
    Text text = {0};
    if (done && is_frontier && story->now.error == 0)
        text_printf(&text, "the frontier is exact, with %d point%s", story->point_count,
                    story->point_count == 1 ? "" : "s");
    else if (is_frontier)
        word_frontier_left(story, &text);
    else if (done && story->now.incumbent != NO_SHAPE)
        text_printf(&text, "* is optimal to within the gap, %s",
                    story_figure(story, &story->now, FIGURE_GAP).text);
    else
        word_goal_left(story, &text);
    text_add(&text, story->now.certified ? "." : " (not proved).");
    return (StoryLine){done ? "Done" : "Left", text_take(&text)};
}
