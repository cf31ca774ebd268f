// What an oracle that meets NEEDS_RATIOS offers beyond oracle.h: the questions of Muu and Tuyen
// (2002). The goal is minimised here: a maximised one is negated.
//
// By Malivert (1995), x belongs to the weight w if M(w, x, y) <= 0 for all feasible y, where M is
// the sum of w[i] * (N[i](x) * D[i](y) - D[i](x) * N[i](y)). So M is the dot product of the
// numerators and denominators at y with 2p "parts" that stand for w and x.
#pragma once

#include "geometry/simplex.h"
#include "oracle/oracle.h"

// The most ratios that a search over weights takes.
enum { MOST_RATIOS = 5 };

// Proves the constraints linear, the feasible set nonempty and bounded, and each denominator away
// from zero, and appends a line for each. Fails naming the constraint, variable or objective at
// fault, with a witness point. May be repeated after an interrupt.
bool ratio_check(const Problem *problem, Oracle *oracle, Text *verdicts, Error *error);

// The rest is for after that, or after oracle_payoff(). The oracle counts what is solved.
typedef struct OracleState RatioSet;
// NULL for an oracle of another kind.
RatioSet *oracle_ratios(const Oracle *oracle);

typedef struct {
    double entries;             // Of the constraints, as a dense matrix
    double goal;                // The most that one variable can change it
    const double *variables;    // About how far each ranges
    double units[MAX_OUTCOMES]; // Weights apply to the objectives divided by these
} RatioSizes;
RatioSizes ratio_sizes(const RatioSet *set);
// As problem_outcomes(), with rounding noise about zero removed.
void ratio_set_outcomes(const RatioSet *set, const double *x, double *y);

typedef struct {
    bool passed;                 // x is feasible, and belongs to `weight`, both to rounding
    double weight[MAX_OUTCOMES]; // The weight that x comes nearest to belonging to
} WeightTest;
// Looks among the weights that are at least `least` each.
bool ratio_test(RatioSet *set, const double *x, double least, WeightTest *test, Error *error);
// Finds a weakly efficient point that beats x, and then the best goal among the decisions that the
// same multipliers prove so.
bool ratio_dominate(RatioSet *set, const double *x, Solution *solution, Error *error);

// Lists the vertices as decisions. Fills an empty array, or leaves it empty; STATUS_LIMIT means
// more than `limit`. Unless `edges` is NULL it gets the two indices of each edge, which suits only
// a low limit.
bool ratio_vertices(const RatioSet *set, int limit, Doubles *vertices, Ints *edges, Error *error);
// The one with the least goal.
bool ratio_best_vertex(RatioSet *set, double *vertex, Error *error);
// The paper's (L_r): finds the vertex with the greatest M, and that value, scaled.
bool ratio_worst_vertex(RatioSet *set, const double *parts, double *vertex, double *excess,
                        Error *error);
// Appends a line for each constraint that holds the last of those in place.
void ratio_report_vertex(const RatioSet *set, Text *out);

// Vertices at which M(w, x, y) <= 0 is asked. A zeroed one is empty.
typedef struct {
    int count;
    Doubles parts; // For each vertex: the numerators, then the denominators
    double doubt;  // How far from feasible rounding has left the worst of them
} KnownVertices;
// False, and nothing is added, if rounding has left the decision infeasible.
bool known_vertices_add(KnownVertices *known, const RatioSet *set, const double *x);
// The greatest M over them, and the vertex that gives it.
double known_vertices_excess(const KnownVertices *known, const double *parts, int *worst);

typedef struct {
    const double *corners;
    int corner_count;           // 1, or as many as there are ratios
    const KnownVertices *known; // NULL for every vertex
    // No higher bound is needed. A finite one makes bounds much stronger, since a corner can no
    // longer lend a poor decision to the mix.
    double ceiling;
    bool may_be_rough; // If the bound cannot reach a finite ceiling, it need not be the best
    bool is_a_check;   // It is no part of a method's work, and is not counted
} CellQuestion;

typedef struct {
    double bound;
    double value;                  // The goal at x
    double *x;                     // The relaxed solution; the caller gives the room
    double parts[2 * MOST_RATIOS]; // Of x
    SimplexEdge edge;              // The one whose ends the relaxation most needs to be far apart
} CellBound;

// A proved bound on the goal over the decisions that belong to a simplex of weights: the paper's
// (8), with a multiplier on the goal for each corner. Counts as one subproblem.
bool ratio_bound(RatioSet *set, const CellQuestion *question, CellBound *answer, Error *error);
// Appends the proof of the last bound, in the user's sense.
void ratio_report_bound(const RatioSet *set, Text *out);

// The LPs as the paper prints them.
typedef enum {
    RELAX_ONE_WEIGHT, // phi(w): the best goal among the decisions that belong to w
    RELAX_PRINTED,    // The dual of Lemma 3.1's LP for one corner of a simplex
} RelaxationKind;
typedef struct Relaxation Relaxation;

// `known` may grow later. With NULL, "for all y" is dualised and no vertices are needed.
Relaxation *relaxation_create(RatioSet *set, RelaxationKind kind, const KnownVertices *known);
void relaxation_free(Relaxation *relaxation);
// `corners` is one weight, and `pinned` -1; or as many as there are ratios, and the one whose LP is
// wanted. That may be STATUS_INFEASIBLE. The answer has no bound and no edge.
bool relaxation_solve(Relaxation *relaxation, const double *corners, int pinned, CellBound *relaxed,
                      Error *error);
// Appends a line for each constraint and vertex that had a multiplier in the last solution.
void relaxation_report(const Relaxation *relaxation, Text *out);
