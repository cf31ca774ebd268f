// The oracle for any model: bounds from branch and bound in decision space, points from local
// searches. Its points are the best found within a gap, and none is proved efficient.
#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/account.h"
#include "oracle/global/goal_boxes.h"
#include "oracle/global/inquiry.h"

// The work for one answer, at about 5e7 a second. A method that sets a gap asks again if it has to,
// and should show its progress in between.
static const double WORK_WITH_GAP = 5e5, WORK_WITHOUT_GAP = 5e6;

struct OracleState {
    OracleContext *context;
    GlobalInquiry inquiry; // Has no context until it is needed
    GoalBoxes *boxes;      // Once a box has been asked for
    double *feasible, *linear_x;
    Payoff payoff;
};

static OracleState *create(OracleContext *context)
{
    OracleState *state = NEW(OracleState);
    state->context = context;
    state->linear_x = NEW_ARRAY(double, context->problem->variable_count);
    return state;
}

static void destroy(OracleState *state)
{
    if (state->inquiry.context)
        global_inquiry_free(&state->inquiry);
    goal_boxes_free(state->boxes);
    free(state->feasible);
    free(state->payoff.decisions);
    free(state->linear_x);
    free(state);
}

static const double *feasible_point(OracleState *state, Error *error)
{
    const Problem *problem = state->context->problem;
    if (state->feasible)
        return state->feasible;
    if (!state->inquiry.context)
        global_inquiry_init(&state->inquiry, &problem->exact, state->context);
    Query query = global_query(&state->inquiry, NULL);
    query.weights[0] = 1;
    Solution solution;
    if (global_answer(&state->inquiry, &query, (Effort){INFINITY, WORK_WITHOUT_GAP}, &solution,
                      error))
        state->feasible = vector_clone(solution.x, problem->variable_count);
    else if (error && error->status == STATUS_INFEASIBLE)
        global_explain_infeasible(state->context, error);
    return state->feasible;
}

static const Payoff *payoff(OracleState *state, Error *error)
{
    return global_find_ends(&state->inquiry, &state->payoff, error) ? &state->payoff : NULL;
}

static bool ask(OracleState *state, const Question *question, Solution *solution, Error *error)
{
    Query query = global_query(&state->inquiry, question->limits);
    query.is_ray = question->asked == ASK_RAY;
    for (int i = 0; i < query.count; i++)
        query.weights[i] = query.is_ray && !isfinite(query.limits[i]) ? 0 : question->weights[i];
    double gap = state->context->gap;
    Effort effort = {fmax(gap, GLOBAL_ACCURACY * query_unit(&query)),
                     gap > 0 ? WORK_WITH_GAP : WORK_WITHOUT_GAP};
    return global_answer(&state->inquiry, &query, effort, solution, error);
}

// By the points found and a local search only.
static bool make_efficient(OracleState *state, Solution *solution, Error *error)
{
    GlobalInquiry *inquiry = &state->inquiry;
    Front *front = &inquiry->search.front;
    Query query = global_query(inquiry, solution->y);
    for (int i = 0; i < query.count; i++)
        query.weights[i] = 1 / inquiry->scale[i];
    front_pose(front, &query);
    local_descend(&inquiry->search.local, solution->x);
    if (interrupted(state->context->interrupt, error))
        return false;
    if (front->best_value < query_value(&query, solution->y) - GLOBAL_ACCURACY) {
        vector_copy(inquiry->x, front->best_x, state->context->problem->variable_count);
        vector_copy(solution->y, front->best_y, query.count);
        solution->x = inquiry->x;
    }
    state->context->count++;
    return true;
}

// The search for the outcomes drops what is not efficient, so another objective needs its own.
static bool linear(OracleState *state, const Question *question, Solution *solution, Error *error)
{
    const Problem *problem = state->context->problem;
    const double *start = feasible_point(state, error);
    if (!start)
        return false;
    Function objective = {0};
    for (int j = 0; j < problem->variable_count; j++)
        if (question->cost[j] != 0)
            ARRAY_PUSH(objective.linear, (LinearTerm){j, question->cost[j]});
    Program program = problem->exact;
    program.outcomes.items = &objective;
    program.outcomes.count = 1;
    GlobalInquiry inquiry;
    OracleContext uncounted = *state->context;
    global_inquiry_init(&inquiry, &program, &uncounted);
    double unit = 0;
    function_measure(&objective, start, &inquiry.scale[0], &unit);
    inquiry.scale[0] += unit > 0 ? GLOBAL_ZERO_LIMIT * unit : 1;
    Query query = global_query(&inquiry, NULL);
    query.weights[0] = 1;
    Effort effort = {GLOBAL_ACCURACY * inquiry.scale[0], WORK_WITHOUT_GAP};
    bool solved = global_answer(&inquiry, &query, effort, solution, error);
    vector_copy(state->linear_x, inquiry.x, problem->variable_count);
    solution->x = state->linear_x;
    global_inquiry_free(&inquiry);
    function_free(&objective);
    return solved;
}

static bool first_box(OracleState *state, GoalBox *box, Solution *best, Error *error)
{
    if (!state->boxes)
        state->boxes = goal_boxes_create(state->context);
    return goal_boxes_first(state->boxes, box, best, error);
}

static bool halve_box(OracleState *state, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error)
{
    return goal_boxes_halve(state->boxes, box, halves, best, error);
}

static void report(const OracleState *state, Text *out)
{
    const GlobalInquiry *inquiry = &state->inquiry;
    const Query *last = &inquiry->last;
    if (state->boxes)
        goal_boxes_report(state->boxes, out);
    if (state->boxes || !inquiry->answer.x)
        return;
    Phrase engine = phrase("a global search, which looked at %ld part%s of the decision space%s",
                           inquiry->visits, inquiry->visits == 1 ? "" : "s",
                           inquiry->answer.is_cut_short ? " and is unfinished" : "");
    Account account = {.question = question_make(last->is_ray ? ASK_RAY : ASK_WEIGHTED,
                                                 last->weights, last->limits, last->count),
                       .engine = engine.text,
                       .value = inquiry->answer.value,
                       .bound = inquiry->answer.bound};
    account_write(state->context->problem, &account, out);
}

const OracleType GLOBAL_ORACLE = {
    .meets = NEEDS_ENVELOPES,
    .create = create,
    .free = destroy,
    .payoff = payoff,
    .ask = ask,
    .make_efficient = make_efficient,
    .feasible_point = feasible_point,
    .linear = linear,
    .first_box = first_box,
    .halve_box = halve_box,
    .report = report,
};
