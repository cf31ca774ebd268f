// The views, and the layers that several of them share.
#pragma once

#include "plot/camera.h"

typedef struct {
    const char *name, *summary;
    int least_outcomes;
    bool (*fits)(const Scene *scene); // NULL if the number of outcomes decides
    Ranges (*find_ranges)(const Snapshot *snapshot);
    void (*draw)(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges);
    // The moves that go rightwards and upwards, as shares of each range of the window.
    void (*directions)(const Snapshot *snapshot, double *right, double *up);
} ViewType;

extern const ViewType OUTCOME_VIEW, SIDE_VIEW, SPACE_VIEW, PAIRS_VIEW, PARALLEL_VIEW, WEIGHTS_VIEW,
    DECISION_VIEW, BOUNDS_VIEW, GAP_VIEW;

// Draws the plot's view on any canvas.
void view_draw(const Plot *plot, const Scene *scene, Canvas *canvas, Rect area);
// For views whose window's first two ranges are across and up.
void view_flat_directions(const Snapshot *snapshot, double *right, double *up);
// For views whose first two chosen axes are.
void view_chosen_directions(const Snapshot *snapshot, double *right, double *up);

// A triangle of small viewports, one for each pair of coordinates that there is room for.
typedef struct {
    const char *prefix; // Before each outcome's name
    void (*draw)(const Snapshot *snapshot, const Viewport *viewport);
} PairPainter;
void pairs_draw(const Snapshot *snapshot, Canvas *canvas, Rect area, const Box *window,
                PairPainter painter);

// Layers of outcome space, for flat and solid viewports.
void layer_backdrop(const Snapshot *snapshot, const Viewport *viewport);
void layer_frontier(const Snapshot *snapshot, const Viewport *viewport);
void layer_levels(const Snapshot *snapshot, const Viewport *viewport);
void layer_polyblock(const Snapshot *snapshot, const Viewport *viewport);
void layer_play(const Snapshot *snapshot, const Viewport *viewport);
void layer_named_marks(const Snapshot *snapshot, const Viewport *viewport);
void layer_areas(const Snapshot *snapshot, const Viewport *viewport);
void layer_facets(const Snapshot *snapshot, const Viewport *viewport);
void layer_shapes(const Snapshot *snapshot, const Viewport *viewport);
// Where a close-up lies within the whole.
void layer_overview(const Snapshot *snapshot, const Viewport *viewport, const Box *whole);
void layer_marks(const Snapshot *snapshot, const Viewport *viewport);
// Where one of a shape's points lies in the viewport.
static inline Vec3 layer_place(const Snapshot *snapshot, const Viewport *viewport,
                               const Shape *shape, int index)
{
    return viewport_point(viewport, snapshot_point(snapshot, shape, index));
}
// The way in which each coordinate of the viewport gets worse.
Vec3 layer_worse(const Snapshot *snapshot, const Viewport *viewport);
// Takes the points' hull, and carries it far out in each of the upper image's extreme directions.
// The points may have been mirrored by the signs in `turn`.
void layer_extend_hull(const Snapshot *snapshot, const Viewport *viewport, Vec3 turn,
                       Vec3s *points);
// The corners of a triangle, or of a box in a plane, in order; returns how many, at most four.
int layer_cell_corners(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell,
                       Vec3 *corners);
// A box's edges, or else the polygon or the segment of a shape's points.
void layer_outline(const Snapshot *snapshot, const Viewport *viewport, Pen pen, const Shape *shape);
// Whether the region in play is a band beside the vertices' edges.
bool layer_has_band(const Snapshot *snapshot);
// What its shading means, for a legend.
const char *layer_play_label(const Snapshot *snapshot);
// The pen of one of the story's names.
Pen layer_name_pen(char name);
// Joins the backdrop's efficient points where they form a curve. `points` holds their outcomes or
// decisions, `stride` numbers each.
void layer_curve(const Snapshot *snapshot, const Viewport *viewport, Pen pen, const double *points,
                 int stride);

// Solids. False if the polytope cannot be drawn as one.
bool layer_polytope_solid(const Snapshot *snapshot, const Viewport *viewport);
bool solid_faces_eye(const Viewport *viewport, Vec3 normal);
// All of the face must be in sight of its first corner. Unless it is open, none of it is in play.
void solid_paint_face(const Snapshot *snapshot, const Viewport *viewport, const Vec3s *face,
                      Vec3 normal, bool is_open);
// Where it only runs along a wall of the cube, it is drawn quietly.
void solid_draw_edge(const Viewport *viewport, Pen pen, Vec3 from, Vec3 to);

// Layers of the plane of a problem's only two variables.
void layer_feasible(const Snapshot *snapshot, const Viewport *viewport);
void layer_goal_level(const Snapshot *snapshot, const Viewport *viewport, double level);
