#include "run/stopping.h"

#include "numeric/tolerances.h"
#include "run/stepper.h"

enum { BOUND_DIGITS = 7, GAP_DIGITS = 3 };

double stopping_eps(const MethodContext *context)
{
    double eps = settings_number(context->settings, &EPS_OPTION);
    return eps > 0 ? eps : DEFAULT_EPS;
}

// The goal at the far corner of the payoff table, or NaN if the assumptions needed no table.
static double worst_goal(const MethodContext *context)
{
    unsigned with_table =
        TASK(PROBLEM_MONOTONE) | TASK(PROBLEM_EFFICIENT_OUTCOME) | TASK(PROBLEM_CONCAVE_PRODUCTS);
    Error ignored;
    const Payoff *payoff =
        with_table & TASK(context->task) ? oracle_payoff(context->oracle, &ignored) : NULL;
    if (!payoff)
        return NAN;
    double far[MAX_OUTCOMES];
    for (int i = 0; i < context->problem->outcome_count; i++)
        far[i] = payoff->ideal[i] + payoff->range[i];
    return problem_goal(context->problem, far);
}

static bool may_be_zero(const MethodContext *context, double scale)
{
    const Step *now = trace_now(context->trace);
    bool minimises = context->problem->goal_sense == SENSE_MINIMIZE;
    return now->lower <= (minimises ? ZERO_BOUND_ROUNDING : GOAL_NOISE) * scale &&
           now->upper >= -(minimises ? GOAL_NOISE : ZERO_BOUND_ROUNDING) * scale;
}

// A value near 0 has no size of its own if the goal takes both signs, or if it may be 0 itself. The
// goal's whole range would be no measure: one steep end or penalty makes it vast.
static double floor_near_zero(const MethodContext *context)
{
    Opening opening = trace_opening(context->trace);
    double worst = worst_goal(context);
    double scale = fabs(worst - opening.bound);
    if (!isfinite(scale)) {
        worst = opening.best;
        scale = opening.scale;
    }
    double floor =
        worst * opening.bound < 0 ? NEAR_ZERO_SHARE * fmin(fabs(worst), fabs(opening.bound)) : 0;
    if (may_be_zero(context, scale))
        floor = fmax(
            floor, fmax(NEAR_ZERO_SHARE * opening.gap, GOAL_NOISE * scale / stopping_eps(context)));
    return fmin(floor, 1);
}

double stopping_size(const MethodContext *context, GapRule rule, double value)
{
    if (rule == GAP_ABSOLUTE)
        return 1;
    if (!isfinite(value))
        return 0;
    if (rule == GAP_MIXED)
        return fmax(fabs(value), floor_near_zero(context));
    return fabs(value) + (rule == GAP_PLUS_ONE);
}

double stopping_allowance_at(const MethodContext *context, GapRule rule, double value)
{
    return stopping_eps(context) * stopping_size(context, rule, value);
}

double stopping_allowance(const MethodContext *context, GapRule rule)
{
    return stopping_allowance_at(context, rule, trace_best(context->trace));
}

static void explain_rule(const MethodContext *context, GapRule rule)
{
    static const char *const allowances[] = {[GAP_ABSOLUTE] = "eps",
                                             [GAP_RELATIVE] = "eps*|value|",
                                             [GAP_MIXED] = "eps*size",
                                             [GAP_PLUS_ONE] = "eps*(|value| + 1)"};
    double best = trace_best(context->trace);
    double size = stopping_size(context, rule, best);
    if (rule == GAP_MIXED && !(size > fabs(best)))
        rule = GAP_RELATIVE;
    const Step *now = trace_now(context->trace);
    trace_why(context->trace,
              "Stop when upper - lower <= %s.\n"
              "upper - lower = %s - %s = %s\nWith eps = %g, %s = %s",
              allowances[rule], upper_bound_text(now->upper, 10).text,
              lower_bound_text(now->lower, 10).text, number_text(now->upper - now->lower, 6).text,
              stopping_eps(context), allowances[rule],
              number_text(stopping_allowance(context, rule), 6).text);
    if (rule == GAP_MIXED)
        trace_why(context->trace,
                  "\nThe value is near 0, so the goal's first bounds lend it the size %s.",
                  number_text(size, 3).text);
}

