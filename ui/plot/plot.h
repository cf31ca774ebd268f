// Pictures of a scene. A picture depends only on the Plot and the Scene, so going back to a step
// shows it as it was.
#pragma once

#include "plot/canvas/grid.h"
#include "plot/scene.h"

typedef enum {
    VIEW_OUTCOME,  // "outcome": two outcomes, or a chosen pair
    VIEW_SIDE,     // "side": one outcome against the rest
    VIEW_SPACE,    // "3d": three outcomes, or a chosen triple
    VIEW_PAIRS,    // "pairs"
    VIEW_PARALLEL, // "parallel"
    VIEW_WEIGHTS,  // "weights"
    VIEW_DECISION, // "decision"
    VIEW_BOUNDS,   // "bounds"
    VIEW_GAP,      // "gap"
    VIEW_COUNT,
    NO_VIEW
} View;

// NULL past the last.
const char *view_name(unsigned view);
// One line for help.
const char *view_summary(View view);
bool view_fits(View view, const Scene *scene);
// Known from the timeline's header, before any step.
View view_default(const Scene *scene);
// The view that is drawn for a choice. The side view needs an iteration to follow.
View view_shown(View view, const Scene *scene);
// The next that fits, or with `direction` -1 the one before.
View view_next(View view, const Scene *scene, int direction);
// The best view to stand beside this one on a wide terminal.
View view_companion(View view, const Scene *scene);

typedef enum {
    LAYER_PLAY,
    LAYER_REGION,
    LAYER_FRONTIER,
    LAYER_RELAXATION,
    LAYER_GHOST,
    LAYER_LEVELS,
    LAYER_CELLS,
    LAYER_CUTS,
    LAYER_HULL,
    LAYER_POINTS,
    LAYER_RAY,
    LAYER_REMOVED,
    LAYER_MARKS,
    LAYER_OVERVIEW,
    LAYER_COUNT
} Layer;

// NULL past the last.
const char *layer_name(unsigned layer);
const char *layer_summary(Layer layer);

// A range for each of a view's coordinates.
typedef OutcomeWindow Box;

typedef enum {
    FRAMING_FOLLOW, // Closes in on the active cell as the cells shrink
    FRAMING_WHOLE,  // The frontier and the cells in play
    FRAMING_FIXED,  // Where the user panned to
} Framing;

typedef struct {
    Framing framing;
    double zoom; // On top of the framing; 1 for none
    Box fixed;
} Lens;

typedef struct {
    Lens lenses[VIEW_COUNT];
    double yaw, pitch; // In degrees
    int axes[3];       // The chosen outcomes or weights; plane views use the first two
    int variables[2];  // The chosen variables, or -1 for a bar chart when there are more than two
} Camera;

// The user's choices. It is a plain value: copy it to draw a second view.
typedef struct {
    View view; // See view_shown()
    Camera camera;
    bool hidden[LAYER_COUNT];
    bool detailed[LAYER_COUNT]; // The layer shows all its marks, and not only the few usual ones
    bool omits_words;           // On paper: no title and no story
} Plot;

// Following, with the usual marks and the default view.
Plot plot_default(const Scene *scene);
// Whether anything of a layer shows in outcome space.
bool plot_shows_layer(const Plot *plot, Layer layer);
// Hides every layer, or brings back the usual ones.
void plot_reset_layers(Plot *plot, bool hidden);
// Makes a layer show, with no more of its detail than that takes.
void plot_add_layer(Plot *plot, Layer layer);
// These act on the current view. A factor above 1 zooms in.
void plot_zoom(Plot *plot, double factor);
// By shares of the window, rightwards and upwards. It stops following.
void plot_pan(Plot *plot, const Scene *scene, double right, double up);
void plot_fit(Plot *plot);
void plot_follow(Plot *plot, const Scene *scene, bool follow);
bool plot_is_following(const Plot *plot);
// By degrees; only VIEW_SPACE shows it.
void plot_rotate(Plot *plot, double yaw, double pitch);
// Chooses two or three different outcomes, or two variables.
void plot_choose_axes(Plot *plot, const int *outcomes, int count);
void plot_choose_variables(Plot *plot, int first, int second);
// The visible range of each outcome, if the view is one of outcome space.
bool plot_window(const Plot *plot, const Scene *scene, Box *window);

typedef struct {
    char glyph[8]; // In UTF-8
    Ink ink;
    Tint tint;
    bool is_name;            // The story explains it
    const char *label;       // A word or two
    const char *explanation; // A sentence for `?`
} LegendEntry;

enum { MAX_LEGEND = 64 };

// What a drawing showed.
typedef struct {
    LegendEntry legend[MAX_LEGEND]; // Exactly the glyphs that are visible, most important first
    int legend_count;
    struct Raster *raster; // For what lies under the mouse
} Picture;

// Draws axes and picture, but no legend, over `area`. `picture` may be NULL; otherwise it must be
// zeroed or hold an earlier drawing, which is released.
void plot_draw(const Plot *plot, const Scene *scene, Grid *grid, Rect area, Picture *picture);
// The same, with the legend in the last rows of the area.
void plot_draw_with_legend(const Plot *plot, const Scene *scene, Grid *grid, Rect area);
void picture_free(Picture *picture);
bool picture_lists(const Picture *picture, const char *label);
// Writes as many entries as fit in `area`. Returns the rows that all of them need at its width.
int picture_draw_legend(const Picture *picture, Grid *grid, Rect area);
// The shape drawn nearest to a cell of the grid, within a few cells; or NO_SHAPE.
ShapeId picture_pick(const Picture *picture, int x, int y);
// The outcomes at a cell of the grid, NaN for those not shown. False outside the axes, and in
// views where a cell is no pair of outcomes.
bool picture_locate(const Picture *picture, int x, int y, double *outcomes);

// The gap so far, with its scales, for a small pane.
void plot_draw_history(const Scene *scene, Grid *grid, Rect area);
// Whether the picture is of an iteration, and not of a result that the user explores.
bool scene_tells_story(const Scene *scene);

// Append a whole document, with axes, title and legend.
void plot_write_svg(const Plot *plot, const Scene *scene, Text *out);
void plot_write_tikz(const Plot *plot, const Scene *scene, Text *out);
