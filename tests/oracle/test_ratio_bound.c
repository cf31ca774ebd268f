// The bound on a cell of weights, against phi by GLPK at weights all over the cell.
#include "oracle/ratios.h"
#include "support/check.h"
#include "support/ratio_models.h"
#include "support/runs.h"

enum { CHAIN_LENGTH = 110 };

typedef struct {
    int p;
    Random random;
    Relaxation *phi;
    RatioSet *set;
    double x[CHAIN_LENGTH];
} Trial;

static double phi_at(Trial *trial, const double *weight)
{
    CellBound best = {.x = trial->x};
    Error error;
    assert_true(relaxation_solve(trial->phi, weight, -1, &best, &error));
    return best.value;
}

static double bound_on(Trial *trial, const double *corners, int count, double ceiling)
{
    CellQuestion question = {.corners = corners, .corner_count = count, .ceiling = ceiling};
    CellBound answer = {.x = trial->x};
    Error error;
    assert_true(ratio_bound(trial->set, &question, &answer, &error));
    return answer.bound;
}

// Half of the shares are 0, so that corners, edges and faces all get their turn.
static double least_phi(Trial *trial, const double *corners)
{
    double least = INFINITY;
    for (int sample = 0; sample < 12; sample++) {
        double weight[MOST_RATIOS] = {0};
        for (int j = 0; j < trial->p; j++)
            vector_add(weight,
                       j == sample % trial->p ? 1 : fmax(0, random_between(&trial->random, -2, 2)),
                       corners + j * trial->p, trial->p);
        least = fmin(least, phi_at(trial, weight));
    }
    return least;
}

static void check_nested_cells(Trial *trial)
{
    int p = trial->p;
    double corners[MOST_RATIOS * MOST_RATIOS];
    double halves[2][MOST_RATIOS * MOST_RATIOS];
    double midpoint[MOST_RATIOS];
    double before = -INFINITY;
    simplex_of_weights(p, 0, corners);
    for (int depth = 0; depth < 3 * p; depth++) {
        double least = least_phi(trial, corners);
        double plain = bound_on(trial, corners, p, INFINITY);
        assert_at_most(plain, least + 1e-8);
        assert_at_most(before, plain + 1e-7);
        for (int shift = -1; shift <= 1; shift++) {
            double bound = bound_on(trial, corners, p, least + shift);
            assert_at_most(bound, least + 1e-8);
            assert_at_most(fmin(plain, least + shift), bound + 1e-7);
        }
        before = plain;
        simplex_bisect(corners, p, simplex_longest_edge(corners, p), halves[0], halves[1],
                       midpoint);
        assert_near(bound_on(trial, midpoint, 1, INFINITY), phi_at(trial, midpoint), 1e-6);
        vector_copy(corners, halves[random_int(&trial->random, 0, 1)], p * p);
    }
}

static void check_model(const char *text, int seed)
{
    Model *model = test_model(text);
    Error error;
    Settings settings = test_settings("");
    Problem *problem = problem_create(model, &settings, NO_INTERRUPT, &error);
    Oracle *oracle = oracle_create(&RATIO_ORACLE, problem, ENGINE_AUTO, NO_INTERRUPT);
    assert_non_null(oracle_payoff(oracle, &error));
    Trial trial = {.p = problem->outcome_count,
                   .random = {(uint64_t)seed},
                   .phi = relaxation_create(oracle_ratios(oracle), RELAX_ONE_WEIGHT, NULL),
                   .set = oracle_ratios(oracle)};
    check_nested_cells(&trial);
    relaxation_free(trial.phi);
    oracle_free(oracle);
    problem_free(problem);
    model_free(model);
}

static void bounds_hold_grow_with_depth_and_meet_phi_at_a_point(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 24; seed++) {
        DrawnRatios drawn = drawn_ratios(seed, 2 + seed % 4, 3 + seed % 13, 2 + seed % 11);
        char *text = drawn_ratios_text(&drawn, "weakly efficient", seed % 3 == 0);
        check_model(text, seed);
        free(text);
    }
}

// Its vertices come from GLPK, and not from a walk.
static void they_hold_on_a_sparse_model(void **state)
{
    (void)state;
    char *text =
        string_printf("param n := %d; var x{1..n} >= 0;"
                      "s.t. link{j in 1..n - 1}: x[j] + (1 + j/n)*x[j + 1] <= 2;"
                      "minimize f1: (sum{j in 1..n} sin(j)*x[j])/(20 + sum{j in 1..n} j/n*x[j]);"
                      "minimize f2: (sum{j in 1..n} cos(3*j)*x[j])/(20 + sum{j in 1..n} x[j]);"
                      "goal minimize sum{j in 1..n} sin(7*j)*x[j] over weakly efficient;",
                      CHAIN_LENGTH);
    check_model(text, 1);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_grow_with_depth_and_meet_phi_at_a_point),
        cmocka_unit_test(they_hold_on_a_sparse_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
