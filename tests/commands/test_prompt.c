// Typing at the prompt: statements, files, scripts, prefixes, completion, help and keys.
#include "base/memory.h"
#include "base/random.h"
#include "base/text/unicode.h"
#include "commands/command.h"
#include "commands/complete.h"
#include "commands/keys.h"
#include "session/words.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

static void a_model_is_typed_changed_and_saved(void **state)
{
    (void)state;
    TestSession *test = test_session_open(NULL);
    assert_contains(refuses(test, "step"), "no model");
    says(test, "param a := 1\nvar x >= 0, <= 1\nminimize f: x + a");
    says(test, "minimize g: (2 -");
    assert_true(session_needs_more(test->session));
    says(test, "x)\ngoal minimize f*g^2\ncontinue");
    assert_near(printed(test, "$upper"), 2, 1e-3);
    says(test, "param a := 0.1\ncontinue");
    assert_near(printed(test, "$upper"), 0.4, 1e-3);
    assert_true(session_display(test->session).unsaved);
    says(test, "save \"my model.osp\"\nnew\nload my model.osp\ncontinue");
    assert_false(session_display(test->session).unsaved);
    assert_near(printed(test, "$upper"), 0.4, 1e-3);
    says(test, "param a := 1\nsave\nload my model.osp");
    assert_near(printed(test, "a"), 1, 0);
    test_session_close(test);
}

static void failures_keep_the_model_and_the_run(void **state)
{
    (void)state;
    static const char *const mistakes[] = {
        "load bad.osp", "load missing.osp", "load bad.jsonl",  "minimize f1: x1 + * 2",
        "drop x1",      "method lb",        "method nonsense", "set solver magic",
        "edit",         "save m.xyz",       "lesson bad.osp"};
    write_file("bad.osp", "var x;\n* what\n");
    write_file("bad.jsonl", "[1, 2]\n");
    setenv("VISUAL", "cp bad.osp", 1);
    TestSession *test = test_session_open("benson-1999");
    says(test, "goto 4");
    const Timeline *timeline = session_display(test->session).scene.timeline;
    for (int i = 0; i < COUNT_OF(mistakes); i++) {
        refuses(test, mistakes[i]);
        assert_ptr_equal(session_display(test->session).scene.timeline, timeline);
        assert_near(printed(test, "$k"), 4, 0);
    }
    test_session_close(test);
}

static void the_editor_gets_its_own_text_back_after_a_mistake(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    setenv("VISUAL", "sed -i 's/<= 1;/<= 4 +;/'", 1);
    assert_contains(refuses(test, "edit"), "Edit again");
    setenv("VISUAL", "sed -i 's/ +;/;/'", 1);
    says(test, "edit\nweights 1 0");
    assert_near(printed(test, "f1"), 0, 1e-5);
    setenv("VISUAL", "false", 1);
    assert_contains(refuses(test, "edit"), "unchanged");
    test_session_close(test);
}

static void the_latest_word_on_a_setting_wins(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "set eps=0.1\noption eps 0.01");
    assert_near(printed(test, "$eps"), 0.01, 0);
    says(test, "set eps 0.2\nmethod polyblock printed\nmethod benson");
    assert_near(printed(test, "$eps"), 0.2, 0);
    says(test, "unset eps");
    assert_near(printed(test, "$eps"), 0.01, 0);
    assert_contains(says(test, "load muu-tuyen-2002\ninfo model"), "Method: rlb");
    test_session_close(test);
}

static void scripts_nest_but_not_for_ever(void **state)
{
    (void)state;
    write_file("inner", "# a comment\r\nnext\r\n\r\nnext\r\n");
    write_file("outer", "source inner\nprint $k\nnonsense\nprint 1\n");
    write_file("loop", "source loop\nsource loop\n");
    TestSession *test = test_session_open("benson-1999");
    assert_contains(refuses(test, "source outer"), "outer:3: unknown command 'nonsense'");
    assert_contains(text_view(&test->reply.output), "$k = 1\n");
    assert_null(strstr(text_view(&test->reply.output), "1 = 1"));
    assert_contains(refuses(test, "source loop"), "nested");
    test_session_close(test);
}

