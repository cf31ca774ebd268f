// boxes and direct, against closed forms and grids.
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/runs.h"

#include <math.h>

static void assert_solved(const char *model, const char *method, double low, double high)
{
    TestRun test = test_solve(model, "");
    assert_string_equal(test.timeline->header.method, method);
    assert_true(last_step(test.timeline)->certified);
    assert_bounds_hold(test.timeline, low - 1e-8 * fabs(low) - 1e-9,
                       high + 1e-8 * fabs(high) + 1e-9);
    test_run_free(&test);
}

static void each_form_reaches_its_closed_form(void **state)
{
    (void)state;
    const struct {
        const char *model, *method;
        double optimum;
    } cases[] = {
        {"var x >= 0; var y >= 0; maximize area: x*y; s.t. x + 2*y <= 8;", "boxes", 8},
        {"var x >= -1, <= 2; var y >= -3, <= 1; minimize h: x*y;", "boxes", -6},
        {"var x integer >= -3, <= 3; var y >= 0, <= 1; minimize h: (x - 0.4)*(x + y - 1.7);",
         "boxes", -0.42},
        {"var x{1..3} >= 0.1, <= 10; minimize cost: 40/(x[1]*x[2]*x[3]) + 40*x[2]*x[3] + "
         "20*x[1]*x[3] + 10*x[1]*x[2];",
         "boxes", 100},
        {"var w >= 0, <= 1; maximize sharpe: (3*w + 4*(1 - w))/sqrt(w^2 + (1 - w)^2);", "boxes", 5},
        {"var x >= 0, <= 4; minimize f: x^2; minimize g: 4 - x; goal minimize (f - 4)^2 + abs(g - "
         "2) + 1;",
         "boxes", 1},
        // Without bounds: the optimum is enclosed by logarithms, or by ruling out tails.
        {"var x{1..3} >= 0; minimize cost: 40/(x[1]*x[2]*x[3]) + 40*x[2]*x[3] + 20*x[1]*x[3] + "
         "10*x[1]*x[2];",
         "boxes", 100},
        {"var x >= 0; var y >= 0; var z >= 0; maximize v: x*y*z; s.t. x*y + 2*x*z + 2*y*z = 12;",
         "boxes", 4},
        {"var r >= 0; var h >= 0; minimize area: r^2 + r*h; s.t. r^2*h = 16;", "boxes", 12},
        {"var x; var y; maximize area: x*y; s.t. x + y = 10;", "boxes", 25},
        {"var x; var y; minimize h: x*y; s.t. x - y = 2;", "boxes", -1},
        // At x = 0 the first row lets y pass z, which logarithms would deny.
        {"var x >= 0, <= 1; var y >= 0; var z >= 1, <= 2; maximize h: y*z - 9*x; s.t. x*y <= x*z; "
         "s.t. y*z^2 <= 8;",
         "boxes", 8},
        // The tangents of a convex row hold the row's own column.
        {"var x >= -3, <= 3; var y >= -3, <= 3; maximize h: x*y; s.t. x^2 + x*y + y^2 <= 3;",
         "boxes", 1},
        {"var x >= -3, <= 3; var y >= -3, <= 3; minimize h: x*y; s.t. x^2 + x*y + y^2 <= 3;",
         "boxes", -3},
        // Hock and Schittkowski (1981), problem 71.
        {"var x{1..4} >= 1, <= 5; minimize f: x[1]*x[4]*(x[1] + x[2] + x[3]) + x[3]; s.t. "
         "x[1]*x[2]*x[3]*x[4] >= 25; s.t. sum{i in 1..4} x[i]^2 = 40;",
         "boxes", 17.0140173},
        {"var x; minimize f: (x - 1)*(x - 3);", "direct", -1},
        {"var x; var y; minimize f: x^2 + x*y + y^2 - 3*x;", "direct", -3},
        {"var p >= 0; maximize revenue: (p - 2)*(100 - 5*p);", "direct", 405},
        {"var x >= 4; minimize f: (x - 1)*(x - 3);", "benson", 3},
        {"var x; var y; minimize f: (x - 1)^2 + exp(y) - y + 2;", "direct", 3},
        {"var x >= -2, <= 1; minimize f: -x^2;", "direct", -4},
        {"var x integer >= 0; var y integer >= 0; maximize f: 5*x + 4*y; s.t. 6*x + 4*y <= 24; "
         "s.t. x + 2*y <= 6;",
         "direct", 20},
        // Fits that are perfect, or nearly.
        {"var a integer >= 0, <= 10; var b integer >= 0, <= 10; minimize e: (3*a + 5*b - 29)^2;",
         "direct", 0},
        {"var a integer >= 0, <= 10; var b >= 0, <= 1; minimize e: (3*a + 5*b - 29)^2 + 0.01;",
         "direct", 0.01},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_solved(cases[i].model, cases[i].method, cases[i].optimum, cases[i].optimum);
}

// On the unit square, with coefficients up to 1 and denominators of at least 1, no slope passes 16.
static void random_products_and_ratios_agree_with_a_grid(void **state)
{
    (void)state;
    enum { STEPS = 200 };
    Random random = {7};
    for (int seed = 0; seed < 20; seed++) {
        double c[12];
        for (int k = 0; k < COUNT_OF(c); k++)
            c[k] = round(random_between(&random, -100, 100)) / 100 + 0.003;
        double least = INFINITY;
        for (int i = 0; i <= STEPS; i++) {
            for (int j = 0; j <= STEPS; j++) {
                double x = (double)i / STEPS;
                double y = (double)j / STEPS;
                least =
                    fmin(least, (c[0] * x + c[1] * y + c[2]) * (c[3] * x + c[4] * y + c[5]) +
                                    (c[6] * x + c[7] * y + c[8]) / (c[9] * x + c[10] * y + 3.1));
            }
        }
        char *model =
            string_printf("var x >= 0, <= 1; var y >= 0, <= 1; option method boxes;"
                          "minimize h: (%g*x + %g*y + %g)*(%g*x + %g*y + %g) + (%g*x + %g*y + "
                          "%g)/(%g*x + %g*y + 3.1);",
                          c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10]);
        assert_solved(model, "boxes", least - 16.0 / STEPS / STEPS, least);
        free(model);
    }
}

