#include "run/run.h"

#include "assumptions/assumptions.h"
#include "base/memory.h"
#include "problem/window.h"
#include "run/match.h"
#include "run/pool.h"
#include "run/stepper.h"
#include "run/stopping.h"

// What the user did to a run before one of its steps, kept so that a branch can do the same.
typedef struct {
    int step;
    ShapeId choice; // NO_SHAPE for a change of settings
    Settings overrides;
} Intervention;

struct Run {
    const Model *model;
    Settings first_overrides, settings;
    Interrupt interrupt;
    Problem *problem;
    Timeline *timeline;
    Match match;
    MethodContext context;
    Pool pool;
    Stepper stepper; // Has no state until the assumptions have been checked
    bool is_unwatched;
    double step_began;
    double spent_before; // Seconds, on loading and setting up
    ARRAY(Intervention) interventions;
};

static bool out_of_time(const Run *run)
{
    double limit = settings_number(&run->settings, &TIME_LIMIT_OPTION);
    return isfinite(limit) &&
           run->spent_before + run->timeline->seconds + clock_seconds() - run->step_began > limit;
}

static bool should_stop(void *context)
{
    const Run *run = context;
    return out_of_time(run) || interrupted(run->interrupt, NULL);
}

static void describe(Run *run)
{
    const Problem *problem = run->problem;
    RunHeader *header = &run->timeline->header;
    bool frontier = run->context.task == PROBLEM_FRONTIER;
    header->title = string_copy(run->model->title);
    header->method = string_copy(run->match.method->name);
    header->variant =
        string_copy(settings_is_on(&run->settings, &VARIANT_OPTION) ? "printed" : "default");
    header->goal = string_copy(frontier ? "" : problem->goal_text);
    header->cell_label = string_copy(rank_label(run->match.box->cells.rank, problem));
    header->assumptions = string_copy("");
    header->relaxed = problem->is_relaxed;
    header->drawn_in = run->match.method->drawn_in;
    header->eps = stopping_eps(&run->context);
    if (!frontier)
        header->aim = problem->goal_sense == SENSE_MINIMIZE ? AIM_MINIMIZE : AIM_MAXIMIZE;
    for (int i = 0; i < problem->outcome_count; i++) {
        ARRAY_PUSH(header->outcomes, string_copy(problem->outcomes[i].name));
        header->maximized[i] = problem->outcomes[i].sense == SENSE_MAXIMIZE;
    }
    for (int i = 0; i < problem->variable_count; i++)
        ARRAY_PUSH(header->variables, string_copy(run->model->variables.items[i].name));
    box_write(run->match.box, &header->pseudocode);
}

// Lends the match what it needs, in place of any earlier one. Nothing has been drawn yet.
static void equip(Run *run, const Match *match)
{
    MethodContext *context = &run->context;
    trace_free(context->trace);
    oracle_free(context->oracle);
    run->match = *match;
    run->stepper = (Stepper){.box = match->box};
    *context = (MethodContext){.problem = run->problem,
                               .task = match->task,
                               .sign = sense_sign(run->problem->goal_sense),
                               .settings = &run->settings,
                               .pool = &run->pool,
                               .interrupt = {should_stop, run},
                               .stepper = &run->stepper,
                               .is_unwatched = run->is_unwatched};
    run->pool = pool_create(context, match->box->cells);
    Engine engine = (Engine)settings_number(&run->settings, &SOLVER_OPTION);
    context->oracle = oracle_create(match->oracle, run->problem, engine, context->interrupt);
    context->trace = trace_create(run->timeline, run->problem, context->oracle);
    if (run->is_unwatched)
        trace_omit_words(context->trace);
    run_header_free(&run->timeline->header);
    free(run->timeline->caveat);
    run->timeline->caveat = NULL;
    describe(run);
}

Run *run_create(const Model *model, const Settings *overrides, Interrupt interrupt, Error *error)
{
    double began = clock_seconds();
    Run *run = NEW(Run);
    run->model = model;
    run->first_overrides = *overrides;
    run->settings = settings_merge(&model->settings, overrides);
    run->interrupt = interrupt;
    run->problem = match_problem(model, overrides, interrupt, error);
    Match match;
    if (!run->problem || !rule_check(&run->settings, run->problem, error) ||
        !match_find(run->problem, &run->settings, PRESUMED_CONVEX, &match, error)) {
        run_free(run);
        return NULL;
    }
    run->timeline = timeline_create();
    equip(run, &match);
    run_count_time(run, clock_seconds() - began);
    return run;
}

void run_count_time(Run *run, double seconds)
{
    run->spent_before += seconds;
}

