#include "base/memory.h"
#include "oracle/global/relaxation/envelope.h"
#include "oracle/global/relaxation/ranges.h"
#include "oracle/oracle.h"
#include "support/check.h"
#include "support/models.h"

enum { N = 3, SAMPLES = 40, GRID = 22 };

typedef struct {
    Text text;
    Model *model;
    Problem *problem;
    Interval box[N];
} Sample;

static void sample_free(Sample *sample)
{
    problem_free(sample->problem);
    model_free(sample->model);
    text_free(&sample->text);
}

// Two random objectives, and perhaps a random row and an integer variable.
static Sample sample_of(Random *random, int depth, bool has_row, bool has_integer)
{
    for (;;) {
        Sample sample = {0};
        random_box(random, sample.box, N);
        sample.box[0] = has_integer ? (Interval){-2, 3} : sample.box[0];
        for (int j = 0; j < N; j++)
            text_printf(&sample.text, "var %c %s >= %.17g, <= %.17g; ", "xyz"[j],
                        has_integer && j == 0 ? "integer," : "", sample.box[j].low,
                        sample.box[j].high);
        static const char *const HEADS[] = {"minimize f: ", "; maximize g: ", "; s.t. c: 0.5 >= "};
        for (int i = 0; i < 2 + has_row; i++) {
            text_add(&sample.text, HEADS[i]);
            random_formula(random, depth, &sample.text);
        }
        text_add(&sample.text, ";");
        sample.model = model_parse(sample.text.bytes, "m.osp", NULL, NO_INTERRUPT, NULL);
        if (sample.model)
            sample.problem = problem_create(sample.model, &(Settings){0}, NO_INTERRUPT, NULL);
        if (sample.problem)
            return sample;
        sample_free(&sample);
    }
}

// By the model's own expressions, in minimised form. False where x is infeasible.
static bool typed_outcomes(const Sample *sample, const double *x, double *y)
{
    const Model *model = sample->model;
    for (int i = 0; i < 2; i++)
        y[i] = term_value((Term){i ? -1 : 1, model->objectives.items[i].expr}, x);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        double value = term_value((Term){1, row->expr}, x);
        if (!(value >= row->lower + 1e-9 && value <= row->upper - 1e-9 && fabs(value) < 1e6))
            return false;
    }
    return fabs(y[0]) < 1e6 && fabs(y[1]) < 1e6;
}

static void evaluate(const Graph *graph, const double *x, double *values)
{
    for (int k = 0; k < graph->nodes.count; k++)
        values[k] = k < N ? x[k] : operation_value(graph, &graph->nodes.items[k], values);
}

static void assert_within(const Sample *sample, double value, double low, double high)
{
    double slack = 1e-7 * (1 + fabs(value));
    if (fabs(value) < 1e6 && !(value >= low - slack && value <= high + slack))
        fail_msg("%s: %.12g is outside [%.12g, %.12g]", sample->text.bytes, value, low, high);
}

static int check_facets(const Sample *sample, const Ranges *ranges, const double *at,
                        const double *values)
{
    const Graph *graph = ranges->graph;
    int checked = 0;
    for (int k = 2 * N; k < 2 * graph->nodes.count; k++) {
        Facet facet;
        if (graph->nodes.items[k / 2].op == OP_SUM || !ranges->is_needed[k / 2] ||
            !envelope_facet(graph, k / 2, ranges->of, at, k % 2 ? 1 : -1, &facet))
            continue;
        double sum = 0;
        double size = 1;
        for (int i = 0; i < facet.count; i++) {
            sum += facet.terms[i].coefficient * values[facet.terms[i].variable];
            size += fabs(facet.terms[i].coefficient * values[facet.terms[i].variable]);
        }
        if (size < 1e6)
            assert_within(sample, sum, facet.least - 1e-12 * size, INFINITY);
        checked++;
    }
    return checked;
}

