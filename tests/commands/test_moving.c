// Movement, breakpoints, selection, what-if and comparison.
#include "base/memory.h"
#include "support/check.h"
#include "support/ui/sessions.h"

#include <string.h>

static const double PRODUCT_OPTIMUM = 9.7701945; // Of benson-1999

static const struct {
    const char *example, *method;
} RUNS[] = {
    {"benson-1999", "method points"},       {"benson-1999", "method polyblock"},
    {"kim-thang-2013", "method simplices"}, {"thang-2018-2", "method normal-cone"},
    {"benson-1999", "method benson"},       {"production", "method dichotomy"},
    {"muu-tuyen-2002", "method lb"},        {"muu-tuyen-2002", "method rlb"},
};

static const Timeline *timeline_of(TestSession *test)
{
    return session_display(test->session).scene.timeline;
}

static void next_and_goto_agree_for_every_method(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(RUNS); i++) {
        TestSession *test = test_session_open(RUNS[i].example);
        says(test, RUNS[i].method);
        says(test, "next 3");
        assert_near(printed(test, "$k"), 2, 0);
        double step = printed(test, "$step");
        assert_near(step, timeline_iteration_end(timeline_of(test), 2), 0);
        assert_near(printed(test, "$k"), 2, 0);
        says(test, "continue\ngoto 2");
        assert_near(printed(test, "$step"), step, 0);
        says(test, "step\nreverse-next");
        assert_near(printed(test, "$step"), step, 0);
        assert_true(strlen(says(test, "why")) > 40);
        assert_contains(says(test, "list"), "=> ");
        assert_contains(says(test, "info cells"), "open)");
        assert_null(strstr(says(test, "info subproblem"), "No subproblem"));
        test_session_close(test);
    }
}

static void going_back_solves_nothing_and_shows_the_same(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test,
         "layer frontier off\nlayer region off\ngoto 3"); // The backdrop is refined as it is used
    char *picture = string_copy(says(test, "plot"));
    says(test, "goto 9");
    int steps = timeline_of(test)->steps.count;
    says(test, "reverse-continue\ngoto 5\nreverse-step 5\nreverse-next");
    assert_string_equal(says(test, "plot"), picture);
    assert_int_equal(timeline_of(test)->steps.count, steps);
    says(test, "restart\nreverse-step");
    assert_near(printed(test, "$step"), 0, 0);
    free(picture);
    test_session_close(test);
}

static void enter_repeats_only_a_movement(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "s 2\n\nzoom\n\n");
    assert_near(printed(test, "$step"), 6, 0);
    assert_string_equal(says(test, ""), "");
    assert_contains(says(test, "step cut"), "(cut)");
    refuses(test, "step 0");
    refuses(test, "next 1e99");
    refuses(test, "goto -1");
    test_session_close(test);
}

static void an_interrupt_keeps_the_results(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "next");
    test->polls_left = 200;
    says(test, "continue");
    assert_false(timeline_of(test)->ended);
    assert_at_most(printed(test, "$lower"), PRODUCT_OPTIMUM);
    assert_contains(says(test, "continue"), "optimal");
    assert_near(printed(test, "$upper"), PRODUCT_OPTIMUM, 1e-3);
    test_session_close(test);
}

static void a_condition_stops_where_it_begins_to_hold(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    assert_contains(says(test, "break $gap < 0.5\ncontinue"), "Breakpoint 1: $gap < 0.5\nk ");
    int stop = (int)printed(test, "$step");
    assert_true(timeline_gap(timeline_of(test), stop) < 0.5);
    assert_false(timeline_gap(timeline_of(test), stop - 1) < 0.5);
    assert_contains(says(test, "continue"), "ended");
    says(test, "reverse-continue");
    assert_near(printed(test, "$step"), stop, 0);

    says(test, "delete 1\nbreak 7\nrestart\nnext 100");
    assert_near(printed(test, "$step"), timeline_iteration_end(timeline_of(test), 6) + 1, 0);
    assert_contains(refuses(test, "break nonsense > 1"), "nonsense");
    assert_contains(refuses(test, "delete 1"), "no breakpoint 1");
    test_session_close(test);
}

