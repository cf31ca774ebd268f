// The normal-cone method for the greatest sum of products (Thang, Kim and Hung, 2018).
//
// The printed variant shoots along (-1, ..., -1) and starts without an incumbent. The default one
// scales the direction to the outcomes' ranges, and starts from the best row of the payoff table.
#include "methods/cutting/cutting.h"
#include "run/stopping.h"

#include <string.h>

enum { MOST_SAID = 3, MOST_EXPLAINED = 12 };

// The box's far side, in minimised form. It is 0, as in the paper, unless the outcome enters the
// goal as it is and could be negative at an optimum. Then it is where the goal, with every other
// outcome ideal, falls below that of a known point.
static double far_side(const Cutting *cutting, int outcome)
{
    const Problem *problem = cutting->context->problem;
    const Payoff *payoff = cutting->payoff;
    double y[MAX_OUTCOMES];
    vector_copy(y, payoff->ideal, problem->outcome_count);
    y[outcome] = 0;
    double at_zero = problem_goal(problem, y);
    y[outcome] = payoff->range[outcome] + fabs(at_zero);
    double slope = (at_zero - problem_goal(problem, y)) / y[outcome];
    double excess = at_zero - problem_goal(problem, payoff->y[cutting_best_row(cutting)]);
    return slope > 0 && excess >= 0 ? excess / slope + payoff->range[outcome] : 0;
}

static void word_outcomes(const Cutting *cutting, const double *far)
{
    const Problem *problem = cutting->context->problem;
    Trace *trace = cutting->context->trace;
    Text list = {0};
    trace_why(trace,
              "Each product of positive concave factors is the square of a concave outcome, "
              "so the goal %s is convex and increasing in the outcomes:",
              problem->goal_text);
    for (int i = 0; i < problem->outcome_count; i++) {
        const Outcome *outcome = &problem->outcomes[i];
        trace_why(trace, "\n%s = %s, at most %s", outcome->name, outcome->text,
                  upper_bound_text(-cutting->payoff->ideal[i], 7).text);
        text_printf(&list, "%s%s = %s", i ? ", " : "", outcome->name, outcome->text);
    }
    if (list.length + strlen(problem->goal_text) <= 130)
        trace_say(trace, "The goal is %s, with %s.", problem->goal_text, text_view(&list));
    else
        trace_say(trace,
                  "The goal is %s in the derived outcomes (see `why`). The box up to the "
                  "ideal point %s holds them.",
                  problem->goal_text, trace_text(trace, cutting->payoff->ideal).text);
    trace_why(trace, "\nThe first polytope is the box from %s to these values.",
              trace_text(trace, far).text);
    text_free(&list);
}

static bool build_box(Cutting *cutting, Error *error)
{
    if (!cutting_prepare(cutting, error))
        return false;
    Coordinates far = {0};
    for (int i = 0; i < cutting->frame.dimension; i++)
        far.at[i] = far_side(cutting, i);
    for (int i = 0; i < cutting->frame.dimension; i++) {
        Halfspace side = {.offset = -frame_enter(&cutting->frame, far.at).at[i]};
        side.normal[i] = -1;
        polytope_cut(cutting->outer->polytope, side.normal, side.offset, -1);
    }
    cutting_begin(cutting);
    word_outcomes(cutting, far.at);
    return true;
}

static bool build_box_and_offer(Cutting *cutting, Error *error)
{
    if (!build_box(cutting, error))
        return false;
    cutting_offer_payoff(cutting);
    return true;
}

static bool select_vertex(Cutting *cutting, Error *error)
{
    return cutting_select(cutting, "convex", error);
}

static bool shoot_along_ranges(Cutting *cutting, Error *error)
{
    return cutting_shoot(cutting, cutting->payoff->range, "each outcome's range", error);
}

static bool shoot_along_ones(Cutting *cutting, Error *error)
{
    double direction[MAX_OUTCOMES];
    vector_fill(direction, 1, cutting->frame.dimension);
    return cutting_shoot(cutting, direction, "the direction of the paper's tables", error);
}

