// Kim and Thang (2013): the best efficient outcome of two convex objectives. The frontier between
// two efficient points lies in the right triangle under their chord.
//
// The printed variant differs in two ways: its rays come from the origin, and it keeps every
// triangle.
#include "base/memory.h"
#include "methods/simplices/segment_bound.h"
#include "numeric/tolerances.h"
#include "run/pool.h"
#include "run/stopping.h"

typedef struct {
    double left[2], apex[2], right[2];
} Triangle;

struct MethodState {
    const MethodContext *context;
    const Payoff *payoff;
    ARRAY(Triangle) triangles;
    GapRule rule;
    Pool *pool;
    Solution hit;
};

static NumberText bound_text(const MethodState *state, double bound)
{
    return trace_bound_text(state->context->trace, bound, 7);
}

// The least loss. A monotone goal is best on the chord. The legs are bounded too, since a goal that
// subtracts a rounded ideal point is not quite monotone beside them.
static double bound_triangle(const MethodState *state, const Triangle *triangle)
{
    const Problem *problem = state->context->problem;
    double middle[] = {(triangle->left[0] + triangle->right[0]) / 2,
                       (triangle->left[1] + triangle->right[1]) / 2};
    double size = stopping_size(
        state->context, state->rule,
        fmax(fabs(trace_best(state->context->trace)), fabs(problem_goal(problem, middle))));
    double tolerance = CHORD_ACCURACY * fmin(stopping_eps(state->context), CHORD_EPS) * size;
    double bound = segment_bound(problem, triangle->left, triangle->right, INFINITY, tolerance);
    const double *ends[] = {triangle->left, triangle->right};
    for (int i = 0; i < 2; i++)
        bound = fmin(bound, segment_bound(problem, ends[i], triangle->apex, bound, tolerance));
    // Rounded outwards, so that age breaks a tie between mirror images, and not the solver's noise.
    double grid = tolerance > 0 ? exp2(floor(log2(tolerance))) : 0;
    return grid > 0 && isfinite(grid) ? floor(bound / grid) * grid : bound;
}

// Returns its bound.
static double add_triangle(MethodState *state, const double *left, const double *right)
{
    Triangle triangle = {.left = {left[0], left[1]},
                         .apex = {fmin(left[0], right[0]), fmin(left[1], right[1])},
                         .right = {right[0], right[1]}};
    double bound = state->context->sign * bound_triangle(state, &triangle);
    double corners[] = {left[0], left[1], triangle.apex[0], triangle.apex[1], right[0], right[1]};
    pool_add(state->pool, state->triangles.count, corners, 3, bound);
    ARRAY_PUSH(state->triangles, triangle);
    return bound;
}

static bool start(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    Trace *trace = context->trace;
    const Payoff *payoff = state->payoff = oracle_payoff(context->oracle, error);
    if (!payoff)
        return false;
    for (int i = 0; i < 2; i++) {
        double value = problem_goal(context->problem, payoff->y[i]);
        trace_decision(trace, ROLE_POINT, payoff->y[i], payoff->x[i], value);
        trace_offer(trace, payoff->y[i], payoff->x[i], value);
        if (!payoff->is_exact[i])
            trace_doubt(trace,
                        "the frontier is too flat at the best %s to prove that it ends there",
                        context->problem->outcomes[i].name);
    }

    double bound = add_triangle(state, payoff->y[0], payoff->y[1]);
    trace_bound(trace, pool_bound(state->pool));
    trace_say(
        trace,
        "The frontier runs from %s to %s, inside one triangle. Its chord bounds the goal by %s.",
        trace_text(trace, payoff->y[0]).text, trace_text(trace, payoff->y[1]).text,
        bound_text(state, bound).text);
    trace_why(trace,
              "Each end is best in one objective, and then in the other. A convex frontier lies "
              "between the chord and the apex, which takes the better value of each end.\n"
              "Both ends are efficient, and the better has goal %s.",
              number_text(trace_best(trace), 7).text);
    double gap = trace_now(trace)->upper - trace_now(trace)->lower;
    if (gap <= stopping_allowance(context, state->rule))
        method_go_to(context, PHASE_TEST);
    return true;
}

