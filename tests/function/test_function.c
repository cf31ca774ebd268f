#include "base/memory.h"
#include "function/enclosure.h"
#include "support/check.h"
#include "support/models.h"

enum { N = 3, FORMULAS = 1500, POINTS = 6 };

typedef struct {
    Text formula;
    Model *model;
    Function function;
    Interval box[N];
} Sample;

static Sample sample_of(Random *random, bool multiply_out)
{
    Sample sample = {0};
    while (!sample.model) {
        text_clear(&sample.formula);
        random_formula(random, 3, &sample.formula);
        sample.model = formula_model(sample.formula.bytes);
    }
    sample.function = function_compile((Term){1, sample.model->objectives.items[0].expr},
                                       (CompileOptions){.multiply_out = multiply_out});
    random_box(random, sample.box, N);
    return sample;
}

static void sample_free(Sample *sample)
{
    function_free(&sample->function);
    model_free(sample->model);
    text_free(&sample->formula);
}

// The formula as typed, evaluated with numbers for its names: nothing compiled takes part.
static double typed_value(const Sample *sample, const double *x)
{
    double value = NAN;
    assert_true(model_evaluate(sample->model, sample->formula.bytes, x, NULL, 0, &value, NULL));
    return value;
}

// The value, and then the gradient.
static void expand_at(const Function *function, const double *x, int moved, double step,
                      double *out)
{
    double point[N] = {x[0], x[1], x[2]};
    point[moved] += step;
    vector_fill(out, 0, N + 1);
    out[0] = function_add_gradient(function, point, 1, out + 1);
}

// Whether the differences were smooth enough to judge by: both one-sided ones must agree.
static bool check_column(const Sample *sample, const double *x, int j, const double *hessian)
{
    const double step = 1e-6;
    double at[3][N + 1];
    for (int k = 0; k < 3; k++)
        expand_at(&sample->function, x, j, (k - 1) * step, at[k]);
    double scale = 1 + vector_largest(at[1], N + 1) + vector_largest(hessian, N * N);
    for (int i = 0; i <= N; i++)
        if (!(scale < 1e6 && fabs(at[2][i] - 2 * at[1][i] + at[0][i]) < 1e-4 * step * scale))
            return false;
    for (int i = 0; i <= N; i++) {
        double exact =
            i == 0 ? at[1][j + 1] : hessian[max_int(i - 1, j) * N + min_int(i - 1, j)] / -2;
        double difference = (at[2][i] - at[0][i]) / (2 * step);
        if (!(fabs(exact - difference) < 1e-5 * scale))
            fail_msg("%s: derivative %d, %d is %g, not %g", sample->formula.bytes, i, j, exact,
                     difference);
    }
    return true;
}

static void derivatives_match_finite_differences(void **state)
{
    (void)state;
    Random random = {1};
    int checked = 0;
    for (int k = 0; k < FORMULAS; k++) {
        Sample sample = sample_of(&random, k % 2);
        for (int point = 0; point < POINTS; point++) {
            double x[N];
            double hessian[N * N] = {0};
            random_point(&random, sample.box, x, N);
            double typed = typed_value(&sample, x);
            if (!(fabs(typed) < 1e6))
                continue;
            assert_near(function_value(&sample.function, x), typed, 1e-7 * (1 + fabs(typed)));
            function_add_hessian(&sample.function, x, -2, hessian, N);
            assert_true(hessian[1] == 0 && hessian[2] == 0 && hessian[N + 2] == 0);
            for (int j = 0; j < N; j++)
                checked += check_column(&sample, x, j, hessian);
        }
        sample_free(&sample);
    }
    assert_true(checked > FORMULAS * POINTS);
}

static void assert_inside(const Sample *sample, double value, Interval range)
{
    double slack = 1e-9 * (1 + fabs(value));
    assert_true(range.low <= range.high);
    if (fabs(value) < 1e6 && (value < range.low - slack || value > range.high + slack))
        fail_msg("%s: %g is outside [%g, %g]", sample->formula.bytes, value, range.low, range.high);
}

static void intervals_hold_every_sampled_value_and_derivative(void **state)
{
    (void)state;
    Random random = {2};
    int bounded = 0;
    for (int k = 0; k < FORMULAS; k++) {
        Sample sample = sample_of(&random, k % 2);
        Interval units[2][N] = {{{1, 1}}, {{0, 0}, {1, 1}}};
        Interval box[N] = {sample.box[0], sample.box[1], sample.box[2]};
        box[1].high = k % 5 == 0 ? INFINITY : box[1].high;
        Interval range = function_range(&sample.function, box);
        Jet jet = function_jet(&sample.function, box, units[0], units[k % 3 == 0]);
        bounded += isfinite(range.high - range.low) && isfinite(jet.duv.high - jet.duv.low);
        for (int point = 0; point < 4 * POINTS; point++) {
            double x[N];
            double gradient[N] = {0};
            double hessian[N * N] = {0};
            random_point(&random, sample.box, x, N);
            double value = function_add_gradient(&sample.function, x, 1, gradient);
            function_add_hessian(&sample.function, x, 1, hessian, N);
            if (!isfinite(value))
                continue;
            assert_inside(&sample, value, range);
            assert_inside(&sample, value, jet.value);
            assert_inside(&sample, gradient[0], jet.du);
            assert_inside(&sample, hessian[k % 3 == 0 ? N : 0], jet.duv);
        }
        sample_free(&sample);
    }
    assert_true(bounded > FORMULAS / 5);
}

