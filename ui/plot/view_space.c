// Three outcomes as a wireframe in a box. The box is turned so that its best corner is the top one
// that faces the eye: from there no part of a frontier hides another.
#include "plot/views.h"

// The directions, within the cube, of the screen's right and up and of the eye.
typedef struct {
    Spot right, up, eye;
} Attitude;

static Attitude attitude_of(const Camera *camera)
{
    double yaw = camera->yaw * M_PI / 180;
    double pitch = camera->pitch * M_PI / 180;
    return (Attitude){{-sin(yaw), cos(yaw), 0},
                      {-cos(yaw) * sin(pitch), -sin(yaw) * sin(pitch), cos(pitch)},
                      {cos(yaw) * cos(pitch), sin(yaw) * cos(pitch), sin(pitch)}};
}

// The cube's extent in a direction.
static double breadth(Spot direction)
{
    return fabs(direction.x) + fabs(direction.y) + fabs(direction.z);
}

static Axis axis_of(const Stage *stage, const Box *window, int outcome)
{
    return (Axis){stage_outcome_name(stage, outcome), window->low[outcome], window->high[outcome],
                  SCALE_LINEAR};
}

static Frame solid_frame(const Stage *stage, Canvas *canvas, Rect area, const Box *window)
{
    static const double MOST_STRETCH =
        3.4; // Columns to a row for equal lengths; 2 is true to scale
    Frame frame = {.canvas = canvas, .count = 3};
    stage_axes(stage, 3, frame.axes);
    int gutter = max_int(3, ticks_choose(axis_of(stage, window, frame.axes[2]), 4).widest) + 2;
    frame.area = (Rect){area.x + gutter, area.y, area.width - gutter - 2, area.height - 1};
    Attitude attitude = attitude_of(&stage->plot->camera);
    double down = (frame.area.height - 0.01) / breadth(attitude.up);
    double across = fmin((frame.area.width - 0.01) / breadth(attitude.right), MOST_STRETCH * down);
    down = fmin(down, across / 1.6);
    frame.origin =
        (Spot){frame.area.x + frame.area.width / 2.0, frame.area.y + frame.area.height / 2.0, 0};
    for (int i = 0; i < 3; i++) {
        int outcome = frame.axes[i];
        double worse = stage_worse(stage, outcome);
        frame.start[i] = worse > 0 ? window->high[outcome] : window->low[outcome];
        frame.span[i] = worse * (window->low[outcome] - window->high[outcome]);
        frame.basis[i] = (Spot){across * spot_dot(attitude.right, spot_unit(i)),
                                -down * spot_dot(attitude.up, spot_unit(i)),
                                2 * spot_dot(attitude.eye, spot_unit(i)) / breadth(attitude.eye)};
        frame.origin = spot_add(frame.origin, -0.5, frame.basis[i]);
    }
    return frame;
}

// Of the cube's four edges along an axis, the start of the lowest, or for the upright axis the
// leftmost. These lie on the outline, where labels have room.
static Spot outer_edge(const Frame *frame, int axis)
{
    Spot outwards = axis == 2 ? (Spot){-1, 0, 0} : (Spot){0, 1, 0};
    Spot along = frame->basis[axis];
    if (axis != 2 && fabs(along.x) > 1e-6)
        outwards.x = -along.y / along.x;
    Spot start = {0};
    for (int i = 0; i < 3; i++)
        if (i != axis && spot_dot(frame->basis[i], outwards) > 0)
            start = spot_add(start, 1, spot_unit(i));
    return start;
}

