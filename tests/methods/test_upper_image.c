// Linear frontiers, against the exact image of the feasible set's generators from cddlib.
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/cut_checks.h"

#include <stdio.h>

#define GMPRATIONAL
#include <cddlib/setoper.h>

#include <cddlib/cdd.h>

enum { MOST = 8 };

// Optimise objectives . x subject to rows . x >= limits and 0 <= x, and x <= 2 if it is boxed.
typedef struct {
    int p, m, n, generator_count;
    bool boxed, maximises;
    int unit_step; // Each variable is written in a unit 10^unit_step times that of the one before
    int rows[MOST][MOST], limits[MOST], objectives[MOST][MOST], generators[MOST][MOST];
} Linear;

static Linear random_linear(int seed)
{
    Random random = {(uint64_t)seed};
    Linear model = {.p = 2 + seed % 4, .boxed = seed % 3 == 0, .maximises = seed % 5 < 2};
    model.unit_step = seed < 160 ? 0 : 2 + seed % 2;
    model.m = random_int(&random, 1, 5);
    model.n = random_int(&random, 1, 5);
    model.generator_count = model.p + (seed % 7 < 2 ? 1 : 0);
    for (int i = 0; i < MOST; i++) {
        for (int j = 0; j < model.n; j++) {
            model.rows[i][j] = random_int(&random, -2, 2);
            model.limits[i] += model.rows[i][j];
            model.objectives[i][j] = random_int(&random, -2, 3) * (model.maximises ? -1 : 1);
        }
        model.limits[i] -= random_int(&random, 0, 1);
        for (int j = 0; j < model.p; j++)
            model.generators[i][j] = i < model.p ? i == j : j == 0 ? -1 : random_int(&random, 1, 2);
    }
    return model;
}

static void write_sum(const int *coefficients, int n, Text *out)
{
    for (int j = 0; j < n; j++)
        text_printf(out, "%s%d*x[%d]*unit[%d]", j ? " + " : "", coefficients[j], j + 1, j + 1);
}

static char *write_linear(const Linear *model)
{
    Text out = {0};
    text_printf(&out, "param unit{j in 1..%d} := 10^(%d*(j - 3));\n", model->n, model->unit_step);
    text_printf(&out, "var x{j in 1..%d} >= 0%s;\n", model->n,
                model->boxed ? ", <= 2/unit[j]" : "");
    for (int i = 0; i < model->p; i++) {
        text_printf(&out, "%s f%d: ", model->maximises ? "maximize" : "minimize", i);
        write_sum(model->objectives[i], model->n, &out);
        text_add(&out, ";\n");
    }
    for (int i = 0; i < model->m; i++) {
        text_printf(&out, "subject to c%d: ", i);
        write_sum(model->rows[i], model->n, &out);
        text_printf(&out, " >= %d;\n", model->limits[i]);
    }
    if (model->generator_count == model->p)
        return text_take(&out);
    for (int k = 0; k < model->generator_count; k++)
        for (int i = 0; i < model->p; i++)
            text_printf(&out, "%s%d", i ? ", " : k ? "], [" : "cone [[", model->generators[k][i]);
    text_add(&out, "]];\n");
    return text_take(&out);
}

static dd_MatrixPtr feasible_generators(const Linear *model)
{
    dd_MatrixPtr sides = dd_CreateMatrix(model->m + 2 * model->n + 1, model->n + 1);
    sides->representation = dd_Inequality;
    for (int i = 0; i < model->m; i++) {
        dd_set_si(sides->matrix[i][0], -model->limits[i]);
        for (int j = 0; j < model->n; j++)
            dd_set_si(sides->matrix[i][j + 1], model->rows[i][j]);
    }
    for (int j = 0; j < model->n; j++) {
        dd_set_si(sides->matrix[model->m + 2 * j][j + 1], 1);
        dd_set_si(sides->matrix[model->m + 2 * j + 1][0], 2);
        dd_set_si(sides->matrix[model->m + 2 * j + 1][j + 1], model->boxed ? -1 : 0);
    }
    dd_ErrorType failure = dd_NoError;
    dd_PolyhedraPtr polyhedron = dd_DDMatrix2Poly(sides, &failure);
    dd_MatrixPtr generators = dd_CopyGenerators(polyhedron);
    dd_FreePolyhedra(polyhedron);
    dd_FreeMatrix(sides);
    return generators;
}

