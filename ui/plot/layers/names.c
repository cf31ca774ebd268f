// The things that the story names, in outcome space.
#include "plot/views/views.h"

Pen layer_name_pen(char name)
{
    switch (name) {
    case NAME_CHOSEN:
        return PEN_ACTIVE;
    case NAME_FOUND:
        return PEN_FOUND;
    case NAME_HIT:
        return PEN_HIT;
    case NAME_BEST:
        return PEN_INCUMBENT;
    case NAME_REMOVED:
        return PEN_REMOVED;
    default:
        return PEN_MADE;
    }
}

// A position cannot be read off a solid, so there the marks carry their coordinates. The new cells
// do so only where there is room.
static void name_point(const Snapshot *snapshot, const Viewport *viewport, char name,
                       const double *y)
{
    enum { ROOMY = 1800 };
    if (!y)
        return;
    NamedMark mark = {layer_name_pen(name), {name}, .at = viewport_point(viewport, y)};
    bool is_roomy =
        !viewport->canvas->type->inset || viewport->area.width * viewport->area.height >= ROOMY;
    if (viewport->count == 3 && snapshot->outcome_count == 3 && name != NAME_REMOVED &&
        (is_roomy || name == NAME_CHOSEN || name == NAME_FOUND))
        mark.note = story_point(&snapshot->story, y);
    viewport_name(viewport, mark);
}

// A triangle is named at its apex, and a facet at its centre. A box is named in its middle, or once
// split, at its best corner.
static void name_cell(const Snapshot *snapshot, const Viewport *viewport, char name,
                      const Shape *cell)
{
    if (!cell || role_info(cell->role)->in_weights)
        return;
    viewport->canvas->shape = (ShapeId)(cell - snapshot->timeline->shapes.items);
    const double *y = snapshot_point(snapshot, cell, cell->role == ROLE_TRIANGLE);
    if (cell->role == ROLE_FACET) {
        name_point(snapshot, viewport, name, shape_centre(snapshot->timeline, cell).at);
        return;
    }
    if (cell->role != ROLE_BOX) {
        name_point(snapshot, viewport, name, y);
        return;
    }
    Vec3 best = viewport_point(viewport, y);
    Vec3 worst = layer_place(snapshot, viewport, cell, 1);
    Vec3 middle = vec3_between(vec3_clamp(best), vec3_clamp(worst), 0.5);
    bool is_split = cell == snapshot->active && snapshot_is_gone(snapshot, cell);
    viewport_name(viewport, (NamedMark){layer_name_pen(name),
                                        {name},
                                        .at = is_split ? best : middle,
                                        .is_area = !is_split});
}

// A few are placed like names, so that none is hidden.
static void name_removed(const Snapshot *snapshot, const Viewport *viewport)
{
    enum { FEW = 4 };
    const Story *story = &snapshot->story;
    if (story->cell_role == ROLE_COUNT || story->cut_count + story->dropped_count > FEW)
        return;
    const Ints *changed = &snapshot->changed[story->cell_role];
    for (int i = 0; i < changed->count; i++) {
        const Shape *cell = snapshot_shape(snapshot, changed->items[i]);
        if (!snapshot_is_new(snapshot, cell) && snapshot_marker(snapshot, cell) == PEN_REMOVED)
            name_cell(snapshot, viewport, NAME_REMOVED, cell);
    }
}

void layer_named_marks(const Snapshot *snapshot, const Viewport *viewport)
{
    const Story *story = &snapshot->story;
    Canvas *canvas = viewport->canvas;
    const Shape *best = snapshot_shape(snapshot, snapshot->now.incumbent);
    canvas->shape = snapshot->now.incumbent;
    name_point(snapshot, viewport, NAME_BEST, best ? snapshot_point(snapshot, best, 0) : NULL);
    if (!snapshot->has_news)
        return;
    const Shape *found = story->found ? story->found : story->ray;
    canvas->shape = found ? (ShapeId)(found - snapshot->timeline->shapes.items) : NO_SHAPE;
    name_point(snapshot, viewport, NAME_FOUND, story->found_at);
    name_point(snapshot, viewport, NAME_HIT, story->hit_at);
    name_cell(snapshot, viewport, NAME_CHOSEN, story->chosen);
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        name_cell(snapshot, viewport, (char)(NAME_FIRST_MADE + i),
                  snapshot_shape(snapshot, story->made.items[i]));
    name_removed(snapshot, viewport);
}
