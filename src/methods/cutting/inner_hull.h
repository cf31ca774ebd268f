// The inner approximation of a frontier: the hull of the efficient points found, plus the
// directions. Points are added while a step solves, and drawn when it commits.
#pragma once

#include "geometry/hull.h"
#include "methods/cutting/drawn_edges.h"
#include "oracle/upper_image.h"
#include "run/method.h"

// What the last subproblem found.
typedef struct {
    Coordinates y;      // In minimised form
    Coordinates z;      // In the frame
    Halfspace support;  // In the frame. It holds every outcome, and all but touches that point.
    ExactVector *exact; // The same halfspace, if the oracle is exact
    double gain; // For a facet: how far the support is beyond it. Exactly 0 proves the facet.
    int point;   // Its number, if it joined the hull; otherwise -1
} Finding;

typedef struct {
    Sample sample; // Without its x
    double *x;     // Until it is drawn
    ShapeId shape;
    bool changed; // Since the last drawing
} HullPoint;

typedef struct {
    const MethodContext *context;
    bool is_exact; // The oracle is the linear one
    const Survey *survey;
    Hull *hull;
    Finding found;

    Survey from_payoff;      // Unless the oracle is exact
    ARRAY(HullPoint) points; // By their numbers in the hull; those of directions are unused
    Ints changed;
    DrawnEdges chords;
    int drawn_count;
} InnerHull;

// What a drawing changed.
typedef struct {
    int added, retired, total;
    Coordinates newest; // In minimised form
} HullGrowth;

// Finds the frontier's ends and directions, and spans the first hull. Draws nothing.
bool inner_hull_start(InnerHull *inner, const MethodContext *context, Error *error);
void inner_hull_release(InnerHull *inner);

// The eps in use: 0 for an exact linear frontier.
double inner_hull_eps(const InnerHull *inner);
// The polytope of the ends' supports, which holds every outcome. The caller frees it.
Polytope *inner_hull_surroundings(const InnerHull *inner);

// Both set `found`, and add its point if it is beyond the hull.

// Minimises the sum normal to a facet.
bool inner_hull_weigh(InnerHull *inner, int facet, Error *error);
// Takes a solution from an oracle that is not exact, and makes it efficient.
bool inner_hull_accept(InnerHull *inner, Solution *solution, Error *error);

// Whether its chords and the outlines of its facets are drawn.
bool inner_hull_is_outlined(const InnerHull *inner);
// Draws and words the ends and directions, for the step that starts.
void inner_hull_introduce(InnerHull *inner);
// Draws the new points and chords, and retires those that are no longer corners.
HullGrowth inner_hull_draw(InnerHull *inner);
