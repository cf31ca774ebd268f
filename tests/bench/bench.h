// The benchmark's parts. docs/benchmarks.md describes what it measures.
#pragma once

#include "bench/families.h"
#include "formats/generate.h"
#include "language/model.h"

// Seconds, except for the counts and megabytes.
typedef struct {
    Status status;
    int iterations, subproblems, points;
    double total;     // From the parsed model to the end of the run
    double processor; // The same in processor time
    double setup;     // The first step: assumptions, a feasible point and the payoff table
    double slowest_step, slowest_iteration; // After the first step
    double longest_silence;                 // Between two chances to answer a key
    double megabytes;
    double value;
} Measurement;

// measure.c
void bench_fail(const char *message) __attribute__((noreturn));
// Runs a model file in a process of its own, so that the peak memory is that run's. `options` are
// words such as "eps=1e-4".
Measurement measure_file(const char *path, const char *options);
// Of three runs, the one with the median time.
Measurement measure_median(const char *path, const char *options);
// The median processor time of a whole process; NaN if it cannot be started.
double time_command(const char *const *words);
// The same for up to three, which take turns so that they share the machine's ups and downs.
void time_commands(const char *const *const *commands, int count, double *seconds);
// What follows the label on its line of the last command's output. The caller frees it.
char *output_after(const char *label);

// models.c. These write into the current folder, and return the file's name.
const char *write_text(const char *path, const char *text);
const char *write_family(const char *family, GenerateSize size, int seed);
const char *write_zonotope(void);
const char *write_portfolio(int assets);
// A model of that family, or without one a product of quadratics, in SCIP's PIP format.
const char *write_for_scip(const char *model_path, const SignedFamily *family);

// textbook.c: every nondominated point of a yes/no model with whole coefficients, by one cold
// search of GLPK for each zone. Fills `points`, `subproblems` and `processor`.
Measurement measure_textbook(const char *path);

// peers.c: the suites that need another program on PATH.
void bench_bensolve(void);
void bench_scip(void);
void bench_signed(void); // Without SCIP, it times outspace alone

// display.c: times `goto` and a redraw on a run of 100,000 steps.
void bench_display(const char *path);
