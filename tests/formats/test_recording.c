#include "base/memory.h"
#include "base/random.h"
#include "formats/recording/recording.h"
#include "support/check.h"
#include "support/runs.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

#define FIXTURES SOURCE_DIR "/tests/formats/fixtures/"
#define HEADER "{\"format\": \"outspace-recording\", \"outcomes\": [\"a\", \"b\"]}\n"
#define END "\n{\"end\": \"optimal\"}"

static bool parse(const char *text, size_t length, Recording *recording, Error *error)
{
    return recording_parse(text, length, "r.jsonl", NO_INTERRUPT, recording, error);
}

static void assert_same_number(double a, double b)
{
    assert_true(a == b || (isnan(a) && isnan(b)));
}

static void assert_same_shape(const Timeline *first, const Timeline *second, ShapeId id)
{
    const Shape *a = &first->shapes.items[id];
    const Shape *b = &second->shapes.items[id];
    assert_true(a->role == b->role && a->fate == b->fate && a->born == b->born &&
                a->retired == b->retired && a->point_count == b->point_count);
    assert_same_number(a->value, b->value);
    assert_near(vector_distance(shape_points(first, a), shape_points(second, b),
                                a->point_count * first->header.outcomes.count),
                0, 0);
    assert_int_equal(a->decision < 0, b->decision < 0);
    if (a->decision >= 0)
        assert_near(vector_distance(shape_decision(first, a), shape_decision(second, b),
                                    first->header.variables.count),
                    0, 0);
}

static void assert_same_step(const Timeline *first, const Timeline *second, int step)
{
    const Step *a = &first->steps.items[step];
    const Step *b = &second->steps.items[step];
    assert_true(a->phase == b->phase && a->iteration == b->iteration && a->round == b->round &&
                a->line == b->line && a->subproblems == b->subproblems &&
                a->shape_count == b->shape_count && a->selected == b->selected &&
                a->incumbent == b->incumbent && a->certified == b->certified);
    assert_same_number(a->lower, b->lower);
    assert_same_number(a->upper, b->upper);
    assert_same_number(a->error, b->error);
    assert_string_equal(timeline_text(first, a->sentence), timeline_text(second, b->sentence));
    assert_string_equal(timeline_text(first, a->why), timeline_text(second, b->why));
    assert_string_equal(timeline_text(first, a->report), timeline_text(second, b->report));
}

static void every_method_reads_back_exactly(void **state)
{
    (void)state;
    static const char *const runs[][2] = {{"disc", "method=points"},
                                          {"three-factors", "variant=printed eps=1"},
                                          {"kim-thang-2013", ""},
                                          {"thang-2018-2", ""},
                                          {"ellipsoid", "eps=0.05"},
                                          {"overtime", ""},
                                          {"production", "method=dichotomy"},
                                          {"muu-tuyen-2002", "method=lb"},
                                          {"muu-tuyen-2002", "max-iter=5"}};
    for (int i = 0; i < COUNT_OF(runs); i++) {
        TestRun test = test_run(runs[i][0], runs[i][1]);
        Text text = {0};
        recording_write(test.timeline, test.model, run_settings(test.run), NULL, &text);
        Recording recording;
        Error error;
        if (!parse(text.bytes, text.length, &recording, &error))
            fail_msg("%s", error.message);
        const Timeline *copy = recording.timeline;
        assert_null(recording.warning);
        assert_int_equal(copy->steps.count, test.timeline->steps.count);
        assert_int_equal(copy->iterations.count, test.timeline->iterations.count);
        assert_int_equal(copy->result.status, test.timeline->result.status);
        assert_same_number(settings_number(&recording.options, &EPS_OPTION),
                           settings_number(run_settings(test.run), &EPS_OPTION));
        for (int step = 0; step < copy->steps.count; step++)
            assert_same_step(test.timeline, copy, step);
        for (ShapeId id = 0; id < copy->shapes.count; id++)
            assert_same_shape(test.timeline, copy, id);
        recording_free(&recording);
        text_free(&text);
        test_run_free(&test);
    }
}

static void it_replays_elsewhere_without_solving(void **state)
{
    (void)state;
    write_file("gain.csv", "1\n3\n");
    write_file("m.osp", "param gain{1..2} from \"gain.csv\"; var x >= 0, <= 1;\n"
                        "minimize f: gain[1]*x; minimize g: gain[2]*(1 - x)^2;");
    TestSession *test = test_session_open("m.osp");
    char *picture = string_copy(strchr(says(test, "goto 3\nsave m.jsonl\nplot"), '|'));
    write_file("gain.csv", "");
    says(test, "load m.jsonl");
    test->polls_left = 1; // Any solve would be interrupted
    session_execute(test->session, "goto 3");
    session_work(test->session);
    test_session_settle(test);
    test->polls_left = 1;
    assert_string_equal(strchr(says(test, "plot"), '|'), picture);
    assert_near(printed(test, "gain[2]"), 3, 0);
    assert_contains(says(test, "continue"), "saved before its end");
    assert_contains(says(test, "run"), "optimal");
    free(picture);
    test_session_close(test);
}