bool stopping_step(const MethodContext *context, GapRule rule)
{
    Trace *trace = context->trace;
    const Step *now = trace_now(trace);
    double gap = now->upper - now->lower;
    double allowance = stopping_allowance(context, rule);
    bool done = gap <= allowance;
    if (isnan(gap))
        trace_say(trace, "One of the bounds is not known yet, so the search goes on.");
    else
        trace_say(trace, "The optimum %s between %s and %s. The gap, %s, is %s the %s allowed%s",
                  now->certified ? "lies" : "is claimed to lie",
                  lower_bound_text(now->lower, BOUND_DIGITS).text,
                  upper_bound_text(now->upper, BOUND_DIGITS).text,
                  upper_bound_text(gap, GAP_DIGITS).text, done ? "within" : "more than",
                  number_text(allowance, GAP_DIGITS).text,
                  done ? ": done." : ", so the search goes on.");
    explain_rule(context, rule);
    context->stepper->rule = rule;
    context->stepper->test_line = context->stepper->line;
    trace_tolerance(trace, stopping_eps(context));
    if (done)
        trace_finish(trace);
    return done;
}

void stopping_resume(const MethodContext *context)
{
    const Step *now = trace_now(context->trace);
    Stepper *stepper = context->stepper;
    if (stepper->rule && now->upper - now->lower <= stopping_allowance(context, stepper->rule))
        stepper->line = stepper->test_line;
}

bool stopping_frontier_step(const MethodContext *context, double eps)
{
    Trace *trace = context->trace;
    double error = trace_now(trace)->error;
    bool done = error <= eps;
    if (isnan(error))
        trace_say(trace, "The distance to the frontier has no bound yet, so the search goes on.");
    else if (error == 0)
        trace_say(trace,
                  "The inner and outer approximations meet, so the frontier is exact: done.");
    else if (eps == 0)
        trace_say(trace,
                  "The frontier is within %s of the points found, as a share of each range. It is "
                  "not exact yet, so the search goes on.",
                  upper_bound_text(error, GAP_DIGITS).text);
    else
        trace_say(trace,
                  "The frontier is within %s of the points found, as a share of each range. That "
                  "is %s eps = %g%s",
                  upper_bound_text(error, GAP_DIGITS).text, done ? "within" : "more than", eps,
                  done ? ": done." : ", so the search goes on.");
    trace_why(trace,
              "The frontier lies between the inner and the outer approximation. Stop when they are "
              "at most eps apart in every objective, as a share of its range.\n"
              "distance <= %s, eps = %g",
              upper_bound_text(error, 6).text, eps);
    trace_tolerance(trace, eps);
    if (done)
        trace_finish(trace);
    return done;
}

void stopping_update_step(const MethodContext *context, const double *y, const double *x)
{
    Trace *trace = context->trace;
    const Problem *problem = context->problem;
    const char *side = problem->goal_sense == SENSE_MINIMIZE ? "upper" : "lower";
    double before = trace_best(trace);
    double value = problem_goal(problem, y);
    NumberText old = number_text(before, BOUND_DIGITS);
    trace_say(trace, "At %s the goal is %s", trace_text(trace, y).text,
              number_text(value, BOUND_DIGITS).text);
    if (!trace_offer(trace, y, x, value))
        trace_say(trace, ", which does not beat %s. The best point stays.", old.text);
    else if (isfinite(before))
        trace_say(trace, ", which beats %s: a new best point and %s bound.", old.text, side);
    else
        trace_say(trace, ". It is the first point found, and gives the first %s bound.", side);
    trace_why(trace,
              "The point was checked feasible, so its goal is a valid %s bound. Keep the better "
              "of it and the best so far.\n%s = %s(%s, %s) = %s",
              side, side, problem->goal_sense == SENSE_MINIMIZE ? "min" : "max",
              number_text(before, 10).text, number_text(value, 10).text,
              number_text(trace_best(trace), 10).text);
    trace_row(trace, y);
}
