// The frontier from within: the dual of Benson's method (Ehrgott, Loehne and Shao, 2012; Csirmaz,
// 2021). The sum normal to a facet of the inner hull either finds a point beyond it, or proves it a
// facet of the frontier. It keeps no outer polytope, which in many dimensions has too many
// vertices.
#include "base/memory.h"
#include "methods/cutting/open_facets.h"
#include "run/stopping.h"

typedef struct MethodState {
    const MethodContext *context;
    InnerHull inner;
    int facet;     // This iteration's
    ShapeId plane; // The last support
} Dual;

static Dual *create(const MethodContext *context)
{
    Dual *dual = NEW(Dual);
    dual->context = context;
    dual->plane = NO_SHAPE;
    return dual;
}

static void destroy(Dual *dual)
{
    inner_hull_release(&dual->inner);
    free(dual);
}

static void measure_error(Dual *dual)
{
    trace_frontier_error(dual->context->trace, fmax(pool_bound(dual->context->pool), 0),
                         dual->inner.survey->frame.scale, ERROR_TO_HULL);
}

static bool finish_if_closed(Dual *dual)
{
    if (dual->context->pool->open_count > 0)
        return false;
    trace_say(dual->context->trace, " No facet is open, so the frontier is exact.");
    trace_finish(dual->context->trace);
    return true;
}

static bool start(Dual *dual, Error *error)
{
    if (!inner_hull_start(&dual->inner, dual->context, error))
        return false;
    inner_hull_introduce(&dual->inner);
    open_facets_begin(&dual->inner);
    measure_error(dual);
    finish_if_closed(dual);
    return true;
}

static bool select_facet(Dual *dual, Error *error)
{
    Trace *trace = dual->context->trace;
    Pool *pool = dual->context->pool;
    if (finish_if_closed(dual))
        return true;
    if (!polytopes_have_room(dual->inner.hull->dual, NULL, error))
        return false;
    dual->facet = pool_select(pool);
    trace_retire(trace, dual->plane, FATE_EXPIRED);
    NumberText widest = upper_bound_text(pool_bound(pool), 4);
    if (pool->chooser == BY_RANK)
        trace_say(trace, "Of %d open facets, this one may hide the most: %s of the ranges.",
                  pool->open_count, widest.text);
    else
        trace_say(trace, "%s a facet that may hide %s. The widest gap, %s, still sets the error.",
                  pool_chooser(pool), upper_bound_text(pool_value(pool, dual->facet), 4).text,
                  widest.text);
    trace_why(trace,
              "A facet's gap bounds how far any outcome is beyond it. The least weighted sum is "
              "concave in the weights, so a new facet's gap is at most a mixture of the gaps of "
              "the two that it lies between.\nwidest gap = %s",
              widest.text);
    return true;
}

static bool weigh_facet(Dual *dual, Error *error)
{
    Trace *trace = dual->context->trace;
    InnerHull *inner = &dual->inner;
    const Frame *frame = &inner->survey->frame;
    Halfspace facet = hull_facet(inner->hull, dual->facet);
    if (!inner_hull_weigh(inner, dual->facet, error))
        return false;
    const Finding *found = &inner->found;
    if (found->point < 0 && found->gain > inner_hull_eps(inner))
        return FAIL(error, STATUS_NUMERICAL,
                    "the subproblems are not accurate enough to bring the error below %s",
                    upper_bound_text(found->gain, 3).text);
    Halfspace sum = frame_leave_halfspace(frame, &facet);
    Halfspace support = frame_leave_halfspace(frame, &found->support);
    dual->plane = trace_cut(trace, support.normal, support.offset, found->y.at);
    PointText weights = point_text(sum.normal, frame->dimension, 4);
    if (found->point >= 0) {
        trace_say(trace, "The weights %s are best at %s: %s of the ranges beyond the facet.",
                  weights.text, trace_text(trace, found->y.at).text,
                  number_text(found->gain, 4).text);
        trace_tell(trace, TELL_FINDING, "by pushing v outwards, as far as any outcome goes");
    } else {
        trace_say(trace, "The weights %s find nothing beyond the facet.", weights.text);
        trace_tell(trace, TELL_FINDING, "no outcome on the better side of v");
    }
    trace_why(trace,
              "These weights give every point of the facet the same sum, so the least sum is "
              "where the frontier is farthest from it. A maximised objective enters with a minus "
              "sign.\nsum on the facet = %s\nleast sum = %s",
              number_text(sum.offset, 8).text,
              number_text(vector_dot(sum.normal, found->y.at, frame->dimension), 8).text);
    return true;
}

static void update_hull(Dual *dual)
{
    Trace *trace = dual->context->trace;
    const Finding *found = &dual->inner.found;
    int before = dual->context->pool->open_count;
    HullGrowth growth = inner_hull_draw(&dual->inner);
    int made = open_facets_update(&dual->inner, dual->facet);
    int after = dual->context->pool->open_count;
    if (found->point >= 0) {
        trace_say(trace, "The point joins the inner hull, which now has %d. It covers %d open %s.",
                  growth.total, before + made - after,
                  before + made - after == 1 ? "facet" : "facets");
        trace_why(trace,
                  "Every mixture of attained outcomes is attained or beaten. The facets that the "
                  "point is beyond give way to those that join it to their rim.\n"
                  "open facets = %d - %d + %d = %d",
                  before, before + made - after, made, after);
    } else if (found->gain == 0) {
        trace_say(trace, "So the facet belongs to the frontier, and is closed. %d are still open.",
                  after);
        trace_tell(trace, TELL_CHANGE, "it is part of the frontier");
        trace_why(trace, "Its points are attained, and no outcome is beyond its plane.");
    } else {
        trace_say(trace, "So the facet is within %s of the frontier, and stays as it is.",
                  upper_bound_text(found->gain, 2).text);
        trace_why(trace, "The subproblem's multipliers prove that no outcome is farther.");
    }
}

static void test_error(Dual *dual)
{
    measure_error(dual);
    trace_row(dual->context->trace, dual->inner.found.y.at);
    stopping_frontier_step(dual->context, inner_hull_eps(&dual->inner));
}

static const Algorithm DUAL = {
    create,
    destroy,
    {ROLE_FACET, RANK_ERROR},
    {
        {"H = hull of the ends; its facets are open", PHASE_START, .tries = start},
        {"v = open facet with the widest gap", PHASE_SELECT, .tries = select_facet},
        {"w = f(x) with the least sum normal to v", PHASE_SOLVE, .tries = weigh_facet},
        {"add w to H if it is beyond v, or close v", PHASE_UPDATE, .does = update_hull},
        {"stop if every gap is within eps; repeat", PHASE_TEST, .does = test_error},
    }};

// It needs about as many sums as `benson`, and is spared the outer polytope.
static bool is_fastest(const Problem *problem, const Settings *settings)
{
    return linear_suits(problem, settings, true) && !settings_text(settings, &EPS_OPTION) &&
           !settings_text(settings, &MAX_ITER_OPTION);
}

const Method DUAL_METHOD = {
    .name = "dual",
    .summary = "The frontier of many objectives, by a hull that grows from within",
    .source = "Ehrgott, Loehne and Shao (2012)",
    .tasks = TASK(PROBLEM_FRONTIER),
    .needs = NEEDS_CONVEXITY | NEEDS_PLANES,
    .least_outcomes = 2,
    .most_outcomes = MAX_OUTCOMES,
    .takes_directions = true,
    .is_fastest = is_fastest,
    .box = &DUAL,
};
