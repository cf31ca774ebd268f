// Exploring frontiers that have no end, or are ordered by a cone.
#include "base/memory.h"
#include "base/random.h"
#include "session/session.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

// With two funds, a return r takes a = 20 r - 1 of the first.
static const char SHORT_SALES[] =
    "param calm := 0.01\nvar a\nvar b\nsubject to all: a + b = 1\n"
    "maximize ret: 0.1*a + 0.05*b\nminimize risk: 0.04*a^2 + calm*b^2";

static double risk_at(double ret, double calm)
{
    double a = 20 * ret - 1;
    return 0.04 * a * a + calm * (1 - a) * (1 - a);
}

static void an_endless_frontier_gets_a_window_that_limits_move(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, SHORT_SALES);
    assert_contains(says(test, "explore"), "was found; it is shown where risk <= 0.0");
    assert_near(printed(test, "risk"), risk_at(printed(test, "ret"), 0.01), 1e-7);
    assert_contains(says(test, "slide ret +100%"), "the frontier goes on");
    says(test, "limit ret >= 0.5\npin");
    assert_near(printed(test, "risk"), risk_at(0.5, 0.01), 1e-5);
    assert_contains(refuses(test, "limit risk <= 0.001"), "no decision");
    assert_contains(says(test, "param calm := 0.02"), "A (out of reach)");
    assert_near(printed(test, "risk"), risk_at(0.5, 0.02), 1e-5);
    assert_null(strstr(says(test, "undo"), "Stale"));
    // The weighted sum ret - risk / 200 is greatest at a = 100.2.
    says(test, "limit off\nweights 200 1");
    assert_near(printed(test, "a"), 100.2, 1e-2);
    assert_contains(says(test, "continue"), "solved only where risk <=");
    assert_contains(session_display(test->session).alert, "`limit` moves this window");
    assert_null(strstr(says(test, "subject to long: b >= 0\ninfo frontier"), "shown where"));
    test_session_close(test);
}

static void a_window_can_be_set_and_is_recorded(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, "var x >= 0\nminimize f: 1/x\nminimize g: x\nset window 4 5\nweights 1 1");
    assert_near(printed(test, "x"), 1, 1e-4);
    assert_contains(says(test, "info frontier"), "ideal       0.2     0.25");
    says(test, "continue\nsave run.jsonl\nexport report r.html\nexport 0..0 run.html");
    assert_file_has("r.html", "shown where f &lt;= 4 and g &lt;= 5", "Best possible");
    assert_file_has("run.html", "where f &lt;= 4 and g &lt;= 5", "Thinned");
    assert_contains(says(test, "load run.jsonl\ninfo frontier"), "f <= 4 and g <= 5");
    assert_contains(refuses(test, "set window 4\nexplore"), "each of the 2 objectives");
    test_session_close(test);
}

static void the_factors_of_one_objective_follow_the_method(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, "var x >= 1, <= 2\nminimize h: x + (x + 1)*(4 - x)\nnext\nset method boxes\nnext");
    assert_string_equal(test->session->loaded.problem->outcomes[0].text, "x + 1");
    says(test, "set method direct\nexplore");
    assert_near(printed(test, "h"), 7, 1e-6);
    test_session_close(test);

    test = test_session_open(NULL);
    says(test, "var x\nvar y\nsubject to x + y = 10\nmaximize area: x*y");
    assert_contains(refuses(test, "explore"), "area is the only objective");
    test_session_close(test);
}

static void diminishing_returns_get_a_window_too(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    assert_contains(
        says(test, "var x >= 0\nminimize cost: x\nmaximize fun: sqrt(x)\nlimit fun >= 20"),
        "shown where cost <= ");
    assert_near(printed(test, "cost"), 400, 1e-3);
    test_session_close(test);
}

static void no_window_hides_a_model_without_a_frontier(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    assert_contains(refuses(test, "var x\nvar y\nminimize a: y\nminimize b: x^2 + y\nexplore"),
                    "a is unbounded");
    test_session_close(test);
}

