// Views of timelines that are written here, so that every place is known.
#include "support/check.h"

#include "base/memory.h"
#include "base/random.h"
#include "plot/plot.h"

#include <string.h>

static Timeline *timeline_with(int outcomes, Aim aim)
{
    Timeline *timeline = timeline_create();
    timeline->header.aim = aim;
    for (int i = 0; i < outcomes; i++)
        ARRAY_PUSH(timeline->header.outcomes, string_printf("f%d", i + 1));
    return timeline;
}

static void add_step(Timeline *timeline, int iteration, ShapeId selected)
{
    timeline_add_step(timeline, (Step){.phase = PHASE_CUT,
                                       .iteration = iteration,
                                       .lower = NAN,
                                       .upper = NAN,
                                       .selected = selected,
                                       .incumbent = NO_SHAPE});
}

static ShapeId add_point(Timeline *timeline, Role role, double across, double up)
{
    double sign = timeline->header.maximized[1] ? -1 : 1;
    return timeline_add_shape(timeline, role, (double[]){across, sign * up}, 1, NAN, NULL);
}

// The corner (0, 0) is replaced by two at the point (4, 4).
static Timeline *one_split(bool second_maximized)
{
    Timeline *timeline = timeline_with(2, AIM_FRONTIER);
    timeline->header.maximized[1] = second_maximized;
    add_point(timeline, ROLE_POINT, 0, 10);
    add_point(timeline, ROLE_POINT, 10, 0);
    ShapeId corner = add_point(timeline, ROLE_CORNER, 0, 0);
    add_step(timeline, SETUP_ITERATION, NO_SHAPE);
    add_point(timeline, ROLE_POINT, 4, 4);
    add_point(timeline, ROLE_CORNER, 4, 0);
    add_point(timeline, ROLE_CORNER, 0, 4);
    timeline_retire(timeline, corner, FATE_CUT);
    add_step(timeline, 0, corner);
    return timeline;
}

static char *as_text(const Plot *plot, const Scene *scene, int width, int height)
{
    Text text = {0};
    Grid grid = grid_create(width, height, true);
    plot_draw_with_legend(plot, scene, &grid, grid_rect(&grid));
    grid_write(&grid, &text);
    grid_free(&grid);
    return text_take(&text);
}

static void assert_picture(Timeline *timeline, const char *expected)
{
    Scene scene = scene_of(timeline, timeline->steps.count - 1);
    Plot plot = plot_default(&scene);
    char *text = as_text(&plot, &scene, 40, 12);
    assert_string_equal(text, expected);
    free(text);
    timeline_free(timeline);
}

static void a_staircase_opens_towards_worse_outcomes(void **state)
{
    (void)state;
    assert_picture(one_split(false), " f2\n"
                                     " 10 +  o::::::::::::\n"
                                     "    |  |::::::::::::\n"
                                     "    |  |::::::::::::\n"
                                     "  5 +  b-----------w :::::::::::::::::\n"
                                     "    |  ,           |::::::::::::::::::\n"
                                     "  0 +  v, , , , , ,a-----------------o--\n"
                                     "    +--+--------------+-------------- f1\n"
                                     "       0              5              10\n"
                                     ": more frontier can only be here\n"
                                     "o found earlier  , old outline  w found\n"
                                     "v chosen  a new\n");
}

static void a_maximised_outcome_turns_it_over(void **state)
{
    (void)state;
    assert_picture(one_split(true), " f2\n"
                                    "  0 +  v, , , , , ,a-----------------o--\n"
                                    "    |  ,           |::::::::::::::::::\n"
                                    "    |  b-----------w :::::::::::::::::\n"
                                    " -5 +  |::::::::::::\n"
                                    "    |  |::::::::::::\n"
                                    "-10 +  o::::::::::::\n"
                                    "    +--+--------------+-------------- f1\n"
                                    "       0              5              10\n"
                                    ": more frontier can only be here\n"
                                    "o found earlier  , old outline  w found\n"
                                    "v chosen  a new\n");
}

