// The faces of a solid, shaded by the way in which they look and by what is still in play; and the
// outer polytope as such a solid. In a solid viewport, 0 is the worse end of every axis.
#include "plot/views/views.h"

#include "numeric/tolerances.h"

bool solid_faces_eye(const Viewport *viewport, Vec3 normal)
{
    return vec3_dot(normal, viewport_eye(viewport)) > 0;
}

// 0 for the side, 1 for the front and 2 for the top.
static int tone_of(Vec3 normal)
{
    if (fabs(normal.z) >= fmax(fabs(normal.x), fabs(normal.y)))
        return 2;
    return fabs(normal.y) >= fabs(normal.x);
}

typedef struct {
    const Snapshot *snapshot;
    const Viewport *viewport;
    Pen pen;
} Painter;

static double gain_at(const Painter *painter, Vec3 at)
{
    double y[3];
    viewport_locate(painter->viewport, at, y);
    return snapshot_gain(painter->snapshot, y);
}

// Fills the part of a triangle that beats the best point, taking the goal as linear over it.
static void fill_gain(const Painter *painter, const Vec3 *corners, const double *gains)
{
    Vec3 part[4];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3;
        if (gains[i] > 0)
            part[count++] = corners[i];
        if ((gains[i] > 0) != (gains[next] > 0))
            part[count++] =
                vec3_between(corners[i], corners[next], gains[i] / (gains[i] - gains[next]));
    }
    viewport_fill(painter->viewport, painter->pen, part, count);
}

// Divides a triangle into rows of small ones, each about three cells long.
static void paint_triangle(const Painter *painter, Vec3 a, Vec3 b, Vec3 c)
{
    enum { MOST_ROWS = 12 };
    Vec3 along = vec3_add(b, -1, a);
    Vec3 across = vec3_add(c, -1, a);
    double length = sqrt(fmax(vec3_dot(along, along), vec3_dot(across, across)));
    int rows = (int)clamp(ceil(length * MOST_ROWS), 1, MOST_ROWS);
    Vec3 nodes[MOST_ROWS + 1][MOST_ROWS + 1];
    double gains[MOST_ROWS + 1][MOST_ROWS + 1];
    bool is_whole = true;
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; i + j <= rows; j++) {
            nodes[i][j] = vec3_add(vec3_add(a, (double)i / rows, along), (double)j / rows, across);
            gains[i][j] = gain_at(painter, nodes[i][j]);
            is_whole &= gains[i][j] > 0;
        }
    }
    if (is_whole) {
        viewport_fill(painter->viewport, painter->pen, (Vec3[]){a, b, c}, 3);
        return;
    }
    for (int i = 0; i < rows; i++)
        for (int j = 0; i + j < rows; j++)
            for (int k = 0; k <= (i + j + 1 < rows); k++)
                fill_gain(painter, (Vec3[]){nodes[i + k][j + k], nodes[i + 1][j], nodes[i][j + 1]},
                          (double[]){gains[i + k][j + k], gains[i + 1][j], gains[i][j + 1]});
}

void solid_paint_face(const Snapshot *snapshot, const Viewport *viewport, const Vec3s *face,
                      Vec3 normal, bool is_open)
{
    Painter painter = {snapshot, viewport, (Pen)(PEN_PLAY_SIDE + tone_of(normal))};
    bool is_frontier = snapshot->timeline->header.aim == AIM_FRONTIER;
    viewport->canvas->play_label = is_frontier ? "the frontier lies just under this surface"
                                               : "a better point can only be here or behind";
    viewport_fill(viewport, (Pen)(PEN_BODY_SIDE + tone_of(normal)), face->items, face->count);
    if (!is_open)
        return;
    if (!snapshot_has_level(snapshot) || snapshot->outcome_count != 3) {
        viewport_fill(viewport, painter.pen, face->items, face->count);
        return;
    }
    for (int i = 1; i + 1 < face->count; i++)
        paint_triangle(&painter, face->items[0], face->items[i], face->items[i + 1]);
}

void solid_draw_edge(const Viewport *viewport, Pen pen, Vec3 from, Vec3 to)
{
    for (int axis = 0; axis < 3; axis++) {
        double a = vec3_part(from, axis);
        double b = vec3_part(to, axis);
        if (fmin(a, b) >= 1 - ON_FACE || fmax(a, b) <= ON_FACE)
            pen = PEN_RIM;
    }
    viewport_line(viewport, pen, vec3_clamp(from), vec3_clamp(to));
}

// All of the polytope has normal . point <= limit.
typedef struct {
    Vec3 normal;
    double limit;
    Vec3s corners;
    bool is_wall, is_new;
    ShapeId shape;
} Face;

typedef ARRAY(Face) Faces;