static void assert_tight(Interval got, long double exact)
{
    assert_true(got.low <= exact && exact <= got.high);
    assert_at_most(got.high - got.low, 2e-15 * fabs((double)exact));
}

static void rounding_is_outward_and_exact_results_stay_exact(void **state)
{
    (void)state;
    Random random = {3};
    for (int k = 0; k < 5000; k++) {
        double a = random_between(&random, -9, 9);
        double b = random_between(&random, 1e-3, 9);
        Interval first = interval_point(a);
        Interval second = interval_point(b);
        assert_tight(interval_add(first, second), (long double)a + b);
        assert_tight(interval_multiply(first, second), (long double)a * b);
        assert_tight(interval_divide(first, second), (long double)a / b);
        assert_tight(interval_power(second, a), powl(b, a));
        assert_tight(interval_exp(first), expl(a));
        assert_tight(interval_sin(first), sinl(a));
        assert_tight(interval_cos(first), cosl(a));
        assert_tight(interval_tan(first), tanl(a));
        assert_tight(interval_atan(first), atanl(a));
        assert_tight(interval_log(second), logl(b));
    }
    Interval exact = interval_add(interval_scale((Interval){1, INFINITY}, 3), interval_point(-3));
    assert_true(exact.low == 0 && exact.high == INFINITY);
    assert_true(interval_multiply(exact, interval_point(0)).high == 0);
    assert_true(interval_scale(interval_point(1e308), 10).low < INFINITY);
}

static void linear_and_quadratic_parts_are_recognised(void **state)
{
    (void)state;
    Problem *problem = parse_problem("var x; var y; var w{1..100};"
                                     "minimize a: (x + 1)*(y - 2) - x*y + 0.1*y + 0.2*y - 1.3*y;"
                                     "minimize b: 3*(x - y)^2/2 - y^2 + exp(x);"
                                     "minimize c: (sum{i in 1..100} w[i])^2;"
                                     "minimize d: (x - 1e8)^2; minimize e: (x - y)^2;");
    const Function *f = problem->exact.outcomes.items;
    assert_true(function_is_affine(&f[0]) && f[0].linear.count == 1 && f[0].constant == -2);
    assert_true(f[1].quadratic.count == 3 && f[1].quadratic.items[1].coefficient == -3 &&
                f[1].atoms.count > 0);
    assert_int_equal(f[2].quadratic.count, 0);
    assert_true(function_value(&f[3], (double[]){1e8 + 0.5}) == 0.25);
    assert_true(function_value(&f[4], (double[]){1e8 + 0.5, 1e8}) == 0.25);
    free_problem_and_model(problem);
}

static void a_norm_has_a_subgradient_at_its_kink(void **state)
{
    (void)state;
    Problem *problem =
        parse_problem("var x; var y; minimize f: sqrt((x - 1)^2 + y^2) + x; minimize g: y;");
    double x[] = {1, 0};
    double gradient[2] = {0};
    double hessian[4] = {0};
    assert_true(function_add_gradient(problem->exact.outcomes.items, x, 1, gradient) == 1);
    function_add_hessian(problem->exact.outcomes.items, x, 1, hessian, 2);
    assert_true(gradient[0] == 1 && gradient[1] == 0 && vector_is_finite(hessian, 4));
    free_problem_and_model(problem);
}

static void jumps_and_conditions_have_their_textbook_values(void **state)
{
    (void)state;
    static const struct {
        const char *formula;
        double x, value;
    } CASES[] = {
        {"x mod 49", 49, 0},
        {"ceil(x/49)", 49, 1},
        {"x mod 3", -1, 2},
        {"x div 2", -3, -1},
        {"round(x)", -2.5, -3},
        {"round(x)", 2.5, 3},
        {"if x < 1 then 5 else 7", 1, 7},
        {"if x <= 1 then 5 else 7", 1, 5},
        {"if x > 0 then log(x)", -1, 0},
        {"if x = 2 then 5 else 7", 2, 5},
        {"if x != 2 then 5 else 7", 2, 7},
        {"if 0 < x <= 2 and not x = 1 then x else -x", 1, -1},
        {"if x < 0 or x > 2 then x else -x", 3, 3},
        {"if x then 5 else 7", 0, 7},
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        Model *model = formula_model(CASES[k].formula);
        assert_non_null(model);
        Term term = {1, model->objectives.items[0].expr};
        Function function = function_compile(term, (CompileOptions){0});
        double x[N] = {CASES[k].x};
        Interval range = function_range(&function, (Interval[N]){interval_point(x[0])});
        assert_true(term_value(term, x) == CASES[k].value);
        assert_true(function_value(&function, x) == CASES[k].value);
        assert_true(range.low == CASES[k].value && range.high == CASES[k].value);
        function_free(&function);
        model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_match_finite_differences),
        cmocka_unit_test(intervals_hold_every_sampled_value_and_derivative),
        cmocka_unit_test(rounding_is_outward_and_exact_results_stay_exact),
        cmocka_unit_test(linear_and_quadratic_parts_are_recognised),
        cmocka_unit_test(jumps_and_conditions_have_their_textbook_values),
        cmocka_unit_test(a_norm_has_a_subgradient_at_its_kink),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
