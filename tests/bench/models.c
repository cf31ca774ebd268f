#include "bench/bench.h"

#include "base/file.h"
#include "base/random.h"
#include "formats/load.h"
#include "oracle/oracle.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const char *write_text(const char *path, const char *text)
{
    Error error;
    if (!file_write(path, text, strlen(text), &error))
        bench_fail(error.message);
    return path;
}

static const char *write_and_free(const char *path, Text *text)
{
    write_text(path, text_view(text));
    text_free(text);
    return path;
}

// In a process of its own, since a large model's memory would count against all later runs.
const char *write_family(const char *family, GenerateSize size, int seed)
{
    const char *path = "model.osp";
    pid_t child = fork();
    if (child == 0) {
        Text text = {0};
        Error error;
        if (!generate_model(family, size, (uint64_t)seed, &text, &error))
            bench_fail(error.message);
        write_and_free(path, &text);
        _exit(0);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        bench_fail("a model could not be generated");
    return path;
}

// The problem of Bensolve's example 10 (Loehne and Weissing): the unit cube, mapped by all the
// whole vectors in [-3, 3]^3. Its frontier has 1368 vertices.
const char *write_zonotope(void)
{
    enum { SIDE = 7, N = SIDE * SIDE * SIDE };
    Text text = {0};
    text_printf(&text, "p vlp min %d %d %d 3 %d\n", N, N, N, 3 * N * (SIDE - 1) / SIDE);
    for (int j = 1; j <= N; j++)
        text_printf(&text, "a %d %d 1\n", j, j);
    for (int j = 0; j < N; j++)
        for (int i = 1, place = SIDE * SIDE; i <= 3; i++, place /= SIDE)
            if (j / place % SIDE != 3)
                text_printf(&text, "o %d %d %d\n", i, j + 1, j / place % SIDE - 3);
    for (int j = 1; j <= N; j++)
        text_printf(&text, "i %d d 0 1\nj %d f\n", j, j);
    text_add(&text, "e\n");
    return write_and_free("zonotope.vlp", &text);
}

static void add_random_list(Text *text, const char *name, int count, Interval range, Random *random)
{
    text_printf(text, "param %s{1..%d} := [", name, count);
    for (int i = 0; i < count; i++)
        text_printf(text, "%s%.5f", i ? ", " : "", random_between(random, range.low, range.high));
    text_add(text, "];\n");
}

// One market factor and a risk of each asset's own.
const char *write_portfolio(int assets)
{
    Text text = {0};
    Random random = {1};
    add_random_list(&text, "gain", assets, (Interval){-0.005, 0.004}, &random);
    add_random_list(&text, "market", assets, (Interval){0.01, 0.04}, &random);
    add_random_list(&text, "own", assets, (Interval){0.02, 0.05}, &random);
    text_printf(&text,
                "param n := %d;\nvar w{1..n} >= 0;\n"
                "minimize risk: sum{i in 1..n, j in 1..n} market[i]*market[j]*w[i]*w[j]\n"
                "    + sum{i in 1..n} own[i]^2*w[i]^2;\n"
                "maximize yield: sum{i in 1..n} gain[i]*w[i];\ns.t. sum{i in 1..n} w[i] = 1;\n",
                assets);
    return write_and_free("portfolio.osp", &text);
}

static void add_terms(Text *text, const Function *f)
{
    for (int k = 0; k < f->linear.count; k++)
        text_printf(text, " %+.17g x%d\n", f->linear.items[k].coefficient,
                    f->linear.items[k].variable);
    for (int k = 0; k < f->quadratic.count; k++)
        text_printf(text, " %+.17g x%d x%d\n", f->quadratic.items[k].coefficient,
                    f->quadratic.items[k].row, f->quadratic.items[k].column);
}

// Each factor gets a variable of its own. Variables are
// at least 0, both in the families and by default in PIP.
static void add_program(Text *text, const Program *program)
{
    text_add(text, "\nSubject To\n");
    for (int i = 0; i < program->outcomes.count; i++) {
        const Function *f = &program->outcomes.items[i];
        text_printf(text, " f%d:", i);
        add_terms(text, f);
        text_printf(text, " - y%d %s %.17g\n", i, function_is_affine(f) ? "=" : "<=", -f->constant);
    }
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        text_printf(text, " c%d:", i);
        add_terms(text, &row->function);
        text_printf(text, " <= %.17g\n", row->upper - row->function.constant);
    }
}

// SCIP finds no answer in 20 s with unbounded factors, so it is given their ranges for nothing:
// from the ideal value to where the product would be worse than at an end of the frontier.
static void add_ranges(Text *text, const Problem *problem)
{
    Error error;
    Oracle *oracle = oracle_create(&CONVEX_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT);
    const Payoff *payoff = oracle_payoff(oracle, &error);
    if (!payoff)
        bench_fail(error.message);
    double best = INFINITY;
    for (int i = 0; i < problem->outcome_count; i++)
        best = fmin(best, problem_goal(problem, payoff->y[i]));
    double room = best / problem_goal(problem, payoff->ideal);
    text_add(text, "Bounds\n");
    for (int i = 0; i < problem->outcome_count; i++)
        text_printf(text, " %.17g <= y%d <= %.17g\n", payoff->ideal[i], i, room * payoff->ideal[i]);
    text_add(text, "End\n");
    oracle_free(oracle);
}

static void add_product(Text *text, const Problem *problem)
{
    for (int i = 0; i < problem->outcome_count; i++)
        text_printf(text, " y%d", i);
    add_program(text, &problem->exact);
    add_ranges(text, problem);
}

// The outcomes come in pairs. PIP has no division, so a ratio is a q with q * denominator =
// numerator.
static void add_signed_terms(Text *text, const Problem *problem, bool divides)
{
    int p = problem->outcome_count;
    for (int i = 0; i < p; i += 2)
        if (divides)
            text_printf(text, " + q%d", i);
        else
            text_printf(text, " + y%d y%d", i, i + 1);
    add_program(text, &problem->exact);
    for (int i = 0; divides && i < p; i += 2)
        text_printf(text, " r%d: q%d y%d - y%d = 0\n", i, i, i + 1, i);
    text_add(text, "Bounds\n");
    for (int i = 0; i < p; i++)
        text_printf(text, " y%d free\n", i);
    for (int i = 0; divides && i < p; i += 2)
        text_printf(text, " q%d free\n", i);
    for (int j = 0; j < problem->variable_count; j++)
        if (isfinite(problem->exact.upper[j]))
            text_printf(text, " 0 <= x%d <= %g\n", j, problem->exact.upper[j]);
    text_add(text, "End\n");
}

const char *write_for_scip(const char *model_path, const SignedFamily *family)
{
    Error error;
    Model *model = model_load(model_path, NULL, NO_INTERRUPT, &error);
    unsigned tasks = family ? TASK(PROBLEM_ANY_GOAL) : 0;
    Problem *problem =
        model ? problem_create_for(model, &(Settings){0}, tasks, NO_INTERRUPT, &error) : NULL;
    if (!problem)
        bench_fail(error.message);
    Text text = {0};
    text_add(&text, "Minimize\n obj:");
    if (family)
        add_signed_terms(&text, problem, family->divides);
    else
        add_product(&text, problem);
    problem_free(problem);
    model_free(model);
    return write_and_free("model.pip", &text);
}
