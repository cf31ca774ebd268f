// Affine ratios over a polytope, brought to the form of Muu and Tuyen (2002) and scaled.
//
// A decision x is origin + scale * z. A "point" is such a z, and lies in {z >= 0, Gz <= b}, within
// about the unit box. Outcome i is shift + spread * N(z)/D(z), with |N| <= 1 and 0 < D <= 1.
#pragma once

#include "engines/lp/lp.h"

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

typedef struct {
    const Problem *problem;
    Interrupt interrupt;
    int variable_count, outcome_count;
    int solved; // LPs so far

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
} RatioSet;

// Solves nothing. The problem has ratios and linear rows, and outlives the set.
RatioSet *ratio_set_create(const Problem *problem, Interrupt interrupt);
void ratio_set_free(RatioSet *set);
// Fails if the set is empty or unbounded, or a denominator can be zero. After an interrupt it goes
// on where it was.
bool ratio_set_prepare(RatioSet *set, Error *error);

void ratio_set_to_point(const RatioSet *set, const double *x, double *point);
// `x` may be `point`.
void ratio_set_to_decision(const RatioSet *set, const double *point, double *x);
// As problem_outcomes(), with rounding noise about zero removed.
void ratio_set_outcomes(const RatioSet *set, const double *x, double *y);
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
