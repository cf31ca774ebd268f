#include "base/memory.h"
#include "function/atom.h"
#include "function/composition.h"
#include "function/definite.h"
#include "numeric/tolerances.h"
#include "problem/curvature.h"
#include "support/check.h"
#include "support/models.h"

#include <ctype.h>

static Function compiled(const Model *model)
{
    return function_compile((Term){1, model->objectives.items[0].expr},
                            (CompileOptions){.multiply_out = true});
}

// With x free, y positive and z from 0 to 2.
static Convexity convexity_of(const char *formula)
{
    Interval box[] = {WHOLE_LINE, {0.5, INFINITY}, {0, 2}};
    Model *model = formula_model(formula);
    assert_non_null(model);
    Function function = compiled(model);
    Convexity convexity =
        function_convexity(&function, 1, &(Domain){.box = box, .variable_count = 3});
    function_free(&function);
    model_free(model);
    return convexity;
}

static void known_convex_functions_are_proved(void **state)
{
    (void)state;
    static const char *const CONVEX[] = {
        "x^2 + 2*x*y + y^2",
        "1e-20*x^2 + 2*x*y + 1e20*y^2",
        "(x + y)^2 - x*y",
        "(x - 1e5)^2 - 0.5*x^2",
        "x^4 + exp(x^2)",
        "y^3 + 1/y - log(y) - sqrt(z) + z^1.5",
        "abs(x - y) + max(x^2, -log(y), 3) - min(x, z)",
        "(x^2 + 1)^3",
        "max(x, 0)^2",
        "sqrt(x^2 + y^2)",
        "sqrt((x - 1)^2 + 4*(x - y)^2 + 1)",
        "sqrt(x^2 - 2*x + 2)",
        "(abs(x)^3 + y^3)^(1/3)",
        "log(exp(x) + 2*exp(y - z) + 1)",
        "x^2/y",
        "(x^2 + (z - 1)^2)/(y + z)",
        "(x - 1)*(x - 1)/y",
        "1/(y*(z + 1))",
        "1/(y^2*sqrt(z + 1))",
        "exp(x)/y",
        "-sqrt(y*z)",
        "-y^0.3*z^0.7",
        "-(y*z*(3 - z))^(1/3)",
        "-log(y*(z + 1))",
        "y*log(y)",
        "y^y",
        "-y/(y + 1)",
        "1/(z - 3)^2",
        "-1/(z - 3)",
        "1/(5 - z^2)",
        "2^x",
        "y*exp(y)",
        "z^4 - z^3 + z^2",
        "exp(z) - z^2/2",
        "y*sqrt(y)",
        "z*log(z/y)",
        "-y*log(1 + z/y)",
        "-(2*y + 1)*log(1 + 3*z/(2*y + 1))",
        "y*(1 - sqrt(z/y))",
        "(1 + 9*y)*(1 - sqrt(z/(1 + 9*y)))",
        "-y*z/(y + z)",
        "-y*z/(2*y + 3*z)",
        "y*exp(x/y)",
        "min(0, z)^2 + min(0, x - y)^2",
    };
    for (int i = 0; i < COUNT_OF(CONVEX); i++)
        if (convexity_of(CONVEX[i]) == CONVEX_UNPROVED)
            fail_msg("%s was not proved convex", CONVEX[i]);
}

static void nonconvex_functions_are_not(void **state)
{
    (void)state;
    static const char *const NOT_CONVEX[] = {
        "x*y",
        "x^2 + 2.001*x*y + y^2",
        "1e9*x^2 - 1e-9*y^2",
        "x^3",
        "1/x",
        "1/x^2",
        "sqrt(y)",
        "(x^2 - 1)^2",
        "abs(x^2 - 1)",
        "sqrt(x^2 - 1)",
        "sqrt(x^2 + y)",
        "x^2/y^2",
        "x/y",
        "-y*z",
        "-y^0.6*z^0.6",
        "-sqrt(x*(x + 1))",
        "-log(x^2)",
        "log(x^2 + 1)",
        "min(x, y)",
        "exp(-x^2)",
        "z^4 - 3*z^3 + z^2",
        "y*log(y + z)^3 - z^2",
        "-abs(x)",
        "1/(x^2 + 1)",
        "y*z/(y + z)",
        "z*log(y/z)",
        "y*log(1 + z/y)",
        "x*exp(y/x)",
        "y*(1 - (z/y)^2)",
        "-y*y*log(1 + z/y)",
    };
    for (int i = 0; i < COUNT_OF(NOT_CONVEX); i++)
        if (convexity_of(NOT_CONVEX[i]) != CONVEX_UNPROVED)
            fail_msg("%s was proved convex", NOT_CONVEX[i]);
}

static void assert_no_dent(Random *random, const Function *function, double sign,
                           const Interval *box, const char *formula)
{
    for (int chord = 0; chord < 100; chord++) {
        double a[3];
        double b[3];
        random_point(random, box, a, 3);
        random_point(random, box, b, 3);
        double middle[] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
        double first = sign * function_value(function, a);
        double second = sign * function_value(function, b);
        double limit = (first + second) / 2 + 1e-8 * (1 + fabs(first) + fabs(second));
        if (fabs(limit) < 1e9 && !(sign * function_value(function, middle) <= limit))
            fail_msg("%g*%s has a dent at %g, %g, %g", sign, formula, middle[0], middle[1],
                     middle[2]);
    }
}

