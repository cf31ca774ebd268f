#include "cli/solve.h"

#include "cli/output.h"
#include "cli/table.h"
#include "formats/load.h"
#include "formats/result.h"
#include "problem/window.h"
#include "run/run.h"
#include "session/library.h"
#include "session/window_search.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static const double PROGRESS_SECONDS = 0.2;

static volatile sig_atomic_t stop_requested;

typedef struct {
    const Timeline *timeline; // NULL while the model loads
    bool has_terminal, is_shown;
    double began, next_update;
    double time_limit; // Until there is a run, which keeps to it by itself
    Text rows; // Not yet written. A write for each would take longer than a small subproblem.
    double next_write;
    Error failure; // Of a write
} Progress;

static void request_stop(int signal_number)
{
    (void)signal_number;
    stop_requested = 1;
}

static void catch_stops(void)
{
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void hide_progress(Progress *progress)
{
    if (progress->is_shown)
        fputs("\r\033[K", stderr);
    progress->is_shown = false;
}

static bool is_late_to_start(const Progress *progress)
{
    return !progress->timeline && clock_seconds() - progress->began > progress->time_limit;
}

static void write_rows(Progress *progress)
{
    if (progress->rows.length == 0)
        return;
    if (progress->is_shown && isatty(STDOUT_FILENO))
        hide_progress(progress);
    output_write_safe(&progress->rows, &progress->failure);
    progress->next_write = clock_seconds() + PROGRESS_SECONDS / 10;
}

static bool show_progress(void *context)
{
    Progress *progress = context;
    if (progress->rows.length > 0 && clock_seconds() > progress->next_write)
        write_rows(progress);
    if (progress->has_terminal && clock_seconds() > progress->next_update) {
        Text line = {0};
        if (progress->timeline)
            table_write_progress(progress->timeline, &line);
        else
            text_add(&line, "reading the model");
        fprintf(stderr, "\r%s, %.1f s (Ctrl-C stops)\033[K", text_view(&line),
                clock_seconds() - progress->began);
        text_free(&line);
        progress->is_shown = true;
        progress->next_update = clock_seconds() + PROGRESS_SECONDS;
    }
    return stop_requested || is_late_to_start(progress);
}

int solve_fail(const Options *options, const Error *error)
{
    Text out = {0};
    if (options->json)
        result_write_failure(error, &out);
    output_write(&out, NULL);
    return output_error(error);
}

// Prints each row as it comes, unless the result is to be JSON.
static bool run_with_table(Run *run, bool json, Progress *progress, Error *error)
{
    const Timeline *timeline = run_timeline(run);
    run_unwatched(run);
    for (int printed = 0; !progress->failure.status && run_step(run) == RUN_STEPPED;) {
        if (!json && timeline->steps.count == 1)
            table_write_heading(timeline, &progress->rows);
        for (; !json && printed < timeline->iterations.count; printed++)
            table_write_row(timeline, printed, &progress->rows);
    }
    run_abandon(run, "interrupted");
    write_rows(progress);
    if (progress->failure.status)
        *error = progress->failure;
    return !progress->failure.status;
}

static int report(const Timeline *timeline, bool json)
{
    int last = timeline->steps.count - 1;
    Text out = {0};
    Error error;
    if (!json && last >= 0)
        table_write_summary(timeline, &out);
    if (!(json ? result_stream(timeline, last, output_write, &error)
               : output_write_safe(&out, &error)))
        return output_error(&error);
    char *message = result_message(timeline, last);
    if (message[0]) {
        error_set(&error, timeline->result.status, "%s", message);
        error_add_detail(&error, "%s", timeline->result.detail);
        output_error(&error);
    }
    free(message);
    return status_exit_code(timeline->result.status);
}

static bool is_out_of_time(void *context)
{
    const Progress *progress = context;
    return stop_requested || clock_seconds() - progress->began > progress->time_limit;
}

// A script must not take a part of a frontier for the whole, so the window is only offered.
static void suggest_window(const Run *run, const Settings *overrides, Progress *progress)
{
    const Timeline *timeline = run_timeline(run);
    double worst[MAX_OUTCOMES] = {0};
    if (timeline->steps.count > 0 ||
        window_search(run_problem(run), overrides, timeline->result.status,
                      (Interrupt){is_out_of_time, progress}, worst) != STATUS_OK)
        return;
    Settings chosen = {0};
    window_set(run_problem(run), worst, &chosen);
    Text note = {0};
    text_add(&note, "to solve the part of the frontier where ");
    window_describe_limits(run_problem(run), worst, &note);
    text_printf(&note, ", add --set 'window=%s'", settings_text(&chosen, &WINDOW_OPTION));
    output_note(text_view(&note));
    text_free(&note);
}

static Run *start_run(const Model *model, const Settings *overrides, Progress *progress,
                      Error *error)
{
    Settings settings = settings_merge(&model->settings, overrides);
    progress->time_limit = settings_number(&settings, &TIME_LIMIT_OPTION);
    double loading = clock_seconds() - progress->began;
    Run *run = run_create(model, overrides, (Interrupt){show_progress, progress}, error);
    if (run) {
        run_count_time(run, loading);
        progress->timeline = run_timeline(run);
    }
    return run;
}

int solve_run(const Options *options)
{
    const Launch *launch = &options->launch;
    Progress progress = {.has_terminal = isatty(STDERR_FILENO), .began = clock_seconds()};
    progress.next_update = progress.began + PROGRESS_SECONDS;
    progress.time_limit = settings_number(&launch->overrides, &TIME_LIMIT_OPTION);
    Interrupt interrupt = {show_progress, &progress};
    catch_stops();

    Error error = {0};
    char *path = library_resolve(SHELF_EXAMPLES, launch->model, &error);
    Model *model = path ? model_load(path, launch->data_path, interrupt, &error) : NULL;
    for (int i = 0; model_note(model, i); i++) {
        hide_progress(&progress);
        output_note(model_note(model, i));
    }
    Run *run = model ? start_run(model, &launch->overrides, &progress, &error) : NULL;
    if (error.status == STATUS_INTERRUPTED && is_late_to_start(&progress))
        error_set(&error, STATUS_LIMIT,
                  "stopped at the time limit of %g seconds, while %s the model",
                  progress.time_limit, model ? "setting up" : "reading");
    bool ran = run && run_with_table(run, options->json, &progress, &error);
    hide_progress(&progress);
    int code = ran ? report(run_timeline(run), options->json) : solve_fail(options, &error);
    if (ran)
        suggest_window(run, &launch->overrides, &progress);

    run_free(run);
    model_free(model);
    free(path);
    return code;
}
