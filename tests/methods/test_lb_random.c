// lb and rlb on seeded models, against a search and an efficiency test that share nothing with
// them.
#include "support/check.h"
#include "support/ratio_models.h"
#include "support/runs.h"

static TestRun start(const DrawnRatios *drawn, const char *domain, bool in_disguise,
                     const char *options)
{
    char *text = drawn_ratios_text(drawn, domain, in_disguise);
    TestRun test = test_run_start(text, options);
    free(text);
    return test;
}

static void finish(TestRun *test)
{
    run_to_end(test->run);
    assert_string_equal(test->timeline->result.message, "");
    assert_int_equal(test->timeline->result.status, STATUS_OK);
}

// Every point called efficient passes the independent test, so the upper bounds are true.
static void assert_points_are_efficient(const DrawnRatios *drawn, const Timeline *timeline,
                                        double shift, bool strictly)
{
    for (int id = 0; id < timeline->shapes.count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role != ROLE_INCUMBENT && shape->role != ROLE_POINT)
            continue;
        double x[DRAWN_MOST] = {0};
        for (int k = 0; k < drawn->n; k++)
            x[k] = shape_decision(timeline, shape)[k] + shift;
        assert_true(drawn_is_feasible(drawn, x));
        assert_near(shift != 0 ? 100 - shape->value : shape->value, drawn_goal(drawn, x), 1e-8);
        assert_at_most(strictly ? drawn_total_gain(drawn, x) : drawn_least_gain(drawn, x),
                       strictly ? 1e-5 : 1e-7);
    }
}

static void assert_lower_bounds_hold(const Timeline *timeline, double attained)
{
    assert_brackets(timeline, -INFINITY, attained);
}

static void both_methods_agree_and_bracket_a_search(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 30; seed++) {
        DrawnRatios drawn =
            drawn_ratios(seed, 2 + seed % 2 + (seed % 10 == 0) * 2, 2 + seed % 4, 2 + seed % 3);
        TestRun lb = start(&drawn, "weakly efficient", false, "method=lb eps=0.01");
        TestRun rlb = start(&drawn, "weakly efficient", false, "method=rlb eps=0.01");
        finish(&lb);
        finish(&rlb);
        double attained = fmin(drawn_search(&drawn, 150),
                               fmin(last_step(lb.timeline)->upper, last_step(rlb.timeline)->upper));
        for (int i = 0; i < 2; i++) {
            const Timeline *timeline = i ? rlb.timeline : lb.timeline;
            assert_true(last_step(timeline)->certified);
            assert_lower_bounds_hold(timeline, attained);
            assert_points_are_efficient(&drawn, timeline, 0, false);
        }
        test_run_free(&lb);
        test_run_free(&rlb);
    }
}

static void the_form_and_the_units_make_no_difference(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 16; seed++) {
        DrawnRatios drawn = drawn_ratios(seed, 2 + seed % 2, 3, 3);
        TestRun plain = start(&drawn, "weakly efficient", false, "eps=0.002");
        TestRun other = start(&drawn, "weakly efficient", true,
                              seed % 4 < 2 ? "method=lb eps=1e-4" : "method=rlb eps=1e-4");
        finish(&plain);
        finish(&other);
        const Step *known = last_step(plain.timeline);
        assert_brackets(other.timeline, 100 - known->upper, 100 - known->lower);
        assert_points_are_efficient(&drawn, other.timeline, 7, false);
        test_run_free(&plain);
        test_run_free(&other);
    }
}

static void over_efficient_returns_efficient_points(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 16; seed++) {
        DrawnRatios drawn = drawn_ratios(100 + seed, 2 + seed % 2, 3, 3);
        TestRun lb = start(&drawn, "efficient", false, "method=lb eps=0.01 delta=0.01");
        TestRun rlb = start(&drawn, "efficient", false, "method=rlb eps=0.01 delta=0.01");
        finish(&lb);
        finish(&rlb);
        assert_brackets(lb.timeline, last_step(rlb.timeline)->lower,
                        last_step(rlb.timeline)->upper);
        assert_points_are_efficient(&drawn, lb.timeline, 0, true);
        assert_points_are_efficient(&drawn, rlb.timeline, 0, true);
        test_run_free(&lb);
        test_run_free(&rlb);
    }
}

