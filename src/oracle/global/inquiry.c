#include "oracle/global/inquiry.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "numeric/tolerances.h"

enum { MOST_NAMED = 3, PLACE_DIGITS = 6 };
// After this many answers in a row that no splitting can improve, asking again is no use.
enum { MOST_STALLS = 2 * MAX_OUTCOMES };
// The most work for a first point within some limits, or for a first finite bound: some seconds.
static const double PATIENCE = 2e8, PATIENCE_FOR_A_BOUND = 2e7;

void global_inquiry_init(GlobalInquiry *inquiry, const Program *program, OracleContext *context)
{
    *inquiry =
        (GlobalInquiry){context, context->problem, .x = NEW_ARRAY(double, program->variable_count)};
    global_init(&inquiry->search, program, context);
    vector_fill(inquiry->scale, 1, MAX_OUTCOMES);
}

void global_inquiry_free(GlobalInquiry *inquiry)
{
    global_free(&inquiry->search);
    free(inquiry->x);
}

Query global_query(const GlobalInquiry *inquiry, const double *limits)
{
    Query query = {.count = inquiry->search.graph.outcome_count};
    for (int i = 0; i < query.count; i++) {
        query.limits[i] = limits ? limits[i] : INFINITY;
        query.scale[i] = inquiry->scale[i];
    }
    return query;
}

bool global_fail_unbounded(const Problem *problem, int j, bool is_upper, Error *error)
{
    const char *name = problem->model->variables.items[j].name;
    error_set(error, STATUS_INVALID,
              "%s needs %s bound: the model is not convex, and nothing rules out its far values",
              name, is_upper ? "an upper" : "a lower");
    error_add_detail(error, "For example: subject to %s %s;", name,
                     is_upper ? "<= 1000" : ">= -1000");
    return false;
}

// Of the variables on which something nonlinear depends, the first with no bound in the ranges.
static int find_unbounded(const GlobalSearch *search, const Interval *ranges, bool must_bend)
{
    for (int j = 0; j < search->graph.variable_count; j++)
        if ((search->graph.nodes.items[j].is_bent || !must_bend) &&
            isinf(ranges[j].high - ranges[j].low))
            return j;
    return -1;
}

static void describe_place(const GlobalInquiry *inquiry, Text *out)
{
    const GlobalSearch *search = &inquiry->search;
    int named = 0;
    for (int pass = 0; pass < 2 && named == 0; pass++) {
        for (int j = 0; j < search->graph.variable_count && named < MOST_NAMED; j++) {
            Interval side = search->part.of[j];
            Interval whole = search->whole.of[j];
            if (pass == 0 && !(side.high - side.low < GLOBAL_ACCURACY * (whole.high - whole.low)))
                continue;
            double at = side.high - side.low >= interval_abs(side).low
                            ? clamp(0, side.low, side.high)
                            : interval_centre(side);
            at = fabs(at) < GLOBAL_THINNEST * (whole.high - whole.low) ? 0 : at;
            text_printf(out, "%s%s = %s", named++ ? ", " : "",
                        inquiry->problem->model->variables.items[j].name,
                        number_text(at, PLACE_DIGITS).text);
        }
    }
}

// The outcome without a least value in the leaf, or NULL.
static const Outcome *bottomless_outcome(const GlobalInquiry *inquiry, const Query *query, int leaf)
{
    const GlobalSearch *search = &inquiry->search;
    for (int i = 0; search->front.program == &inquiry->problem->exact && i < query->count; i++)
        if (query->weights[i] > 0 && isinf(tree_floor(&search->tree, leaf)[i]))
            return &inquiry->problem->outcomes[i];
    return NULL;
}

