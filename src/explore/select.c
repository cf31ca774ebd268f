// The ways to select an efficient point, and to move from one to the next.
#include "base/text/number.h"
#include "explore/cone.h"
#include "explore/explorer.h"

static double in_users_sense(const Explorer *explorer, int outcome, double value)
{
    return explorer_maximises(explorer, outcome) ? -value : value;
}

// By how much rounding may carry an outcome past a value, on the scale that it has there.
static double slack_at(const Explorer *explorer, int outcome, double value)
{
    const Payoff *payoff = explorer->payoff;
    double at_best[MAX_OUTCOMES];
    own_scales(explorer->problem, payoff, payoff->x[outcome], at_best);
    double distance = fmin(value - payoff->y[outcome][outcome], payoff->range[outcome]);
    return FEASIBILITY * fmax(at_best[outcome], distance) + LAST_DIGITS * fabs(value);
}

// Rounded so that a limit typed from it can be met.
static NumberText attainable_text(const Explorer *explorer, int outcome, double value)
{
    double rounding = slack_at(explorer, outcome, value) / 1000;
    value = fabs(value) <= 2 * rounding ? 0 : value - rounding;
    return explorer_maximises(explorer, outcome) ? lower_bound_text(-value, 6)
                                                 : upper_bound_text(value, 6);
}

static void append_limit(const Explorer *explorer, const Limits *limits, int outcome, Error *error)
{
    error_append(error, "%s %s %s", explorer_name(explorer, outcome),
                 explorer_maximises(explorer, outcome) ? ">=" : "<=",
                 number_text(in_users_sense(explorer, outcome, limits->worst[outcome]), 10).text);
}

// The least value of an outcome under the limits on the others.
static bool find_attainable(Explorer *explorer, const Limits *limits, int outcome, double *value,
                            Error *error)
{
    Limits others = *limits;
    others.worst[outcome] = INFINITY;
    Solution solution = {0};
    bool found = explorer_least(explorer, outcome, others.worst, &solution, error);
    *value = solution.y[outcome];
    return found;
}

static bool refuse_limits(Explorer *explorer, const Limits *limits, Error *error)
{
    error_set(error, STATUS_INFEASIBLE, "no decision has ");
    for (int i = 0, listed = 0; i < explorer->outcome_count; i++)
        if (isfinite(limits->worst[i])) {
            error_append(error, "%s", listed++ ? " and " : "");
            append_limit(explorer, limits, i, error);
        }
    Error trouble = {0};
    for (int i = 0; i < explorer->outcome_count && trouble.status != STATUS_INTERRUPTED; i++) {
        double value = 0;
        if (isfinite(limits->worst[i]) && find_attainable(explorer, limits, i, &value, &trouble))
            error_append(error, "; with the other limit%s the best attainable %s is %s",
                         limits->count > 2 ? "s" : "", explorer_name(explorer, i),
                         attainable_text(explorer, i, value).text);
    }
    return false;
}

static bool check_limit(Explorer *explorer, const Limits *limits, int outcome, Error *error)
{
    const Payoff *payoff = explorer->payoff;
    if (limits->worst[outcome] >=
        payoff->ideal[outcome] - slack_at(explorer, outcome, payoff->y[outcome][outcome]) / 10)
        return true;
    error_set(error, STATUS_INFEASIBLE, "no decision has ");
    append_limit(explorer, limits, outcome, error);
    error_append(error, "; the best attainable %s is %s", explorer_name(explorer, outcome),
                 attainable_text(explorer, outcome, payoff->y[outcome][outcome]).text);
    return false;
}

