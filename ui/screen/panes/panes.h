// The parts of a frame. One that is given a pointer to an area cuts off what it needs.
#pragma once

#include "screen/layout.h"
#include "screen/panes/area.h"

typedef struct {
    const Session *session;
    const ScreenState *state;
    Display display;
    const Timeline *timeline; // NULL without a run
    const Step *step;         // NULL before the first
    const Story *story;       // NULL without a run
    Layout *layout;
    Grid *grid;
} PaneContext;

void pane_add_target(const PaneContext *pane, Rect area, TargetKind kind, int value);

void title_bar_draw(const PaneContext *pane, Rect row);
void gallery_draw(const PaneContext *pane, Rect area);
// The model's text, and what keeps it from running.
void model_pane_draw(const PaneContext *pane, Rect area);
void pictures_draw(const PaneContext *pane, Rect area);
// Draws the legend of the pictures that have been drawn. Returns the rows that all of it needs.
int legend_draw(const PaneContext *pane, Rect area);

int side_pane_width(const PaneContext *pane);
void side_pane_draw(const PaneContext *pane, Rect area);
// The bounds and the gap, or a frontier's error, rounded outwards.
void bounds_pane_draw(const PaneContext *pane, Rect *area);
// The same for any run, in one line.
void bounds_summary(const Story *story, bool with_changes, Text *out);
// The ink of one of the story's names.
Ink name_ink(char name);
void names_pane_draw(const PaneContext *pane, Rect *area);
void cells_pane_draw(const PaneContext *pane, Rect area);
void explore_pane_draw(const PaneContext *pane, Rect area);
int code_pane_width(const PaneContext *pane);
void code_pane_draw(const PaneContext *pane, Rect area);

// Alerts, the iteration's story and the lesson's page. The story keeps rows for the lines to come,
// less those that it must spare.
void story_pane_draw(const PaneContext *pane, Rect *area, int spared);
// Takes the bottom of the area, its right side, or all of it.
void output_pane_draw(const PaneContext *pane, Rect *area);

void footer_draw(const PaneContext *pane, Rect row);
// "KEYS what they do", parted by two spaces.
void hints_draw(const PaneContext *pane, Rect row, const char *hints);
// The rows of the line being typed, at least 1.
int prompt_pane_height(const PaneContext *pane);
// The list of completions covers what lies above the area.
void prompt_pane_draw(const PaneContext *pane, Rect area);
