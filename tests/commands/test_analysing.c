// Exploring and pinning. On the disc every answer has a closed form.
#include "base/memory.h"
#include "support/check.h"
#include "support/ui/sessions.h"

#include <string.h>

static const char MIXED[] = "var x >= 0, <= 4\nminimize cost: x^2\nmaximize fun: 3*x";

static void assert_on_arc(TestSession *test, double f1)
{
    assert_near(printed(test, "f1"), f1, 1e-5);
    assert_near(printed(test, "f2"), 2 - sqrt(1 - (f1 - 2) * (f1 - 2)), 1e-4);
}

static void weights_limits_and_wishes_select_points(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    assert_contains(says(test, "weights 3 4"), "active: disc");
    assert_on_arc(test, 2 - 0.6);
    says(test, "aim 0 0");
    assert_on_arc(test, 2 - sqrt(0.5));
    says(test, "limit f1<=1.2");
    assert_on_arc(test, 1.2);
    says(test, "weights 1/2 1/2");
    assert_on_arc(test, 1.2);
    assert_contains(refuses(test, "limit f1 <= 0.5"), "attainable");
    assert_on_arc(test, 1.2);
    assert_near(session_display(test->session).scene.marks.limits[0], 1.2, 0);
    says(test, "limit f1 off\nweights 1 1");
    assert_on_arc(test, 2 - sqrt(0.5));
    assert_contains(refuses(test, "weights 1"), "f1, f2");
    assert_contains(refuses(test, "weights 1 -1"), "negative");
    assert_contains(refuses(test, "weights 0 0"), "positive");
    assert_contains(refuses(test, "limit f3 <= 1"), "f3");
    test_session_close(test);
}

static void noise_is_shown_as_zero_but_small_values_are_kept(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "plot");
    Scene scene = session_display(test->session).scene;
    double *tidy = scene_tidy_decision(&scene, (double[]){1e-4, -5e-6});
    assert_true(tidy[0] == 1e-4 && tidy[1] == 0);
    scene_tidy_outcomes(&scene, (double[]){-8e-16, 1e-6}, tidy);
    assert_true(tidy[0] == 0 && tidy[1] == 1e-6);
    free(tidy);
    test_session_close(test);
}

static void sliding_takes_even_strides_to_the_end(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    says(test, "explore");
    int strides = 0;
    for (; printed(test, "f2") < 1.999 && strides < 100; strides++) {
        double f1 = printed(test, "f1");
        double f2 = printed(test, "f2");
        says(test, "slide left");
        assert_at_most(hypot(printed(test, "f1") - f1, printed(test, "f2") - f2), 0.06);
        assert_near(printed(test, "sqrt((f1 - 2)^2 + (f2 - 2)^2)"), 1, 1e-6);
    }
    assert_in_range(strides, 14, 20);
    says(test, "slide left\nslide f1 +50%");
    assert_on_arc(test, 1.5);
    test_session_close(test);
}

static void senses_are_the_users_own(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, MIXED);
    assert_contains(says(test, "weights 1 1"), "one more unit of cost buys 1 of fun");
    assert_near(printed(test, "x"), 1.5, 1e-5);
    says(test, "limit fun >= 9");
    assert_near(printed(test, "cost"), 9, 1e-4);
    assert_contains(refuses(test, "limit fun <= 9"), "fun >= VALUE");
    assert_contains(says(test, "info frontier"), "nadir");
    assert_contains(says(test, "info point x = 5"), "infeasible");
    test_session_close(test);
}

static void decisions_are_judged(void **state)
{
    (void)state;
    TestSession *test = test_session_open("muu-tuyen-2002");
    assert_contains(says(test, "info point x1=6 x2=7"), "dominated");
    assert_null(strstr(says(test, "info point (2, 3)"), "dominated"));
    assert_contains(refuses(test, "info point x3=1"), "x3");
    assert_contains(refuses(test, "info point 1"), "2 values");
    test_session_close(test);
}

static void a_change_leaves_a_ghost_and_the_pins(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    says(test,
         "weights 1 1\npin before\nsubject to disc: (x1 - 2)^2 + (x2 - 2)^2 <= 4\nweights 1 1");
    assert_near(printed(test, "f1"), 2 - sqrt(2), 1e-5);
    const char *table = says(test, "pin");
    assert_contains(table, "before   1.29289");
    assert_contains(table, "A       0.585786");
    assert_contains(says(test, "plot"), "before");
    Scene scene = session_display(test->session).scene;
    assert_true(scene.ghost_count > 10);
    for (int i = 0; i < scene.ghost_count; i++)
        assert_near(hypot(scene.ghost[2 * i] - 2, scene.ghost[2 * i + 1] - 2), 1, 1e-5);
    says(test, "load production");
    scene = session_display(test->session).scene;
    assert_int_equal(scene.ghost_count + scene.marks.pin_count, 0);
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_limits_and_wishes_select_points),
        cmocka_unit_test(noise_is_shown_as_zero_but_small_values_are_kept),
        cmocka_unit_test(sliding_takes_even_strides_to_the_end),
        cmocka_unit_test(senses_are_the_users_own),
        cmocka_unit_test(decisions_are_judged),
        cmocka_unit_test(a_change_leaves_a_ghost_and_the_pins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
