// Benson's outer approximation, for a whole frontier (1998).
#include "methods/cutting/benson_product.h"
#include "methods/cutting/sandwich.h"

static bool shoot_curved(Sandwich *sandwich, double *length, Error *error)
{
    const Frame *frame = &sandwich->inner.survey->frame;
    Solution hit;
    if (!oracle_ray(sandwich->context->oracle, frame_leave(frame, sandwich->from.at).at,
                    frame->scale, &hit, error))
        return false;
    *length = hit.value;
    return inner_hull_accept(&sandwich->inner, &hit, error);
}

// By column generation: the ray enters the inner hull through a facet, and the weighted sum normal
// to it either finds a point beyond it or proves it a facet of the frontier. So every point found
// is a basic solution, and every cut a true facet.
static bool shoot_linear(Sandwich *sandwich, double *length, Error *error)
{
    InnerHull *inner = &sandwich->inner;
    int facet = -1;
    *length = sandwich_facing(sandwich, &facet);
    for (;;) {
        if (!inner_hull_weigh(inner, facet, error))
            return false;
        if (inner->found.gain <= inner_hull_eps(inner) / 2)
            return true;
        *length = sandwich_facing(sandwich, &facet);
        if (*length == 0)
            return true;
    }
}

static bool shoot_at_frontier(Sandwich *sandwich, Error *error)
{
    double length = 0;
    if (!(sandwich->inner.is_exact ? shoot_linear : shoot_curved)(sandwich, &length, error))
        return false;
    Trace *trace = sandwich->context->trace;
    const Survey *survey = sandwich->inner.survey;
    double depth = sandwich_depth(sandwich);
    sandwich->touching = sandwich->from;
    vector_add(sandwich->touching.at, depth, survey->inward.at, survey->frame.dimension);
    Coordinates from = frame_leave(&survey->frame, sandwich->from.at);
    Coordinates hit = frame_leave(&survey->frame, sandwich->touching.at);
    PointText hit_text = trace_text(trace, hit.at);
    length = fabs(length) > sandwich->margin ? length : 0;
    trace_segment(trace, ROLE_RAY, from.at, hit.at, length);
    trace_say(trace, "The ray from the vertex meets the frontier at %s, after %s of the ranges.",
              hit_text.text, number_text(length, 4).text);
    trace_why(trace,
              "Find the least t for which some feasible x has f(x) at least as good as v + t*d.%s\n"
              "v = %s\nd = %s, in proportion to the ranges\nt = %s, proved at least %s",
              sandwich->inner.is_exact
                  ? " The model is linear, so weighted sums push the inner hull out "
                    "until the facet that the ray meets is one of the frontier's."
                  : "",
              trace_text(trace, from.at).text,
              trace_text(trace, frame_leave_direction(&survey->frame, survey->inward.at).at).text,
              number_text(length, 8).text, lower_bound_text(depth, 8).text);
    return true;
}

static const Algorithm FRONTIER = {
    sandwich_create,
    sandwich_free,
    {ROLE_VERTEX, RANK_DISTANCE},
    {
        {"P = outer polytope; H = hull of the ends", PHASE_START, .tries = sandwich_start},
        {"v = vertex of P farthest from H", PHASE_SELECT, .tries = sandwich_select},
        {"least t with f(x) <= v + t*d", PHASE_SOLVE, .tries = shoot_at_frontier},
        {"add the efficient points found to H", PHASE_UPDATE, .does = sandwich_update},
        {"cut P with the plane that supports the hit", PHASE_CUT, .tries = sandwich_cut},
        {"stop if P is within eps of H; repeat", PHASE_TEST, .does = sandwich_test},
    }};

const Method BENSON_METHOD = {
    .name = "benson",
    .summary = "The whole frontier, or a least product, by cutting planes",
    .source = "Benson (1998, 1999)",
    .tasks = TASK(PROBLEM_FRONTIER) | TASK(PROBLEM_PRODUCT),
    .needs = NEEDS_CONVEXITY | NEEDS_PLANES | NEEDS_MONOTONE_GOAL,
    .least_outcomes = 2,
    .most_outcomes = POLYTOPE_MAX_DIMENSION,
    .takes_directions = true,
    .box = &FRONTIER,
    .goal_box = &BENSON_PRODUCT,
};
