// The grid, and the canvas's geometry against closed forms.
#include "support/check.h"

#include "base/random.h"
#include "plot/canvas/raster.h"
#include "plot/viewport.h"

static const Plot USUAL = {0};
static const Box UNIT = {.high = {1, 1}};

static void assert_grid(const Grid *grid, const char *expected)
{
    Text text = {0};
    grid_write(grid, &text);
    assert_string_equal(text_view(&text), expected);
    text_free(&text);
}

static void assert_raster(Raster *raster, const char *expected)
{
    Grid grid = grid_create(raster->area.width, raster->area.height, raster->labels.ascii);
    raster_copy(raster, &grid);
    assert_grid(&grid, expected);
    grid_free(&grid);
    raster_free(raster);
}

static void text_is_clipped_by_columns(void **state)
{
    (void)state;
    Grid grid = grid_create(8, 3, false);
    assert_int_equal(grid_text(&grid, 0, 0, 6, "成本成本", INK_PLAIN), 5);
    assert_int_equal(grid_text(&grid, 0, 1, 8, "e\u0301\x1B\nsecond", INK_PLAIN), 2);
    grid_text(&grid, 5, 2, 9, "a成本", INK_PLAIN);
    assert_grid(&grid, "成本…\ne\u0301?\n     a成\n");
    // Writing over half of a wide character blanks the other half.
    grid_put(&grid, 1, 0, 'x', INK_PLAIN);
    grid_put(&grid, 2, 0, 'y', INK_PLAIN);
    assert_grid(&grid, " xy …\ne\u0301?\n     a成\n");
    grid_free(&grid);
}

static void segments_clip_to_the_cube(void **state)
{
    (void)state;
    Vec3 from = {-1, 0, 0};
    Vec3 to = {3, 2, 0};
    assert_true(segment_clip(&from, &to));
    assert_near(from.y, 0.5, 1e-12);
    assert_near(to.x, 1, 1e-12);
    assert_false(segment_clip(&(Vec3){-1, 0.5, 0}, &(Vec3){0.5, 2, 0}));
    assert_false(segment_clip(&(Vec3){NAN, 0.5, 0}, &(Vec3){0.5, 0.5, 0}));
    assert_false(segment_clip(&(Vec3){-1e308, 0.5, 0}, &(Vec3){1e308, 0.5, 0}));
}

static void a_plane_cuts_the_cube_in_a_regular_hexagon(void **state)
{
    (void)state;
    Vec3s section = cube_section((Vec3){0.5, 0.5, 0.5}, (Vec3){2, 2, 2});
    assert_int_equal(section.count, 6);
    for (int i = 0; i < 6; i++) {
        Vec3 side = vec3_add(section.items[i], -1, section.items[(i + 1) % 6]);
        assert_near(vec3_dot(side, side), 0.5, 1e-12);
    }
    ARRAY_FREE(section);
}

static void a_filled_disc_has_its_area(void **state)
{
    (void)state;
    Raster *raster = raster_create((Rect){0, 0, 200, 100}, true, &USUAL);
    Viewport viewport = viewport_flat(&raster->canvas, raster->area, &UNIT, 0, 1);
    // A quarter of it is in view. The hull leaves out the points inside.
    Vec3s disc = {0};
    for (int i = 0; i < 720; i++)
        ARRAY_PUSH(disc, vec3_add((Vec3){0}, i % 2 ? 0.9 : 0.3, (Vec3){cos(i), sin(i), 0}));
    polygon_hull(&disc);
    assert_int_equal(disc.count, 360);
    viewport_fill(&viewport, PEN_PLAY_FRONT, disc.items, disc.count);
    int filled = 0;
    for (int i = 0; i < 200 * 100; i++)
        filled += raster->cells[i].pen == PEN_PLAY_FRONT;
    assert_near(filled / 20000.0, M_PI * 0.81 / 4, 2e-3);
    ARRAY_FREE(disc);
    raster_free(raster);
}