// Near a pole the relaxation's points are useless, so the boxes' centres must do.
static void loose_bounds_cost_few_boxes(void **state)
{
    (void)state;
    TestRun test = test_solve("var x{1..3} >= 0, <= 1000; minimize cost: 40/(x[1]*x[2]*x[3]) + "
                              "40*x[2]*x[3] + 20*x[1]*x[3] + 10*x[1]*x[2];",
                              "max-iter=2000");
    assert_bounds_hold(test.timeline, 100 - 1e-6, 100 + 1e-6);
    test_run_free(&test);
}

// The limit on iterations is met only if the halves shrink.
static void sums_of_ratios_agree_with_the_search_in_decisions(void **state)
{
    (void)state;
    enum { N = 5, TERMS = 3 };
    Random random = {3};
    for (int seed = 0; seed < 4; seed++) {
        Text model = {0};
        text_printf(&model, "var x{1..%d} >= 0, <= 2; minimize h: 0", N);
        for (int k = 0; k < 2 * TERMS; k++) {
            text_add(&model, k % 2 ? "/(" : " + (");
            for (int j = 1; j <= N; j++)
                text_printf(&model, "%.3f*x[%d] + ", random_between(&random, k % 2 - 1, 1), j);
            text_add(&model, "0.5)");
        }
        text_printf(&model, "; s.t. sum{j in 1..%d} x[j] <= 6;", N);
        TestRun boxes = test_solve(text_view(&model), "max-iter=100");
        TestRun direct = test_solve(text_view(&model), "method=direct eps=0.01");
        const Step *other = last_step(direct.timeline);
        assert_bounds_hold(boxes.timeline, other->lower, other->upper + 1e-8);
        test_run_free(&boxes);
        test_run_free(&direct);
        text_free(&model);
    }
}

