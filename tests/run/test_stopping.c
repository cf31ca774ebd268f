// Stopping is free of units: a goal is solved as well whatever it is multiplied by or shifted to.
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/runs.h"

#define EPS 1e-3

typedef struct {
    const char *model; // Ends in the goal's expression, so that it can be changed
    const char *goal, *domain;
    double optimum;
} Case;

// The optima are closed forms.
static const Case CASES[] = {
    {"var x >= 0.1, <= 20; minimize a: x; minimize b: 4/x; goal minimize", "a + b", "", 4},
    {"var x >= 0, <= 1; minimize a: x; minimize b: (1 - x)^2; goal maximize", "a*(b + 0.25) + 1",
     "over efficient", 1.25},
    {"var x1 >= 0, <= 6; var x2 >= 0; minimize f1: -x1/(x1 + x2);"
     "minimize f2: (3*x1 - 2*x2)/(x1 - x2 + 3); subject to x1 - 2*x2 <= 2;"
     "subject to x1 + 2*x2 >= 2; subject to x2 - x1 <= 1; goal minimize",
     "-x1 - x2", "over weakly efficient", -5},
};

static TestRun solve_changed(const Case *it, double factor, double shift)
{
    char *model =
        string_printf("%s %.17g*(%s + %.17g) %s;", it->model, factor, it->goal, shift, it->domain);
    TestRun test = test_solve(model, "eps=1e-3 max-iter=5000");
    free(model);
    assert_true(last_step(test.timeline)->certified);
    double optimum = factor * (it->optimum + shift);
    assert_bounds_hold(test.timeline, optimum - 1e-7 * factor, optimum + 1e-7 * factor);
    return test;
}

static double last_gap(const TestRun *test)
{
    return last_step(test->timeline)->upper - last_step(test->timeline)->lower;
}

static void a_rescaled_goal_closes_to_the_same_share(void **state)
{
    (void)state;
    Random random = {7};
    for (int trial = 0; trial < 18; trial++) {
        const Case *it = &CASES[trial % COUNT_OF(CASES)];
        double factor = pow(10, 24 * random_between(&random, 0, 1) - 12);
        TestRun test = solve_changed(it, factor, 0);
        assert_at_most(last_gap(&test), 1.01 * EPS * factor * fabs(it->optimum));
        test_run_free(&test);
    }
}

static void a_goal_shifted_to_near_zero_still_closes(void **state)
{
    (void)state;
    Random random = {11};
    for (int trial = 0; trial < 27; trial++) {
        const Case *it = &CASES[trial % COUNT_OF(CASES)];
        double factor = pow(10, 12 * random_between(&random, 0, 1) - 12);
        double side = trial / COUNT_OF(CASES) % 3 - 1;
        double rest = side * pow(10, -10 * random_between(&random, 0, 1));
        TestRun test = solve_changed(it, factor, rest - it->optimum);
        assert_at_most(last_gap(&test), 1.01 * EPS * factor * fmax(fabs(rest), 1));
        test_run_free(&test);
    }
}

// a*q + b/q is least at 2*sqrt(a*b), however far q may go.
static void a_sum_with_a_steep_end_closes_in_few_steps(void **state)
{
    (void)state;
    Random random = {3};
    for (int trial = 0; trial < 8; trial++) {
        double a = pow(10, 12 * random_between(&random, 0, 1) - 9);
        double b = a * pow(10, 2 + 4 * random_between(&random, 0, 1));
        char *model = string_printf("var q >= 1%s; minimize hold: %.17g*q; minimize order: %.17g/q;"
                                    "goal minimize hold + order;",
                                    trial % 2 ? "" : ", <= 1e6", a, b);
        TestRun test = test_solve(model, "eps=1e-3 max-iter=300");
        double optimum = 2 * sqrt(a * b);
        assert_bounds_hold(test.timeline, optimum * (1 - 1e-7), optimum * (1 + 1e-7));
        assert_at_most(last_gap(&test), 1.01 * EPS * optimum);
        test_run_free(&test);
        free(model);
    }
}

static void time_spent_before_the_run_counts(void **state)
{
    (void)state;
    TestRun test = test_run_start("disc", "time-limit=1000");
    run_count_time(test.run, 1001);
    run_to_end(test.run);
    assert_int_equal(test.timeline->steps.count, 0);
    assert_contains(test.timeline->result.message, "time limit");
    test_run_free(&test);
}

// Its last box is one point, which could not be split again. By enumeration the least product is
// (-2 + 0.3)*(1 - 0.2).
static void a_smaller_eps_that_is_already_met_leaves_the_run_optimal(void **state)
{
    (void)state;
    TestRun test = test_solve("var x integer >= -3, <= 4; var y integer >= -2, <= 5;"
                              "s.t. c: 2*x + 3*y <= 7; s.t. d: x - 2*y <= 3.5;"
                              "s.t. e: y - x <= 3.5; minimize a: x + 0.3*y; minimize b: y - 0.2;"
                              "goal minimize a*b;",
                              "method=boxes");
    Settings finer = test_settings("method=boxes eps=1e-8");
    run_extend(test.run, &finer);
    run_to_end(test.run);
    assert_int_equal(test.timeline->result.status, STATUS_OK);
    assert_near(last_step(test.timeline)->lower, -1.36, 1e-8);
    test_run_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rescaled_goal_closes_to_the_same_share),
        cmocka_unit_test(a_goal_shifted_to_near_zero_still_closes),
        cmocka_unit_test(a_sum_with_a_steep_end_closes_in_few_steps),
        cmocka_unit_test(time_spent_before_the_run_counts),
        cmocka_unit_test(a_smaller_eps_that_is_already_met_leaves_the_run_optimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
