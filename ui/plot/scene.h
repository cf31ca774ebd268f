// What there is to draw. Everything is borrowed, and in the user's own sense and units.
#pragma once

#include "explore/backdrop.h"
#include "timeline/timeline.h"

typedef struct {
    const char *label;
    const double *y, *x; // x may be NULL
} PinMark;

// The analyst's marks. Each vector has a number for every outcome, and is NULL when absent.
typedef struct {
    const double *y, *x;   // The selected efficient point and its decision
    const double *tangent; // Weights >= 0, per unit of each outcome, of the tangent plane at y
    const double *weights; // Likewise, as the user gave them; their line is drawn through y
    const double *limits;  // Not finite for an outcome without a limit
    const double *aim, *ideal, *nadir, *knee;
    const PinMark *pins;
    int pin_count;
} Marks;

// Start from scene_of().
typedef struct {
    const Timeline *timeline; // It may have no steps yet
    int step;
    const Problem *problem;   // May be NULL
    const Backdrop *backdrop; // May be NULL
    ShapeId selected;         // The user's selection, which need not be alive

    const double *ghost; // Points of the frontier before an edit, one after another, in any order
    int ghost_count;
    const Timeline *rival; // The other run of a comparison, or NULL
    int rival_step;
    Marks marks;
} Scene;

static inline Scene scene_of(const Timeline *timeline, int step)
{
    return (Scene){.timeline = timeline, .step = step, .selected = NO_SHAPE};
}
