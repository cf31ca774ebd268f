#include "base/memory.h"
#include "commands/keys.h"
#include "run/method.h"
#include "session/library.h"
#include "session/words.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

static const char OWN_LESSON[] =
    "# Mine\n> load beside.osp\nIt starts at {$lower}.\n---\n"
    "? Which?\n* low | $upper < 3\n* high | $upper >= 3\n> continue\nSo.\n---\n"
    "? How much?\n= $upper within 10%\n";
static const char BESIDE[] =
    "var x >= 0, <= 1; minimize f: 1 + x; minimize g: 2 - x/2; goal minimize f*g;";

static void assert_page_fits(const char *page)
{
    Text wrapped = {0};
    words_wrap(page, 0, 78, &wrapped);
    int lines = 0;
    for (const char *at = text_view(&wrapped); *at; at++)
        lines += *at == '\n';
    if (lines < 1 || lines > 5)
        fail_msg("%d lines:\n%s", lines, text_view(&wrapped));
    text_free(&wrapped);
}

// A wrong claim, or a question without exactly one true choice, fails the command.
static void walk_through(const char *name)
{
    TestSession *test = test_session_open_screen(NULL);
    char *line = string_printf("lesson %s", name);
    says(test, line);
    int questions = 0;
    for (Display display = session_display(test->session); display.in_lesson;
         display = session_display(test->session)) {
        assert_non_null(display.scene.timeline);
        assert_page_fits(display.lesson_page);
        if (tries(test, "answer 1"))
            questions++;
        else if (strstr(text_view(&test->reply.complaint), "no question is open"))
            says(test, "lesson next");
        else
            fail_msg("%s", text_view(&test->reply.complaint));
    }
    assert_true(questions >= 3);
    assert_false(session_display(test->session).unsaved);
    free(line);
    test_session_close(test);
}

static void every_bundled_lesson_is_borne_out_by_its_run(void **state)
{
    (void)state;
    Library library = library_list(SHELF_LESSONS);
    assert_true(library.count >= 11);
    for (int i = 0; i < library.count; i++) {
        assert_true(library.items[i].title[0] && library.items[i].description[0]);
        walk_through(library.items[i].name);
    }
    library_free(&library);
}

static void every_method_has_a_lesson(void **state)
{
    (void)state;
    for (int i = 0; method_at(i); i++) {
        Error error;
        char *path = library_resolve(SHELF_LESSONS, method_at(i)->name, &error);
        if (!path)
            fail_msg("%s", error.message);
        free(path);
    }
}

static void answers_are_marked_by_the_run(void **state)
{
    (void)state;
    write_file("mine.lesson", OWN_LESSON);
    write_file("beside.osp", BESIDE);
    TestSession *test = test_session_open(NULL);
    assert_contains(says(test, "lesson mine.lesson"), "-- Mine  1/3\nIt starts at 1.");
    assert_contains(says(test, ""), "[1] low");
    assert_contains(refuses(test, "answer 3"), "from 1 to 2");
    assert_contains(says(test, "answer 2"), "Not quite: the answer is \"low\". So.");
    assert_contains(says(test, "lesson back\nlesson next\nanswer 1"), "Right");
    assert_contains(says(test, "lesson next\nanswer 2.15"), "Right: the answer is 2");
    assert_contains(says(test, "lesson next"), "you predicted 1 of 2");
    refuses(test, "lesson next");
    test_session_close(test);
}

static void a_student_may_wander_off(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen(NULL);
    says(test, "set eps 0.5\nlesson polyblock\nlesson next");
    says(test, "continue\nmethod benson\nbreak incumbent\nnext");
    key_press(test->session, '2');
    test_session_settle(test);
    assert_contains(session_display(test->session).lesson_page, "Right");
    assert_near(printed(test, "$k"), 0, 0);
    says(test, "lesson finish");
    test_session_close(test);
}

// The example is taken from the help itself.
static void help_says_how_to_write_a_lesson_that_opens_by_its_name(void **state)
{
    (void)state;
    enum { EXAMPLE_COLUMNS = 31 };
    TestSession *test = test_session_open(NULL);
    Text example = {0};
    for (const char *rest = says(test, "help lesson"); *rest;) {
        char *line = words_take_line(&rest);
        if (line[0] == ' ' && !strstr(line, "(in a") && !strstr(line, "(at a") &&
            !strstr(line, "(always"))
            text_printf(&example, "%.*s\n", EXAMPLE_COLUMNS, line);
        free(line);
    }
    write_file("homework.lesson", text_view(&example));
    text_free(&example);
    test_session_close(test);

    test = test_session_open_screen("homework.lesson");
    assert_contains(session_display(test->session).lesson_heading, "The title  1/3");
    says(test, "lesson next");
    Text footer = {0};
    keys_footer(test->session, 80, &footer);
    assert_contains(text_view(&footer), "1-2 answer");
    text_free(&footer);
    assert_contains(says(test, "lesson finish"), "End of the lesson");
    test_session_close(test);
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "l:1:1: the lesson has no pages"},
        {"Text\n* a choice | 1\n", "l:2:1: choices"},
        {"? Why\n* only one | 1\n---\n", "l:3:1: a page may have one question"},
        {"? Why\n= 1 within lots\n", "l:2:1: a number reads"},
        {"> load disc\n> save x.osp\n", "l:2:1: a lesson cannot use `save`"},
        {"> lesson l\n", "l:1:1: a lesson cannot use `lesson`"},
        {"> load disc\n\n! $k > 5\n", "l:3:1: the run does not bear out"},
        {"? Which\n* a | 1\n* b | 1\n", "l:2:1: 2 of these choices hold"},
        {"It is {nothing}.\n", "l:1:1: "},
    };
    TestSession *test = test_session_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        write_file("l", cases[i][0]);
        assert_contains(refuses(test, "lesson l\nlesson finish"), cases[i][1]);
    }
    assert_int_equal(count_files(), 1);
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(every_bundled_lesson_is_borne_out_by_its_run),
        IN_SCRATCH(every_method_has_a_lesson),
        IN_SCRATCH(answers_are_marked_by_the_run),
        IN_SCRATCH(a_student_may_wander_off),
        IN_SCRATCH(help_says_how_to_write_a_lesson_that_opens_by_its_name),
        IN_SCRATCH(faults_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
