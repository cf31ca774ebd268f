// Whole processes of outspace against those of Bensolve and SCIP.
#include "bench/bench.h"

#include "base/memory.h"
#include "bench/families.h"
#include "formats/load.h"
#include "numeric/interval.h"

#include <stdio.h>
#include <string.h>

enum { FRONTIER_SEEDS = 3, PRODUCT_SEEDS = 10, SIGNED_SEEDS = 3 };

typedef struct {
    const char *family;
    GenerateSize size; // A grid has n hours
} Frontier;

static const Frontier FRONTIERS[] = {
    {"linear-frontier", {2, 10, 10}},
    {"linear-frontier", {2, 50, 60}},
    {"linear-frontier", {2, 200, 300}},
    {"linear-frontier", {3, 20, 30}},
    {"linear-frontier", {3, 60, 100}},
    {"linear-frontier", {4, 10, 15}},
    {"linear-frontier", {4, 30, 40}},
    {"linear-frontier", {5, 15, 20}},
    {"assignment", {2, 1, 40}},
    {"assignment", {3, 1, 10}},
    {"assignment", {3, 1, 20}},
    {"assignment", {3, 1, 40}},
    {"assignment", {4, 1, 10}},
    {"grid", {2, 1, 24}},
    {"grid", {2, 1, 72}},
    {"grid", {2, 1, 168}},
};

// Over the models of a row of the table, or of all rows.
typedef struct {
    int count;
    Interval ours, theirs, ratios;
    double logarithms;
} Tally;

static Interval widen(Interval range, int count, double value)
{
    return count == 0 ? (Interval){value, value}
                      : (Interval){fmin(range.low, value), fmax(range.high, value)};
}

static void tally(Tally *sum, double ours, double theirs)
{
    sum->ours = widen(sum->ours, sum->count, ours);
    sum->theirs = widen(sum->theirs, sum->count, theirs);
    sum->ratios = widen(sum->ratios, sum->count, theirs / ours);
    sum->logarithms += log(theirs / ours);
    sum->count++;
}

static void print_tally(const char *name, const Tally *sum)
{
    printf("| %s | %.0f–%.0f | %.0f–%.0f | %.1f–%.1f |\n", name, 1e3 * sum->ours.low,
           1e3 * sum->ours.high, 1e3 * sum->theirs.low, 1e3 * sum->theirs.high, sum->ratios.low,
           sum->ratios.high);
}

static bool is_on_path(const char *const *words)
{
    bool is_there = !isnan(time_command(words));
    if (!is_there)
        printf("%s is not on PATH\n", words[0]);
    return is_there;
}

// An assignment's linear relaxation has whole vertices.
static const char *write_frontier(const Frontier *frontier, int seed)
{
    Text text = {0};
    Error error;
    if (strcmp(frontier->family, "grid") == 0)
        write_grid(&text, frontier->size.n, 0, (uint64_t)seed);
    else if (!generate_model(frontier->family, frontier->size, (uint64_t)seed, &text, &error))
        bench_fail(error.message);
    text_add(&text, "option relax on;\n");
    Model *model =
        model_load(write_text("model.osp", text_view(&text)), NULL, NO_INTERRUPT, &error);
    if (!model || !model_save(model, "model.vlp", &error))
        bench_fail(error.message);
    model_free(model);
    text_free(&text);
    return "model.vlp";
}

static void race_bensolve(const char *path, Tally *row, Tally *all)
{
    const char *const *commands[] = {
        (const char *[]){"bensolve", path, NULL},
        (const char *[]){"bensolve", path, "-A", "dual", "-a", "dual", NULL},
        (const char *[]){PROGRAM, "solve", path, NULL}};
    double seconds[COUNT_OF(commands)];
    time_commands(commands, COUNT_OF(commands), seconds);
    char *verdict = output_after("the frontier is");
    if (strcmp(verdict, "exact") != 0)
        bench_fail("a linear frontier is not exact");
    free(verdict);
    tally(row, seconds[2], fmin(seconds[0], seconds[1]));
    tally(all, seconds[2], fmin(seconds[0], seconds[1]));
}

void bench_bensolve(void)
{
    if (!is_on_path((const char *[]){"bensolve", "--help", NULL}))
        return;
    printf("| Model | outspace ms | Bensolve ms | Ratio |\n| --- | --: | --: | --: |\n");
    Tally all = {0};
    Tally row = {0};
    race_bensolve(write_zonotope(), &row, &all);
    print_tally("A zonotope", &row);
    for (const Frontier *at = FRONTIERS; at < FRONTIERS + COUNT_OF(FRONTIERS); at++) {
        row = (Tally){0};
        for (int seed = 1; seed <= FRONTIER_SEEDS; seed++)
            race_bensolve(write_frontier(at, seed), &row, &all);
        char *name =
            string_printf("%s p=%d m=%d n=%d", at->family, at->size.p, at->size.m, at->size.n);
        print_tally(name, &row);
        free(name);
    }
    printf("\nOf %d ratios, the geometric mean is %.1f and the least is %.2f\n", all.count,
           exp(all.logarithms / all.count), all.ratios.low);
}

