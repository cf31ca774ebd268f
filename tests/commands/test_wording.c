// What a newcomer types: loose wording, names of members, and a table instead of a model.
#include "base/memory.h"
#include "commands/complete.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

static void assert_read_as(TestSession *test, const char *line, const char *meant)
{
    says(test, line);
    assert_contains(text_view(&test->reply.complaint), meant);
}

static void loose_wording_does_what_is_meant(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    says(test, "var x1 >= 0\nvar p >= 0\nparam most := 3");
    assert_read_as(test, "min f1 = -x1", "minimize f1: -x1");
    assert_read_as(test, "max f2: p", "maximize f2: p");
    assert_read_as(test, "x1 + p <= 4", "subject to x1 + p <= 4");
    assert_read_as(test, "p - x1 <= most", "subject to p - x1 <= most");
    assert_read_as(test, "2*(x1 +\np) >= 1", "subject to 2*(x1 +");
    assert_read_as(test, "most = most - 1", "param most := 3 - 1");
    assert_contains(says(test, "p most <= 2"), "1");
    assert_contains(refuses(test, "2x1 <= 4"), "write 2*x1");
    assert_contains(refuses(test, "x2 <= 4"), "unknown name 'x2'");
    says(test, "explore\nweights 0 1");
    assert_near(printed(test, "f2"), 3, 1e-9);
    assert_contains(says(test, "help csv"), "column");
    assert_contains(says(test, "help data"), "data;");
    assert_contains(says(test, "help recordings"), "jsonl");
    test_session_close(test);
}

static void assert_completes(TestSession *test, const char *line, const char *word)
{
    Completions completions = complete_line(test->session, line);
    assert_int_equal(completions.words.count, 1);
    assert_string_equal(completions.words.items[0], word);
    completions_free(&completions);
}

static void a_table_opens_as_a_choice_among_its_rows(void **state)
{
    (void)state;
    write_file(
        "cars.csv",
        "Car;Price (\u20AC);Notes;Top Speed;2024;Boot\n"
        "Slow;10;;100;1;n/a\nOld Dear;30;sold;110,5;2;3\nMid;21;;120;3;3\nFast;30;;200;4;3\n");
    TestSession *test = test_session_open(NULL);
    says(test, "load cars.csv");
    assert_contains(text_view(&test->reply.complaint), "price, top_speed, in_2024.");
    assert_contains(text_view(&test->reply.complaint), "\"Boot\" is left out");
    assert_completes(test, "print pick[O", "\"Old Dear\"]");
    assert_completes(test, "s.t. pick[M", "Mid]");
    says(test, "min price max top_speed\ncontinue");
    assert_near(printed(test, "$points"), 3, 0);
    says(test, "in_2024 <= 3\nexplore\nweights 0 1");
    assert_near(printed(test, "pick[Mid]"), 1, 0);
    says(test, "export cars.svg\nsave cars.osp");
    assert_file_has("cars.svg", ">Mid<", "Old Dear");
    assert_file_has("cars.osp", "from \"cars.csv\" column \"Top Speed\"", "Old Dear");
    test_session_close(test);
}

static void any_table_with_headings_opens(void **state)
{
    (void)state;
    static const char *const TABLES[][2] = {
        {"make,model,cost\nA,x,1\nA,y,2\n", "cost_of[A,y]"},
        {"cost,pick,if\n1,1,1\n2,2,2\n", "cost_of[2]"},
        {"cost,car\n1,a\n2,b\n", "cost_of[b]"},
        {"year,cost\n2023,1\n2024,2\n", "cost_of[2024]"},
        {"name,cost\na,1\na,2\nTotal,3\n", "cost_of[2]"},
    };
    for (int i = 0; i < COUNT_OF(TABLES); i++) {
        write_file("t.csv", TABLES[i][0]);
        TestSession *test = test_session_open("t.csv");
        assert_near(printed(test, TABLES[i][1]), 2, 0);
        write_file("t.csv", "1,2\n3,4\n");
        assert_contains(refuses(test, "load t.csv"), "add a first line that names the columns");
        write_file("t.xlsx", "PK");
        assert_contains(refuses(test, "load t.xlsx"), "save its sheet as CSV");
        test_session_close(test);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loose_wording_does_what_is_meant),
        IN_SCRATCH(a_table_opens_as_a_choice_among_its_rows),
        IN_SCRATCH(any_table_with_headings_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
