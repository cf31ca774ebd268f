// The open facets of an inner hull. What is missing of the frontier lies just beyond them.
#include "plot/views/views.h"

// The facet, swept towards better outcomes by its gap.
static void fill_beyond(const Snapshot *snapshot, const Viewport *viewport, const Shape *facet,
                        const Vec3s *corners)
{
    double shift[2];
    for (int i = 0; i < 2; i++)
        shift[i] = -snapshot_worse(snapshot, i) * facet->value * snapshot->story.range[i];
    Vec3 way = viewport_vector(viewport, shift);
    Vec3 first = corners->items[0];
    Vec3 last = ARRAY_LAST(*corners);
    viewport_fill(viewport, PEN_PLAY,
                  (Vec3[]){first, last, vec3_add(last, 1, way), vec3_add(first, 1, way)}, 4);
}

// False if it looks away from the eye.
static bool paint_facet(const Snapshot *snapshot, const Viewport *viewport, const Vec3s *corners)
{
    Vec3 normal = vec3_cross(vec3_add(corners->items[1], -1, corners->items[0]),
                             vec3_add(corners->items[2], -1, corners->items[0]));
    normal = (Vec3){fabs(normal.x), fabs(normal.y), fabs(normal.z)};
    if (!solid_faces_eye(viewport, normal))
        return false;
    solid_paint_face(snapshot, viewport, corners, normal, true);
    viewport->canvas->play_label = "more of the frontier may lie just in front";
    return true;
}

static Pen outline_pen(const Snapshot *snapshot, const Viewport *viewport, const Shape *facet)
{
    if (snapshot_is_gone(snapshot, facet))
        return facet == snapshot->active ? PEN_GONE_EDGE : PEN_NONE;
    if (facet == snapshot->active)
        return PEN_ACTIVE_EDGE;
    if (snapshot_name(snapshot, facet))
        return PEN_NEW_EDGE;
    bool has_room = snapshot->shown[ROLE_FACET].count <= viewport_room(viewport, 30);
    return has_room || snapshot->outcome_count == 2 ? PEN_EDGE : PEN_NONE;
}

void layer_facets(const Snapshot *snapshot, const Viewport *viewport)
{
    Vec3s corners = {0};
    for (int i = 0; i < snapshot->shown[ROLE_FACET].count; i++) {
        const Shape *facet = snapshot_enter(snapshot, viewport->canvas, ROLE_FACET, i);
        bool is_open = !snapshot_is_gone(snapshot, facet);
        corners.count = 0;
        for (int j = 0; j < facet->point_count; j++)
            ARRAY_PUSH(corners, layer_place(snapshot, viewport, facet, j));
        if (is_open && corners.count > 0 && snapshot->outcome_count == 2 &&
            !snapshot_has_cone(snapshot))
            fill_beyond(snapshot, viewport, facet, &corners);
        if (is_open && viewport->count == 3 && corners.count > 2 &&
            !paint_facet(snapshot, viewport, &corners))
            continue;
        if (corners.count > 1)
            viewport_outline(viewport, outline_pen(snapshot, viewport, facet), corners.items,
                             corners.count);
        Pen pen = snapshot_marker(snapshot, facet);
        if (pen != PEN_VERTEX && pen != PEN_NONE)
            viewport_mark(viewport, pen,
                          viewport_point(viewport, shape_centre(snapshot->timeline, facet).at));
    }
    ARRAY_FREE(corners);
}
