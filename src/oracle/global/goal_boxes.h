// Bounds on any goal over boxes of outcomes, for a method that does the branching itself. A box
// keeps the ranges that it leaves to everything else in the model.
#pragma once

#include "oracle/oracle.h"

typedef struct GoalBoxes GoalBoxes;

// Solves nothing. The problem must outlive it.
GoalBoxes *goal_boxes_create(const Problem *problem, Interrupt interrupt);
void goal_boxes_free(GoalBoxes *boxes);

// As in oracle.h. A bound that is within `gap` of the best
// point's loss is not refined.
bool goal_boxes_first(GoalBoxes *boxes, GoalBox *box, Solution *best, Error *error);
bool goal_boxes_halve(GoalBoxes *boxes, const GoalBox *box, double gap, GoalBox halves[2],
                      Solution *best, Error *error);
// Of the boxes bounded.
int goal_boxes_count(const GoalBoxes *boxes);
void goal_boxes_report(const GoalBoxes *boxes, Text *out);
