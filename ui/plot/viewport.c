#include "plot/viewport.h"

#include "base/text/unicode.h"
#include "numeric/tolerances.h"

#include <stdio.h>

static const double LEAST_CLOSE_UP = 1.5;

Viewport viewport_flat(Canvas *canvas, Rect area, const Box *window, int across, int up)
{
    Viewport viewport = {.canvas = canvas, .area = area, .count = 2, .axes = {across, up}};
    for (int i = 0; i < 2; i++) {
        viewport.start[i] = window->low[viewport.axes[i]];
        viewport.span[i] = window->high[viewport.axes[i]] - viewport.start[i];
    }
    viewport.origin = (Vec3){area.x + HAIR, area.y + area.height - HAIR, 0};
    viewport.basis[0].x = area.width - 2 * HAIR;
    viewport.basis[1].y = 2 * HAIR - area.height;
    return viewport;
}

Viewport viewport_with_axes(Canvas *canvas, Rect area, const Box *window, int across, int up,
                            ViewportAxes axes)
{
    Axis x = {axes.names[0], window->low[across], window->high[across], axes.scales[0]};
    Axis y = {axes.names[1], window->low[up], window->high[up], axes.scales[1]};
    Rect inner = canvas->type->axes(canvas, area, x, y, axes.gutter);
    return viewport_flat(canvas, inner, window, across, up);
}

void viewport_add_panel(const Viewport *viewport, int outcome_count)
{
    Panel panel = {.area = viewport->area, .outcome_count = outcome_count};
    for (int i = 0; i < 2; i++) {
        panel.outcomes[i] = viewport->axes[i];
        panel.axes[i] =
            (Axis){.low = viewport->start[i], .high = viewport->start[i] + viewport->span[i]};
    }
    ARRAY_PUSH(viewport->canvas->panels, panel);
}

Vec3 viewport_vector(const Viewport *viewport, const double *vector)
{
    Vec3 result = {0};
    for (int i = 0; i < viewport->count; i++)
        result = vec3_add(result, vector[viewport->axes[i]] / viewport->span[i], vec3_unit(i));
    return result;
}

Vec3 viewport_normal(const Viewport *viewport, const double *normal)
{
    Vec3 result = {0};
    for (int i = 0; i < viewport->count; i++)
        result = vec3_add(result, normal[viewport->axes[i]] * viewport->span[i], vec3_unit(i));
    if (viewport->blend)
        result.y =
            vector_dot(normal, viewport->blend->slope, viewport->blend->count) * viewport->span[1];
    return result;
}

Vec3 viewport_xy(const Viewport *viewport, double across, double up)
{
    return (Vec3){(across - viewport->start[0]) / viewport->span[0],
                  (up - viewport->start[1]) / viewport->span[1], 0};
}

void viewport_locate(const Viewport *viewport, Vec3 at, double *point)
{
    for (int i = 0; i < viewport->count; i++)
        point[viewport->axes[i]] = viewport->start[i] + vec3_part(at, i) * viewport->span[i];
    if (viewport->blend)
        blend_complete(viewport->blend, point);
}

Vec3 viewport_eye(const Viewport *viewport)
{
    return (Vec3){viewport->basis[0].z, viewport->basis[1].z, viewport->basis[2].z};
}

Vec3 viewport_place(const Viewport *viewport, Vec3 at)
{
    Vec3 placed = vec3_add(viewport->origin, at.x, viewport->basis[0]);
    placed = vec3_add(placed, at.y, viewport->basis[1]);
    return vec3_add(placed, at.z, viewport->basis[2]);
}

int viewport_room(const Viewport *viewport, int cells)
{
    return viewport->area.width * viewport->area.height * viewport->canvas->fineness / cells;
}

static bool can_draw(const Viewport *viewport, Pen pen)
{
    return viewport->area.width > 0 && viewport->area.height > 0 &&
           canvas_shows(viewport->canvas, pen);
}

void viewport_mark(const Viewport *viewport, Pen pen, Vec3 at)
{
    if (vec3_in_cube(at) && can_draw(viewport, pen))
        viewport->canvas->type->mark(viewport->canvas, pen, viewport_place(viewport, at));
}

void viewport_mark_point(const Viewport *viewport, Pen pen, const double *point)
{
    if (point)
        viewport_mark(viewport, pen, viewport_point(viewport, point));
}

void viewport_line(const Viewport *viewport, Pen pen, Vec3 from, Vec3 to)
{
    if (segment_clip(&from, &to) && can_draw(viewport, pen))
        viewport->canvas->type->line(viewport->canvas, pen, viewport_place(viewport, from),
                                     viewport_place(viewport, to));
}

Vec3 viewport_far_along(Vec3 from, Vec3 direction)
{
    double reach = fabs(from.x) + fabs(from.y) + fabs(from.z) + 2;
    return vec3_add(from, reach, vec3_direction(direction));
}

void viewport_plane(const Viewport *viewport, Pen pen, Vec3 through, Vec3 normal)
{
    if (viewport->count == 2) {
        viewport_line(viewport, pen, viewport_far_along(through, (Vec3){normal.y, -normal.x, 0}),
                      viewport_far_along(through, (Vec3){-normal.y, normal.x, 0}));
        return;
    }
    Vec3s section = cube_section(through, normal);
    viewport_outline(viewport, pen, section.items, section.count);
    ARRAY_FREE(section);
}

