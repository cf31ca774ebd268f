// The backdrop while it is built: what the stages of the builder share. A stage does one small
// piece of work in each call.
#pragma once

#include "base/random.h"
#include "explore/backdrop/backdrop.h"
#include "oracle/ordered_set.h"
#include "oracle/ratios.h"

typedef enum { ENDS, BOX, IMAGE, FRONTIER, PHI, RELAXATION, FINISHED } BackdropStage;
typedef enum { STAGE_GOES_ON, STAGE_DONE, STAGE_FAILED } StageResult;

// What is known of an efficient point, in minimised form.
typedef struct {
    double y[MAX_OUTCOMES], normal[MAX_OUTCOMES];
    bool is_settled; // For two outcomes: nothing more is to be found between it and the next
} KnownPoint;

struct BackdropBuilder {
    Backdrop data;
    Interrupt interrupt;
    BackdropStage stage;
    int failures; // In a row
    const Problem *problem;
    Oracle *oracle;
    OrderedSet *ordered; // For a model with a cone; otherwise NULL
    const Payoff *payoff;
    ARRAY(KnownPoint) points; // In the order of the data's
    double detail;            // 1 for a small model, and less for one whose subproblems are slow
    bool has_window;
    Interval window[2]; // In minimised form
    int turn;           // Pieces of work that the present stage has done
    Random random;
    Doubles vertices;   // For ratios: some or all vertices of the feasible set
    Doubles weights;    // For two ratios: the first weights at which phi is wanted
    int points_weighed; // Efficient points whose weights are among them
    Relaxation *phi;
    bool has_phi; // So that a closer look at the frontier does not repeat it

    Doubles sides;   // Of the box while it is incomplete: lowest and highest in turn
    Problem relaxed; // Shares all that the problem owns
    BackdropBuilder *relaxation;
};

// Puts an efficient point at this place in the list.
void builder_insert(BackdropBuilder *builder, int index, const Solution *solution);
// The largest difference between two outcome vectors, as a share of the ranges.
double builder_distance(const BackdropBuilder *builder, const double *a, const double *b);

// The same from y to the nearest point found.
double builder_distance_to_known(const BackdropBuilder *builder, const double *y);

// The frontier of two outcomes.
StageResult build_curve(BackdropBuilder *builder, Error *error);
bool builder_curve_is_fine(const BackdropBuilder *builder);
StageResult build_scattered(BackdropBuilder *builder, Error *error);
// The frontier of more.
StageResult build_spread(BackdropBuilder *builder, Error *error);
// The frontier of any number, in the order of a cone.
StageResult build_cone(BackdropBuilder *builder, Error *error);
// The outcome set of ratios.
StageResult build_image(BackdropBuilder *builder, Error *error);
StageResult build_phi(BackdropBuilder *builder, Error *error);
