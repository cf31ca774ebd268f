#include "methods/cutting/cutting.h"

#include "numeric/tolerances.h"

#include "base/memory.h"
#include "run/stopping.h"

Cutting *cutting_create(const MethodContext *context)
{
    Cutting *cutting = NEW(Cutting);
    cutting->context = context;
    return cutting;
}

void cutting_free(Cutting *cutting)
{
    outer_free(cutting->outer);
    free(cutting);
}

static double goal_at(Cutting *cutting, const PolytopeVertex *vertex)
{
    return problem_goal(cutting->context->problem, frame_leave(&cutting->frame, vertex->at).at);
}

bool cutting_prepare(Cutting *cutting, Error *error)
{
    const MethodContext *context = cutting->context;
    int p = context->problem->outcome_count;
    cutting->payoff = oracle_payoff(context->oracle, error);
    if (!cutting->payoff)
        return false;
    cutting->frame = frame_make(p, cutting->payoff->ideal, cutting->payoff->range);
    cutting->outer = outer_create(context, &cutting->frame, NULL, (Ranking){goal_at, cutting});
    return true;
}

int cutting_best_row(const Cutting *cutting)
{
    const Problem *problem = cutting->context->problem;
    double sign = cutting->context->sign;
    int best = 0;
    for (int i = 1; i < problem->outcome_count; i++)
        if (sign * problem_goal(problem, cutting->payoff->y[i]) <
            sign * problem_goal(problem, cutting->payoff->y[best]))
            best = i;
    return best;
}

void cutting_offer_payoff(const Cutting *cutting)
{
    const Payoff *payoff = cutting->payoff;
    int best = cutting_best_row(cutting);
    trace_offer(cutting->context->trace, payoff->y[best], payoff->x[best],
                problem_goal(cutting->context->problem, payoff->y[best]));
}

static void update_bound(Cutting *cutting)
{
    Pool *pool = cutting->outer->pool;
    if (pool->open_count > 0)
        trace_bound(cutting->context->trace, pool_bound(pool));
}

void cutting_begin(Cutting *cutting)
{
    Trace *trace = cutting->context->trace;
    trace_shape(trace, ROLE_IDEAL, cutting->payoff->ideal, 1, NAN);
    outer_begin(cutting->outer);
    update_bound(cutting);
}

bool cutting_select(Cutting *cutting, const char *shape, Error *error)
{
    Trace *trace = cutting->context->trace;
    if (!outer_select(cutting->outer, NULL, error))
        return false;
    Pool *pool = cutting->outer->pool;
    double bound = pool_bound(pool);
    cutting->from = frame_leave(&cutting->frame, outer_selected(cutting->outer).at);

    const char *extreme = cutting->context->sign < 0 ? "greatest" : "least";
    const char *side = cutting->context->sign < 0 ? "upper" : "lower";
    PointText at = trace_text(trace, cutting->from.at);
    if (pool->chooser != BY_RANK)
        trace_say(trace,
                  "%s vertex %s, with goal %s. The %s bound is still the %s goal at "
                  "a vertex, %s.",
                  pool_chooser(pool), at.text,
                  number_text(pool_value(pool, pool->selected), 7).text, side, extreme,
                  trace_bound_text(trace, bound, 7).text);
    else
        trace_say(trace,
                  "Vertex %s has the %s goal, %s. No outcome does better, so that is the %s "
                  "bound.",
                  at.text, extreme, trace_bound_text(trace, bound, 7).text, side);
    trace_why(trace,
              "The polytope holds every outcome that could be optimal, and %s is %s, so its %s "
              "value there is at a vertex.\n%s = %s over %d vertices = %s",
              cutting->context->problem->goal_text, shape, extreme, side, extreme,
              cutting->outer->vertex_count, trace_bound_text(trace, bound, 10).text);
    return true;
}

// Only a normal without zeros proves the hit efficient, and not just weakly so.
static bool is_efficient(const Solution *hit, const Frame *frame)
{
    Halfspace plane = frame_enter_halfspace(frame, hit->normal, hit->offset);
    for (int i = 0; i < frame->dimension; i++)
        if (plane.normal[i] < LEAST_EFFICIENT_WEIGHT)
            return false;
    return true;
}

bool cutting_shoot(Cutting *cutting, const double *direction, const char *aim, Error *error)
{
    const MethodContext *context = cutting->context;
    Trace *trace = context->trace;
    Solution *hit = &cutting->hit;
    if (!oracle_ray(context->oracle, cutting->from.at, direction, hit, error))
        return false;
    cutting->reached = cutting->from;
    vector_add(cutting->reached.at, hit->bound, direction, cutting->frame.dimension);
    trace_segment(trace, ROLE_RAY, cutting->from.at, cutting->reached.at, hit->value);
    if (is_efficient(hit, &cutting->frame))
        trace_decision(trace, ROLE_POINT, hit->y, hit->x, problem_goal(context->problem, hit->y));
    trace_say(trace,
              "The ray from the vertex meets the attainable set at t = %s, at a decision "
              "whose outcome is %s.",
              number_text(hit->value, 5).text, trace_text(trace, hit->y).text);
    trace_why(trace,
              "Find the least t for which some feasible x has f(x) at least as good as v + t*d.\n"
              "v = %s\nd = %s: %s\nt = %s, proved at least %s\nv + t*d = %s",
              trace_text(trace, cutting->from.at).text, trace_text(trace, direction).text, aim,
              number_text(hit->value, 8).text, lower_bound_text(hit->bound, 8).text,
              trace_text(trace, cutting->reached.at).text);
    return true;
}

void cutting_update(Cutting *cutting)
{
    stopping_update_step(cutting->context, cutting->hit.y, cutting->hit.x);
}

Halfspace cutting_plane(const Cutting *cutting)
{
    return frame_enter_halfspace(&cutting->frame, cutting->hit.normal, cutting->hit.offset);
}

bool cutting_cut(Cutting *cutting, Error *error)
{
    Trace *trace = cutting->context->trace;
    Halfspace plane = cutting_plane(cutting);
    Coordinates touching = frame_enter(&cutting->frame, cutting->reached.at);
    if (!outer_cut(cutting->outer, &plane, NULL, touching.at)) {
        const Step *now = trace_now(trace);
        if (cutting->outer->pool->chooser == BY_RANK)
            return FAIL(error, STATUS_NUMERICAL,
                        "the subproblems are not accurate enough to bring the gap below %s",
                        upper_bound_text(now->upper - now->lower, 3).text);
        trace_say(trace,
                  "Vertex %s is attained or beaten, and the plane removes no other, so the "
                  "polytope stays as it is.",
                  trace_text(trace, cutting->from.at).text);
        trace_why(trace, "A cut passes the vertex only if the ray has a positive length.\nt = %s",
                  number_text(cutting->hit.bound, 5).text);
    }
    update_bound(cutting);
    return true;
}
