// What a model asks for, in the form that methods and solvers work on.
//
// Every outcome is minimised here: a maximised objective is negated. An outcome vector is in this
// "minimised form" in the oracles and the methods, and in the user's own sense in the
// timeline and above. Values of the goal are always in the user's sense.
#pragma once

#include "function/function.h"
#include "language/model.h"
#include "numeric/interval.h"
#include "numeric/vector.h"

typedef enum {
    PROBLEM_FRONTIER,
    PROBLEM_PRODUCT,            // Minimise a positive multiple of the product of the outcomes
    PROBLEM_MONOTONE,           // Optimise a goal that never gains when an outcome gets worse
    PROBLEM_CONCAVE_PRODUCTS,   // Maximise a sum of products; outcomes are geometric means
    PROBLEM_EFFICIENT_OUTCOME,  // Optimise, over the efficient set, a goal that gains as they do
    PROBLEM_EFFICIENT_DECISION, // Optimise an affine goal over the (weakly) efficient decisions
    PROBLEM_ANY_GOAL,           // Optimise any function of the outcomes
    PROBLEM_SINGLE,             // Optimise the one outcome
} ProblemKind;

#define TASK(kind) (1U << (kind))

// lower <= function <= upper. A nonlinear row has no lower side, so it has to be convex.
typedef struct {
    const char *name;
    Function function;
    double lower, upper;
} Row;

// Minimise the outcomes subject to the rows and the bounds.
typedef struct {
    int variable_count;
    double *lower, *upper;
    ARRAY(Function) outcomes;
    ARRAY(Row) rows;
} Program;

typedef struct {
    char *name; // The objective's name, or a made-up one such as "y1" for a derived outcome
    char *text; // What it is, such as "sqrt((x1 + 1)*(4 - x2))"; shortened if long
    Sense sense;
} Outcome;

// An outcome, in minimised form, as a ratio of affine functions.
typedef struct {
    Function numerator, denominator;
} Ratio;

// For PROBLEM_CONCAVE_PRODUCTS: a factor of the product behind an outcome.
typedef struct {
    int outcome;
    char *text; // Shortened if long
    Function function;
} Factor;

typedef struct {
    const Model *model; // Borrowed: it must outlive the problem
    ProblemKind kind;
    int outcome_count, variable_count;
    int integer_count; // Of the variables; 0 if they are relaxed
    bool is_relaxed;   // The model has integer variables, which are treated as continuous
    Outcome outcomes[MAX_OUTCOMES];
    Sense goal_sense;
    GoalDomain goal_domain;
    char *goal_text; // In terms of the outcomes' names, such as "f1*f2"; "" without a goal

    // If a method is named and the goal fits none, this says why, and the kind is PROBLEM_FRONTIER:
    // a frontier method ignores the goal anyway. Otherwise NULL.
    char *unfit_goal;

    // The worst value allowed of each outcome, in the user's sense, or NaN; see window.h
    double window[MAX_OUTCOMES];
    bool has_window;

    Program exact; // In the model's own variables
    // The same with abs, max and min replaced by extra variables, which follow the model's own, and
    // extra rows, which follow its rows. A kink stays where replacing it would change the problem.
    // It may also have bounds that the rows imply, to keep roots, logarithms and quotients defined.
    Program smooth;
    bool many_kinks; // Too many were found to replace, so second derivatives are of no use

    Ratio *ratios;          // One an outcome if all are affine or affine ratios; otherwise NULL
    Function decision_goal; // For PROBLEM_EFFICIENT_DECISION, in the user's sense
    Function outcome_goal;  // For the other kinds with a goal: what problem_goal() evaluates
    ARRAY(Factor) factors;
    ARRAY(Function) extras; // What each extra variable of the smooth program stands for
} Problem;

// Solves nothing. Fails if the model fits no method, saying what is missing.
Problem *problem_create(const Model *model, const Settings *settings, Interrupt interrupt,
                        Error *error);
// The same for a method that was named, and solves these TASK()s. A goal that can be read in two
// ways is read in the method's, and one that fits no method is ignored.
Problem *problem_create_for(const Model *model, const Settings *settings, unsigned tasks,
                            Interrupt interrupt, Error *error);
void problem_free(Problem *problem);

// False for a relaxed variable, and for an extra one of the smooth program.
bool problem_is_integer(const Problem *problem, int variable);

// The outcomes and then the rows; NULL past the last.
const Function *program_function(const Program *program, int index);
// Whether every outcome and row is affine.
bool program_is_linear(const Program *program);
bool program_has_linear_rows(const Program *program);
// How many linear terms the rows have.
long program_row_entries(const Program *program);
// Whether the next row is the other side of the same nonlinear constraint, negated.
bool program_row_has_twin(const Program *program, int row);
// The worst violation of a bound or row at x, relative to the size of that row's terms; infinite
// where a row is undefined.
double program_violation(const Program *program, const double *x);

// The outcomes at x, in minimised form.
void problem_outcomes(const Problem *problem, const double *x, double *y);
// From minimised form to the user's sense, or back. `to` may be `from`.
void problem_flip(const Problem *problem, const double *from, double *to);
// Given the model's own variables in x, sets the extra ones of the smooth program.
void problem_extend(const Problem *problem, double *x);

// The goal at outcomes y in minimised form. NaN for kinds whose goal is no function of outcomes.
double problem_goal(const Problem *problem, const double *y);
// Encloses the goal over a box of outcomes in minimised form, which may be unbounded.
Interval problem_goal_range(const Problem *problem, const Interval *box);
// Encloses the goal over the segment from a to b. The excess falls with the square of the
// segment's length where the goal is smooth.
Interval problem_goal_on_segment(const Problem *problem, const double *a, const double *b);

// Times this, a value is one that is minimised.
static inline double sense_sign(Sense sense)
{
    return sense == SENSE_MAXIMIZE ? -1 : 1;
}