static bool reaches_beyond(const Vec3s *corners, const Face *plane)
{
    for (int i = 0; i < corners->count; i++)
        if (vec3_dot(plane->normal, corners->items[i]) > plane->limit + ON_FACE)
            return true;
    return false;
}

static void cut_solid(Faces *faces, Face face)
{
    double size = sqrt(vec3_dot(face.normal, face.normal));
    face.normal = vec3_scale(1 / size, face.normal);
    face.limit /= size;
    bool cuts = false;
    for (int i = 0; i < faces->count && isfinite(face.limit) && vec3_is_sane(face.normal); i++) {
        if (reaches_beyond(&faces->items[i].corners, &face)) {
            polygon_cut(&faces->items[i].corners, face.normal, face.limit);
            cuts = true;
        }
    }
    if (!cuts)
        return;
    face.corners = cube_section(vec3_scale(face.limit, face.normal), face.normal);
    for (int i = 0; i < faces->count; i++)
        if (reaches_beyond(&face.corners, &faces->items[i]))
            polygon_cut(&face.corners, faces->items[i].normal, faces->items[i].limit);
    ARRAY_PUSH(*faces, face);
}

static Faces cube_faces(void)
{
    Faces faces = {0};
    for (int i = 0; i < 6; i++) {
        Vec3 axis = vec3_unit(i / 2);
        ARRAY_PUSH(faces, (Face){.normal = vec3_scale(i % 2 ? 1 : -1, axis),
                                 .limit = i % 2,
                                 .corners = cube_section(vec3_scale(i % 2, axis), axis),
                                 .is_wall = true,
                                 .shape = NO_SHAPE});
    }
    return faces;
}

// The polytope's first sides are those of the box around its vertices.
static void cut_to_vertices(const Snapshot *snapshot, const Viewport *viewport, Faces *faces)
{
    Box box = box_empty();
    for (int i = 0; i < snapshot->shown[ROLE_VERTEX].count; i++) {
        const Shape *vertex = snapshot_member(snapshot, ROLE_VERTEX, i);
        Vec3 at = layer_place(snapshot, viewport, vertex, 0);
        if (!snapshot_is_gone(snapshot, vertex))
            box_add(&box, (double[]){at.x, at.y, at.z}, 3);
    }
    bool is_closed = snapshot->shown[ROLE_OPEN_EDGE].count == 0;
    for (int axis = 0; axis < 3; axis++) {
        Face side = {.normal = vec3_unit(axis), .limit = box.high[axis], .shape = NO_SHAPE};
        cut_solid(faces, side);
        side.normal = vec3_scale(-1, side.normal);
        side.limit = -box.low[axis];
        side.is_wall = true;
        if (is_closed)
            cut_solid(faces, side);
    }
}

static Vec3 direction_at(const Snapshot *snapshot, const Viewport *viewport, int index)
{
    const Shape *way = snapshot_member(snapshot, ROLE_DIRECTION, index);
    return vec3_direction(viewport_vector(viewport, snapshot_point(snapshot, way, 0)));
}

// Under another ordering cone they are the cone's own sides, each moved out to the last vertex.
static void cut_to_cone(const Snapshot *snapshot, const Viewport *viewport, Faces *faces)
{
    int count = snapshot->shown[ROLE_DIRECTION].count;
    for (int pair = 0; pair < count * count; pair++) {
        Face side = {.normal = vec3_cross(direction_at(snapshot, viewport, pair / count),
                                          direction_at(snapshot, viewport, pair % count)),
                     .limit = -INFINITY,
                     .shape = NO_SHAPE};
        bool is_side = vec3_dot(side.normal, side.normal) > ON_FACE;
        for (int i = 0; i < count && is_side; i++)
            is_side = vec3_dot(side.normal, direction_at(snapshot, viewport, i)) <= ON_FACE;
        for (int i = 0; i < snapshot->shown[ROLE_VERTEX].count && is_side; i++) {
            const Shape *vertex = snapshot_member(snapshot, ROLE_VERTEX, i);
            Vec3 at = layer_place(snapshot, viewport, vertex, 0);
            if (!snapshot_is_gone(snapshot, vertex))
                side.limit = fmax(side.limit, vec3_dot(side.normal, at));
        }
        if (is_side)
            cut_solid(faces, side);
    }
}