static void select_triangle(MethodState *state)
{
    Trace *trace = state->context->trace;
    const Triangle *triangle = &state->triangles.items[pool_select(state->pool)];
    NumberText bound = bound_text(state, pool_bound(state->pool));
    PointText left = trace_text(trace, triangle->left);
    PointText right = trace_text(trace, triangle->right);
    if (state->pool->chooser == BY_RANK)
        trace_say(trace, "The triangle from %s to %s has the best bound, %s.", left.text,
                  right.text, bound.text);
    else
        trace_say(trace, "%s the triangle from %s to %s. The best bound stays %s.",
                  pool_chooser(state->pool), left.text, right.text, bound.text);
    trace_why(trace,
              "Every efficient outcome lies in a triangle, and over a triangle %s is best on the "
              "chord. So the best chord bounds the optimum.\nbest bound of a triangle = %s",
              state->context->problem->goal_text, bound.text);
}

static const Triangle *selected(const MethodState *state)
{
    return &state->triangles.items[state->pool->selected];
}

static bool shoot(MethodState *state, const double *direction, Error *error)
{
    Trace *trace = state->context->trace;
    const Triangle *triangle = selected(state);
    const Solution *hit = &state->hit;
    if (!oracle_ray(state->context->oracle, triangle->apex, direction, &state->hit, error))
        return false;
    trace_segment(trace, ROLE_RAY, triangle->apex, hit->y, hit->value);
    trace_decision(trace, ROLE_POINT, hit->y, hit->x,
                   problem_goal(state->context->problem, hit->y));
    trace_say(trace, "The ray from the apex %s meets the frontier at w = %s.",
              trace_text(trace, triangle->apex).text, trace_text(trace, hit->y).text);
    trace_why(trace,
              "Find the least t for which some feasible x does as well as apex + t*d. Between two "
              "efficient points the hit is efficient too.\nd = %s\n"
              "A feasible x attains t = %s, and duality proves t >= %s.",
              trace_text(trace, direction).text, number_text(hit->value, 9).text,
              lower_bound_text(hit->bound, 9).text);
    return true;
}

// Aiming at the chord's middle halves even a thin triangle, in any units and from any origin.
static bool shoot_at_middle(MethodState *state, Error *error)
{
    const Triangle *triangle = selected(state);
    double direction[2];
    for (int i = 0; i < 2; i++)
        direction[i] = fmax((triangle->left[i] + triangle->right[i]) / 2 - triangle->apex[i],
                            LEAST_DIRECTION * state->payoff->range[i]);
    return shoot(state, direction, error);
}

// The paper's ray needs positive outcomes; otherwise it comes from below the ideal point.
static bool shoot_from_origin(MethodState *state, Error *error)
{
    const Payoff *payoff = state->payoff;
    bool positive = payoff->ideal[0] > 0 && payoff->ideal[1] > 0;
    double direction[2];
    for (int i = 0; i < 2; i++)
        direction[i] =
            selected(state)->apex[i] - (positive ? 0 : payoff->ideal[i] - payoff->range[i]);
    return shoot(state, direction, error);
}

static void update(MethodState *state)
{
    stopping_update_step(state->context, state->hit.y, state->hit.x);
}

static bool is_same_point(const MethodState *state, const double *a, const double *b)
{
    return fabs(a[0] - b[0]) <= SAME_TRIANGLE_END * state->payoff->range[0] &&
           fabs(a[1] - b[1]) <= SAME_TRIANGLE_END * state->payoff->range[1];
}

