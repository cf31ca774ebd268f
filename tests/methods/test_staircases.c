// points and polyblock.
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/runs.h"

static const double BENSON_OPTIMUM = 9.7701944564;

static const double *row_outcome(const Timeline *timeline, int k)
{
    return timeline_numbers(timeline, timeline->iterations.items[k].y);
}

static void printed_points_are_the_papers_seven(void **state)
{
    (void)state;
    const double table[][2] = {{4.132625, 5.473389}, {2.392125, 6.808381}, {6.183801, 4.465562},
                               {1.779439, 7.546285}, {3.109453, 6.170177}, {4.780944, 5.111841},
                               {7.668913, 3.919957}};
    TestRun test = test_solve("benson-1999", "method=points variant=printed corner=110 count=7");
    assert_int_equal(test.timeline->iterations.count, 7);
    for (int k = 0; k < 7; k++)
        assert_at_most(vector_distance(row_outcome(test.timeline, k), table[k], 2), 2e-5);
    test_run_free(&test);
}

static void printed_polyblock_ends_as_the_paper_does(void **state)
{
    (void)state;
    TestRun test = test_solve("benson-1999", "variant=printed corner=110 eps=0.025");
    assert_int_equal(test.timeline->iterations.count, 43);
    assert_near(test.timeline->iterations.items[0].upper, 22.619466, 1e-4);
    assert_near(last_step(test.timeline)->lower, 9.745597, 1e-4);
    assert_near(last_step(test.timeline)->upper, 9.770252, 1e-4);
    assert_true(last_step(test.timeline)->certified);
    assert_bounds_hold(test.timeline, BENSON_OPTIMUM - 1e-9, BENSON_OPTIMUM + 1e-9);
    test_run_free(&test);
}

static void the_printed_cut_is_wrong_for_three_factors(void **state)
{
    (void)state;
    TestRun test = test_solve("three-factors", "variant=printed eps=0.025");
    assert_near(last_step(test.timeline)->lower, 25, 0.03);
    assert_false(last_step(test.timeline)->certified);
    assert_contains(test.timeline->caveat, "(2.18)");
    test_run_free(&test);
    test = test_solve("three-factors", "");
    assert_bounds_hold(test.timeline, 20 - 1e-9, 20 + 1e-9);
    test_run_free(&test);
}

typedef struct {
    int p;
    double centre[3][2], weight[3], floor[3], unit[3];
} Bowls;

static double bowls_goal(const Bowls *bowls, bool product, double a, double b)
{
    double y[3] = {0};
    for (int i = 0; i < bowls->p; i++)
        y[i] =
            bowls->weight[i] * (pow(a - bowls->centre[i][0], 2) + fabs(b - bowls->centre[i][1])) +
            bowls->floor[i];
    double last = y[bowls->p - 1];
    return product ? y[0] * y[1] * (bowls->p == 3 ? last : 1) : y[0] * y[1] + sqrt(last);
}

// A grid over the square, cut by a + b <= 1.5, refined around its best point.
static double brute_force(const Bowls *bowls, bool product)
{
    double best = INFINITY;
    double at[] = {0.5, 0.5};
    for (int level = 0; level < 4; level++) {
        double pitch = 0.005 * pow(0.04, level);
        double centre[] = {at[0], at[1]};
        for (int cell = 0; cell < 201 * 201; cell++) {
            int column = cell / 201;
            double a = clamp(centre[0] + pitch * (column - 100), 0, 1);
            double b = clamp(centre[1] + pitch * (cell % 201 - 100), 0, fmin(1, 1.5 - a));
            double value = bowls_goal(bowls, product, a, b);
            if (value < best) {
                best = value;
                at[0] = a;
                at[1] = b;
            }
        }
    }
    return best;
}

static char *bowls_model(const Bowls *bowls, bool product)
{
    Text text = {0};
    text_add(&text, "var a >= 0, <= 1; var b >= 0, <= 1; s.t. a + b <= 1.5;\n");
    for (int i = 0; i < bowls->p; i++)
        text_printf(&text, "minimize f%d: %g*(%.17g*((a - %.17g)^2 + abs(b - %.17g)) + %.17g);\n",
                    i, bowls->unit[i], bowls->weight[i], bowls->centre[i][0], bowls->centre[i][1],
                    bowls->floor[i]);
    text_printf(&text, "goal minimize f0*f1/%g", bowls->unit[0] * bowls->unit[1]);
    if (!product)
        text_printf(&text, " + sqrt(f%d/%g)", bowls->p - 1, bowls->unit[bowls->p - 1]);
    else if (bowls->p == 3)
        text_printf(&text, "*f2/%g", bowls->unit[2]);
    return text_take(&text);
}

