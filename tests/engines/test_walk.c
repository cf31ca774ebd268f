// The dense simplex method against GLPK, on small whole numbers, which make ties common.
#include "base/random.h"
#include "engines/lp/lp.h"
#include "engines/walk.h"
#include "support/check.h"

enum { MOST = 14, REACH = 40 };

// Rows through or near a point with many zeros. The last one bounds the sum.
static void draw_region(Random *random, DenseRegion *region, double *point, Lp *lp)
{
    for (int j = 0; j < region->width; j++) {
        point[j] = max_int(0, random_int(random, -1, 2));
        lp_add_column(lp, 0, INFINITY, 0);
    }
    for (int r = 0; r < region->height; r++) {
        bool is_last = r == region->height - 1;
        double row[MOST];
        for (int j = 0; j < region->width; j++)
            dense_column(region, j)[r] = row[j] = is_last ? 1 : random_int(random, -2, 3);
        region->is_equality[r] = random_int(random, 0, 5) == 0;
        double limit = region->limits[r] = vector_dot(row, point, region->width) +
                                           (region->is_equality[r] ? 0 : random_int(random, 0, 2));
        lp_add_dense_row(lp, row, region->width, region->is_equality[r] ? limit : -INFINITY, limit);
    }
}

static void check_one_cost(Random *random, Walk *walk, Lp *lp)
{
    int width = lp_column_count(lp);
    double cost[MOST];
    for (int j = 0; j < width; j++) {
        cost[j] = random_int(random, -3, 3);
        lp_set_cost(lp, j, cost[j]);
    }
    assert_int_equal(lp_solve(lp, NULL), LP_OPTIMAL);
    walk_minimise(walk, cost, 1e-12, 1);
    assert_at_most(walk_bound(walk, cost, REACH), lp_value(lp) + 1e-11);
    assert_int_equal(walk_minimise(walk, cost, 1e-12, 200), WALK_OPTIMAL);
    assert_at_most(walk_refine(walk), 1e-12);
    assert_near(vector_dot(cost, walk_point(walk), width), lp_value(lp), 1e-9);
    assert_near(walk_bound(walk, cost, REACH), lp_value(lp), 1e-8);
}

static void it_agrees_with_glpk_and_its_bound_holds_halfway(void **state)
{
    (void)state;
    Random random = {1};
    for (int model = 0; model < 150; model++) {
        DenseRegion region =
            dense_region_create(random_int(&random, 1, MOST), random_int(&random, 1, MOST));
        Lp *lp = lp_create(NO_INTERRUPT);
        double point[MOST];
        draw_region(&random, &region, point, lp);
        Walk *walk = walk_create(&region);
        walk_start(walk, point);
        for (int cost = 0; cost < 8; cost++)
            check_one_cost(&random, walk, lp);
        walk_free(walk);
        lp_free(lp);
        dense_region_release(&region);
    }
}

// With a - b <= 1, the cost -a + 2b is least at (1, 0), and -a falls without end.
static void it_gives_multipliers_and_sees_a_ray(void **state)
{
    (void)state;
    DenseRegion region = dense_region_create(2, 1);
    dense_column(&region, 0)[0] = region.limits[0] = 1;
    dense_column(&region, 1)[0] = -1;
    Walk *walk = walk_create(&region);
    walk_start(walk, (double[]){0.5, 3});
    assert_int_equal(walk_minimise(walk, (double[]){-1, 2}, 1e-12, 10), WALK_OPTIMAL);
    double multiplier = 0;
    walk_multipliers(walk, &multiplier);
    assert_near(multiplier, 1, 1e-15);
    assert_near(walk_point(walk)[0], 1, 1e-15);
    assert_int_equal(walk_minimise(walk, (double[]){-1, 0}, 1e-12, 10), WALK_UNBOUNDED);
    walk_free(walk);
    dense_region_release(&region);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_glpk_and_its_bound_holds_halfway),
        cmocka_unit_test(it_gives_multipliers_and_sees_a_ray),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
