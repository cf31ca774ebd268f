// Pictures of real runs, against the models' closed forms.
#include "support/check.h"
#include "support/runs.h"

#include "base/memory.h"
#include "plot/plot.h"

#include <string.h>

typedef struct {
    TestRun test;
    BackdropBuilder *builder;
    Scene scene;
    Plot plot;
    Grid grid;
    Picture picture;
} Shown;

static Shown run_and_show(const char *model, const char *options, int width, int height)
{
    Shown shown = {.test = test_run(model, options), .grid = grid_create(width, height, true)};
    shown.scene = scene_of(shown.test.timeline, shown.test.timeline->steps.count - 1);
    shown.scene.problem = run_problem(shown.test.run);
    shown.builder = backdrop_create(shown.scene.problem, NO_INTERRUPT);
    backdrop_finish(shown.builder);
    shown.scene.backdrop = backdrop_data(shown.builder);
    shown.plot = plot_default(&shown.scene);
    return shown;
}

static void draw(Shown *shown)
{
    plot_draw(&shown->plot, &shown->scene, &shown->grid, grid_rect(&shown->grid), &shown->picture);
}

static void shown_free(Shown *shown)
{
    picture_free(&shown->picture);
    grid_free(&shown->grid);
    backdrop_free(shown->builder);
    test_run_free(&shown->test);
}

static int count_glyph(const Grid *grid, char glyph, Ink ink)
{
    int count = 0;
    for (int i = 0; i < grid->width * grid->height; i++)
        count += grid->cells[i].code == (uint32_t)glyph && grid->cells[i].ink == ink;
    return count;
}

static void level_curves_follow_the_goal(void **state)
{
    (void)state;
    Shown shown = run_and_show("benson-1999", "method=polyblock max-iter=2", 300, 150);
    shown.scene.step = timeline_iteration_end(shown.test.timeline, 0);
    const Step *now = &shown.test.timeline->steps.items[shown.scene.step];
    draw(&shown);
    int seen = 0;
    for (int i = 0; i < 300 * 150; i++) {
        uint32_t code = shown.grid.cells[i].code;
        double y[2];
        if ((code != '~' && code != '=') || !picture_locate(&shown.picture, i % 300, i / 300, y))
            continue;
        // A cell is about 0.05 by 0.11.
        assert_near(y[0] * y[1], code == '~' ? now->lower : now->upper, 0.05 * y[1] + 0.11 * y[0]);
        seen++;
    }
    assert_at_most(100, seen);
    shown_free(&shown);
}

static const char *const HALF_DISC = "var x; var y; minimize a: x; minimize b: y;"
                                     "subject to x^2 + y^2 <= 1; subject to x + y <= 0;";

static void the_attainable_set_lies_behind_the_frontier(void **state)
{
    (void)state;
    Shown shown = run_and_show(HALF_DISC, "max-iter=1", 160, 80);
    draw(&shown);
    for (int i = 0; i < 160 * 80; i++) {
        uint32_t code = shown.grid.cells[i].code;
        double y[2];
        if (!picture_locate(&shown.picture, i % 160, i / 160, y))
            continue;
        double radius = hypot(fmin(y[0], 0), fmin(y[1], 0));
        if (code == ':')
            assert_at_most(radius, 1);
        if (code == ' ')
            assert_at_most(0.995, radius);
    }
    assert_at_most(5000, count_glyph(&shown.grid, ':', INK_REGION));
    shown_free(&shown);
}

static void the_feasible_region_has_its_area(void **state)
{
    (void)state;
    Shown shown = run_and_show(HALF_DISC, "max-iter=1", 306, 202);
    shown.plot.view = VIEW_DECISION;
    shown.plot.camera.lenses[VIEW_DECISION] =
        (Lens){FRAMING_FIXED, 1, {.low = {-1.1, -1.1}, .high = {1.1, 1.1}}};
    draw(&shown);
    // Half a disc, less the half of its outline that lies inside.
    double share = count_glyph(&shown.grid, ':', INK_REGION) / (300.0 * 200);
    assert_near(share, M_PI / 2 / (2.2 * 2.2) - 0.004, 0.003);
    shown_free(&shown);
}

static void the_camera_keeps_the_selected_cell_in_view(void **state)
{
    (void)state;
    Shown shown = run_and_show("benson-1999", "method=polyblock eps=1e-3", 54, 17);
    const Timeline *timeline = shown.test.timeline;
    Box window = {0};
    Box before = {0};
    int moves = 0;
    for (shown.scene.step = 0; shown.scene.step < timeline->steps.count; shown.scene.step++) {
        const Step *now = &timeline->steps.items[shown.scene.step];
        plot_window(&shown.plot, &shown.scene, &window);
        moves += window.low[0] != before.low[0] || window.high[1] != before.high[1];
        before = window;
        for (int i = 0; i < 2 && now->selected != NO_SHAPE; i++) {
            double at = shape_points(timeline, &timeline->shapes.items[now->selected])[i];
            assert_true(window.low[i] < at && at < window.high[i]);
        }
    }
    assert_at_most(window.high[0] - window.low[0], 0.1);
    assert_at_most(3 * moves, timeline->steps.count);
    shown_free(&shown);
}

