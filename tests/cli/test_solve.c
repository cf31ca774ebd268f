// `outspace solve` and the other calls that need no screen, through the real program.
#include "base/memory.h"
#include "base/text/text.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/program.h"

#include <jansson.h>
#include <stdlib.h>

static const char *const FIELDS[] = {"format",     "status",      "message", "method", "variant",
                                     "certified",  "iterations",  "seconds", "lower",  "upper",
                                     "value",      "subproblems", "x",       "y",      "points",
                                     "directions", "error",       "history"};

// The caller releases the result.
static json_t *solve(const char *arguments, const char *status, int exit_code)
{
    char *call = string_printf("solve %s --json", arguments);
    ProgramResult ran = run_program(call, "");
    free(call);
    json_t *result = json_loads(ran.output, JSON_REJECT_DUPLICATES, NULL);
    for (int i = 0; i < COUNT_OF(FIELDS); i++)
        assert_non_null(json_object_get(result, FIELDS[i]));
    assert_string_equal(json_string_value(json_object_get(result, "status")), status);
    assert_int_equal(ran.exit_code, exit_code);
    return result;
}

static double number(const json_t *object, const char *key)
{
    assert_true(json_is_number(json_object_get(object, key)));
    return json_number_value(json_object_get(object, key));
}

static void the_result_has_the_optimum_and_its_history(void **state)
{
    (void)state;
    json_t *result = solve("thang-2018-2 --eps 1e-7", "optimal", 0);
    assert_near(number(result, "value"), 156.5, 1e-4);
    assert_at_most(156.5, number(result, "upper"));
    assert_near(number(json_object_get(result, "x"), "x1"), 4, 1e-3);
    assert_true(json_is_true(json_object_get(result, "certified")));
    const json_t *history = json_object_get(result, "history");
    assert_near((double)json_array_size(history), number(result, "iterations"), 0);
    assert_int_equal(json_array_size(json_object_get(json_array_get(history, 0), "normal")), 3);
    json_decref(result);
}

static void every_status_has_its_exit_code(void **state)
{
    (void)state;
    write_file("none.osp", "var x >= 0; minimize f: x; maximize g: x; s.t. far: x <= -1;\n");
    write_file("open.osp", "var x; minimize f: x; minimize g: exp(x);\n");
    write_file("typo.osp", "var x;\nminimize f: x + y;\n");
    const struct {
        const char *arguments, *status;
        int exit_code;
        const char *message;
    } cases[] = {
        {"benson-1999 --max-iter 3", "limit", 1, "3 iterations"},
        {"benson-1999 --time-limit 1e-9", "limit", 1, "time limit"},
        {"typo.osp", "invalid", 2, "typo.osp:2:17:"},
        {"missing.osp", "invalid", 2, "missing.osp"},
        {"disc --mehtod points", "invalid", 2, "did you mean --method"},
        {"disc --eps -1", "invalid", 2, "eps"},
        {"disc --set count", "invalid", 2, "KEY=VALUE"},
        {"disc portfolio", "invalid", 2, "one word too many"},
        {"", "invalid", 2, "needs a file"},
        {"none.osp", "infeasible", 3, "far"},
        {"open.osp", "unbounded", 4, "f is unbounded"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        json_t *result = solve(cases[i].arguments, cases[i].status, cases[i].exit_code);
        assert_contains(json_string_value(json_object_get(result, "message")), cases[i].message);
        json_decref(result);
    }
}

static void a_limit_keeps_the_best_point_and_valid_bounds(void **state)
{
    (void)state;
    json_t *result = solve("benson-1999 --max-iter 5", "limit", 1);
    assert_at_most(number(result, "lower"), 9.7701944);
    assert_at_most(9.7701945, number(result, "value"));
    assert_int_equal(json_object_size(json_object_get(result, "x")), 2);
    json_decref(result);
}

static void a_frontier_without_end_is_offered_a_window_that_works(void **state)
{
    (void)state;
    write_file("short.osp", "var a; var b; s.t. a + b = 1; maximize ret: 0.1*a + 0.05*b;"
                            "minimize risk: 0.04*a^2 + 0.01*b^2;");
    ProgramResult ran = run_program("solve short.osp", "");
    assert_int_equal(ran.exit_code, 4);
    assert_contains(ran.errors, "where risk <= 0.09, add --set 'window=- 0.09'");
    json_decref(solve("short.osp --set 'window=- 0.09'", "optimal", 0));
}

static void the_table_is_for_people(void **state)
{
    (void)state;
    ProgramResult ran =
        run_program("solve benson-1999 --variant printed --set corner=110 --eps 0.025", "");
    assert_int_equal(ran.exit_code, 0);
    assert_contains(ran.output, "polyblock (printed): minimize f1*f2");
    assert_contains(ran.output, "optimal, certified: 43 iterations");
    assert_contains(ran.output, "<= optimum <= 9.7702");
    assert_string_equal(ran.errors, "");
}

static void a_full_disk_is_reported(void **state)
{
    (void)state;
    ProgramResult ran = run_program("generate product-linear >/dev/full", "");
    assert_int_equal(ran.exit_code, 2);
    assert_contains(ran.errors, "No space left");
}

static void help_lists_methods_and_families(void **state)
{
    (void)state;
    ProgramResult ran = run_program("--help", "");
    assert_int_equal(ran.exit_code, 0);
    assert_contains(ran.output, "normal-cone");
    assert_contains(ran.output, "linear-frontier");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(the_result_has_the_optimum_and_its_history),
        IN_SCRATCH(every_status_has_its_exit_code),
        IN_SCRATCH(a_limit_keeps_the_best_point_and_valid_bounds),
        IN_SCRATCH(a_frontier_without_end_is_offered_a_window_that_works),
        IN_SCRATCH(the_table_is_for_people),
        IN_SCRATCH(a_full_disk_is_reported),
        IN_SCRATCH(help_lists_methods_and_families),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
