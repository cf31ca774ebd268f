// The oracle for linear and convex models with integer variables.
#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/account.h"
#include "oracle/integer/question.h"
#include "oracle/oracle_type.h"

struct OracleState {
    const Problem *problem;
    Engine engine;
    Interrupt interrupt;
    int p;
    Inquiry inquiry;
    bool is_ready; // The inquiry is
    double gap;
    double *feasible, *start;
    Payoff payoff;
    double *ends[MAX_OUTCOMES];
    int stages; // Of the payoff table that are done: each outcome alone, then each tie broken
};

static bool fits(const Problem *problem)
{
    return problem->integer_count > 0 &&
           (program_is_linear(&problem->smooth) || problem_is_convex(problem, NO_INTERRUPT));
}

static OracleState *create(const Problem *problem, Engine engine, Interrupt interrupt)
{
    OracleState *state = NEW(OracleState);
    state->problem = problem;
    state->engine = engine;
    state->interrupt = interrupt;
    state->p = problem->outcome_count;
    state->start = NEW_ARRAY(double, problem->variable_count);
    return state;
}

static void destroy(OracleState *state)
{
    if (state->is_ready)
        inquiry_free(&state->inquiry);
    for (int i = 0; i < state->p; i++)
        free(state->ends[i]);
    free(state->feasible);
    free(state->start);
    free(state);
}

static int count(const OracleState *state)
{
    return state->inquiry.count;
}

static void set_gap(OracleState *state, double gap)
{
    state->gap = gap;
}

// If even fractions would not do, the convex oracle can name the constraints in conflict.
static void explain_infeasible(const OracleState *state, Error *error)
{
    Oracle *relaxed =
        oracle_create(&CONVEX_ORACLE, state->problem, state->engine, state->interrupt);
    Error cause = {0};
    bool has_fractions = oracle_feasible_point(relaxed, &cause) != NULL;
    if (!has_fractions && (cause.status == STATUS_INFEASIBLE || cause.status == STATUS_INTERRUPTED))
        error_set(error, cause.status, "%s", cause.message);
    else
        error_set(error, STATUS_INFEASIBLE,
                  "the model is infeasible: no whole values of its integer variables meet the "
                  "constraints%s",
                  has_fractions ? ", though fractions do (see --relax)" : "");
    oracle_free(relaxed);
}

// A search is quicker with an objective to follow, unless that has no least value.
static const double *feasible_point(OracleState *state, Error *error)
{
    if (!state->is_ready)
        inquiry_init(&state->inquiry, state->problem, state->interrupt);
    state->is_ready = true;
    Question question = question_within(ASK_WEIGHTED, NULL, state->p);
    question.is_content = true;
    for (int guided = 1; !state->feasible; guided--) {
        question.weights[0] = guided;
        Solution solution;
        if (inquiry_ask(&state->inquiry, &question, &solution, error)) {
            state->feasible = vector_clone(solution.x, state->problem->variable_count);
        } else if (!guided || error->status != STATUS_UNBOUNDED) {
            if (error->status == STATUS_INFEASIBLE)
                explain_infeasible(state, error);
            return NULL;
        }
    }
    return state->feasible;
}

static bool linear_within(OracleState *state, const double *cost, const double *limits,
                          Solution *solution, Error *error)
{
    Question question = question_within(ASK_LINEAR, limits, state->p);
    question.cost = cost;
    return feasible_point(state, error) && inquiry_ask(&state->inquiry, &question, solution, error);
}

static bool linear(OracleState *state, const double *cost, Solution *solution, Error *error)
{
    return linear_within(state, cost, NULL, solution, error);
}

static bool weighted(OracleState *state, const double *weights, const double *limits,
                     Solution *solution, Error *error)
{
    Question question = question_within(ASK_WEIGHTED, limits, state->p);
    vector_copy(question.weights, weights, state->p);
    question.gap = state->gap;
    return inquiry_ask(&state->inquiry, &question, solution, error);
}

// Outcomes without a share in the direction are plain limits, which a start must keep.
static bool ray(OracleState *state, const double *origin, const double *direction,
                Solution *solution, Error *error)
{
    Question question = question_within(ASK_RAY, origin, state->p);
    Question start = question_within(ASK_WEIGHTED, NULL, state->p);
    start.is_content = true;
    bool is_limited = false;
    for (int i = 0; i < state->p; i++) {
        question.weights[i] = isfinite(origin[i]) ? direction[i] : 0;
        start.weights[i] = 1 / state->inquiry.scale[i];
        start.limits[i] = direction[i] > 0 ? INFINITY : origin[i];
        is_limited |= isfinite(start.limits[i]);
    }
    // The tangents of a curved model take long over the last digits, and nothing else does.
    question.gap = program_is_linear(&state->problem->smooth) ? 0 : state->gap;
    return (!is_limited || inquiry_ask(&state->inquiry, &start, solution, error)) &&
           inquiry_ask(&state->inquiry, &question, solution, error);
}

