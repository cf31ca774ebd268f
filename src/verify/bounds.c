// The claims about bounds. They are held against a reference: a run of the default method, taken
// only as far as it must go to prove a claim or to find a witness against it.
#include "base/memory.h"
#include "engines/lp/lp.h"
#include "numeric/tolerances.h"
#include "run/match.h"
#include "run/run.h"
#include "verify/checker.h"

enum { FREE_ITERATIONS = 2000, ITERATIONS_FOR_ONE = 20, FINER_FRONTIER = 8 };

struct Reference {
    Run *run; // NULL if it could not be made
    Error failure;
    // For a frontier
    Ints points;       // The reference's
    Doubles distances; // Of each from the recorded points, when it was last measured
    Doubles attained;  // The recorded points
    ShapeId seen;      // The shapes that they were taken from
    double range[MAX_OUTCOMES];
    Lp *hull; // NULL if nothing between the points counts as attained
};

// A run that ignored the model's goal is held against a method that does so too.
static void choose_frontier_method(const Checker *checker, Settings *settings)
{
    const Problem *problem = checker->problem;
    for (int i = 0; problem->model->goal.expr && method_at(i); i++) {
        const Method *method = method_at(i);
        if (method->tasks == TASK(PROBLEM_FRONTIER) && match_is_possible(method, problem)) {
            settings_set(settings, "method", method->name, NULL);
            return;
        }
    }
}

static Reference *reference_of(Checker *checker)
{
    if (checker->reference)
        return checker->reference;
    const Timeline *timeline = checker->timeline;
    Settings settings = *checker->request->settings;
    const char *named = settings_text(&settings, &METHOD_OPTION);
    if (named && !method_named(named, NULL))
        settings_unset(&settings, &METHOD_OPTION);
    settings_unset(&settings, &TIME_LIMIT_OPTION);
    settings_set(&settings, "variant", "default", NULL);
    settings_set(&settings, "select", "default", NULL);
    double most = FREE_ITERATIONS + ITERATIONS_FOR_ONE * (double)timeline->steps.count;
    settings_set(&settings, "max-iter", number_exact(most).text, NULL);
    double eps = VERIFY_SLACK;
    if (timeline->header.aim == AIM_FRONTIER) {
        settings_unset(&settings, &METHOD_OPTION);
        choose_frontier_method(checker, &settings);
        eps = timeline->steps.items[checker->request->steps - 1].error / FINER_FRONTIER;
        eps = program_is_linear(&checker->problem->exact) ? 0 : eps;
    }
    if (!settings_set(&settings, "eps", number_exact(eps).text, NULL))
        settings_unset(&settings, &EPS_OPTION);
    Reference *reference = checker->reference = NEW(Reference);
    reference->run =
        run_create(checker->problem->model, &settings, checker->interrupt, &reference->failure);
    return reference;
}

void reference_free(Checker *checker)
{
    Reference *reference = checker->reference;
    if (!reference)
        return;
    if (reference->run && run_timeline(reference->run)->steps.count > 0)
        checker->result->subproblems += ARRAY_LAST(run_timeline(reference->run)->steps).subproblems;
    run_free(reference->run);
    lp_free(reference->hull);
    ARRAY_FREE(reference->points);
    ARRAY_FREE(reference->distances);
    ARRAY_FREE(reference->attained);
    free(reference);
}

static const Step *latest(const Reference *reference)
{
    const Timeline *timeline = reference->run ? run_timeline(reference->run) : NULL;
    return timeline && timeline->steps.count > 0 ? &ARRAY_LAST(timeline->steps) : &STEP_BEFORE_ANY;
}

static bool advance(Reference *reference)
{
    return reference->run && run_step(reference->run) == RUN_STEPPED;
}

static void settle(Checker *checker, const Reference *reference, bool is_within)
{
    const Timeline *timeline = reference->run ? run_timeline(reference->run) : NULL;
    const char *trouble = timeline ? timeline->result.message : reference->failure.message;
    if (timeline && !latest(reference)->certified)
        checker_doubt(checker, CLAIM_BOUND, timeline->caveat);
    else if (is_within)
        checker_pass(checker, CLAIM_BOUND);
    else
        checker_doubt(checker, CLAIM_BOUND, trouble[0] ? trouble : "it is too close to call");
}