static bool prepare_limits(Explorer *explorer, const double *given, Limits *limits, Error *error)
{
    *limits = explorer_limits(explorer, given);
    if (!explorer_prepare(explorer, error))
        return false;
    int last = 0;
    for (int i = 0; i < explorer->outcome_count; i++) {
        if (!check_limit(explorer, limits, i, error))
            return false;
        last = isfinite(limits->worst[i]) ? i : last;
    }
    if (limits->count < 2)
        return true;
    double value = 0;
    if (!find_attainable(explorer, limits, last, &value, error))
        return error->status == STATUS_UNBOUNDED ||
               (error->status == STATUS_INFEASIBLE && refuse_limits(explorer, limits, error));
    return value <= limits->worst[last] + slack_at(explorer, last, value) ||
           refuse_limits(explorer, limits, error);
}

// A limit at an objective's best value leaves a solver no room to work in, and the answer is an end
// of the frontier, which is known. False if there is no such limit.
static bool find_pinned_end(const Explorer *explorer, const Limits *limits, Solution *solution)
{
    const Payoff *payoff = explorer->payoff;
    for (int i = 0; i < explorer->outcome_count && explorer->outcome_count == 2; i++)
        if (limits->worst[i] <=
            explorer_best(explorer, i) + slack_at(explorer, i, payoff->y[i][i])) {
            *solution = payoff_end(payoff, i);
            return true;
        }
    return false;
}

static bool find_weighted(Explorer *explorer, const double *weights, const Limits *limits,
                          Solution *solution, Error *error)
{
    return find_pinned_end(explorer, limits, solution) ||
           (oracle_weighted(explorer->oracle, weights, limits->worst, solution, error) &&
            oracle_make_efficient(explorer->oracle, solution, error));
}

// The moving outcome whose limit the ray passes first, if it does before length t; or -1.
static int first_limit_passed(const Explorer *explorer, const double *origin,
                              const double *direction, const Limits *limits, double t)
{
    int first = -1;
    int moving = 0;
    for (int i = 0; i < explorer->outcome_count; i++) {
        if (direction[i] == 0)
            continue;
        moving++;
        double reach = (limits->worst[i] - origin[i]) / direction[i];
        if (reach < t) {
            t = reach;
            first = i;
        }
    }
    return moving > 1 ? first : -1;
}

// Shoots a ray that bends along each limit that it meets. Where it does not move, the limit or the
// origin holds, whichever is the stricter.
static bool find_aimed(Explorer *explorer, const double *wish, const double *heading,
                       const Limits *limits, Solution *solution, Error *error)
{
    if (find_pinned_end(explorer, limits, solution))
        return true;
    double origin[MAX_OUTCOMES] = {0};
    double direction[MAX_OUTCOMES] = {0};
    for (int i = 0; i < explorer->outcome_count; i++) {
        direction[i] = heading[i];
        origin[i] = heading[i] > 0 ? wish[i] : fmin(wish[i], limits->worst[i]);
    }
    while (oracle_ray(explorer->oracle, origin, direction, solution, error)) {
        int passed = first_limit_passed(explorer, origin, direction, limits, solution->value);
        if (passed < 0)
            return oracle_make_efficient(explorer->oracle, solution, error);
        origin[passed] = limits->worst[passed];
        direction[passed] = 0;
    }
    return false;
}

// A limit is a constraint, so a point that misses one is no answer.
static bool take_within(const Explorer *explorer, const Solution *solution, const Limits *limits,
                        FrontierPoint *point, Error *error)
{
    double scales[MAX_OUTCOMES];
    own_scales(explorer->problem, explorer->payoff, solution->x, scales);
    for (int i = 0; i < explorer->outcome_count; i++) {
        double slack = fmax(slack_at(explorer, i, solution->y[i]), LIMIT_MISSED * scales[i]);
        if (solution->y[i] > limits->worst[i] + slack)
            return FAIL(
                error, STATUS_NUMERICAL,
                "the limit on %s could not be met accurately; the nearest point found has %s",
                explorer_name(explorer, i),
                number_text(in_users_sense(explorer, i, solution->y[i]), 10).text);
    }
    explorer_take(explorer, solution, point);
    return true;
}

