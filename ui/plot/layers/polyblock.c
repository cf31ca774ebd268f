// The edges of a reverse polyblock: a staircase in the plane, and steps of boxes in space.
//
// The work is done in a cube turned so that more is worse along every axis.
#include "plot/views/views.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum { FACE_COLUMNS = 512 };

static const Vec3 ALL_MIRRORED = {-1, -1, -1};

// The live corners whose boxes reach into view. Those that lie off its better sides are moved to
// just outside, which changes nothing that is seen.
static Vec3s visible_corners(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    Vec3 worse = layer_worse(snapshot, viewport);
    Vec3s corners = {0};
    ARRAY_RESERVE(corners, snapshot->shown[role].count + 1);
    for (int i = 0; i < snapshot->shown[role].count; i++) {
        const Shape *shape = snapshot_enter(snapshot, viewport->canvas, role, i);
        Vec3 at = vec3_turn(layer_place(snapshot, viewport, shape, 0), worse);
        if (!snapshot_is_gone(snapshot, shape) && at.x <= 1 && at.y <= 1 && at.z <= 1)
            corners.items[corners.count++] =
                (Vec3){at.x < 0 ? -NEAR_FACE : at.x, at.y < 0 ? -NEAR_FACE : at.y,
                       at.z < 0 ? -NEAR_FACE : at.z};
    }
    viewport->canvas->shape = NO_SHAPE;
    return corners;
}

// The boundary, from the top to the right, of all that lies above and right of some flat corner.
// Only the lowest corner of each narrow column counts, which spares a sort.
static Vec3s staircase(const Vec3s *corners, int columns)
{
    Vec3 *lowest = NEW_ARRAY(Vec3, columns + 2);
    for (int i = 0; i < corners->count; i++) {
        Vec3 at = corners->items[i];
        Vec3 *kept = &lowest[at.x < 0 ? 0 : 1 + (int)(at.x * columns)];
        if (kept->z == 0 || at.y < kept->y || (at.y == kept->y && at.x < kept->x))
            *kept = (Vec3){at.x, at.y, 1};
    }
    Vec3s steps = {0};
    double height = 2;
    for (int i = 0; i < columns + 2; i++) {
        if (lowest[i].z == 0 || lowest[i].y >= height)
            continue;
        ARRAY_PUSH(steps, (Vec3){lowest[i].x, height, 0});
        height = lowest[i].y;
        ARRAY_PUSH(steps, (Vec3){lowest[i].x, height, 0});
    }
    if (steps.count > 0)
        ARRAY_PUSH(steps, (Vec3){2, height, 0});
    free(lowest);
    return steps;
}

// The outline of the part of a box's face, square to z, that lies in no other box.
static Vec3s exposed_face(const Vec3s *corners, int index)
{
    Vec3 own = corners->items[index];
    Vec3s covers = {0};
    for (int i = 0; i < corners->count; i++) {
        Vec3 other = corners->items[i];
        if (other.z < own.z || (other.z == own.z && i < index))
            ARRAY_PUSH(covers, (Vec3){fmax(other.x, own.x), fmax(other.y, own.y), 0});
    }
    ARRAY_PUSH(covers, (Vec3){own.x, 1, 0});
    ARRAY_PUSH(covers, (Vec3){1, own.y, 0});
    Vec3s face = staircase(&covers, FACE_COLUMNS);
    ARRAY_FREE(covers);
    // The staircase runs from above the corner to the right of it; the corner closes it.
    face.items[0] = own;
    face.count = face.count > 3 ? face.count - 1 : 0;
    return face;
}

// The section by the far wall of z, which shows when the solid is seen from behind.
static Vec3s back_wall(const Vec3s *corners)
{
    Vec3s wall = staircase(corners, FACE_COLUMNS);
    ARRAY_PUSH(wall, (Vec3){1, 1, 0});
    return wall;
}

// Moves the corners outwards onto a grid, and keeps those that no other covers.
static void coarsen(Vec3s *corners)
{
    enum { SIDE = 14 };
    double lowest[SIDE][SIDE];
    for (int i = 0; i < SIDE; i++)
        vector_fill(lowest[i], INFINITY, SIDE);
    for (int i = 0; i < corners->count; i++) {
        Vec3 at = corners->items[i];
        double *kept = &lowest[clamp_int((int)(at.x * SIDE), 0, SIDE - 1)]
                              [clamp_int((int)(at.y * SIDE), 0, SIDE - 1)];
        *kept = at.z < *kept ? at.z : *kept;
    }
    corners->count = 0;
    for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
            double cover = fmin(i ? lowest[i - 1][j] : INFINITY, j ? lowest[i][j - 1] : INFINITY);
            if (lowest[i][j] < cover)
                ARRAY_PUSH(*corners, (Vec3){(double)i / SIDE, (double)j / SIDE, lowest[i][j]});
            lowest[i][j] = fmin(lowest[i][j], cover);
        }
    }
}

