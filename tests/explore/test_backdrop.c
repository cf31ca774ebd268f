#include "explore/backdrop/backdrop.h"
#include "support/check.h"
#include "support/runs.h"

static const char DISC[] = "var a; var b; subject to disc: a^2 + b^2 <= 1;"
                           "maximize gain: 1000*a; minimize loss: -b;";

typedef struct {
    Model *model;
    Problem *problem;
    BackdropBuilder *builder;
    const Backdrop *data;
} Built;

static Built build(const char *model, Interrupt interrupt)
{
    Built built = {.model = test_model(model)};
    Error error;
    built.problem = problem_create(built.model, &built.model->settings, NO_INTERRUPT, &error);
    assert_non_null(built.problem);
    built.builder = backdrop_create(built.problem, interrupt);
    built.data = backdrop_data(built.builder);
    for (int slices = 0; !backdrop_is_done(built.builder); slices++) {
        assert_at_most(slices, 5000);
        backdrop_advance(built.builder);
    }
    return built;
}

static void built_free(Built *built)
{
    backdrop_free(built->builder);
    problem_free(built->problem);
    model_free(built->model);
}

static double nearest(const Doubles *points, const double *point, int size)
{
    double least = INFINITY;
    for (int at = 0; at < points->count; at += size)
        least = fmin(least, vector_distance(points->items + at, point, size));
    return least;
}

static void assert_traces_the_disc(const Backdrop *data)
{
    assert_in_range(data->point_count, 64, 260);
    assert_near(data->ideal[0], 1000, 1e-4);
    assert_near(data->ideal[1], -1, 1e-7);
    assert_near(data->lowest.items[1], -1, 1e-6);
    for (int k = 0; k < data->point_count; k++) {
        const double *y = data->outcomes.items + 2 * k;
        assert_near(hypot(y[0] / 1000, y[1]), 1, 1e-7);
        assert_near(y[1], -data->decisions.items[2 * k + 1], 1e-12);
        assert_true(k == 0 || (y[0] < y[-2] && y[1] < y[-1] && y[-1] - y[1] < 0.02));
    }
}

static void a_curve_is_ordered_and_fine(void **state)
{
    (void)state;
    Built built = build(DISC, NO_INTERRUPT);
    assert_traces_the_disc(built.data);
    built_free(&built);
}

static bool now_and_then(void *context)
{
    int *polls = context;
    ++*polls;
    return (*polls & (*polls - 1)) == 0 || *polls % 1009 == 0;
}

static void interrupts_lose_nothing(void **state)
{
    (void)state;
    int polls = 0;
    Built built = build(DISC, (Interrupt){now_and_then, &polls});
    assert_traces_the_disc(built.data);
    built_free(&built);
    polls = 0;
    built = build("muu-tuyen-2002", (Interrupt){now_and_then, &polls});
    assert_true(built.data->phi.count > 2 * 240 && built.data->edges.count > 0);
    built_free(&built);
}

static void a_window_is_refined_once(void **state)
{
    (void)state;
    Built built = build(DISC, NO_INTERRUPT);
    OutcomeWindow window = {{599.9, -0.8001}, {600.1, -0.7999}};
    backdrop_focus(built.builder, &window);
    assert_false(backdrop_is_done(built.builder));
    backdrop_finish(built.builder);
    int inside = 0;
    for (int k = 0; k < built.data->point_count; k++)
        inside += fabs(built.data->outcomes.items[2 * k] - 600) < 0.1;
    assert_in_range(inside, 32, 130);
    backdrop_focus(built.builder, &window);
    assert_true(backdrop_is_done(built.builder));
    built_free(&built);
}

static void a_sphere_is_covered(void **state)
{
    (void)state;
    Built built = build("var a; var b; var c; subject to a^2 + b^2 + c^2 <= 1;"
                        "maximize p: a; maximize q: b; maximize r: c;",
                        NO_INTERRUPT);
    for (int i = 0; i <= 12; i++)
        for (int j = 0; j <= 12; j++) {
            double up = i * M_PI / 24;
            double round = j * M_PI / 24;
            double y[3] = {cos(up) * cos(round), cos(up) * sin(round), sin(up)};
            assert_at_most(nearest(&built.data->outcomes, y, 3), 0.1);
        }
    built_free(&built);
}

static void the_papers_efficient_set_has_three_segments(void **state)
{
    (void)state;
    static const double corners[4][2] = {{2, 0}, {0.5, 0.75}, {2, 3}, {0, 1}};
    Built built = build("muu-tuyen-2002", NO_INTERRUPT);
    const Backdrop *data = built.data;
    Doubles path = {0};
    for (int segment = 0; segment < 3; segment++)
        for (int step = 0; step <= 1000; step++) {
            double x[2] = {0};
            vector_add(x, 1 - step / 1000.0, corners[segment], 2);
            vector_add(x, step / 1000.0, corners[segment + 1], 2);
            assert_at_most(nearest(&data->decisions, x, 2), 0.06);
            doubles_append(&path, x, 2);
        }
    for (int k = 0; k < data->point_count; k++)
        assert_at_most(nearest(&path, data->decisions.items + 2 * k, 2), 0.002);
    assert_true(data->is_ratio && data->triangles.count > 0);
    assert_at_most(nearest(&data->edges, (double[]){-6.0 / 13, 2}, 2), 1e-9);
    assert_at_most(nearest(&data->phi, (double[]){2.0 / 3, -5}, 2), 1e-7);
    assert_at_most(nearest(&data->phi, (double[]){2.0 / 3, -1}, 2), 1e-4);
    for (int at = 2; at < data->phi.count; at += 2)
        assert_at_most(data->phi.items[at - 2], data->phi.items[at]);
    ARRAY_FREE(path);
    built_free(&built);
}

static void only_factors_that_are_never_negative_have_a_frontier(void **state)
{
    (void)state;
    Built positive = build("var x >= 2, <= 3; minimize h: (x - 1)*(4 - x);", NO_INTERRUPT);
    Built mixed = build("var x >= 0, <= 3; minimize h: (x - 1)*(4 - x);", NO_INTERRUPT);
    assert_true(positive.data->point_count >= 2);
    assert_int_equal(mixed.data->point_count, 0);
    assert_near(mixed.data->highest.items[0], 3, 1e-6);
    built_free(&positive);
    built_free(&mixed);
}

static void a_model_that_cannot_be_solved_ends_quietly(void **state)
{
    (void)state;
    static const char *const models[] = {
        "var a >= 2; subject to a^2 <= 1; minimize p: a; maximize q: a;",
        "var a; minimize p: a; maximize q: a;", "var a; minimize p: sin(a); minimize q: cos(a);",
        "var a >= -1, <= 1; minimize p: 1/a; minimize q: a; goal minimize a over efficient;"};
    for (int m = 0; m < 4; m++) {
        Built built = build(models[m], NO_INTERRUPT);
        assert_int_equal(built.data->point_count, 0);
        built_free(&built);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_curve_is_ordered_and_fine),
        cmocka_unit_test(interrupts_lose_nothing),
        cmocka_unit_test(a_window_is_refined_once),
        cmocka_unit_test(a_sphere_is_covered),
        cmocka_unit_test(the_papers_efficient_set_has_three_segments),
        cmocka_unit_test(only_factors_that_are_never_negative_have_a_frontier),
        cmocka_unit_test(a_model_that_cannot_be_solved_ends_quietly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