static char *as_text(const Plot *plot, const Scene *scene)
{
    Text text = {0};
    plot_write_text(plot, scene, 54, 20, true, &text);
    return text_take(&text);
}

static void going_back_shows_the_same_picture(void **state)
{
    (void)state;
    static const char *const models[] = {"thang-2018-1", "kim-thang-2013", "muu-tuyen-2002"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        TestRun finished = test_solve(models[i], "");
        TestRun growing = test_run_start(models[i], "");
        for (int step = 0; run_step(growing.run) == RUN_STEPPED; step++) {
            Scene live = scene_of(growing.timeline, step);
            Scene past = scene_of(finished.timeline, step);
            Plot plot = plot_default(&live);
            plot.view = (View)(step % 2 ? (int)plot.view : step / 2 % VIEW_COUNT);
            char *then = as_text(&plot, &live);
            char *now = as_text(&plot, &past);
            assert_string_equal(then, now);
            free(then);
            free(now);
        }
        test_run_free(&finished);
        test_run_free(&growing);
    }
}

static void assert_legend_is_exact(const Shown *shown)
{
    bool listed[INK_COUNT] = {
        [INK_PLAIN] = true, [INK_AXIS] = true, [INK_STRONG] = true, [INK_DIM] = true};
    for (int i = 0; i < shown->picture.legend_count; i++) {
        const LegendEntry *entry = &shown->picture.legend[i];
        assert_at_most(1, count_glyph(&shown->grid, entry->glyph[0], entry->ink));
        assert_true(strlen(entry->label) < strlen(entry->explanation));
        listed[entry->ink] = true;
        // Only the lines that are drawn by their slope share glyphs.
        for (int j = 0; j < i && !strchr("-_|/\\", entry->glyph[0]); j++)
            assert_string_not_equal(entry->glyph, shown->picture.legend[j].glyph);
    }
    for (int i = 0; i < shown->grid.width * shown->grid.height; i++)
        assert_true(listed[shown->grid.cells[i].ink]);
}

static void every_view_explains_its_glyphs(void **state)
{
    (void)state;
    static const char *const models[] = {"benson-1999", "kim-thang-2013", "thang-2018-2",
                                         "ellipsoid",   "muu-tuyen-2002", "power-mix",
                                         "overtime",    "three-factors"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Shown shown = run_and_show(models[i], "max-iter=4", 54, 17);
        for (; shown.scene.step >= 0; shown.scene.step -= 4) {
            for (shown.plot.view = 0; shown.plot.view < VIEW_COUNT; shown.plot.view++) {
                draw(&shown);
                assert_legend_is_exact(&shown);
            }
        }
        shown_free(&shown);
    }
}

// Thang, Kim and Hung (2018), example 5.2: the first cut takes an upright edge off the box.
static void the_first_cut_of_a_box(void **state)
{
    (void)state;
    Shown shown = run_and_show("thang-2018-2", "variant=printed", 1, 1);
    shown.scene.step = timeline_iteration_end(shown.test.timeline, 0);
    shown.plot.hidden[LAYER_FRONTIER] = true;
    shown.plot.camera.lenses[VIEW_SPACE] =
        (Lens){FRAMING_FIXED, 1, {.low = {12, 2, 6}, .high = {23, 9.5, 8.2}}};
    char *text = as_text(&shown.plot, &shown.scene);
    assert_string_equal(text, "\n"
                              "              ................................_/\n"
                              "            ..                           ___-N .\n"
                              "          ..                      ___----::::| .\n"
                              "        ..                 ___----:::::::::::| .\n"
                              "  y3  ..            ___----::::::::::::::::::| .\n"
                              "    |------------N--:::::::::::::*:::x:::::::| .\n"
                              " 8.0+.           |:::::::::::::::::::v:::::::| .\n"
                              "    |.           |::::::::::::::::::v::::::::| .\n"
                              " 7.5+.           |::::::::::::::::::v::::::::| .    y2\n"
                              "    |.           |:::::::::::::::::v:::::::::| . +  2\n"
                              " 7.0+.           |:::::::::::::::::v:::::::::|._/\n"
                              "    |.           |:::::::::::::::::v::......._+  4\n"
                              "    |.           |:::::::::::::...v...     +/ 6\n"
                              " 6.5+.           |::::::.......          _/\n"
                              "    |............|......               _+  8\n"
                              " 6.0+--------+--------------+---------/\n"
                              "             15             20       y1\n"
                              "* best  x cut away  N new vertex  v ray  - edge\n"
                              "| far edge  . edge of view  : new face\n");
    free(text);
    shown_free(&shown);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(level_curves_follow_the_goal),
        cmocka_unit_test(the_attainable_set_lies_behind_the_frontier),
        cmocka_unit_test(the_feasible_region_has_its_area),
        cmocka_unit_test(the_camera_keeps_the_selected_cell_in_view),
        cmocka_unit_test(going_back_shows_the_same_picture),
        cmocka_unit_test(every_view_explains_its_glyphs),
        cmocka_unit_test(the_first_cut_of_a_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
