// Weighted sums on a frontier that is not convex (Aneja and Nair, 1979). They find the corners of
// its hull. Between two neighbouring corners there may be efficient points that no weights find,
// and the error says by how much those could differ from the corners.
#include "methods/regions/hull_corners.h"

#include "base/memory.h"
#include "methods/regions/zones.h"
#include "numeric/tolerances.h"

// Of eps: how far a weighted sum may be off.
static const double ROUGHNESS = 0.25;

// Two neighbouring points. `left` is the better in the first outcome.
typedef struct {
    double left[2], right[2];
} Span;

struct MethodState {
    const MethodContext *context;
    const Payoff *payoff;
    ARRAY(Span) spans;
    Pool *pool;
    double missed; // The greatest depth among the spans that are done, and beyond the ends

    // The iteration in hand
    double weights[2];
    Solution best;
    double *x;
    bool is_new;
    ShapeId line;
};

static double box_depth(const MethodState *state, const Span *span)
{
    double sides[] = {span->right[0] - span->left[0], span->left[1] - span->right[1]};
    for (int i = 0; i < 2; i++)
        sides[i] =
            sides[i] < 2 * state->payoff->resolution[i] ? 0 : sides[i] / state->payoff->range[i];
    return fmin(sides[0], sides[1]);
}

static void show_span(MethodState *state, int index, double depth)
{
    const Span *span = &state->spans.items[index];
    double corners[] = {span->left[0], span->right[1], span->right[0], span->left[1]};
    pool_add(state->pool, index, corners, 2, depth);
}

static void add_span(MethodState *state, const double *left, const double *right)
{
    Span span = {{left[0], left[1]}, {right[0], right[1]}};
    ARRAY_PUSH(state->spans, span);
    if (box_depth(state, &span) > 0)
        show_span(state, state->spans.count - 1, box_depth(state, &span));
}

static void note_error(MethodState *state)
{
    trace_frontier_error(state->context->trace, fmax(state->missed, pool_bound(state->pool)),
                         state->payoff->range, ERROR_TO_POINTS);
    if (state->pool->open_count == 0)
        method_go_to(state->context, PHASE_TEST);
}

static bool start(MethodState *state, Error *error)
{
    Trace *trace = state->context->trace;
    const Payoff *payoff = state->payoff = oracle_payoff(state->context->oracle, error);
    if (!payoff)
        return false;
    trace_tolerance(trace, zones_eps(state->context, payoff));
    trace_shape(trace, ROLE_IDEAL, payoff->ideal, 1, NAN);
    for (int i = 0; i < 2; i++) {
        double slack = payoff->y[i][i] - payoff->ideal[i];
        if (slack > payoff->resolution[i])
            state->missed = fmax(state->missed, slack / payoff->range[i]);
        if (i == 0 || vector_distance(payoff->y[0], payoff->y[1], 2) > 0)
            trace_decision(trace, ROLE_POINT, payoff->y[i], payoff->x[i], NAN);
    }
    add_span(state, payoff->y[0], payoff->y[1]);
    note_error(state);
    trace_say(trace, "Each objective on its own gives an end of the frontier. Whatever else is "
                     "efficient lies in the box between them.");
    trace_why(trace, "The model is not convex, so nothing between two points need be attainable.");
    return true;
}

static void select_span(MethodState *state)
{
    Trace *trace = state->context->trace;
    const Span *span = &state->spans.items[pool_select(state->pool)];
    state->weights[0] = span->left[1] - span->right[1];
    state->weights[1] = span->right[0] - span->left[0];
    trace_say(trace, "%s the neighbours %s and %s. The weights %s give both the same sum.",
              state->pool->chooser == BY_RANK ? "Take" : pool_chooser(state->pool),
              trace_text(trace, span->left).text, trace_text(trace, span->right).text,
              point_text(state->weights, 2, 5).text);
    trace_why(trace, "Weigh each objective by how far the two points are apart in the other. A "
                     "maximised objective enters with a minus sign.");
    if (state->pool->chooser == BY_RANK)
        trace_tell(trace, TELL_CHOICE, "greatest error of the boxes that weights have not tried");
}

static bool is_beyond_chord(const MethodState *state, const double *y)
{
    const Span *span = &state->spans.items[state->pool->selected];
    const double *w = state->weights;
    double gain = w[0] * (span->left[0] - y[0]) + w[1] * (span->left[1] - y[1]);
    double noise = FRACTION_ROUNDING * (w[0] * fabs(y[0]) + w[1] * fabs(y[1]));
    double eps = zones_eps(state->context, state->payoff);
    return gain > fmax(noise, eps * vector_dot(w, state->payoff->range, 2)) &&
           y[0] > span->left[0] + state->payoff->resolution[0] &&
           y[1] > span->right[1] + state->payoff->resolution[1];
}

static void keep(MethodState *state, const Solution *solution)
{
    vector_copy(state->best.y, solution->y, 2);
    vector_copy(state->x, solution->x, state->context->problem->variable_count);
}