static void the_screen_names_each_breakpoint_once(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen("benson-1999");
    says(test, "break 1\nbreak $k >= 1");
    assert_string_equal(says(test, "continue"), "Breakpoint 1: $k == 1\nBreakpoint 2: $k >= 1\n");
    test_session_close(test);
}

static void watches_find_every_change_in_both_directions(void **state)
{
    (void)state;
    static const char *const traps[] = {"watch $upper", "watch x1", "break incumbent"};
    TestSession *test = test_session_open("benson-1999");
    says(test, "continue");
    const Timeline *timeline = timeline_of(test);
    Ints changes = {0};
    for (int step = 1; step < timeline->steps.count; step++)
        if (timeline->steps.items[step].upper < timeline->steps.items[step - 1].upper)
            ARRAY_PUSH(changes, step);
    assert_true(changes.count >= 3);
    for (int i = 0; i < COUNT_OF(traps); i++) {
        says(test, "delete\nrestart");
        says(test, traps[i]);
        for (int j = 0; j < 2 * changes.count - 1; j++) {
            says(test, j < changes.count ? "continue" : "reverse-continue");
            assert_near(printed(test, "$step"),
                        changes.items[min_int(j, 2 * changes.count - 2 - j)], 0);
        }
    }
    ARRAY_FREE(changes);
    test_session_close(test);
}

static void displays_follow_the_cursor(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "display $k + 100");
    assert_contains(says(test, "goto 4"), "$k + 100 = 104\n");
    assert_contains(says(test, "reverse-next"), "$k + 100 = 103\n");
    assert_null(strstr(says(test, "undisplay 1\nnext"), "100 ="));
    test_session_close(test);
}

static void printed_bounds_stay_true(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    for (int k = 0; k < 20; k++) {
        says(test, "next");
        Scene scene = session_display(test->session).scene;
        Step at = scene.timeline->steps.items[scene.step];
        assert_at_most(printed(test, "$lower"), at.lower);
        assert_at_most(at.upper, printed(test, "$upper"));
        assert_near(printed(test, "f1*f2"), at.upper, 1e-8);
        assert_near(printed(test, "(x1 - 2)^2 + 1 - f1"), 0, 1e-9);
    }
    says(test, "set $old = 2*$k");
    assert_near(printed(test, "$old"), 38, 0);
    refuses(test, "set $gap = 0");
    test_session_close(test);
}

static void a_selection_leads_to_where_it_came_and_went(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    assert_contains(says(test, "goto 2\nselect best"), "made: k ");
    assert_near(printed(test, "f1*f2"), printed(test, "$lower"), 1e-8);
    ShapeId id = session_display(test->session).scene.selected;
    says(test, "jump removed");
    assert_near(printed(test, "$step"), timeline_of(test)->shapes.items[id].retired, 0);
    says(test, "jump made");
    assert_near(printed(test, "$step"), timeline_of(test)->shapes.items[id].born, 0);
    says(test, "select next\nselect previous");
    assert_int_equal(session_display(test->session).scene.selected, id);
    assert_contains(refuses(test, "select 99999"), "no shape #99999");
    assert_contains(refuses(test, "select none\njump made"), "nothing is selected");
    test_session_close(test);
}

static void choosing_by_hand_keeps_the_bounds_valid(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(RUNS); i++) {
        TestSession *test = test_session_open(RUNS[i].example);
        says(test, RUNS[i].method);
        says(test, "continue");
        double value = printed(test, "$value");
        says(test, "goto 1\nselect best\nselect next");
        Scene before = session_display(test->session).scene;
        double bound = before.timeline->shapes.items[before.selected].value;
        says(test, "choose");
        assert_near(printed(test, "$bound"), bound, 1e-6 * fabs(bound));
        assert_contains(says(test, "continue"), "optimal");
        if (!isnan(value))
            assert_near(printed(test, "$value"), value, 2e-4 * (1 + fabs(value)));
        assert_contains(says(test, "info invariants"), "All invariants hold");
        test_session_close(test);
    }
}

