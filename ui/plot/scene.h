// What there is to draw. Everything is borrowed, and in the user's own sense and units.
#pragma once

#include "explore/backdrop/backdrop.h"
#include "timeline/story.h"

// A pin, or any other point that is set beside others.
typedef struct {
    const char *name;
    const double *y, *x; // x may be NULL
    const char *remark;  // What a change to the model has done to a pin, or NULL
} NamedPoint;

// The analyst's marks. Each vector has a number for every outcome, and is NULL when absent.
typedef struct {
    const double *y, *x;   // The selected efficient point and its decision
    const double *tangent; // Weights >= 0, per unit of each outcome, of the tangent plane at y
    const double *weights; // Likewise, as the user gave them; their line is drawn through y
    const double *limits;  // Not finite for an outcome without a limit
    const double *aim, *ideal, *nadir, *knee;
    const NamedPoint *pins;
    int pin_count;
    bool has_brief_pins;
} Marks;

// "A", or for a stale pin "A (beaten)", in brief "A!". The caller frees it.
char *pin_label(const Marks *marks, int index);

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
    // A snapshot of this very scene, or NULL. Making one takes a pass over the whole run, which the
    // parts of a screen share through this.
    const struct Snapshot *shared;
} Scene;

static inline Scene scene_of(const Timeline *timeline, int step)
{
    return (Scene){.timeline = timeline, .step = step, .selected = NO_SHAPE};
}

// NULL unless it has one with the outcomes and variables of its timeline.
const Backdrop *scene_backdrop(const Scene *scene);

// For showing a point: values that are zero on the scale of their outcome or variable become 0.
// Never for bounds. The caller frees the decision.
void scene_tidy_outcomes(const Scene *scene, const double *y, double *tidy);
double *scene_tidy_decision(const Scene *scene, const double *x);