static void ranges_and_facets_hold_every_feasible_sample(void **state)
{
    (void)state;
    Random random = {1};
    int facets = 0;
    for (int k = 0; k < 500; k++) {
        Sample sample = sample_of(&random, 3, true, false);
        Graph graph;
        graph_build(&graph, &sample.problem->exact, (bool[N]){0});
        Ranges ranges;
        ranges_init(&ranges, &graph);
        bool may_hold = ranges_tighten(&ranges);
        double *values = NEW_ARRAY(double, 2 * graph.nodes.count);
        double *at = values + graph.nodes.count;
        for (int point = 0; point < SAMPLES; point++) {
            double x[N];
            double y[2];
            random_point(&random, sample.box, x, N);
            evaluate(&graph, x, at);
            random_point(&random, sample.box, x, N);
            if (!typed_outcomes(&sample, x, y))
                continue;
            assert_true(may_hold);
            evaluate(&graph, x, values);
            for (int i = 0; i < 2; i++)
                assert_within(&sample, values[graph.outcomes[i]], y[i], y[i]);
            for (int node = 0; node < graph.nodes.count; node++)
                if (ranges.is_needed[node])
                    assert_within(&sample, values[node], ranges.of[node].low, ranges.of[node].high);
            facets += check_facets(&sample, &ranges, at, values);
        }
        free(values);
        ranges_free(&ranges);
        graph_free(&graph);
        sample_free(&sample);
    }
    assert_true(facets > 20000);
}

static void a_sum_within_others_is_one_node(void **state)
{
    (void)state;
    Model *model = model_parse("var x{1..3} >= 0, <= 1; var g = x[1] + 3*x[2];"
                               "minimize a: sin(1 + g); minimize b: cos(2*g + x[3] - 4);",
                               "m.osp", NULL, NO_INTERRUPT, NULL);
    Problem *problem = problem_create(model, &(Settings){0}, NO_INTERRUPT, NULL);
    Graph graph;
    graph_build(&graph, &problem->exact, (bool[3]){false});
    Ranges ranges;
    ranges_init(&ranges, &graph);
    int sums[2];
    for (int i = 0; i < 2; i++)
        sums[i] = node_operands(&graph, &graph.nodes.items[graph.outcomes[i]])->variable;
    assert_true(ranges_limit(&ranges, sums[0], interval_point(3)) && ranges_tighten(&ranges));
    assert_near(ranges.of[sums[1]].low, 0, 1e-12);
    assert_near(ranges.of[sums[1]].high, 1, 1e-12);
    ranges_free(&ranges);
    graph_free(&graph);
    problem_free(problem);
    model_free(model);
}

// The row leaves x[j] at most 10/j, and the objective is between -40/3 and 40/3.
static void long_sums_are_enclosed_and_narrow_their_terms(void **state)
{
    (void)state;
    Model *model = model_parse("var x{1..40} >= 0, <= 1; var z{1..40} >= -1, <= 1;"
                               "minimize a: sum{j in 1..40} z[j]/3; minimize b: x[1];"
                               "s.t. sum{j in 1..40} j*x[j] <= 10;",
                               "m.osp", NULL, NO_INTERRUPT, NULL);
    Problem *problem = problem_create(model, &(Settings){0}, NO_INTERRUPT, NULL);
    Graph graph;
    graph_build(&graph, &problem->exact, (bool[80]){false});
    Ranges ranges;
    ranges_init(&ranges, &graph);
    assert_true(ranges_tighten(&ranges));
    Interval sum = ranges.of[graph.outcomes[0]];
    assert_true(sum.low <= -40.0 / 3 && sum.high >= 40.0 / 3);
    assert_near(sum.high - sum.low, 80.0 / 3, 1e-11);
    assert_near(ranges.of[39].high, 0.25, 1e-12);
    ranges_free(&ranges);
    graph_free(&graph);
    problem_free(problem);
    model_free(model);
}

static Doubles grid_outcomes(const Sample *sample, bool has_integer)
{
    Doubles outcomes = {0};
    for (int k = 0; k < GRID * GRID * GRID; k++) {
        double x[N];
        double y[2];
        for (int j = 0, rest = k; j < N; j++, rest /= GRID) {
            double share = (rest % GRID + 0.37) / GRID;
            x[j] = sample->box[j].low + share * (sample->box[j].high - sample->box[j].low);
        }
        x[0] = has_integer ? round(x[0]) : x[0];
        if (typed_outcomes(sample, x, y))
            doubles_append(&outcomes, y, 2);
    }
    return outcomes;
}

