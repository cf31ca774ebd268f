// Exploring and drawing integer models. The plans of `projects` are listed here by brute force.
#include "base/memory.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/screens.h"
#include "support/ui/sessions.h"

#include <string.h>

static const int PRICE[] = {30, 45, 25, 50, 10, 20, 30, 15, 35, 40};
static const int HIRES[] = {8, 8, 36, 64, 11, 45, 66, 8, 28, 77};
static const int SAVES[] = {55, 90, 29, 45, 18, 4, 2, 41, 54, 5};

typedef struct {
    int jobs, cut;
} Plan;

// The greatest cut, and then the most jobs, with at least so many jobs. No jobs if there is none.
static Plan best_plan(int budget, int least_jobs)
{
    Plan best = {0, -1};
    for (unsigned chosen = 0; chosen < 1U << COUNT_OF(PRICE); chosen++) {
        Plan plan = {0};
        int spent = 0;
        for (int j = 0; j < COUNT_OF(PRICE); j++) {
            int is_built = (int)(chosen >> j) & 1;
            spent += is_built * PRICE[j];
            plan = (Plan){plan.jobs + is_built * HIRES[j], plan.cut + is_built * SAVES[j]};
        }
        bool is_better = plan.cut > best.cut || (plan.cut == best.cut && plan.jobs > best.jobs);
        best = spent <= budget && plan.jobs >= least_jobs && is_better ? plan : best;
    }
    return best;
}

static void assert_at(TestSession *test, Plan plan)
{
    assert_near(printed(test, "jobs"), plan.jobs, 0);
    assert_near(printed(test, "carbon_cut"), plan.cut, 0);
}

static void arrows_visit_every_point_and_say_what_changes(void **state)
{
    (void)state;
    TestSession *test = test_session_open("projects");
    assert_contains(says(test, "weights 0 1"), "the next step adds");
    int count = 0;
    for (Plan plan = best_plan(80, 0); plan.jobs > 0; plan = best_plan(80, plan.jobs + 1)) {
        assert_at(test, plan);
        says(test, "slide right");
        count++;
    }
    assert_int_equal(count, 9);
    assert_contains(says(test, "slide right"), "jobs is already at its best");
    says(test, "aim 130 65");
    assert_contains(says(test, "slide left"),
                    "adds Insulation, drops Market: 25 more carbon_cut for 9 less jobs");
    test_session_close(test);
}

static void limits_pins_and_what_if_work(void **state)
{
    (void)state;
    TestSession *test = test_session_open("projects");
    says(test, "limit jobs >= 99.5\npin");
    assert_at(test, best_plan(80, 100));
    assert_contains(says(test, "slide left"), "within the limits");
    assert_at(test, best_plan(80, 100));
    assert_contains(refuses(test, "limit jobs >= 155"), "154");
    says(test, "param budget := 100;");
    assert_at(test, best_plan(100, 100));
    assert_contains(says(test, "info pins"), "beaten");
    assert_contains(says(test, "info point 0.5 0 0 0 0 0 0 0 0 0"), "must be whole");
    test_session_close(test);
}

static void one_in_millions_is_a_difference(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, "var a binary; var b binary; var c binary; s.t. a + b + c = 1;\n"
               "maximize f: 90000001*a + 90000000*b; minimize g: 90000000*(a + b);");
    assert_contains(says(test, "info point 0 1 0"), "weakly efficient");
    says(test, "weights 0 1");
    assert_contains(says(test, "slide right"), "90000001 more f for 90000000 more g");
    test_session_close(test);
}

// The port alone costs 135, and with any second depot it is at least 170.
static void a_slide_jumps_a_gap(void **state)
{
    (void)state;
    TestSession *test = test_session_open("depots");
    says(test, "weights 1 0");
    assert_near(printed(test, "cost"), 135, 1e-6);
    assert_contains(says(test, "slide right"), "adds quarry");
    assert_true(printed(test, "cost") > 170 && printed(test, "driving") < 2680);
    says(test, "slide left");
    assert_near(printed(test, "cost"), 135, 1e-6);
    test_session_close(test);
}

// Counts a character in the plot, which is left of the side pane and above the legend.
static int count_in_plot(const char *screen, char wanted)
{
    int count = 0;
    for (const char *line = strstr(screen, "\n    |"); line && strncmp(line, "\n    +", 6) != 0;
         line = strchr(line + 1, '\n'))
        for (int column = 6; column < 46; column++)
            count += line[column] == wanted;
    return count;
}

static void the_picture_marks_dents_and_joins_no_points(void **state)
{
    (void)state;
    TestScreen *test = test_screen_open("projects", "", 80, 24);
    const char *screen = test_screen_type(test, "");
    assert_in_range(count_in_plot(screen, '.'), 0, 9);
    screen = test_screen_type(test, "c");
    assert_contains(screen, "u found; no weighted sum gives it");
    assert_int_equal(count_in_plot(screen, 'u'), 4);
    assert_int_equal(count_in_plot(screen, '.') + count_in_plot(screen, 'r'), 0);
    assert_true(count_in_plot(test_screen_type(test, ":layer relaxation on\r"), 'r') > 5);
    test_screen_close(test);
}

static void a_recording_keeps_the_frontier_broken(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen("projects");
    says(test, "continue\nsave run.jsonl");
    test_session_close(test);
    test = test_session_open("run.jsonl");
    const Backdrop *backdrop = session_display(test->session).scene.backdrop;
    assert_true(backdrop->is_broken && backdrop->relaxed.count > 0);
    assert_int_equal(backdrop->point_count, 9);
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrows_visit_every_point_and_say_what_changes),
        cmocka_unit_test(limits_pins_and_what_if_work),
        cmocka_unit_test(one_in_millions_is_a_difference),
        cmocka_unit_test(a_slide_jumps_a_gap),
        cmocka_unit_test(the_picture_marks_dents_and_joins_no_points),
        cmocka_unit_test(a_recording_keeps_the_frontier_broken),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
