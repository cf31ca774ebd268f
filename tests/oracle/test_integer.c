// The integer oracle, against closed forms.
#include "base/memory.h"
#include "oracle/integer/lattice.h"
#include "oracle/integer/question.h"
#include "support/check.h"
#include "support/models.h"

typedef struct {
    Problem *problem;
    Oracle *oracle;
} Fixture;

static Fixture open_model(const char *text)
{
    Problem *problem = parse_problem(text);
    return (Fixture){problem, oracle_create(&INTEGER_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT)};
}

static void close_model(Fixture *fixture)
{
    oracle_free(fixture->oracle);
    free_problem_and_model(fixture->problem);
}

// The least first outcome, attained and proved.
static void assert_least(const char *text, double least, double tolerance)
{
    Fixture fixture = open_model(text);
    Error error;
    const Payoff *payoff = oracle_payoff(fixture.oracle, &error);
    if (!payoff) {
        fail_msg("%s in %s", error.message, text);
        return;
    }
    assert_near(payoff->y[0][0], least, tolerance);
    assert_near(payoff->ideal[0], least, tolerance);
    assert_at_most(payoff->ideal[0], least + 1e-12 * fabs(least));
    close_model(&fixture);
}

static void assert_fails(const char *text, Status status, const char *message)
{
    Fixture fixture = open_model(text);
    Error error;
    assert_null(oracle_payoff(fixture.oracle, &error));
    assert_int_equal(error.status, status);
    assert_contains(error.message, message);
    close_model(&fixture);
}

static void steps_are_found_in_decimals_and_fractions(void **state)
{
    (void)state;
    assert_near(lattice_step(lattice_of_sum((double[]){6.64, 0.1 * 3, -0.04}, 3, 10)), 0.02, 1e-17);
    assert_near(lattice_step(lattice_of_sum((double[]){1.0 / 3, 2.0 / 7}, 2, 1)), 1.0 / 21, 1e-17);
    assert_near(lattice_step(lattice_of_sum((double[]){3e6, 9e6 + 3}, 2, 2e7)), 3, 0);
    assert_near(lattice_step(lattice_of_sum((double[]){sqrt(2), sqrt(3), sqrt(5)}, 3, 6)), 0, 0);
    Lattice tenths = {0, 1, 10};
    assert_near(lattice_at_most(tenths, 0.7 - 0.4), 0.3, 0);
    assert_near(lattice_at_least(tenths, 0.1 + 0.2), 0.3, 0);
    assert_near(lattice_at_least(tenths, -0.29), -0.2, 0);
}

// Nothing bounds x, so the coefficient cannot be shrunk. A leak would save the fixed charge.
static void a_big_coefficient_does_not_leak(void **state)
{
    (void)state;
    for (int power = 2; power <= 12; power++) {
        char *text =
            string_printf("var x >= 0; var z >= 0; var b binary; s.t. x + z >= 0.5;"
                          "s.t. x <= 1e%d*b; minimize f: x + 100*b + 300*z; minimize g: z;",
                          power);
        assert_least(text, 100.5, 1e-6);
        free(text);
        text =
            string_printf("var s >= 0; var t >= 0; var b binary; minimize f: s + t; minimize g: s;"
                          "s.t. s + 3 <= t + 1e%d*b; s.t. t + 2 <= s + 1e%d*(1 - b);",
                          power, power);
        assert_least(text, 2, 1e-6);
        free(text);
    }
}

static void variables_need_no_bounds(void **state)
{
    (void)state;
    assert_least("var a integer; var b integer; minimize f: a + b; minimize g: a - b;"
                 "s.t. 2*a + 3*b >= 1000001; s.t. 3*a - b >= 7; s.t. a - b >= -1e6;",
                 363638, 0);
    assert_least("var n integer; var x; minimize f: (n - 2.4)^2 + (x - n)^2; minimize g: x^2;",
                 0.16, 1e-5);
}