static bool find_glyph(const Grid *grid, char glyph, int *x, int *y)
{
    for (*y = 0; *y < grid->height; ++*y)
        for (*x = 0; *x < grid->width; ++*x)
            if (grid_at(grid, *x, *y)->code == (uint32_t)glyph)
                return true;
    return false;
}

static void the_mouse_finds_shapes_and_outcomes(void **state)
{
    (void)state;
    Timeline *timeline = one_split(false);
    Scene scene = scene_of(timeline, 1);
    Plot plot = plot_default(&scene);
    Grid grid = grid_create(80, 30, true);
    Picture picture = {0};
    plot_draw(&plot, &scene, &grid, (Rect){9, 4, 60, 22}, &picture);
    int x = 0;
    int y = 0;
    assert_true(find_glyph(&grid, 'w', &x, &y));
    assert_int_equal(picture_pick(&picture, x + 2, y - 1), 3);
    assert_int_equal(picture_pick(&picture, x + 15, y - 6), NO_SHAPE);
    double outcomes[2];
    assert_true(picture_locate(&picture, x, y, outcomes));
    assert_near(outcomes[0], 4, 0.11);
    assert_near(outcomes[1], 4, 0.3);
    assert_false(picture_locate(&picture, 10, y, outcomes));
    picture_free(&picture);
    grid_free(&grid);
    timeline_free(timeline);
}

static void a_hidden_layer_leaves_picture_and_legend(void **state)
{
    (void)state;
    Timeline *timeline = one_split(false);
    Scene scene = scene_of(timeline, 1);
    Plot plot = plot_default(&scene);
    plot.hidden[LAYER_REMOVED] = true;
    char *text = as_text(&plot, &scene, 40, 12);
    assert_null(strchr(text, ','));
    assert_null(strstr(text, "old outline"));
    assert_contains(text, "a new");
    free(text);
    timeline_free(timeline);
}

static void zoom_and_pan_move_the_window(void **state)
{
    (void)state;
    Timeline *timeline = one_split(false);
    Scene scene = scene_of(timeline, 1);
    Plot plot = plot_default(&scene);
    Box whole;
    Box before;
    Box after;
    assert_true(plot_window(&plot, &scene, &whole));
    plot_zoom(&plot, 4);
    plot_window(&plot, &scene, &before);
    assert_near(before.high[0] - before.low[0], (whole.high[0] - whole.low[0]) / 4, 1e-12);
    assert_true(before.low[0] < 0 && before.high[0] > 0);
    plot_pan(&plot, &scene, 1, 0);
    assert_false(plot_is_following(&plot));
    plot_window(&plot, &scene, &after);
    assert_near(after.low[0], before.high[0], 1e-12);
    assert_near(after.low[1], before.low[1], 1e-12);
    plot_fit(&plot);
    plot_window(&plot, &scene, &after);
    assert_near(after.high[1], whole.high[1], 1e-12);
    timeline_free(timeline);
}

static void names_stay_text(void **state)
{
    (void)state;
    Timeline *timeline = one_split(false);
    timeline->header.title = string_copy("</text><script>&\x1B[2J\xFF\nsecond line");
    free(timeline->header.outcomes.items[0]);
    timeline->header.outcomes.items[0] = string_copy("\\input{a}$%#_^^41 é中");
    Scene scene = scene_of(timeline, 1);
    Plot plot = plot_default(&scene);
    Text text = {0};
    plot_write_svg(&plot, &scene, &text);
    assert_contains(text_view(&text), ">&lt;/text&gt;&lt;script&gt;&amp;?[2J\uFFFD</text>");
    text_clear(&text);
    plot_write_tikz(&plot, &scene, &text);
    assert_contains(text_view(&text),
                    "{\\textbackslash{}input\\{a\\}\\$\\%\\#\\_\\textasciicircum{}"
                    "\\textasciicircum{}41 é\\textbackslash{}u4e2d};");
    assert_null(strchr(text_view(&text), '\x1B'));
    text_free(&text);
    timeline_free(timeline);
}

