// One objective with nothing to split: the oracle minimises it, and is asked again until its bound
// meets its point.
#include "base/memory.h"
#include "run/stopping.h"

struct MethodState {
    const MethodContext *context;
    Solution found;
    double last_gap;
    bool is_sharpened;
};

static bool start(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    const Payoff *payoff = oracle_payoff(context->oracle, error);
    if (!payoff)
        return false;
    trace_offer(context->trace, payoff->y[0], payoff->x[0], context->sign * payoff->y[0][0]);
    trace_bound(context->trace, context->sign * payoff->ideal[0]);
    trace_say(context->trace,
              "There is one objective and nothing to split. A first search attains %s.",
              number_text(trace_best(context->trace), 7).text);
    trace_why(context->trace,
              "The point has been checked against every constraint, and the bound is proved.");
    return true;
}

static void begin_search(MethodState *state)
{
    Trace *trace = state->context->trace;
    trace_begin_iteration(trace);
    trace_say(trace, "The whole feasible set is searched at once.");
    trace_tell(trace, TELL_CHOICE, "the whole feasible set: there is nothing to split");
    trace_why(trace, "A search that is cut short goes on where it stopped.");
}

static bool fail_inaccurate(const MethodState *state, Error *error)
{
    const Step *now = trace_now(state->context->trace);
    return FAIL(error, STATUS_NUMERICAL,
                "the search is not accurate enough to bring the gap below %s",
                upper_bound_text(now->upper - now->lower, 3).text);
}

static bool search(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    oracle_set_gap(context->oracle, stopping_allowance(context, GAP_MIXED) / 2);
    if (!oracle_weighted(context->oracle, (double[MAX_OUTCOMES]){1}, NULL, &state->found, error))
        return state->is_sharpened && error->status != STATUS_INTERRUPTED &&
               fail_inaccurate(state, error);
    const Solution *found = &state->found;
    trace_bound(context->trace, context->sign * found->bound);
    trace_say(context->trace, "The search attains %s, and proves that nothing passes %s.",
              number_text(context->sign * found->value, 7).text,
              trace_bound_text(context->trace, context->sign * found->bound, 7).text);
    trace_why(context->trace, "The bound comes from duality on a convex model, and otherwise from "
                              "branch and bound over the decisions.");
    return true;
}

static void update(MethodState *state)
{
    stopping_update_step(state->context, state->found.y, state->found.x);
}

// Asking again helps only if the search was cut short, or the allowance has shrunk since. After
// that a sharper search gets its turn, for as long as it gains.
static bool test_gap(MethodState *state, Error *error)
{
    const Step *now = trace_now(state->context->trace);
    double gap = now->upper - now->lower;
    bool is_stuck = (state->is_sharpened || !state->found.is_cut_short) && gap >= state->last_gap &&
                    gap > stopping_allowance(state->context, GAP_MIXED);
    state->last_gap = gap;
    if (is_stuck && !oracle_sharpen(state->context->oracle))
        return fail_inaccurate(state, error);
    state->is_sharpened |= is_stuck;
    stopping_step(state->context, GAP_MIXED);
    return true;
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->context = context;
    state->last_gap = INFINITY;
    return state;
}

static void destroy(MethodState *state)
{
    free(state);
}

static const Algorithm DIRECT = {
    create,
    destroy,
    {.rank = RANK_BOUND},
    {
        {"find a first point and a first bound", PHASE_START, .tries = start},
        {"take the whole feasible set", PHASE_SELECT, .does = begin_search},
        {"search it for a point and a bound", PHASE_SOLVE, .tries = search},
        {"keep the point if it beats the best", PHASE_UPDATE, .does = update},
        {"stop if the gap is within eps", PHASE_TEST, .tries = test_gap},
    }};

const Method DIRECT_METHOD = {
    .name = "direct",
    .summary = "One objective of any form, with a proved bound",
    .source = "Duality, or branch and bound",
    .tasks = TASK(PROBLEM_SINGLE),
    .least_outcomes = 1,
    .most_outcomes = 1,
    .box = &DIRECT,
};