static void a_tighter_eps_continues_the_run(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "set eps 0.05\ncontinue");
    double step = printed(test, "$step");
    assert_true(printed(test, "$gap") > 0.1);
    says(test, "set eps 1e-3");
    assert_near(printed(test, "$step"), step, 0);
    says(test, "continue");
    assert_at_most(printed(test, "$gap"), 1e-3 * PRODUCT_OPTIMUM + 1e-6);
    assert_contains(refuses(test, "set eps -1"), "eps");
    test_session_close(test);
}

static void the_flaws_of_the_papers_are_caught(void **state)
{
    (void)state;
    TestSession *test = test_session_open("three-factors");
    assert_contains(says(test, "method polyblock printed\nbreak invariant\ncontinue"), "cut away");
    assert_near(printed(test, "$k"), 0, 0);
    const char *verdict = says(test, "compare benson");
    assert_contains(verdict, "Contradiction: in polyblock printed");
    assert_contains(verdict, "with goal 20, is below the lower bound 24.9");

    says(test, "load vertex-bound-trap\nmethod lb printed");
    assert_contains(says(test, "continue"), "below the lower bound");
    assert_contains(says(test, "method lb default\ncompare lb printed"),
                    "Contradiction: in lb printed");
    assert_contains(says(test, "compare rlb"), "The runs agree");
    test_session_close(test);
}

static void compared_runs_move_together(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    assert_contains(says(test, "set eps 0.01\ncompare benson"), "The runs agree");
    says(test, "goto 1");
    Display display = session_display(test->session);
    assert_true(display.comparing);
    assert_int_equal(display.rival.step, timeline_iteration_end(display.rival.timeline, 1));
    assert_contains(says(test, "plot"), "benson  k 1");
    assert_contains(refuses(test, "compare lb"), "lb");
    assert_non_null(session_display(test->session).scene.rival);
    says(test, "compare off");
    assert_null(session_display(test->session).scene.rival);
    test_session_close(test);
}

static void detail_and_layers_choose_the_marks(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    assert_contains(says(test, "goto 2"), "-> 10.959, lower 6.4898 -> 8.4332");
    assert_null(strstr(says(test, "plot"), "goal at its bound"));
    assert_contains(says(test, "detail\nplot"), "goal at its bound");
    assert_null(strstr(says(test, "detail\nplot"), "goal at its bound"));
    const char *only = says(test, "layer only levels\nplot");
    assert_contains(only, "goal at its bound");
    assert_null(strstr(only, "can only be here"));
    assert_contains(refuses(test, "layer only rays cells"), "ray");
    assert_contains(says(test, "layer usual\nplot"), "can only be here");
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(next_and_goto_agree_for_every_method),
        cmocka_unit_test(going_back_solves_nothing_and_shows_the_same),
        cmocka_unit_test(enter_repeats_only_a_movement),
        cmocka_unit_test(an_interrupt_keeps_the_results),
        cmocka_unit_test(a_condition_stops_where_it_begins_to_hold),
        cmocka_unit_test(the_screen_names_each_breakpoint_once),
        cmocka_unit_test(watches_find_every_change_in_both_directions),
        cmocka_unit_test(displays_follow_the_cursor),
        cmocka_unit_test(printed_bounds_stay_true),
        cmocka_unit_test(a_selection_leads_to_where_it_came_and_went),
        cmocka_unit_test(choosing_by_hand_keeps_the_bounds_valid),
        cmocka_unit_test(a_tighter_eps_continues_the_run),
        cmocka_unit_test(the_flaws_of_the_papers_are_caught),
        cmocka_unit_test(compared_runs_move_together),
        cmocka_unit_test(detail_and_layers_choose_the_marks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
