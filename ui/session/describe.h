// A run's steps and shapes, in words.
#pragma once

#include "base/text/number.h"
#include "plot/scene.h"
#include "verify/verify.h"

// -1 if the word, which may be NULL, is no phase.
int phase_named(const char *word);
// "k 2", or "setup".
Phrase iteration_text(int iteration);
// "k 2, step 5 (cut)". Steps count from 1 within their iteration.
Phrase position_text(const Timeline *timeline, int step);
// "lower 1  upper 2  gap 1", or a frontier's error.
Phrase bounds_text(const Timeline *timeline, int step);
// "benson", or "polyblock printed".
void describe_method(const Timeline *timeline, Text *out);
// How the run ended, if `step` is its last.
void describe_end(const Timeline *timeline, int step, Text *out);
// "NAME = VALUE" for at most `most` names that are not 0, or all if there are no more than that.
void describe_values(const Strings *names, const double *values, int most, int digits, Text *out);
// The same for a decision, without the solver's noise.
void describe_decision(const Scene *scene, const double *x, int most, int digits, Text *out);

// The cells alive at the scene's step, best first: at most `most` of them go to `cells`. Returns
// how many are alive.
int scene_best_cells(const Scene *scene, ShapeId *cells, int most);
// Users are told of vertices, whether of a polyblock or of a polytope.
const char *role_noun(Role role);
// A cell's value is rounded so that it stays a bound.
NumberText shape_value_text(const Timeline *timeline, const Shape *shape, int digits);
// Removed by a step that is complete: one that was interrupted may already have marked it.
bool shape_has_gone(const Timeline *timeline, const Shape *shape);
void describe_cut(const Timeline *timeline, const Shape *cut, Text *out);
void describe_shape(const Scene *scene, ShapeId id, Text *out);

// The first wrong step that checking a run found, with its witness.
void describe_fault(const Timeline *timeline, const Verification *found, Text *out);
// What was proved, and a line for each kind of claim that could not be decided.
void describe_tallies(const Timeline *timeline, const Verification *found, Text *out);