// Its limit is in wall time, since its processor clock would double the time that it takes.
static char *scip_script(const char *path)
{
    return string_printf("set limits gap 1e-4 set limits time 20 read %s optimize quit", path);
}

static void race_scip(const char *family, int seed)
{
    const char *path = write_family(family, (GenerateSize){4, 60, 100}, seed);
    double value = measure_file(path, "eps=1e-4").value;
    char *script = scip_script(write_for_scip(path, NULL));
    const char *const *commands[] = {
        (const char *[]){PROGRAM, "solve", path, "--eps", "1e-4", NULL},
        (const char *[]){"scip", "-c", script, NULL}};
    double seconds[COUNT_OF(commands)];
    time_commands(commands, COUNT_OF(commands), seconds);
    char *status = output_after("SCIP Status");
    char *bound = output_after("Primal Bound");
    printf("| %s, seed %d | %.0f | %.0f | %.1f | %.7g | %.7g | %s |\n", family, seed,
           1e3 * seconds[0], 1e3 * seconds[1], seconds[1] / seconds[0], value, strtod(bound, NULL),
           status);
    free(script);
    free(status);
    free(bound);
}

void bench_scip(void)
{
    if (!is_on_path((const char *[]){"scip", "--version", NULL}))
        return;
    printf("| Model, p=4 60x100 | outspace ms | SCIP ms | Ratio | Value | SCIP's value | "
           "SCIP's status |\n| --- | --: | --: | --: | --: | --: | --- |\n");
    for (int seed = 1; seed <= PRODUCT_SEEDS; seed++)
        race_scip("product-linear", seed);
    race_scip("product-quadratic", 1);
}

// SCIP's time, or its limit. Its best point may not beat our bound, nor our best point its bound.
static double time_scip(const char *path, SignedFamily family, double value, int *unfinished)
{
    char *script = scip_script(write_for_scip(path, &family));
    double seconds = time_command((const char *[]){"scip", "-c", script, NULL});
    char *said[] = {output_after("SCIP Status"), output_after("Primal Bound"),
                    output_after("Dual Bound")};
    *unfinished += strstr(said[0], "time limit") != NULL;
    double gap = 2e-4 * fabs(value);
    if (!(strtod(said[1], NULL) >= value - gap && strtod(said[2], NULL) <= value + gap))
        bench_fail("boxes and SCIP disagree");
    for (int i = 0; i < COUNT_OF(said); i++)
        free(said[i]);
    free(script);
    return seconds;
}

static void race_signed(SignedFamily family, int terms, int n, bool has_scip, Tally *all)
{
    Tally row = {0};
    Interval iterations = {0};
    int unfinished = 0;
    for (int seed = 1; seed <= SIGNED_SEEDS; seed++) {
        Text model = {0};
        write_signed_terms(&model, family, terms, n, (uint64_t)seed);
        const char *path = write_text("model.osp", text_view(&model));
        text_free(&model);
        Measurement run = measure_file(path, "");
        if (run.status != STATUS_OK)
            bench_fail("boxes did not close a gap");
        iterations = widen(iterations, row.count, run.iterations);
        double ours = time_command((const char *[]){PROGRAM, "solve", path, NULL});
        double theirs = has_scip ? time_scip(path, family, run.value, &unfinished) : NAN;
        tally(&row, ours, theirs);
        tally(all, ours, theirs);
    }
    char *name = string_printf(
        "%d %s, %d variables, %s | %.0f–%.0f | %d", terms, family.divides ? "ratios" : "products",
        n, family.is_packed ? "packed" : "boxed", iterations.low, iterations.high, unfinished);
    print_tally(name, &row);
    free(name);
}

void bench_signed(void)
{
    static const struct {
        int terms, n;
    } SIZES[] = {{2, 10}, {4, 20}, {6, 20}, {3, 100}};
    bool has_scip = is_on_path((const char *[]){"scip", "--version", NULL});
    printf("| Model | Iterations | SCIP unfinished | outspace ms | SCIP ms | Ratio |\n"
           "| --- | --: | --: | --: | --: | --: |\n");
    Tally all = {0};
    for (int kind = 0; kind < 4; kind++)
        for (int i = 0; i < COUNT_OF(SIZES); i++)
            race_signed((SignedFamily){kind / 2, kind % 2}, SIZES[i].terms, SIZES[i].n, has_scip,
                        &all);
    if (has_scip)
        printf("\nOf %d ratios, the geometric mean is %.1f and the least is %.2f\n", all.count,
               exp(all.logarithms / all.count), all.ratios.low);
}
