// The record of a run. Methods append to it; views, breakpoints, results and recordings read it.
//
// A step adds and retires shapes, so the scene at any step is a filter, and going back solves
// nothing. Every number here is in the user's own sense and units. NaN stands for unknown.
#pragma once

#include "base/array.h"
#include "base/error.h"
#include "numeric/vector.h"
#include "timeline/decisions.h"

#include <limits.h>

typedef int ShapeId; // An index into Timeline.shapes
enum { NO_SHAPE = -1, NEVER = INT_MAX, SETUP_ITERATION = -1 };

// After the colon: the shape's points, and the meaning of its value.
typedef enum {
    ROLE_IDEAL,     // The best value of each outcome: one point
    ROLE_POINT,     // An attained outcome on the frontier, with its decision: one point; the goal
    ROLE_INCUMBENT, // The best one so far, with its decision: one point; the goal
    ROLE_RAY,       // A ray subproblem: start, hit; its length t
    ROLE_CORNER,    // A polyblock's vertex, which stands for all that is worse: one point; bound
    ROLE_EXCLUDED,  // A box, with no outcome strictly better than its far corner: near, far corner
    ROLE_TRIANGLE,  // Holds a piece of the frontier: left end, apex, right end; bound
    ROLE_VERTEX,    // A vertex of the outer polytope: one point; bound, or distance to the frontier
    ROLE_EDGE,      // An edge of the outer polytope: two ends
    ROLE_OPEN_EDGE, // An edge without end: start, direction
    ROLE_DIRECTION, // An extreme direction of the upper image: one vector
    ROLE_CUT,       // All outcomes have normal . y >= value: the normal, a point where it touches
    ROLE_FACE,      // The face that a cut made: its vertices, in order around it for three outcomes
    ROLE_CHORD,     // An edge of the inner hull: two ends
    ROLE_SIMPLEX,   // A simplex of weights: as many vertices as outcomes; bound
    ROLE_WEIGHT,    // A weight that was tried: one point of weights; the goal there
    ROLE_RELAXED,   // A relaxation's solution, not proved efficient, with its decision: one point
    ROLE_KNOWN_VERTEX, // A vertex of the feasible set in use, as its decision: its outcomes
    ROLE_BOX,          // A box of outcomes that is still to search: best, worst corner; bound
    ROLE_FACET, // An open facet of the inner hull: its corners, or beyond three outcomes their
                // centre; gap
    ROLE_COUNT
} Role;

typedef struct {
    const char *name; // In recordings and commands
    int least_points, most_points;
    bool is_cell;      // What a selection step chooses among
    bool is_transient; // Retired when the next iteration begins
    bool in_weights;   // Its points are weights, not outcomes
} RoleInfo;

typedef enum {
    FATE_NONE,
    FATE_REPLACED, // Split or superseded
    FATE_CUT,      // Cut away: no outcome lies there
    FATE_PRUNED,   // It cannot beat the incumbent
    FATE_EXPIRED,  // It only showed what one iteration did
    FATE_COUNT
} Fate;

typedef struct {
    Role role;
    Fate fate;
    int born, retired; // It is alive in steps born .. retired - 1. `retired` may be NEVER.
    int point_count;
    int points, decision; // Where its numbers are; use shape_points() and shape_decision()
    double value;
} Shape;

typedef enum {
    PHASE_START,
    PHASE_SELECT,
    PHASE_SOLVE,
    PHASE_UPDATE,
    PHASE_TEST,
    PHASE_NORMAL,
    PHASE_CUT,
    PHASE_SPLIT,
    PHASE_BOUND,
    PHASE_PRUNE,
    PHASE_VERIFY, // Test a relaxation's solution, and tighten the relaxation
    PHASE_COUNT
} Phase;

// The parts of an iteration's story (story.h) for which a method may give its own reason; and a
// frontier's error in the outcomes' units, since the ranges of a past step are not kept.
typedef enum { TELL_CHOICE, TELL_FINDING, TELL_CHANGE, TELL_ERROR, TELL_COUNT } Telling;

// The state after a step. Texts are positions for timeline_text(); 0 is the empty text.
typedef struct {
    Phase phase;
    int iteration;       // From 0, or SETUP_ITERATION
    int round;           // The outer round from 1, for a method that has them; otherwise 0
    int line;            // The line of pseudocode, from 0; -1 for none
    int subproblems;     // Solved so far
    int shape_count;     // Shapes made so far; later ones need not be looked at
    double lower, upper; // Bounds on the goal
    double error;        // For frontiers: the proven distance, as a share of the ranges
    ShapeId selected;    // The cell being worked on
    ShapeId incumbent;
    bool certified;          // Whether the bounds are proved
    size_t sentence;         // What happened, with its numbers
    size_t why;              // The rule behind it, with the numbers put in; may have several lines
    size_t report;           // The latest subproblem, with active constraints and multipliers
    size_t told[TELL_COUNT]; // Clauses that this step adds to the story
} Step;