// A ray, and then a weighted sum under a limit, each against the best of the grid. Returns how many
// closed their gap.
static int compare_with_grid(Random *random, const Sample *sample, Oracle *oracle,
                             const Doubles *grid)
{
    const Payoff *payoff = oracle_payoff(oracle, NULL);
    const double *limit = grid->items + 2 * random_int(random, 0, grid->count / 2 - 1);
    double origin[2];
    for (int i = 0; i < 2; i++)
        origin[i] = payoff->y[i][i] + random_between(random, -1, 1) * payoff->range[i];
    double weights[] = {1 / payoff->range[0], random_between(random, 0, 2) / payoff->range[1]};
    double best[] = {INFINITY, INFINITY};
    for (const double *y = grid->items; y < grid->items + grid->count; y += 2) {
        for (int i = 0; i < 2; i++)
            assert_within(sample, y[i], payoff->ideal[i], INFINITY);
        best[0] = fmin(best[0], fmax((y[0] - origin[0]) / payoff->range[0],
                                     (y[1] - origin[1]) / payoff->range[1]));
        best[1] = y[1] < limit[1] ? fmin(best[1], vector_dot(weights, y, 2)) : best[1];
    }
    int closed = 0;
    for (int kind = 0; kind < 2; kind++) {
        Solution found;
        Error error;
        if (kind == 0 ? !oracle_ray(oracle, origin, payoff->range, &found, &error)
                      : isinf(best[1]) ||
                            !oracle_weighted(oracle, weights, (double[]){INFINITY, limit[1]},
                                             &found, &error))
            continue;
        assert_within(sample, best[kind], found.bound, INFINITY);
        assert_at_most(program_violation(&sample->problem->exact, found.x), 1e-9);
        if (!found.is_cut_short)
            assert_within(sample, found.value, found.bound, best[kind] + 1e-3);
        closed += !found.is_cut_short;
    }
    return closed;
}

static bool after_many_polls(void *context)
{
    return ++*(int *)context > 1500;
}

static void answers_agree_with_dense_grids(void **state)
{
    (void)state;
    Random random = {2};
    int closed = 0;
    for (int k = 0; k < 90; k++) {
        Sample sample = sample_of(&random, 2, k % 2, k % 3 == 0);
        Doubles grid = grid_outcomes(&sample, k % 3 == 0);
        int polls = 0; // Some have poles, around which the search would go on
        Oracle *oracle = oracle_create(&GLOBAL_ORACLE, sample.problem, ENGINE_AUTO,
                                       (Interrupt){after_many_polls, &polls});
        Error error;
        bool has_ends = oracle_payoff(oracle, &error) != NULL;
        if (!has_ends && error.status == STATUS_INFEASIBLE && grid.count > 0)
            fail_msg("%s is feasible", sample.text.bytes);
        oracle_set_gap(oracle, 1e-3);
        for (int query = 0; has_ends && grid.count > 0 && query < 3; query++)
            closed += compare_with_grid(&random, &sample, oracle, &grid);
        oracle_free(oracle);
        ARRAY_FREE(grid);
        sample_free(&sample);
    }
    assert_true(closed > 200);
}