// The best sum may be shared along an edge of the hull. Slightly tilted weights find its end.
static bool move_to_corner(MethodState *state, Error *error)
{
    double tilted[] = {state->weights[0] * (1 + TIE_BREAKING_TILT), state->weights[1]};
    Solution end;
    if (!oracle_weighted(state->context->oracle, tilted, NULL, &end, error))
        return false;
    double sum = vector_dot(state->weights, end.y, 2);
    if (sum <= state->best.value + FRACTION_ROUNDING * fabs(sum) && is_beyond_chord(state, end.y))
        keep(state, &end);
    return true;
}

static bool weigh(MethodState *state, Error *error)
{
    Oracle *oracle = state->context->oracle;
    const double *w = state->weights;
    double eps = zones_eps(state->context, state->payoff);
    oracle_set_gap(oracle, ROUGHNESS * eps * vector_dot(w, state->payoff->range, 2));
    do {
        if (!oracle_weighted(oracle, w, NULL, &state->best, error))
            return false;
    } while (state->best.is_cut_short);
    keep(state, &state->best);
    state->is_new = is_beyond_chord(state, state->best.y);
    if (state->is_new && eps == 0 && !move_to_corner(state, error))
        return false;

    Trace *trace = state->context->trace;
    trace_retire(trace, state->line, FATE_EXPIRED);
    state->line = trace_cut(trace, w, state->best.bound, state->best.y);
    if (state->is_new) {
        trace_decision(trace, ROLE_POINT, state->best.y, state->x, NAN);
        trace_say(trace, "The sum is best at w = %s, a new corner of the hull.",
                  trace_text(trace, state->best.y).text);
        trace_tell(trace, TELL_FINDING, "by the weights on which v's two points tie");
    } else {
        trace_say(trace,
                  "No point has a better sum than these two, so they end an edge of the hull.");
        trace_tell(trace, TELL_FINDING, "no better sum than at v's ends; v stays, unsearched");
    }
    trace_why(trace, "The line of the best sum has every outcome on one side.\nleast sum >= %s",
              lower_bound_text(state->best.bound, 10).text);
    return true;
}

static void split_span(MethodState *state)
{
    Trace *trace = state->context->trace;
    int index = state->pool->selected;
    Span span = state->spans.items[index];
    if (state->is_new) {
        pool_remove(state->pool, index, FATE_REPLACED);
        add_span(state, span.left, state->best.y);
        add_span(state, state->best.y, span.right);
        trace_say(trace, "The new corner lies between the two, and splits their box.");
        trace_tell(trace, TELL_CHANGE, "what w beats needs no search");
    } else {
        const double *w = state->weights;
        double height = w[0] * span.right[0] + w[1] * span.left[1] - state->best.bound;
        double depth =
            fmin(box_depth(state, &span), height / vector_dot(w, state->payoff->range, 2));
        state->missed = fmax(state->missed, depth);
        show_span(state, index, depth);
        pool_set_aside(state->pool, index, FATE_NONE);
        trace_say(trace, "Their box stays unsearched. It may hold efficient points, but any "
                         "weights like a corner at least as well.");
    }
    trace_why(trace, "A weighted sum is always best at a corner of the hull, so it passes over "
                     "the points behind an edge.");
    note_error(state);
    trace_row(trace, state->is_new ? state->best.y : NULL);
}

static void test_spans(MethodState *state)
{
    Trace *trace = state->context->trace;
    int count = state->pool->open_count;
    NumberText missed = upper_bound_text(100 * trace_now(trace)->error, 3);
    trace_why(trace, "Stop when every two neighbours are known to end an edge of the hull.");
    if (count > 0) {
        trace_say(trace, "%d pair%s of neighbours may yet hide a corner, so the search goes on.",
                  count, count == 1 ? "" : "s");
        return;
    }
    trace_say(trace,
              "Every corner of the hull is found: done. An efficient point that was passed "
              "over is within %s%% of the ranges of one.",
              missed.text);
    if (trace_now(trace)->error > 0)
        trace_caveat(trace, "these are only the corners of the hull: weighted sums miss the "
                            "efficient points between them, which the method enclosure finds");
    trace_finish(trace);
    method_go_to(state->context, PHASE_TEST);
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->context = context;
    state->pool = context->pool;
    state->x = NEW_ARRAY(double, context->problem->variable_count);
    state->line = NO_SHAPE;
    return state;
}

static void destroy(MethodState *state)
{
    ARRAY_FREE(state->spans);
    free(state->x);
    free(state);
}

const Algorithm HULL_CORNERS_ALGORITHM = {
    create,
    destroy,
    {ROLE_BOX, RANK_ERROR},
    {
        {"find both ends, and the box between them", PHASE_START, .tries = start},
        {"v = a box; weights on which its ends tie", PHASE_SELECT, .does = select_span},
        {"w = the point with the best weighted sum", PHASE_SOLVE, .tries = weigh},
        {"split v at w, or leave it if w only ties", PHASE_SPLIT, .does = split_span},
        {"stop when every box has been tried; repeat", PHASE_TEST, .does = test_spans},
    },
};
