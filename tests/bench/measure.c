#include "bench/bench.h"

#include "base/file.h"
#include "base/memory.h"
#include "formats/load.h"
#include "run/run.h"
#include "support/option_words.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

typedef struct {
    double last_poll, longest;
} Silence;

void bench_fail(const char *message)
{
    fprintf(stderr, "bench: %s\n", message);
    exit(1);
}

static bool note_poll(void *context)
{
    Silence *silence = context;
    double now = clock_seconds();
    silence->longest = fmax(silence->longest, now - silence->last_poll);
    silence->last_poll = now;
    return false;
}

static void time_steps(Run *run, Measurement *result)
{
    const Timeline *timeline = run_timeline(run);
    double iteration = 0;
    for (double before = clock_seconds(); run_step(run) == RUN_STEPPED;) {
        double taken = clock_seconds() - before;
        const Step *step = &ARRAY_LAST(timeline->steps);
        if (step->iteration == SETUP_ITERATION) {
            result->setup += taken;
        } else {
            iteration = taken + (step[-1].iteration == step->iteration ? iteration : 0);
            result->slowest_step = fmax(result->slowest_step, taken);
            result->slowest_iteration = fmax(result->slowest_iteration, iteration);
        }
        result->subproblems = step->subproblems;
        result->value = step->upper;
        before = clock_seconds();
    }
    result->status = timeline->result.status;
    result->iterations = timeline->iterations.count;
    for (int i = 0; i < timeline->shapes.count; i++)
        result->points += timeline->shapes.items[i].role == ROLE_POINT &&
                          timeline->shapes.items[i].retired == NEVER;
}

static Measurement measure_here(const char *path, const char *options)
{
    Error error;
    Settings settings = {0};
    Model *model = model_load(path, NULL, NO_INTERRUPT, &error);
    if (!model || !option_words_read(&settings, options, &error))
        bench_fail(error.message);
    clock_t ticks = clock();
    double began = clock_seconds();
    Silence silence = {.last_poll = began};
    Run *run = run_create(model, &settings, (Interrupt){note_poll, &silence}, &error);
    if (!run)
        bench_fail(error.message);
    Measurement result = {0};
    time_steps(run, &result);
    result.total = clock_seconds() - began;
    result.processor = (double)(clock() - ticks) / CLOCKS_PER_SEC;
    result.longest_silence = silence.longest;
    return result;
}

Measurement measure_file(const char *path, const char *options)
{
    int ends[2];
    fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        bench_fail("cannot start a process");
    Measurement result = {0};
    if (child == 0) {
        result = measure_here(path, options);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    close(ends[1]);
    if (read(ends[0], &result, sizeof result) != sizeof result)
        bench_fail("a run ended without a result");
    close(ends[0]);
    struct rusage usage;
    wait4(child, NULL, 0, &usage);
    result.megabytes = (double)usage.ru_maxrss / 1024;
    return result;
}

static int by_total(const void *a, const void *b)
{
    double difference = ((const Measurement *)a)->total - ((const Measurement *)b)->total;
    return (difference > 0) - (difference < 0);
}

Measurement measure_median(const char *path, const char *options)
{
    Measurement runs[3];
    for (int i = 0; i < COUNT_OF(runs); i++)
        runs[i] = measure_file(path, options);
    qsort(runs, COUNT_OF(runs), sizeof runs[0], by_total);
    return runs[1];
}

static double time_once(const char *const *words)
{
    Strings copies = {0};
    ARRAY_PUSH(copies, string_copy(words[0]));
    for (int i = 1; words[i]; i++)
        ARRAY_PUSH(copies, string_copy(words[i]));
    ARRAY_PUSH(copies, NULL);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "output.txt",
                                     O_WRONLY | O_CREAT | O_TRUNC, 0644);
    struct rusage usage = {0};
    pid_t child = 0;
    bool ran = posix_spawnp(&child, words[0], &actions, NULL, copies.items, environ) == 0 &&
               wait4(child, NULL, 0, &usage) == child;
    posix_spawn_file_actions_destroy(&actions);
    strings_free(&copies);
    double micro = (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
    return ran ? (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) + 1e-6 * micro : NAN;
}

// Quick ones are noisier, so they get more turns.
void time_commands(const char *const *const *commands, int count, double *seconds)
{
    enum { MOST_COMMANDS = 3, MOST_TURNS = 21, ENOUGH_SECONDS = 2 };
    Measurement runs[MOST_COMMANDS][MOST_TURNS];
    int turns = 0;
    for (double spent = 0; turns % 2 == 0 || (turns < MOST_TURNS && spent < ENOUGH_SECONDS);
         turns++)
        for (int i = 0; i < count; i++)
            spent += runs[i][turns].total = time_once(commands[i]);
    for (int i = 0; i < count; i++) {
        qsort(runs[i], (size_t)turns, sizeof runs[i][0], by_total);
        seconds[i] = runs[i][turns / 2].total;
    }
}

double time_command(const char *const *words)
{
    double seconds = NAN;
    time_commands(&words, 1, &seconds);
    return seconds;
}

char *output_after(const char *label)
{
    Text output = {0};
    file_read("output.txt", INT_MAX, NO_INTERRUPT, &output, NULL);
    const char *at = strstr(text_view(&output), label);
    at = at ? at + strlen(label) : "";
    at += strspn(at, " :");
    char *said = string_copy_part(at, strcspn(at, "\n"));
    text_free(&output);
    return said;
}
