// Families of models that only the benchmark needs.
#include "bench/families.h"

#include "base/random.h"

#include <math.h>

static void add_affine(Text *out, Random *random, int n, double least, double constant)
{
    text_add(out, "(");
    for (int j = 1; j <= n; j++)
        text_printf(out, "%.4f*x[%d] + ", random_between(random, least, 1), j);
    text_printf(out, "%.4f)", constant);
}

void write_signed_terms(Text *out, SignedFamily family, int terms, int n, uint64_t seed)
{
    Random random = {seed};
    text_printf(out, "var x{1..%d} >= 0%s;\nminimize h: 0", n, family.is_packed ? "" : ", <= 2");
    for (int k = 0; k < terms; k++) {
        text_add(out, " + ");
        add_affine(out, &random, n, -1, random_between(&random, -1, 1));
        text_add(out, family.divides ? "/" : "*");
        add_affine(out, &random, n, family.divides ? 0 : -1, random_between(&random, 0.5, 1));
    }
    for (int i = 0; i < n; i++) {
        text_add(out, ";\nsubject to ");
        add_affine(out, &random, n, family.is_packed ? 0 : -1, 0);
        text_printf(out, " <= %.4f", random_between(&random, 1, 3) + family.is_packed);
    }
    text_add(out, ";\n");
}

static void add_series(Text *out, Random *random, const char *name, int hours, double mean,
                       double swing)
{
    text_printf(out, "param %s{1..T} := [", name);
    for (int t = 0; t < hours; t++)
        text_printf(out, "%s%.3f", t ? ", " : "",
                    mean +
                        swing * (0.8 * sin(2 * M_PI * t / 24) + random_between(random, -0.2, 0.2)));
    text_add(out, "];\n");
}

void write_grid(Text *out, int hours, double curvature, uint64_t seed)
{
    Random random = {seed};
    text_printf(out, "param T := %d;\n", hours);
    add_series(out, &random, "demand", hours, 65, 30);
    add_series(out, &random, "breeze", hours, 0.35, -0.3);
    text_printf(out,
                "var coal{1..T} >= 0, <= 70; var gas{1..T} >= 0, <= 100;\n"
                "var wind >= 0, <= 300; var store{0..T} >= 0, <= 80; subject to store[0] = 0;\n"
                "subject to balance{t in 1..T}:\n"
                "  coal[t] + gas[t] + breeze[t]*wind + 0.98*store[t-1] - store[t] >= demand[t];\n"
                "subject to ramp{t in 2..T}: -10 <= coal[t] - coal[t-1] <= 10;\n"
                "minimize cost: 30*T*wind +\n"
                "  sum{t in 1..T} (25*coal[t] + 60*gas[t] + %g*(gas[t] - coal[t])^2);\n"
                "minimize co2: sum{t in 1..T} (0.9*coal[t] + 0.4*gas[t]);\n",
                curvature);
}