bool explore_ends(Explorer *explorer, double *ideal, double *nadir, Error *error)
{
    if (!explorer_prepare(explorer, error))
        return false;
    double attained[MAX_OUTCOMES] = {0};
    for (int i = 0; i < explorer->outcome_count; i++)
        attained[i] = explorer_best(explorer, i);
    problem_flip(explorer->problem, attained, ideal);
    problem_flip(explorer->problem, explorer->payoff->nadir, nadir);
    return true;
}

bool explore_weights(Explorer *explorer, const double *weights, const double *limits,
                     FrontierPoint *point, Error *error)
{
    if (explorer->ordered)
        return explorer_prepare(explorer, error) &&
               cone_weights(explorer, weights, limits, point, error);
    int p = explorer->outcome_count;
    for (int i = 0; i < p; i++)
        if (!(weights[i] >= 0 && isfinite(weights[i])))
            return FAIL(
                error, STATUS_INVALID,
                "the weight of %s is %s; weights are 0 or more, whatever an objective's sense",
                explorer_name(explorer, i), number_text(weights[i], 6).text);
    double largest = vector_largest(weights, p);
    if (largest == 0)
        return FAIL(error, STATUS_INVALID, "at least one weight must be above 0");
    double scaled[MAX_OUTCOMES] = {0};
    for (int i = 0; i < p; i++)
        scaled[i] = weights[i] / largest;
    Limits within;
    Solution solution;
    return prepare_limits(explorer, limits, &within, error) &&
           find_weighted(explorer, scaled, &within, &solution, error) &&
           take_within(explorer, &solution, &within, point, error);
}

bool explore_limits(Explorer *explorer, const double *limits, FrontierPoint *point, Error *error)
{
    if (!explorer_prepare(explorer, error))
        return false;
    if (explorer->ordered)
        return cone_limits(explorer, limits, point, error);
    Limits within = explorer_limits(explorer, limits);
    double weights[MAX_OUTCOMES] = {0};
    for (int i = 0; i < explorer->outcome_count; i++)
        if (isinf(within.worst[i]) || within.count == explorer->outcome_count)
            weights[i] = 1 / explorer->payoff->range[i];
    return explore_weights(explorer, weights, limits, point, error);
}

bool explore_aim(Explorer *explorer, const double *wish, const double *limits, FrontierPoint *point,
                 Error *error)
{
    if (explorer->ordered)
        return explorer_prepare(explorer, error) && cone_aim(explorer, wish, limits, point, error);
    if (!vector_is_finite(wish, explorer->outcome_count))
        return FAIL(error, STATUS_INVALID, "a wish needs a finite value for every objective");
    double origin[MAX_OUTCOMES];
    problem_flip(explorer->problem, wish, origin);
    Limits within;
    Solution solution;
    return prepare_limits(explorer, limits, &within, error) &&
           find_aimed(explorer, origin, explorer->payoff->range, &within, &solution, error) &&
           take_within(explorer, &solution, &within, point, error);
}

// A frontier that is flat, or bulges away from the ideal point, has its knee where it is nearest.
bool explore_knee(Explorer *explorer, FrontierPoint *point, Error *error)
{
    if (explorer->ordered)
        return explorer_prepare(explorer, error) && cone_knee(explorer, point, error);
    int p = explorer->outcome_count;
    Limits none;
    if (!prepare_limits(explorer, NULL, &none, error))
        return false;
    const Payoff *payoff = explorer->payoff;
    double weights[MAX_OUTCOMES] = {0};
    double corner[MAX_OUTCOMES] = {0};
    for (int i = 0; i < p; i++) {
        weights[i] = 1 / payoff->range[i];
        corner[i] = payoff->y[i][i];
    }
    double best_end = INFINITY;
    for (int i = 0; i < p; i++)
        best_end = fmin(best_end, vector_dot(weights, payoff->y[i], p));
    Solution knee;
    bool found = find_weighted(explorer, weights, &none, &knee, error);
    if (!found && error->status != STATUS_UNBOUNDED)
        return false;
    if ((!found || vector_dot(weights, knee.y, p) > best_end - 10 * NOTICEABLE) &&
        !find_aimed(explorer, corner, payoff->range, &none, &knee, error))
        return false;
    explorer_take(explorer, &knee, point);
    return true;
}

