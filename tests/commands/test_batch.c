// Batch mode, through the real program.
#include "base/text/unicode.h"
#include "session/words.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/program.h"

#include <string.h>

static void commands_and_scripts_run_in_order(void **state)
{
    (void)state;
    write_file("a script", "next\nprint $k\n");
    ProgramResult result = run_program(
        "benson-1999 --batch -e next -x 'a script' -e 'print 2/3' -e quit -e nonsense", "print 5");
    assert_int_equal(result.exit_code, 0);
    assert_string_equal(result.errors, "");
    assert_contains(result.output, "k 0, step 5 (cut)  lower ");
    assert_contains(result.output, "\n$k = 1\n2/3 = 0.6666666667\n");
    assert_null(strstr(result.output, "5 = 5"));
}

static void piped_input_is_batch_mode(void **state)
{
    (void)state;
    ProgramResult result =
        run_program("", "var x >= 1, <= 2\r\nminimize f: x\nminimize g: 3 -\n x\n"
                        "next\n\nweights 1 2\nprint g");
    assert_int_equal(result.exit_code, 0);
    assert_contains(result.output, "\ng = 1\n");
    assert_int_equal(run_program("", "minimize f: (1 +").exit_code, 2);
}

static void a_failed_command_ends_the_run(void **state)
{
    (void)state;
    ProgramResult result = run_program("disc --batch", "print 1\nstpe\nprint 2\n");
    assert_int_equal(result.exit_code, 2);
    assert_string_equal(result.output, "1 = 1\n");
    assert_contains(result.errors, "did you mean step?");

    result = run_program("dics --batch -e step", "");
    assert_int_equal(result.exit_code, 2);
    assert_contains(result.errors, "Did you mean disc?");

    result = run_program("disc --batch -e 'subject to far: x1 >= 9' -e continue", "");
    assert_int_equal(result.exit_code, 2);
    assert_contains(result.errors, "far");
}

static void the_picture_keeps_to_its_size(void **state)
{
    (void)state;
    static const char *const calls[] = {"benson-1999 --batch --ascii --size 70x20",
                                        "muu-tuyen-2002 --batch --ascii --size 70x20"};
    for (int i = 0; i < 2; i++) {
        const char *rest = run_program(calls[i], i ? "view weights decision\nplot" : "plot").output;
        int rows = 0;
        for (; *rest; rows++) {
            char *line = words_take_line(&rest);
            assert_at_most(utf8_width(line), 70);
            assert_int_equal(utf8_width(line), strlen(line));
            free(line);
        }
        assert_in_range(rows, 18, 20);
    }
}

static void output_that_is_lost_is_reported(void **state)
{
    (void)state;
    ProgramResult result = run_program("disc --batch -e next >/dev/full", "");
    assert_int_equal(result.exit_code, 2);
    assert_contains(result.errors, "cannot write the output");
    result = run_program("benson-1999 --eps 1e-6 --batch -e play | head -1", "");
    assert_contains(result.errors, "cannot write the output");
}

static void a_recording_opens_from_the_command_line(void **state)
{
    (void)state;
    run_program("kim-thang-2013 --batch -e continue -e 'save run.jsonl'", "");
    ProgramResult result =
        run_program("run.jsonl --batch -e continue -e 'print $upper > 0.12147186'", "");
    assert_int_equal(result.exit_code, 0);
    assert_contains(result.output, "optimal.\n$upper > 0.12147186 = 1\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(commands_and_scripts_run_in_order),
        IN_SCRATCH(piped_input_is_batch_mode),
        IN_SCRATCH(a_failed_command_ends_the_run),
        IN_SCRATCH(the_picture_keeps_to_its_size),
        IN_SCRATCH(output_that_is_lost_is_reported),
        IN_SCRATCH(a_recording_opens_from_the_command_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
