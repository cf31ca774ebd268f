// Pictures of real runs, against the models' closed forms.
#include "support/check.h"
#include "support/runs.h"

#include "base/memory.h"
#include "base/random.h"
#include "plot/canvas/figure.h"
#include "plot/snapshot.h"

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

static int count_tint(const Grid *grid, Tint tint)
{
    int count = 0;
    for (int i = 0; i < grid->width * grid->height; i++)
        count += grid->cells[i].tint == tint;
    return count;
}

static void level_curves_follow_the_goal(void **state)
{
    (void)state;
    Shown shown = run_and_show("benson-1999", "method=polyblock max-iter=2", 300, 150);
    shown.scene.step = timeline_iteration_end(shown.test.timeline, 0);
    const Step *now = &shown.test.timeline->steps.items[shown.scene.step];
    plot_add_layer(&shown.plot, LAYER_LEVELS);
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
    plot_reset_layers(&shown.plot, true);
    plot_add_layer(&shown.plot, LAYER_REGION);
    plot_fit(&shown.plot);
    draw(&shown);
    for (int i = 0; i < 160 * 80; i++) {
        double y[2];
        if (!picture_locate(&shown.picture, i % 160, i / 160, y))
            continue;
        double radius = hypot(fmin(y[0], 0), fmin(y[1], 0));
        if (shown.grid.cells[i].tint == TINT_REGION)
            assert_at_most(radius, 1);
        else
            assert_at_most(0.995, radius);
    }
    assert_at_most(5000, count_tint(&shown.grid, TINT_REGION));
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
    double share = count_tint(&shown.grid, TINT_REGION) / (300.0 * 200);
    assert_near(share, M_PI / 2 / (2.2 * 2.2), 0.003);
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
    assert_at_most(2 * moves, timeline->steps.count);
    shown_free(&shown);
}

