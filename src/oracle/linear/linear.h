// What the files of the linear oracle share.
#pragma once

#include "engines/simplex/simplex.h"
#include "geometry/polytope/polytope.h"
#include "oracle/oracle_type.h"
#include "oracle/upper_image.h"

// The last subproblem.
typedef struct {
    bool is_known;
    Question question;
    double normal[MAX_OUTCOMES]; // Its sizes sum to 1
    double unit;                 // What they summed to
    double value;
    bool had_ties;
} Record;

typedef struct OracleState {
    OracleContext *context;
    const Problem *problem;
    int n, p;
    Simplex *simplex;
    double *x, *feasible;
    Record last;
    ActiveConstraint *active;

    // The exact vectors leave out the outcomes' constants, which would only cost digits.
    Survey survey;
    bool is_surveyed;
    Polytope *cone;               // The dual of the directions found so far, with the origin
    int next_facet;               // Of the cone; those before it have bounded sums
    int side_count;               // The first ends, one for each facet of the cone
    int settled_count;            // The ends whose ties have been broken
    int probed_count;             // The outcomes that have been tried for being flat
    ExactVector *centre;          // Weights strictly inside their cone
    double spreads[MAX_OUTCOMES]; // Of the ends, or a likely one where they do not differ

    Payoff payoff;
} Linear;

// Without limits. It comes before any other use of the simplex.
void linear_pose_plainly(Linear *linear);
// Counts the subproblem and words an infeasible one. It must have been posed.
LpResult linear_minimise(Linear *linear, ExactVector *weights, Error *error);
// After that: breaks its ties, and gives its point, whose x is the oracle's own.
bool linear_settle(Linear *linear, Sample *sample, Error *error);
// Records the last sum, which was least at y.
void linear_note_sum(Linear *linear, const ExactVector *weights, const double *y);

// survey.c
const Survey *linear_outline(Linear *linear, Error *error);
// report.c
int linear_active(const Linear *linear, const ActiveConstraint **active);
void linear_report(const Linear *linear, Text *out);