static bool make_efficient(OracleState *state, Solution *solution, Error *error)
{
    Inquiry *inquiry = &state->inquiry;
    Question question = question_within(ASK_WEIGHTED, solution->y, state->p);
    for (int i = 0; i < state->p; i++)
        question.weights[i] = 1 / inquiry->scale[i];
    vector_copy(state->start, solution->x, state->problem->variable_count);
    question.start = state->start;
    Inquiry before = *inquiry;
    Solution better;
    if (!inquiry_ask(inquiry, &question, &better, error)) {
        vector_copy(inquiry->x, state->start, state->problem->variable_count);
        return false;
    }
    inquiry->last = before.last;
    inquiry->answer = before.answer;
    inquiry->nodes += before.nodes;
    solution->x = better.x;
    vector_copy(solution->y, better.y, state->p);
    solution->is_cut_short |= better.is_cut_short;
    return true;
}

static void keep_end(OracleState *state, int i, const Solution *solution)
{
    free(state->ends[i]);
    state->ends[i] = vector_clone(solution->x, state->problem->variable_count);
    state->payoff.x[i] = state->ends[i];
    vector_copy(state->payoff.y[i], solution->y, state->p);
    state->payoff.is_cut_short |= solution->is_cut_short;
}

static bool find_end(OracleState *state, int i, Error *error)
{
    Question question = question_within(ASK_WEIGHTED, NULL, state->p);
    question.weights[i] = 1;
    Solution solution;
    bool found = inquiry_ask(&state->inquiry, &question, &solution, error);
    if (!found && error->status != STATUS_UNBOUNDED)
        return false;
    if (!found || isinf(solution.bound))
        return fail_unbounded_outcome(&state->problem->outcomes[i], error);
    Lattice lattice = state->inquiry.form.outcomes[i].lattice;
    state->payoff.ideal[i] = lattice_at_least(lattice, solution.bound);
    keep_end(state, i, &solution);
    return true;
}

static bool break_tie(OracleState *state, int i, Error *error)
{
    Question question = question_within(ASK_WEIGHTED, NULL, state->p);
    question.limits[i] = state->payoff.y[i][i];
    question.start = state->ends[i];
    for (int k = 0; k < state->p; k++)
        question.weights[k] = 1 / state->inquiry.scale[k];
    Solution solution;
    if (!inquiry_ask(&state->inquiry, &question, &solution, error))
        return false;
    keep_end(state, i, &solution);
    return true;
}

// An outcome that is the same at every end gets a range so small that the frontier's is no less.
static void measure_ends(OracleState *state)
{
    Payoff *payoff = &state->payoff;
    Inquiry *inquiry = &state->inquiry;
    int continuous = 0;
    for (int i = 0; i < state->p; i++) {
        const OutcomeForm *form = &inquiry->form.outcomes[i];
        payoff->nadir[i] = -INFINITY;
        for (int k = 0; k < state->p; k++)
            payoff->nadir[i] = fmax(payoff->nadir[i], payoff->y[k][i]);
        double range = payoff->nadir[i] - payoff->ideal[i];
        double step = lattice_step(form->lattice);
        bool is_flat = range <= inquiry_resolution(inquiry, i);
        payoff->range[i] = !is_flat ? range : step > 0 ? step : FLAT_INTEGER_RANGE * form->size;
        inquiry->scale[i] = is_flat ? form->size : range;
        payoff->resolution[i] = inquiry_resolution(inquiry, i);
        continuous += !form->is_discrete;
    }
    payoff->is_finite = continuous <= 1;
}

static const Payoff *payoff(OracleState *state, Error *error)
{
    // The ends say nothing of how much work the many later searches deserve.
    double most_work = state->inquiry.most_work;
    for (; state->stages < 2 * state->p; state->stages++) {
        int i = state->stages % state->p;
        if (state->stages < state->p ? !find_end(state, i, error)
                                     : state->p > 1 && !break_tie(state, i, error))
            return NULL;
        state->inquiry.most_work = most_work;
    }
    measure_ends(state);
    return &state->payoff;
}

static void report(const OracleState *state, Text *out)
{
    const Inquiry *inquiry = &state->inquiry;
    if (!inquiry->answer.x)
        return;
    const Question *last = &inquiry->last;
    Phrase engine =
        phrase("branch and bound, in %ld node%s", inquiry->nodes, inquiry->nodes == 1 ? "" : "s");
    Account account = {.weights = last->asked == ASK_WEIGHTED ? last->weights : NULL,
                       .direction = last->asked == ASK_RAY ? last->weights : NULL,
                       .limits = last->limits,
                       .engine = engine.text,
                       .value = inquiry->answer.value,
                       .bound = inquiry->answer.bound,
                       .is_whole = true,
                       .is_cut_short = inquiry->answer.is_cut_short};
    account_write(state->problem, &account, out);
}

const OracleType INTEGER_ORACLE = {
    .fits = fits,
    .needs_convexity = true,
    .takes_integers = true,
    .create = create,
    .free = destroy,
    .count = count,
    .payoff = payoff,
    .ray = ray,
    .weighted = weighted,
    .make_efficient = make_efficient,
    .feasible_point = feasible_point,
    .linear = linear,
    .linear_within = linear_within,
    .set_gap = set_gap,
    .report = report,
};