static bool slide_better(Explorer *explorer, int outcome, const double *y, const double *noise,
                         double target, Limits *limits, Solution *solution, Error *error)
{
    const Payoff *payoff = explorer->payoff;
    double weights[MAX_OUTCOMES] = {0};
    weights[outcome] = 1;
    *solution = payoff_end(explorer->payoff, outcome);
    double best = explorer_best(explorer, outcome);
    if (limits->count > 0) {
        if (find_weighted(explorer, weights, limits, solution, error))
            best = solution->y[outcome];
        else if (error->status != STATUS_UNBOUNDED)
            return false;
    }
    if (y[outcome] <= best + noise[outcome])
        return FAIL(error, STATUS_LIMIT, "%s is already at its best%s",
                    explorer_name(explorer, outcome), limits->count ? " within the limits" : "");
    if (target <= best + noise[outcome])
        return true;
    double heading[MAX_OUTCOMES];
    vector_copy(heading, payoff->range, explorer->outcome_count);
    heading[outcome] = 0;
    limits->worst[outcome] = fmin(limits->worst[outcome], target);
    return find_aimed(explorer, y, heading, limits, solution, error);
}

static bool gains_on(const Explorer *explorer, const Solution *solution, const double *y,
                     const double *noise)
{
    for (int i = 0; i < explorer->outcome_count; i++)
        if (solution->y[i] < y[i] - noise[i])
            return true;
    return false;
}

// All the other objectives gain alike if they can, and otherwise the first one that can.
static bool slide_worse(Explorer *explorer, int outcome, const double *y, const double *noise,
                        double target, const Limits *limits, Solution *solution, Error *error)
{
    int p = explorer->outcome_count;
    double wish[MAX_OUTCOMES];
    vector_copy(wish, y, p);
    wish[outcome] = target;
    for (int only = -1; only < (p > 2 ? p : 0); only++) {
        double heading[MAX_OUTCOMES] = {0};
        for (int i = 0; i < p; i++)
            if (i != outcome && (only < 0 || i == only))
                heading[i] = explorer->payoff->range[i];
        if (only == outcome)
            continue;
        bool solved = find_aimed(explorer, wish, heading, limits, solution, error);
        if (solved && gains_on(explorer, solution, y, noise))
            return true;
        if (!solved && (only < 0 || error->status == STATUS_INTERRUPTED))
            return false;
    }
    const char *name = explorer_name(explorer, outcome);
    if (y[outcome] >= limits->worst[outcome] - noise[outcome])
        return FAIL(error, STATUS_LIMIT, "%s is at its limit", name);
    return FAIL(error, STATUS_LIMIT, "the frontier ends here: giving way in %s buys nothing", name);
}

bool explore_slide(Explorer *explorer, int objective, double share, const double *limits,
                   FrontierPoint *point, Error *error)
{
    if (explorer->ordered)
        return explorer_prepare(explorer, error) &&
               cone_slide(explorer, objective, share, limits, point, error);
    Limits within;
    if (!prepare_limits(explorer, limits, &within, error))
        return false;
    if (explorer->outcome_count < 2)
        return FAIL(error, STATUS_LIMIT, "with one outcome there is nothing to trade");
    double y[MAX_OUTCOMES];
    problem_flip(explorer->problem, point->y, y);
    double noise[MAX_OUTCOMES] = {0};
    own_scales(explorer->problem, explorer->payoff, point->x, noise);
    vector_scale(noise, NOTICEABLE, explorer->outcome_count);
    double target = y[objective] - share * explorer->payoff->range[objective];
    Solution solution;
    if (!(share > 0
              ? slide_better(explorer, objective, y, noise, target, &within, &solution, error)
              : slide_worse(explorer, objective, y, noise, target, &within, &solution, error)))
        return false;
    return take_within(explorer, &solution, &within, point, error);
}