static void markers_lie_above_lines_and_lines_above_fills(void **state)
{
    (void)state;
    Raster *raster = raster_create((Rect){0, 0, 7, 3}, true, &USUAL);
    Viewport viewport = viewport_flat(&raster->canvas, raster->area, &UNIT, 0, 1);
    viewport_mark(&viewport, PEN_VERTEX, (Vec3){0.5, 0.5, 0});
    viewport_line(&viewport, PEN_EDGE, (Vec3){-5, 0.5, 0}, (Vec3){5, 0.5, 0});
    viewport_line(&viewport, PEN_RAY, (Vec3){0.5, 0, 0}, (Vec3){0.5, 1, 0});
    viewport_fill_box(&viewport, PEN_PLAY_FRONT, (Vec3){0.3, -INFINITY, 0}, (Vec3){9, 9, 0});
    assert_raster(raster, "  :>:::\n---O---\n  :>:::\n");
}

static void braille_has_eight_dots_a_cell(void **state)
{
    (void)state;
    Raster *raster = raster_create((Rect){0, 0, 2, 1}, false, &USUAL);
    Viewport viewport = viewport_flat(&raster->canvas, raster->area, &UNIT, 0, 1);
    viewport_line(&viewport, PEN_EDGE, (Vec3){0, 0, 0}, (Vec3){1, 1, 0});
    assert_raster(raster, "⡠⠊\n");
}

static void assert_ticks(Axis axis, int most, const char *expected)
{
    Ticks ticks = ticks_choose(axis, most);
    Text text = {0};
    for (int i = 0; i < ticks.count; i++)
        text_printf(&text, "%s%s", i ? " " : "", ticks.labels[i].text);
    assert_string_equal(text_view(&text), expected);
    text_free(&text);
}

static void ticks_are_round_and_gain_digits(void **state)
{
    (void)state;
    assert_ticks((Axis){.low = -0.3, .high = 8.5}, 5, "0 2 4 6 8");
    assert_ticks((Axis){.low = 9.77005, .high = 9.77035}, 4, "9.7701 9.7702 9.7703");
    assert_ticks((Axis){.low = 0.9e9, .high = 2.1e9}, 4, "1.0e9 1.5e9 2.0e9");
    assert_ticks((Axis){.low = -1e-7, .high = 5e-7}, 4, "0 2e-7 4e-7");
    assert_ticks((Axis){.low = -0.1, .high = 2.1, .scale = SCALE_WHOLE}, 9, "0 1 2");
    assert_ticks((Axis){.low = -4.2, .high = 0.2, .scale = SCALE_LOG}, 3, "1e-4 0.01 1");
    assert_ticks((Axis){.low = NAN, .high = 1}, 5, "");
}

static void tick_labels_name_their_places(void **state)
{
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 5000; trial++) {
        double size = pow(10, random_between(&random, -20, 20));
        double range = size * pow(10, random_between(&random, -10, 1));
        double low = size * random_between(&random, -1, 1);
        Ticks ticks = ticks_choose((Axis){.low = low, .high = low + range}, 2 + trial % 9);
        assert_in_range(ticks.count, 1, 2 + trial % 9);
        for (int i = 0; i < ticks.count; i++) {
            double value = NAN;
            assert_true(number_parse(ticks.labels[i].text, &value));
            assert_near((value - low) / range, ticks.shares[i], 1e-3);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_clipped_by_columns),
        cmocka_unit_test(segments_clip_to_the_cube),
        cmocka_unit_test(a_plane_cuts_the_cube_in_a_regular_hexagon),
        cmocka_unit_test(a_filled_disc_has_its_area),
        cmocka_unit_test(markers_lie_above_lines_and_lines_above_fills),
        cmocka_unit_test(braille_has_eight_dots_a_cell),
        cmocka_unit_test(ticks_are_round_and_gain_digits),
        cmocka_unit_test(tick_labels_name_their_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