static void no_proof_is_contradicted_by_a_chord(void **state)
{
    (void)state;
    Random random = {6};
    int proofs[CONVEX_UNPROVED + 1] = {0};
    for (int k = 0; k < 400; k++) {
        Text formula = {0};
        Interval box[3];
        random_formula(&random, 1 + k % 2, &formula);
        random_box(&random, box, 3);
        Model *model = formula_model(formula.bytes);
        Function function = model ? compiled(model) : (Function){0};
        for (int sign = -1; sign <= 1; sign += 2) {
            Convexity convexity =
                function_convexity(&function, sign, &(Domain){.box = box, .variable_count = 3});
            proofs[convexity]++;
            if (convexity != CONVEX_UNPROVED)
                assert_no_dent(&random, &function, sign, box, formula.bytes);
        }
        function_free(&function);
        model_free(model);
        text_free(&formula);
    }
    assert_true(proofs[CONVEX_BY_COMPOSITION] > 100 && proofs[CONVEX_BY_INTERVALS] > 2);
}

// t*h(u/t, v/t) for a random h of two ratios, and random affine t, u and v.
static void random_perspective(Random *random, Text *formula)
{
    static const char *const AFFINE[] = {"x",         "y",       "z",      "(x + y)",
                                         "(2*z + 1)", "(x - z)", "(4 - y)"};
    const char *t = AFFINE[random_int(random, 0, COUNT_OF(AFFINE) - 1)];
    const char *tops[3];
    for (int i = 0; i < 3; i++)
        tops[i] = AFFINE[random_int(random, 0, COUNT_OF(AFFINE) - 1)];
    Text section = {0};
    random_formula(random, 1, &section);
    text_printf(formula, "%s*", t);
    for (const char *at = section.bytes; *at; at++) {
        bool in_word = at > section.bytes && isalpha((unsigned char)at[-1]);
        if (*at >= 'x' && *at <= 'z' && !in_word)
            text_printf(formula, "(%s/%s)", tops[*at - 'x'], t);
        else
            text_printf(formula, "%c", *at);
    }
    text_free(&section);
}

static void no_perspective_is_contradicted_by_a_chord(void **state)
{
    (void)state;
    Random random = {8};
    int proofs = 0;
    for (int k = 0; k < 1500; k++) {
        Text formula = {0};
        Interval box[3];
        random_perspective(&random, &formula);
        random_box(&random, box, 3);
        Model *model = formula_model(formula.bytes);
        Function function = model ? compiled(model) : (Function){0};
        for (int sign = -1; model && sign <= 1; sign += 2) {
            if (!composes_convexly(&function, sign, &(Domain){.box = box, .variable_count = 3}))
                continue;
            assert_no_dent(&random, &function, sign, box, formula.bytes);
            proofs++;
        }
        function_free(&function);
        model_free(model);
        text_free(&formula);
    }
    assert_true(proofs > 300);
}

enum { SIZE = 12 };

// A singular Gram matrix with wildly scaled rows, less `dip` times its diagonal.
static void random_gram(Random *random, double dip, double *matrix)
{
    enum { RANK = 5 };
    double rows[SIZE][RANK];
    for (int i = 0; i < SIZE; i++) {
        double scale = pow(10, random_between(random, -8, 8));
        for (int k = 0; k < RANK; k++)
            rows[i][k] = scale * random_between(random, -1, 1);
    }
    for (int i = 0; i < SIZE; i++)
        for (int j = 0; j < SIZE; j++)
            matrix[i * SIZE + j] = vector_dot(rows[i], rows[j], RANK) * (i == j ? 1 - dip : 1);
}

static void singular_matrices_pass_and_indefinite_ones_give_a_direction(void **state)
{
    (void)state;
    Random random = {7};
    for (int k = 0; k < 200; k++) {
        double matrix[SIZE * SIZE];
        double work[SIZE * SIZE];
        double direction[SIZE];
        random_gram(&random, k % 2 ? 1e-6 : 0, matrix);
        vector_copy(work, matrix, SIZE * SIZE);
        assert_int_equal(
            matrix_definiteness(work, SIZE, EIGENVALUE_ROUNDING, NO_INTERRUPT, direction),
            k % 2 ? DEFINITE_NO : DEFINITE_YES);
        double form = 0;
        for (int i = 0; k % 2 && i < SIZE; i++)
            form += direction[i] * vector_dot(matrix + i * SIZE, direction, SIZE);
        assert_true(k % 2 == 0 || form < 0);
    }
}

static void a_problem_is_judged_within_its_rows(void **state)
{
    (void)state;
    static const char *const CASES[] = {
        "var x; minimize f: 1/x; minimize g: x^3; s.t. (x - 3)^2 <= 4;",
        "var x; minimize f: 1/x; minimize g: x^3; s.t. (x - 3)^2 <= 16;",
        "var x{1..5000}; minimize f: sum{i in 2..5000} (x[i] - x[i-1])^2; maximize g: -x[1]^2;",
        "var x; minimize f: x; minimize g: -x; s.t. x^2 >= 1;",
    };
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Problem *problem = parse_problem(CASES[i]);
        assert_int_equal(problem_is_convex(problem, NO_INTERRUPT), i % 2 == 0);
        free_problem_and_model(problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_convex_functions_are_proved),
        cmocka_unit_test(nonconvex_functions_are_not),
        cmocka_unit_test(no_proof_is_contradicted_by_a_chord),
        cmocka_unit_test(no_perspective_is_contradicted_by_a_chord),
        cmocka_unit_test(singular_matrices_pass_and_indefinite_ones_give_a_direction),
        cmocka_unit_test(a_problem_is_judged_within_its_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
