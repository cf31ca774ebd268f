// The program in a real terminal.
#include "base/memory.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/tmux.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXAMPLE "benson-1999 --method polyblock"
#define MODES "#{alternate_on} #{cursor_flag} #{mouse_any_flag}"

// Starts the program, and returns its process once the screen shows `sign`.
static pid_t start(Tmux *tmux, const char *environment, const char *arguments, const char *sign)
{
    char *script = string_printf("ulimit -c 0; stty -g > before; echo $$ > pid\n"
                                 "exec env %s outspace %s\n",
                                 environment, arguments);
    write_file("start", script);
    free(script);
    tmux_enter(tmux, "clear; sh start");
    tmux_wait_for(tmux, sign);
    char *text = read_file("pid");
    pid_t process = (pid_t)strtol(text, NULL, 10);
    free(text);
    assert_true(process > 1);
    return process;
}

// Waits for the shell, and checks that the terminal is as it was. Returns the screen.
static const char *expect_restored(Tmux *tmux)
{
    tmux_wait_for(tmux, "ready>");
    tmux_wait_for_format(tmux, MODES, "0 1 0");
    tmux_enter(tmux, "echo status $?; stty -g > after; echo che''cked");
    const char *screen = tmux_wait_for(tmux, "checked");
    char *before = read_file("before");
    char *after = read_file("after");
    assert_string_equal(before, after);
    free(before);
    free(after);
    return screen;
}

static void quit(Tmux *tmux)
{
    KEYS(tmux, "q");
    assert_contains(expect_restored(tmux), "status 0");
}

static void opens_an_example_from_the_gallery(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", "", "> benson-1999");
    tmux_wait_for_format(tmux, MODES, "1 0 1");
    KEYS(tmux, "Enter");
    tmux_wait_for(tmux, "paused");
    KEYS(tmux, "n", "n", "n");
    tmux_wait_for(tmux, "k 2 ");
    KEYS(tmux, "N");
    tmux_wait_for(tmux, "k 1 ");
    KEYS(tmux, "c");
    tmux_wait_for(tmux, "optimal");
    quit(tmux);
}

static void edits_alike_in_any_locale(void **state)
{
    Tmux *tmux = *state;
    tmux_enter(tmux, "localedef -i tr_TR -f UTF-8 ./tr_TR.UTF-8; echo made $?");
    tmux_wait_for(tmux, "made 0");
    // glibc's newlocale() leaks its copy of LOCPATH.
    const char *const locales[] = {"LC_ALL=C",
                                   "ASAN_OPTIONS=detect_leaks=0 LOCPATH=$PWD LC_ALL=tr_TR.UTF-8"};
    for (int i = 0; i < COUNT_OF(locales); i++) {
        start(tmux, locales[i], EXAMPLE, "paused");
        KEYS(tmux, ":print MIN(6, 9)*7\u00E9", "BSpace", "Enter");
        tmux_wait_for(tmux, "= 42");
        quit(tmux);
    }
}

static void arrows_follow_their_own_bindings_in_inputrc(void **state)
{
    Tmux *tmux = *state;
    write_file("inputrc", "\"\\e[A\": history-search-backward\n\"\\C-b\": kill-whole-line\n");
    start(tmux, "INPUTRC=inputrc", EXAMPLE, "paused");
    tmux_enter(tmux, ":print 6*7");
    tmux_wait_for(tmux, "= 42");
    tmux_enter(tmux, ":print 5*5");
    tmux_wait_for(tmux, "= 25");
    KEYS(tmux, ":print 6", "Up", "End", "Left", "1", "Enter");
    tmux_wait_for(tmux, "= 102");
    KEYS(tmux, ":", "C-r", "5*5", "End", "Left", "DC", "9", "Enter");
    tmux_wait_for(tmux, "= 45");
    quit(tmux);
}

static void follows_a_resize_also_after_the_prompt(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "LINES=24 COLUMNS=80", EXAMPLE, "paused");
    tmux_enter(tmux, ":print 6*7");
    tmux_wait_for(tmux, "= 42");
    KEYS(tmux, ":", "half typed");
    TMUX(tmux, "resize-window", "-x60", "-y20");
    assert_contains(tmux_wait_for(tmux, "Enlarge it"), "60x20");
    TMUX(tmux, "resize-window", "-x140", "-y45");
    tmux_wait_for(tmux, ": half typed");
    tmux_wait_for_format(tmux, "#{cursor_x} #{cursor_y}", "12 44");
    KEYS(tmux, "Escape");
    tmux_wait_until_gone(tmux, "half typed");
    quit(tmux);
}

