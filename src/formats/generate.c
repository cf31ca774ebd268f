#include "formats/generate.h"

#include "base/memory.h"
#include "base/random.h"
#include "oracle/oracle.h"

#include <inttypes.h>
#include <string.h>

// Numbers are drawn as whole multiples of 1/UNIT, so that no rounding differs between machines.
enum { UNIT = 10000, MOST_COEFFICIENTS = 2000000, MOST_ROWS_OR_VARIABLES = 50000 };

typedef struct {
    GenerateSize size;
    Random random;
    int *row;      // The coefficients last drawn, one a variable
    double *reach; // See write_positive_constraints()
    Text *out;
    Error *error;
    bool failed;
} Generator;

static int draw(Generator *generator, int low, int high)
{
    return random_int(&generator->random, low, high);
}

// Draws `step` times whole numbers in low..high, and returns their sum.
static long draw_row(Generator *generator, int low, int high, int step)
{
    long sum = 0;
    for (int j = 0; j < generator->size.n; j++) {
        generator->row[j] = step * draw(generator, low, high);
        sum += generator->row[j];
    }
    return sum;
}

static double in_units(long number)
{
    return (double)number / UNIT;
}

static void write_signed(Text *out, int number)
{
    text_printf(out, " %c %.12g", number < 0 ? '-' : '+', in_units(abs(number)));
}

// The row as a sum of terms, with `power` after each variable.
static void write_row(Generator *generator, const char *power, int constant)
{
    bool first = true;
    for (int j = 0; j < generator->size.n; j++) {
        if (generator->row[j] == 0)
            continue;
        if (first)
            text_printf(generator->out, "%.12g", in_units(generator->row[j]));
        else
            write_signed(generator->out, generator->row[j]);
        text_printf(generator->out, "*x%d%s", j + 1, power);
        first = false;
    }
    if (first)
        text_printf(generator->out, "%.12g", in_units(constant));
    else if (constant != 0)
        write_signed(generator->out, constant);
}

static void write_constraint(Generator *generator, int i, const char *relation, long limit)
{
    text_printf(generator->out, "subject to c%d: ", i + 1);
    write_row(generator, "", 0);
    text_printf(generator->out, " %s %.12g;\n", relation, in_units(limit));
}

// The recipe of 2011 and 2013, under which x = (1, ..., 1) is feasible.
static void write_signed_constraints(Generator *generator)
{
    for (int i = 0; i < generator->size.m; i++) {
        long sum = draw_row(generator, -UNIT, UNIT, 1);
        write_constraint(generator, i, "<=", sum + draw(generator, 1, 2 * UNIT));
    }
}

// Positive rows, which bound every variable and leave x = 0 feasible. Gives in `reach` the corners,
// on the axes, of the simplex that their sum defines.
static void write_positive_constraints(Generator *generator)
{
    double *reach = generator->reach;
    double total = 0;
    for (int i = 0; i < generator->size.m; i++) {
        draw_row(generator, 1, UNIT, 1);
        int limit = draw(generator, 2 * UNIT, 4 * UNIT);
        write_constraint(generator, i, "<=", limit);
        total += limit;
        for (int j = 0; j < generator->size.n; j++)
            reach[j] += generator->row[j];
    }
    for (int j = 0; j < generator->size.n; j++)
        reach[j] = total / reach[j];
}

static void write_product_goal(Generator *generator)
{
    for (int k = 1; k <= generator->size.p; k++)
        text_printf(generator->out, "%sf%d", k == 1 ? "goal minimize " : "*", k);
    text_add(generator->out, ";\n");
}

// Their coefficients are `step` times whole numbers in low..high.
static void write_linear_objectives(Generator *generator, const char *sense, int low, int high,
                                    int step)
{
    for (int k = 1; k <= generator->size.p; k++) {
        text_printf(generator->out, "%s f%d: ", sense, k);
        draw_row(generator, low, high, step);
        write_row(generator, "", 0);
        text_add(generator->out, ";\n");
    }
}

static void product_linear(Generator *generator)
{
    for (int k = 1; k <= generator->size.p; k++) {
        text_printf(generator->out, "minimize f%d: ", k);
        draw_row(generator, 1, UNIT, 1);
        write_row(generator, "", draw(generator, 1, UNIT));
        text_add(generator->out, ";\n");
    }
    write_signed_constraints(generator);
    write_product_goal(generator);
}

static void product_quadratic(Generator *generator)
{
    for (int k = 1; k <= generator->size.p; k++) {
        text_printf(generator->out, "minimize f%d: ", k);
        for (int j = 1; j <= generator->size.n; j++) {
            double slope = in_units(draw(generator, 1, UNIT));
            double shift = in_units(draw(generator, 1, UNIT));
            text_printf(generator->out, "(%.12g*x%d + %.12g)^2 + ", slope, j, shift);
        }
        text_printf(generator->out, "%.12g;\n", in_units(draw(generator, 1, UNIT)));
    }
    write_signed_constraints(generator);
    write_product_goal(generator);
}