void run_unwatched(Run *run)
{
    Match match = run->match;
    match_fastest(run->problem, &run->settings, &match);
    run->is_unwatched = true;
    equip(run, &match);
}

void run_free(Run *run)
{
    if (!run)
        return;
    if (run->stepper.state)
        run->stepper.box->free(run->stepper.state);
    pool_release(&run->pool);
    trace_free(run->context.trace);
    oracle_free(run->context.oracle);
    timeline_free(run->timeline);
    problem_free(run->problem);
    ARRAY_FREE(run->interventions);
    free(run);
}

static bool check_assumptions(Run *run, Curving *curving, Error *error)
{
    const Match *match = &run->match;
    AuditContext audit = {.problem = run->problem,
                          .task = match->task,
                          .needs = match->method->needs,
                          .assumes_convexity = match->assumes_convexity,
                          .takes_directions = match->method->takes_directions &&
                                              match->box != match->method->fallback,
                          .oracle = run->context.oracle,
                          .interrupt = run->context.interrupt};
    Findings findings = {0};
    bool sound = assumptions_check(&audit, &findings, error);
    free(run->timeline->header.assumptions);
    run->timeline->header.assumptions = text_take(&findings.verdicts);
    if (findings.doubt.length > 0)
        trace_doubt(run->context.trace, "%s", text_view(&findings.doubt));
    if (sound && run->problem->has_window) {
        Text window = {0};
        window_describe(run->problem, &window);
        trace_caveat(run->context.trace, "the frontier is solved only where %s",
                     text_view(&window));
        text_free(&window);
    }
    text_free(&findings.doubt);
    *curving = findings.is_not_monotone ? NOT_MONOTONE
               : findings.is_not_convex ? NOT_CONVEX
                                        : PRESUMED_CONVEX;
    return sound;
}

// A model that proves not to be convex, or its goal not monotone, goes to a method and an oracle
// that do without.
static bool prepare(Run *run, Error *error)
{
    Curving curving = PRESUMED_CONVEX;
    bool sound = check_assumptions(run, &curving, error);
    if (curving == PRESUMED_CONVEX)
        return sound;
    Match match;
    if (!match_find(run->problem, &run->settings, curving, &match, NULL)) {
        match_suggest(run->problem, curving, sound ? NULL : error);
        return sound;
    }
    equip(run, &match);
    return prepare(run, error);
}

// The last iteration allowed still gets its stopping test.
static bool out_of_iterations(const Run *run)
{
    const Timeline *timeline = run->timeline;
    if (timeline->steps.count == 0 ||
        timeline->iterations.count < settings_number(&run->settings, &MAX_ITER_OPTION))
        return false;
    Phase phase = ARRAY_LAST(timeline->steps).phase;
    return phase != PHASE_UPDATE && phase != PHASE_SPLIT && phase != PHASE_PRUNE;
}

static bool advance(Run *run, Error *error)
{
    if (out_of_iterations(run))
        return FAIL(error, STATUS_LIMIT, "stopped at the limit of %s iterations",
                    settings_text(&run->settings, &MAX_ITER_OPTION));
    if (!interrupted(run->context.interrupt, error) &&
        (run->stepper.state || prepare(run, error)) &&
        stepper_step(&run->stepper, &run->context, error))
        return true;
    if (error->status == STATUS_INTERRUPTED && out_of_time(run))
        error_set(error, STATUS_LIMIT, "stopped at the time limit of %g seconds",
                  settings_number(&run->settings, &TIME_LIMIT_OPTION));
    return false;
}

RunProgress run_step(Run *run)
{
    Timeline *timeline = run->timeline;
    if (timeline->ended)
        return RUN_ENDED;
    Error error;
    error_set(&error, STATUS_NUMERICAL, "the step failed");
    run->step_began = clock_seconds();
    bool stepped = advance(run, &error);
    timeline->seconds += clock_seconds() - run->step_began;
    if (stepped)
        return RUN_STEPPED;
    if (error.status == STATUS_INTERRUPTED)
        return RUN_INTERRUPTED;
    timeline->ended = true;
    timeline->result = error;
    return RUN_ENDED;
}

void run_to_end(Run *run)
{
    while (run_step(run) == RUN_STEPPED)
        continue;
    run_abandon(run, "interrupted");
}

void run_abandon(Run *run, const char *reason)
{
    if (run->timeline->ended)
        return;
    run->timeline->ended = true;
    error_set(&run->timeline->result, STATUS_LIMIT, "%s", reason);
}

