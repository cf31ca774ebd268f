// The oracle for linear and convex models with integer variables.
#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/account.h"
#include "oracle/integer/question.h"
#include "oracle/oracle_type.h"

struct OracleState {
    OracleContext *context;
    const Problem *problem;
    int p;
    Inquiry inquiry; // Has no context until it is needed
    double *feasible, *start;
    Payoff payoff;
    int stages; // Of the payoff table that are done: each outcome alone, then each tie broken
};

static bool fits(const Problem *problem)
{
    return problem->integer_count > 0 &&
           (program_is_linear(&problem->smooth) || problem_is_convex(problem, NO_INTERRUPT));
}

static OracleState *create(OracleContext *context)
{
    OracleState *state = NEW(OracleState);
    state->context = context;
    state->problem = context->problem;
    state->p = state->problem->outcome_count;
    state->start = NEW_ARRAY(double, state->problem->variable_count);
    return state;
}

static void destroy(OracleState *state)
{
    if (state->inquiry.context)
        inquiry_free(&state->inquiry);
    free(state->payoff.decisions);
    free(state->feasible);
    free(state->start);
    free(state);
}

// If even fractions would not do, the convex oracle can name the constraints in conflict.
static void explain_infeasible(const OracleState *state, Error *error)
{
    Oracle *relaxed = oracle_create(&CONVEX_ORACLE, state->problem, state->context->engine,
                                    state->context->interrupt);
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
    if (!state->inquiry.context)
        inquiry_init(&state->inquiry, state->context);
    Question question = question_make(ASK_WEIGHTED, NULL, NULL, state->p);
    for (int guided = 1; !state->feasible; guided--) {
        question.weights[0] = guided;
        Solution solution;
        if (inquiry_ask(&state->inquiry, &question, (Approach){.is_content = true}, &solution,
                        error)) {
            state->feasible = vector_clone(solution.x, state->problem->variable_count);
        } else if (!guided || error->status != STATUS_UNBOUNDED) {
            if (error->status == STATUS_INFEASIBLE)
                explain_infeasible(state, error);
            return NULL;
        }
    }
    return state->feasible;
}

static bool linear(OracleState *state, const Question *question, Solution *solution, Error *error)
{
    return feasible_point(state, error) &&
           inquiry_ask(&state->inquiry, question, (Approach){0}, solution, error);
}

// Outcomes without a share in the direction are plain limits, which a start must keep.
static bool ray(OracleState *state, Question question, Solution *solution, Error *error)
{
    Question start = question_make(ASK_WEIGHTED, NULL, NULL, state->p);
    bool is_limited = false;
    for (int i = 0; i < state->p; i++) {
        start.weights[i] = 1 / state->inquiry.scale[i];
        start.limits[i] = question.weights[i] > 0 ? INFINITY : question.limits[i];
        question.weights[i] = isfinite(question.limits[i]) ? question.weights[i] : 0;
        is_limited |= isfinite(start.limits[i]);
    }
    // The tangents of a curved model take long over the last digits, and nothing else does.
    Approach approach = {.gap =
                             program_is_linear(&state->problem->smooth) ? 0 : state->context->gap};
    return (!is_limited || inquiry_ask(&state->inquiry, &start, (Approach){.is_content = true},
                                       solution, error)) &&
           inquiry_ask(&state->inquiry, &question, approach, solution, error);
}

static bool ask(OracleState *state, const Question *question, Solution *solution, Error *error)
{
    if (question->asked == ASK_RAY)
        return ray(state, *question, solution, error);
    return inquiry_ask(&state->inquiry, question, (Approach){.gap = state->context->gap}, solution,
                       error);
}

static bool make_efficient(OracleState *state, Solution *solution, Error *error)
{
    Inquiry *inquiry = &state->inquiry;
    Question question = question_make(ASK_WEIGHTED, NULL, solution->y, state->p);
    for (int i = 0; i < state->p; i++)
        question.weights[i] = 1 / inquiry->scale[i];
    vector_copy(state->start, solution->x, state->problem->variable_count);
    Inquiry before = *inquiry;
    Solution better;
    if (!inquiry_ask(inquiry, &question, (Approach){.start = state->start}, &better, error)) {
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
    payoff_keep_end(&state->payoff, state->p, i, solution->x, state->problem->variable_count,
                    solution->y);
    state->payoff.is_cut_short |= solution->is_cut_short;
}

static bool find_end(OracleState *state, int i, Error *error)
{
    Question question = question_make(ASK_WEIGHTED, NULL, NULL, state->p);
    question.weights[i] = 1;
    Solution solution;
    bool found = inquiry_ask(&state->inquiry, &question, (Approach){0}, &solution, error);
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
    Question question = question_make(ASK_WEIGHTED, NULL, NULL, state->p);
    question.limits[i] = state->payoff.y[i][i];
    for (int k = 0; k < state->p; k++)
        question.weights[k] = 1 / state->inquiry.scale[k];
    Solution solution;
    if (!inquiry_ask(&state->inquiry, &question, (Approach){.start = state->payoff.x[i]}, &solution,
                     error))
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
        payoff->nadir[i] = payoff_worst(payoff, state->p, i);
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
    Phrase engine =
        phrase("branch and bound, in %ld node%s", inquiry->nodes, inquiry->nodes == 1 ? "" : "s");
    Account account = {.question = inquiry->last,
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
    .meets = NEEDS_EFFICIENCY,
    .create = create,
    .free = destroy,
    .payoff = payoff,
    .ask = ask,
    .make_efficient = make_efficient,
    .feasible_point = feasible_point,
    .linear = linear,
    .linear_within = linear,
    .report = report,
};
