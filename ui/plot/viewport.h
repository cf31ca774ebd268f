// A window on two or three coordinates, placed on a canvas. Views draw in its unit square or cube,
// and all clipping happens here.
#pragma once

#include "plot/blend.h"
#include "plot/canvas/canvas.h"

typedef struct {
    Canvas *canvas;
    Rect area;
    int count;                // Two or three
    int axes[3];              // Which coordinates of a point it shows
    double start[3], span[3]; // A coordinate is start + share * span
    Vec3 origin, basis[3];    // Where the unit vectors go on the canvas; z is towards the eye
    const Blend *blend;       // What a flat one has upwards, if not a coordinate; or NULL
} Viewport;

// A flat viewport that fills `area`, for coordinates `across` and `up` of `window`.
Viewport viewport_flat(Canvas *canvas, Rect area, const Box *window, int across, int up);
// The same inside axes, which it draws. `names` and `scales` are for across and up.
typedef struct {
    const char *names[2];
    Scale scales[2];
    int gutter;
} ViewportAxes;
Viewport viewport_with_axes(Canvas *canvas, Rect area, const Box *window, int across, int up,
                            ViewportAxes axes);
// Tells the canvas that a flat viewport shows two outcomes, for picture_locate().
void viewport_add_panel(const Viewport *viewport, int outcome_count);

// From the coordinates of a point, or of a direction, to the unit cube.
static inline Vec3 viewport_point(const Viewport *viewport, const double *point)
{
    double up = viewport->blend ? blend_height(viewport->blend, point) : point[viewport->axes[1]];
    return (Vec3){(point[viewport->axes[0]] - viewport->start[0]) / viewport->span[0],
                  (up - viewport->start[1]) / viewport->span[1],
                  viewport->count == 3
                      ? (point[viewport->axes[2]] - viewport->start[2]) / viewport->span[2]
                      : 0};
}
Vec3 viewport_vector(const Viewport *viewport, const double *vector);
Vec3 viewport_normal(const Viewport *viewport, const double *normal);
Vec3 viewport_xy(const Viewport *viewport, double across, double up);
// From the unit cube back to the coordinates that it shows; the others are left alone, or with a
// blend put on its slice.
void viewport_locate(const Viewport *viewport, Vec3 at, double *point);
// The way to the eye, within the cube.
Vec3 viewport_eye(const Viewport *viewport);
// From the unit cube to the canvas.
Vec3 viewport_place(const Viewport *viewport, Vec3 at);
// How many things fit without crowding, if each needs this many cells in ASCII.
int viewport_room(const Viewport *viewport, int cells);

void viewport_mark(const Viewport *viewport, Pen pen, Vec3 at);
// The same from a point's coordinates, which may be NULL.
void viewport_mark_point(const Viewport *viewport, Pen pen, const double *point);
void viewport_line(const Viewport *viewport, Pen pen, Vec3 from, Vec3 to);
// A point beyond the cube on a half-line.
Vec3 viewport_far_along(Vec3 from, Vec3 direction);
// The line or the plane through a point, as far as it is in view.
void viewport_plane(const Viewport *viewport, Pen pen, Vec3 through, Vec3 normal);
void viewport_fill(const Viewport *viewport, Pen pen, const Vec3 *corners, int count);
void viewport_outline(const Viewport *viewport, Pen pen, const Vec3 *corners, int count);
// Fills the flat box with these opposite corners.
void viewport_fill_box(const Viewport *viewport, Pen pen, Vec3 a, Vec3 b);
// Names a pin in view, on the given side unless that is too near an edge.
void viewport_label_pin(const Viewport *viewport, Vec3 at, bool leftwards, const Marks *marks,
                        int index);
// Longer words for a point, which go on the other side if they lack room.
void viewport_caption(const Viewport *viewport, Vec3 at, bool leftwards, const char *text);
// Marks a thing that the story names. Give the pen, the name, the place in the cube and any note.
void viewport_name(const Viewport *viewport, NamedMark mark);
// Says in a corner how much the picture is magnified, if it is.
void viewport_say_zoom(const Viewport *viewport, double zoom, bool right, bool top);

// A small map in a free corner of a flat viewport, showing `whole` and where the viewport lies in
// it. False if there is no need, or no room; then the given corner says the zoom instead.
bool viewport_overview(const Viewport *viewport, const Box *whole, bool right, bool top,
                       Viewport *overview);
