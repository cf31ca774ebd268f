// Outcomes whose range is many orders larger than their values near the optimum.
#include "base/memory.h"
#include "support/check.h"
#include "support/runs.h"

#include <math.h>

static void assert_optimum(const char *model, const char *options, double optimum)
{
    TestRun test = test_solve(model, options);
    assert_true(last_step(test.timeline)->certified);
    assert_bounds_hold(test.timeline, optimum * (1 - 1e-9), optimum * (1 + 1e-9));
    test_run_free(&test);
}

static void steep_products_are_solved(void **state)
{
    (void)state;
    const struct {
        const char *model;
        double optimum;
    } cases[] = {
        {"var x >= 0, <= 4; minimize h: (1/x + 1)*(x + 1);", 4},
        {"var x >= 0; minimize h: (1/x + 1)*(x + 1);", 4},
        {"var x >= -40, <= 60; minimize h: (exp(x) + 1)*(exp(-x) + 4);", 9},
        {"var x; minimize h: (exp(2*x) + 1)*(exp(-2*x) + 4);", 9},
        {"var x >= 0, <= 4; minimize h: exp(-8*x)*(x + 1);", 5 * exp(-32)},
        {"var x; minimize h: ((x - 1e6)^2 + 1)*((x - 1000001)^2 + 1);", 1.25 * 1.25},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_optimum(cases[i].model, "method=benson eps=1e-5", cases[i].optimum);
        assert_optimum(cases[i].model, "method=polyblock eps=1e-2", cases[i].optimum);
    }
}

static void a_goal_is_solved_beside_a_pole(void **state)
{
    (void)state;
    assert_optimum("var x >= 0, <= 4; minimize a: 1/x; minimize b: x; goal minimize a + b;",
                   "eps=1e-3", 2);
}

// The variable that stands for the kink has no upper bound to keep the factor positive.
static void a_factor_with_a_kink_starts_inside_its_domain(void **state)
{
    (void)state;
    assert_optimum("var x; var y; s.t. abs(x) + abs(y) <= 0.1;"
                   "maximize h: (0.02 - max(x^2, y^2))*(1 - y^2);",
                   "", 0.02);
}

// g is flat from y = 0.11 on, and its range on the frontier is a hundredth of its first guess.
static void a_short_frontier_keeps_its_efficient_end(void **state)
{
    (void)state;
    TestRun test =
        test_solve("var x; var z; s.t. -2.88*x <= 7.76; s.t. 0 <= -x <= 4;"
                   "s.t. 0 <= 3 - z <= 4; minimize f: (3 - z)^1.5 - sqrt(4 - z) + 1.45;"
                   "minimize g: abs(x + 1.12) + abs(2.89 - z) + abs(x + 3) + abs(z + 1) - 4.72;"
                   "goal maximize sqrt(f) + log(g) over efficient;",
                   "");
    assert_bounds_hold(test.timeline, 0.723, 0.725);
    test_run_free(&test);
}

#define FAR_SQUARE "var x >= 5e6, <= 5e6 + 10; var z >= 5e6, <= 5e6 + 10;"

// The product is least where x - z is 1.
static void a_difference_of_large_variables_keeps_its_digits(void **state)
{
    (void)state;
    assert_optimum(FAR_SQUARE "minimize h: ((x - z)^2 + 4)*((x - z - 2)^2 + 4);", "eps=1e-6", 25);
    assert_optimum(FAR_SQUARE "minimize f: (x - z)^2 + 4; minimize g: (x - z - 2)*(x - z - 2) + 4; "
                              "goal minimize f*g;",
                   "eps=1e-6", 25);
}

static void a_quadratic_that_has_lost_its_digits_gives_no_bound(void **state)
{
    (void)state;
    TestRun test = test_run(FAR_SQUARE "minimize f: x^2 - 2*x*z + z^2 + 4;"
                                       "minimize g: (x - z - 2)^2 + 4; goal minimize f*g;",
                            "");
    assert_int_equal(test.timeline->result.status, STATUS_NUMERICAL);
    assert_contains(test.timeline->result.message, "too few digits");
    test_run_free(&test);
}

// a + 2b is least on the unit disc at -sqrt(5).
static void a_small_feasible_set_far_from_the_origin_is_solved(void **state)
{
    (void)state;
    assert_optimum("var x; var z; s.t. (x - 38)^2 + (z - 100001)^2 <= 1; minimize a: x - 38;"
                   "minimize b: z - 100001; goal minimize a + 2*b + 3;",
                   "eps=1e-3", 3 - sqrt(5));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steep_products_are_solved),
        cmocka_unit_test(a_goal_is_solved_beside_a_pole),
        cmocka_unit_test(a_small_feasible_set_far_from_the_origin_is_solved),
        cmocka_unit_test(a_difference_of_large_variables_keeps_its_digits),
        cmocka_unit_test(a_quadratic_that_has_lost_its_digits_gives_no_bound),
        cmocka_unit_test(a_short_frontier_keeps_its_efficient_end),
        cmocka_unit_test(a_factor_with_a_kink_starts_inside_its_domain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
