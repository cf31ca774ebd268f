// Stories of timelines that are written here, and of real runs against their own shapes.
#include "support/check.h"
#include "support/runs.h"

#include "base/memory.h"
#include "timeline/story.h"

#include <string.h>

static ShapeId add_at(Timeline *timeline, Role role, double f1, double f2)
{
    return timeline_add_shape(timeline, role, (double[]){f1, f2}, 1, f1 * f2, NULL);
}

// The corners (1, 2) and (3, 1); a ray from the first ends at (2, 4), which beats (1, 10).
static Timeline *one_cut(const char *reason)
{
    Timeline *timeline = timeline_create();
    RunHeader *header = &timeline->header;
    *header = (RunHeader){
        .aim = AIM_MINIMIZE, .goal = string_copy("f1*f2"), .cell_label = string_copy("f1*f2")};
    ARRAY_PUSH(header->outcomes, string_copy("f1"));
    ARRAY_PUSH(header->outcomes, string_copy("f2"));
    Step step = STEP_BEFORE_ANY;
    ShapeId corner = add_at(timeline, ROLE_CORNER, 1, 2);
    add_at(timeline, ROLE_CORNER, 3, 1);
    step.incumbent = add_at(timeline, ROLE_INCUMBENT, 1, 10);
    step.lower = 2;
    step.upper = 10;
    timeline_add_step(timeline, step);

    step.iteration = 0;
    step.phase = PHASE_SELECT;
    step.selected = corner;
    step.told[TELL_CHOICE] = timeline_add_text(timeline, reason);
    timeline_add_step(timeline, step);

    timeline_add_shape(timeline, ROLE_RAY, (double[]){1, 2, 2, 4}, 2, 1, NULL);
    add_at(timeline, ROLE_POINT, 2, 4);
    step.incumbent = add_at(timeline, ROLE_INCUMBENT, 2, 4);
    step.upper = 8;
    step.phase = PHASE_SOLVE;
    step.told[TELL_CHOICE] = 0;
    timeline_add_step(timeline, step);

    timeline_retire(timeline, corner, FATE_CUT);
    add_at(timeline, ROLE_CORNER, 1, 4);
    add_at(timeline, ROLE_CORNER, 2, 2);
    step.lower = 3;
    step.phase = PHASE_CUT;
    timeline_add_step(timeline, step);
    return timeline;
}

static void assert_story(const Timeline *timeline, int step, const char *expected)
{
    Story story = story_create(timeline, step);
    Text text = {0};
    StoryLines lines = story_lines_with_bounds(&story);
    for (int i = 0; i < lines.count && story.now.iteration != SETUP_ITERATION; i++)
        if (*lines.items[i].verb)
            text_printf(&text, "%-6s%s\n", lines.items[i].verb, lines.items[i].text);
    story_lines_free(&lines);
    assert_string_equal(text_view(&text), expected);
    text_free(&text);
    story_free(&story);
}

static void the_lines_fill_in_step_by_step(void **state)
{
    (void)state;
    Timeline *timeline = one_cut("");
    assert_story(timeline, 0, "");
    assert_story(timeline, 1,
                 "Chose v (1, 2): least f1*f2 of the 2 vertices, 2.\n"
                 "Left  the optimum is *, or in the region that starts at v or 1 other vertex.\n"
                 "Now   upper 10 -> 10, lower 2 -> 2, gap 8 -> 8\n");
    assert_story(timeline, 3,
                 "Chose v (1, 2): least f1*f2 of the 2 vertices, 2.\n"
                 "Found w (2, 4) on the ray from v: f1*f2 8, the new best *.\n"
                 "Cut   v, since nothing attainable beats w; a and b replace it.\n"
                 "Left  the optimum is *, or in the region that starts at a, b or 1 other vertex.\n"
                 "Now   upper 10 -> 8, lower 2 -> 3, gap 8 -> 5\n");
    timeline_free(timeline);
}

static void a_method_may_give_its_own_reason(void **state)
{
    (void)state;
    Timeline *timeline = one_cut("it is the oldest");
    Story story = story_create(timeline, 3);
    StoryLines lines = story_lines(&story);
    assert_string_equal(lines.items[0].text, "v (1, 2): it is the oldest.");
    story_lines_free(&lines);
    story_free(&story);
    timeline_free(timeline);
}

static int live_cells(const Timeline *timeline, int step)
{
    int count = 0;
    for (int id = 0; id < timeline->shapes.count; id++)
        count += role_info(timeline->shapes.items[id].role)->is_cell &&
                 shape_is_alive(&timeline->shapes.items[id], step);
    return count;
}

// A cell that is only drawn again with another value is neither new nor removed.
static void assert_cells_add_up(const Timeline *timeline, int step)
{
    Story story = story_create(timeline, step);
    assert_non_null(story.chosen);
    int count = live_cells(timeline, story.first - 1) - story.cut_count - story.dropped_count -
                !shape_is_alive(story.chosen, step);
    for (int i = 0; i < story.made.count; i++) {
        const Shape *made = &timeline->shapes.items[story.made.items[i]];
        count += shape_is_alive(made, step);
        assert_true(made->fate != FATE_REPLACED || made->retired > step);
    }
    assert_int_equal(count, live_cells(timeline, step));
    assert_int_equal(story.cell_count, count);
    assert_true(timeline->header.aim == AIM_MINIMIZE ? story.is_least : story.is_greatest);
    story_free(&story);
}

static void every_cell_is_accounted_for(void **state)
{
    (void)state;
    static const char *const runs[][2] = {
        {"benson-1999", ""},  {"three-factors", ""},         {"kim-thang-2013", ""},
        {"thang-2018-2", ""}, {"ellipsoid", "max-iter=20"},  {"disc", "method=points"},
        {"production", ""},   {"three-ratios", "max-iter=9"}};
    for (int i = 0; i < COUNT_OF(runs); i++) {
        TestRun test = test_run(runs[i][0], runs[i][1]);
        for (int step = 0; step < test.timeline->steps.count; step++)
            if (test.timeline->steps.items[step].iteration != SETUP_ITERATION)
                assert_cells_add_up(test.timeline, step);
        test_run_free(&test);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lines_fill_in_step_by_step),
        cmocka_unit_test(a_method_may_give_its_own_reason),
        cmocka_unit_test(every_cell_is_accounted_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