// The minimised bounds of a step: what nothing beats, and what is attained.
static Interval bounds_of(const Checker *checker, const Step *step)
{
    return checker->sign > 0 ? (Interval){step->lower, step->upper}
                             : (Interval){-step->upper, -step->lower};
}

static const char *side_name(const Checker *checker, bool is_attained)
{
    return (checker->sign > 0) == is_attained ? "upper" : "lower";
}

// A bound that is true by luck is still a fault of the method.
static void check_follows(Checker *checker, double bound, const Step *now)
{
    const Timeline *timeline = checker->timeline;
    for (ShapeId id = 0; id < now->shape_count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if ((shape->role != ROLE_CORNER && shape->role != ROLE_VERTEX) ||
            !shape_is_alive(shape, checker->step))
            continue;
        Vector v = checker_point(checker, shape, 0);
        double goal = checker_goal(checker, v.at, NULL);
        if (goal < bound - goal_slack(checker, bound))
            checker_refute(checker, v.at, NULL,
                           "the %s bound %s does not follow: the vertex %s is open, with goal %s",
                           side_name(checker, false), number_text(checker->sign * bound, 7).text,
                           checker_text(checker, v.at).text,
                           number_text(checker->sign * goal, 7).text);
    }
}

static Vector reference_point(const Checker *checker, ShapeId id)
{
    const Timeline *timeline = run_timeline(checker->reference->run);
    Vector y = {0};
    problem_flip(checker->problem, shape_points(timeline, &timeline->shapes.items[id]), y.at);
    return y;
}

static void check_far_bound(Checker *checker, double bound, const Step *now)
{
    Reference *reference = reference_of(checker);
    double least = bound - goal_slack(checker, bound);
    Interval known = bounds_of(checker, latest(reference));
    while (!(known.low >= least) && !(known.high < least) && advance(reference))
        known = bounds_of(checker, latest(reference));
    if (known.high < least) {
        const Timeline *timeline = run_timeline(reference->run);
        const Shape *best = &timeline->shapes.items[latest(reference)->incumbent];
        Vector y = reference_point(checker, latest(reference)->incumbent);
        checker_refute(checker, y.at, shape_decision(timeline, best),
                       "the %s bound %s is false: the feasible outcome %s has the goal %s",
                       side_name(checker, false), number_text(checker->sign * bound, 7).text,
                       checker_text(checker, y.at).text, number_text(best->value, 7).text);
    }
    check_follows(checker, bound, now);
    if (checker->result->wrong_step < 0)
        settle(checker, reference, known.low >= least);
}

static void check_attained_bound(Checker *checker, double bound)
{
    double most = bound + goal_slack(checker, bound);
    NumberText shown = number_text(checker->sign * bound, 7);
    if (checker->best <= most) {
        checker_pass(checker, CLAIM_BOUND);
        return;
    }
    if (isfinite(checker->best)) {
        checker_refute(checker, NULL, NULL,
                       "the %s bound %s does not follow: the best incumbent has %s",
                       side_name(checker, true), shown.text,
                       number_text(checker->sign * checker->best, 7).text);
        return;
    }
    Reference *reference = reference_of(checker);
    Interval known = bounds_of(checker, latest(reference));
    while (!(known.high <= most) && !(known.low > most) && advance(reference))
        known = bounds_of(checker, latest(reference));
    if (known.low > most && latest(reference)->certified)
        checker_refute(checker, NULL, NULL, "the %s bound %s is false: no decision beats %s",
                       side_name(checker, true), shown.text,
                       number_text(checker->sign * known.low, 7).text);
    else
        settle(checker, reference, known.high <= most);
}

void check_goal_bounds(Checker *checker, const Step *before, const Step *now)
{
    Interval old = bounds_of(checker, before);
    Interval fresh = bounds_of(checker, now);
    if (isfinite(fresh.high) && fresh.high != old.high)
        check_attained_bound(checker, fresh.high);
    if (isfinite(fresh.low) && fresh.low != old.low && checker->result->wrong_step < 0)
        check_far_bound(checker, fresh.low, now);
}

// Minimises t subject to: a mixture of the recorded points is at most y + t, in shares of the
// ranges.
static Lp *create_hull(const Checker *checker)
{
    Lp *lp = lp_create(checker->interrupt);
    LinearTerm t = {lp_add_column(lp, -INFINITY, INFINITY, 1), -1};
    for (int i = 0; i < checker->p; i++)
        lp_add_row(lp, &t, 1, -INFINITY, 0);
    lp_add_row(lp, NULL, 0, 1, 1);
    return lp;
}

