#include "support/cut_checks.h"

#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"

#include <string.h>

enum { SAMPLES = 400, MOST_TRIES = 400000, SENTENCE_ROOM = 2 * 78 };

static void assert_outcome_survives(const Timeline *timeline, const Problem *problem, double *y)
{
    int p = problem->outcome_count;
    double goal = problem_goal(problem, y);
    if (timeline->header.aim == AIM_MINIMIZE)
        assert_at_most(last_step(timeline)->lower, goal + 1e-12 * fabs(goal));
    if (timeline->header.aim == AIM_MAXIMIZE)
        assert_at_most(goal - 1e-12 * fabs(goal), last_step(timeline)->upper);
    problem_flip(problem, y, y);
    for (int id = 0; id < timeline->shapes.count; id++) {
        const Shape *cut = &timeline->shapes.items[id];
        if (cut->role == ROLE_CUT)
            assert_at_most(cut->value - 1e-12 * (1 + fabs(cut->value)),
                           vector_dot(shape_points(timeline, cut), y, p));
    }
}

// Bisects from a feasible decision towards an infeasible one, since cuts touch the boundary.
static void push_to_boundary(const Program *program, double *inside, const double *outside)
{
    int n = program->variable_count;
    double *trial = NEW_ARRAY(double, n);
    for (int halvings = 1; halvings < 40; halvings++) {
        for (int j = 0; j < n; j++)
            trial[j] = inside[j] + ldexp(outside[j] - inside[j], -halvings);
        if (program_violation(program, trial) <= 0)
            vector_copy(inside, trial, n);
    }
    free(trial);
}

void assert_samples_survive(const TestRun *test, double low, double high)
{
    const Problem *problem = run_problem(test->run);
    int n = problem->variable_count;
    double *x = NEW_ARRAY(double, n);
    double *outside = NEW_ARRAY(double, n);
    Random random = {1};
    int found = 0;
    for (int tries = 0; tries < MOST_TRIES && found < SAMPLES; tries++) {
        for (int j = 0; j < n; j++)
            x[j] = random_between(&random, low, high);
        if (program_violation(&problem->exact, x) > 0) {
            vector_copy(outside, x, n);
            continue;
        }
        double y[MAX_OUTCOMES];
        push_to_boundary(&problem->exact, x, outside);
        problem_outcomes(problem, x, y);
        assert_outcome_survives(test->timeline, problem, y);
        found++;
    }
    assert_int_equal(found, SAMPLES);
    free(x);
    free(outside);
}

void assert_steps_explained(const Timeline *timeline)
{
    for (int i = 0; i < timeline->steps.count; i++) {
        const Step *step = &timeline->steps.items[i];
        assert_in_range(strlen(timeline_text(timeline, step->sentence)), 20, SENTENCE_ROOM);
        assert_true(strlen(timeline_text(timeline, step->why)) > 20);
        assert_in_range(step->line, 0, timeline->header.pseudocode.count - 1);
        assert_false(i > 0 && timeline_gap(timeline, i) > timeline_gap(timeline, i - 1));
    }
}

typedef struct {
    int polls, patience;
} Nagger;

static bool nag(void *context)
{
    Nagger *nagger = context;
    return ++nagger->polls > nagger->patience;
}

TestRun test_solve_interrupted(const char *model, const char *options)
{
    static Nagger nagger;
    Error error = {0};
    Settings settings = test_settings(options);
    TestRun test = {.model = test_model(model)};
    nagger = (Nagger){0, INT_MAX};
    test.run = run_create(test.model, &settings, (Interrupt){nag, &nagger}, &error);
    assert_non_null(test.run);
    test.timeline = run_timeline(test.run);
    for (int patience = 0; !test.timeline->ended;) {
        int shapes = test.timeline->shapes.count;
        nagger = (Nagger){0, patience};
        bool stopped = run_step(test.run) == RUN_INTERRUPTED;
        assert_true(!stopped || test.timeline->shapes.count == shapes);
        patience = stopped ? patience + 1 + patience / 3 : 0;
    }
    assert_int_equal(test.timeline->result.status, STATUS_OK);
    return test;
}

Run *test_branch(const TestRun *test, int iteration, bool greatest)
{
    const Timeline *timeline = test->timeline;
    int step = timeline_iteration_end(timeline, iteration - 1) + 1;
    ShapeId chosen = NO_SHAPE;
    for (ShapeId id = 0; id < timeline->shapes.count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role == ROLE_VERTEX && shape_is_alive(shape, step - 1) &&
            (chosen == NO_SHAPE ||
             (shape->value > timeline->shapes.items[chosen].value) == greatest))
            chosen = id;
    }
    assert_int_not_equal(chosen, timeline->steps.items[step].selected);
    Error error = {0};
    Run *branch = run_branch(test->run, step, chosen, &error);
    assert_non_null(branch);
    run_to_end(branch);
    const Timeline *other = run_timeline(branch);
    assert_int_equal(other->steps.items[step].selected, chosen);
    assert_contains(timeline_text(other, other->steps.items[step].sentence), "You chose");
    assert_int_equal(other->result.status, STATUS_OK);
    return branch;
}
