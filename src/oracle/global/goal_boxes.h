// Bounds on any goal over boxes of outcomes, for a method that does the branching itself. A box
// keeps the ranges that it leaves to everything else in the model.
#pragma once

#include "oracle/oracle_type.h"

typedef struct GoalBoxes GoalBoxes;

// Solves nothing. The context must outlive it.
GoalBoxes *goal_boxes_create(OracleContext *context);
void goal_boxes_free(GoalBoxes *boxes);

// As in oracle.h. A bound that is within the context's gap of the best point's loss is not refined.
bool goal_boxes_first(GoalBoxes *boxes, GoalBox *box, Solution *best, Error *error);
bool goal_boxes_halve(GoalBoxes *boxes, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error);
void goal_boxes_report(const GoalBoxes *boxes, Text *out);