static bool split(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    Triangle old = *selected(state);
    double before = pool_value(state->pool, state->pool->selected);
    const double *w = state->hit.y;
    if (is_same_point(state, w, old.left) || is_same_point(state, w, old.right))
        return FAIL(error, STATUS_NUMERICAL,
                    "the gap cannot be closed further at the accuracy of the subproblems");
    pool_remove(state->pool, state->pool->selected, FATE_REPLACED);
    NumberText left = bound_text(state, add_triangle(state, old.left, w));
    NumberText right = bound_text(state, add_triangle(state, w, old.right));
    trace_bound(trace, pool_bound(state->pool));
    trace_say(trace, "The triangle splits at w into two smaller ones, with bounds %s and %s.",
              left.text, right.text);
    trace_why(trace,
              "The frontier passes through w = %s, so it lies in the triangles on either side. "
              "Each bound is the global best of the goal on a chord, found by intervals.\n"
              "bound before = %s; after = %s and %s",
              trace_text(trace, w).text, bound_text(state, before).text, left.text, right.text);
    return true;
}

// The two new triangles stay, so that there is always one.
static bool split_and_prune(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->pool;
    if (!split(state, error))
        return false;
    int before = pool->open_count;
    for (int old = 0; old < state->triangles.count - 2; old++)
        if (pool_is_open(pool, old) &&
            pool->sign * pool_value(pool, old) > pool->sign * trace_best(trace))
            pool_remove(pool, old, FATE_PRUNED);
    int pruned = before - pool->open_count;
    if (pruned > 0)
        trace_say(trace, " %d older %s beat the best point.", pruned,
                  pruned > 1 ? "ones cannot" : "one cannot");
    return true;
}

static void test_gap(MethodState *state)
{
    stopping_step(state->context, state->rule);
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->rule = GAP_MIXED;
    state->context = context;
    state->pool = context->pool;
    return state;
}

static MethodState *create_as_printed(const MethodContext *context)
{
    MethodState *state = create(context);
    state->rule = GAP_PLUS_ONE;
    return state;
}

static void destroy(MethodState *state)
{
    ARRAY_FREE(state->triangles);
    free(state);
}

static const Algorithm SIMPLICES = {
    create,
    destroy,
    {ROLE_TRIANGLE, RANK_BOUND},
    {
        {"T = {triangle on the frontier's two ends}", PHASE_START, .tries = start},
        {"S = triangle with the best bound", PHASE_SELECT, .does = select_triangle},
        {"w = hit of a ray, apex to chord's middle", PHASE_SOLVE, .tries = shoot_at_middle},
        {"keep w if it beats the best", PHASE_UPDATE, .does = update},
        {"split S at w; drop poor triangles", PHASE_SPLIT, .tries = split_and_prune},
        {"stop if the gap is within eps", PHASE_TEST, .does = test_gap},
    }};

static const Algorithm PRINTED = {
    create_as_printed,
    destroy,
    {ROLE_TRIANGLE, RANK_BOUND},
    {
        {"T = {triangle on the frontier's two ends}", PHASE_START, .tries = start},
        {"S = triangle with the greatest bound", PHASE_SELECT, .does = select_triangle},
        {"w = hit of the ray, origin through apex", PHASE_SOLVE, .tries = shoot_from_origin},
        {"lower = max(lower, goal at w)", PHASE_UPDATE, .does = update},
        {"split S at w; bound both on their chords", PHASE_SPLIT, .tries = split},
        {"stop if upper - lower <= eps*(|lower| + 1)", PHASE_TEST, .does = test_gap},
    }};

const Method SIMPLICES_METHOD = {
    .name = "simplices",
    .summary = "The best efficient outcome of two objectives, by triangles",
    .source = "Kim and Thang (2013)",
    .tasks = TASK(PROBLEM_EFFICIENT_OUTCOME),
    .needs = NEEDS_CONVEXITY | NEEDS_MONOTONE_GOAL,
    .least_outcomes = 2,
    .most_outcomes = 2,
    .box = &SIMPLICES,
    .printed = &PRINTED,
};
