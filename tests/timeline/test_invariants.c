#include "base/memory.h"
#include "formats/recording/recording.h"
#include "session/library.h"
#include "support/check.h"
#include "support/ui/sessions.h"
#include "timeline/invariants.h"

#include <string.h>

#define STEP(fields) "{\"step\": \"cut\", " fields "}\n"
#define ADD(role, points)                                                                          \
    "\"add\": [{\"role\": \"" role "\", \"value\": 3, \"points\": " points "}]"
#define RETIRE(fate) ", \"retire\": [{\"id\": 0, \"fate\": \"" fate "\"}]"

// The findings, one a line, on steps written as in a recording. The first outcome is minimised and
// the second maximised. The witness (2, 2) has the goal 5.
static char *findings(const char *aim, const char *steps)
{
    char *text = string_printf("{\"format\": \"outspace-recording\", \"outcomes\": [\"a\", \"b\"], "
                               "\"maximized\": [false, true], \"aim\": \"%s\"}\n%s",
                               aim, steps);
    Recording recording;
    Error error;
    if (!recording_parse(text, strlen(text), "steps", NO_INTERRUPT, &recording, &error))
        fail_msg("%s", error.message);
    Witnesses witnesses = {0};
    witnesses_add(&witnesses, SOURCE_BACKDROP, (double[]){2, 2}, 2, 5);
    Monitor *monitor = monitor_create(recording.timeline, &witnesses);
    monitor_advance(monitor, recording.timeline->steps.count - 1);
    Text found = {0};
    for (int i = 0; monitor_breach(monitor, i); i++) {
        text_printf(&found, "%d: ", monitor_breach(monitor, i)->step);
        monitor_describe(monitor, monitor_breach(monitor, i), &found);
        text_add(&found, "\n");
    }
    monitor_free(monitor);
    recording_free(&recording);
    free(text);
    return text_take(&found);
}

static void assert_findings(const char *aim, const char *steps, const char *wanted)
{
    char *found = findings(aim, steps);
    assert_string_equal(found, wanted);
    free(found);
}

static void bounds_must_be_ordered_and_monotone(void **state)
{
    (void)state;
    assert_findings("minimize",
                    STEP("\"lower\": 1") STEP("\"upper\": 9") STEP("\"lower\": 5, \"upper\": 5"),
                    "");
    assert_findings("minimize",
                    STEP("\"lower\": 2, \"upper\": 6") STEP("\"lower\": 1, \"upper\": 7"),
                    "1: the lower bound fell from 2 to 1\n1: the upper bound rose from 6 to 7\n");
    assert_findings("minimize", STEP("\"lower\": 4, \"upper\": 3") STEP("\"k\": 0"),
                    "0: the lower bound 4 is above the upper bound 3\n");
    assert_findings("frontier", STEP("\"error\": 0.1") STEP("\"error\": 0.2"),
                    "1: the proven error rose from 0.1 to 0.2\n");
}

static void a_witness_refutes_a_bound_of_either_sense(void **state)
{
    (void)state;
    assert_findings("minimize",
                    STEP("\"lower\": 5.0000001") STEP("\"lower\": 5.01") STEP("\"lower\": 6"),
                    "1: the feasible outcome (2, 2), with goal 5, is below the lower bound 5.01\n");
    assert_findings("maximize", STEP("\"upper\": 4"),
                    "0: the feasible outcome (2, 2), with goal 5, is above the upper bound 4\n");
}

static void cuts_and_boxes_must_spare_known_points(void **state)
{
    (void)state;
    assert_findings("frontier", STEP(ADD("cut", "[[2, -0.5], [0, 0]]")), "");
    assert_findings("frontier", STEP(ADD("cut", "[[2, -0.6], [0, 0]]")),
                    "0: the feasible outcome (2, 2) is cut away by #0\n");
    assert_findings("frontier", STEP(ADD("cut", "[[2, 0], [0, 0]]")) STEP(ADD("point", "[[1, 1]]")),
                    "1: the run's own point (1, 1) is cut away by #0\n");
    assert_findings("frontier", STEP(ADD("excluded", "[[0, 9], [3, 2]]")), "");
    assert_findings("frontier", STEP(ADD("excluded", "[[0, 9], [3, 1]]")),
                    "0: the feasible outcome (2, 2) is cut away by #0\n");
}

static void a_polyblock_must_cover_what_matters(void **state)
{
    (void)state;
#define FIRST STEP("\"upper\": 6, " ADD("corner", "[[0, 9]]"))
    assert_findings("minimize", FIRST STEP(ADD("corner", "[[2, 3]]") RETIRE("cut")), "");
    assert_findings("minimize", FIRST STEP("\"k\": 0" RETIRE("pruned")), "");
    assert_findings("minimize", FIRST STEP("\"upper\": 4" RETIRE("cut")), "");
    assert_findings(
        "minimize", FIRST STEP(ADD("corner", "[[2, 1]]") RETIRE("cut")),
        "1: the feasible outcome (2, 2), with goal 5, is cut away: no vertex covers it\n");
}

static void default_variants_raise_no_alarm(void **state)
{
    (void)state;
    static const char *const methods[] = {"points", "polyblock", "simplices", "normal-cone",
                                          "benson", "dichotomy", "lb",        "rlb"};
    Library examples = library_list(SHELF_EXAMPLES);
    int runs = 0;
    for (int i = 0; i < examples.count; i++) {
        TestSession *test = test_session_open(examples.items[i].name);
        for (int j = 0; j < COUNT_OF(methods); j++) {
            char *lines = string_printf("method %s default\ngoto 25", methods[j]);
            if (tries(test, lines)) {
                runs++;
                if (!strstr(says(test, "info invariants"), "All invariants hold"))
                    fail_msg("%s, %s: %s", examples.items[i].name, methods[j],
                             text_view(&test->reply.output));
            }
            free(lines);
        }
        test_session_close(test);
    }
    assert_true(runs >= 2 * examples.count);
    library_free(&examples);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_must_be_ordered_and_monotone),
        cmocka_unit_test(a_witness_refutes_a_bound_of_either_sense),
        cmocka_unit_test(cuts_and_boxes_must_spare_known_points),
        cmocka_unit_test(a_polyblock_must_cover_what_matters),
        cmocka_unit_test(default_variants_raise_no_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