// One row a vertex or an extreme direction, with any lines marked as such.
static dd_MatrixPtr exact_image(const Linear *model)
{
    dd_MatrixPtr feasible = feasible_generators(model);
    dd_MatrixPtr image = dd_CreateMatrix(feasible->rowsize + model->generator_count, model->p + 1);
    image->representation = dd_Generator;
    mytype term;
    dd_init(term);
    for (int row = 0; row < feasible->rowsize; row++) {
        dd_set(image->matrix[row][0], feasible->matrix[row][0]);
        for (int i = 0; i < model->p; i++)
            for (int j = 0; j < model->n; j++) {
                dd_set_si(term, model->objectives[i][j]);
                dd_mul(term, term, feasible->matrix[row][j + 1]);
                dd_add(image->matrix[row][i + 1], image->matrix[row][i + 1], term);
            }
    }
    for (int k = 0; k < model->generator_count; k++)
        for (int i = 0; i < model->p; i++)
            dd_set_si(image->matrix[feasible->rowsize + k][i + 1],
                      model->generators[k][i] * (model->maximises ? -1 : 1));
    dd_clear(term);
    dd_FreeMatrix(feasible);

    dd_ErrorType failure = dd_NoError;
    dd_PolyhedraPtr spanned = dd_DDMatrix2Poly(image, &failure);
    dd_MatrixPtr facets = dd_CopyInequalities(spanned);
    dd_PolyhedraPtr cut_out = dd_DDMatrix2Poly(facets, &failure);
    dd_MatrixPtr extreme = dd_CopyGenerators(cut_out);
    dd_FreePolyhedra(cut_out);
    dd_FreeMatrix(facets);
    dd_FreePolyhedra(spanned);
    dd_FreeMatrix(image);
    return extreme;
}

static void assert_listed(const Timeline *timeline, Role role, const double *wanted, int count,
                          int p)
{
    Ints ids = live_shapes(timeline, role);
    assert_int_equal(ids.count, count);
    for (int k = 0; k < count; k++) {
        double nearest = INFINITY;
        for (int i = 0; i < ids.count; i++) {
            const double *got = shape_points(timeline, &timeline->shapes.items[ids.items[i]]);
            double worst = 0;
            for (int j = 0; j < p; j++)
                worst = fmax(worst, fabs(got[j] - wanted[k * p + j]) / (1 + fabs(got[j])));
            nearest = fmin(nearest, worst);
        }
        assert_near(nearest, 0, 1e-9);
    }
    ARRAY_FREE(ids);
}

static void assert_image(const Timeline *timeline, dd_MatrixPtr image)
{
    int p = timeline->header.outcomes.count;
    Doubles vertices = {0};
    Doubles directions = {0};
    for (int row = 0; row < image->rowsize; row++) {
        double at[MOST] = {0};
        for (int i = 0; i < p; i++)
            at[i] = dd_get_d(image->matrix[row][i + 1]);
        bool is_direction = dd_sgn(image->matrix[row][0]) == 0;
        vector_scale(at, is_direction ? 1 / vector_largest(at, p) : 1, p);
        doubles_append(is_direction ? &directions : &vertices, at, p);
    }
    // cddlib leaves out the apex of a cone at the origin.
    if (vertices.count == 0)
        doubles_append(&vertices, (double[MOST]){0}, p);
    assert_int_equal(timeline->result.status, STATUS_OK);
    assert_true(last_step(timeline)->error == 0);
    assert_listed(timeline, ROLE_POINT, vertices.items, vertices.count / p, p);
    assert_listed(timeline, ROLE_DIRECTION, directions.items, directions.count / p, p);
    ARRAY_FREE(vertices);
    ARRAY_FREE(directions);
}

static void random_images_are_exact(void **state)
{
    (void)state;
    int without_vertex = 0;
    for (int seed = 0; seed < 320; seed++) {
        Linear model = random_linear(seed);
        char *text = write_linear(&model);
        dd_MatrixPtr image = exact_image(&model);
        TestRun test = test_run(text, seed % 8 ? "method=benson" : "method=dichotomy");
        if (set_card(image->linset) > 0) {
            assert_int_equal(test.timeline->result.status, STATUS_UNBOUNDED);
            without_vertex++;
        } else {
            assert_image(test.timeline, image);
        }
        test_run_free(&test);
        dd_FreeMatrix(image);
        free(text);
    }
    assert_in_range(without_vertex, 1, 160);
}

