// A scene made ready for drawing: the shapes in play at its step, by role.
#pragma once

#include "plot/frame.h"

typedef struct {
    const Plot *plot;
    const Scene *scene;
    const Timeline *timeline;
    int outcome_count;
    int step; // -1 if the timeline has no steps
    Step now;
    int since;                // What changed from this step on is news: the iteration so far
    const Backdrop *backdrop; // Empty if the scene has none that fits
    const Problem *problem;   // NULL if the scene has none that fits
    const Shape *active;      // The cell that this iteration works on, or NULL
    Ints cast[ROLE_COUNT];    // Alive, or removed since `since`; oldest first
    Ints news[ROLE_COUNT];    // Those of the cast that are new, removed or active
    bool culled;              // Cells far from the window have left the cast
} Stage;

Stage stage_create(const Plot *plot, const Scene *scene);
void stage_free(Stage *stage);

// In a large run with three outcomes or more, drops the cells, edges and points that lie outside a
// window of outcomes. One pass then spares every layer and panel its own.
void stage_cull(Stage *stage, const Box *window);

// NULL unless `id` is a shape that was made by now.
const Shape *stage_shape(const Stage *stage, ShapeId id);
// Member `index` of a role's cast, which becomes what the canvas is drawing.
const Shape *stage_enter(const Stage *stage, Canvas *canvas, Role role, int index);
// The last of a role that is alive, or NULL.
const Shape *stage_latest(const Stage *stage, Role role);

static inline const double *stage_point(const Stage *stage, const Shape *shape, int index)
{
    return stage->timeline->numbers.items + shape->points + index * stage->outcome_count;
}

static inline bool stage_is_new(const Stage *stage, const Shape *shape)
{
    return shape->born >= stage->since;
}

static inline bool stage_is_gone(const Stage *stage, const Shape *shape)
{
    return shape->retired <= stage->step;
}

// +1 if more of an outcome is worse, otherwise -1.
double stage_worse(const Stage *stage, int outcome);
const char *stage_outcome_name(const Stage *stage, int outcome);
// The first `count` chosen axes, made valid and different.
void stage_axes(const Stage *stage, int count, int *axes);
// The pen for a shape that is drawn as a marker; PEN_NONE if it is not to be drawn.
Pen stage_marker(const Stage *stage, const Shape *shape);
// Whether a direction changes more than one outcome.
bool stage_is_slanted(const Stage *stage, const double *direction);
// Whether the upper image goes on without end in other directions than along the axes.
bool stage_has_cone(const Stage *stage);
// Whether the run searches over weights.
bool scene_has_weights(const Scene *scene);