static void list_active(const ActiveConstraint *active, int count, int most, const char *separator,
                        Text *out)
{
    for (int i = 0; i < min_int(count, most); i++) {
        text_printf(out, "%s%s", i ? separator : "", active[i].name);
        if (active[i].relation[0])
            text_printf(out, " %s %s", active[i].relation, number_text(active[i].limit, 5).text);
        text_printf(out, " (multiplier %s)", number_text(active[i].multiplier, 4).text);
    }
    if (count > most)
        text_printf(out, "%sand %d more", separator, count - most);
    if (count == 0)
        text_add(out, "none");
}

static void find_normal(Cutting *cutting)
{
    Trace *trace = cutting->context->trace;
    const ActiveConstraint *active = NULL;
    int count = oracle_active(cutting->context->oracle, &active);
    Halfspace plane = cutting_plane(cutting);
    outer_show_cut(cutting->outer, &plane, frame_enter(&cutting->frame, cutting->reached.at).at);
    Text said = {0};
    Text explained = {0};
    Text equation = {0};
    list_active(active, count, MOST_SAID, ", ", &said);
    list_active(active, count, MOST_EXPLAINED, "\n  ", &explained);
    outer_describe(cutting->outer, &plane, &equation);
    trace_say(trace, "Active: %s. The gradients balance on the plane %s.", text_view(&said),
              text_view(&equation));
    trace_why(trace,
              "System (3.3): find n >= 0 with sum 1, and multipliers m >= 0, such that the sum of "
              "n[j]*grad f[j](x) equals the sum of m[i]*grad g[i](x) over the active constraints. "
              "Then x maximises n . f, so no outcome is beyond the plane.\n"
              "Active constraints:\n  %s\nn = %s\nPlane: %s",
              text_view(&explained),
              point_text(cutting->hit.normal, cutting->frame.dimension, 4).text,
              text_view(&equation));
    text_free(&said);
    text_free(&explained);
    text_free(&equation);
}

static void test_gap(Cutting *cutting)
{
    stopping_step(cutting->context, cutting->frame.dimension == 1 ? GAP_RELATIVE : GAP_MIXED);
}

static const Algorithm NORMAL_CONE = {
    cutting_create,
    cutting_free,
    {ROLE_VERTEX, RANK_GOAL},
    {
        {"P = the box from 0 to the ideal point", PHASE_START, .tries = build_box_and_offer},
        {"v = best vertex of P; upper = goal(v)", PHASE_SELECT, .tries = select_vertex},
        {"least t with f(x) >= v + t*d; y = f(x)", PHASE_SOLVE, .tries = shoot_along_ranges},
        {"lower = max(lower, goal(y))", PHASE_UPDATE, .does = cutting_update},
        {"stop if upper - lower is small enough", PHASE_TEST, .does = test_gap},
        {"n = normal from the active constraints", PHASE_NORMAL, .does = find_normal},
        {"cut P with n.z <= n.y; repeat", PHASE_CUT, .tries = cutting_cut},
    }};

static const Algorithm PRINTED = {
    cutting_create,
    cutting_free,
    {ROLE_VERTEX, RANK_GOAL},
    {
        {"P = the box from 0 to the ideal point", PHASE_START, .tries = build_box},
        {"v = best vertex of P; upper = goal(v)", PHASE_SELECT, .tries = select_vertex},
        {"least t with f(x) >= v + t*d; y = f(x)", PHASE_SOLVE, .tries = shoot_along_ones},
        {"lower = max(lower, goal(y))", PHASE_UPDATE, .does = cutting_update},
        {"stop if upper - lower is small enough", PHASE_TEST, .stops = GAP_PLUS_ONE},
        {"n = normal from the active constraints", PHASE_NORMAL, .does = find_normal},
        {"cut P with n.z <= n.y; repeat", PHASE_CUT, .tries = cutting_cut},
    }};

const Method NORMAL_CONE_METHOD = {
    .name = "normal-cone",
    .summary = "The greatest sum of products of concave functions, by cutting planes",
    .source = "Thang, Kim and Hung (2018)",
    .tasks = TASK(PROBLEM_CONCAVE_PRODUCTS),
    .needs = NEEDS_CONVEXITY | NEEDS_PLANES,
    .least_outcomes = 1,
    .most_outcomes = POLYTOPE_MAX_DIMENSION,
    .box = &NORMAL_CONE,
    .printed = &PRINTED,
};
