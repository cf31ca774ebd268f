// Which kind of problem a model poses, and what its outcomes and goal are.
#pragma once

#include "function/atom.h"
#include "problem/problem.h"

// A polyblock in more dimensions than the first stalls. In more than the second it does so where
// products share their factors, as in a quadratic or a posynomial.
enum { MOST_POLYBLOCK_OUTCOMES = 5, FEW_OUTCOMES = 3 };

// Each sets the kind, the outcomes and the goal, given the bounds and rows of `problem->exact`.
// A model with one objective, read to suit `tasks` if there are any.
bool classify_single(Problem *problem, unsigned tasks, Error *error);
// Whether one objective, read as products, is convex as a whole while a factor may not be positive.
bool problem_may_be_better_whole(const Problem *problem);
// One objective as a sum of products of positive factors. False if it is none, or has too many.
bool classify_products(Problem *problem);
// One objective as any function of its factors. False if it has fewer than two, or too many.
bool classify_factors(Problem *problem);
// A model with several objectives, and perhaps a goal.
// A goal that is affine both in the objectives and in the variables is read to suit `tasks`.
bool classify_objectives(Problem *problem, unsigned tasks, Error *error);

// Forgets the outcomes and the goal, for another reading.
void problem_clear_outcomes(Problem *problem);
// One that is computed as `term`, in the user's sense, and shown as `shown`.
void problem_add_outcome(Problem *problem, const char *name, Term term, Term shown, Sense sense);
// Makes an outcome of each of the model's objectives.
void problem_add_objectives(Problem *problem);
// From a term whose objectives are the problem's outcomes.
void problem_set_goal(Problem *problem, Term goal, Sense sense);
// Whether the goal, to be minimised, is a positive multiple of the product of all the outcomes.
bool problem_goal_is_product(const Problem *problem, Term goal);
// Sets `problem->ratios`, if every outcome is one.
void problem_find_ratios(Problem *problem);
void problem_clear_ratios(Problem *problem);

static inline Function compile_for_speed(Term term)
{
    return function_compile(term, (CompileOptions){.multiply_out = true});
}
