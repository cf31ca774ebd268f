// The one way in which methods and explore mode ask about a feasible set.
//
// A solver's word is never passed on: a point has been checked feasible, and a bound is proved.
// Outcomes are in minimised form and the user's units.
//
// A call that fails reports STATUS_INFEASIBLE (naming the constraints in conflict),
// STATUS_UNBOUNDED, STATUS_NUMERICAL (it could not be certified) or STATUS_INTERRUPTED. The oracle
// stays usable, and an interrupted call may be repeated.
#pragma once

#include "base/interrupt.h"
#include "oracle/needs.h"
#include "problem/problem.h"

typedef struct Oracle Oracle;
typedef struct OracleType OracleType; // oracle_type.h

// One for each kind of feasible set.
extern const OracleType CONVEX_ORACLE, RATIO_ORACLE, LINEAR_ORACLE, INTEGER_ORACLE, GLOBAL_ORACLE;

typedef struct {
    const double *x;        // Feasible. Owned by the oracle, until its next subproblem.
    double y[MAX_OUTCOMES]; // The outcomes at x
    double value;           // What x attains of the subproblem's objective
    double bound;           // No feasible point attains less
    // With `has_plane`, every outcome vector has normal . y >= offset. Without it the normal is the
    // trade-off near this point, or zero if there is none. It is >= 0 and sums to 1.
    double normal[MAX_OUTCOMES], offset;
    bool has_plane;
    bool is_unique;    // No other decision attains the value, so x is efficient
    bool is_cut_short; // The search met its limit, so x is only the best one seen
} Solution;

// The ends of the frontier. Row i is an efficient point with the least outcome i.
typedef struct {
    double ideal[MAX_OUTCOMES]; // Proved: no outcome is below it
    double nadir[MAX_OUTCOMES]; // The worst entry of each column; exact only for two outcomes
    double range[MAX_OUTCOMES]; // nadir - ideal, or another positive scale where that is zero
    double y[MAX_OUTCOMES][MAX_OUTCOMES];
    const double *x[MAX_OUTCOMES];
    // Values of an outcome that are closer than this are one: nearly the step between them, if they
    // are evenly spaced. A bound holds to within it. 0 where the oracle does not say.
    double resolution[MAX_OUTCOMES];
    bool is_finite;    // The frontier has finitely many points, which exact searches can list
    bool is_cut_short; // A search met its limit, so the rows may not be efficient
    bool is_exact[MAX_OUTCOMES]; // Row i is proved to attain the least outcome i, to rounding
    double *decisions;           // Where x points, if the table owns them
} Payoff;

// A box of outcomes, with a bound on the goal within it. The goal is a loss here: one that is
// maximised is negated.
typedef struct {
    double bound;     // No point in it has a smaller loss; infinite if none beats the best point
    Interval *ranges; // The outcomes', then the oracle's own; or NULL. The caller frees them.
    // Where the bound is loosest: along an outcome, a larger number if among the decisions, or -1
    // if nothing can be split.
    int cut, node;
    double below, above;
} GoalBox;

// Row i as a solution, whose normal is that outcome's axis.
Solution payoff_end(const Payoff *payoff, int outcome);

// A constraint or a variable's bound that holds the last solution in place.
typedef struct {
    const char *name;
    const char *relation; // For a variable ">=" or "<=", with `limit`; "" for a constraint
    double limit;
    double multiplier; // What one more unit of room would gain in normal . y
} ActiveConstraint;

// These solve nothing, and the problem must outlive the oracle. With a type, the caller answers for
// its assumptions. Without one, oracle_payoff() settles on the first type that fits.
Oracle *oracle_create(const OracleType *type, const Problem *problem, Engine engine,
                      Interrupt interrupt);
Oracle *oracle_create_fitting(const Problem *problem, Interrupt interrupt);
void oracle_free(Oracle *oracle);

bool oracle_meets(const Oracle *oracle, Need need);
// Whether the answers hold for the whole model, and not just nearby. After oracle_payoff().
bool oracle_is_certain(const Oracle *oracle);

// A feasible decision, found once. Looks at no outcome.
const double *oracle_feasible_point(Oracle *oracle, Error *error);
// Minimises cost . x over the feasible set, for any signs; sets x, value and bound only.
bool oracle_linear(Oracle *oracle, const double *cost, Solution *solution, Error *error);
// The same with f(x) <= limits, and sets y too. Not every oracle can: STATUS_INVALID.
bool oracle_linear_within(Oracle *oracle, const double *cost, const double *limits,
                          Solution *solution, Error *error);

// Computed once; the calls below begin with it. STATUS_UNBOUNDED names an outcome that has no least
// value.
const Payoff *oracle_payoff(Oracle *oracle, Error *error);
// Minimises t subject to f(x) <= origin + t * direction, with direction >= 0 and not all zero. No
// outcome is strictly below origin + bound * direction. The hit may be only weakly efficient. An
// origin may be infinite where the direction is zero.
bool oracle_ray(Oracle *oracle, const double *origin, const double *direction, Solution *solution,
                Error *error);
// Minimises weights . f(x), with weights >= 0, subject to f(x) <= limits. `limits` may be NULL, or
// have infinite entries.
bool oracle_weighted(Oracle *oracle, const double *weights, const double *limits,
                     Solution *solution, Error *error);
// Moves x and y to an efficient point that is nowhere worse, and keeps the rest of the solution.
// Solves nothing if the point is already proved efficient.
bool oracle_make_efficient(Oracle *oracle, Solution *solution, Error *error);
// A ray, and then an efficient point that is nowhere worse than its hit.
bool oracle_efficient_ray(Oracle *oracle, const double *origin, const double *direction,
                          Solution *solution, Error *error);

// These two need no payoff table, and only the global oracle has them. They set x and y to the best
// point met so far, or x to NULL, and a box keeps only what could be as good.
// A box around all outcomes. STATUS_INVALID names what lacks a bound.
bool oracle_first_box(Oracle *oracle, GoalBox *box, Solution *best, Error *error);
// The two sides of a box's cut.
bool oracle_halve_box(Oracle *oracle, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error);

// From now on, the value and the bound of a subproblem may be this far apart; at first
// 0, for as close as can be. An answer that is cut short may be wider, but the oracle then works
// longer on later ones, so that asking again makes progress.
void oracle_set_gap(Oracle *oracle, double gap);
// Changes to a search that is slower and can close a smaller gap, but may refuse the model. Earlier
// answers are freed. False if there is none.
bool oracle_sharpen(Oracle *oracle);

// Subproblems solved so far.
int oracle_count(const Oracle *oracle);
// Those of the last subproblem, constraints first, if the oracle has multipliers. Valid until the
// next one.
int oracle_active(const Oracle *oracle, const ActiveConstraint **active);
// Appends the last subproblem in words, in the user's sense: its statement, engine, value and
// bound, and the active constraints with their multipliers.
void oracle_report(const Oracle *oracle, Text *out);
// The size under which a value of an outcome cannot be told from 0; itself 0 while unknown.
double oracle_noise(const Oracle *oracle, int outcome);
