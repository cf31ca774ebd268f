// The steps of branch and bound over weights, from which lb.c and printed.c make their boxes.
//
// The goal is minimised here: a maximised one is negated until it is shown.
#pragma once

#include "methods/weights/rim.h"
#include "run/pool.h"
#include "run/stopping.h"

typedef struct {
    double corners[MOST_RATIOS * MOST_RATIOS];
    double bound;                  // What the search goes by
    double proved;                 // The same, except in the printed variants
    int failures;                  // How many times in a row its LP, or an ancestor's, has failed
    SimplexEdge edge;              // Where it is to be bisected
    double weight[MOST_RATIOS];    // Printed: the corner that gave its bound
    double parts[2 * MOST_RATIOS]; // Of the relaxed solution
    double *x;                     // The relaxed solution's decision; owned
} WeightCell;

typedef struct MethodState WeightSearch;

// A way to bound cells.
typedef struct {
    const char *by; // "By duality"
    GapRule rule;
    bool is_proof; // Otherwise its bound is shown as it is, even beyond the incumbent
    // Fills in a cell that starts as a copy of its parent, and appends its numbers.
    bool (*bound)(WeightSearch *search, WeightCell *cell, Text *numbers, Error *error);
    // Begins the `why` of the step that made the fresh cells.
    void (*explain)(WeightSearch *search);
} Bounding;

struct MethodState {
    const MethodContext *context;
    Trace *trace;
    const Bounding *bounding;
    int size;     // The number of weights
    int n;        // And of variables
    double sign;  // From the minimised goal to the user's, and back
    double delta; // The least weight

    RatioSet *set; // The oracle's
    RatioSizes sizes;
    KnownVertices known;
    Relaxation *phi, *lemma;
    Rim *rim; // NULL unless delta > 0

    ARRAY(WeightCell) cells;
    Pool *pool;           // A pruned cell is set aside, to come back if eps is tightened
    double aside_bound;   // The least of those
    double to_beat;       // The incumbent's goal, or the best of a round that starts afresh
    double cutoff;        // At the last pruning
    int checked;          // The cells that it looked at
    int fresh_count;      // The last cells, which have just been bounded
    WeightCell halves[2]; // From the bisection until they are bounded
    ShapeId half_shapes[2];
    double midpoint[MOST_RATIOS];
    int idle_trials; // Tests of a relaxed solution since the last that found a better point
    int rest;        // Updates until the next such test
    ShapeId relaxed_shape;
    Doubles shown; // The latest decisions drawn as efficient points

    // Printed rlb: the bound that earlier rounds left, and the best solution of this one
    double round_bound;
    CellBound round_best;
};

extern const Option DELTA_OPTION;

// With `relaxes_phi`, a weight's decisions are tested at the known vertices only.
WeightSearch *weight_search_create(const MethodContext *context, const Bounding *bounding,
                                   bool relaxes_phi);
void weight_search_free(WeightSearch *search);

// cells.c: steps, and what they leave.
bool weight_bound_all(WeightSearch *search, Error *error);
void weight_select(WeightSearch *search);
bool weight_bisect(WeightSearch *search, Error *error);
bool weight_bound_halves(WeightSearch *search, Error *error);
bool weight_prune(WeightSearch *search, Error *error);
bool weight_test(WeightSearch *search, Error *error);
// These two also show the selected cell's relaxed solution, and take it away again.
void weight_select_and_show(WeightSearch *search);
bool weight_prune_and_test(WeightSearch *search, Error *error);
const WeightCell *weight_selected(const WeightSearch *search);
const WeightCell *weight_fresh(const WeightSearch *search, int index);
// A bound from here on is too near what must be beaten to matter.
double weight_cutoff(const WeightSearch *search);
bool weight_is_cut_off(const WeightSearch *search, double bound);
// The least bound of any cell, open or set aside.
double weight_least_bound(WeightSearch *search);

// bound.c: equation (8) of the paper.
extern const Bounding BY_DUALITY;
// Whether so many vertices are known that a bound finds further ones itself.
bool weight_asks_every_vertex(const WeightSearch *search);

// trials.c: steps that try weights, and offer their best decisions.
bool weight_try_corners(WeightSearch *search, Error *error);
bool weight_try_midpoint(WeightSearch *search, Error *error);
bool weight_try_bounding_corners(WeightSearch *search, Error *error);
// Begins the step's report on an LP for phi. `tested` is where M(w, x, y) <= 0 was asked.
Text *weight_report_phi(WeightSearch *search, const double *weight, const double *x,
                        const char *tested);

// vertices.c: steps.
bool weight_list_vertices(WeightSearch *search, Error *error);
bool weight_find_vertex(WeightSearch *search, Error *error);
bool weight_verify_cell(WeightSearch *search, Error *error);
// The paper's (L_r). If it finds a vertex that the known ones do not match, a new round begins.
bool weight_verify(WeightSearch *search, const double *x, const double *parts, bool *added,
                   Error *error);

// The minimised goal at x.
double weight_search_goal(const WeightSearch *search, const double *x);
const char *weight_search_domain(const WeightSearch *search);
ShapeId weight_search_draw(WeightSearch *search, Role role, const double *x);
// Replaces the relaxed solution on show; NULL only takes it away.
void weight_search_draw_relaxed(WeightSearch *search, const double *x);

// Words. A value is turned to the user's sense, and a bound also rounded outwards.
NumberText goal_text(const WeightSearch *search, double value);
NumberText goal_bound_text(const WeightSearch *search, double bound);
PointText decision_text(const WeightSearch *search, const double *x);
// With enough digits to tell the cell from its neighbours.
PointText weight_text(const WeightSearch *search, const WeightCell *cell, const double *weight);
PointText cell_text(const WeightSearch *search, const WeightCell *cell);
// The first of two words if the user's goal is minimised.
const char *by_sense(const WeightSearch *search, const char *minimised, const char *maximised);
