// Whether a given decision is efficient, and what beats it if not.
#include "base/text/number.h"
#include "explore/explorer.h"

enum { MOST_LISTED_VARIABLES = 8 };

// On a frontier of finitely many points, a single step counts.
static double least_gain(const Explorer *explorer, const double *scales)
{
    double least = LEAST_GAIN;
    for (int i = 0; explorer->payoff->is_finite && i < explorer->outcome_count; i++)
        least = fmin(least, explorer->payoff->resolution[i] / 2 / scales[i]);
    return least;
}

// Where the frontier is curved, a loss of d in one objective can buy about sqrt(d) of another, so
// that much of a gain is the solver's slack and no sign of a better point.
static bool is_nowhere_worse_but_better(const Explorer *explorer, const double *y,
                                        const double *scales, const Solution *other)
{
    double gain = 0;
    double loss = FEASIBILITY;
    for (int i = 0; i < explorer->outcome_count; i++) {
        double change = (y[i] - other->y[i]) / scales[i];
        gain = fmax(gain, change);
        loss = fmax(loss, -change);
    }
    if (explorer->ordered)
        return fmax(gain, loss) > LEAST_GAIN;
    bool is_exact = oracle_meets(explorer->oracle, NEEDS_RATIOS) ||
                    program_is_linear(&explorer->problem->smooth);
    return gain > least_gain(explorer, scales) &&
           (is_exact || (gain > 10 * sqrt(loss) && loss < FEASIBILITY + STEEPEST_TRADE * gain));
}

static bool find_standing(Explorer *explorer, const double *x, const double *y, Standing *standing,
                          Solution *better, Error *error)
{
    double scales[MAX_OUTCOMES] = {0};
    vector_fill(scales, INFINITY, explorer->outcome_count);
    if (x && !explorer->ordered && oracle_meets(explorer->oracle, NEEDS_EFFICIENCY))
        own_scales(explorer->problem, explorer->payoff, x, scales);
    for (int i = 0; i < explorer->outcome_count; i++)
        if (scales[i] > FAR_SMALLER * explorer->payoff->range[i])
            scales[i] = explorer->payoff->range[i];
    if (explorer->ordered ? !ordered_set_ray(explorer->ordered, y, NULL, better, error)
                          : !oracle_efficient_ray(explorer->oracle, y, scales, better, error))
        return false;
    if (better->value < -least_gain(explorer, scales))
        *standing = STANDING_DOMINATED;
    else if (is_nowhere_worse_but_better(explorer, y, scales, better))
        *standing = STANDING_WEAKLY_EFFICIENT;
    else
        *standing = STANDING_EFFICIENT;
    return true;
}

static void add_point(const Explorer *explorer, const FrontierPoint *point, Text *words)
{
    const Problem *problem = explorer->problem;
    for (int k = 0; k < min_int(problem->variable_count, MOST_LISTED_VARIABLES); k++)
        text_printf(words, "%s%s = %s", k ? ", " : "", problem->model->variables.items[k].name,
                    number_text(point->x[k], 6).text);
    text_add(words, problem->variable_count > MOST_LISTED_VARIABLES ? ", ..., with " : ", with ");
    for (int i = 0; i < explorer->outcome_count; i++)
        text_printf(words, "%s%s = %s", i ? ", " : "", explorer_name(explorer, i),
                    number_text(point->y[i], 6).text);
}

static bool is_infeasible(const Explorer *explorer, const double *x, const double *y, Text *words)
{
    Text cause = {0};
    bool found = explorer_find_violation(explorer, x, &cause);
    for (int i = 0; i < explorer->outcome_count && !found; i++) {
        found = !isfinite(y[i]);
        if (found)
            text_printf(&cause, "%s is undefined there", explorer_name(explorer, i));
    }
    if (found)
        text_printf(words, "infeasible: %s", text_view(&cause));
    text_free(&cause);
    return found;
}

static void add_efficient(const Explorer *explorer, const Solution *nearest, Text *words)
{
    if (explorer->ordered) {
        text_add(words, "efficient: no decision beats it in the cone's order");
    } else if (!oracle_meets(explorer->oracle, NEEDS_EFFICIENCY)) {
        text_printf(words,
                    "efficient as far as is proved: no decision is better by more than %s%% of the "
                    "ranges in every objective",
                    upper_bound_text(100 * fmax(-nearest->bound, GLOBAL_ACCURACY), 2).text);
    } else {
        text_add(words, "efficient: no decision is better in one objective without being worse in "
                        "another");
        if (!oracle_is_certain(explorer->oracle))
            text_add(words, " (at least nearby: the model is not proved convex)");
    }
}

bool explore_judge(Explorer *explorer, const double *x, Standing *standing, FrontierPoint *better,
                   Text *words, Error *error)
{
    if (!explorer_prepare(explorer, error))
        return false;
    double y[MAX_OUTCOMES];
    problem_outcomes(explorer->problem, x, y);
    if (is_infeasible(explorer, x, y, words)) {
        *standing = STANDING_INFEASIBLE;
        return true;
    }
    Solution solution;
    if (!find_standing(explorer, x, y, standing, &solution, error))
        return false;
    if (*standing == STANDING_EFFICIENT) {
        add_efficient(explorer, &solution, words);
        return true;
    }
    explorer_take(explorer, &solution, better);
    text_add(words, explorer->ordered ? "dominated: in the cone's order it is beaten by "
                    : *standing == STANDING_DOMINATED
                        ? "dominated: it is beaten in every objective by "
                        : "weakly efficient: no decision beats it in every objective, but it is "
                          "beaten in some, and matched in the rest, by ");
    add_point(explorer, better, words);
    return true;
}

bool explore_reassess(Explorer *explorer, const double *y, const double *x, Standing *standing,
                      bool *still_gives, Error *error)
{
    double old[MAX_OUTCOMES];
    problem_flip(explorer->problem, y, old);
    Solution solution;
    if (!explorer_prepare(explorer, error) ||
        !find_standing(explorer, x, old, standing, &solution, error))
        return false;
    if (solution.value > LEAST_GAIN)
        *standing = STANDING_INFEASIBLE;
    *still_gives = false;
    if (!x)
        return true;
    double now[MAX_OUTCOMES];
    problem_outcomes(explorer->problem, x, now);
    Text cause = {0};
    *still_gives = !is_infeasible(explorer, x, now, &cause);
    text_free(&cause);
    for (int i = 0; i < explorer->outcome_count; i++)
        *still_gives &= fabs(now[i] - old[i]) <= LEAST_GAIN * explorer->payoff->range[i];
    return true;
}

// An efficient decision stays as it is, although others may share its outcomes.
bool explore_from(Explorer *explorer, const double *x, FrontierPoint *point, Error *error)
{
    double y[MAX_OUTCOMES];
    problem_outcomes(explorer->problem, x, y);
    Standing standing = STANDING_EFFICIENT;
    Solution solution;
    if (!explorer_prepare(explorer, error) ||
        !find_standing(explorer, x, y, &standing, &solution, error))
        return false;
    if (standing == STANDING_EFFICIENT &&
        program_violation(&explorer->problem->exact, x) <= NOTICEABLE) {
        solution.x = x;
        vector_copy(solution.y, y, explorer->outcome_count);
    }
    explorer_take(explorer, &solution, point);
    return true;
}

bool explore_is_at_window(const Explorer *explorer, const FrontierPoint *point)
{
    for (int i = 0; i < explorer->outcome_count && explorer->problem->has_window; i++)
        if (fabs(point->y[i] - explorer->problem->window[i]) <=
            LEAST_GAIN * explorer->payoff->range[i])
            return true;
    return false;
}
