#include "base/random.h"
#include "numeric/vector.h"
#include "support/check.h"
#include "timeline/decisions.h"

enum { N = 300, COUNT = 200 };

// A path along which `changes` values change at each step, added in a shuffled order. Returns how
// many values were stored.
static int store_path(int changes, uint64_t seed)
{
    static double path[COUNT][N];
    static const double odd[] = {0, -0.0, NAN, INFINITY};
    Random random = {seed};
    for (int j = 0; j < N; j++)
        path[0][j] = random_between(&random, 1, 2);
    for (int k = 1; k < COUNT; k++) {
        vector_copy(path[k], path[k - 1], N);
        for (int i = 0; i < changes; i++)
            path[k][random_int(&random, 0, N - 1)] = random_between(&random, 1, 2);
        path[k][0] = odd[k % 4];
    }
    Decisions *decisions = decisions_create(N, 1);
    int numbers[COUNT];
    for (int i = 0; i < COUNT; i++) {
        int k = i * 77 % COUNT;
        numbers[k] = decisions_add(decisions, path[k], (double[]){k});
        assert_memory_equal(decisions_at(decisions, numbers[k]), path[k], sizeof path[k]);
    }
    const double *held[COUNT];
    for (int k = 0; k < COUNT; k++)
        held[k] = decisions_at(decisions, numbers[k]);
    for (int k = 0; k < COUNT; k++) {
        double x[N];
        decisions_read(decisions, numbers[k], x);
        assert_memory_equal(x, path[k], sizeof x);
        assert_memory_equal(held[k], path[k], sizeof x);
    }
    int stored = decisions_stored(decisions);
    decisions_free(decisions);
    return stored;
}

static void neighbours_come_back_whole_from_little_room(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 3; seed++)
        assert_at_most(store_path(2, seed), COUNT * N / 8.0);
}

static void unlike_decisions_are_stored_whole(void **state)
{
    (void)state;
    assert_int_equal(store_path(3 * N, 1), COUNT * N);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_come_back_whole_from_little_room),
        cmocka_unit_test(unlike_decisions_are_stored_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
