// The state of the interior-point method, and the Newton step that its two paces share.
//
// Every row is given a little softness, which the following steps take back, so that repeated
// equalities and rows with no room between them need no care. A pull towards the start, which
// fades with the gap, keeps variables that nothing holds from drifting off.
#pragma once

#include "engines/newton/barrier.h"

typedef struct {
    Barrier barrier;
    Iterate now, step, trial, best;
    double *anchor;       // The start
    double *top, *bottom; // Right-hand sides
    double *wanted;       // The change asked of each slack * dual
    double gap, residual; // At `now`
    double last_length;
    double leeway; // Bold pace: how many times the gap the residual may be
    double mu;     // Cautious pace: the slack * dual aimed at
} Newton;

// barrier_free() releases it.
void newton_init(Newton *newton, const Subproblem *sub, bool thrifty);
// Starts with every slack * dual at `share` of the objective's scale. False if a function is
// undefined there.
bool newton_start(Newton *newton, double share);

double newton_gap(const Newton *newton, const Iterate *at);
// The worst residual of the point last evaluated, in scaled units, under `pull` times the pull.
double newton_residual(const Newton *newton, const Iterate *at, double pull);

bool newton_factor(Newton *newton, double mu);
// The step towards slack * dual = target that leaves a share `kept` of the inequalities' residuals,
// allowing for `correction` times the second-order error of the step before.
void newton_aim(Newton *newton, double target, double kept, double correction);
// Up to 1, going at most `share` of the way to where a slack, or a dual, would be zero.
double newton_longest(const Newton *newton, const double *values, const double *steps,
                      double share);
// Evaluates `trial` at that distance along the step. False where a function is undefined.
bool newton_try(Newton *newton, double length, double dual_length);
// The pull's energy at z, per unit of mu.
double newton_pull(const Newton *newton, const double *z);