static double hostile_number(Random *random)
{
    static const double odd[] = {NAN, INFINITY, -INFINITY, 0,      0,
                                 1,   1.7e308,  -1.7e308,  5e-324, 1e90};
    return random_int(random, 0, 3) ? random_between(random, -0.2, 1)
                                    : odd[random_int(random, 0, COUNT_OF(odd) - 1)];
}

static void add_hostile_step(Timeline *timeline, Random *random)
{
    double numbers[5 * MAX_OUTCOMES];
    for (int shape = 0; shape < 6; shape++) {
        for (int i = 0; i < COUNT_OF(numbers); i++)
            numbers[i] = hostile_number(random);
        Role role = (Role)random_int(random, 0, ROLE_COUNT - 1);
        const RoleInfo *info = role_info(role);
        int count = random_int(random, info->least_points, min_int(info->most_points, 5));
        timeline_add_shape(timeline, role, numbers, count, numbers[9], shape % 2 ? numbers : NULL);
    }
    int last = timeline->shapes.count - 1;
    int step = timeline->steps.count;
    timeline_retire(timeline, random_int(random, 0, last), (Fate)random_int(random, 1, 4));
    ARRAY_PUSH(timeline->iterations, (Iteration){numbers[0], numbers[1], numbers[2], step, -1, -1});
    timeline_add_step(timeline, (Step){.iteration = step / 2,
                                       .lower = numbers[3],
                                       .upper = numbers[4],
                                       .error = numbers[5],
                                       .selected = random_int(random, NO_SHAPE, last),
                                       .incumbent = random_int(random, NO_SHAPE, last)});
}

static void assert_stays_inside(const Plot *plot, const Scene *scene, Random *random)
{
    Grid grid = grid_create(70, 24, random_int(random, 0, 1));
    Rect area = {2, 1, random_int(random, 0, 66), random_int(random, 0, 22)};
    plot_draw(plot, scene, &grid, area, NULL);
    plot_draw_history(scene, &grid, area);
    for (int i = 0; i < grid.width * grid.height; i++)
        if (!rect_contains(area, i % grid.width, i / grid.width))
            assert_int_equal(grid.cells[i].code, ' ');
    grid_free(&grid);
    Text text = {0};
    plot_write_svg(plot, scene, &text);
    *strstr(text.bytes, "<g font") = '\0'; // The words may speak of infinite bounds
    assert_null(strstr(text_view(&text), "nan "));
    assert_null(strstr(text_view(&text), "inf "));
    text_free(&text);
}

static void any_numbers_can_be_drawn(void **state)
{
    (void)state;
    Random random = {7};
    for (int trial = 0; trial < 150; trial++) {
        Timeline *timeline = timeline_with(trial % 30 ? 1 + trial % 5 : MAX_OUTCOMES,
                                           (Aim)random_int(&random, 0, 2));
        timeline->header.method = string_copy(trial % 2 ? "lb" : "other");
        timeline->header.maximized[trial % 4] = true;
        for (int i = 0; i < trial % 4; i++)
            ARRAY_PUSH(timeline->header.variables, string_copy("x"));
        for (int step = 0; step < trial % 11; step++)
            add_hostile_step(timeline, &random);
        Scene scene = scene_of(timeline, timeline->steps.count - 1);
        scene.selected = random_int(&random, NO_SHAPE, timeline->shapes.count);
        Plot plot = plot_default(&scene);
        plot_rotate(&plot, 15 * trial, random_between(&random, -150, 150));
        for (plot.view = 0; plot.view < VIEW_COUNT; plot.view++) {
            plot_zoom(&plot, trial % 3 ? 1 : pow(10, random_between(&random, -20, 20)));
            if (trial % 7 == 0)
                plot_pan(&plot, &scene, 0.3, -0.2);
            assert_stays_inside(&plot, &scene, &random);
        }
        timeline_free(timeline);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_staircase_opens_towards_worse_outcomes),
        cmocka_unit_test(a_maximised_outcome_turns_it_over),
        cmocka_unit_test(the_mouse_finds_shapes_and_outcomes),
        cmocka_unit_test(a_hidden_layer_leaves_picture_and_legend),
        cmocka_unit_test(zoom_and_pan_move_the_window),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(any_numbers_can_be_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
