#include "support/ui/program.h"

#include "base/text/text.h"
#include "support/check.h"
#include "support/scratch.h"

#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static char *take_file(const char *path)
{
    char *text = read_file(path);
    unlink(path);
    return text;
}

ProgramResult run_program(const char *arguments, const char *input)
{
    static ProgramResult result;
    write_file(".input", input);
    char shell[] = "/bin/sh";
    char option[] = "-c";
    char *command =
        string_printf("exec <.input >.output 2>.errors; '" BINARY_DIR "/outspace' %s", arguments);
    char *const words[] = {shell, option, command, NULL};
    pid_t child = 0;
    int status = 0;
    assert_int_equal(posix_spawn(&child, shell, NULL, NULL, words, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    free(command);
    unlink(".input");
    free(result.output);
    free(result.errors);
    result.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    result.output = take_file(".output");
    result.errors = take_file(".errors");
    return result;
}
