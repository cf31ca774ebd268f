// Explore mode: the efficient point that the user has chosen, and how they chose it.
#pragma once

#include "commands/explore/choice.h"

const Strings *outcome_names(const Session *session);

// The point that the user has chosen, or NULL.
const FrontierPoint *exploration_point(const Session *session);
// The selected point, or else the chosen one, or else the run's own at the cursor.
NamedPoint point_in_hand(const Session *session);

// The present one, to be changed and passed on.
Choice exploration_choice(const Session *session);
// Solves for the choice's point, and selects it.
bool exploration_choose(Session *session, const Choice *choice, Error *error);
// Without a point, selects the one that the user is looking at: a shape, the incumbent, or the
// knee.
bool exploration_start(Session *session, Error *error);

// `outcome` gets better by `share` of its range, or worse if that is negative. Where the frontier
// is finitely many points, an arrow goes to the next one instead.
typedef struct {
    int outcome;
    double share;
    bool is_by_arrow;
} Slide;

bool exploration_slide(Session *session, Slide slide, Error *error);
// Keeps the point, with other limits or another objective.
void exploration_amend(Session *session, const Choice *choice);
// Enters explore mode at the point, and in batch mode says all about it.
void exploration_show(Session *session);
// Gives up the point with its weights, limits and wish.
void exploration_leave(Session *session);

// The point that a change to the model has unseated, or NULL. Its `x` is NULL if the variables have
// changed. It lasts until another is selected.
const FrontierPoint *exploration_unseated(const Session *session);
// Makes the same choice on the changed model. If that fails, the point nearest the old one is
// selected, and `obstacle` says why; otherwise its status is STATUS_OK.
bool exploration_resume(Session *session, Error *obstacle, Error *error);
// Whether the point is that nearest one, and so not what the choice asks for.
bool exploration_is_makeshift(const Session *session);

// The ideal point, the nadir and the knee.
typedef struct {
    double ideal[MAX_OUTCOMES], nadir[MAX_OUTCOMES];
    FrontierPoint knee;
} Landmarks;

const Landmarks *exploration_landmarks(Session *session, Error *error);
// All but the pins.
Marks exploration_marks(const Session *session);
void exploration_describe(Session *session, int most_variables, int digits, Text *out);
const char *exploration_trade_off(const Session *session);
