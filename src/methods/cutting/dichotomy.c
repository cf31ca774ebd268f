// The frontier of two objectives by weighted sums (Aneja and Nair, 1979). Two tangents and the
// chord between their points make a triangle that holds a piece of the frontier; the sum normal to
// the chord splits it in two.
#include "methods/cutting/sandwich.h"
#include "methods/regions/hull_corners.h"

static bool weigh_chord(Sandwich *sandwich, Error *error)
{
    int facet = -1;
    sandwich_facing(sandwich, &facet);
    Halfspace chord = hull_facet(sandwich->inner.hull, facet);
    if (!inner_hull_weigh(&sandwich->inner, facet, error))
        return false;
    const Finding *sample = &sandwich->inner.found;
    sandwich->touching = sample->z;

    Trace *trace = sandwich->context->trace;
    Halfspace shown = frame_leave_halfspace(&sandwich->inner.survey->frame, &chord);
    PointText weights = point_text(shown.normal, 2, 4);
    PointText found = trace_text(trace, sample->y.at);
    double gain = chord.offset - vector_dot(chord.normal, sample->z.at, 2);
    trace_tell(trace, TELL_FINDING, "by pushing the chord opposite v outwards");
    if (sample->point >= 0)
        trace_say(trace,
                  "The weights %s, normal to the chord, are best at %s: %s of the ranges "
                  "beyond the chord.",
                  weights.text, found.text, number_text(gain, 4).text);
    else
        trace_say(trace,
                  "The weights %s, normal to the chord, find nothing beyond it, so the chord "
                  "is part of the frontier.",
                  weights.text);
    trace_why(trace,
              "These weights give both ends of the chord the same sum, so the least sum is where "
              "the frontier is farthest from it. A maximised objective enters with a minus sign.\n"
              "w = %s\nsum on the chord = %s\nleast sum = %s, at %s",
              weights.text, number_text(shown.offset, 8).text,
              number_text(vector_dot(shown.normal, sample->y.at, 2), 8).text, found.text);
    return true;
}

static const Algorithm DICHOTOMY = {
    sandwich_create,
    sandwich_free,
    {ROLE_VERTEX, RANK_DISTANCE},
    {
        {"find both ends, their chord and tangents", PHASE_START, .tries = sandwich_start},
        {"v = tangents' corner farthest from a chord", PHASE_SELECT, .tries = sandwich_select},
        {"w = normal of that chord; minimise w.f(x)", PHASE_SOLVE, .tries = weigh_chord},
        {"if f(x) is beyond the chord, split it there", PHASE_UPDATE, .does = sandwich_update},
        {"add the tangent at f(x), cutting off v", PHASE_CUT, .tries = sandwich_cut},
        {"stop if every gap is within eps; repeat", PHASE_TEST, .does = sandwich_test},
    }};

const Method DICHOTOMY_METHOD = {
    .name = "dichotomy",
    .summary = "The frontier of two objectives, between chords and tangents",
    .source = "Aneja and Nair (1979)",
    .tasks = TASK(PROBLEM_FRONTIER),
    .needs = NEEDS_CONVEXITY | NEEDS_PLANES,
    .least_outcomes = 2,
    .most_outcomes = 2,
    .takes_directions = true,
    .fallback = &HULL_CORNERS_ALGORITHM,
    .box = &DICHOTOMY,
};