// A method's option that keeps the run is an amount to be reached, such as a count of points.
static bool own_option_grows(const Run *run, const Settings *fresh)
{
    const Option *const *options = run->match.method->options;
    for (int i = 0; i < MOST_OWN_OPTIONS && options[i]; i++)
        if (options[i]->keeps_run &&
            settings_number(fresh, options[i]) > settings_number(&run->settings, options[i]))
            return true;
    return false;
}

static void intervene(Run *run, const Intervention *intervention)
{
    ARRAY_PUSH(run->interventions, *intervention);
    if (intervention->choice != NO_SHAPE) {
        run->pool.choice = intervention->choice;
        return;
    }
    Settings fresh = settings_merge(&run->model->settings, &intervention->overrides);
    double eps = settings_number(&fresh, &EPS_OPTION);
    bool eps_changes = eps != settings_number(&run->settings, &EPS_OPTION);
    bool asks_more = (eps > 0 && eps < run->timeline->header.eps) || own_option_grows(run, &fresh);
    for (int i = 0; option_at(i); i++)
        if (option_at(i)->keeps_run)
            settings_copy(&run->settings, &fresh, option_at(i));
    if (eps_changes)
        trace_tolerance(run->context.trace, stopping_eps(&run->context));
    Status status = run->timeline->result.status;
    if (run->timeline->ended && status == STATUS_OK && asks_more)
        stopping_resume(&run->context);
    if (status == STATUS_LIMIT || (status == STATUS_OK && asks_more))
        run->timeline->ended = false;
}

void run_extend(Run *run, const Settings *overrides)
{
    intervene(run, &(Intervention){run->timeline->steps.count, NO_SHAPE, *overrides});
}

static bool repeat_steps(Run *branch, const Run *run, int step_count, Error *error)
{
    const Timeline *timeline = branch->timeline;
    for (int next = 0;;) {
        for (; next < run->interventions.count; next++) {
            if (run->interventions.items[next].step != timeline->steps.count)
                break;
            intervene(branch, &run->interventions.items[next]);
        }
        if (timeline->steps.count == step_count)
            return true;
        RunProgress progress = run_step(branch);
        if (progress == RUN_INTERRUPTED)
            return FAIL(error, STATUS_INTERRUPTED, "interrupted");
        if (progress == RUN_ENDED)
            return FAIL(error, STATUS_NUMERICAL, "the run ended sooner when it was repeated");
    }
}

// Warm starts can shift a repeated run by rounding, and so change the order of ties.
static ShapeId nearest_cell(const Timeline *timeline, const Timeline *original, ShapeId cell)
{
    const Shape *wanted = &original->shapes.items[cell];
    int size = wanted->point_count * original->header.outcomes.count;
    ShapeId nearest = NO_SHAPE;
    double least = INFINITY;
    for (ShapeId id = 0; id < timeline->shapes.count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role != wanted->role || shape->retired != NEVER)
            continue;
        double distance =
            vector_distance(shape_points(timeline, shape), shape_points(original, wanted), size);
        if (distance < least) {
            least = distance;
            nearest = id;
        }
    }
    return nearest;
}

static bool can_branch(const Timeline *timeline, int step, ShapeId cell, Error *error)
{
    if (step < 1 || step >= timeline->steps.count ||
        timeline->steps.items[step].phase != PHASE_SELECT)
        return FAIL(error, STATUS_INVALID, "a cell can be chosen only at a selection step");
    if (cell < 0 || cell >= timeline->shapes.count ||
        !role_info(timeline->shapes.items[cell].role)->is_cell ||
        !shape_is_alive(&timeline->shapes.items[cell], step - 1))
        return FAIL(error, STATUS_INVALID, "that is not one of the cells open at this step");
    return true;
}

Run *run_branch(const Run *run, int step, ShapeId cell, Error *error)
{
    if (!can_branch(run->timeline, step, cell, error))
        return NULL;
    Run *branch = run_create(run->model, &run->first_overrides, run->interrupt, error);
    if (!branch || !repeat_steps(branch, run, step, error)) {
        run_free(branch);
        return NULL;
    }
    ShapeId choice = nearest_cell(branch->timeline, run->timeline, cell);
    if (choice != NO_SHAPE)
        intervene(branch, &(Intervention){.step = step, .choice = choice});
    // If it is interrupted, the choice waits for the next call.
    run_step(branch);
    return branch;
}

const Timeline *run_timeline(const Run *run)
{
    return run->timeline;
}

const Problem *run_problem(const Run *run)
{
    return run->problem;
}

const Method *run_method(const Run *run)
{
    return run->match.method;
}

const Settings *run_settings(const Run *run)
{
    return &run->settings;
}
