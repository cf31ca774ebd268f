#include "base/random.h"
#include "support/check.h"
#include "support/runs.h"

static void the_printed_run_has_the_papers_bounds(void **state)
{
    (void)state;
    TestRun test = test_solve("kim-thang-2013", "variant=printed eps=1e-4");
    const Iteration *rows = test.timeline->iterations.items;
    assert_int_equal(test.timeline->iterations.count, 9);
    assert_near(rows[0].upper, 0.245, 1e-6);
    assert_near(rows[1].upper, 0.146630, 1e-6);
    assert_near(last_step(test.timeline)->lower, 0.121472, 1e-6);
    assert_near(last_step(test.timeline)->upper, 0.121561, 1e-6);
    assert_bounds_hold(test.timeline, 0.12147186, 0.12147187);
    test_run_free(&test);
}

// Two peaks of nearly the same height, over the lower left quarter of the unit circle.
static double peaks(const double *k, double angle)
{
    double u = 1 - cos(angle);
    double v = 1 - sin(angle);
    return fmax(fmin(u, k[0] * v), k[2] * fmin(k[1] * u, v));
}

static double highest_peak(const double *k)
{
    double best = 0;
    for (int i = 0; i <= 200000; i++)
        best = fmax(best, peaks(k, M_PI / 2 * i / 200000));
    return best;
}

static void every_step_brackets_the_highest_of_two_peaks(void **state)
{
    (void)state;
    Random random = {2013};
    for (int trial = 0; trial < 10; trial++) {
        double k[] = {random_between(&random, 2, 4), random_between(&random, 2, 4),
                      random_between(&random, 0.95, 1.05)};
        double unit = pow(10, random_int(&random, -6, 6));
        int shift = random_int(&random, -5, 5);
        char *model = string_printf(
            "var a; var b; s.t. a^2 + b^2 <= 1; minimize f: %g*(a + 1); maximize g: %d - b - 1;"
            "goal maximize max(min(f/%g, %.17g*(%d - g)), %.17g*min(%.17g*f/%g, %d - g)) over "
            "efficient;",
            unit, shift, unit, k[0], shift, k[2], k[1], unit, shift);
        TestRun test = test_solve(model, trial % 2 ? "eps=1e-5" : "eps=1e-4 variant=printed");
        double optimum = highest_peak(k);
        assert_bounds_hold(test.timeline, optimum - 1e-9, optimum + 2e-5);
        assert_near(last_step(test.timeline)->lower, optimum, 2e-4);
        test_run_free(&test);
        free(model);
    }
}

static void an_optimum_at_an_end_is_found(void **state)
{
    (void)state;
    TestRun test = test_solve("var a; var b; s.t. a^2 + b^2 <= 1; minimize f: a; minimize g: b;"
                              "goal maximize 3*f + g over efficient;",
                              "eps=1e-6");
    assert_bounds_hold(test.timeline, -1 - 1e-7, -1 + 1e-7);
    assert_true(last_step(test.timeline)->certified);
    test_run_free(&test);
}

// In each, f is least where its power's base is 0, and the goal is g there.
static void a_flat_end_is_followed_to_its_tip(void **state)
{
    (void)state;
    const struct {
        const char *model;
        double optimum;
    } cases[] = {
        {"var x; minimize f: (x - 1)^k + 1; minimize g: (x - 2)^2;", 1},
        {"var x; var z >= 0, <= 1; minimize f: (x - 1)^k; minimize g: (x - 2)^2 + z;", 1},
        {"var x; var z; minimize f: (x + z - 1)^k; minimize g: (x - 2)^2 + (z - 1)^2;", 2},
    };
    for (int i = 0; i < 3; i++) {
        for (int power = 2; power <= 6; power += 2) {
            char *model = string_printf("param k := %d; %s goal maximize g over efficient;", power,
                                        cases[i].model);
            TestRun test = test_solve(model, "");
            assert_true(last_step(test.timeline)->certified);
            assert_bounds_hold(test.timeline, cases[i].optimum - 1e-7, cases[i].optimum + 1e-7);
            test_run_free(&test);
            free(model);
        }
    }
}

static void an_end_that_rounding_hides_is_not_certified(void **state)
{
    (void)state;
    TestRun test = test_solve("var x; var z; s.t. x^12 + z^2 <= 1; minimize f: z;"
                              "minimize g: (x - 1)^2; goal maximize g over efficient;",
                              "");
    assert_false(last_step(test.timeline)->certified);
    assert_contains(test.timeline->caveat, "too flat");
    assert_at_most(last_step(test.timeline)->lower, 1);
    test_run_free(&test);
}

static void a_goal_may_have_no_value_at_the_ends(void **state)
{
    (void)state;
    TestRun test = test_solve("var x >= 0; var y >= 0; s.t. x + y >= 3; minimize a: x;"
                              "minimize b: y; goal maximize log(a) + 2*log(b) over efficient;",
                              "");
    assert_bounds_hold(test.timeline, log(4) - 1e-9, log(4) + 1e-9);
    test_run_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_printed_run_has_the_papers_bounds),
        cmocka_unit_test(every_step_brackets_the_highest_of_two_peaks),
        cmocka_unit_test(a_goal_may_have_no_value_at_the_ends),
        cmocka_unit_test(an_optimum_at_an_end_is_found),
        cmocka_unit_test(a_flat_end_is_followed_to_its_tip),
        cmocka_unit_test(an_end_that_rounding_hides_is_not_certified),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
