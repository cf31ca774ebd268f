// A plane through three or more outcomes, in which an iteration looks as it would with two.
//
// One outcome varies freely across it. All the others change together upwards, each getting worse
// as the first of them does. So whatever is worse than a point of the plane is, within the plane,
// a quadrant, and staircases and polytopes keep their look.
#pragma once

#include "numeric/vector.h"

typedef struct {
    int count;
    int across, up;               // The outcomes that its axes measure
    double unit;                  // The change of `up`, for the worse, that counts as 1
    double through[MAX_OUTCOMES]; // One of its points
    double slope[MAX_OUTCOMES];   // Each outcome's change with `up`; 0 for `across`
    // Points off the plane are seen along the latest cut, so that all its vertices fall on one
    // line. These are the outcomes' shares in that; without a cut they are all 0.
    double share[MAX_OUTCOMES];
} Slice;

// The value of `up` at which the plane agrees with y in one outcome.
static inline double slice_level(const Slice *slice, const double *y, int outcome)
{
    return slice->through[slice->up] +
           (y[outcome] - slice->through[outcome]) / slice->slope[outcome];
}

// Where the part of the plane that y beats begins, and where the part that beats y ends.
double slice_worst_level(const Slice *slice, const double *y);
double slice_best_level(const Slice *slice, const double *y);
// Where y is drawn.
double slice_height(const Slice *slice, const double *y);
// Sets the other outcomes of a point from its value of `up`.
void slice_complete(const Slice *slice, double *y);
