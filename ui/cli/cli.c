#include "cli/cli.h"

#include "base/memory.h"
#include "cli/output.h"
#include "cli/solve.h"
#include "cli/verify.h"
#include "commands/host.h"
#include "engines/engines.h"
#include "screen/explorer.h"

#include <signal.h>
#include <unistd.h>

static int print(const Options *options)
{
    Text out = {0};
    Error error = {0};
    bool made = true;
    if (options->action == ACTION_HELP)
        options_write_help(&out);
    else if (options->action == ACTION_VERSION)
        text_add(&out, "outspace " OUTSPACE_VERSION "\n");
    else
        made = generate_model(options->launch.model, options->size, options->seed, &out, &error);
    made = made && output_write(&out, &error);
    text_free(&out);
    return made ? 0 : output_error(&error);
}

static int dispatch(const Options *options)
{
    if (options->action == ACTION_SOLVE)
        return solve_run(options);
    if (options->action == ACTION_VERIFY)
        return verify_command(options);
    if (options->action == ACTION_EXPLORE && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        return explorer_run(&options->launch);
    if (options->action == ACTION_EXPLORE || options->action == ACTION_BATCH)
        return batch_run(&options->launch);
    return print(options);
}

int cli_run(int argc, char **argv)
{
    // A closed pipe or a file size limit then fails the write, which is reported.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    engines_use_one_thread();
    memory_keep_freed();
    Options options;
    Error error = {0};
    int code = options_parse(&options, argc, argv, &error) ? dispatch(&options)
                                                           : solve_fail(&options, &error);
    options_free(&options);
    return code;
}
