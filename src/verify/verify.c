#include "verify/verify.h"

#include "numeric/heap.h"
#include "timeline/invariants.h"
#include "verify/checker.h"

const char *claim_name(Claim claim)
{
    static const char *const names[] = {"points", "cuts", "boxes", "bounds"};
    return names[claim];
}

static bool check_header(const RunHeader *header, const Problem *problem, Error *error)
{
    int variables = header->variables.count;
    if (header->outcomes.count != problem->outcome_count)
        return FAIL(error, STATUS_INVALID, "the recording has %d outcomes, and its model has %d",
                    header->outcomes.count, problem->outcome_count);
    if (variables > 0 && variables != problem->variable_count)
        return FAIL(error, STATUS_INVALID, "the recording has %d variables, and its model has %d",
                    variables, problem->variable_count);
    for (int i = 0; i < problem->outcome_count; i++)
        if (header->maximized[i] != (problem->outcomes[i].sense == SENSE_MAXIMIZE))
            return FAIL(error, STATUS_INVALID,
                        "the recording and its model disagree on whether %s is maximised",
                        header->outcomes.items[i]);
    Aim aim = problem->goal_sense == SENSE_MINIMIZE ? AIM_MINIMIZE : AIM_MAXIMIZE;
    return header->aim == AIM_FRONTIER ||
           (problem->kind != PROBLEM_FRONTIER && header->aim == aim) ||
           FAIL(error, STATUS_INVALID, "the recording's aim is not its model's goal");
}

static bool should_stop(void *context)
{
    Checker *checker = context;
    checker->is_interrupted =
        checker->is_interrupted || interrupted(checker->request->interrupt, NULL);
    return checker->is_interrupted || clock_seconds() > checker->deadline;
}

// The scales are the model's where it has a payoff table, so that a recording cannot widen its own
// tolerances. Of the goal, only the size of a value near 0 is taken from the recording.
static void find_scales(Checker *checker)
{
    Error failure = {0};
    const Payoff *payoff = oracle_payoff(checker->oracle, &failure);
    if (!payoff)
        checker->no_payoff = failure;
    for (int i = 0; i < checker->p; i++)
        checker->scale[i] = payoff ? payoff->range[i] : 1;
    const Timeline *timeline = checker->timeline;
    for (int i = 0; i < timeline->steps.count && checker->goal_scale == 0; i++) {
        const Step *step = &timeline->steps.items[i];
        if (isfinite(step->upper - step->lower))
            checker->goal_scale = fmin(fabs(step->upper - step->lower), 1);
    }
}

static void check_shape(Checker *checker, const Shape *shape)
{
    if (shape->role == ROLE_POINT || shape->role == ROLE_INCUMBENT)
        check_point(checker, shape);
    else if (shape->role == ROLE_IDEAL)
        check_ideal(checker, shape);
    else if (shape->role == ROLE_CUT)
        check_cut(checker, shape);
    else if (shape->role == ROLE_EXCLUDED)
        check_excluded(checker, shape);
}

static bool goes_on(const Checker *checker)
{
    return checker->result->wrong_step < 0 && !checker->is_interrupted;
}

// `removals` are the polyblock's corners, by the step that retires them.
static void check_step(Checker *checker, Heap *removals)
{
    const Timeline *timeline = checker->timeline;
    const Step *now = &timeline->steps.items[checker->step];
    const Step *before = checker->step > 0 ? now - 1 : &STEP_BEFORE_ANY;
    for (ShapeId id = before->shape_count; id < now->shape_count && goes_on(checker); id++) {
        const Shape *shape = &timeline->shapes.items[id];
        check_shape(checker, shape);
        if (shape->role == ROLE_CORNER)
            heap_push(removals, shape->retired, id);
    }
    while (removals->count > 0 && removals->items[0].key <= checker->step && goes_on(checker))
        check_cover(checker, &timeline->shapes.items[heap_pop(removals).id]);
    if (!goes_on(checker))
        return;
    if (timeline->header.aim != AIM_FRONTIER) {
        check_goal_bounds(checker, before, now);
        return;
    }
    if (isfinite(now->error) && now->error != before->error)
        check_frontier_error(checker, now);
    if (checker->step == timeline->steps.count - 1 && timeline->ended &&
        timeline->result.status == STATUS_OK)
        check_last_points(checker);
}

static void check_order(Checker *checker, Monitor *monitor)
{
    monitor_advance(monitor, checker->step);
    const Breach *breach = monitor_breach(monitor, 0);
    if (!breach)
        return;
    Text fault = {0};
    monitor_describe(monitor, breach, &fault);
    checker_refute(checker, NULL, NULL, "%s", text_view(&fault));
    text_free(&fault);
}

bool verify_run(const VerifyRequest *request, Verification *result, Error *error)
{
    *result = (Verification){.wrong_step = -1};
    const Problem *problem = request->problem;
    if (!check_header(&request->timeline->header, problem, error))
        return false;
    Checker checker = {.request = request,
                       .timeline = request->timeline,
                       .problem = problem,
                       .p = problem->outcome_count,
                       .sign = sense_sign(problem->goal_sense),
                       .result = result,
                       .deadline = clock_seconds() + request->seconds,
                       .best = INFINITY};
    checker.interrupt = (Interrupt){should_stop, &checker};
    checker.oracle = oracle_create_fitting(problem, checker.interrupt);
    find_scales(&checker);
    Monitor *monitor = monitor_create(request->timeline, &(Witnesses){0});
    Heap removals = {0};
    for (; checker.step < request->steps && goes_on(&checker); checker.step++) {
        check_step(&checker, &removals);
        check_order(&checker, monitor);
        should_stop(&checker);
    }
    result->steps = checker.step;
    result->subproblems = oracle_count(checker.oracle);
    reference_free(&checker);
    ARRAY_FREE(removals);
    monitor_free(monitor);
    oracle_free(checker.oracle);
    return !checker.is_interrupted || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

void verification_free(Verification *result)
{
    text_free(&result->fault);
    ARRAY_FREE(result->y);
    ARRAY_FREE(result->x);
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
        text_free(&result->tallies[claim].reason);
}