static char *sum_of_curved_products(int n)
{
    return string_printf("var x{1..%d} >= 0, <= 5; minimize h: sum{k in 1..3} "
                         "(1 + sum{j in 1..%d} (x[j]/k + exp(-k*x[j] - j/9)))*(1 + sum{j in 1..%d} "
                         "(x[j] - k - j/9)^2);",
                         n, n, n);
}

// The tangents of many curves take several rounds before a half's program passes its parent's.
static void many_curved_factors_get_the_method_that_gets_on(void **state)
{
    (void)state;
    char *small = sum_of_curved_products(4);
    char *large = sum_of_curved_products(40);
    TestRun boxes = test_solve(small, "eps=1e-3 max-iter=60");
    TestRun staircase = test_run(small, "method=polyblock max-iter=30");
    TestRun kept = test_run(large, "max-iter=1");
    assert_string_equal(boxes.timeline->header.method, "boxes");
    assert_bounds_hold(boxes.timeline, last_step(staircase.timeline)->lower,
                       last_step(staircase.timeline)->upper);
    assert_string_equal(kept.timeline->header.method, "polyblock");
    test_run_free(&boxes);
    test_run_free(&staircase);
    test_run_free(&kept);
    free(small);
    free(large);
}

static void factors_that_no_box_holds_keep_the_polyblock(void **state)
{
    (void)state;
    TestRun test = test_solve("var x{1..3} >= 0; var y{1..3} >= 1; s.t. x[1] + x[2] + x[3] >= 2;"
                              "minimize h: sum{k in 1..3} k*x[k]*y[k];",
                              "eps=0.2");
    assert_string_equal(test.timeline->header.method, "polyblock");
    assert_bounds_hold(test.timeline, 2 - 1e-8, 2 + 1e-8);
    test_run_free(&test);
}

// Intervals neither prove this goal monotone in a, nor bound a. It is least at a^2 = sqrt(5) - 2.
static void a_doubtful_goal_without_a_box_runs_uncertified(void **state)
{
    (void)state;
    TestRun test =
        test_solve("var x >= 0; var y >= 0; minimize a: x; minimize b: y; s.t. x + 2*y >= "
                   "4; goal minimize a^3/(1 + a^2) + b;",
                   "");
    assert_string_equal(test.timeline->header.method, "polyblock");
    assert_false(last_step(test.timeline)->certified);
    assert_near(last_step(test.timeline)->upper, 1.84986, 1e-3);
    test_run_free(&test);
}

static void what_cannot_be_bounded_is_named(void **state)
{
    (void)state;
    const struct {
        const char *model, *words;
        Status status;
    } cases[] = {
        {"var x; var y >= -1, <= 1; minimize h: x*y;", "x needs an upper bound", STATUS_INVALID},
        {"var x >= -1, <= 1; var y >= 1, <= 2; minimize h: y/x;", "pole", STATUS_INVALID},
        {"var x >= 0, <= 1; var y >= 0, <= 1; minimize h: x*y; s.t. far: x + y >= 3;", "far",
         STATUS_INFEASIBLE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        TestRun test = test_run(cases[i].model, "method=boxes max-iter=5000");
        assert_contains(test.timeline->result.message, cases[i].words);
        assert_int_equal(test.timeline->result.status, cases[i].status);
        assert_true(cases[i].status != STATUS_INVALID || test.timeline->steps.count == 0 ||
                    !last_step(test.timeline)->certified);
        test_run_free(&test);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_reaches_its_closed_form),
        cmocka_unit_test(random_products_and_ratios_agree_with_a_grid),
        cmocka_unit_test(loose_bounds_cost_few_boxes),
        cmocka_unit_test(sums_of_ratios_agree_with_the_search_in_decisions),
        cmocka_unit_test(many_curved_factors_get_the_method_that_gets_on),
        cmocka_unit_test(factors_that_no_box_holds_keep_the_polyblock),
        cmocka_unit_test(a_doubtful_goal_without_a_box_runs_uncertified),
        cmocka_unit_test(what_cannot_be_bounded_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
