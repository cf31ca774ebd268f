// Affine ratios over a polytope, brought to the form of Muu and Tuyen (2002) and scaled.
//
// A decision x is origin + scale * z. A "point" is such a z, and lies in {z >= 0, Gz <= b}, within
// about the unit box. Outcome i is shift + spread * N(z)/D(z), with |N| <= 1 and 0 < D <= 1.
#pragma once

#include "engines/lp/lp.h"
#include "oracle/oracle_type.h"
#include "oracle/ratios.h"

// No coordinate of a feasible point comes near this. Duals prove a bound only over bounded columns.
#define POINT_LIMIT 2.0

typedef struct {
    double *numerator, *denominator; // N and D: a coefficient for each variable, then the constant
    double shift, spread;
    bool is_constant; // On the feasible set; N is then zero
    double least_denominator;
    Interval denominator_range; // As the user wrote it, so it may be negative
    // Weights apply to the objective divided by this power of ten, which is 1 unless the objectives
    // differ so much in size that nearly all weights would pick the same one.
    double unit;
    double gain; // What a weight is multiplied by to apply to N/D; at most 1
} ScaledRatio;

// LPs with the region's rows and then one for each outcome, and the point's columns and then a
// margin s. They are apart so that each keeps its basis.
typedef struct {
    Lp *ray, *test, *face;
} LevelPrograms;

struct OracleState {
    OracleContext *context;
    const Problem *problem;
    int variable_count, outcome_count;

    // The rest is valid after ratio_set_prepare().
    double *lowest, *highest; // The least box around the feasible decisions
    double *origin, *scale;
    Program region;   // Gz <= b, or = b where a row has a lower side. Upper bounds are rows too.
    Doubles row_size; // What each row was divided by
    double *centre;   // A feasible point
    double *goal;     // To be minimised, laid out like a numerator
    ScaledRatio ratios[MAX_OUTCOMES];

    Lp *lp;       // Over the decisions until the box is known, then over the points
    int progress; // Of the preparation

    // For the questions of oracle.h
    LevelPrograms levels;
    double *point, *x, *row;
    double multipliers[MAX_OUTCOMES]; // Of the last ray
    Payoff payoff;
    int end_count;

    struct CellBounder *bounder; // NULL until a bound is asked for
};

// Solves nothing. The problem has ratios and linear rows.
RatioSet *ratio_set_create(OracleContext *context);
void ratio_set_free(RatioSet *set);
void bounder_free(struct CellBounder *bounder);
// Fails if the set is empty or unbounded, or a denominator can be zero. After an interrupt it goes
// on where it was.
bool ratio_set_prepare(RatioSet *set, Error *error);

void ratio_set_to_point(const RatioSet *set, const double *x, double *point);
// `x` may be `point`.
void ratio_set_to_decision(const RatioSet *set, const double *point, double *x);
// The value of a function that is laid out like a numerator.
double ratio_set_affine(const RatioSet *set, const double *function, const double *point);
// The largest of these weights' components, as they apply to the scaled ratios.
double ratio_set_weight_size(const RatioSet *set, const double *weights, int count);
// The most by which a point breaks a row or a bound.
double ratio_set_violation(const RatioSet *set, const double *point);

// Solves an LP and counts it. If it has no optimum the error says so.
bool ratio_set_solve(RatioSet *set, Lp *lp, Error *error);
// Minimises a function that is laid out like a numerator. `point` gets a vertex.
bool ratio_set_minimise(RatioSet *set, const double *function, double *point, Error *error);
// Appends a line for each row and bound with a multiplier, in an LP whose first rows are the
// region's.
void ratio_set_report(const RatioSet *set, const Lp *lp, int first_column, Text *out);
// The least weighted sum of the ratios, which can have many local minima. Finds the point by branch
// and bound, to 1e-7 of the sum's range; after 4000 boxes it settles for the best one seen, and
// sets `is_cut_short`.
bool ratio_least_sum(RatioSet *set, const Question *question, bool *is_cut_short, Error *error);
