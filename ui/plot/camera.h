// Which part of outcome space or of the weights to show. It is a function of the step alone.
#pragma once

#include "plot/snapshot.h"

// Holds nothing; any point added becomes its extent.
Box box_empty(void);
// Coordinates that are not finite, or absurdly large, are passed over.
void box_add(Box *box, const double *point, int count);
// Grows each side by a share of its length, and gives empty and flat ranges a usable one.
void box_pad(Box *box, double share, int count);

// A view's ranges.
typedef struct {
    int count;
    Box whole, followed;
    Box window;                 // What is shown: one of them, or the user's own, zoomed
    double focus[MAX_OUTCOMES]; // What zooming closes in on; NaN for the middle
} Ranges;

// With an empty whole, and no focus.
Ranges ranges_create(int count);
// Pads the whole, and follows nothing.
void ranges_settle(Ranges *ranges, double margin);
// Sets the window.
void ranges_choose_window(Ranges *ranges, const Lens *lens);

// How many times the window is magnified, along the axis where that is most.
double ranges_zoom(const Ranges *ranges);

Ranges camera_on_outcomes(const Snapshot *snapshot);
// For a solid, all of which is to be seen.
Ranges camera_on_body(const Snapshot *snapshot);
Ranges camera_on_side(const Snapshot *snapshot, const Blend *blend);
Ranges camera_on_weights(const Snapshot *snapshot);
