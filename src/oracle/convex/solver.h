// What the files of the convex oracle share. Its bounds and planes come from duality, and are
// within about 1e-8 of the value, scaled.
#pragma once

#include "engines/engines.h"
#include "numeric/tolerances.h"
#include "oracle/account.h"
#include "oracle/oracle_type.h"

typedef OracleState Solver;

// A question as the convex oracle puts it: a ray if it has a direction, and otherwise a weighted
// sum.
typedef struct {
    const double *limits; // Of the outcomes, where finite; a ray's origin. May be NULL.
    const double *direction;
    const double *weights;
    bool evenly;        // Instead of weights: each outcome in its own unit, as in a second stage
    double size;        // By about how much the weighted sum changes, once scaled
    bool is_elastic;    // The limits may give way, at a price of 1 a unit
    bool fine;          // To the last digit
    const double *near; // A decision within the limits, if one is known
} Request;

// The last subproblem, for solver_report().
typedef struct {
    Account account; // It has no engine until something is solved, and points to what follows
    double normal[MAX_OUTCOMES];
    ARRAY(ActiveConstraint) active;
} Record;

struct OracleState {
    OracleContext *context;
    const Problem *problem;
    int p;
    Region region;
    Engines engines;
    Subproblem sub;
    Answer answer;
    double *units; // Of each part
    bool *strict;  // Whether each part is strictly convex
    double *start; // Once `has_start`, feasible
    double *x;     // What a Solution points to
    bool has_start;
    Payoff payoff;
    double typical[MAX_OUTCOMES]; // What an outcome without a limit is measured from
    double noise[MAX_OUTCOMES];
    Record record;
    double last_gap; // Of the last answer, scaled
};

// As in oracle.h.
const double *solver_feasible_point(Solver *solver, Error *error);
const Payoff *solver_payoff(Solver *solver, Error *error);
int solver_active(const Solver *solver, const ActiveConstraint **active);
void solver_report(const Solver *solver, Text *out);

// Starts a subproblem with no objective.
Subproblem *solver_pose(Solver *solver);
// Answers a question on the scale of its own answer, and counts it.
bool solver_ask(Solver *solver, const Request *request, Solution *solution, Error *error);
// Answers it once, in the scales in force. `centre` is where they were taken, or NULL for those of
// the whole frontier.
bool solver_attempt(Solver *solver, const Request *request, const double *centre,
                    Solution *solution, Error *error);
// Replaces x and y by an efficient point that is nowhere worse.
bool solver_second_stage(Solver *solver, Solution *solution, Error *error);
// After the payoff table: narrows the ranges and scales to where a goal can be best.
bool solver_narrow_to_goal(Solver *solver, Error *error);
// Keeps a question and its answer for the report, with multipliers divided by `scale`.
void solver_record(Solver *solver, const Request *request, const Solution *solution, double scale);
// Lists the constraints that hold the answer, with multipliers divided by `scale`.
void solver_note_active(Solver *solver, double scale);
// Sets the units of the curved rows from their steepness at x.
void solver_scale_rows(Solver *solver, const double *x);
