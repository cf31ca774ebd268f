// How the user has chosen to see things.
#pragma once

#include "plot/plot.h"
#include "session/session.h"

typedef struct {
    Plot plot;
    View beside; // A second view, with the camera and layers of the first; or NO_VIEW
    bool may_split;
    bool chose_view;
    bool is_guided; // A lesson is open
    bool has_run;   // The plot was made for one
    bool ascii, needs_ascii, mouse, show_code, chose_code;
    int columns, rows;
} Viewer;

// Takes the launch's choices.
void viewer_start(Session *session);
Viewer *viewer_of(const Session *session);
// The view that is drawn.
View session_view(const Session *session);
// The plot, for a command that moves the camera of the view that is drawn. That view then stays.
Plot *session_steer(Session *session);
void session_choose_view(Session *session, View view);
