// What a kind of oracle provides. Each function is described by its namesake in oracle.h.
#pragma once

#include "oracle/oracle.h"

// Each oracle's folder defines its own.
typedef struct OracleState OracleState;

struct OracleType {
    // Whether oracle_create_fitting() should try it. If its payoff() then finds an outcome or the
    // set unbounded, the next type that fits gets its turn.
    bool (*fits)(const Problem *problem);
    bool needs_convexity; // Its answers are local unless the problem is convex
    bool takes_integers;

    OracleState *(*create)(const Problem *problem, Engine engine, Interrupt interrupt);
    void (*free)(OracleState *state);
    int (*count)(const OracleState *state);
    const Payoff *(*payoff)(OracleState *state, Error *error);
    // These three are called only after payoff() has succeeded.
    bool (*ray)(OracleState *state, const double *origin, const double *direction,
                Solution *solution, Error *error);
    bool (*weighted)(OracleState *state, const double *weights, const double *limits,
                     Solution *solution, Error *error);
    bool (*make_efficient)(OracleState *state, Solution *solution, Error *error);

    // Both may be NULL if the feasible set is convex. The convex oracle then answers.
    const double *(*feasible_point)(OracleState *state, Error *error);
    bool (*linear)(OracleState *state, const double *cost, Solution *solution, Error *error);

    // These may be NULL.
    bool (*linear_within)(OracleState *state, const double *cost, const double *limits,
                          Solution *solution, Error *error);
    bool (*first_box)(OracleState *state, GoalBox *box, Solution *best, Error *error);
    bool (*halve_box)(OracleState *state, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error);
    void (*set_gap)(OracleState *state, double gap);
    int (*active)(const OracleState *state, const ActiveConstraint **active);
    void (*report)(const OracleState *state, Text *out);
    double (*noise)(const OracleState *state, int outcome);
};

// For the questions that only one kind can answer: its state, or NULL if the oracle is of another.
OracleState *oracle_state(const Oracle *oracle, const OracleType *type);

// Fails with the words for an outcome that has no least value.
bool fail_unbounded_outcome(const Outcome *outcome, Error *error);
