// What the checks of the separate assumptions share.
#pragma once

#include "assumptions/assumptions.h"
#include "base/random.h"
#include "base/text/number.h"
#include "engines/lp/lp.h"

typedef struct {
    const AuditContext *context;
    const Problem *problem;
    Findings *findings;
    Interrupt interrupt; // Once it has been requested, it stays so
    Error *error;
} Audit;

typedef enum { PROVED, UNKNOWN, DISPROVED } Verdict;

// Adds a line to the verdicts. An unknown one starts "whether", and leaves the run uncertified. A
// disproved one also sets the error, and gives false.
bool audit_record(const Audit *audit, Verdict verdict, const char *format, ...) PRINTF_LIKE(3, 4);

// "cost", or for a derived outcome "y1 = x + 1 (in h)".
Phrase outcome_label(const Problem *problem, int outcome);
// "the factor (4 - x) of h"
Phrase factor_label(const Problem *problem, const Factor *factor);
// "x1 = 2, x2 = 0.5". Of many variables it names a few that the function uses: those for which
// `importance` has the largest magnitude.
Phrase decision_label(const Problem *problem, const Function *function, const double *x,
                      const double *importance);

// Each returns false, with the error set, if the run cannot go on.
bool audit_convexity(const Audit *audit);
bool audit_convex_factors(const Audit *audit, const Payoff *payoff);
bool audit_concave_factors(const Audit *audit);
bool audit_ends(const Audit *audit, const Payoff *payoff);
bool audit_goal(const Audit *audit, const Payoff *payoff);

// A lower bound on sign times an affine function over the feasible set, and in `*x`, if given, a
// point that attains it. If the solver fails for any reason, which `cause` then gives, the bound is
// -infinity and the point NULL.
double audit_least(const Audit *audit, const Function *affine, double sign, const double **x,
                   Error *cause);

// Feasible points to look for witnesses among.
typedef struct {
    Problem relaxed; // The problem without the rows that are left out; it owns only its row arrays
    int n;
    Interval *box;
    Lp *lp;
    Doubles anchors; // Points of n coordinates: one well inside, then some far apart
    Random random;
} Sampler;

// `left_out` has a flag for each row of the exact program, or is NULL. The others must be convex.
// The sampler must be freed even if this fails.
bool sampler_start(Sampler *sampler, const Audit *audit, const bool *left_out);
void sampler_free(Sampler *sampler);
bool sampler_holds(const Sampler *sampler, const double *x);
// An anchor for the first few draws, and then mixtures of anchors.
void sampler_draw(Sampler *sampler, int draw, double *x);
// A feasible point that makes cost . x small, with no unbounded variable beyond `reach` times its
// size. False if none was found.
bool sampler_extreme(Sampler *sampler, const double *cost, double reach, double *x);

// Each refuses the model, and gives false, if it finds a feasible point at which an outcome has a
// denominator that changes sign, or takes a root or logarithm of a negative number.
bool audit_poles(const Audit *audit, Sampler *sampler, int outcome);
bool audit_domains(const Audit *audit);

// Two points, and their middle, at which sign * function lies above its chord.
typedef struct {
    double *ends[2], *middle, *span;
    double value, chord; // Of the function itself
} Dent;

// The dent's points must have room for the variables.
bool find_dent(Sampler *sampler, const Function *function, double sign, Interrupt interrupt,
               Dent *dent);
