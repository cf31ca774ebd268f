#include "methods/cutting/sandwich.h"

#include "base/memory.h"
#include "run/stopping.h"

// In margins: a gap that counts as none.
enum { CLOSED_GAP = 3 };

Sandwich *sandwich_create(const MethodContext *context)
{
    Sandwich *sandwich = NEW(Sandwich);
    sandwich->context = context;
    return sandwich;
}

void sandwich_free(Sandwich *sandwich)
{
    outer_free(sandwich->outer);
    inner_hull_release(&sandwich->inner);
    free(sandwich);
}

double sandwich_depth(const Sandwich *sandwich)
{
    const Survey *survey = sandwich->inner.survey;
    const Halfspace *cut = &sandwich->inner.found.support;
    int p = survey->frame.dimension;
    return (cut->offset - vector_dot(cut->normal, sandwich->from.at, p)) /
           vector_dot(cut->normal, survey->inward.at, p);
}

// A vertex of the outer polytope that the hull holds is one of the hull's corners, and most likely
// one of the facet that is nearest in doubles.
static double measure_gap(Sandwich *sandwich, const PolytopeVertex *vertex, int *facet)
{
    Hull *hull = sandwich->inner.hull;
    double distance = hull_distance(hull, vertex->at, facet);
    if (!vertex->exact)
        return distance > CLOSED_GAP * sandwich->margin ? distance : 0;
    if (hull_has_corner(hull, *facet, vertex->exact))
        return 0;
    int beyond = hull_find_beyond(hull, vertex->exact, *facet);
    if (beyond < 0)
        return 0;
    *facet = beyond;
    return fmax(distance, sandwich->inner.survey->tolerance);
}

static double gap_at(Sandwich *sandwich, const PolytopeVertex *vertex)
{
    int facet = -1;
    return measure_gap(sandwich, vertex, &facet);
}

static const PolytopeVertex *selected(const Sandwich *sandwich)
{
    return &sandwich->outer->polytope->vertices.items[sandwich->outer->pool->selected];
}

double sandwich_facing(Sandwich *sandwich, int *facet)
{
    return measure_gap(sandwich, selected(sandwich), facet);
}

// A vertex's recorded gap can only have shrunk, so only the widest need be measured again.
static void measure_error(Sandwich *sandwich)
{
    Pool *pool = sandwich->outer->pool;
    while (pool->open_count > 0 && outer_revalue(sandwich->outer, pool_first(pool)))
        continue;
    trace_frontier_error(sandwich->context->trace, fmax(pool_bound(pool), 0),
                         sandwich->inner.survey->frame.scale, ERROR_TO_HULL);
}

bool sandwich_start(Sandwich *sandwich, Error *error)
{
    InnerHull *inner = &sandwich->inner;
    if (!inner_hull_start(inner, sandwich->context, error))
        return false;
    const Survey *survey = inner->survey;
    sandwich->margin = inner->is_exact ? 0 : polytope_margin(survey->tolerance);
    sandwich->outer = outer_create(sandwich->context, &survey->frame,
                                   inner->is_exact ? inner_hull_surroundings(inner) : NULL,
                                   (Ranking){gap_at, sandwich});
    inner_hull_introduce(inner);
    outer_begin(sandwich->outer);
    measure_error(sandwich);
    return true;
}

bool sandwich_select(Sandwich *sandwich, Error *error)
{
    Trace *trace = sandwich->context->trace;
    if (!outer_select(sandwich->outer, sandwich->inner.hull->dual, error))
        return false;
    Pool *pool = sandwich->outer->pool;
    sandwich->from = outer_selected(sandwich->outer);
    PointText at =
        trace_text(trace, frame_leave(&sandwich->inner.survey->frame, sandwich->from.at).at);
    NumberText gap = number_text(pool_bound(pool), 4);
    if (pool->chooser == BY_RANK)
        trace_say(trace, "Vertex %s is the farthest from the inner hull: %s of the ranges.",
                  at.text, gap.text);
    else
        trace_say(trace,
                  "%s vertex %s, which is %s from the inner hull. The farthest, at "
                  "%s, still sets the error.",
                  pool_chooser(pool), at.text,
                  number_text(gap_at(sandwich, selected(sandwich)), 4).text, gap.text);
    trace_why(trace,
              "The distance to the inner hull is convex, so over the outer polytope it is greatest "
              "at a vertex. No point of the frontier is farther.\n"
              "greatest distance of %d vertices = %s",
              sandwich->outer->vertex_count, gap.text);
    return true;
}

void sandwich_update(Sandwich *sandwich)
{
    Trace *trace = sandwich->context->trace;
    HullGrowth growth = inner_hull_draw(&sandwich->inner);
    PointText at = trace_text(trace, sandwich->inner.found.y.at);
    if (growth.added == 0)
        trace_say(trace, "The inner hull already holds %s, so it stays as it is.", at.text);
    else if (growth.added == 1)
        trace_say(trace, "The efficient point %s joins the inner hull, which now has %d.",
                  trace_text(trace, growth.newest.at).text, growth.total);
    else
        trace_say(trace, "%d efficient points join the inner hull, the last at %s. It now has %d.",
                  growth.added, trace_text(trace, growth.newest.at).text, growth.total);
    if (growth.retired > 0)
        trace_say(trace, " It drops %d that the others span.", growth.retired);
    trace_why(trace,
              "The problem is convex, so every mixture of attained outcomes is attained or beaten: "
              "the frontier is nowhere worse than their hull. Keep the hull's corners.\n"
              "points = %d + %d - %d = %d",
              growth.total - growth.added + growth.retired, growth.added, growth.retired,
              growth.total);
}

bool sandwich_cut(Sandwich *sandwich, Error *error)
{
    Trace *trace = sandwich->context->trace;
    const InnerHull *inner = &sandwich->inner;
    double eps = inner_hull_eps(inner);
    double depth = sandwich_depth(sandwich);
    // A sliver is not worth its vertices, and its plane is mostly the solver's noise.
    double least = inner->is_exact ? 0 : fmax(eps / 100, 2 * sandwich->margin);
    if ((inner->is_exact || depth > least) && outer_cut(sandwich->outer, &inner->found.support,
                                                        inner->found.exact, sandwich->touching.at))
        return true;
    double gap = gap_at(sandwich, selected(sandwich));
    // An iteration that changes neither side would be repeated for ever.
    if (!inner->is_exact && inner->found.point < 0 && gap > eps)
        return FAIL(error, STATUS_NUMERICAL,
                    "the subproblems are not accurate enough to bring the error below %s",
                    upper_bound_text(gap, 3).text);
    trace_say(trace, "Vertex %s lies on the frontier, ",
              trace_text(trace, frame_leave(&inner->survey->frame, sandwich->from.at).at).text);
    if (fmax(least, gap) > 0)
        trace_say(trace, "to within %s, ", upper_bound_text(fmax(least, gap), 2).text);
    trace_say(trace, "so there is nothing to cut.");
    if (inner->is_exact)
        trace_why(trace, "The plane removes no vertex, in exact arithmetic.");
    else
        trace_why(trace,
                  "Cut only if the plane passes the vertex by more than rounding and by more "
                  "than eps/100.\ndepth = %s, needed %s",
                  number_text(depth, 3).text, number_text(least, 3).text);
    return true;
}

void sandwich_test(Sandwich *sandwich)
{
    measure_error(sandwich);
    trace_row(sandwich->context->trace, sandwich->inner.found.y.at);
    stopping_frontier_step(sandwich->context, inner_hull_eps(&sandwich->inner));
}