static void scales_and_offsets_lose_no_vertex(void **state)
{
    (void)state;
    static const double changes[][2] = {{1e-9, 0}, {1e9, 0}, {1e15, 0}, {1, 1e12}, {1e-20, 0}};
    for (int i = 0; i < COUNT_OF(changes); i++) {
        double scale = changes[i][0];
        double shift = changes[i][1];
        char *model = string_printf("var a >= 0; var b >= 0; minimize f1: %g*a + %g;"
                                    "maximize f2: 10 - b; subject to c1: 2*a + b >= 6;"
                                    "subject to c2: a + 2*b >= 6;",
                                    scale, shift);
        TestRun test = test_solve(model, "");
        assert_listed(test.timeline, ROLE_POINT,
                      (double[]){shift, 4, shift + 2 * scale, 8, shift + 6 * scale, 10}, 3, 2);
        test_run_free(&test);
        free(model);
    }
}

static void an_endless_frontier_has_its_direction(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        TestRun test = test_solve_interrupted("overtime", i ? "method=dichotomy" : "");
        assert_listed(test.timeline, ROLE_POINT,
                      (double[]){200, 50, 800, 200, 1250, 267.5, 1970, 331.5}, 4, 2);
        assert_listed(test.timeline, ROLE_DIRECTION, (double[]){0, -1, 1, 3.0 / 70}, 2, 2);
        assert_steps_explained(test.timeline);
        test_run_free(&test);
    }
}

static void kinks_count_as_linear(void **state)
{
    (void)state;
    TestRun test =
        test_solve("var x; minimize f1: abs(x) + abs(x - 1); minimize f2: abs(x - 3);", "");
    assert_listed(test.timeline, ROLE_POINT, (double[]){1, 2, 5, 0}, 2, 2);
    assert_true(last_step(test.timeline)->error == 0);
    test_run_free(&test);
}

static void eps_gives_a_coarser_frontier_that_can_be_refined(void **state)
{
    (void)state;
    TestRun exact = test_solve("power-mix", "");
    TestRun test = test_solve("power-mix", "eps=0.1");
    assert_true(test.timeline->iterations.count < exact.timeline->iterations.count / 2);
    Settings tighter = test_settings("eps=1e-7");
    run_extend(test.run, &tighter);
    run_to_end(test.run);
    Ints ids = live_shapes(exact.timeline, ROLE_POINT);
    Doubles vertices = {0};
    for (int i = 0; i < ids.count; i++)
        doubles_append(&vertices,
                       shape_points(exact.timeline, &exact.timeline->shapes.items[ids.items[i]]),
                       4);
    assert_listed(test.timeline, ROLE_POINT, vertices.items, ids.count, 4);
    ARRAY_FREE(ids);
    ARRAY_FREE(vertices);
    test_run_free(&test);
    test_run_free(&exact);
}

static void cones_are_read_and_checked(void **state)
{
    (void)state;
    static const struct {
        const char *statement, *message;
        Status status;
    } cases[] = {
        {"dualcone [[2, 1], [1, 2]];", "", STATUS_OK},
        {"cone [[2, -1], [-1, 2]];", "", STATUS_OK},
        {"cone [[1, 1], [2, 2]];", "no interior", STATUS_INVALID},
        {"cone [[1, 0], [-1, 0], [0, 1]];", "line", STATUS_UNBOUNDED},
        {"cone [[1, 0], [-1, 1], [-1, -1]];", "line", STATUS_UNBOUNDED},
        {"dualcone [[1, 1]];", "line", STATUS_UNBOUNDED},
        {"subject to far: a + b <= 0.5;", "far", STATUS_INFEASIBLE},
        {"var c; minimize f3: c;", "f3", STATUS_UNBOUNDED},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char *model = string_printf("var a >= 0; var b >= 0; minimize f1: a; minimize f2: b;"
                                    "subject to c1: 3*a + b >= 4; subject to c2: a + 3*b >= 4; %s",
                                    cases[i].statement);
        TestRun test = test_run(model, "");
        assert_int_equal(test.timeline->result.status, cases[i].status);
        assert_contains(test.timeline->result.message, cases[i].message);
        if (cases[i].status == STATUS_OK) {
            assert_listed(test.timeline, ROLE_POINT, (double[]){1, 1}, 1, 2);
            assert_listed(test.timeline, ROLE_DIRECTION, (double[]){1, -0.5, -0.5, 1}, 2, 2);
        }
        test_run_free(&test);
        free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_images_are_exact),
        cmocka_unit_test(scales_and_offsets_lose_no_vertex),
        cmocka_unit_test(an_endless_frontier_has_its_direction),
        cmocka_unit_test(kinks_count_as_linear),
        cmocka_unit_test(eps_gives_a_coarser_frontier_that_can_be_refined),
        cmocka_unit_test(cones_are_read_and_checked),
    };
    dd_set_global_constants();
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    dd_free_global_constants();
    return failures;
}
