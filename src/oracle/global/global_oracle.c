// The oracle for any model: bounds from branch and bound in decision space, points from local
// searches. Its points are the best found within a gap, and none is proved efficient.
#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/account.h"
#include "oracle/global/conflict.h"
#include "oracle/global/ends.h"
#include "oracle/global/goal_boxes.h"
#include "oracle/oracle_type.h"

// The work for one answer, at about 5e7 a second. A method that sets a gap asks again if it has to,
// and should show its progress in between.
static const double WORK_WITH_GAP = 5e5, WORK_WITHOUT_GAP = 5e6;

struct OracleState {
    const Problem *problem;
    Interrupt interrupt;
    bool *is_integer;
    GlobalInquiry inquiry;
    bool is_ready;    // The inquiry is
    GoalBoxes *boxes; // Once a box has been asked for
    double gap;
    double *feasible, *ends, *linear_x;
    Payoff payoff;
};

static bool fits(const Problem *problem)
{
    (void)problem;
    return true;
}

static OracleState *create(const Problem *problem, Engine engine, Interrupt interrupt)
{
    (void)engine;
    int n = problem->variable_count;
    OracleState *state = NEW(OracleState);
    state->problem = problem;
    state->interrupt = interrupt;
    state->is_integer = NEW_ARRAY(bool, n);
    for (int j = 0; j < n; j++)
        state->is_integer[j] = problem_is_integer(problem, j);
    state->ends = NEW_ARRAY(double, n * problem->outcome_count);
    state->linear_x = NEW_ARRAY(double, n);
    return state;
}

static void destroy(OracleState *state)
{
    if (state->is_ready)
        global_inquiry_free(&state->inquiry);
    goal_boxes_free(state->boxes);
    free(state->is_integer);
    free(state->feasible);
    free(state->ends);
    free(state->linear_x);
    free(state);
}

static int count(const OracleState *state)
{
    return state->inquiry.count + (state->boxes ? goal_boxes_count(state->boxes) : 0);
}

static void set_gap(OracleState *state, double gap)
{
    state->gap = gap;
}

static void explain_infeasible(const OracleState *state, Error *error)
{
    Text names = {0};
    int count =
        global_conflict(&state->problem->exact, state->is_integer, state->interrupt, &names);
    if (count > 0)
        error_set(error, STATUS_INFEASIBLE, "the model is infeasible: %s: %s",
                  count == 1 ? "this can never hold" : "these cannot all hold together",
                  text_view(&names));
    else
        error_set(
            error, STATUS_INFEASIBLE,
            "the model is infeasible: nowhere within the bounds are all its objectives defined");
    text_free(&names);
}

static const double *feasible_point(OracleState *state, Error *error)
{
    const Problem *problem = state->problem;
    if (state->feasible)
        return state->feasible;
    if (!state->is_ready)
        global_inquiry_init(&state->inquiry, problem, &problem->exact, state->is_integer,
                            state->interrupt);
    state->is_ready = true;
    Query query = global_query(&state->inquiry, NULL);
    query.weights[0] = 1;
    Solution solution;
    if (global_answer(&state->inquiry, &query, (Effort){INFINITY, WORK_WITHOUT_GAP}, &solution,
                      error))
        state->feasible = vector_clone(solution.x, problem->variable_count);
    else if (error && error->status == STATUS_INFEASIBLE)
        explain_infeasible(state, error);
    return state->feasible;
}

static const Payoff *payoff(OracleState *state, Error *error)
{
    return global_find_ends(&state->inquiry, state->ends, &state->payoff, error) ? &state->payoff
                                                                                 : NULL;
}

static bool answer(OracleState *state, const Query *query, Solution *solution, Error *error)
{
    Effort effort = {fmax(state->gap, GLOBAL_ACCURACY * query_unit(query)),
                     state->gap > 0 ? WORK_WITH_GAP : WORK_WITHOUT_GAP};
    return global_answer(&state->inquiry, query, effort, solution, error);
}

static bool ray(OracleState *state, const double *origin, const double *direction,
                Solution *solution, Error *error)
{
    Query query = global_query(&state->inquiry, origin);
    query.is_ray = true;
    for (int i = 0; i < query.count; i++)
        query.weights[i] = isfinite(origin[i]) ? direction[i] : 0;
    return answer(state, &query, solution, error);
}

static bool weighted(OracleState *state, const double *weights, const double *limits,
                     Solution *solution, Error *error)
{
    Query query = global_query(&state->inquiry, limits);
    vector_copy(query.weights, weights, query.count);
    return answer(state, &query, solution, error);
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
    if (interrupted(state->interrupt, error))
        return false;
    if (front->best_value < query_value(&query, solution->y) - GLOBAL_ACCURACY) {
        vector_copy(inquiry->x, front->best_x, state->problem->variable_count);
        vector_copy(solution->y, front->best_y, query.count);
        solution->x = inquiry->x;
    }
    inquiry->count++;
    return true;
}

// The search for the outcomes drops what is not efficient, so another objective needs its own.
static bool linear(OracleState *state, const double *cost, Solution *solution, Error *error)
{
    const Problem *problem = state->problem;
    const double *start = feasible_point(state, error);
    if (!start)
        return false;
    Function objective = {0};
    for (int j = 0; j < problem->variable_count; j++)
        if (cost[j] != 0)
            ARRAY_PUSH(objective.linear, (LinearTerm){j, cost[j]});
    Program program = problem->exact;
    program.outcomes.items = &objective;
    program.outcomes.count = 1;
    GlobalInquiry inquiry;
    global_inquiry_init(&inquiry, problem, &program, state->is_integer, state->interrupt);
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
        state->boxes = goal_boxes_create(state->problem, state->interrupt);
    return goal_boxes_first(state->boxes, box, best, error);
}

static bool halve_box(OracleState *state, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error)
{
    return goal_boxes_halve(state->boxes, box, state->gap, halves, best, error);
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
    Account account = {.weights = last->is_ray ? NULL : last->weights,
                       .direction = last->is_ray ? last->weights : NULL,
                       .limits = last->limits,
                       .engine = engine.text,
                       .value = inquiry->answer.value,
                       .bound = inquiry->answer.bound};
    account_write(state->problem, &account, out);
}

const OracleType GLOBAL_ORACLE = {
    .fits = fits,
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
    .first_box = first_box,
    .halve_box = halve_box,
    .set_gap = set_gap,
    .report = report,
};