static void draw_axis(const Stage *stage, const Frame *frame, const Box *window, int index)
{
    Canvas *canvas = frame->canvas;
    Axis axis = axis_of(stage, window, frame->axes[index]);
    Spot start = outer_edge(frame, index);
    Spot along = frame->basis[index];
    frame_line(frame, PEN_AXIS, start, spot_add(start, 1, spot_unit(index)));
    Spot middle = frame_place(frame, spot_add(start, 0.5, spot_unit(index)));
    bool on_left = index == 2 || middle.x < frame->area.x + frame->area.width / 2.0;
    Anchor anchor = on_left ? ANCHOR_RIGHT : ANCHOR_LEFT;
    Spot offset = index == 2 ? (Spot){-1.2, 0, 0} : (Spot){on_left ? 0.5 : -0.5, 1, 0};
    Ticks ticks = index == 2 ? ticks_choose(axis, (int)fmin(fabs(along.y) / 2, 6))
                             : ticks_across(axis, (int)fmin(0.8 * fabs(along.x), 40));
    for (int i = 0; i < ticks.count; i++) {
        double share = frame->span[index] > 0 ? ticks.shares[i] : 1 - ticks.shares[i];
        Spot at = spot_add(start, share, spot_unit(index));
        // The two floor axes meet, and the upright one stands on an end of one of them.
        if (index != 2 && (share < 0.06 || share > 0.94))
            continue;
        frame_mark(frame, PEN_TICK, at);
        canvas_text(canvas, spot_add(frame_place(frame, at), 1, offset), anchor,
                    ticks.labels[i].text, INK_AXIS);
    }
    Spot name = {middle.x + (on_left ? -1 : 1) * (ticks.widest + 2.0), middle.y + 2, 0};
    if (index == 2) {
        name = (Spot){middle.x + 0.5, middle.y - fabs(along.y) / 2 - 1, 0};
        name.y = fmax(name.y, frame->area.y + 0.5);
    }
    name.y = fmin(name.y, frame->area.y + frame->area.height + 0.5);
    canvas_text(canvas, name, anchor, axis.name, INK_STRONG);
}

static void draw_space(const Stage *stage, Canvas *canvas, Rect area, const Shot *shot)
{
    Frame frame = solid_frame(stage, canvas, area, &shot->window);
    if (frame.area.width < 4 || frame.area.height < 3)
        return;
    for (int i = 0; i < 3; i++)
        draw_axis(stage, &frame, &shot->window, i);
    layer_backdrop(stage, &frame);
    layer_shapes(stage, &frame);
    layer_marks(stage, &frame);

    const Shape *incumbent = stage_shape(stage, stage->now.incumbent);
    const double *y = incumbent ? stage_point(stage, incumbent, 0) : NULL;
    if (y && spot_in_cube(frame_point(&frame, y))) {
        Spot top = frame_point(&frame, y);
        canvas->shape = NO_SHAPE;
        frame_line(&frame, PEN_DROP, top, (Spot){top.x, top.y, 0});
    }
    int outcome = frame.axes[0];
    double zoom = (shot->whole.high[outcome] - shot->whole.low[outcome]) / fabs(frame.span[0]);
    if (zoom >= 1.5 && canvas_shows(canvas, PEN_WINDOW)) {
        char *note = string_printf("zoom %s", number_text(round(zoom), 4).text);
        canvas_text(canvas, (Spot){area.x + area.width, area.y + 0.5, 0}, ANCHOR_RIGHT, note,
                    INK_DIM);
        free(note);
    }
}

static void space_directions(const Stage *stage, double *right, double *up)
{
    Attitude attitude = attitude_of(&stage->plot->camera);
    int axes[3];
    stage_axes(stage, 3, axes);
    for (int i = 0; i < 3; i++) {
        right[axes[i]] = -stage_worse(stage, axes[i]) * spot_dot(attitude.right, spot_unit(i));
        up[axes[i]] = -stage_worse(stage, axes[i]) * spot_dot(attitude.up, spot_unit(i));
    }
}

const ViewType SPACE_VIEW = {"3d",
                             "Three outcomes as a wireframe that rotates",
                             3,
                             NULL,
                             camera_on_outcomes,
                             draw_space,
                             space_directions};