// The least value of each of the two objectives of a model.
static bool find_ideal(const char *text, double ideal[2], Error *error)
{
    Model *model = model_parse(text, "the generated model", NULL, NO_INTERRUPT, error);
    Problem *problem = model ? problem_create(model, &model->settings, NO_INTERRUPT, error) : NULL;
    Oracle *oracle =
        problem ? oracle_create(&CONVEX_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT) : NULL;
    bool ok = oracle != NULL;
    for (int k = 0; ok && k < 2; k++) {
        Solution solution = {0};
        ok =
            oracle_weighted(oracle, (double[MAX_OUTCOMES]){k == 0, k == 1}, NULL, &solution, error);
        ideal[k] = solution.bound;
    }
    oracle_free(oracle);
    problem_free(problem);
    model_free(model);
    return ok;
}

static void efficient_quadratic(Generator *generator)
{
    Text *out = generator->out;
    for (int k = 1; k <= 2; k++) {
        text_printf(out, "minimize f%d: ", k);
        draw_row(generator, 1, UNIT, 1);
        write_row(generator, "", 0);
        text_add(out, " + ");
        draw_row(generator, 1, UNIT, 1);
        write_row(generator, "^2", 0);
        text_add(out, ";\n");
    }
    write_signed_constraints(generator);
    text_add(out, "subject to slab: (x1");
    for (int j = 2; j <= generator->size.n; j++)
        text_printf(out, " + x%d/%d", j, j);
    text_add(out, " - 2)^2 <= 100;\n");
    double ideal[2] = {0};
    generator->failed = !find_ideal(text_view(out), ideal, generator->error);
    // One unit below the least value, so that the goal's factors are positive despite the rounding.
    for (int k = 0; k < 2 && !generator->failed; k++) {
        text_printf(out, "%s(f%d", k == 0 ? "goal maximize " : "*", k + 1);
        write_signed(out, 1 - (int)lround(ideal[k] * UNIT));
        text_add(out, ")");
    }
    text_add(out, " over efficient;\n");
}

// An affine function that is positive at every corner of the simplex.
static void write_positive_factor(Generator *generator)
{
    draw_row(generator, -UNIT, UNIT, 1);
    double least = 0;
    for (int j = 0; j < generator->size.n; j++)
        least = fmin(least, generator->row[j] * generator->reach[j]);
    text_add(generator->out, "(");
    write_row(generator, "", (int)ceil(-least) + draw(generator, UNIT / 2, UNIT));
    text_add(generator->out, ")");
}

static void sum_of_products(Generator *generator)
{
    write_positive_constraints(generator);
    text_add(generator->out, "maximize h: ");
    write_positive_factor(generator);
    for (int k = 0; k < 2 * generator->size.p; k++) {
        text_add(generator->out, k % 2 == 0 ? " + " : "*");
        write_positive_factor(generator);
    }
    text_add(generator->out, ";\n");
}

// Small whole numbers, as in the 2002 example. The last constraint bounds the sum of the variables.
static void fractional(Generator *generator)
{
    for (int k = 1; k <= generator->size.p; k++) {
        text_printf(generator->out, "minimize f%d: (", k);
        draw_row(generator, -4, 4, UNIT);
        write_row(generator, "", UNIT * draw(generator, 0, 3));
        text_add(generator->out, ")/(");
        draw_row(generator, 0, 2, UNIT);
        write_row(generator, "", UNIT * draw(generator, 1, 3));
        text_add(generator->out, ");\n");
    }
    for (int i = 0; i < generator->size.m; i++) {
        bool last = i == generator->size.m - 1;
        draw_row(generator, last ? 1 : -2, last ? 1 : 3, UNIT);
        write_constraint(generator, i, "<=", UNIT * draw(generator, 4, 9));
    }
    text_add(generator->out, "goal minimize ");
    while (draw_row(generator, -4, 4, UNIT) == 0)
        continue; // A goal with no term would be a constant
    write_row(generator, "", 0);
    text_add(generator->out, " over weakly efficient;\n");
}

static void linear_frontier(Generator *generator)
{
    write_linear_objectives(generator, "minimize", -UNIT, UNIT / 2, 1);
    write_positive_constraints(generator);
}

// Each capacity holds half of the items' total weight.
static void knapsack(Generator *generator)
{
    write_linear_objectives(generator, "maximize", 1, 100, UNIT);
    for (int i = 0; i < generator->size.m; i++) {
        long total = draw_row(generator, 1, 100, UNIT) / UNIT;
        write_constraint(generator, i, "<=", total / 2 * UNIT);
    }
}

