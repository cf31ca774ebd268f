// The assumptions behind a method's bounds, each proved, disproved or unknown.
#pragma once

#include "oracle/oracle.h"

// What is about to be done.
typedef struct {
    const Problem *problem;
    ProblemKind task;
    unsigned needs;         // Of Need
    bool assumes_convexity; // The oracle does, apart from integer conditions
    bool takes_directions;  // A linear frontier need not be bounded
    Oracle *oracle;
    Interrupt interrupt;
} AuditContext;

// The caller frees the texts.
typedef struct {
    Text verdicts; // One a line
    Text doubt;    // The first that is unknown, and so leaves the run uncertified
    // The check failed on this, or for the goal was left in doubt, so a method or an oracle that
    // does without could go on
    bool is_not_convex, is_not_monotone;
} Findings;

// Checks what is needed, and finds the payoff table where the task has one. Fails if an assumption
// is disproved, naming the expression and a witness point, or if the model is infeasible or
// unbounded. May be repeated after an interrupt.
bool assumptions_check(const AuditContext *context, Findings *findings, Error *error);
// For a sum of products to maximise: only that the model is convex and the factors concave and
// positive.
bool assumptions_check_shape(const AuditContext *context, Error *error);