static void convex_terms_and_rows_are_met(void **state)
{
    (void)state;
    assert_least("var n integer; var x; s.t. n^2 + x^2 <= 10; minimize f: -n - x; minimize g: n;",
                 -2 - sqrt(6), 1e-5);
    assert_least("var b binary; var u >= 0, <= 0.001; minimize f: (1000*u - b - 1)^2 - 3*b;"
                 "minimize g: u;",
                 -2, 1e-5);
    assert_least("var n integer, >= 1, <= 50; minimize f: 90/n + n; minimize g: n;", 19, 1e-6);
    assert_least("var n integer, >= 0, <= 4; var x >= 0; s.t. x + n <= 4.5;"
                 "minimize f: -sqrt(x) - sqrt(n); minimize g: n;",
                 -sqrt(2.5) - sqrt(2), 1e-5);
    assert_least("var n integer, >= -5, <= 5; var x >= -9, <= 9;"
                 "minimize f: exp(n) + abs(x - 0.5) + max(n, -3*n); minimize g: x;",
                 1, 1e-5);
}

// Too large for tableaux. Opening site i for 1 + i/10000 lets it supply 1, and 2.5 are needed.
static void a_large_model_is_searched_with_glpk(void **state)
{
    (void)state;
    assert_least("var x{1..1300} >= 0; var b{1..1300} binary; s.t. sum{i in 1..1300} x[i] >= 2.5;"
                 "s.t. open{i in 1..1300}: x[i] <= b[i]; s.t. sum{i in 1..1300} b[i] >= 3;"
                 "minimize f: sum{i in 1..1300} (1 + i/10000)*b[i];"
                 "minimize g: sum{i in 1..1300} i*b[i];",
                 3.0006, 1e-9);
}

static void failures_name_their_cause(void **state)
{
    (void)state;
    assert_fails("var a integer; var b integer; minimize f: a; minimize g: b; s.t. 2*a - 2*b = 7;",
                 STATUS_INFEASIBLE, "no whole values");
    assert_fails("var a binary; var b binary; minimize f: a; minimize g: b; s.t. both: a + b >= 3;",
                 STATUS_INFEASIBLE, "both");
    assert_fails("var a integer, >= 0; minimize f: a; maximize g: a;", STATUS_UNBOUNDED,
                 "g is unbounded");
}

// Jeroslow's example, with a continuous term that hides the parity: the best is 25, the relaxation
// gives 25.5, and the search takes exponential time.
static void an_unfinished_search_gives_a_point_and_a_true_bound(void **state)
{
    (void)state;
    Problem *problem = parse_problem("var b{1..51} binary; var s >= 0; minimize g: s;"
                                     "minimize f: s - sum{i in 1..51} b[i];"
                                     "s.t. sum{i in 1..51} 2*b[i] + s <= 51;");
    Inquiry inquiry;
    OracleContext context = {.problem = problem};
    inquiry_init(&inquiry, &context);
    inquiry.most_work = 1e5;
    Question question = question_make(ASK_WEIGHTED, NULL, NULL, 2);
    question.weights[1] = 1;
    Solution solution;
    assert_true(inquiry_ask(&inquiry, &question, (Approach){0}, &solution, NULL));
    assert_true(solution.is_cut_short && inquiry.most_work > 1e5);
    assert_near(solution.value, -25, 0);
    assert_true(solution.bound >= -25.5 - 1e-9 && solution.bound < -25);
    inquiry_free(&inquiry);
    free_problem_and_model(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_are_found_in_decimals_and_fractions),
        cmocka_unit_test(a_big_coefficient_does_not_leak),
        cmocka_unit_test(variables_need_no_bounds),
        cmocka_unit_test(convex_terms_and_rows_are_met),
        cmocka_unit_test(a_large_model_is_searched_with_glpk),
        cmocka_unit_test(failures_name_their_cause),
        cmocka_unit_test(an_unfinished_search_gives_a_point_and_a_true_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