// At this size phi is found like a bound, and some bounds find their own vertices.
static void larger_models_bracket_a_search_in_any_form(void **state)
{
    (void)state;
    int with_many_vertices = 0;
    for (int seed = 1; seed <= 8; seed++) {
        DrawnRatios drawn = drawn_ratios(200 + seed, 2 + seed % 3, 14, 12);
        const char *domain = seed % 4 == 0 ? "efficient" : "weakly efficient";
        TestRun plain = start(&drawn, domain, false, "eps=0.01");
        TestRun other = start(&drawn, domain, true, "eps=0.001");
        finish(&plain);
        finish(&other);
        const Step *end = last_step(plain.timeline);
        if (seed % 4 != 0) {
            assert_lower_bounds_hold(plain.timeline, drawn_search(&drawn, 60));
            assert_brackets(other.timeline, 100 - end->upper, 100 - end->lower);
        }
        assert_points_are_efficient(&drawn, plain.timeline, 0, seed % 4 == 0);
        assert_points_are_efficient(&drawn, other.timeline, 7, seed % 4 == 0);
        with_many_vertices += end->round >= 12;
        test_run_free(&plain);
        test_run_free(&other);
    }
    assert_true(with_many_vertices > 0);
}

typedef struct {
    int polls, next, gap;
} Pester;

// The gaps grow, so every step gets through in the end.
static bool pester(void *context)
{
    Pester *pester = context;
    if (++pester->polls < pester->next)
        return false;
    pester->next += ++pester->gap;
    return true;
}

static void the_papers_largest_size_can_be_interrupted(void **state)
{
    (void)state;
    DrawnRatios drawn = drawn_ratios(2, 4, 17, 16);
    char *text = drawn_ratios_text(&drawn, "weakly efficient", false);
    Model *model = test_model(text);
    Settings settings = test_settings("eps=0.01");
    Pester polls = {.next = 2};
    Error error;
    Run *run = run_create(model, &settings, (Interrupt){pester, &polls}, &error);
    while (!run)
        run = run_create(model, &settings, (Interrupt){pester, &polls}, &error);
    int interrupts = 0;
    for (RunProgress progress = RUN_STEPPED; progress != RUN_ENDED; progress = run_step(run))
        interrupts += progress == RUN_INTERRUPTED;
    const Timeline *timeline = run_timeline(run);
    assert_true(interrupts > 20);
    assert_int_equal(timeline->result.status, STATUS_OK);
    assert_lower_bounds_hold(timeline, fmin(drawn_search(&drawn, 60), last_step(timeline)->upper));
    assert_points_are_efficient(&drawn, timeline, 0, false);
    run_free(run);
    model_free(model);
    free(text);
}

static void a_tighter_eps_brings_cells_back(void **state)
{
    (void)state;
    static const char *const variants[] = {"method=lb", "method=rlb", "method=lb variant=printed",
                                           "method=rlb variant=printed"};
    for (int v = 0; v < 4; v++) {
        char *options = string_printf("%s eps=0.2", variants[v]);
        TestRun test = test_solve("muu-tuyen-2002", options);
        assert_true(timeline_gap(test.timeline, test.timeline->steps.count - 1) > 0.01);
        Settings tighter = test_settings("eps=1e-5");
        run_extend(test.run, &tighter);
        finish(&test);
        assert_at_most(timeline_gap(test.timeline, test.timeline->steps.count - 1), 6e-5);
        assert_near(last_step(test.timeline)->upper, -5, 6e-5);
        test_run_free(&test);
        free(options);
    }
}

static void a_cell_chosen_by_hand_keeps_the_bounds_valid(void **state)
{
    (void)state;
    TestRun test = test_solve("three-ratios", "eps=0.01");
    const Timeline *timeline = test.timeline;
    int branches = 0;
    for (int s = 1; s < timeline->steps.count && branches < 4; s++) {
        const Step *step = &timeline->steps.items[s];
        for (ShapeId id = 0; step->phase == PHASE_SELECT && id < step->shape_count; id++) {
            const Shape *cell = &timeline->shapes.items[id];
            if (cell->role != ROLE_SIMPLEX || !shape_is_alive(cell, s - 1) || id == step->selected)
                continue;
            Error error;
            Run *branch = run_branch(test.run, s, id, &error);
            assert_int_equal(run_timeline(branch)->steps.items[s].selected, id);
            run_to_end(branch);
            assert_int_equal(run_timeline(branch)->result.status, STATUS_OK);
            assert_brackets(run_timeline(branch), last_step(timeline)->lower,
                            last_step(timeline)->upper);
            run_free(branch);
            branches++;
        }
    }
    assert_true(branches >= 4);
    test_run_free(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_methods_agree_and_bracket_a_search),
        cmocka_unit_test(the_form_and_the_units_make_no_difference),
        cmocka_unit_test(over_efficient_returns_efficient_points),
        cmocka_unit_test(larger_models_bracket_a_search_in_any_form),
        cmocka_unit_test(the_papers_largest_size_can_be_interrupted),
        cmocka_unit_test(a_tighter_eps_brings_cells_back),
        cmocka_unit_test(a_cell_chosen_by_hand_keeps_the_bounds_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
