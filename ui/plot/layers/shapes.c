// The timeline's shapes in outcome space.
#include "plot/views/views.h"

#include "base/memory.h"

static Vec3 edge_end(const Snapshot *snapshot, const Viewport *viewport, const Shape *edge)
{
    if (edge->role != ROLE_OPEN_EDGE)
        return layer_place(snapshot, viewport, edge, 1);
    return viewport_far_along(layer_place(snapshot, viewport, edge, 0),
                              viewport_vector(viewport, snapshot_point(snapshot, edge, 1)));
}

// Whether a role's segments can be told apart. In a plane of all the outcomes they never cross.
static bool has_room(const Snapshot *snapshot, const Viewport *viewport, Role role, int cells)
{
    int room = viewport_room(viewport, cells);
    for (int i = 0; i < snapshot->shown[role].count && room >= 0 && snapshot->outcome_count > 2;
         i++) {
        const Shape *edge = snapshot_enter(snapshot, viewport->canvas, role, i);
        Vec3 from = layer_place(snapshot, viewport, edge, 0);
        Vec3 to = edge_end(snapshot, viewport, edge);
        room -= segment_clip(&from, &to);
    }
    return room >= 0;
}

// A solid has drawn its own live edges.
static void draw_edges(const Snapshot *snapshot, const Viewport *viewport, Role role, bool is_solid)
{
    bool all = !is_solid && has_room(snapshot, viewport, ROLE_EDGE, 12);
    const Ints *shown = all ? &snapshot->shown[role] : &snapshot->changed[role];
    for (int i = 0; i < shown->count; i++) {
        const Shape *edge = &snapshot->timeline->shapes.items[shown->items[i]];
        viewport->canvas->shape = shown->items[i];
        Vec3 from = layer_place(snapshot, viewport, edge, 0);
        Vec3 to = edge_end(snapshot, viewport, edge);
        if (snapshot_is_gone(snapshot, edge))
            viewport_line(viewport, PEN_GONE_EDGE, from, to);
        else if (!is_solid)
            viewport_line(viewport, PEN_EDGE, from, to);
    }
}

// The outline of the polytope's shadow, as it is or as it was.
static void draw_silhouette(const Snapshot *snapshot, const Viewport *viewport, Pen pen)
{
    Vec3s hull = {0};
    for (int i = 0; i < snapshot->shown[ROLE_VERTEX].count; i++) {
        const Shape *vertex = snapshot_member(snapshot, ROLE_VERTEX, i);
        if (pen == PEN_GONE_EDGE || !snapshot_is_gone(snapshot, vertex))
            ARRAY_PUSH(hull, layer_place(snapshot, viewport, vertex, 0));
    }
    polygon_hull(&hull);
    polygon_extend(&hull, layer_worse(snapshot, viewport));
    viewport->canvas->shape = NO_SHAPE;
    viewport_outline(viewport, pen, hull.items, hull.count);
    ARRAY_FREE(hull);
}

// In ASCII a chord would fill the sliver of shading that it bounds.
static void draw_chords(const Snapshot *snapshot, const Viewport *viewport)
{
    const Canvas *canvas = viewport->canvas;
    bool is_wanted =
        snapshot->outcome_count == 2 &&
        (canvas->fineness > 1 || !layer_has_band(snapshot) || !canvas_shows(canvas, PEN_PLAY));
    if (!(is_wanted || canvas->plot->detailed[LAYER_HULL]) ||
        !has_room(snapshot, viewport, ROLE_CHORD, 100))
        return;
    for (int i = 0; i < snapshot->shown[ROLE_CHORD].count; i++) {
        const Shape *chord = snapshot_enter(snapshot, viewport->canvas, ROLE_CHORD, i);
        if (!snapshot_is_gone(snapshot, chord))
            layer_outline(snapshot, viewport, PEN_CHORD, chord);
    }
}

// A plane that has not cut yet is the news of its step, and is outlined even without detail.
static void draw_cut(const Snapshot *snapshot, const Viewport *viewport)
{
    const Shape *cut = snapshot_latest(snapshot, ROLE_CUT);
    if (!cut || !snapshot_is_new(snapshot, cut) ||
        (viewport->count != snapshot->outcome_count && !viewport->blend))
        return;
    bool is_pending = snapshot->now.phase == PHASE_NORMAL;
    viewport->canvas->shape = (ShapeId)(cut - snapshot->timeline->shapes.items);
    if (is_pending || viewport->count == 2)
        viewport_plane(viewport, is_pending ? PEN_PLANE : PEN_CUT,
                       layer_place(snapshot, viewport, cut, 1),
                       viewport_normal(viewport, snapshot_point(snapshot, cut, 0)));
    const Shape *face = snapshot_latest(snapshot, ROLE_FACE);
    if (face && face->point_count == 2 && viewport->count == 2)
        layer_outline(snapshot, viewport, PEN_NEW_EDGE, face);
}

static void draw_rays(const Snapshot *snapshot, const Viewport *viewport)
{
    for (int i = 0; i < snapshot->shown[ROLE_RAY].count; i++) {
        const Shape *ray = snapshot_enter(snapshot, viewport->canvas, ROLE_RAY, i);
        if (!snapshot_is_gone(snapshot, ray) && snapshot_is_new(snapshot, ray))
            layer_outline(snapshot, viewport, PEN_RAY, ray);
    }
}