static void least_values_are_those_of_the_textbook(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        double least;
    } CASES[] = {
        // The six-hump camel, and Rastrigin's function moved off the centre of its box
        {"var x >= -3, <= 3; var y >= -2, <= 2;"
         "minimize f: (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2;",
         -1.0316284535},
        {"var x >= -4, <= 5.1; var w{1..6} >= -4, <= 5.1; minimize f: 10 + x^2 - "
         "10*cos(6.283185307179586*x)"
         " + sum{i in 1..6} (10 + w[i]^2 - 10*cos(6.283185307179586*w[i]));",
         0},
        {"var x; var y; minimize f: x*y; s.t. x^2 + y^2 = 2;", -1},
        {"var x; var y; minimize f: -x*y; s.t. x + y <= 4; s.t. x - y <= 1; s.t. y - 3*x <= 0;",
         -4},
        {"var x integer, >= 0, <= 60; var y integer, >= 0, <= 60; minimize f: x + y; s.t. x*y = "
         "391;",
         40},
        {"var x >= 0, <= 10; minimize f: 3*ceil(x/2.5) + (x - 8)^2;", 9.25},
        {"var x >= 0, <= 5; minimize f: (if x > 0 then 4 + x) + (x - 3)^2;", 6.75},
        {"var x >= 0, <= 1; minimize f: x*log(x);", -0.36787944117},
        {"var x; minimize f: 1 - exp(-(x - 30)^2/400);", 0},
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        char *text = string_printf("%s minimize g: 0*x;", CASES[k].model);
        Problem *problem = parse_problem(text);
        Oracle *oracle = oracle_create(&GLOBAL_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT);
        Solution found;
        Error error;
        if (!oracle_weighted(oracle, (double[]){1, 0}, NULL, &found, &error))
            fail_msg("%s: %s", text, error.message);
        assert_near(found.value, CASES[k].least, 1e-6);
        assert_near(found.bound, CASES[k].least, 1e-5);
        assert_at_most(found.bound, CASES[k].least + 1e-10);
        oracle_free(oracle);
        free_problem_and_model(problem);
        free(text);
    }
}

static void what_cannot_be_answered_is_named(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        Status status;
        const char *words;
    } CASES[] = {
        {"var x >= 0; var y >= 0, <= 9; minimize f: x; minimize g: y; s.t. x*y >= 1;",
         STATUS_INVALID, "x needs an upper bound"},
        {"var x <= 0; minimize f: sin(x); minimize g: cos(x);", STATUS_INVALID,
         "x needs a lower bound"},
        {"var x >= -1, <= 3; minimize f: 1/(x - 2); minimize g: x;", STATUS_INVALID,
         "no least value of f can be proved near x = 2"},
        {SQUARE "minimize f: x; minimize g: y; s.t. a: x*y >= 5; s.t. b: x - y <= 3;"
                "s.t. c: x^2 + y^2 = 9;",
         STATUS_INFEASIBLE, "together: a, c"},
        {SQUARE "minimize f: sqrt(sin(x) - 2); minimize g: y;", STATUS_INFEASIBLE, "defined"},
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        Problem *problem = parse_problem(CASES[k].model);
        Oracle *oracle = oracle_create(&GLOBAL_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT);
        Error error;
        assert_null(oracle_payoff(oracle, &error));
        assert_contains(error.message, CASES[k].words);
        assert_int_equal(error.status, CASES[k].status);
        oracle_free(oracle);
        free_problem_and_model(problem);
    }
}

// What is not efficient is dropped for the outcomes, but is still there for another objective.
static void a_linear_cost_sees_the_whole_feasible_set(void **state)
{
    (void)state;
    Problem *problem = parse_problem(SQUARE "minimize f: x; minimize g: y; s.t. 1 <= x*y <= 6;");
    Oracle *oracle = oracle_create(&GLOBAL_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT);
    Solution found;
    assert_non_null(oracle_payoff(oracle, NULL));
    assert_true(oracle_linear(oracle, (double[]){-1, -1}, &found, NULL));
    assert_near(found.value, -5.5, 1e-6);
    assert_near(found.bound, -5.5, 1e-5);
    oracle_free(oracle);
    free_problem_and_model(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_and_facets_hold_every_feasible_sample),
        cmocka_unit_test(a_sum_within_others_is_one_node),
        cmocka_unit_test(long_sums_are_enclosed_and_narrow_their_terms),
        cmocka_unit_test(answers_agree_with_dense_grids),
        cmocka_unit_test(least_values_are_those_of_the_textbook),
        cmocka_unit_test(what_cannot_be_answered_is_named),
        cmocka_unit_test(a_linear_cost_sees_the_whole_feasible_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
