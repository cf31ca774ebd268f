#include "explore/cone.h"

#include "base/text/number.h"
#include "geometry/polytope/coordinates.h"

enum { RATE_DIGITS = 3, MOST_CORRECTIONS = 20 };

static Coordinates minimised(const Explorer *explorer, const double *values)
{
    Coordinates y = {0};
    problem_flip(explorer->problem, values, y.at);
    return y;
}

// A point that is best within limits may still be beaten by one that breaks them.
static bool confirm(Explorer *explorer, Solution *solution, Error *error)
{
    Solution found = *solution;
    if (!ordered_set_ray(explorer->ordered, found.y, NULL, solution, error))
        return false;
    return vector_scaled_distance(found.y, solution->y, explorer->payoff->range,
                                  explorer->outcome_count) <= CONE_SAME_POINT ||
           FAIL(error, STATUS_INFEASIBLE,
                "the best decision within the limits is not efficient: in the cone's order, one "
                "beyond them beats it");
}

static bool take(Explorer *explorer, Solution *solution, FrontierPoint *point, Error *error)
{
    if (!confirm(explorer, solution, error))
        return false;
    explorer_take(explorer, solution, point);
    return true;
}

static Coordinates middle_of_ends(const Explorer *explorer)
{
    Coordinates middle = {0};
    for (int i = 0; i < explorer->outcome_count; i++)
        vector_add(middle.at, 1.0 / explorer->outcome_count, explorer->payoff->y[i],
                   explorer->outcome_count);
    return middle;
}

bool cone_knee(Explorer *explorer, FrontierPoint *point, Error *error)
{
    Solution solution;
    return ordered_set_ray(explorer->ordered, middle_of_ends(explorer).at, NULL, &solution,
                           error) &&
           take(explorer, &solution, point, error);
}

bool cone_weights(Explorer *explorer, const double *weights, const double *limits,
                  FrontierPoint *point, Error *error)
{
    Solution solution;
    return ordered_set_weighted(explorer->ordered, weights, explorer_limits(explorer, limits).worst,
                                &solution, error) &&
           take(explorer, &solution, point, error);
}

bool cone_limits(Explorer *explorer, const double *limits, FrontierPoint *point, Error *error)
{
    Limits within = explorer_limits(explorer, limits);
    double weights[MAX_OUTCOMES] = {0};
    for (int i = 0; i < explorer->outcome_count; i++)
        weights[i] = isinf(within.worst[i]) ? 1 / explorer->payoff->range[i] : 0;
    Solution solution;
    error->status = STATUS_OK;
    if (vector_sum(weights, explorer->outcome_count) > 0 &&
        ordered_set_least(explorer->ordered, weights, within.worst, &solution, error) &&
        take(explorer, &solution, point, error))
        return true;
    return error->status != STATUS_INTERRUPTED &&
           ordered_set_ray(explorer->ordered, middle_of_ends(explorer).at, within.worst, &solution,
                           error) &&
           take(explorer, &solution, point, error);
}

bool cone_aim(Explorer *explorer, const double *wish, const double *limits, FrontierPoint *point,
              Error *error)
{
    Solution solution;
    return ordered_set_ray(explorer->ordered, minimised(explorer, wish).at,
                           explorer_limits(explorer, limits).worst, &solution, error) &&
           take(explorer, &solution, point, error);
}

// A move along the frontier, by which one outcome is to change.
typedef struct {
    Explorer *explorer;
    Coordinates from;
    Limits limits;
    int outcome;
    double change;
} Move;

// Pushes the point off the frontier along an axis, by a share of the range, and lets it fall back.
// Gives the part of the wanted change that this makes, or NaN if it is interrupted.
static double push(const Move *move, int axis, double share, Solution *solution, Error *error)
{
    Explorer *explorer = move->explorer;
    Coordinates wish = move->from;
    wish.at[axis] += share * explorer->payoff->range[axis];
    if (!ordered_set_ray(explorer->ordered, wish.at, move->limits.worst, solution, error) ||
        !confirm(explorer, solution, error))
        return error->status == STATUS_INTERRUPTED ? NAN : 0;
    return (solution->y[move->outcome] - move->from.at[move->outcome]) / move->change;
}

// The outcome's own axis may point along the middle of the cone, so each is tried.
static bool make_move(const Move *move, Solution *solution, Error *error)
{
    const Explorer *explorer = move->explorer;
    double stride = fabs(move->change) / explorer->payoff->range[move->outcome];
    int axis = 0;
    double share = 0;
    double done = NOTICEABLE / stride;
    for (int k = 0; k < 2 * explorer->outcome_count; k++) {
        double part = push(move, k / 2, k % 2 ? stride : -stride, solution, error);
        if (isnan(part))
            return false;
        if (part > done) {
            done = part;
            axis = k / 2;
            share = k % 2 ? stride : -stride;
        }
    }
    if (share == 0)
        return FAIL(error, STATUS_LIMIT, "%s goes no further this way on the frontier",
                    explorer_name(explorer, move->outcome));
    for (int i = 0; i < MOST_CORRECTIONS && fabs(done - 1) > NOTICEABLE; i++) {
        double part = push(move, axis, share / done, solution, error);
        if (isnan(part))
            return false;
        if (fabs(part - 1) >= fabs(done - 1))
            break;
        share /= done;
        done = part;
    }
    return push(move, axis, share, solution, error) > 0;
}

bool cone_slide(Explorer *explorer, int objective, double share, const double *limits,
                FrontierPoint *point, Error *error)
{
    Move move = {explorer, minimised(explorer, point->y), explorer_limits(explorer, limits),
                 objective, -share * explorer->payoff->range[objective]};
    Solution solution;
    if (!make_move(&move, &solution, error))
        return false;
    explorer_take(explorer, &solution, point);
    return true;
}

static void add_rates(const Explorer *explorer, const double *from, const double *to, int objective,
                      Text *words)
{
    double unit = fabs(to[objective] - from[objective]);
    int listed = 0;
    for (int i = 0; i < explorer->outcome_count; i++) {
        double change = to[i] - from[i];
        if (i != objective && fabs(change) > NOTICEABLE * explorer->payoff->range[i])
            text_printf(words, "%s %s %s %s", listed++ ? " and" : "",
                        number_rounded(fabs(change) / unit, RATE_DIGITS).text,
                        change > 0 ? "more" : "less", explorer_name(explorer, i));
    }
    text_add(words, listed > 0 ? "" : " no other change");
}

bool cone_trade_off(Explorer *explorer, const FrontierPoint *point, int objective, Text *words,
                    Error *error)
{
    const char *name = explorer_name(explorer, objective);
    for (int way = 1; way >= -1; way -= 2) {
        Move move = {explorer, minimised(explorer, point->y), explorer_limits(explorer, NULL),
                     objective, way * CONE_RATE_STEP * explorer->payoff->range[objective]};
        bool is_more = (way > 0) != explorer_maximises(explorer, objective);
        Solution moved = {0};
        text_add(words, way > 0 ? "" : "\n");
        if (make_move(&move, &moved, error)) {
            problem_flip(explorer->problem, moved.y, moved.y);
            text_printf(words, "%s of %s comes with", is_more ? "one more unit" : "one unit less",
                        name);
            add_rates(explorer, point->y, moved.y, objective, words);
        } else if (error->status == STATUS_LIMIT) {
            text_printf(words, "the frontier nearby has no %s %s", is_more ? "more" : "less", name);
        } else {
            return false;
        }
    }
    return true;
}