// The ranges are those of the frontier, as far as either run knows it.
static void finish_reference(Checker *checker, Reference *reference)
{
    while (advance(reference))
        continue;
    Vector low = {0};
    Vector high = {0};
    vector_fill(low.at, INFINITY, checker->p);
    vector_fill(high.at, -INFINITY, checker->p);
    for (ShapeId id = 0; id < latest(reference)->shape_count; id++) {
        const Shape *shape = &run_timeline(reference->run)->shapes.items[id];
        if (shape->role != ROLE_POINT || shape->retired != NEVER)
            continue;
        ARRAY_PUSH(reference->points, id);
        ARRAY_PUSH(reference->distances, INFINITY);
        Vector y = reference_point(checker, id);
        for (int i = 0; i < checker->p; i++) {
            low.at[i] = fmin(low.at[i], y.at[i]);
            high.at[i] = fmax(high.at[i], y.at[i]);
        }
    }
    for (int i = 0; i < checker->p; i++)
        reference->range[i] = fmax(high.at[i] - low.at[i], checker->scale[i]);
    if (oracle_meets(checker->oracle, NEEDS_CONVEXITY))
        reference->hull = create_hull(checker);
}

static void take_recorded_points(const Checker *checker, Reference *reference, const Step *now)
{
    for (; reference->seen < now->shape_count; reference->seen++) {
        const Shape *shape = &checker->timeline->shapes.items[reference->seen];
        if (shape->role != ROLE_POINT)
            continue;
        Vector y = checker_point(checker, shape, 0);
        doubles_append(&reference->attained, y.at, checker->p);
        LinearTerm terms[MAX_OUTCOMES + 1];
        for (int i = 0; i <= checker->p; i++)
            terms[i] = (LinearTerm){i, i < checker->p ? (y.at[i] - reference->attained.items[i]) /
                                                            reference->range[i]
                                                      : 1};
        if (reference->hull)
            lp_set_column(reference->hull, lp_add_column(reference->hull, 0, 1, 0), terms,
                          checker->p + 1);
    }
}

// NaN if it could not be found.
static double distance_from_recorded(const Checker *checker, Reference *reference, const double *y,
                                     double enough)
{
    const double *attained = reference->attained.items;
    double least = INFINITY;
    for (int at = 0; at < reference->attained.count; at += checker->p) {
        double most = -INFINITY;
        for (int i = 0; i < checker->p; i++)
            most = fmax(most, (attained[at + i] - y[i]) / reference->range[i]);
        least = fmin(least, most);
    }
    if (!reference->hull || least <= enough)
        return least;
    for (int i = 0; i < checker->p; i++)
        lp_set_row_bounds(reference->hull, i, -INFINITY,
                          (y[i] - attained[i]) / reference->range[i]);
    Error failure;
    return lp_solve(reference->hull, &failure) == LP_OPTIMAL ? lp_value(reference->hull) : NAN;
}

// Every outcome is within the reference's error of its points, and each of those within a distance
// of the recorded ones. Distances only shrink, so few need to be measured again.
void check_frontier_error(Checker *checker, const Step *now)
{
    if (!checker_payoff(checker, CLAIM_BOUND))
        return;
    bool is_first = !checker->reference;
    Reference *reference = reference_of(checker);
    if (is_first)
        finish_reference(checker, reference);
    take_recorded_points(checker, reference, now);
    double allowed = now->error + VERIFY_SLACK;
    double enough = allowed - latest(reference)->error;
    bool is_within = reference->attained.count > 0 && enough >= 0;
    for (int k = 0; k < reference->points.count && reference->attained.count > 0; k++) {
        double *distance = &reference->distances.items[k];
        Vector y = reference_point(checker, reference->points.items[k]);
        if (!(*distance <= enough))
            *distance = distance_from_recorded(checker, reference, y.at, enough);
        is_within = is_within && *distance <= enough;
        if (*distance > allowed) {
            const Timeline *timeline = run_timeline(reference->run);
            checker_refute(
                checker, y.at,
                shape_decision(timeline, &timeline->shapes.items[reference->points.items[k]]),
                "the error %s is false: the feasible outcome %s beats what has been "
                "found by %s of the ranges",
                number_text(now->error, 4).text, checker_text(checker, y.at).text,
                number_text(*distance, 4).text);
            return;
        }
    }
    settle(checker, reference, is_within);
}
