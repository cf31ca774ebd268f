// Boxes of coordinates, and the ranges that a view shows.
#pragma once

#include "plot/plot.h"

// Holds nothing; any point added becomes its extent.
Box box_empty(void);
// Coordinates that are not finite, or absurdly large, are passed over.
void box_add(Box *box, const double *point, int count);
// Grows each side by a share of its length, and gives empty and flat ranges a usable one.
void box_pad(Box *box, double share, int count);
// Grows `window` just where `part` sticks out, with a margin.
void box_reach(Box *window, const Box *part, int count);
void box_place(Box *box, int i, double middle, double size);
double box_size(const Box *box, int i);
double box_middle(const Box *box, int i);
bool box_is_flat(const Box *box, int i);
// The largest side of `part` as a share of the same side of `window`.
double box_share(const Box *part, const Box *window, int count);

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
