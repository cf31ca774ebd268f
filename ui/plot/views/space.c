// Three outcomes as a solid in a box. The box is turned so that its best corner is the top one
// that faces the eye: from there no part of a frontier hides another.
#include "plot/views/views.h"

#include "numeric/tolerances.h"

// The directions, within the cube, of the screen's right and up and of the eye.
typedef struct {
    Vec3 right, up, eye;
} Attitude;

// The projection is oblique: depth runs off to the right as well as up. Unturned, one face is then
// square to the screen, and edges along the axes come out as clean rows of - | and /.
static Attitude attitude_of(const Camera *camera)
{
    static const double SLANT = 0.4;
    double yaw = camera->yaw * M_PI / 180;
    double pitch = camera->pitch * M_PI / 180;
    Vec3 across = {cos(yaw), sin(yaw), 0};
    Vec3 front = {-sin(yaw), cos(yaw), 0};
    Vec3 right = vec3_add(across, -SLANT * cos(pitch), front);
    Vec3 up = vec3_add((Vec3){0, 0, cos(pitch)}, -sin(pitch), front);
    return (Attitude){right, up, vec3_cross(up, right)};
}

// The cube's extent in a direction.
static double breadth(Vec3 direction)
{
    return fabs(direction.x) + fabs(direction.y) + fabs(direction.z);
}

static Axis axis_of(const Snapshot *snapshot, const Box *window, int outcome)
{
    return (Axis){snapshot_outcome_name(snapshot, outcome), window->low[outcome],
                  window->high[outcome], SCALE_LINEAR};
}

static Viewport solid_viewport(const Snapshot *snapshot, Canvas *canvas, Rect area,
                               const Box *window)
{
    // Columns to a row for equal lengths. 2 is true to scale, but a small screen has none to spare.
    static const double MOST_STRETCH = 3.2;
    Viewport viewport = {.canvas = canvas, .count = 3};
    snapshot_axes(snapshot, 3, viewport.axes);
    int left = max_int(3, ticks_choose(axis_of(snapshot, window, viewport.axes[2]), 4).widest) + 1;
    int right = max_int(3, ticks_choose(axis_of(snapshot, window, viewport.axes[1]), 4).widest) + 1;
    viewport.area = (Rect){area.x + left, area.y, area.width - left - right, area.height - 1};
    Attitude attitude = attitude_of(&snapshot->plot->camera);
    double down = (viewport.area.height - 1) / breadth(attitude.up);
    double across = fmin((viewport.area.width - 1) / breadth(attitude.right), MOST_STRETCH * down);
    down = fmin(down, across / 1.6);
    viewport.origin = (Vec3){viewport.area.x + viewport.area.width / 2.0,
                             viewport.area.y + viewport.area.height / 2.0, 0};
    for (int i = 0; i < 3; i++) {
        int outcome = viewport.axes[i];
        double worse = snapshot_worse(snapshot, outcome);
        viewport.start[i] = worse > 0 ? window->high[outcome] : window->low[outcome];
        viewport.span[i] = worse * (window->low[outcome] - window->high[outcome]);
        viewport.basis[i] =
            (Vec3){across * vec3_part(attitude.right, i), -down * vec3_part(attitude.up, i),
                   2 * vec3_part(attitude.eye, i) / breadth(attitude.eye)};
        viewport.origin = vec3_add(viewport.origin, -0.5, viewport.basis[i]);
    }
    return viewport;
}

// The way from an axis to its labels: left of the upright one, and below or beside the others.
static Vec3 outwards_of(const Viewport *viewport, int axis)
{
    Vec3 along = viewport->basis[axis];
    if (axis == 2 || fabs(along.x) < LEVEL_LINE)
        return (Vec3){axis == 2 ? -1 : 1, 0, 0};
    return (Vec3){-along.y / along.x, 1, 0};
}

