// Cells that have an extent in outcome space: triangles and boxes.
#include "plot/views/views.h"

int layer_cell_corners(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell,
                       Vec3 *corners)
{
    for (int i = 0; i < cell->point_count; i++)
        corners[i] = layer_place(snapshot, viewport, cell, i);
    if (cell->role != ROLE_BOX)
        return cell->point_count;
    corners[2] = corners[1];
    corners[1].y = corners[0].y;
    corners[3] = (Vec3){corners[0].x, corners[2].y, 0};
    return 4;
}

// The face of a box that is square to an axis and looks towards the eye.
static void box_face(const Viewport *viewport, Vec3 a, Vec3 b, int axis, Vec3 *corners)
{
    a = vec3_roll(vec3_clamp(a), axis + 1);
    b = vec3_roll(vec3_clamp(b), axis + 1);
    double level = solid_faces_eye(viewport, vec3_unit(axis)) ? fmax(a.z, b.z) : fmin(a.z, b.z);
    for (int i = 0; i < 4; i++)
        corners[i] =
            vec3_roll((Vec3){i == 1 || i == 2 ? b.x : a.x, i >= 2 ? b.y : a.y, level}, 2 - axis);
}

static void draw_box(const Snapshot *snapshot, const Viewport *viewport, Pen pen, const Shape *box)
{
    Vec3 corners[4] = {0};
    Vec3 best = layer_place(snapshot, viewport, box, 0);
    Vec3 worst = layer_place(snapshot, viewport, box, 1);
    Vec3 size = vec3_add(vec3_clamp(best), -1, vec3_clamp(worst));
    for (int axis = 0; axis < 3 && fabs(size.x * size.y * size.z) > 0; axis++) {
        box_face(viewport, best, worst, axis, corners);
        viewport_outline(viewport, pen, corners, 4);
    }
}

void layer_outline(const Snapshot *snapshot, const Viewport *viewport, Pen pen, const Shape *shape)
{
    int count = shape->point_count;
    Vec3 corners[4] = {0};
    if (shape->role != ROLE_BOX)
        for (int i = 0; i < (count > 2 ? count : count - 1); i++)
            viewport_line(viewport, pen, layer_place(snapshot, viewport, shape, i),
                          layer_place(snapshot, viewport, shape, (i + 1) % count));
    else if (viewport->count == 3)
        draw_box(snapshot, viewport, pen, shape);
    else
        viewport_outline(viewport, pen, corners,
                         layer_cell_corners(snapshot, viewport, shape, corners));
}

// Cells are shown by their shading. Outlines would blot it out in ASCII, and tangle where boxes
// overlap or stand in space.
static Pen outline_pen(const Snapshot *snapshot, const Viewport *viewport, const Shape *cell)
{
    bool is_fine = viewport->canvas->fineness > 1 && snapshot->outcome_count == 2;
    bool is_detailed = viewport->canvas->plot->detailed[LAYER_CELLS];
    bool is_box = cell->role == ROLE_BOX;
    if (cell == snapshot->active)
        return snapshot_is_gone(snapshot, cell) ? PEN_GONE_EDGE : PEN_ACTIVE_EDGE;
    if (snapshot_is_gone(snapshot, cell))
        return cell->fate != FATE_REPLACED && viewport->count == 2 ? PEN_GONE_EDGE : PEN_NONE;
    if (snapshot_name(snapshot, cell) && (is_fine || !is_box))
        return PEN_NEW_EDGE;
    bool has_room = snapshot->shown[cell->role].count <= viewport_room(viewport, 20);
    return is_detailed || (is_fine && has_room && !is_box) ? PEN_EDGE : PEN_NONE;
}

static void draw_areas(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    for (int i = 0; i < snapshot->shown[role].count; i++) {
        const Shape *cell = snapshot_enter(snapshot, viewport->canvas, role, i);
        Pen pen = outline_pen(snapshot, viewport, cell);
        if (pen != PEN_NONE)
            layer_outline(snapshot, viewport, pen, cell);
        Vec3 first = layer_place(snapshot, viewport, cell, 0);
        Vec3 second = layer_place(snapshot, viewport, cell, 1);
        viewport_mark(viewport, snapshot_marker(snapshot, cell),
                      role == ROLE_BOX ? vec3_between(first, second, 0.5) : second);
    }
}

void layer_areas(const Snapshot *snapshot, const Viewport *viewport)
{
    draw_areas(snapshot, viewport, ROLE_TRIANGLE);
    draw_areas(snapshot, viewport, ROLE_BOX);
}
