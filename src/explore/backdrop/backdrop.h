// What views draw behind a run: the true frontier, computed apart from the method and its counts.
// Every number is in the user's own sense and units.
#pragma once

#include "base/interrupt.h"
#include "problem/problem.h"

// Plain data, usable at any stage of building. A zeroed Backdrop is empty.
typedef struct {
    int outcome_count, variable_count;

    bool has_ends; // A frontier without end is drawn only as far as where it runs on
    double ideal[MAX_OUTCOMES], nadir[MAX_OUTCOMES]; // The nadir is exact only for two outcomes

    // Efficient points. For two outcomes they are in order along the frontier, from the best value
    // of the first outcome to its worst, and join into a curve; for more they are well spread.
    int point_count;
    Doubles outcomes;  // `outcome_count` numbers a point
    Doubles decisions; // `variable_count` numbers a point

    // The model is integer or not convex, so nothing between two points need be attainable.
    bool is_broken;
    Doubles relaxed; // For an integer model, efficient points if fractions were allowed, as above

    // The least box around the feasible decisions. Empty until known, and for many variables; a
    // side without end is infinite.
    Doubles lowest, highest;

    // The rest is for ratios, whose outcome set is not convex and does not hold all that is worse.
    bool is_ratio;
    // Attainable outcomes, as triangles of three points each. With two variables they are the image
    // of a mesh of the feasible polygon; otherwise this is empty.
    Doubles triangles;
    // The images of edges of the feasible set, as short segments of two points each.
    Doubles edges;
    // Attainable outcomes, one point each, spread over the whole set.
    Doubles samples;
    // For two ratios and a goal: pairs (first weight, phi), by rising weight. Phi is the best goal
    // among the decisions that belong to that weight. It can jump, and dip at one exact weight.
    Doubles phi;
} Backdrop;

void backdrop_release(Backdrop *data);

// A box of outcomes.
typedef struct {
    double low[MAX_OUTCOMES], high[MAX_OUTCOMES];
} OutcomeWindow;

typedef struct BackdropBuilder BackdropBuilder;

// Solves nothing. The problem must outlive the builder.
BackdropBuilder *backdrop_create(const Problem *problem, Interrupt interrupt);
void backdrop_free(BackdropBuilder *builder);

// The same pointer throughout; its arrays move in backdrop_advance().
const Backdrop *backdrop_data(const BackdropBuilder *builder);
// Whether nothing is left to do. A model that cannot be solved is done, with what was found; one
// that is not proved convex gets no frontier.
bool backdrop_is_done(const BackdropBuilder *builder);
// Does a few subproblems' work, coarse before fine. False on an interrupt, which loses nothing.
bool backdrop_advance(BackdropBuilder *builder);
// Advances until done or interrupted.
void backdrop_finish(BackdropBuilder *builder);
// For two outcomes: asks that the frontier be true at the scale of this window, which may give the
// builder more to do. Cheap, so it can be called for every frame.
void backdrop_focus(BackdropBuilder *builder, const OutcomeWindow *window);