static bool fail_at_leaf(GlobalInquiry *inquiry, const Query *query, Finding finding, Error *error)
{
    GlobalSearch *search = &inquiry->search;
    global_look_at(search, finding.leaf);
    int j = find_unbounded(search, search->part.of, true);
    j = j < 0 && finding.bound == -INFINITY ? find_unbounded(search, search->part.of, false) : j;
    if (j >= 0)
        return global_fail_unbounded(inquiry->problem, j, isinf(search->part.of[j].high), error);
    Text place = {0};
    describe_place(inquiry, &place);
    const Outcome *outcome = bottomless_outcome(inquiry, query, finding.leaf);
    if (outcome && search->front.known.count > 0) {
        error_set(error, STATUS_INVALID, "no %s value of %s can be proved near %s",
                  outcome->sense == SENSE_MINIMIZE ? "least" : "greatest", outcome->name,
                  text_view(&place));
        error_add_detail(error,
                         "It may divide by 0 or take a logarithm of 0 there. Add a bound or a "
                         "constraint that keeps away from that point.");
    } else if (isinf(search->front.best_value)) {
        error_set(
            error, STATUS_NUMERICAL,
            "no feasible point was found, and it could not be proved that there is none near %s",
            text_view(&place));
    } else {
        error_set(error, STATUS_NUMERICAL, "the bounds cannot be narrowed further near %s",
                  text_view(&place));
    }
    text_free(&place);
    return false;
}

static bool lacks_something(const GlobalSearch *search, Finding finding, Effort effort)
{
    return isinf(search->front.best_value) || (isinf(finding.bound) && isfinite(effort.gap));
}

static Finding ask_patiently(GlobalSearch *search, const Query *query, Effort effort)
{
    Finding finding = global_ask(search, query, effort);
    double spent = effort.work;
    while (finding.end == GLOBAL_TIRED && lacks_something(search, finding, effort) &&
           spent < (isinf(search->front.best_value) ? PATIENCE : PATIENCE_FOR_A_BOUND)) {
        spent += effort.work;
        finding = global_ask(search, query, effort);
    }
    return finding;
}

bool global_answer(GlobalInquiry *inquiry, const Query *query, Effort effort, Solution *solution,
                   Error *error)
{
    GlobalSearch *search = &inquiry->search;
    const Front *front = &search->front;
    long visits = search->visits;
    Finding finding = ask_patiently(search, query, effort);
    if (finding.end == GLOBAL_INTERRUPTED)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    if (finding.end == GLOBAL_FULL)
        return FAIL(error, STATUS_LIMIT, "stopped at the global search's limit on memory");
    if (finding.bound == INFINITY)
        return FAIL(error, STATUS_INFEASIBLE, "no decision keeps the outcomes within their limits");
    inquiry->stalls = finding.end == GLOBAL_STUCK ? inquiry->stalls + 1 : 0;
    if (lacks_something(search, finding, effort) || inquiry->stalls > MOST_STALLS)
        return fail_at_leaf(inquiry, query, finding, error);
    vector_copy(inquiry->x, front->best_x, inquiry->problem->variable_count);
    *solution = (Solution){.x = inquiry->x,
                           .value = front->best_value,
                           .bound = finding.bound,
                           .is_cut_short = finding.end != GLOBAL_CLOSED};
    vector_copy(solution->y, front->best_y, query->count);
    inquiry->context->count++;
    inquiry->last = *query;
    inquiry->answer = *solution;
    inquiry->visits = search->visits - visits;
    return true;
}

bool global_check_tails(GlobalInquiry *inquiry, Error *error)
{
    GlobalSearch *search = &inquiry->search;
    double slack[MAX_OUTCOMES];
    for (int i = 0; i < search->graph.outcome_count; i++)
        slack[i] = GLOBAL_FEASIBLE * inquiry->scale[i];
    for (int k = 0; k < 2 * search->graph.variable_count; k++) {
        int j = k / 2;
        double sign = k % 2 ? -1 : 1;
        if (!search->graph.nodes.items[j].is_bent ||
            isfinite(interval_scale(search->whole.of[j], sign).high))
            continue;
        if (interrupted(search->interrupt, error))
            return false;
        if (!global_excludes(search, j, interval_scale((Interval){GLOBAL_FARTHEST, INFINITY}, sign),
                             slack))
            return global_fail_unbounded(inquiry->problem, j, sign > 0, error);
    }
    return true;
}
