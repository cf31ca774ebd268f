#include "base/random.h"
#include "engines/simplex/simplex.h"
#include "formats/generate.h"
#include "support/check.h"
#include "support/runs.h"

enum { ORDER = 90 };

typedef struct {
    int polls, stop_at;
} Stopper;

static bool stop_once(void *context)
{
    Stopper *stopper = context;
    return ++stopper->polls == stopper->stop_at;
}

// Its one extreme direction has x[j] = j*z, and its vertex has fractions of a thousand digits.
static Model *long_fractions(void)
{
    Random random = {1};
    Text text = {0};
    text_printf(&text, "var x{1..%d}; var z >= 0; minimize f1: -x[1]; minimize f2: x[%d];", ORDER,
                ORDER);
    for (int i = 0; i < ORDER; i++) {
        text_printf(&text, "subject to %d = 0", i + 1);
        for (int j = 1; j <= ORDER; j++)
            text_printf(&text, " + %d*(x[%d] - %d*z)", random_int(&random, 1, 1000000000), j, j);
        text_add(&text, ";\n");
    }
    Model *model = test_model(text_view(&text));
    text_free(&text);
    return model;
}

// Returns how often it polled.
static int find_direction(const Program *program, int stop_at)
{
    Stopper stopper = {.stop_at = stop_at};
    Simplex *simplex = simplex_create(program, (Interrupt){stop_once, &stopper});
    ExactVector *weights = exact_from_doubles((double[]){1, 0}, 2, 0);
    Error error = {0};
    if (stop_at > 0) {
        assert_int_equal(simplex_minimise(simplex, weights, &error), LP_FAILED);
        assert_int_equal(error.status, STATUS_INTERRUPTED);
        assert_int_equal(stopper.polls, stop_at);
    }
    assert_int_equal(simplex_minimise(simplex, weights, &error), LP_UNBOUNDED);
    ExactVector *direction = simplex_direction(simplex);
    assert_true(direction->at[0].value < 0);
    assert_near(direction->at[1].value / direction->at[0].value, -ORDER, 1e-12);
    exact_release(direction);
    exact_release(weights);
    simplex_free(simplex);
    return stopper.polls;
}

// Only rationals prove a sum unbounded.
static void a_solve_in_rationals_stops_at_once_and_can_be_repeated(void **state)
{
    (void)state;
    Model *model = long_fractions();
    Problem *problem = problem_create(model, &(Settings){0}, NO_INTERRUPT, NULL);
    int polls = find_direction(&problem->smooth, 0);
    assert_true(polls > 40);
    for (int stop_at = polls; stop_at > 0; stop_at -= polls / 12)
        find_direction(&problem->smooth, stop_at);
    problem_free(problem);
    model_free(model);
}

// Without costs every reduced cost is 0, and the dual method wanders off among the many rows.
static void a_tall_model_gets_its_first_point_in_few_rounds(void **state)
{
    (void)state;
    Text text = {0};
    assert_true(generate_model("product-linear", (GenerateSize){2, 150, 50}, 1, &text, NULL));
    Model *model = test_model(text_view(&text));
    Problem *problem = problem_create(model, &(Settings){0}, NO_INTERRUPT, NULL);
    Stopper stopper = {.stop_at = 40};
    Simplex *simplex = simplex_create(&problem->smooth, (Interrupt){stop_once, &stopper});
    ExactVector *none = exact_from_doubles((double[]){0, 0}, 2, 0);
    assert_int_equal(simplex_minimise(simplex, none, NULL), LP_OPTIMAL);
    exact_release(none);
    simplex_free(simplex);
    problem_free(problem);
    model_free(model);
    text_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solve_in_rationals_stops_at_once_and_can_be_repeated),
        cmocka_unit_test(a_tall_model_gets_its_first_point_in_few_rounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
