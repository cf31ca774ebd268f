// Sound runs pass, and a fault that is planted in one is found at its step.
#include "base/memory.h"
#include "support/check.h"
#include "support/runs.h"
#include "verify/verify.h"

#define TWO_WHOLE                                                                                  \
    "var a integer, >= 0, <= 6; var b integer, >= 0, <= 6; minimize f: a; minimize g: b;"          \
    "subject to need: 2*a + 3*b >= 11;"

static Verification verify(const TestRun *test)
{
    VerifyRequest request = {test->timeline,
                             run_problem(test->run),
                             run_settings(test->run),
                             test->timeline->steps.count,
                             INFINITY,
                             NO_INTERRUPT};
    Verification found;
    Error error;
    assert_true(verify_run(&request, &found, &error));
    return found;
}

static void the_methods_own_runs_are_proved(void **state)
{
    (void)state;
    static const char *const runs[][2] = {
        {"disc", "method=points count=6"},
        {"disc", "method=benson eps=0.01"},
        {"benson-1999", "method=polyblock eps=0.05"},
        {"benson-1999", "method=benson"},
        {"kim-thang-2013", "eps=0.01"},
        {"thang-2018-2", "variant=printed"},
        {"muu-tuyen-2002", "method=rlb eps=0.05"},
        {"three-factors", "method=polyblock eps=0.05"},
        {TWO_WHOLE, ""},
    };
    for (int i = 0; i < COUNT_OF(runs); i++) {
        TestRun test = test_solve(runs[i][0], runs[i][1]);
        Verification found = verify(&test);
        assert_string_equal(text_view(&found.fault), "");
        for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
            assert_string_equal(text_view(&found.tallies[claim].reason), "");
        assert_true(found.tallies[CLAIM_POINT].proved > 0 && found.tallies[CLAIM_BOUND].proved > 0);
        verification_free(&found);
        test_run_free(&test);
    }
}

static void assert_wrong(TestRun *test, int step, const char *words)
{
    Verification found = verify(test);
    assert_contains(text_view(&found.fault), words);
    assert_int_equal(found.wrong_step, step);
    verification_free(&found);
    test_run_free(test);
}

static Shape *nth_shape(const TestRun *test, Role role, int n)
{
    Shape *shape = test->timeline->shapes.items;
    while (shape->role != role || n-- > 0)
        shape++;
    return shape;
}

static double *numbers_at(const TestRun *test, int position)
{
    return test->timeline->numbers.items + position;
}

static void a_wrong_shape_is_found_at_its_step(void **state)
{
    (void)state;
    TestRun test = test_solve("disc", "method=benson eps=0.01");
    Shape *shape = nth_shape(&test, ROLE_CUT, 2);
    shape->value *= 1.0001;
    assert_wrong(&test, shape->born, "too deep");

    test = test_solve("benson-1999", "method=polyblock eps=0.05");
    shape = nth_shape(&test, ROLE_EXCLUDED, 1);
    vector_scale(numbers_at(&test, shape->points) + 2, 1.001, 2);
    assert_wrong(&test, shape->born, "not empty");

    test = test_solve("benson-1999", "method=polyblock eps=0.05");
    shape = nth_shape(&test, ROLE_POINT, 3);
    numbers_at(&test, shape->points)[0] += 0.001;
    assert_wrong(&test, shape->born, "gives the outcome");

    test = test_solve(TWO_WHOLE, "");
    shape = nth_shape(&test, ROLE_POINT, 2);
    double *x = shape_copy_decision(test.timeline, shape);
    x[0] += 0.5;
    shape->decision =
        decisions_add(test.timeline->decisions, x, shape_points(test.timeline, shape));
    free(x);
    assert_wrong(&test, shape->born, "not whole");
}

static void a_wrong_bound_is_found_at_its_step(void **state)
{
    (void)state;
    TestRun test = test_solve("kim-thang-2013", "eps=0.01");
    test.timeline->steps.items[1].upper = 0.12;
    assert_wrong(&test, 1, "upper bound 0.12 is false");

    test = test_solve("benson-1999", "method=benson");
    test.timeline->steps.items[1].lower += 0.5;
    assert_wrong(&test, 1, "does not follow");

    test = test_solve("disc", "method=benson eps=0.01");
    test.timeline->steps.items[1].error = 0.2; // The arc is sqrt(1/2) - 1/2 = 0.2071 from its chord
    assert_wrong(&test, 1, "error 0.2 is false");
}

static void the_printed_cut_of_three_factors_loses_a_feasible_outcome(void **state)
{
    (void)state;
    TestRun test = test_run("three-factors", "method=polyblock variant=printed max-iter=20");
    Verification found = verify(&test);
    assert_contains(text_view(&found.fault), "no other covers");
    assert_int_equal(test.timeline->steps.items[found.wrong_step].phase, PHASE_CUT);
    assert_at_most(program_violation(&run_problem(test.run)->exact, found.x.items), 1e-8);
    verification_free(&found);
    test_run_free(&test);
}

static void without_time_nothing_is_called_proved(void **state)
{
    (void)state;
    TestRun test = test_solve("disc", "method=benson eps=0.01");
    VerifyRequest request = {test.timeline,
                             run_problem(test.run),
                             run_settings(test.run),
                             test.timeline->steps.count,
                             -1,
                             NO_INTERRUPT};
    Verification found;
    assert_true(verify_run(&request, &found, NULL));
    assert_int_equal(found.tallies[CLAIM_CUT].proved, 0);
    assert_contains(text_view(&found.tallies[CLAIM_CUT].reason), "time");
    verification_free(&found);
    test_run_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_methods_own_runs_are_proved),
        cmocka_unit_test(a_wrong_shape_is_found_at_its_step),
        cmocka_unit_test(a_wrong_bound_is_found_at_its_step),
        cmocka_unit_test(the_printed_cut_of_three_factors_loses_a_feasible_outcome),
        cmocka_unit_test(without_time_nothing_is_called_proved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
