// Changing the model while exploring. The frontier is an arc of radius r around (2, 2).
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

static TestSession *open_disc(bool is_screen)
{
    write_file("disc.osp", "param r := 1;\nparam shift := 0;\nvar x1;\nvar x2;\n"
                           "minimize f1: x1 + shift;\nminimize f2: x2;\n"
                           "subject to disc: (x1 + shift - 2)^2 + (x2 - 2)^2 <= r*abs(r);\n");
    return is_screen ? test_session_open_screen("disc.osp") : test_session_open("disc.osp");
}

static void the_same_choice_is_made_again(void **state)
{
    (void)state;
    TestSession *test = open_disc(true);
    const char *said = says(test, "weights 3 4\nparam r := 2");
    assert_contains(said, "same weights");
    assert_contains(said, "before   1.4   1.2");
    assert_contains(said, "after    0.8   0.4");
    assert_contains(said, "change  -0.6  -0.8");
    Display display = session_display(test->session);
    assert_true(display.exploring);
    assert_near(display.scene.marks.weights[1], 4, 0);

    says(test, "limit f1 <= 0.4\nweights 1 1\nparam r := 1.7");
    assert_near(printed(test, "f1"), 0.4, 1e-5);
    assert_near(printed(test, "f2"), 2 - sqrt(1.7 * 1.7 - 1.6 * 1.6), 1e-4);
    says(test, "knee\nparam r := 1");
    assert_near(printed(test, "f1"), 2 - sqrt(0.5), 1e-5);
    says(test, "explore off");
    assert_string_equal(says(test, "param r := 3"), "");
    assert_false(session_display(test->session).exploring);
    test_session_close(test);
}

static void a_limit_that_cannot_be_met_is_reported_and_kept(void **state)
{
    (void)state;
    TestSession *test = open_disc(true);
    assert_contains(says(test, "limit f1 <= 1.2\nparam r := 0.5"), "best attainable f1 is 1.5");
    assert_true(session_display(test->session).exploring);
    assert_near(printed(test, "sqrt((f1 - 2)^2 + (f2 - 2)^2)"), 0.5, 1e-6);
    assert_contains(says(test, "param r := -1"), "infeasible");
    says(test, "drop f1; drop f2;\nundo\nundo\nundo");
    assert_true(session_display(test->session).exploring);
    assert_near(printed(test, "f1"), 1.2, 1e-5);
    assert_near(printed(test, "f2"), 1.4, 1e-4);
    test_session_close(test);
}

static void undo_and_redo_walk_through_the_versions(void **state)
{
    (void)state;
    TestSession *test = open_disc(true);
    assert_contains(refuses(test, "undo"), "no change");
    says(test, "param r := 2\nparam r := 3");
    assert_contains(says(test, "undo"), "Undone: param r := 3");
    assert_near(printed(test, "r"), 2, 0);
    assert_true(session_display(test->session).unsaved);
    says(test, "undo");
    assert_false(session_display(test->session).unsaved);
    says(test, "redo\nparam r := 5");
    assert_contains(refuses(test, "redo"), "no change");
    refuses(test, "param r := nonsense");
    says(test, "undo");
    assert_near(printed(test, "r"), 2, 0);
    for (int i = 0; i < 105; i++)
        says(test, i % 2 ? "param shift := 1" : "param shift := 0");
    int undone = 0;
    while (tries(test, "undo"))
        undone++;
    assert_int_equal(undone, 99);
    says(test, "save\nload production");
    refuses(test, "undo");
    test_session_close(test);
}

static void set_changes_a_parameter(void **state)
{
    (void)state;
    TestSession *test = open_disc(false);
    assert_contains(says(test, "weights 3 4\nset r 2"), "r: 1 -> 2\nThe best point for the same");
    says(test, "param r := r*1.5;");
    assert_near(printed(test, "f1"), 2 - 0.6 * 3, 1e-5);
    assert_contains(says(test, "param price{1..2} := [3, 4]\nset price[2] = 2*r"),
                    "price[2]: 4 -> 6");
    says(test, "param eps := 7\nset eps 0.01");
    assert_near(printed(test, "eps"), 7, 0);
    assert_contains(refuses(test, "set r"), "give a value");
    refuses(test, "set r much");
    says(test, "undo\nundo\nundo\nundo");
    assert_near(printed(test, "r"), 2, 0);
    test_session_close(test);
}

static void stale_pins_are_marked_everywhere(void **state)
{
    (void)state;
    TestSession *test = open_disc(false);
    assert_contains(says(test, "weights 3 4\npin mine\nparam r := 1.01"), "mine (beaten)");
    assert_contains(says(test, "info pins"), "beaten");
    assert_contains(says(test, "param r := 0.99\nplot"), "mine (out of reach)");
    says(test, "export pins pins.csv\nexport all.csv\nexport a.svg");
    assert_file_has("pins.csv", "mine (out of reach),1.", "beaten");
    assert_file_has("a.svg", "mine (out of reach)", "beaten");
    char *rows = read_file("all.csv");
    for (char *row = strchr(rows, '\n'); row[1]; row = strchr(row, '\n')) {
        double f1 = strtod(row + 1, &row);
        assert_near(hypot(f1 - 2, strtod(row + 1, NULL) - 2), 0.99, 1e-5);
    }
    free(rows);
    says(test, "undo\nundo");
    assert_null(strstr(says(test, "plot"), "mine ("));
    assert_contains(says(test, "param shift := 0.5"), "mine (old decision)");
    test_session_close(test);
}

static void the_pin_table_shows_where_decisions_differ(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    const char *table = says(test, "var x{i in 1..8} >= 0, <= i\nmaximize a: sum{i in 1..8} x[i]\n"
                                   "minimize b: sum{i in 1..8} i*x[i]\n"
                                   "weights 2.5 1\npin\nweights 4.5 1\npin");
    assert_contains(table, "differ in 2 of 8 variables:\n      A  B\nx[4]  0  4\nx[3]  0  3\n");
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(the_same_choice_is_made_again),
        IN_SCRATCH(a_limit_that_cannot_be_met_is_reported_and_kept),
        IN_SCRATCH(undo_and_redo_walk_through_the_versions),
        IN_SCRATCH(set_changes_a_parameter),
        IN_SCRATCH(stale_pins_are_marked_everywhere),
        cmocka_unit_test(the_pin_table_shows_where_decisions_differ),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
