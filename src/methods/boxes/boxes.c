// Branch and bound over boxes of outcomes, for a goal that need not be monotone. A box's bound is a
// linear program of envelopes (McCormick, 1976), and it is split where they are worst.
#include "base/memory.h"
#include "run/pool.h"
#include "run/stopping.h"

// A box that is this many splits deep and still has no bound holds a pole of the goal.
enum { POLE_DEPTH = 80 };

struct MethodState {
    const MethodContext *context;
    ARRAY(GoalBox) boxes;
    Pool *pool;
    GoalBox halves[2]; // Until they are drawn
    Solution best;     // The oracle's, until it is offered
    ShapeId pruned_by; // The incumbent when boxes were last pruned
};

static void release(GoalBox *box)
{
    free(box->ranges);
    box->ranges = NULL;
}

static NumberText bound_text(const MethodState *state, double loss)
{
    return trace_bound_text(state->context->trace, state->context->sign * loss, 7);
}

static double best_loss(const MethodState *state)
{
    return state->context->sign * trace_best(state->context->trace);
}

// Takes the box over. One that cannot beat the best point is dropped.
static bool add_box(MethodState *state, GoalBox *box)
{
    int p = state->context->problem->outcome_count;
    if (!box->ranges || box->bound >= best_loss(state)) {
        release(box);
        return false;
    }
    double corners[2 * MAX_OUTCOMES];
    for (int i = 0; i < p; i++) {
        corners[i] = box->ranges[i].low;
        corners[p + i] = box->ranges[i].high;
    }
    pool_add(state->pool, state->boxes.count, corners, 2, state->context->sign * box->bound);
    ARRAY_PUSH(state->boxes, *box);
    *box = (GoalBox){0};
    return true;
}

static void remove_box(MethodState *state, int box, Fate fate)
{
    pool_remove(state->pool, box, fate);
    release(&state->boxes.items[box]);
}

static bool offer_best(MethodState *state)
{
    const Solution *best = &state->best;
    return best->x && trace_offer(state->context->trace, best->y, best->x,
                                  problem_goal(state->context->problem, best->y));
}

// Among boxes without a bound the newest is taken, which leads straight to a pole. -1 if none is
// left.
static int next_box(MethodState *state)
{
    int next = pool_first(state->pool);
    for (int box = max_int(state->boxes.count - 2, 0); box < state->boxes.count; box++)
        if (pool_is_open(state->pool, box) && isinf(state->boxes.items[box].bound))
            next = box;
    return next;
}

static bool holds_pole(const MethodState *state, int box)
{
    return box >= 0 && isinf(state->boxes.items[box].bound) &&
           (state->boxes.items[box].cut < 0 || state->pool->cells.items[box].depth > POLE_DEPTH);
}

// With no box left, the best point is the optimum.
static bool update_bound(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    trace_bound(trace, pool_bound(state->pool));
    if (holds_pole(state, next_box(state)))
        trace_doubt(trace, "the goal may have no best value");
    if (state->pool->open_count > 0 || isfinite(trace_best(trace)))
        return true;
    return oracle_feasible_point(state->context->oracle, error) &&
           FAIL(error, STATUS_INVALID, "the goal is undefined at every feasible point");
}

static bool start(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    GoalBox whole;
    if (!oracle_first_box(state->context->oracle, &whole, &state->best, error))
        return false;
    offer_best(state);
    NumberText bound = bound_text(state, fmin(whole.bound, best_loss(state)));
    double gap = best_loss(state) - whole.bound;
    if (!add_box(state, &whole) || gap <= stopping_allowance(state->context, GAP_RELATIVE))
        method_go_to(state->context, PHASE_TEST);
    trace_say(trace,
              "One box holds every outcome that could be best. Its envelopes bound the goal by %s.",
              bound.text);
    trace_why(
        trace,
        "Each side of the box is proved by a linear program. Within the box every product, "
        "ratio and curve lies between planes, and the best value between those planes is a bound.");
    return update_bound(state, error);
}

static const GoalBox *selected(const MethodState *state)
{
    return &state->boxes.items[state->pool->selected];
}

static bool select_box(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->pool;
    int first = next_box(state);
    if (first < 0)
        return FAIL(error, STATUS_NUMERICAL, "no box is left, so the gap cannot be closed further");
    if (holds_pole(state, first))
        return FAIL(error, STATUS_INVALID,
                    "no bound on %s can be proved, as at a pole; keep its denominators away from 0",
                    state->context->problem->goal_text);
    pool_select_preferring(pool, first);
    NumberText bound = bound_text(state, state->boxes.items[first].bound);
    if (pool->chooser == BY_RANK)
        trace_say(trace, "Of %d box%s, this one has the best bound, %s.", pool->open_count,
                  pool->open_count == 1 ? "" : "es", bound.text);
    else
        trace_say(trace, "%s this box. The best bound stays %s.", pool_chooser(pool), bound.text);
    trace_why(trace,
              "Every outcome that could beat the best point lies in a box, so the best of "
              "their bounds holds for the optimum.\nbest bound of a box = %s",
              bound.text);
    return true;
}

