// A scene made ready for drawing: the shapes in play at its step, by role.
#pragma once

#include "base/arena.h"
#include "plot/viewport.h"

typedef struct {
    bool is_found;
    Doubles points;
} PlayCorners;

typedef struct Snapshot {
    const Plot *plot;
    const Scene *scene;
    const Timeline *timeline;
    int outcome_count;
    int step; // -1 if the timeline has no steps
    Step now;
    Story story;
    bool has_news;             // The picture is of an iteration, and carries its names
    int since;                 // What changed from this step on is news: the iteration so far
    const Backdrop *backdrop;  // Empty if the scene has none that fits
    const Problem *problem;    // NULL if the scene has none that fits
    const Shape *active;       // The cell that this iteration works on, or NULL
    Ints shown[ROLE_COUNT];    // Alive, or removed since `since`; oldest first
    Ints changed[ROLE_COUNT];  // Those of them that are new, removed or active
    Vec3s hull;                // Of the points, for dents.h
    PlayCorners *play_corners; // Found when they are first asked for
    bool is_borrowed;          // From the scene's shared snapshot
} Snapshot;

Snapshot snapshot_create(const Plot *plot, const Scene *scene);
void snapshot_free(Snapshot *snapshot);

// In a large run with three outcomes or more, drops the cells, edges and points that lie outside a
// window of outcomes. One pass then spares every layer and panel its own. The result borrows from
// the snapshot and the arena.
Snapshot snapshot_cull(const Snapshot *snapshot, const Box *window, Arena *arena);

// NULL unless `id` is a shape that was made by now.
const Shape *snapshot_shape(const Snapshot *snapshot, ShapeId id);
// Member `index` of those that are shown of a role.
static inline const Shape *snapshot_member(const Snapshot *snapshot, Role role, int index)
{
    return &snapshot->timeline->shapes.items[snapshot->shown[role].items[index]];
}
// The same, which becomes what the canvas is drawing.
const Shape *snapshot_enter(const Snapshot *snapshot, Canvas *canvas, Role role, int index);
// The last of a role that is alive, or NULL.
const Shape *snapshot_latest(const Snapshot *snapshot, Role role);

static inline const double *snapshot_point(const Snapshot *snapshot, const Shape *shape, int index)
{
    return snapshot->timeline->numbers.items + shape->points + index * snapshot->outcome_count;
}

static inline bool snapshot_is_new(const Snapshot *snapshot, const Shape *shape)
{
    return shape->born >= snapshot->since;
}

static inline bool snapshot_is_gone(const Snapshot *snapshot, const Shape *shape)
{
    return shape->retired <= snapshot->step;
}

// +1 if more of an outcome is worse, otherwise -1.
double snapshot_worse(const Snapshot *snapshot, int outcome);
const char *snapshot_outcome_name(const Snapshot *snapshot, int outcome);
// The first `count` chosen axes, made valid and different.
void snapshot_axes(const Snapshot *snapshot, int count, int *axes);
// The pen for a shape that is drawn as a marker; PEN_NONE if it is not, or if it has a name.
Pen snapshot_marker(const Snapshot *snapshot, const Shape *shape);
// Its name in the story, or '\0'.
char snapshot_name(const Snapshot *snapshot, const Shape *shape);
// Whether there is a goal that better outcomes improve.
bool snapshot_has_level(const Snapshot *snapshot);
// The goal at the best point, or NaN.
double snapshot_best(const Snapshot *snapshot);
// By how much such a goal beats that at y; positive if either is unknown.
double snapshot_gain(const Snapshot *snapshot, const double *y);
// Points, one after another, whose box holds all that can beat the best point. With a polytope, so
// does their hull. None if that is not known, as for a frontier, or for cells that are no vertices.
const Doubles *snapshot_play_corners(const Snapshot *snapshot);
// Their box; false if there are none.
bool snapshot_play_extent(const Snapshot *snapshot, Box *box);
// Whether a direction changes more than one outcome.
bool direction_is_slanted(const double *direction, int count);
// Whether the upper image goes on without end in other directions than along the axes.
bool snapshot_has_cone(const Snapshot *snapshot);
// Whether a plane has cut by now. It may be shown a step before.
bool snapshot_has_cut(const Snapshot *snapshot, const Shape *cut);
// The role of the run's first cell, or ROLE_COUNT.
Role scene_cell_role(const Scene *scene);
// Whether a frontier's run is over. Its last cell is a speck, and its result is the whole picture.
bool scene_ends_frontier(const Scene *scene);
// Whether the picture is of an iteration, and carries its names.
bool scene_has_iteration(const Scene *scene);
// Whether the run searches over weights.
bool scene_has_weights(const Scene *scene);
