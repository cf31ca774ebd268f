// The benchmark's suites. Arguments choose suites by name, or are model files to measure.
#include "bench/bench.h"

#include "base/memory.h"
#include "bench/families.h"
#include "engines/blas.h"
#include "engines/engines.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *family;
    GenerateSize size;
    const char *options;
} Case;

// The least and greatest sizes of each paper's tables, by the method chosen and the paper's own.
static const Case PAPERS[] = {
    {"product-linear", {3, 10, 10}, "eps=1e-4"},
    {"product-linear", {4, 60, 100}, "eps=1e-4"},
    {"product-linear", {4, 60, 100}, "eps=0.025 method=polyblock"},
    {"product-quadratic", {3, 20, 20}, "eps=1e-4"},
    {"product-quadratic", {4, 60, 100}, "eps=1e-4"},
    {"product-quadratic", {4, 60, 100}, "eps=0.025 method=polyblock"},
    {"product-quadratic", {3, 120, 150}, "eps=1e-4"},
    {"efficient-quadratic", {2, 40, 60}, "eps=0.005"},
    {"efficient-quadratic", {2, 120, 150}, "eps=0.005"},
    {"sum-of-products", {2, 4, 2}, "eps=1e-4"},
    {"fractional", {3, 10, 10}, "eps=0.01"},
    {"fractional", {4, 17, 16}, "eps=0.01"},
    {"linear-frontier", {3, 20, 30}, ""},
};

static const Case TENFOLD[] = {
    {"product-linear", {4, 600, 1000}, "eps=1e-4"},
    {"product-quadratic", {4, 600, 1000}, "eps=1e-4"},
    {"efficient-quadratic", {2, 600, 1000}, "eps=0.005"},
    {"efficient-quadratic", {2, 1200, 1500}, "eps=0.005"},
    {"sum-of-products", {2, 40, 20}, "eps=1e-4"},
    {"linear-frontier", {2, 200, 300}, ""},
};

static const Case INTEGER[] = {
    {"knapsack", {2, 1, 100}, ""}, {"knapsack", {2, 2, 75}, ""},   {"knapsack", {3, 1, 40}, ""},
    {"knapsack", {4, 1, 20}, ""},  {"assignment", {2, 1, 20}, ""}, {"assignment", {3, 1, 10}, ""},
    {"assignment", {4, 1, 7}, ""},
};

static const char SPHERE[] = "var x{1..3}; s.t. sum{i in 1..3} x[i]^2 <= 1;\n"
                             "minimize a: x[1]; minimize b: x[2]; minimize c: x[3];\n";

static void print_heading(void)
{
    printf("| Model | Options | Status | Iterations | Subproblems | Total s | Set-up ms | "
           "Slowest step ms | Slowest iteration ms | Longest silence ms | MB |\n"
           "| --- | --- | --- | --: | --: | --: | --: | --: | --: | --: | --: |\n");
}

static Measurement print_row(const char *name, const char *options, Measurement m)
{
    printf("| %s | %s | %s | %d | %d | %.3f | %.0f | %.1f | %.1f | %.0f | %.0f |\n", name, options,
           status_name(m.status), m.iterations, m.subproblems, m.total, 1e3 * m.setup,
           1e3 * m.slowest_step, 1e3 * m.slowest_iteration, 1e3 * m.longest_silence, m.megabytes);
    return m;
}

// A quick run is noisy, so it is repeated.
static Measurement run_file(const char *name, const char *path, const char *options)
{
    Measurement first = measure_file(path, options);
    return print_row(name, options, first.total < 5 ? measure_median(path, options) : first);
}

static Measurement run_case(const Case *c)
{
    char *name = string_printf("%s p=%d %dx%d", c->family, c->size.p, c->size.m, c->size.n);
    Measurement result = run_file(name, write_family(c->family, c->size, 1), c->options);
    free(name);
    return result;
}

static void papers(void)
{
    print_heading();
    for (int i = 0; i < COUNT_OF(PAPERS); i++)
        run_case(&PAPERS[i]);
    run_file("portfolio of 225", write_portfolio(225), "eps=1e-4");
}