static void prefixes_name_commands(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {{"s", "step"},
                                           {"cont", "continue"},
                                           {"se", "set"},
                                           {"sel", "select"},
                                           {"reverse-n", "reverse-next"},
                                           {"exp", "export"},
                                           {"li", "limit"},
                                           {"disp", "display"}};
    for (int i = 0; i < COUNT_OF(pairs); i++)
        assert_string_equal(command_find(pairs[i][0], NULL)->name, pairs[i][1]);
    Error error;
    assert_null(command_find("pl", &error));
    assert_contains(error.message, "play, plot");
    assert_null(command_find("contnue", &error));
    assert_contains(error.message, "did you mean continue?");
}

static void assert_completes(const TestSession *test, const char *line, const char *wanted)
{
    Completions found = complete_line(test->session, line);
    Text all = {0};
    text_add_bytes(&all, line, (size_t)found.start);
    for (int i = 0; i < found.words.count; i++)
        text_printf(&all, "%s%s", i > 0 ? "|" : "", found.words.items[i]);
    assert_string_equal(text_view(&all), wanted);
    text_free(&all);
    completions_free(&found);
}

static void tab_completes_commands_names_and_paths(void **state)
{
    (void)state;
    write_file("zebra.osp", "");
    TestSession *test = test_session_open("production");
    assert_completes(test, "reverse-", "reverse-continue|reverse-next|reverse-step");
    assert_completes(test, "i sub", "i subproblem");
    assert_completes(test, "method po", "method points|polyblock");
    assert_completes(test, "compare lb p", "compare lb printed");
    assert_completes(test, "print 2*st", "print 2*stools");
    assert_completes(test, "break $gap<$lo", "break $gap<$lower");
    assert_completes(test, "limit w", "limit waste");
    assert_completes(test, "subject to c: cab", "subject to c: cabinets");
    assert_completes(test, "load benson", "load benson-1999");
    assert_completes(test, "load ./z", "load ./zebra.osp");
    assert_completes(test, "lesson eff", "lesson efficiency");
    assert_completes(test, "view pa", "view pairs|parallel");
    assert_completes(test, "layer gh", "layer ghost");
    assert_completes(test, "set solver n", "set solver newton|nlopt");
    test_session_close(test);
}

static void assert_fits(const char *text, int columns)
{
    while (*text) {
        char *line = words_take_line(&text);
        if (utf8_width(line) > columns)
            fail_msg("too wide: %s", line);
        free(line);
    }
}

static void every_command_has_help_and_is_in_the_manual(void **state)
{
    (void)state;
    char *manual = read_file(SOURCE_DIR "/docs/commands.md");
    TestSession *test = test_session_open(NULL);
    assert_fits(says(test, "help\nhelp keys\nhelp values\nhelp language"), 78);
    for (int i = 0; command_at(i); i++) {
        char *line = string_printf("help %s", command_at(i)->name);
        char *entry = string_printf("`%s", command_at(i)->name);
        assert_contains(says(test, line), command_at(i)->summary);
        assert_contains(manual, entry);
        free(line);
        free(entry);
    }
    refuses(test, "help nonsense");
    free(manual);
    test_session_close(test);
}

static const char *footer_of(const TestSession *test, Text *footer)
{
    text_clear(footer);
    keys_footer(test->session, 79, footer);
    assert_fits(text_view(footer), 79);
    return text_view(footer);
}

static void keys_follow_the_mode(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen("benson-1999");
    Text footer = {0};
    assert_string_equal(
        footer_of(test, &footer),
        "s step  n next  c run  S/N back  x explore  Tab view  : command  ? help  q quit");
    for (int i = 0; i < 3; i++)
        key_press(test->session, 'n');
    test_session_settle(test);
    assert_near(printed(test, "$k"), 2, 0);

    key_press(test->session, 'c');
    assert_contains(footer_of(test, &footer), "pause");
    assert_true(key_is_view_only(test->session, '+') && key_press(test->session, '+'));
    assert_true(session_display(test->session).moving);
    key_press(test->session, 'x');
    assert_string_equal(session_display(test->session).state, "paused");

    assert_true(key_is_view_only(test->session, PRESS_LEFT));
    key_press(test->session, 'x');
    assert_false(key_is_view_only(test->session, PRESS_LEFT));
    assert_contains(footer_of(test, &footer), "Arrows slide");
    key_press(test->session, 'l');
    assert_string_equal(session_take_request(test->session).text, "limit ");
    text_free(&footer);
    test_session_close(test);
}

