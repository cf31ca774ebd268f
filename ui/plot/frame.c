#include "plot/frame.h"

// Keeps the far edges of a frame inside its last column and row.
static const double HAIR = 1e-6;

Frame frame_flat(Canvas *canvas, Rect area, const Box *window, int across, int up)
{
    Frame frame = {.canvas = canvas, .area = area, .count = 2, .axes = {across, up}};
    for (int i = 0; i < 2; i++) {
        frame.start[i] = window->low[frame.axes[i]];
        frame.span[i] = window->high[frame.axes[i]] - frame.start[i];
    }
    frame.origin = (Spot){area.x + HAIR, area.y + area.height - HAIR, 0};
    frame.basis[0].x = area.width - 2 * HAIR;
    frame.basis[1].y = 2 * HAIR - area.height;
    return frame;
}

Frame frame_with_axes(Canvas *canvas, Rect area, const Box *window, int across, int up,
                      FrameAxes axes)
{
    Axis x = {axes.names[0], window->low[across], window->high[across], axes.scales[0]};
    Axis y = {axes.names[1], window->low[up], window->high[up], axes.scales[1]};
    Rect inner = canvas->type->axes(canvas, area, x, y, axes.gutter);
    return frame_flat(canvas, inner, window, across, up);
}

Spot frame_vector(const Frame *frame, const double *vector)
{
    Spot result = {0};
    for (int i = 0; i < frame->count; i++)
        result = spot_add(result, vector[frame->axes[i]] / frame->span[i], spot_unit(i));
    return result;
}

Spot frame_normal(const Frame *frame, const double *normal)
{
    Spot result = {0};
    for (int i = 0; i < frame->count; i++)
        result = spot_add(result, normal[frame->axes[i]] * frame->span[i], spot_unit(i));
    return result;
}

Spot frame_xy(const Frame *frame, double across, double up)
{
    return (Spot){(across - frame->start[0]) / frame->span[0],
                  (up - frame->start[1]) / frame->span[1], 0};
}

Spot frame_place(const Frame *frame, Spot at)
{
    Spot placed = spot_add(frame->origin, at.x, frame->basis[0]);
    placed = spot_add(placed, at.y, frame->basis[1]);
    return spot_add(placed, at.z, frame->basis[2]);
}

int frame_room(const Frame *frame, int cells)
{
    return frame->area.width * frame->area.height * frame->canvas->fineness / cells;
}

static bool can_draw(const Frame *frame, Pen pen)
{
    return frame->area.width > 0 && frame->area.height > 0 && canvas_shows(frame->canvas, pen);
}

void frame_mark(const Frame *frame, Pen pen, Spot at)
{
    if (spot_in_cube(at) && can_draw(frame, pen))
        frame->canvas->type->mark(frame->canvas, pen, frame_place(frame, at));
}

void frame_line(const Frame *frame, Pen pen, Spot from, Spot to)
{
    if (segment_clip(&from, &to) && can_draw(frame, pen))
        frame->canvas->type->line(frame->canvas, pen, frame_place(frame, from),
                                  frame_place(frame, to));
}

Spot frame_far_along(Spot from, Spot direction)
{
    double reach = fabs(from.x) + fabs(from.y) + fabs(from.z) + 2;
    return spot_add(from, reach, spot_direction(direction));
}

void frame_plane(const Frame *frame, Pen pen, Spot through, Spot normal)
{
    if (frame->count == 2) {
        frame_line(frame, pen, frame_far_along(through, (Spot){normal.y, -normal.x, 0}),
                   frame_far_along(through, (Spot){-normal.y, normal.x, 0}));
        return;
    }
    Spots section = cube_section(through, normal);
    frame_outline(frame, pen, section.items, section.count);
    ARRAY_FREE(section);
}

void frame_fill(const Frame *frame, Pen pen, const Spot *corners, int count)
{
    if (count < 3 || !can_draw(frame, pen))
        return;
    Spots polygon = {0};
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(polygon, corners[i]);
    polygon_clip(&polygon);
    for (int i = 0; i < polygon.count; i++)
        polygon.items[i] = frame_place(frame, polygon.items[i]);
    if (polygon.count >= 3)
        frame->canvas->type->fill(frame->canvas, pen, &polygon);
    ARRAY_FREE(polygon);
}

void frame_outline(const Frame *frame, Pen pen, const Spot *corners, int count)
{
    for (int i = 0; i < (count == 2 ? 1 : count); i++)
        frame_line(frame, pen, corners[i], corners[(i + 1) % count]);
}

void frame_fill_box(const Frame *frame, Pen pen, Spot a, Spot b)
{
    if (isnan(a.x + a.y) || isnan(b.x + b.y))
        return;
    a = spot_clamp(a);
    b = spot_clamp(b);
    if (a.x != b.x && a.y != b.y)
        frame_fill(frame, pen, (Spot[]){a, {b.x, a.y, 0}, b, {a.x, b.y, 0}}, 4);
}

void frame_label(const Frame *frame, Spot at, bool leftwards, const char *text)
{
    if (!spot_in_cube(at) || frame->area.width <= 0)
        return;
    Spot placed = frame_place(frame, at);
    double share = (placed.x - frame->area.x) / frame->area.width;
    leftwards = share > (leftwards ? 0.08 : 0.85);
    placed.x += leftwards ? -1.5 : 1.5;
    canvas_text(frame->canvas, placed, leftwards ? ANCHOR_RIGHT : ANCHOR_LEFT, text, INK_MARK);
}

bool frame_overview(const Frame *frame, const Box *whole, bool right, bool top, Frame *overview)
{
    Canvas *canvas = frame->canvas;
    Rect area = frame->area;
    Rect box = {.width = clamp_int(area.width / 4, 13, 30),
                .height = clamp_int(area.height / 4, 5, 10)};
    box.x = right ? area.x + area.width - box.width : area.x;
    box.y = top ? area.y : area.y + area.height - box.height;
    *overview = frame_flat(canvas, box, whole, frame->axes[0], frame->axes[1]);
    Spot low = frame_xy(overview, frame->start[0], frame->start[1]);
    Spot high =
        frame_xy(overview, frame->start[0] + frame->span[0], frame->start[1] + frame->span[1]);
    low = spot_clamp(low);
    high = spot_clamp(high);
    if (!canvas->type->inset || !canvas_shows(canvas, PEN_WINDOW) || area.width < 36 ||
        area.height < 11 || (high.x - low.x) * (high.y - low.y) > 0.3)
        return false;
    *overview =
        frame_flat(canvas, canvas->type->inset(canvas, box), whole, frame->axes[0], frame->axes[1]);
    canvas->shape = NO_SHAPE;
    frame_mark(overview, PEN_WINDOW, spot_between(low, high, 0.5));
    return true;
}
