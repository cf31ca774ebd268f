#include "support/ui/tmux.h"

#include "base/memory.h"
#include "support/check.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 64, MOST_TRIES = 4000, PAUSE_MICROSECONDS = 25000 };

extern char **environ;

static void run(char **arguments, Text *output)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child = 0;
    int failure = posix_spawnp(&child, "tmux", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char bytes[4096];
    for (ssize_t length; (length = read(ends[0], bytes, sizeof bytes)) > 0;)
        text_add_bytes(output, bytes, (size_t)length);
    close(ends[0]);
    if (failure)
        fail_msg("cannot run tmux: %s", strerror(failure));
    waitpid(child, NULL, 0);
}

const char *tmux_command(Tmux *tmux, const char *const *words)
{
    char *arguments[MOST_WORDS] = {string_copy("tmux"), string_copy("-uf/dev/null"),
                                   string_copy("-Ssocket")};
    int count = 3;
    for (; *words && count + 1 < MOST_WORDS; words++)
        arguments[count++] = string_copy(*words);
    text_clear(&tmux->answer);
    run(arguments, &tmux->answer);
    while (count > 0)
        free(arguments[--count]);
    return text_view(&tmux->answer);
}

int tmux_setup(void **state)
{
    Tmux *tmux = NEW(Tmux);
    assert_int_equal(scratch_enter(&tmux->scratch), 0);
    char folder[PATH_MAX];
    assert_non_null(getcwd(folder, sizeof folder));
    *state = tmux;
    const char *path = "PATH=" BINARY_DIR ":/usr/bin:/bin";
    char *home = string_printf("HOME=%s", folder);
    TMUX(tmux, "new-session", "-d", "-x80", "-y24", "-c", folder, "env", "-i", home, path,
         "TERM=screen-256color", "LANG=C.UTF-8", "PS1=ready> ", "sh", "-i");
    free(home);
    tmux_wait_for(tmux, "ready>");
    return 0;
}

int tmux_teardown(void **state)
{
    Tmux *tmux = *state;
    TMUX(tmux, "kill-server");
    int result = scratch_leave(&tmux->scratch);
    text_free(&tmux->answer);
    free(tmux);
    return result;
}

void tmux_enter(Tmux *tmux, const char *line)
{
    KEYS(tmux, "-l", line, ";", "send-keys", "Enter");
}

void tmux_be_patient(Tmux *tmux, int *tries, const char *awaited)
{
    if (++*tries > MOST_TRIES) {
        fputs(TMUX(tmux, "capture-pane", "-p"), stderr);
        fail_msg("waited in vain for: %s", awaited);
    }
    usleep(PAUSE_MICROSECONDS);
}

static const char *wait_for_screen(Tmux *tmux, const char *text, bool present)
{
    for (int tries = 0; (strstr(TMUX(tmux, "capture-pane", "-p"), text) != NULL) != present;)
        tmux_be_patient(tmux, &tries, text);
    return text_view(&tmux->answer);
}

const char *tmux_wait_for(Tmux *tmux, const char *text)
{
    return wait_for_screen(tmux, text, true);
}

const char *tmux_wait_until_gone(Tmux *tmux, const char *text)
{
    return wait_for_screen(tmux, text, false);
}

void tmux_wait_for_format(Tmux *tmux, const char *format, const char *value)
{
    for (int tries = 0; strncmp(TMUX(tmux, "display", "-p", format), value, strlen(value)) != 0;)
        tmux_be_patient(tmux, &tries, format);
}