void viewport_fill(const Viewport *viewport, Pen pen, const Vec3 *corners, int count)
{
    if (count < 3 || !can_draw(viewport, pen))
        return;
    Vec3s polygon = {0};
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(polygon, corners[i]);
    polygon_clip(&polygon);
    for (int i = 0; i < polygon.count; i++)
        polygon.items[i] = viewport_place(viewport, polygon.items[i]);
    if (polygon.count >= 3)
        viewport->canvas->type->fill(viewport->canvas, pen, &polygon);
    ARRAY_FREE(polygon);
}

void viewport_outline(const Viewport *viewport, Pen pen, const Vec3 *corners, int count)
{
    for (int i = 0; i < (count == 2 ? 1 : count); i++)
        viewport_line(viewport, pen, corners[i], corners[(i + 1) % count]);
}

void viewport_fill_box(const Viewport *viewport, Pen pen, Vec3 a, Vec3 b)
{
    if (isnan(a.x + a.y) || isnan(b.x + b.y))
        return;
    a = vec3_clamp(a);
    b = vec3_clamp(b);
    if (a.x != b.x && a.y != b.y)
        viewport_fill(viewport, pen, (Vec3[]){a, {b.x, a.y, 0}, b, {a.x, b.y, 0}}, 4);
}

void viewport_caption(const Viewport *viewport, Vec3 at, bool leftwards, const char *text)
{
    if (!vec3_in_cube(at) || viewport->area.width <= 0)
        return;
    Vec3 placed = viewport_place(viewport, at);
    int needed = utf8_width(text) + 2;
    double left = placed.x - viewport->area.x;
    leftwards = leftwards ? left >= needed : viewport->area.width - left < needed;
    placed.x += leftwards ? -1.5 : 1.5;
    canvas_text(viewport->canvas, placed, leftwards ? ANCHOR_RIGHT : ANCHOR_LEFT, text, INK_PLAIN);
}

void viewport_label_pin(const Viewport *viewport, Vec3 at, bool leftwards, const Marks *marks,
                        int index)
{
    if (!vec3_in_cube(at) || viewport->area.width <= 0)
        return;
    Vec3 placed = viewport_place(viewport, at);
    double share = (placed.x - viewport->area.x) / viewport->area.width;
    leftwards = share > (leftwards ? 0.08 : 0.85);
    placed.x += leftwards ? -1.5 : 1.5;
    char *label = pin_label(marks, index);
    canvas_text(viewport->canvas, placed, leftwards ? ANCHOR_RIGHT : ANCHOR_LEFT, label, INK_MARK);
    free(label);
}

void viewport_name(const Viewport *viewport, NamedMark mark)
{
    if (!vec3_is_sane(mark.at) || !can_draw(viewport, mark.pen))
        return;
    if (!vec3_in_cube(mark.at)) {
        mark.at = vec3_clamp(mark.at);
        char name = mark.name[0];
        snprintf(mark.name, sizeof mark.name, "(%c)", name);
        mark.note.text[0] = '\0';
    }
    mark.at = viewport_place(viewport, mark.at);
    mark.within = viewport->area;
    mark.shape = viewport->canvas->shape;
    ARRAY_PUSH(viewport->canvas->names, mark);
}

void viewport_say_zoom(const Viewport *viewport, double zoom, bool right, bool top)
{
    Rect area = viewport->area;
    if (zoom < LEAST_CLOSE_UP || !canvas_shows(viewport->canvas, PEN_WINDOW))
        return;
    Phrase note = phrase("zoom %sx", number_text(round(zoom), 4).text);
    Vec3 at = {area.x + (right ? area.width : 0), area.y + (top ? 0.5 : area.height - 0.5), 0};
    canvas_text(viewport->canvas, at, right ? ANCHOR_RIGHT : ANCHOR_LEFT, note.text, INK_DIM);
}

bool viewport_overview(const Viewport *viewport, const Box *whole, bool right, bool top,
                       Viewport *overview)
{
    Canvas *canvas = viewport->canvas;
    *overview = viewport_flat(canvas, viewport->area, whole, viewport->axes[0], viewport->axes[1]);
    Vec3 low = viewport_xy(overview, viewport->start[0], viewport->start[1]);
    Vec3 high = viewport_xy(overview, viewport->start[0] + viewport->span[0],
                            viewport->start[1] + viewport->span[1]);
    double zoom = 1 / fmin(high.x - low.x, high.y - low.y);
    if (!(zoom >= LEAST_CLOSE_UP) || !canvas_shows(canvas, PEN_WINDOW))
        return false;
    Rect inside =
        canvas->type->inset ? canvas->type->inset(canvas, viewport->area, " whole ") : (Rect){0};
    if (inside.width <= 0) {
        viewport_say_zoom(viewport, zoom, right, top);
        return false;
    }
    *overview = viewport_flat(canvas, inside, whole, viewport->axes[0], viewport->axes[1]);
    canvas->shape = NO_SHAPE;
    viewport_mark(overview, PEN_WINDOW, vec3_between(vec3_clamp(low), vec3_clamp(high), 0.5));
    return true;
}