static void tenfold(void)
{
    print_heading();
    for (int i = 0; i < COUNT_OF(TENFOLD); i++)
        run_case(&TENFOLD[i]);
}

static void engines(void)
{
    print_heading();
    Measurement newton = run_case(&(Case){"product-quadratic", {3, 120, 150}, "solver=auto"});
    Measurement nlopt = run_case(&(Case){"product-quadratic", {3, 120, 150}, "solver=nlopt"});
    printf("\nauto is %.0f times as fast as nlopt\n", nlopt.total / newton.total);
}

static void scaling(void)
{
    const char *path = write_text("model.osp", SPHERE);
    print_heading();
    Measurement few = run_file("sphere", path, "method=points count=2000");
    Measurement many = run_file("sphere", path, "method=points count=20000");
    printf("\nTen times the points take %.1f times the time and %.1f times the memory\n",
           many.total / few.total, many.megabytes / few.megabytes);
}

static void integer(void)
{
    printf("| Model | Points | Subproblems | Processor s | Longest silence ms | Textbook solves | "
           "Textbook s | Ratio |\n| --- | --: | --: | --: | --: | --: | --: | --: |\n");
    double logarithms = 0;
    for (int i = 0; i < COUNT_OF(INTEGER); i++) {
        const Case *c = &INTEGER[i];
        const char *path = write_family(c->family, c->size, 1);
        Measurement ours = measure_median(path, c->options);
        Measurement textbook = measure_textbook(path);
        if (ours.status != STATUS_OK || ours.points != textbook.points)
            bench_fail("enclosure and the textbook search disagree");
        double ratio = textbook.processor / ours.processor;
        logarithms += log(ratio);
        printf("| %s p=%d m=%d n=%d | %d | %d | %.3f | %.0f | %d | %.2f | %.0f |\n", c->family,
               c->size.p, c->size.m, c->size.n, ours.points, ours.subproblems, ours.processor,
               1e3 * ours.longest_silence, textbook.subproblems, textbook.processor, ratio);
    }
    printf("\nenclosure is %.1f times as fast, as a geometric mean\n",
           exp(logarithms / COUNT_OF(INTEGER)));
}

// ZDT1 to ZDT3 (Zitzler, Deb and Thiele, 2000) with 30 variables, and Kursawe (1991).
static void global(void)
{
    static const char *const SHAPES[] = {"1 - sqrt(x[1]/g)", "1 - (x[1]/g)^2",
                                         "1 - sqrt(x[1]/g) - x[1]/g*sin(10*pi*x[1])"};
    print_heading();
    for (int i = 0; i < COUNT_OF(SHAPES); i++) {
        char *name = string_printf("ZDT%d", i + 1);
        char *model =
            string_printf("var x{1..30} >= 0, <= 1; var g = 1 + 9/29*sum{i in 2..30} x[i];"
                          "minimize f1: x[1]; minimize f2: g*(%s);",
                          SHAPES[i]);
        run_file(name, write_text("model.osp", model), "method=enclosure eps=0.01");
        free(name);
        free(model);
    }
    run_file("Kursawe",
             write_text("model.osp",
                        "var x{1..3} >= -5, <= 5;"
                        "minimize f1: sum{i in 1..2} -10*exp(-0.2*sqrt(x[i]^2 + x[i+1]^2));"
                        "minimize f2: sum{i in 1..3} (abs(x[i])^0.8 + 5*sin(x[i]^3));"),
             "method=enclosure eps=0.01");
}

static Measurement measure_grid(int length, double curvature, int seed)
{
    Text model = {0};
    write_grid(&model, length, curvature, (uint64_t)seed);
    write_text("model.osp", text_view(&model));
    text_free(&model);
    Measurement result = measure_median("model.osp", "eps=1e-3");
    if (result.status != STATUS_OK)
        bench_fail("a grid's frontier was not closed");
    return result;
}

// What each of four slides adds to a process that only enters explore mode.
static double time_slide(const char *path)
{
    double entering =
        time_command((const char *[]){PROGRAM, path, "--batch", "-e", "explore", NULL});
    const char *script = write_text("slides.txt", "explore\nslide cost 5%\nslide cost 5%\n"
                                                  "slide co2 2%\nslide cost -5%\n");
    return (time_command((const char *[]){PROGRAM, path, "--batch", "-x", script, NULL}) -
            entering) /
           4;
}