// These files are never rewritten: every later release must open them.
static void files_of_version_1_open(void **state)
{
    (void)state;
    TestSession *test = test_session_open(FIXTURES "version-1.jsonl");
    says(test, "goto 0");
    assert_near(printed(test, "$upper"), 0.146630, 1e-6); // Kim and Thang's beta after one split
    assert_contains(says(test, "continue\ninfo invariants"), "All invariants hold");
    assert_near(printed(test, "(x1 + x2 - 0.4)*(x1 - 4*x2 + 0.2)"), 0.12147186, 1e-7);
    says(test, "load " FIXTURES "version-1.osp\nweights 1 0");
    assert_near(printed(test, "risk"), 6.0 / 11, 1e-6);
    test_session_close(test);
}

static void the_example_in_the_manual_opens(void **state)
{
    (void)state;
    char *manual = read_file(SOURCE_DIR "/docs/recordings.md");
    char *example = strstr(manual, "```json\n") + strlen("```json\n");
    *strstr(example, "```") = '\0';
    write_file("mine.jsonl", example);
    TestSession *test = test_session_open("mine.jsonl");
    assert_contains(says(test, "continue\ninfo cells\ninfo invariants\nplot\nwhy"),
                    "All invariants hold");
    assert_string_equal(text_view(&test->reply.complaint), "");
    assert_near(printed(test, "cost*time"), printed(test, "$upper"), 0);
    assert_contains(refuses(test, "weights 1 1"), "no model");
    free(manual);
    test_session_close(test);
}

static void a_truncated_file_opens_up_to_its_last_whole_step(void **state)
{
    (void)state;
    char *text = read_file(FIXTURES "version-1.jsonl");
    int whole_steps = 0;
    for (const char *end = strchr(text, '\n'); end[1]; end = strchr(end + 1, '\n')) {
        const char *cuts[] = {end, end + 1, end + 9};
        for (int i = 0; i < COUNT_OF(cuts); i++) {
            Recording recording;
            Error error;
            assert_int_equal(parse(text, (size_t)(cuts[i] - text), &recording, &error),
                             whole_steps > 0);
            if (whole_steps > 0) {
                assert_int_equal(recording.timeline->steps.count, whole_steps);
                assert_contains(recording.warning, "truncated");
            }
            recording_free(&recording);
        }
        whole_steps += strncmp(end + 1, "{\"step\"", 7) == 0;
    }
    assert_true(whole_steps > 5);
    free(text);
}

static void faults_are_named_with_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "no whole step"},
        {"var x;", "r.jsonl:1:3: not a recording"},
        {"{\"format\": 1}", "r.jsonl:1:1: not a recording"},
        {"{\"format\": \"outspace-recording\", \"version\": 2}", "format version 2"},
        {"{\"format\": \"outspace-recording\"}", "\"outcomes\""},
        {HEADER "{oops" END, "r.jsonl:2:5: the recording is damaged"},
        {HEADER "{\"step\": \"dance\"}" END, "r.jsonl:2:1: \"step\" is \"dance\""},
        {HEADER "{\"step\": \"cut\", \"k\": 5}" END, "\"k\" must be a whole number from -1 to 0"},
        {HEADER "{\"step\": \"cut\", \"selected\": 0}" END, "\"selected\""},
        {HEADER "{\"step\": \"cut\", \"line\": 0}" END, "\"line\""},
        {HEADER "{\"step\": \"cut\", \"retire\": [{\"id\": 0}]}" END, "\"retire\""},
        {HEADER "{\"step\": \"cut\", \"add\": [{\"points\": [[1]]}]}" END, "lists of 2 numbers"},
        {HEADER "{\"step\": \"cut\", \"add\": [{\"points\": [[1, 1e300]]}]}" END, "no larger"},
        {HEADER "{\"step\": \"cut\", \"add\": [{\"role\": \"ray\", \"points\": [[1, 2]]}]}" END,
         "cannot have 1 points"},
        {HEADER "{\"step\": \"cut\"}" END END, "r.jsonl:4:1: nothing may follow"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Recording recording;
        Error error;
        assert_false(parse(cases[i][0], strlen(cases[i][0]), &recording, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

// Changing a digit or a sign keeps the JSON whole, and so reaches the views with nonsense.
static void garbled_numbers_never_crash_the_viewer(void **state)
{
    (void)state;
    char *original = read_file(FIXTURES "version-1.jsonl");
    Random random = {11};
    TestSession *test = test_session_open(NULL);
    int opened = 0;
    for (int trial = 0; trial < 40; trial++) {
        char *text = string_copy(original);
        for (int i = 0; i < 60; i++) {
            char *at = text + random_int(&random, 1, (int)strlen(text) - 1);
            if (at[-1] == ' ' && *at >= '0' && *at <= '9')
                *at = (char)random_int(&random, '1', '9');
            else if (at[0] == '.' && at[1] >= '0' && at[1] <= '9' && at[-1] == '1')
                at[-1] = '7';
        }
        write_file("g.jsonl", text);
        opened += tries(
            test,
            "load g.jsonl\ncontinue\ninfo invariants\ninfo cells\nplot\nplot decision\nplot gap");
        free(text);
    }
    assert_true(opened >= 10);
    free(original);
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_reads_back_exactly),
        IN_SCRATCH(it_replays_elsewhere_without_solving),
        cmocka_unit_test(files_of_version_1_open),
        IN_SCRATCH(the_example_in_the_manual_opens),
        cmocka_unit_test(a_truncated_file_opens_up_to_its_last_whole_step),
        cmocka_unit_test(faults_are_named_with_their_line),
        IN_SCRATCH(garbled_numbers_never_crash_the_viewer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
