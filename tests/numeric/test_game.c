// Zero-sum games, against closed forms and a search over mixtures.
#include "support/check.h"

#include "base/random.h"
#include "numeric/game.h"

#include <math.h>

static void known_games_have_their_values(void **state)
{
    (void)state;
    assert_near(game_value((double[]){0, 1, -1, -1, 0, 1, 1, -1, 0}, 3, 3), 0, 1e-14);
    assert_near(game_value((double[]){3, -1, -2, 4}, 2, 2), 1, 1e-14);
    assert_near(game_value((double[]){5, 7}, 2, 1), 7, 1e-14);
    assert_near(game_value((double[]){0, 0}, 1, 2), 0, 0);
}

static void no_mixture_on_a_grid_does_better(void **state)
{
    (void)state;
    enum { ROWS = 4, STEPS = 100 };
    Random random = {7};
    for (int trial = 0; trial < 50; trial++) {
        double losses[ROWS * 3];
        for (int i = 0; i < ROWS * 3; i++)
            losses[i] = random_between(&random, -1, 1);
        double least = INFINITY;
        for (int a = 0; a <= STEPS; a++) {
            for (int b = 0; a + b <= STEPS; b++) {
                double worst = -INFINITY;
                for (const double *row = losses; row < losses + ROWS * 3; row += 3)
                    worst = fmax(worst, row[0] * a + row[1] * b + row[2] * (STEPS - a - b));
                least = fmin(least, worst / STEPS);
            }
        }
        double value = game_value(losses, ROWS, 3);
        assert_at_most(value, least + 1e-12);
        assert_at_most(least, value + 4.0 / STEPS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(known_games_have_their_values),
                                       cmocka_unit_test(no_mixture_on_a_grid_does_better)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