// Of the edges with slopes -5, -2, -1, -1/2 and -1/6, the cone keeps those between -3 and -1/4:
// from (1, 3) over (2.5, 1.5) to (4.25, 0.625).
static void a_wider_cone_keeps_part_of_the_frontier(void **state)
{
    (void)state;
    static const struct {
        const char *command;
        double f1, f2;
    } cases[] = {{"weights 1 1.5", 2.5, 1.5},
                 {"limit f1 <= 1.2", 1.2, 2.8},
                 {"limit f1 <= 7", 4.25, 0.625},
                 {"limit off\nslide f1 -100%", 1, 3},
                 {"slide f1 +20%", 1.65, 2.35}};
    TestSession *test = test_session_open(NULL);
    says(test, "var a >= 0\nvar b >= 0\nminimize f1: a\nminimize f2: b\ncone [[-1, 3], [4, -1]]\n"
               "s.t. 5*a + b >= 8; s.t. 2*a + b >= 5; s.t. a + b >= 4; s.t. a + 2*b >= 5.5; s.t. a "
               "+ 6*b >= 8;");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        says(test, cases[i].command);
        assert_near(printed(test, "f1"), cases[i].f1, 1e-6);
        assert_near(printed(test, "f2"), cases[i].f2, 1e-6);
    }
    assert_contains(says(test, "explore f1"), "one more unit of f1 comes with 1 less f2");
    assert_contains(refuses(test, "weights 1 0"), "cone");
    assert_contains(refuses(test, "limit f1 <= 0.5"), "not efficient");
    assert_contains(says(test, "info point 0 8"), "dominated");
    says(test, "plot");
    const Backdrop *backdrop = session_display(test->session).scene.backdrop;
    assert_near(backdrop->outcomes.items[0], 1, 1e-6);
    assert_near(backdrop->outcomes.items[2 * backdrop->point_count - 2], 4.25, 1e-6);
    test_session_close(test);
}

// A point is efficient for the cone { D y >= 0 } if and only if it is so for the objectives D y.
static void write_twins(Random *random, Text *ordered, Text *plain)
{
    Text outcomes[3] = {0};
    text_add(ordered, "var x{1..4} >= 0, <= 1;\ns.t. sum{i in 1..4} x[i] >= 1.5;\n");
    text_add(plain, text_view(ordered));
    for (int i = 0; i < 3; i++) {
        for (int j = 1; j <= 4; j++)
            text_printf(&outcomes[i], "%+d*x[%d]", random_int(random, -6, 9), j);
        text_printf(ordered, "minimize f%d: %s;\n", i + 1, text_view(&outcomes[i]));
    }
    for (int k = 0; k < 3; k++) {
        text_add(ordered, k == 0 ? "dualcone [" : ", ");
        text_printf(plain, "minimize g%d: 0", k + 1);
        for (int i = 0; i < 3; i++) {
            int entry = i == k ? 10 : random_int(random, -3, 3);
            text_printf(ordered, "%s%d%s", i == 0 ? "[" : ", ", entry, i == 2 ? "]" : "");
            text_printf(plain, " %+d*(%s)", entry, text_view(&outcomes[i]));
        }
        text_add(plain, ";\n");
    }
    text_add(ordered, "];\n");
    for (int i = 0; i < 3; i++)
        text_free(&outcomes[i]);
}

static void every_point_is_efficient_in_the_cones_order(void **state)
{
    (void)state;
    static const char *const commands[] = {"knee",          "aim 0 1 -2",    "slide f1 +15%",
                                           "slide f2 -30%", "slide f3 +60%", "weights 1 1 1"};
    Random random = {7};
    for (int trial = 0; trial < 8; trial++) {
        Text ordered = {0};
        Text plain = {0};
        write_twins(&random, &ordered, &plain);
        TestSession *test = test_session_open(NULL);
        TestSession *judge = test_session_open(NULL);
        says(test, text_view(&ordered));
        says(judge, text_view(&plain));
        for (int i = 0; i < COUNT_OF(commands); i++) {
            says(test, commands[i]);
            const double *x = session_display(test->session).scene.marks.x;
            char *question =
                string_printf("info point %.17g %.17g %.17g %.17g", x[0], x[1], x[2], x[3]);
            assert_contains(says(judge, question), "\nefficient:");
            free(question);
        }
        test_session_close(test);
        test_session_close(judge);
        text_free(&ordered);
        text_free(&plain);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_endless_frontier_gets_a_window_that_limits_move),
        IN_SCRATCH(a_window_can_be_set_and_is_recorded),
        cmocka_unit_test(the_factors_of_one_objective_follow_the_method),
        cmocka_unit_test(diminishing_returns_get_a_window_too),
        cmocka_unit_test(no_window_hides_a_model_without_a_frontier),
        cmocka_unit_test(a_wider_cone_keeps_part_of_the_frontier),
        cmocka_unit_test(every_point_is_efficient_in_the_cones_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