static void every_step_brackets_a_brute_force_optimum(void **state)
{
    (void)state;
    Random random = {2011};
    for (int trial = 0; trial < 12; trial++) {
        Bowls bowls = {.p = 2 + trial % 2};
        bool product = trial % 4 < 2;
        for (int i = 0; i < bowls.p; i++) {
            bowls.centre[i][0] = random_between(&random, -0.3, 1.3);
            bowls.centre[i][1] = random_between(&random, -0.3, 1.3);
            bowls.weight[i] = random_between(&random, 0.5, 4);
            bowls.floor[i] = random_between(&random, 0.05, 1);
            bowls.unit[i] = pow(10, random_int(&random, -6, 6));
        }
        char *model = bowls_model(&bowls, product);
        double optimum = brute_force(&bowls, product);
        TestRun test = test_solve(model, "method=polyblock eps=0.02");
        assert_bounds_hold(test.timeline, optimum * (1 - 1e-6), optimum * (1 + 1e-8));
        assert_at_most(last_step(test.timeline)->upper, optimum + 0.021 * (optimum + !product));
        assert_true(last_step(test.timeline)->certified);
        test_run_free(&test);
        free(model);
    }
}

// The least, over the points, of how much worse than y a point is in its worst objective.
static double coverage(const Timeline *timeline, const Ints *points, const double *y)
{
    double least = INFINITY;
    for (int k = 0; k < points->count; k++) {
        const double *point = shape_points(timeline, &timeline->shapes.items[points->items[k]]);
        least = fmin(least, fmax(fmax(point[0] - y[0], point[1] - y[1]), point[2] - y[2]));
    }
    return least;
}

static void points_cover_a_sphere_within_the_stated_error(void **state)
{
    (void)state;
    TestRun test = test_solve("var x{1..3}; minimize a: x[1]; minimize b: x[2]; minimize c: x[3];"
                              "s.t. sum{i in 1..3} x[i]^2 <= 1;",
                              "method=points count=60");
    Ints points = live_shapes(test.timeline, ROLE_POINT);
    assert_int_equal(points.count, 60);
    for (int k = 0; k < points.count; k++) {
        const double *y =
            shape_points(test.timeline, &test.timeline->shapes.items[points.items[k]]);
        assert_near(vector_dot(y, y, 3), 1, 1e-7);
        assert_at_most(fmax(fmax(y[0], y[1]), y[2]), 1e-4);
    }
    double error = last_step(test.timeline)->error;
    double worst = 0;
    Random random = {4};
    for (int sample = 0; sample < 2000; sample++) {
        double y[3];
        for (int i = 0; i < 3; i++)
            y[i] = -pow(random_between(&random, 0, 1), 2);
        vector_scale(y, 1 / sqrt(vector_dot(y, y, 3)), 3);
        worst = fmax(worst, coverage(test.timeline, &points, y));
    }
    assert_at_most(worst, error);
    assert_at_most(error, 2 * worst);
    ARRAY_FREE(points);
    test_run_free(&test);
}

static void points_are_efficient_not_only_weakly(void **state)
{
    (void)state;
    TestRun test = test_solve("var x{1..3} >= 0, <= 4; minimize a: x[1]; minimize b: x[2];"
                              "maximize c: -x[3]; s.t. x[1] + x[2] >= 2; s.t. x[1] + x[3] >= 2;",
                              "method=points count=9");
    Ints points = live_shapes(test.timeline, ROLE_POINT);
    assert_int_equal(points.count, 9);
    for (int k = 0; k < points.count; k++) {
        const double *y =
            shape_points(test.timeline, &test.timeline->shapes.items[points.items[k]]);
        assert_near(y[0] + y[1], 2, 1e-9);
        assert_near(y[0] - y[2], 2, 1e-9);
    }
    ARRAY_FREE(points);
    test_run_free(&test);
}

static void a_frontier_of_one_point_gives_one(void **state)
{
    (void)state;
    TestRun test = test_solve("var x >= 1, <= 4; minimize f: x; minimize g: x^2;", "method=points");
    Ints points = live_shapes(test.timeline, ROLE_POINT);
    assert_int_equal(points.count, 1);
    ARRAY_FREE(points);
    test_run_free(&test);
}

static void points_reach_eps_beside_a_flat_end(void **state)
{
    (void)state;
    TestRun test = test_solve("benson-1999", "method=points eps=0.01 max-iter=400");
    assert_at_most(last_step(test.timeline)->error, 0.01);
    test_run_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(printed_points_are_the_papers_seven),
        cmocka_unit_test(printed_polyblock_ends_as_the_paper_does),
        cmocka_unit_test(the_printed_cut_is_wrong_for_three_factors),
        cmocka_unit_test(every_step_brackets_a_brute_force_optimum),
        cmocka_unit_test(points_cover_a_sphere_within_the_stated_error),
        cmocka_unit_test(points_are_efficient_not_only_weakly),
        cmocka_unit_test(points_reach_eps_beside_a_flat_end),
        cmocka_unit_test(a_frontier_of_one_point_gives_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