// Marks where an edge leaves the view in a direction that trades one outcome for another.
static void draw_directions(const Snapshot *snapshot, const Viewport *viewport)
{
    for (int i = 0; i < snapshot->shown[ROLE_OPEN_EDGE].count; i++) {
        const Shape *edge = snapshot_enter(snapshot, viewport->canvas, ROLE_OPEN_EDGE, i);
        Vec3 from = layer_place(snapshot, viewport, edge, 0);
        Vec3 to = edge_end(snapshot, viewport, edge);
        if (direction_is_slanted(snapshot_point(snapshot, edge, 1), snapshot->outcome_count) &&
            !snapshot_is_gone(snapshot, edge) && segment_clip(&from, &to))
            viewport_mark(viewport, PEN_DIRECTION, to);
    }
}

// Markers for vertices and old points would hide the shading of a solid, or merge with each other.
static bool is_crowd(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    const Plot *plot = viewport->canvas->plot;
    if (role == ROLE_KNOWN_VERTEX)
        return !plot->detailed[LAYER_CELLS];
    if (!role_info(role)->is_cell)
        return false;
    if ((viewport->count == 3 || viewport->blend) && !plot->detailed[LAYER_CELLS])
        return true;
    int room = viewport_room(viewport, 24) / viewport->canvas->fineness;
    for (int i = 0; i < snapshot->shown[role].count && room >= 0; i++)
        room -= vec3_in_cube(layer_place(snapshot, viewport,
                                         snapshot_enter(snapshot, viewport->canvas, role, i), 0));
    return room < 0;
}

static void mark_each(const Snapshot *snapshot, const Viewport *viewport, const Ints *shapes,
                      int stride, Pen skipped)
{
    for (int i = 0; i < shapes->count; i += stride) {
        const Shape *shape = &snapshot->timeline->shapes.items[shapes->items[i]];
        viewport->canvas->shape = shapes->items[i];
        Pen pen = snapshot_marker(snapshot, shape);
        if (pen != skipped)
            viewport_mark(viewport, pen, layer_place(snapshot, viewport, shape, 0));
    }
}

// A cloud of many more points than the viewport has cells looks the same with some left out.
static void draw_markers(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    bool is_cloud = role == ROLE_POINT && snapshot->outcome_count > 2;
    int stride =
        is_cloud ? 1 + snapshot->shown[role].count / max_int(viewport_room(viewport, 1), 2000) : 1;
    if (!is_crowd(snapshot, viewport, role))
        mark_each(snapshot, viewport, &snapshot->shown[role], stride, PEN_NONE);
    if (role != ROLE_KNOWN_VERTEX)
        mark_each(snapshot, viewport, &snapshot->changed[role], 1, PEN_VERTEX);
}

static void draw_chosen(const Snapshot *snapshot, const Viewport *viewport)
{
    const Shape *shape = snapshot_shape(snapshot, snapshot->scene->selected);
    if (!shape || role_info(shape->role)->in_weights || shape->role == ROLE_DIRECTION)
        return;
    viewport->canvas->shape = snapshot->scene->selected;
    Vec3 first = layer_place(snapshot, viewport, shape, 0);
    if (shape->role == ROLE_CUT) {
        viewport_plane(viewport, PEN_CHOSEN_LINE, layer_place(snapshot, viewport, shape, 1),
                       viewport_normal(viewport, snapshot_point(snapshot, shape, 0)));
    } else if (shape->point_count == 1) {
        viewport_mark(viewport, PEN_CHOSEN, first);
    } else if (shape->role == ROLE_OPEN_EDGE) {
        viewport_line(viewport, PEN_CHOSEN_LINE, first, edge_end(snapshot, viewport, shape));
    } else {
        layer_outline(snapshot, viewport, PEN_CHOSEN_LINE, shape);
    }
}

void layer_shapes(const Snapshot *snapshot, const Viewport *viewport)
{
    static const Role markers[] = {ROLE_IDEAL,  ROLE_KNOWN_VERTEX, ROLE_CORNER,
                                   ROLE_VERTEX, ROLE_POINT,        ROLE_RELAXED};
    bool is_solid = viewport->count == 3 && layer_polytope_solid(snapshot, viewport);
    layer_polyblock(snapshot, viewport);
    if (viewport->blend) {
        draw_silhouette(snapshot, viewport, PEN_GONE_EDGE);
        draw_silhouette(snapshot, viewport, PEN_EDGE);
    } else {
        draw_edges(snapshot, viewport, ROLE_EDGE, is_solid);
        draw_edges(snapshot, viewport, ROLE_OPEN_EDGE, is_solid);
        draw_directions(snapshot, viewport);
        draw_chords(snapshot, viewport);
    }
    layer_areas(snapshot, viewport);
    layer_facets(snapshot, viewport);
    draw_cut(snapshot, viewport);
    draw_rays(snapshot, viewport);
    for (int i = 0; i < COUNT_OF(markers); i++)
        draw_markers(snapshot, viewport, markers[i]);
    draw_chosen(snapshot, viewport);
    layer_named_marks(snapshot, viewport);
}