static void restores_the_terminal_when_killed(void **state)
{
    Tmux *tmux = *state;
    static const int SIGNALS[] = {SIGTERM, SIGHUP, SIGQUIT, SIGABRT, SIGSEGV};
    for (int i = 0; i < COUNT_OF(SIGNALS); i++) {
        kill(start(tmux, "", EXAMPLE, "paused"), SIGNALS[i]);
        assert_null(strstr(expect_restored(tmux), "status 0"));
    }
}

static void suspends_and_comes_back(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", EXAMPLE, "paused");
    KEYS(tmux, "C-z");
    expect_restored(tmux);
    tmux_enter(tmux, "clear; fg");
    tmux_wait_for(tmux, "paused");
    tmux_wait_for_format(tmux, MODES, "1 0 1");
    KEYS(tmux, "n");
    tmux_wait_for(tmux, "k 0 ");
    quit(tmux);
}

// What the kernel says of a process, or "" once it has gone.
static char *process_file(pid_t process, const char *name)
{
    char *path = string_printf("/proc/%d/%s", (int)process, name);
    char bytes[4096] = "";
    FILE *file = fopen(path, "r");
    if (file) {
        bytes[fread(bytes, 1, sizeof bytes - 1, file)] = '\0';
        fclose(file);
    }
    free(path);
    return string_copy(bytes);
}

// The status counts context switches, so it changes whenever the process wakes.
static void sleeps_when_idle(void **state)
{
    Tmux *tmux = *state;
    pid_t process = start(tmux, "", EXAMPLE, "paused");
    bool slept = false;
    for (int tries = 0; !slept; tries += 50) {
        char *before = process_file(process, "status");
        sleep(1);
        char *after = process_file(process, "status");
        slept = strstr(after, "S (sleeping)") &&
                strcmp(strstr(before, "voluntary"), strstr(after, "voluntary")) == 0;
        free(before);
        free(after);
        tmux_be_patient(tmux, &tries, "a second without waking");
    }
}

static void ends_with_its_terminal_even_under_nohup(void **state)
{
    Tmux *tmux = *state;
    tmux_enter(tmux, "trap '' HUP");
    pid_t process = start(tmux, "", EXAMPLE, "paused");
    TMUX(tmux, "new-window", "cat", ";", "kill-window", "-t0");
    bool gone = false;
    for (int tries = 0; !gone; tmux_be_patient(tmux, &tries, "the end of the process")) {
        char *status = process_file(process, "status");
        gone = !*status || strstr(status, "Z (zombie)");
        free(status);
    }
}

static void pauses_a_long_run_and_keeps_it(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", "benson-1999 --method points --set count=100000 --max-iter 100000", "paused");
    static const char *const PAUSES[] = {"C-c", "s"};
    for (int i = 0; i < COUNT_OF(PAUSES); i++) {
        KEYS(tmux, "c");
        tmux_wait_for(tmux, "running");
        tmux_wait_for(tmux, "  k ");
        KEYS(tmux, PAUSES[i]);
        assert_contains(tmux_wait_for(tmux, "paused"), "  k ");
    }
    quit(tmux);
}

static void keeps_to_ascii_without_colour_when_asked(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", EXAMPLE, "paused");
    tmux_wait_for(tmux, "\342\240"); // Braille
    assert_contains(TMUX(tmux, "capture-pane", "-pe"), "[38;5;");
    quit(tmux);
    static const char *const PLAIN[] = {"NO_COLOR=1 LANG=C", "TERM=xterm-mono LC_ALL=POSIX"};
    for (int i = 0; i < COUNT_OF(PLAIN); i++) {
        start(tmux, PLAIN[i], EXAMPLE, "paused");
        KEYS(tmux, "a", "n");
        tmux_wait_for(tmux, "k 0 ");
        for (const char *at = TMUX(tmux, "capture-pane", "-pe"); *at; at++)
            assert_false(*at & 0x80 || (strncmp(at, "\033[3", 3) == 0 && at[3] != '9'));
        quit(tmux);
    }
}

static void makes_do_with_an_unknown_or_dumb_terminal(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "TERM=not-yet-invented", EXAMPLE, "paused");
    quit(tmux);
    start(tmux, "TERM=dumb", EXAMPLE, "plain text");
    tmux_enter(tmux, "print 6*7");
    tmux_wait_for(tmux, "= 42");
    tmux_enter(tmux, "quit");
    assert_contains(expect_restored(tmux), "status 0");
}