static void hours(void)
{
    printf("| A year | Processor s | Set-up s | Longest silence ms | MB | Slide s | "
           "Times the time of a tenth | Times its memory |\n"
           "| --- | --: | --: | --: | --: | --: | --: | --: |\n");
    for (int k = 0; k < 4; k++) {
        double curvature = k < 2 ? 0 : 0.2;
        int seed = 1 + k % 2;
        Measurement tenth = measure_grid(876, curvature, seed);
        Measurement year = measure_grid(8760, curvature, seed);
        printf("| %s, seed %d | %.2f | %.2f | %.0f | %.0f | %.2f | %.1f | %.1f |\n",
               k < 2 ? "Linear" : "Curved", seed, year.processor, year.setup,
               1e3 * year.longest_silence, year.megabytes, time_slide("model.osp"),
               year.processor / tenth.processor, year.megabytes / tenth.megabytes);
    }
}

// From twice to ten times the largest size of Muu and Tuyen (2002).
static void ratios(void)
{
    static const int TIMES[] = {2, 5, 10};
    enum { SEEDS = 6 };
    printf("| Size | Seed | Status | Iterations | Processor s | Longest silence ms | MB |\n"
           "| --- | --: | --- | --: | --: | --: | --: |\n");
    for (int k = 0; k < SEEDS * COUNT_OF(TIMES); k++) {
        GenerateSize size = {4, 17 * TIMES[k / SEEDS], 16 * TIMES[k / SEEDS]};
        int seed = 1 + k % SEEDS;
        Measurement m =
            measure_file(write_family("fractional", size, seed), "eps=0.01 time-limit=60");
        printf("| %dx%d | %d | %s | %d | %.2f | %.0f | %.0f |\n", size.m, size.n, seed,
               status_name(m.status), m.iterations, m.processor, 1e3 * m.longest_silence,
               m.megabytes);
    }
}

static void display(void)
{
    bench_display(write_text("model.osp", SPHERE));
}

// `display` is last because it runs in this process, whose memory later runs would inherit.
static const struct {
    const char *name;
    void (*run)(void);
} SUITES[] = {{"papers", papers},       {"tenfold", tenfold},         {"engines", engines},
              {"scaling", scaling},     {"bensolve", bench_bensolve}, {"scip", bench_scip},
              {"integer", integer},     {"global", global},           {"hours", hours},
              {"signed", bench_signed}, {"ratios", ratios},           {"display", display}};

static bool run_suite(const char *name)
{
    for (int i = 0; i < COUNT_OF(SUITES); i++) {
        if (strcmp(name, SUITES[i].name) != 0)
            continue;
        printf("\n## %s\n\n", name);
        SUITES[i].run();
        return true;
    }
    return false;
}

static void clean_up(const char *folder)
{
    DIR *entries = opendir(".");
    for (const struct dirent *entry = NULL; entries && (entry = readdir(entries));)
        unlink(entry->d_name);
    if (entries)
        closedir(entries);
    rmdir(folder);
}

int main(int argc, char **argv)
{
    engines_use_one_thread();
    memory_keep_freed();
    blas_load(NULL); // It belongs to the start of the program, and not to a run's set-up
    setvbuf(stdout, NULL, _IOLBF, 0);
    char home[PATH_MAX];
    char folder[] = "/tmp/outspace-bench-XXXXXX";
    if (!getcwd(home, sizeof home) || !mkdtemp(folder) || chdir(folder) != 0)
        bench_fail("cannot make a scratch folder");
    for (int i = 0; argc == 1 && i < COUNT_OF(SUITES); i++)
        run_suite(SUITES[i].name);
    for (int i = 1; i < argc; i++) {
        if (run_suite(argv[i]))
            continue;
        char *path =
            argv[i][0] == '/' ? string_copy(argv[i]) : string_printf("%s/%s", home, argv[i]);
        print_heading();
        run_file(strrchr(path, '/') + 1, path, "");
        free(path);
    }
    clean_up(folder);
    return 0;
}
