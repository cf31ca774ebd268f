// An iteration, told whole: what was chosen, found and removed, what replaced it, and what is left.
//
// It is read from the shapes, so every method and every recording has one. A method may add its
// reasons (Step.told). Words, lists and pictures take their names and their roundings from here.
#pragma once

#include "base/text/number.h"
#include "timeline/timeline.h"

enum {
    NAME_CHOSEN = 'v',
    NAME_FOUND = 'w',
    NAME_HIT = 'h',        // Where the ray ends, if that is not w
    NAME_FIRST_MADE = 'a', // And so on, up to MOST_NAMED_CELLS
    NAME_BEST = '*',
    NAME_REMOVED = 'x',
    MOST_NAMED_CELLS = 6
};

// The iteration up to a step. Pointers are into the timeline, and do not survive its growth. A cell
// that was drawn again, with another value, counts as the same cell.
typedef struct {
    const Timeline *timeline;
    int first, step; // The iteration's first step, and the one that it is told up to
    Step before;     // As the last iteration left it
    Step now;
    bool is_done; // The run ends here, within its tolerance

    const Shape *chosen;
    int rival_count;            // The cells that it was chosen among, itself included
    double chosen_value;        // When it was chosen
    bool is_least, is_greatest; // Among those
    bool is_tied;               // One of them had the same value, as far as it is shown

    const Shape *found;  // The point w, or NULL
    const Shape *weight; // The weight that gave it, or NULL
    const Shape *ray;
    const double *found_at; // The outcomes of w: those of `found`, or else the ray's end
    const double *hit_at;   // Where the ray ends, if that is somewhere else
    bool is_judged;         // Whether w has been compared with the best point yet
    int found_count;        // New points, or new weights

    Ints made;              // New cells, oldest first; some may have been dropped since
    int cut_count;          // Older cells that went with the chosen one
    int dropped_count;      // Older cells that were pruned
    const Shape *also_gone; // The first of either kind, or NULL

    Role cell_role; // ROLE_COUNT if the run has had no cells
    int cell_count, point_count;
    int open_count; // The live cells that can beat the best point, or all of a frontier's
    double open_from, open_to; // Their range in the first coordinate
    double open_share;         // For three weights, of their triangle
    bool dropped_within_eps;   // Some pruned cell could beat the best point, by less than eps

    int point_digits, value_digits;
    double
        range[MAX_OUTCOMES]; // The spread of the first points and vertices, or 1 if they have none
    double noise[MAX_OUTCOMES]; // A smaller outcome is shown as 0
} Story;

// Takes one pass over the shapes. Before the first step, `step` is -1 and the story is empty.
Story story_create(const Timeline *timeline, int step);
void story_free(Story *story);
// The shape's name in this iteration, or '\0'.
char story_name(const Story *story, const Shape *shape);
// Whether a retired cell was only drawn again, with another value.
bool story_is_redrawn(const Story *story, const Shape *cell);
// Whether a live cell can still hold something better than what is known.
bool story_is_open(const Story *story, const Shape *cell);

typedef struct {
    double at[MAX_OUTCOMES];
} Centre;

// The mean of a shape's points.
Centre shape_centre(const Timeline *timeline, const Shape *shape);

// Numbers, each in the one rounding that it has on the screen. Bounds are rounded outwards.
typedef enum {
    FIGURE_UPPER,
    FIGURE_LOWER,
    FIGURE_GAP
} StoryFigure; // A frontier's gap is its error
NumberText story_figure(const Story *story, const Step *step, StoryFigure figure);
// Rounded up, with more digits where that spares a whole number its exponent.
NumberText story_at_most(double value, int digits);
// A cell's bound, or a point's goal.
NumberText story_value(const Story *story, const Shape *shape);
PointText story_point(const Story *story, const double *y);
// Where a shape is: a triangle at its apex, a box by its ranges, an interval of weights
// between its ends, and a simplex or a facet around its centre.
PointText story_place(const Story *story, const Shape *shape);
// Any number: as above if it is one of the step's figures.
NumberText story_number(const Story *story, double value);
// The same for a number from elsewhere, which may also be a live cell's value or a coordinate.
NumberText story_quote(const Story *story, double value, bool is_coordinate);
// What the cells are called, and their values.
const char *story_cell_noun(const Story *story, bool plural);
const char *story_value_name(const Story *story);

// A story has at most six lines, which leaves room for a document to add its own.
enum { MOST_STORY_LINES = 8, STORY_VERB_WIDTH = 6 };

typedef struct {
    const char *verb; // "Chose", "Found", "Cut", ...; "" before a step's own sentence
    char *text;
} StoryLine;

// In the order in which they happened. The last says what is left.
typedef struct {
    StoryLine items[MOST_STORY_LINES];
    int count;
} StoryLines;

StoryLines story_lines(const Story *story);
// The same, and then "Now" with the bounds, for where no side pane shows them.
StoryLines story_lines_with_bounds(const Story *story);
StoryLine story_what_is_left(const Story *story);
void story_lines_free(StoryLines *lines);
// "17 -> 10.959", or the figure alone during the set-up.
void story_write_change(const Story *story, StoryFigure figure, Text *out);
// "upper 17 -> 10.959, lower ...", or a frontier's error.
void story_write_bounds(const Story *story, Text *out);