static void runs_the_commands_of_its_call(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", "-e 'lesson efficiency'", "Enter go on");
    quit(tmux);
}

static void reports_a_missing_file_to_the_shell(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", "nowhere.osp", "nowhere.osp");
    assert_contains(expect_restored(tmux), "status 2");
}

static void takes_a_pasted_model_and_asks_before_losing_it(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", "", "> benson-1999");
    TMUX(tmux, "set-buffer", "var 成 >= 0, <= 1\nminimize a: 成\nminimize b: (1 - 成)^2\n", ";",
         "paste-buffer", "-p");
    tmux_wait_for(tmux, "minimize b");
    KEYS(tmux, "Enter");
    tmux_wait_for(tmux, "model:");
    KEYS(tmux, "Escape");
    tmux_wait_for(tmux, "q quit");
    tmux_wait_for(tmux, "paused");
    KEYS(tmux, "q");
    tmux_wait_for(tmux, "not saved");
    KEYS(tmux, "s");
    tmux_enter(tmux, "kept.osp");
    assert_contains(expect_restored(tmux), "status 0");
    char *saved = read_file("kept.osp");
    assert_contains(saved, "minimize a: 成");
    free(saved);
}

static void remembers_lines_between_runs(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "XDG_STATE_HOME=$HOME/state", EXAMPLE, "paused");
    tmux_enter(tmux, ":print 6*7");
    quit(tmux);
    char *history = read_file("state/outspace/history");
    assert_string_equal(history, "print 6*7\n");
    free(history);
    start(tmux, "XDG_STATE_HOME=$HOME/state", EXAMPLE, "paused");
    KEYS(tmux, ":", "Up", "Enter");
    tmux_wait_for(tmux, "= 42");
    quit(tmux);
}

static void lends_the_terminal_to_the_editor(void **state)
{
    Tmux *tmux = *state;
    write_file("editor", "tail -n1 \"$1\"; echo type now; read l; echo \"$l\" >> \"$1\"\n");
    start(tmux, "VISUAL='sh editor'", EXAMPLE, "paused");
    KEYS(tmux, "e");
    tmux_wait_for(tmux, "type now");
    tmux_wait_for_format(tmux, MODES, "0 1 0");
    tmux_enter(tmux, "subject to typo: x1 <= nonsense");
    tmux_wait_for(tmux, "paused");
    tmux_wait_for(tmux, "nonsense");
    TMUX(tmux, "send-keys", "-R", ";", "send-keys", "e");
    tmux_wait_for_format(tmux, MODES, "0 1 0");
    tmux_wait_for(tmux, "subject to typo: x1 <= nonsense\ntype now");
}

static void answers_the_mouse_unless_it_is_off(void **state)
{
    Tmux *tmux = *state;
    start(tmux, "", EXAMPLE, "paused");
    KEYS(tmux, "-l", "\033[<0;11;24M\033[<0;11;24m"); // "n next" in the footer
    tmux_wait_for(tmux, "k 0 ");
    tmux_enter(tmux, ":mouse off");
    tmux_wait_for_format(tmux, MODES, "1 0 0");
    quit(tmux);
}

#define IN_TERMINAL(test) cmocka_unit_test_setup_teardown(test, tmux_setup, tmux_teardown)

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        IN_TERMINAL(opens_an_example_from_the_gallery),
        IN_TERMINAL(edits_alike_in_any_locale),
        IN_TERMINAL(arrows_follow_their_own_bindings_in_inputrc),
        IN_TERMINAL(follows_a_resize_also_after_the_prompt),
        IN_TERMINAL(restores_the_terminal_when_killed),
        IN_TERMINAL(suspends_and_comes_back),
        IN_TERMINAL(sleeps_when_idle),
        IN_TERMINAL(ends_with_its_terminal_even_under_nohup),
        IN_TERMINAL(pauses_a_long_run_and_keeps_it),
        IN_TERMINAL(keeps_to_ascii_without_colour_when_asked),
        IN_TERMINAL(makes_do_with_an_unknown_or_dumb_terminal),
        IN_TERMINAL(runs_the_commands_of_its_call),
        IN_TERMINAL(reports_a_missing_file_to_the_shell),
        IN_TERMINAL(takes_a_pasted_model_and_asks_before_losing_it),
        IN_TERMINAL(remembers_lines_between_runs),
        IN_TERMINAL(lends_the_terminal_to_the_editor),
        IN_TERMINAL(answers_the_mouse_unless_it_is_off),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
