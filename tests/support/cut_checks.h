// Checks that the cutting-plane methods share.
#pragma once

#include "support/runs.h"

// Samples feasible decisions with every variable in [low, high]. Fails if any cut, live or not,
// removes one of their outcomes, or if one beats a bound.
void assert_samples_survive(const TestRun *test, double low, double high);
// Fails unless every step has its sentence, its rule and its line, and the gap never grows.
void assert_steps_explained(const Timeline *timeline);
// Runs to the optimum while being interrupted often, also in the middle of steps.
TestRun test_solve_interrupted(const char *model, const char *options);
// At the selection step of an iteration, chooses the cell with the least or the greatest value, and
// runs on to the optimum. The caller frees the run.
Run *test_branch(const TestRun *test, int iteration, bool greatest);