static char *as_text(const Plot *plot, const Scene *scene)
{
    Text text = {0};
    Grid grid = grid_create(54, 20, true);
    plot_draw_with_legend(plot, scene, &grid, grid_rect(&grid));
    grid_write(&grid, &text);
    grid_free(&grid);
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

static bool is_explained(const Picture *picture, const Cell *cell)
{
    // Scales, words and edges speak for themselves.
    if (cell->ink == INK_AXIS || cell->ink == INK_STRONG || cell->ink == INK_DIM ||
        cell->ink == INK_PLAIN || strchr(" -_|/\\", (int)cell->code))
        return true;
    for (int i = 0; i < picture->legend_count; i++) {
        const LegendEntry *entry = &picture->legend[i];
        // A name comes with brackets or coordinates, in an ink of its own.
        if (entry->ink == cell->ink ||
            (entry->is_name && strchr("(), .-+e0123456789abcdfvw", (int)cell->code)))
            return true;
    }
    return false;
}

static void assert_legend_is_exact(const Shown *shown)
{
    for (int i = 0; i < shown->picture.legend_count; i++) {
        const LegendEntry *entry = &shown->picture.legend[i];
        if (!entry->is_name && !entry->glyph[1] && !strchr("<>-_|/\\", entry->glyph[0]))
            assert_at_most(1, count_glyph(&shown->grid, entry->glyph[0], entry->ink));
        assert_true(strlen(entry->explanation) > 20);
        for (int j = 0; j < i; j++)
            assert_string_not_equal(entry->glyph, shown->picture.legend[j].glyph);
    }
    for (int i = 0; i < shown->grid.width * shown->grid.height; i++)
        if (!is_explained(&shown->picture, &shown->grid.cells[i]))
            fail_msg("'%c' is not in the legend of %s", shown->grid.cells[i].code,
                     view_name(shown->plot.view));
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

// How far a point is outside all that is worse than the unit ball; negative within.
static double beyond_ball(const double *y, int count)
{
    double square = 0;
    for (int i = 0; i < count; i++)
        square += fmin(y[i], 0) * fmin(y[i], 0);
    return sqrt(square) - 1;
}

// The same as seen from the side, for a place of the picture. Along a cut, the ball is a disc.
static double beyond_outline(const Story *story, double *y, int count)
{
    const Timeline *timeline = story->timeline;
    const double *v = shape_points(timeline, story->ray);
    const double *w = v + count;
    for (int k = 2; k < count; k++)
        y[k] = v[k] + (y[1] - v[1]) * (w[k] - v[k]) / (w[1] - v[1]);
    for (ShapeId id = story->before.shape_count; id < story->now.shape_count; id++) {
        if (timeline->shapes.items[id].role != ROLE_CUT)
            continue;
        const double *rest = shape_points(timeline, &timeline->shapes.items[id]) + 1;
        double up = vector_dot(rest, y + 1, count - 1) / sqrt(vector_dot(rest, rest, count - 1));
        return beyond_ball((double[]){y[0], up}, 2);
    }
    return beyond_ball(y, count);
}

// Returns how often the outline passes between two cells of a row.
static int check_side_of_ball(const Shown *shown, int count)
{
    Story story = story_create(shown->scene.timeline, shown->scene.step);
    const Grid *grid = &shown->grid;
    int crossed = 0;
    double last = 0;
    for (int i = 0; i < grid->width * grid->height; i++) {
        double y[MAX_OUTCOMES];
        bool is_inside = picture_locate(&shown->picture, i % grid->width, i / grid->width, y);
        double beyond = is_inside ? beyond_outline(&story, y, count) : 0;
        bool is_shaded = grid->cells[i].tint == TINT_PLAY;
        // Along an axis, the outline is no part of the frontier.
        if (beyond * last < 0 && y[0] > -0.99) {
            assert_true(is_shaded || grid->cells[i - 1].tint == TINT_PLAY);
            crossed++;
        }
        last = beyond;
        // The ranges are 1, and the shading covers whole cells.
        if (is_shaded)
            assert_at_most(fabs(beyond), story.now.error * sqrt(count) + 0.02);
    }
    story_free(&story);
    return crossed;
}

static void the_side_view_shades_the_front_edge_and_little_else(void **state)
{
    (void)state;
    static const char *const methods[] = {"method=benson max-iter=30", "method=points count=40"};
    for (int trial = 0; trial < 4; trial++) {
        int count = 3 + trial / 2;
        char *model = string_printf("var x{1..%d}; subject to sum{i in 1..%d} x[i]^2 <= 1;"
                                    "minimize a: x[1]; minimize b: x[2]; minimize c: x[3]; %s",
                                    count, count, count == 4 ? "minimize d: x[4];" : "");
        Shown shown = run_and_show(model, methods[trial % 2], 200, 100);
        shown.plot.view = VIEW_SIDE;
        int crossed = 0;
        for (int k = 2; k < 24; k += 3) {
            shown.scene.step = timeline_iteration_end(shown.test.timeline, k);
            draw(&shown);
            crossed += check_side_of_ball(&shown, count);
        }
        assert_at_most(50, crossed);
        shown_free(&shown);
        free(model);
    }
}

static void the_side_view_is_not_for_a_frontier_without_end(void **state)
{
    (void)state;
    for (int has_end = 0; has_end < 2; has_end++) {
        char *model = string_printf("var x >= 0%s; var y >= 0, <= 1; minimize a: x + y;"
                                    "minimize b: -x; minimize c: -y;",
                                    has_end ? ", <= 1" : "");
        Shown shown = run_and_show(model, "method=benson", 1, 1);
        assert_int_equal(view_fits(VIEW_SIDE, &shown.scene), has_end);
        shown_free(&shown);
        free(model);
    }
}

// The cube is all on one corner's worse side, so the upper image is the cone itself.
static void a_cone_is_a_solid_with_a_face_for_each_side(void **state)
{
    (void)state;
    Shown shown =
        run_and_show("var x{1..3} >= 0, <= 1; minimize a: x[1]; minimize b: x[2];"
                     "minimize c: x[3]; cone [[1, 0, 0], [0, 1, 0], [-1, 0, 9], [0, -1, 9]];",
                     "method=benson", 1, 1);
    shown.scene.step = 0;
    Figure *figure = figure_create(&shown.plot, &shown.scene);
    int faces = 0;
    for (Pen pen = PEN_BODY_SIDE; pen <= PEN_BODY_TOP; pen++)
        faces += figure->groups[pen].paths.count;
    assert_int_equal(faces, 4);
    figure_free(figure);
    shown_free(&shown);
}

// From any side, three of a box's six faces show.
static void a_solid_hides_its_far_faces(void **state)
{
    (void)state;
    Shown shown = run_and_show("thang-2018-2", "max-iter=1", 1, 1);
    shown.scene.step = 0;
    plot_reset_layers(&shown.plot, true);
    plot_add_layer(&shown.plot, LAYER_CELLS);
    for (int turn = 0; turn < 12; turn++) {
        plot_rotate(&shown.plot, 29, turn % 2 ? 70 : -70);
        Figure *figure = figure_create(&shown.plot, &shown.scene);
        int faces = 0;
        for (Pen pen = PEN_BODY_SIDE; pen <= PEN_BODY_TOP; pen++)
            faces += figure->groups[pen].paths.count;
        assert_int_equal(faces, 3);
        figure_free(figure);
    }
    shown_free(&shown);
}

static void assert_names_show(const Shown *shown)
{
    Story story = story_create(shown->scene.timeline, shown->scene.step);
    assert_at_most(story.chosen != NULL, count_glyph(&shown->grid, 'v', INK_NAME_CHOSEN));
    assert_at_most(story.found_at || story.weight, count_glyph(&shown->grid, 'w', INK_NAME_FOUND));
    for (int i = 0; i < min_int(story.made.count, MOST_NAMED_CELLS); i++)
        assert_at_most(1, count_glyph(&shown->grid, (char)('a' + i), INK_NAME_MADE));
    story_free(&story);
}

static void every_name_in_the_words_is_in_the_picture(void **state)
{
    (void)state;
    static const char *const models[] = {"benson-1999", "kim-thang-2013", "thang-2018-2",
                                         "ellipsoid",   "three-ratios",   "power-mix",
                                         "portfolio",   "three-factors",  "projects"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Shown shown = run_and_show(models[i], "max-iter=12", 45, 15);
        for (; shown.scene.step >= 0; shown.scene.step--) {
            draw(&shown);
            assert_names_show(&shown);
        }
        shown_free(&shown);
    }
}

// Returns the cells in play, and fails if one that `holds` something sought is not among them.
static int count_play(Shown *shown, bool (*holds)(const Step *now, const double *y))
{
    const Grid *grid = &shown->grid;
    draw(shown);
    for (int i = 0; i < grid->width * grid->height; i++) {
        double y[2];
        if (picture_locate(&shown->picture, i % grid->width, i / grid->width, y) &&
            holds(&shown->test.timeline->steps.items[shown->scene.step], y))
            assert_int_equal(grid->cells[i].tint, TINT_PLAY);
    }
    return count_tint(grid, TINT_PLAY);
}

static bool is_on_the_circle(const Step *now, const double *y)
{
    (void)now;
    return y[0] < 1.98 && y[1] < 1.98 && fabs(hypot(y[0] - 2, y[1] - 2) - 1) < 1e-3;
}

static bool is_a_better_point_of_the_disc(const Step *now, const double *y)
{
    return hypot(y[0] - 2, y[1] - 2) < 1 && y[0] * y[1] < now->upper;
}

static void the_region_in_play_holds_what_is_sought_and_shrinks(void **state)
{
    (void)state;
    static const char PRODUCT[] = "var x; var y; minimize a: x; minimize b: y; goal minimize a*b;"
                                  "subject to (x - 2)^2 + (y - 2)^2 <= 1;";
    for (int i = 0; i < 4; i++) {
        static const char *const methods[] = {"points", "benson", "polyblock", "benson"};
        char *options = string_printf("method=%s max-iter=5", methods[i]);
        Shown shown = run_and_show(i < 2 ? "disc" : PRODUCT, options, 150, 70);
        shown.plot.camera.lenses[VIEW_OUTCOME] =
            (Lens){FRAMING_FIXED, 1, {.low = {0.9, 0.9}, .high = {2.1, 2.1}}};
        int last = shown.scene.step;
        int areas[2] = {0, INT_MAX};
        for (shown.scene.step = 0; shown.scene.step <= last; shown.scene.step++) {
            int area = count_play(&shown, i < 2 ? is_on_the_circle : is_a_better_point_of_the_disc);
            assert_at_most(area, 1.02 * areas[1] + 2);
            areas[0] = max_int(areas[0], area);
            areas[1] = area;
        }
        assert_at_most(2 * areas[1], areas[0]);
        shown_free(&shown);
        free(options);
    }
}

// Returns how many of the sphere's points beat the best one.
static int check_extent_on_sphere(const Box *box, int count, double best)
{
    Random random = {3};
    int better = 0;
    for (int trial = 0; trial < 2000; trial++) {
        double y[MAX_OUTCOMES];
        for (int i = 0; i < count; i++)
            y[i] = -random_between(&random, 0, 1.0 / (i + 1));
        vector_scale(y, 1 / sqrt(vector_dot(y, y, count)), count);
        double product = 1;
        bool is_inside = true;
        for (int i = 0; i < count; i++) {
            y[i] += 2 + i;
            product *= y[i];
            is_inside &= box->low[i] <= y[i] && y[i] <= box->high[i];
        }
        assert_true(is_inside || product >= best);
        better += product < best;
    }
    return better;
}

static void the_extent_in_play_holds_every_better_outcome(void **state)
{
    (void)state;
    static const char *const PRODUCTS[] = {
        "var x{1..2}; subject to sum{i in 1..2} x[i]^2 <= 1;"
        "minimize a: x[1] + 2; minimize b: x[2] + 3; goal minimize a*b;",
        "var x{1..4}; subject to sum{i in 1..4} x[i]^2 <= 1; minimize a: x[1] + 2;"
        "minimize b: x[2] + 3; minimize c: x[3] + 4; minimize d: x[4] + 5; goal minimize a*b*c*d;"};
    for (int i = 0; i < 4; i++) {
        Shown shown = run_and_show(
            PRODUCTS[i / 2], i % 2 ? "method=benson max-iter=20" : "method=polyblock max-iter=20",
            1, 1);
        int better = 0;
        for (Box box; shown.scene.step >= 0; shown.scene.step--) {
            Snapshot snapshot = snapshot_create(NULL, &shown.scene);
            if (snapshot_play_extent(&snapshot, &box))
                better += check_extent_on_sphere(&box, i < 2 ? 2 : 4, snapshot.now.upper);
            snapshot_free(&snapshot);
        }
        assert_at_most(1000, better);
        shown_free(&shown);
    }
}

static void paper_drops_no_name(void **state)
{
    (void)state;
    Shown shown = run_and_show("thang-2018-2", "max-iter=4", 1, 1);
    shown.scene.step = timeline_iteration_end(shown.test.timeline, 1);
    Text text = {0};
    plot_write_svg(&shown.plot, &shown.scene, &text);
    for (const char *name = "vwabcd*"; *name; name++)
        assert_contains(text_view(&text), ((char[]){'>', *name, ' ', '(', '\0'}));
    assert_contains(text_view(&text), ">Chose<");
    text_free(&text);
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
        cmocka_unit_test(the_side_view_shades_the_front_edge_and_little_else),
        cmocka_unit_test(the_side_view_is_not_for_a_frontier_without_end),
        cmocka_unit_test(a_cone_is_a_solid_with_a_face_for_each_side),
        cmocka_unit_test(a_solid_hides_its_far_faces),
        cmocka_unit_test(every_name_in_the_words_is_in_the_picture),
        cmocka_unit_test(the_region_in_play_holds_what_is_sought_and_shrinks),
        cmocka_unit_test(paper_drops_no_name),
        cmocka_unit_test(the_extent_in_play_holds_every_better_outcome),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