// Variable j gives task j % side to agent j / side.
static void assignment(Generator *generator)
{
    int side = generator->size.m / 2;
    write_linear_objectives(generator, "minimize", 1, 20, UNIT);
    for (int i = 0; i < 2 * side; i++) {
        for (int j = 0; j < generator->size.n; j++)
            generator->row[j] = UNIT * (i < side ? j / side == i : j % side == i - side);
        write_constraint(generator, i, "=", UNIT);
    }
}

typedef struct {
    const char *name, *title;
    GenerateSize usual;
    int least_p, most_p;
    void (*write)(Generator *generator);
} Family;

static const Family FAMILIES[] = {
    {"product-linear", "A product of linear factors", {3, 10, 10}, 2, MAX_OUTCOMES, product_linear},
    {"product-quadratic",
     "A product of quadratic factors",
     {3, 20, 20},
     2,
     MAX_OUTCOMES,
     product_quadratic},
    {"efficient-quadratic",
     "The best efficient outcome of two quadratics",
     {2, 10, 15},
     2,
     2,
     efficient_quadratic},
    {"sum-of-products", "A sum of products", {2, 8, 8}, 1, MAX_OUTCOMES - 1, sum_of_products},
    {"fractional",
     "A linear goal over the weakly efficient set of ratios",
     {2, 4, 4},
     2,
     MAX_OUTCOMES,
     fractional},
    {"linear-frontier", "A linear frontier", {3, 12, 12}, 2, MAX_OUTCOMES, linear_frontier},
    {"knapsack", "A knapsack with several profits", {2, 1, 20}, 2, MAX_OUTCOMES, knapsack},
    {"assignment", "An assignment with several costs", {2, 1, 6}, 2, MAX_OUTCOMES, assignment},
};

const char *generate_family_name(int index)
{
    return index >= 0 && index < COUNT_OF(FAMILIES) ? FAMILIES[index].name : NULL;
}

static const Family *family_named(const char *name, Error *error)
{
    for (int i = 0; i < COUNT_OF(FAMILIES); i++)
        if (strcmp(FAMILIES[i].name, name) == 0)
            return &FAMILIES[i];
    error_set(error, STATUS_INVALID, "unknown family '%s'; the families are ", name);
    for (int i = 0; i < COUNT_OF(FAMILIES); i++)
        error_append(error, "%s%s", i ? ", " : "", FAMILIES[i].name);
    return NULL;
}

static bool check_size(const Family *family, GenerateSize size, Error *error)
{
    if (size.p != family->least_p && family->least_p == family->most_p)
        return FAIL(error, STATUS_INVALID, "%s has p = %d, not %d", family->name, family->least_p,
                    size.p);
    if (size.p < family->least_p || size.p > family->most_p)
        return FAIL(error, STATUS_INVALID, "%s takes p from %d to %d, not %d", family->name,
                    family->least_p, family->most_p, size.p);
    if (min_int(size.m, size.n) < 1 || max_int(size.m, size.n) > MOST_ROWS_OR_VARIABLES)
        return FAIL(error, STATUS_INVALID, "m and n must be from 1 to %d", MOST_ROWS_OR_VARIABLES);
    if ((size.m + 2.0 * size.p) * size.n > MOST_COEFFICIENTS)
        return FAIL(error, STATUS_INVALID, "the model would exceed the limit of %d coefficients",
                    MOST_COEFFICIENTS);
    return true;
}

bool generate_model(const char *family, GenerateSize size, uint64_t seed, Text *out, Error *error)
{
    const Family *chosen = family_named(family, error);
    if (!chosen)
        return false;
    size.p = size.p ? size.p : chosen->usual.p;
    size.m = size.m ? size.m : chosen->usual.m;
    size.n = size.n ? size.n : chosen->usual.n;
    GenerateSize asked = size;
    if (chosen->write == assignment && size.n > 0 && size.n < MOST_ROWS_OR_VARIABLES / 2)
        size = (GenerateSize){size.p, 2 * size.n, size.n * size.n};
    if (!check_size(chosen, size, error))
        return false;
    bool is_binary = chosen->write == assignment || chosen->write == knapsack;
    Text text = {0};
    text_printf(&text, "# %s, seed %" PRIu64 "\n", chosen->title, seed);
    text_printf(&text, "# outspace generate %s --seed %" PRIu64 " -p %d -m %d -n %d\n", family,
                seed, asked.p, asked.m, asked.n);
    for (int j = 1; j <= size.n; j++)
        text_printf(&text, "var x%d %s;\n", j, is_binary ? "binary" : ">= 0");
    Generator generator = {size,  {seed},        NEW_ARRAY(int, size.n), NEW_ARRAY(double, size.n),
                           &text, .error = error};
    chosen->write(&generator);
    if (!generator.failed)
        text_add(out, text.bytes);
    free(generator.row);
    free(generator.reach);
    text_free(&text);
    return !generator.failed;
}