static void word_cut(const MethodState *state)
{
    const Problem *problem = state->context->problem;
    Trace *trace = state->context->trace;
    const GoalBox *box = selected(state);
    if (box->cut == problem->outcome_count) {
        trace_say(trace, "The envelopes are worst among the decisions, so the halves may overlap.");
        trace_tell(trace, TELL_CHANGE, "its bound is loosest among its decisions");
        return;
    }
    const Outcome *outcome = &problem->outcomes[box->cut];
    NumberText at = number_text(sense_sign(outcome->sense) * box->below, 4);
    trace_say(trace, "The envelopes are worst along %s, so it is halved at %s.", outcome->name,
              at.text);
    trace_tell(trace, TELL_CHANGE, "its bound is loosest at %s = %s. Each half is then trimmed",
               outcome->name, at.text);
}

static bool bound_halves(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    if (selected(state)->cut < 0)
        return FAIL(error, STATUS_NUMERICAL,
                    "the box is too small to split, so the gap cannot be closed further");
    Oracle *oracle = state->context->oracle;
    oracle_set_gap(oracle, stopping_allowance(state->context, GAP_MIXED) / 2);
    if (!oracle_halve_box(oracle, selected(state), state->halves, &state->best, error))
        return false;
    word_cut(state);
    trace_why(
        trace,
        "A smaller box has tighter envelopes. Linear programs shrink each half to what could beat "
        "the best point, and then bound it.\nbounds = %s and %s",
        bound_text(state, state->halves[0].bound).text,
        bound_text(state, state->halves[1].bound).text);
    return true;
}

static void update(MethodState *state)
{
    Trace *trace = state->context->trace;
    const double *y = state->best.x ? state->best.y : NULL;
    if (offer_best(state)) {
        trace_say(trace, "The outcome %s is the best so far: the goal is %s there.",
                  trace_text(trace, y).text, number_text(trace_best(trace), 7).text);
        trace_tell(trace, TELL_FINDING, "in one of its halves");
    } else {
        trace_say(trace, "Neither half's decision beats the best point.");
        trace_tell(trace, TELL_FINDING, "no better point in its halves");
    }
    trace_why(trace, "A relaxation's decision counts only if it meets every constraint, and then "
                     "with the goal's true value.");
    trace_row(trace, y);
}

static bool split(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->pool;
    remove_box(state, pool->selected, FATE_REPLACED);
    int before = pool->open_count;
    const Step *now = trace_now(trace);
    bool has_gained = now->incumbent != state->pruned_by;
    state->pruned_by = now->incumbent;
    for (int box = 0; has_gained && box < state->boxes.count; box++)
        if (pool_is_open(pool, box) && state->boxes.items[box].bound >= best_loss(state))
            remove_box(state, box, FATE_PRUNED);
    int pruned = before - pool->open_count;
    int kept = add_box(state, &state->halves[0]);
    kept += add_box(state, &state->halves[1]);
    trace_say(trace, "%s could hold a better point.",
              kept == 2 ? "Both halves"
              : kept    ? "One half"
                        : "Neither half");
    if (pruned > 0)
        trace_say(trace, " %d older box%s cannot.", pruned, pruned > 1 ? "es" : "");
    trace_why(trace,
              "Each half has shrunk, and is dropped if its bound is no better than the best "
              "point.\nboxes = %d",
              pool->open_count);
    return update_bound(state, error);
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->context = context;
    state->pruned_by = NO_SHAPE;
    state->pool = context->pool;
    return state;
}

static void destroy(MethodState *state)
{
    for (int box = 0; box < state->boxes.count; box++)
        release(&state->boxes.items[box]);
    release(&state->halves[0]);
    release(&state->halves[1]);
    ARRAY_FREE(state->boxes);
    free(state);
}

static const Algorithm BOXES = {
    create,
    destroy,
    {ROLE_BOX, RANK_BOUND},
    {
        {"B = {a box around all outcomes}", PHASE_START, .tries = start},
        {"S = box with the best bound", PHASE_SELECT, .tries = select_box},
        {"halve S; shrink and bound each half", PHASE_BOUND, .tries = bound_halves},
        {"keep their decisions if they beat the best", PHASE_UPDATE, .does = update},
        {"replace S by its halves; drop poor boxes", PHASE_SPLIT, .tries = split},
        {"stop if the gap is within eps", PHASE_TEST, .stops = GAP_MIXED},
    }};

const Method BOXES_METHOD = {
    .name = "boxes",
    .summary = "Signed products, ratios and any other goal, by boxes of outcomes",
    .source = "Falk and Soland (1969), McCormick (1976)",
    .tasks = TASK(PROBLEM_PRODUCT) | TASK(PROBLEM_MONOTONE) | TASK(PROBLEM_ANY_GOAL),
    .needs = NEEDS_ENVELOPES,
    .least_outcomes = 2,
    .most_outcomes = MAX_OUTCOMES,
    .box = &BOXES,
};
