#include "support/runs.h"

#include "formats/load.h"
#include "support/check.h"
#include "support/option_words.h"

#include <string.h>

Model *test_model(const char *model)
{
    Error error = {0};
    Model *parsed = NULL;
    if (strchr(model, ' ')) {
        parsed = model_parse(model, "test", NULL, NO_INTERRUPT, &error);
    } else {
        char *path = string_printf("%s/models/%s.osp", SOURCE_DIR, model);
        parsed = model_load(path, NULL, NO_INTERRUPT, &error);
        free(path);
    }
    if (!parsed)
        fail_msg("%s\n%s", error.message, error.detail);
    return parsed;
}

Settings test_settings(const char *options)
{
    Settings settings = {0};
    Error error = {0};
    if (!option_words_read(&settings, options, &error))
        fail_msg("%s", error.message);
    return settings;
}

TestRun test_run_start(const char *model, const char *options)
{
    Error error = {0};
    Settings settings = test_settings(options);
    TestRun test = {.model = test_model(model)};
    test.run = run_create(test.model, &settings, NO_INTERRUPT, &error);
    if (!test.run)
        fail_msg("%s", error.message);
    test.timeline = run_timeline(test.run);
    return test;
}

TestRun test_run(const char *model, const char *options)
{
    TestRun test = test_run_start(model, options);
    run_to_end(test.run);
    return test;
}

TestRun test_solve(const char *model, const char *options)
{
    TestRun test = test_run(model, options);
    if (test.timeline->result.status != STATUS_OK)
        fail_msg("%s, with %s on\n%s", test.timeline->result.message, options, model);
    return test;
}

void test_run_free(TestRun *test)
{
    run_free(test->run);
    model_free(test->model);
    *test = (TestRun){0};
}

const Step *last_step(const Timeline *timeline)
{
    assert_true(timeline->steps.count > 0);
    return &ARRAY_LAST(timeline->steps);
}

Ints live_shapes(const Timeline *timeline, Role role)
{
    Ints ids = {0};
    for (ShapeId id = 0; id < timeline->shapes.count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role == role && shape_is_alive(shape, timeline->steps.count - 1))
            ARRAY_PUSH(ids, id);
    }
    return ids;
}

void assert_bounds_hold(const Timeline *timeline, double low, double high)
{
    assert_true(timeline->steps.count > 0);
    for (int i = 0; i < timeline->steps.count; i++) {
        const Step *step = &timeline->steps.items[i];
        if (step->lower > high || step->upper < low || step->lower > step->upper)
            fail_msg("step %d has bounds [%.12g, %.12g], but the optimum is in [%.12g, %.12g]", i,
                     step->lower, step->upper, low, high);
    }
}
