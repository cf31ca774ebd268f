// What must hold at every step of a sound run: the bounds are ordered and only ever tighten, and no
// outcome known to be feasible is cut away or beats the bound. The findings depend only on the
// timeline and the witnesses, and each step costs a bounded amount of work.
#pragma once

#include "timeline/timeline.h"

typedef enum { SOURCE_RUN, SOURCE_BACKDROP, SOURCE_RIVAL } WitnessSource;

typedef struct {
    WitnessSource source;
    int y;        // Its position in Witnesses.outcomes
    double value; // The goal there, or NaN if the bounds say nothing about this point
} Witness;

// Feasible outcomes found apart from the run. A zeroed one is empty.
typedef struct {
    ARRAY(Witness) list;
    Doubles outcomes;
} Witnesses;

void witnesses_add(Witnesses *witnesses, WitnessSource source, const double *y, int outcome_count,
                   double value);
// Adds the points of another run on the same outcomes: its latest, and a sample of the rest.
void witnesses_add_rival(Witnesses *witnesses, const Timeline *rival, Aim aim);

typedef enum {
    BREACH_CROSSED, // lower > upper
    BREACH_LOWER_FELL,
    BREACH_UPPER_ROSE,
    BREACH_ERROR_ROSE,
    BREACH_BOUND_BEATEN, // A witness is better than the bound allows
    BREACH_CUT_OFF,      // A witness is on the wrong side of a cut, or inside an excluded box
    BREACH_UNCOVERED,    // A witness that matters is in no box of the polyblock
} BreachKind;

// A fault that lasts is noted at the step where it begins.
typedef struct {
    int step;
    BreachKind kind;
    Witness witness; // For the last three kinds
    ShapeId shape;   // The cut, the box, or the corner that last covered the witness
} Breach;

typedef struct Monitor Monitor;

// Takes over the witnesses. The timeline must outlive the monitor, and may grow.
Monitor *monitor_create(const Timeline *timeline, Witnesses *witnesses);
void monitor_free(Monitor *monitor);

// Checks the steps up to and including `step` that have not been checked yet.
void monitor_advance(Monitor *monitor, int step);
// How many steps have been checked.
int monitor_checked(const Monitor *monitor);
// In order of steps; NULL past the last.
const Breach *monitor_breach(const Monitor *monitor, int index);
// The first breach of the latest step, up to `step`, that has one; or NULL.
const Breach *monitor_latest(const Monitor *monitor, int step);
// Appends a clause such as "the lower bound fell from 3 to 2".
void monitor_describe(const Monitor *monitor, const Breach *breach, Text *out);
