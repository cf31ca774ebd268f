// What a kind of oracle provides. Each function is described by its namesake in oracle.h.
#pragma once

#include "oracle/oracle.h"

// Each oracle's folder defines its own.
typedef struct OracleState OracleState;

// What an Oracle lends to its state.
typedef struct {
    const Problem *problem;
    Engine engine;
    Interrupt interrupt;
    double gap; // As oracle_set_gap() left it
    int count;  // Of the subproblems solved
} OracleContext;

typedef enum {
    ASK_WEIGHTED, // The least weights . f(x) with f(x) <= limits
    ASK_RAY,      // The least t with f(x) <= limits + t * weights
    ASK_LINEAR,   // The least cost . x with f(x) <= limits
} Asked;

typedef struct {
    Asked asked;
    double weights[MAX_OUTCOMES], limits[MAX_OUTCOMES];
    const double *cost;
} Question;

// NULL gives weights of 0, or infinite limits.
Question question_make(Asked asked, const double *weights, const double *limits, int outcome_count);

typedef bool Answerer(OracleState *state, const Question *question, Solution *solution,
                      Error *error);

struct OracleType {
    // Whether oracle_create_fitting() should try it. If its payoff() then finds an outcome or the
    // set unbounded, the next type that fits gets its turn. NULL for the last resort.
    bool (*fits)(const Problem *problem);
    bool needs_convexity; // Its answers are local unless the problem is convex
    unsigned meets;       // Of Need

    OracleState *(*create)(OracleContext *context);
    void (*free)(OracleState *state);
    const Payoff *(*payoff)(OracleState *state, Error *error);
    // These two are called only after payoff() has succeeded.
    Answerer *ask; // A ray or a weighted sum
    bool (*make_efficient)(OracleState *state, Solution *solution, Error *error);

    // Both may be NULL if the feasible set is convex. The convex oracle then answers.
    const double *(*feasible_point)(OracleState *state, Error *error);
    Answerer *linear;

    // These may be NULL.
    Answerer *linear_within;
    bool (*first_box)(OracleState *state, GoalBox *box, Solution *best, Error *error);
    bool (*halve_box)(OracleState *state, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error);
    int (*active)(const OracleState *state, const ActiveConstraint **active);
    void (*report)(const OracleState *state, Text *out);
    double (*noise)(const OracleState *state, int outcome);
};

// In order of preference, and then NULL.
const OracleType *oracle_type_at(int index);
// For the questions that only one kind can answer: its state, or NULL if the oracle is of another.
OracleState *oracle_state(const Oracle *oracle, const OracleType *type);

// Fails with the words for an outcome that has no least value.
bool fail_unbounded_outcome(const Outcome *outcome, Error *error);

// Copies a decision of n numbers, and its outcomes, into row i. The state frees `decisions`.
void payoff_keep_end(Payoff *payoff, int p, int i, const double *x, int n, const double *y);
// The worst entry of column i.
double payoff_worst(const Payoff *payoff, int p, int i);
