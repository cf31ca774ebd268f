// A researcher's round: the example program writes a recording, which is checked and compared.
#include "base/memory.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/program.h"
#include "support/ui/sessions.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// Writes run.jsonl.
static void record(const char *option)
{
    char python[] = "python3";
    char script[] = SOURCE_DIR "/examples/own_method.py";
    char *arguments[] = {python, script, string_copy(option), NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "run.jsonl",
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawnp(&child, python, &actions, NULL, arguments, (char *[]){NULL}), 0);
    waitpid(child, &status, 0);
    posix_spawn_file_actions_destroy(&actions);
    free(arguments[2]);
    assert_int_equal(status, 0);
}

static void verify_finds_each_planted_bug(void **state)
{
    (void)state;
    static const char *const bugs[][2] = {
        {"--bug=cut", "Wrong at k 2, step 4 (cut): the cut"},
        {"--bug=point", "Wrong at k 1, step 2 (solve): the decision"},
        {"--bug=bound", "the lower bound"},
    };
    for (int i = 0; i < COUNT_OF(bugs); i++) {
        record(bugs[i][0]);
        ProgramResult result = run_program("verify run.jsonl", "");
        assert_int_equal(result.exit_code, 1);
        assert_contains(result.output, bugs[i][1]);
    }
    record("--eps=1e-4");
    ProgramResult result = run_program("verify run.jsonl --json", "");
    assert_int_equal(result.exit_code, 0);
    assert_contains(result.output, "\"sound\": true");
    assert_contains(result.output, "\"undecided\": []");
}

static void bad_input_is_told_from_a_wrong_step(void **state)
{
    (void)state;
    assert_int_equal(run_program("verify missing.jsonl", "").exit_code, 2);
    write_file("bare.jsonl", "{\"format\": \"outspace-recording\", \"outcomes\": [\"a\", \"b\"]}\n"
                             "{\"step\": \"start\"}\n{\"end\": \"limit\"}\n");
    ProgramResult result = run_program("verify bare.jsonl", "");
    assert_int_equal(result.exit_code, 2);
    assert_contains(result.errors, "holds no model");
}

static void the_explorer_goes_to_the_wrong_step(void **state)
{
    (void)state;
    record("--bug=cut");
    TestSession *test = test_session_open("run.jsonl");
    assert_contains(says(test, "verify"), "Wrong at k 2, step 4 (cut)");
    assert_near(printed(test, "$step"), 12, 0);
    test_session_close(test);
    record("--bug=point");
    test = test_session_open("run.jsonl");
    assert_contains(says(test, "goto 1\ninfo invariants"), "Wrong at k 1, step 2");
    test_session_close(test);
}

static void a_recording_is_compared_and_its_iterations_counted(void **state)
{
    (void)state;
    record("--eps=0.5");
    write_file("disc.osp", "var x1; var x2; minimize cost: x1; minimize time: x2;"
                           "subject to (x1 - 5)^2 + (x2 - 4)^2 <= 9; goal minimize cost*time;");
    TestSession *test = test_session_open("disc.osp");
    const char *output = says(test, "compare run.jsonl");
    assert_contains(output, "own-benson (run.jsonl)");
    assert_contains(output, "optimal, 2 iterations, 2 subproblems");
    assert_contains(output, "The runs agree");
    output = says(test, "set select -$age\ncompare benson");
    assert_contains(output, "benson (select -$age)");
    assert_contains(output, "benson (own rule)");
    assert_contains(refuses(test, "set select $height"), "$height");
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(verify_finds_each_planted_bug),
        IN_SCRATCH(bad_input_is_told_from_a_wrong_step),
        IN_SCRATCH(the_explorer_goes_to_the_wrong_step),
        IN_SCRATCH(a_recording_is_compared_and_its_iterations_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