static void a_key_does_not_wait_for_the_first_step(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen("benson-1999");
    session_execute(test->session, ":method benson");
    key_press(test->session, 'n');
    Display display = session_display(test->session);
    assert_true(display.moving);
    assert_int_equal(display.scene.timeline->steps.count, 0);
    test_session_settle(test);
    assert_near(printed(test, "$k"), 0, 0);
    assert_contains(refuses(test, "subject to far: x1 >= 9\ncontinue"), "far");
    test_session_close(test);
}

static void unsaved_changes_are_not_lost_at_once(void **state)
{
    (void)state;
    TestSession *test = test_session_open_screen("disc");
    says(test, "subject to wall: x1 >= 1.2");
    assert_contains(refuses(test, "load production"), "unsaved");
    assert_string_equal(session_display(test->session).name, "disc");
    says(test, "load production");
    test_session_close(test);
}

static void type_something(TestSession *test, Random *random)
{
    static const char *const arguments[] = {"",
                                            "",
                                            "",
                                            "1",
                                            "2",
                                            "0",
                                            "-1",
                                            "1e9 1",
                                            "1 1",
                                            "1 2 3",
                                            "off",
                                            "next",
                                            "best",
                                            "made",
                                            "removed",
                                            "f1",
                                            "f2 f1",
                                            "x1 x2",
                                            "f1 <= 2",
                                            "$k > 1",
                                            "invariant",
                                            "cells",
                                            "point",
                                            "frontier",
                                            "model",
                                            "left",
                                            "3d",
                                            "decision bounds",
                                            "benson",
                                            "polyblock printed",
                                            "rlb",
                                            "eps 0.3",
                                            "variant printed",
                                            "count 4",
                                            "disc",
                                            "ellipsoid",
                                            "vertex-bound-trap",
                                            "\"",
                                            "%s"};
    static const char *const statements[] = {
        "drop f2",         "minimize f2: x2",         "var z >= 0, <= 1",
        "maximize f3: x1", "subject to no: x1 >= 99", "drop no"};
    int count = 0;
    while (command_at(count))
        count++;
    const Command *command = command_at(random_int(random, 0, count - 1));
    char *line = string_printf("%s %s", command->name,
                               arguments[random_int(random, 0, COUNT_OF(arguments) - 1)]);
    int kind = random_int(random, 0, 19);
    if (kind == 0)
        session_execute(test->session, statements[random_int(random, 0, COUNT_OF(statements) - 1)]);
    else if (kind < 8)
        key_press(test->session, kind < 3 ? random_int(random, PRESS_UP, PRESS_BACKSPACE)
                                          : random_int(random, ' ', '~'));
    else if (!(command->traits & COMMAND_OUTSIDE))
        session_execute(test->session, line);
    free(line);
}

static void any_order_of_commands_and_interrupts_leaves_a_scene_to_draw(void **state)
{
    (void)state;
    static const char *const examples[] = {"benson-1999", "three-factors", "muu-tuyen-2002",
                                           "thang-2018-2", "overtime"};
    Random random = {5};
    for (int i = 0; i < COUNT_OF(examples); i++) {
        TestSession *test = test_session_open_screen(examples[i]);
        Grid grid = grid_create(50, 14, true);
        for (int j = 0; j < 400; j++) {
            test->polls_left = random_int(&random, 2, 150);
            type_something(test, &random);
            test_session_settle(test);
            Display display = session_display(test->session);
            if (!display.scene.timeline) {
                session_load(test->session, examples[i]);
                test_session_settle(test);
                continue;
            }
            assert_true(display.scene.step < display.scene.timeline->steps.count);
            plot_draw(display.plot, display.comparing ? &display.rival : &display.scene, &grid,
                      grid_rect(&grid), NULL);
        }
        grid_free(&grid);
        test_session_close(test);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(a_model_is_typed_changed_and_saved),
        IN_SCRATCH(failures_keep_the_model_and_the_run),
        cmocka_unit_test(the_editor_gets_its_own_text_back_after_a_mistake),
        cmocka_unit_test(the_latest_word_on_a_setting_wins),
        IN_SCRATCH(scripts_nest_but_not_for_ever),
        cmocka_unit_test(prefixes_name_commands),
        IN_SCRATCH(tab_completes_commands_names_and_paths),
        cmocka_unit_test(every_command_has_help_and_is_in_the_manual),
        cmocka_unit_test(keys_follow_the_mode),
        cmocka_unit_test(a_key_does_not_wait_for_the_first_step),
        cmocka_unit_test(unsaved_changes_are_not_lost_at_once),
        cmocka_unit_test(any_order_of_commands_and_interrupts_leaves_a_scene_to_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