// Nothing is known, selected or found.
extern const Step STEP_BEFORE_ANY;

// One row of the table of iterations: after the incumbent update and before the cut or split.
typedef struct {
    double lower, upper, error;
    int step;      // The step that recorded it
    int y, normal; // Positions for timeline_numbers(), or -1. The normal is >= 0 and sums to 1.
} Iteration;

typedef enum { AIM_FRONTIER, AIM_MINIMIZE, AIM_MAXIMIZE } Aim;
// Where a method's cells lie.
typedef enum { SPACE_OUTCOMES, SPACE_WEIGHTS } Space;

// What is needed to show a run without its model. The timeline owns the strings.
typedef struct {
    char *title, *method, *variant;
    char *goal;        // "f1*f2", or ""
    char *cell_label;  // What a cell's value is: "f1*f2", "bound", "distance"
    char *assumptions; // The verdicts, one a line
    Aim aim;
    Space drawn_in;
    double eps;
    Strings outcomes, variables, pseudocode;
    bool maximized[MAX_OUTCOMES];
    bool relaxed; // Integer variables were treated as continuous
    // What a frontier's error means, once one has been measured.
    bool has_ranges;
    double ranges[MAX_OUTCOMES]; // It is a share of these
    bool to_hull; // It is measured to the hull of the points, and not to the points alone
} RunHeader;

typedef struct {
    RunHeader header;
    ARRAY(Step) steps;
    ARRAY(Shape) shapes;
    ARRAY(Iteration) iterations;
    Doubles numbers;
    Decisions *decisions; // NULL before the first
    Text texts;

    bool ended;
    Error result; // Once ended: the status, and the cause if it is not STATUS_OK
    char *caveat; // Why the run is not certified, or what its bounds are limited to; may be NULL
    double seconds;
} Timeline;

const RoleInfo *role_info(Role role);
const char *phase_name(Phase phase);
const char *fate_name(Fate fate);
const char *telling_name(Telling telling);

Timeline *timeline_create(void);
void timeline_free(Timeline *timeline);
// Leaves it zeroed.
void run_header_free(RunHeader *header);

// Writing. Shapes are added to, and retired by, the step that is appended next. Pointers into the
// timeline do not survive these calls, and may not be passed to them.
ShapeId timeline_add_shape(Timeline *timeline, Role role, const double *points, int point_count,
                           double value, const double *decision);
void timeline_retire(Timeline *timeline, ShapeId id, Fate fate);
size_t timeline_add_text(Timeline *timeline, const char *text);
// Sets `shape_count` itself.
void timeline_add_step(Timeline *timeline, Step step);

// Reading.
const char *timeline_text(const Timeline *timeline, size_t position);
// NULL for position -1.
const double *timeline_numbers(const Timeline *timeline, int position);
// The points one after another, each with a coordinate for every outcome.
const double *shape_points(const Timeline *timeline, const Shape *shape);
// NULL if it has none.
const double *shape_decision(const Timeline *timeline, const Shape *shape);
// The same for one who reads many, and frees each.
double *shape_copy_decision(const Timeline *timeline, const Shape *shape);
// The first step of the iteration that a step belongs to. Each step of the set-up stands alone.
int timeline_iteration_start(const Timeline *timeline, int step);
// The last recorded step of an iteration, or -1 if it has not begun.
int timeline_iteration_end(const Timeline *timeline, int iteration);
// upper - lower, or a frontier's error.
double timeline_gap(const Timeline *timeline, int step);

// +1 if more of the goal, or of an outcome, is worse; otherwise -1.
static inline double timeline_goal_sign(const Timeline *timeline)
{
    return timeline->header.aim == AIM_MAXIMIZE ? -1 : 1;
}

static inline double timeline_outcome_sign(const Timeline *timeline, int outcome)
{
    return timeline->header.maximized[outcome] ? -1 : 1;
}

// A pruned corner still answers for its box, through its bound.
static inline bool corner_still_covers(const Shape *corner, int step)
{
    return corner->retired > step || corner->fate == FATE_PRUNED;
}

static inline bool shape_is_alive(const Shape *shape, int step)
{
    return shape->born <= step && step < shape->retired;
}