// Of the cube's four edges along an axis, the start of the one on the outline that has the labels.
static Vec3 outer_edge(const Viewport *viewport, int axis)
{
    Vec3 start = {0};
    for (int i = 0; i < 3; i++)
        if (i != axis && vec3_dot(viewport->basis[i], outwards_of(viewport, axis)) > 0)
            start = vec3_add(start, 1, vec3_unit(i));
    return start;
}

// Where an axis's words go.
typedef struct {
    bool level; // Below it, not beside it
    Anchor anchor;
    Vec3 offset; // From a tick to its label
    Vec3 name;
} Lettering;

static Lettering lettering_of(const Viewport *viewport, int axis, Vec3 first, Vec3 last)
{
    Vec3 along = viewport->basis[axis];
    bool on_left = outwards_of(viewport, axis).x < 0;
    if (axis != 2 && fabs(along.x) > 4 * fabs(along.y)) {
        Vec3 end = (first.x < last.x) == on_left ? first : last;
        return (Lettering){true, ANCHOR_CENTRE, {0, 1, 0}, {end.x, end.y + 1, 0}};
    }
    Vec3 offset = {(on_left ? -1 : 1) * (axis == 2 ? 1 : 2.5), 0, 0};
    Vec3 top = first.y < last.y ? first : last;
    return (Lettering){false,
                       on_left ? ANCHOR_RIGHT : ANCHOR_LEFT,
                       offset,
                       {top.x + offset.x, fmax(top.y - 1, viewport->area.y + 0.5), 0}};
}

static void draw_axis(const Snapshot *snapshot, const Viewport *viewport, const Box *window,
                      int index)
{
    Axis axis = axis_of(snapshot, window, viewport->axes[index]);
    Vec3 start = outer_edge(viewport, index);
    Vec3 end = vec3_add(start, 1, vec3_unit(index));
    Vec3 along = viewport->basis[index];
    viewport_line(viewport, PEN_AXIS, start, end);
    Lettering words = lettering_of(viewport, index, viewport_place(viewport, start),
                                   viewport_place(viewport, end));
    Ticks ticks = ticks_across(axis, (int)fabs(along.x));
    // It takes two labels to show which way an axis runs.
    int most = (int)fmin(fabs(along.y) / 2 + 1, 6);
    while (!words.level && (ticks = ticks_choose(axis, most)).count < 2 && most < 6)
        most++;
    canvas_text(viewport->canvas, words.name, words.anchor, axis.name, INK_STRONG);
    for (int i = 0; i < ticks.count; i++) {
        double share = viewport->span[index] > 0 ? ticks.shares[i] : 1 - ticks.shares[i];
        Vec3 at = vec3_between(start, end, share);
        if (canvas_text(viewport->canvas, vec3_add(viewport_place(viewport, at), 1, words.offset),
                        words.anchor, ticks.labels[i].text, INK_AXIS))
            viewport_mark(viewport, PEN_TICK, at);
    }
}

static void draw_space(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    Viewport viewport = solid_viewport(snapshot, canvas, area, &ranges->window);
    if (viewport.area.width < 4 || viewport.area.height < 3)
        return;
    for (int i = 0; i < 3; i++)
        draw_axis(snapshot, &viewport, &ranges->window, i);
    layer_backdrop(snapshot, &viewport);
    layer_shapes(snapshot, &viewport);
    layer_marks(snapshot, &viewport);
    viewport.area = area;
    viewport_say_zoom(&viewport, ranges_zoom(ranges), false, true);
}

static void space_directions(const Snapshot *snapshot, double *right, double *up)
{
    Attitude attitude = attitude_of(&snapshot->plot->camera);
    int axes[3];
    snapshot_axes(snapshot, 3, axes);
    for (int i = 0; i < 3; i++) {
        right[axes[i]] = -snapshot_worse(snapshot, axes[i]) * vec3_part(attitude.right, i);
        up[axes[i]] = -snapshot_worse(snapshot, axes[i]) * vec3_part(attitude.up, i);
    }
}

const ViewType SPACE_VIEW = {"3d",
                             "Three outcomes as a solid that rotates",
                             3,
                             NULL,
                             camera_on_body,
                             draw_space,
                             space_directions};