// The latest cut comes first. False if there were too many to use all: the solid is then a little
// larger than the polytope.
static bool apply_cuts(const Snapshot *snapshot, const Viewport *viewport, Faces *faces)
{
    enum { MOST_FACES = 160, MOST_TRIED = 1000 };
    const Ints *cuts = &snapshot->shown[ROLE_CUT];
    for (int i = 0, tried = 0; i < cuts->count; i++) {
        ShapeId id = cuts->items[(i + cuts->count - 1) % cuts->count];
        const Shape *cut = snapshot_shape(snapshot, id);
        Vec3 inwards = viewport_normal(viewport, snapshot_point(snapshot, cut, 0));
        Face face = {.normal = vec3_scale(-1, inwards),
                     .is_new = snapshot_is_new(snapshot, cut),
                     .shape = id};
        face.limit = vec3_dot(face.normal, layer_place(snapshot, viewport, cut, 1));
        double reach = fmax(face.normal.x, 0) + fmax(face.normal.y, 0) + fmax(face.normal.z, 0);
        if (!snapshot_has_cut(snapshot, cut) || reach <= face.limit)
            continue;
        if (faces->count >= MOST_FACES || ++tried > MOST_TRIED)
            return false;
        cut_solid(faces, face);
    }
    return true;
}

// A frontier's face is settled once all its vertices are attained.
static bool is_open(const Snapshot *snapshot, const Viewport *viewport, const Face *face)
{
    enum { MOST_VERTICES = 1000 };
    const Ints *vertices = &snapshot->shown[ROLE_VERTEX];
    if (snapshot->timeline->header.aim != AIM_FRONTIER)
        return true;
    if (face->is_wall || snapshot->now.error == 0)
        return false;
    for (int i = 0; i < vertices->count && vertices->count <= MOST_VERTICES; i++) {
        const Shape *vertex = snapshot_member(snapshot, ROLE_VERTEX, i);
        Vec3 at = layer_place(snapshot, viewport, vertex, 0);
        if (!snapshot_is_gone(snapshot, vertex) && vertex->value != 0 &&
            vec3_dot(face->normal, at) > face->limit - NEAR_FACE)
            return true;
    }
    return vertices->count > MOST_VERTICES;
}

// What is left of a vertex may be too small to see, so each of a few open ones gets a mark and a
// patch of a few characters.
static void patch_open_vertices(const Snapshot *snapshot, const Viewport *viewport)
{
    enum { FEW = 6 };
    const Ints *vertices = &snapshot->shown[ROLE_VERTEX];
    Canvas *canvas = viewport->canvas;
    if (!snapshot_has_level(snapshot) || snapshot->story.open_count > FEW ||
        !canvas_shows(canvas, PEN_PLAY) || !canvas->type->inset)
        return;
    for (int i = 0; i < vertices->count; i++) {
        const Shape *vertex = snapshot_enter(snapshot, canvas, ROLE_VERTEX, i);
        Vec3 at = layer_place(snapshot, viewport, vertex, 0);
        if (!story_is_open(&snapshot->story, vertex) || !vec3_in_cube(at))
            continue;
        Vec3 patch[] = {at, vec3_add(at, -0.15, vec3_unit(0)), vec3_add(at, -0.15, vec3_unit(2))};
        viewport_fill(viewport, PEN_PLAY, patch, 3);
        viewport_mark(viewport, snapshot_marker(snapshot, vertex), at);
    }
}

bool layer_polytope_solid(const Snapshot *snapshot, const Viewport *viewport)
{
    enum { MOST_DIRECTIONS = 24 };
    int directions = snapshot->shown[ROLE_DIRECTION].count;
    bool has_cone = snapshot_has_cone(snapshot);
    if (snapshot->outcome_count != 3 || snapshot->shown[ROLE_VERTEX].count == 0 ||
        (has_cone && (directions < 3 || directions > MOST_DIRECTIONS)))
        return false;
    Faces faces = cube_faces();
    (has_cone ? cut_to_cone : cut_to_vertices)(snapshot, viewport, &faces);
    bool has_edges =
        apply_cuts(snapshot, viewport, &faces) && faces.count <= 12 + viewport_room(viewport, 40);
    for (int i = 0; i < faces.count; i++) {
        Face *face = &faces.items[i];
        const Vec3s *corners = &face->corners;
        viewport->canvas->shape = face->shape;
        if (corners->count >= 3 && solid_faces_eye(viewport, face->normal)) {
            solid_paint_face(snapshot, viewport, corners, face->normal,
                             is_open(snapshot, viewport, face));
            viewport_fill(viewport, face->is_new ? PEN_FACE : PEN_NONE, corners->items,
                          corners->count);
            Pen pen = face->is_new ? PEN_NEW_EDGE : (has_edges ? PEN_EDGE : PEN_NONE);
            for (int j = 0; j < corners->count; j++)
                solid_draw_edge(viewport, pen, corners->items[j],
                                corners->items[(j + 1) % corners->count]);
        }
        ARRAY_FREE(face->corners);
    }
    ARRAY_FREE(faces);
    patch_open_vertices(snapshot, viewport);
    return true;
}