// Whether some box lies between a point of the surface and the eye.
static bool is_hidden(const Vec3s *corners, Vec3 at, Vec3 eye)
{
    static const double GRAZE = 0.02;
    for (int i = 0; i < corners->count; i++) {
        double enter = 0;
        double leave = INFINITY;
        for (int axis = 0; axis < 3; axis++) {
            double start = vec3_part(at, axis);
            double near = (vec3_part(corners->items[i], axis) - start) / vec3_part(eye, axis);
            double far = (1 - start) / vec3_part(eye, axis);
            enter = fmax(enter, fmin(near, far));
            leave = fmin(leave, fmax(near, far));
        }
        if (leave > enter + GRAZE)
            return true;
    }
    return false;
}

// From the best corner no step hides another. From elsewhere, each piece of an edge is tested.
static void draw_step_edge(const Viewport *viewport, const Vec3s *corners, Vec3 from, Vec3 to)
{
    enum { PIECES = 6 };
    Vec3 eye = vec3_scale(-1, viewport_eye(viewport));
    int pieces = fmax(eye.x, fmax(eye.y, eye.z)) < 0 ? 1 : PIECES;
    for (int i = 0; i < pieces; i++)
        if (pieces == 1 || !is_hidden(corners, vec3_between(from, to, (i + 0.5) / pieces), eye))
            solid_draw_edge(viewport, PEN_EDGE,
                            vec3_turn(vec3_between(from, to, (double)i / pieces), ALL_MIRRORED),
                            vec3_turn(vec3_between(from, to, (i + 1.0) / pieces), ALL_MIRRORED));
}

// The faces that are square to one axis.
static void draw_faces(const Snapshot *snapshot, const Viewport *viewport, const Vec3s *corners,
                       int axis, bool has_edges)
{
    Vec3s rolled = {0}; // So that the axis is z
    for (int i = 0; i < corners->count; i++)
        ARRAY_PUSH(rolled, vec3_roll(corners->items[i], axis + 1));
    bool is_front = solid_faces_eye(viewport, vec3_unit(axis));
    for (int i = 0; i < (is_front ? rolled.count : 1); i++) {
        Vec3s face = is_front ? exposed_face(&rolled, i) : back_wall(&rolled);
        for (int j = 0; j < face.count; j++) {
            face.items[j].z = is_front ? rolled.items[i].z : 1;
            face.items[j] = vec3_roll(vec3_clamp(face.items[j]), 2 - axis);
        }
        for (int j = 0; j < face.count && has_edges; j++)
            draw_step_edge(viewport, corners, face.items[j], face.items[(j + 1) % face.count]);
        for (int j = 0; j < face.count; j++)
            face.items[j] = vec3_turn(face.items[j], ALL_MIRRORED);
        solid_paint_face(snapshot, viewport, &face, vec3_unit(axis), is_front);
        ARRAY_FREE(face);
    }
    ARRAY_FREE(rolled);
}

static void draw_steps(const Snapshot *snapshot, const Viewport *viewport, Vec3s *corners)
{
    enum { MOST_BOXES = 150, MOST_OUTLINED = 60 };
    bool has_edges = corners->count <= min_int(viewport_room(viewport, 30), MOST_OUTLINED);
    if (corners->count > MOST_BOXES)
        coarsen(corners);
    for (int axis = 0; axis < 3; axis++)
        draw_faces(snapshot, viewport, corners, axis, has_edges);
}

static void draw_staircase(const Snapshot *snapshot, const Viewport *viewport)
{
    Vec3 worse = layer_worse(snapshot, viewport);
    Vec3s corners = visible_corners(snapshot, viewport, ROLE_CORNER);
    Vec3s steps = staircase(&corners, 16 * viewport->area.width);
    for (int i = 0; i + 1 < steps.count; i++)
        viewport_line(viewport, PEN_EDGE, vec3_turn(steps.items[i], worse),
                      vec3_turn(steps.items[i + 1], worse));
    ARRAY_FREE(steps);
    ARRAY_FREE(corners);
}

// The edges that led from the chosen corner to those that replaced it.
static void draw_cut_edges(const Snapshot *snapshot, const Viewport *viewport)
{
    const Shape *chosen = snapshot->active;
    const Ints *made = &snapshot->story.made;
    for (int i = 0; i < made->count && chosen && chosen->role == ROLE_CORNER; i++) {
        const double *from = snapshot_point(snapshot, chosen, 0);
        const double *to = snapshot_point(snapshot, snapshot_shape(snapshot, made->items[i]), 0);
        int moved = 0;
        for (int k = 0; k < snapshot->outcome_count; k++)
            moved += from[k] != to[k];
        if (moved == 1)
            viewport_line(viewport, PEN_GONE_EDGE, viewport_point(viewport, from),
                          viewport_point(viewport, to));
    }
}

void layer_polyblock(const Snapshot *snapshot, const Viewport *viewport)
{
    // In space, boxes are seen from their best corners, which make such steps too.
    Role role =
        viewport->count == 3 && snapshot->shown[ROLE_BOX].count > 0 ? ROLE_BOX : ROLE_CORNER;
    if (snapshot->shown[role].count == 0)
        return;
    if (viewport->count == 3) {
        Vec3s corners = visible_corners(snapshot, viewport, role);
        draw_steps(snapshot, viewport, &corners);
        ARRAY_FREE(corners);
    } else {
        draw_staircase(snapshot, viewport);
    }
    draw_cut_edges(snapshot, viewport);
}
