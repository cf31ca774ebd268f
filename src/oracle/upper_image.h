// What an oracle that meets NEEDS_EXACTNESS offers beyond oracle.h: the upper image, which is the
// outcomes plus the ordering cone, in exact terms. It may be unbounded.
#pragma once

#include "geometry/polytope/coordinates.h"
#include "numeric/exact/exact_vector.h"
#include "oracle/oracle.h"

// An efficient point. Whoever is given one releases `exact`.
typedef struct {
    const double *x;
    Coordinates y; // In minimised form
    ExactVector *exact;
    int basis; // For linear_probe()
} Sample;

// An end of a frontier, and a halfspace that holds every outcome and all but touches that end.
typedef struct {
    Sample sample;
    ExactVector *support;
    ExactVector *weights; // Its normal, from an exact oracle
    double *decision;     // The sample's x, if the survey owns it
} End;

// The outline of a frontier.
typedef struct {
    Frame frame;
    Frame exact_frame; // The same for the exact vectors, which may be in other coordinates
    double tolerance;  // What rounding may do to a point in the frame
    bool is_orthant;   // The directions are the axes, and the origin is the ideal point
    ARRAY(ExactVector *) directions; // The extreme ones
    Coordinates inward; // In the frame, strictly inside their cone; no component is larger than 1
    ARRAY(End) ends;    // At least one for each facet of that cone
} Survey;

void survey_release(Survey *survey);

// Whether a run should have this oracle, and not the convex one, which is faster on large models
// but is not exact and needs ends. `keeps_directions` is for a frontier that may run on for ever.
bool linear_suits(const Problem *problem, const Settings *settings, bool keeps_directions);

// The rest are for an oracle of this type.

// Computed once; after an interrupt it goes on where it stopped. Fails with STATUS_UNBOUNDED if
// the image has no vertex, and with STATUS_INVALID if the cone has no interior.
const Survey *linear_survey(Oracle *oracle, Error *error);
// After the survey: minimises the sum normal to a halfspace, starting from the basis of a sample on
// its plane. Gives a sample without `exact` if the halfspace holds every outcome. The sample's x
// lasts until the next call.
bool linear_probe(Oracle *oracle, ExactVector *halfspace, const Sample *start, Sample *sample,
                  Error *error);
