#include "api/outspace.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The frontier is the segment from (1, 3) to (3, 1), so the least product is 3.
static const char MODEL[] = "var x >= 1, <= 3; minimize a: x; minimize b: 4 - x;";

static bool flag_is_set(void *context)
{
    return *(const bool *)context;
}

static void a_run_is_stepped_interrupted_and_read(void **state)
{
    (void)state;
    OutspaceModel *frontier = outspace_model_parse(MODEL, NULL);
    OutspaceModel *model = outspace_model_edit(frontier, "goal minimize a*b;", NULL);
    OutspaceRun *run = outspace_run_create(
        model, (const char *[]){"method", "polyblock", "eps", "1e-3", NULL}, NULL);
    assert_string_equal(outspace_run_method(run), "polyblock");
    assert_string_equal(outspace_outcome_name(run, outspace_outcome_count(run) - 1), "b");
    assert_null(outspace_variable_name(run, outspace_variable_count(run)));

    bool stop = true;
    outspace_run_set_interrupt(run, flag_is_set, &stop);
    assert_int_equal(outspace_run_step(run), OUTSPACE_INTERRUPTED);
    assert_int_equal(outspace_run_status(run, NULL), OUTSPACE_LIMIT);
    stop = false;
    OutspaceStep step = {0};
    while (outspace_run_step(run) == OUTSPACE_STEPPED) {
        assert_true(outspace_step(run, outspace_step_count(run) - 1, &step));
        assert_false(step.lower > 3 + 1e-9 || step.upper < 3 - 1e-9);
    }
    assert_int_equal(outspace_run_status(run, NULL), OUTSPACE_OPTIMAL);
    assert_true(step.certified);
    OutspaceShape best;
    assert_true(outspace_shape(run, step.incumbent, &best));
    assert_near(best.value, 3, 3e-3);
    assert_near(best.points[1], 4 - best.decision[0], 1e-9);
    assert_false(outspace_step(run, outspace_step_count(run), &step));
    outspace_run_free(run);
    outspace_model_free(model);
    outspace_model_free(frontier);
}

static void a_frontier_is_its_live_points(void **state)
{
    (void)state;
    OutspaceModel *model = outspace_model_parse(MODEL, NULL);
    OutspaceRun *run = outspace_run_create(model, NULL, NULL);
    while (outspace_run_step(run) == OUTSPACE_STEPPED)
        continue;
    int points = 0;
    OutspaceShape shape;
    for (int i = 0; outspace_shape(run, i, &shape); i++)
        if (strcmp(shape.role, "point") == 0 && shape.retired < 0) {
            assert_near(fabs(shape.points[0] - shape.points[1]), 2, 1e-9);
            points++;
        }
    assert_int_equal(points, 2);
    char *json = outspace_run_json(run);
    assert_contains(json, "\"optimal\"");
    free(json);
    outspace_run_free(run);
    outspace_model_free(model);
}

static void failures_are_reported(void **state)
{
    (void)state;
    OutspaceError error;
    assert_null(outspace_model_load("missing.osp", NULL, &error));
    assert_contains(error.message, "missing.osp");
    assert_null(outspace_model_parse("minimize f: y;", &error));
    assert_int_equal(error.status, OUTSPACE_INVALID);
    assert_contains(error.message, "model:1:13:");

    OutspaceModel *model = outspace_model_parse(
        "var x; minimize a: x; maximize b: x; low: x >= 2; high: x <= 1;", NULL);
    assert_null(outspace_run_create(model, (const char *[]){"eps", NULL}, &error));
    assert_contains(error.message, "eps has no value");
    assert_false(outspace_model_save(model, "model.doc", &error));
    OutspaceRun *run = outspace_run_create(model, NULL, NULL);
    assert_int_equal(outspace_run_step(run), OUTSPACE_ENDED);
    assert_int_equal(outspace_run_status(run, &error), OUTSPACE_INFEASIBLE);
    assert_contains(error.message, "high");
    outspace_run_free(run);
    outspace_model_free(model);
}

static void the_version_is_that_of_the_build(void **state)
{
    (void)state;
    assert_string_equal(outspace_version(), OUTSPACE_VERSION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_is_stepped_interrupted_and_read),
        cmocka_unit_test(a_frontier_is_its_live_points),
        cmocka_unit_test(failures_are_reported),
        cmocka_unit_test(the_version_is_that_of_the_build),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
