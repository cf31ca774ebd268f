#include "plot/stage.h"

#include "base/memory.h"

#include <string.h>

static int first_of_iteration(const Timeline *timeline, int step)
{
    int iteration = timeline->steps.items[step].iteration;
    while (iteration != SETUP_ITERATION && step > 0 &&
           timeline->steps.items[step - 1].iteration == iteration)
        step--;
    return step;
}

static void copy_ids(const Ints *from, Ints *to)
{
    if (from->count == 0)
        return;
    ARRAY_RESERVE(*to, from->count);
    memcpy(to->items, from->items, sizeof *to->items * (size_t)from->count);
    to->count = from->count;
}

static bool borrow_cast(Stage *stage)
{
    const Cast *cast = stage->scene->cast;
    if (!cast || cast->timeline != stage->timeline || cast->step != stage->step ||
        cast->since != stage->since)
        return false;
    for (int role = 0; role < ROLE_COUNT; role++) {
        copy_ids(&cast->all[role], &stage->cast[role]);
        copy_ids(&cast->news[role], &stage->news[role]);
    }
    return true;
}

static void gather(Stage *stage)
{
    const Shape *shapes = stage->timeline->shapes.items;
    for (ShapeId id = 0; id < stage->now.shape_count; id++) {
        const Shape *shape = &shapes[id];
        if (shape->retired < stage->since)
            continue;
        if (shape->retired > stage->step || shape->fate != FATE_EXPIRED) {
            Ints *cast = &stage->cast[shape->role];
            if (cast->count == cast->capacity)
                ARRAY_RESERVE(*cast, cast->count + 1);
            cast->items[cast->count++] = id;
            if (stage_is_new(stage, shape) || stage_is_gone(stage, shape) || shape == stage->active)
                ARRAY_PUSH(stage->news[shape->role], id);
        }
    }
}

// A method may drop its selection before the iteration ends.
static const Shape *find_active(const Stage *stage)
{
    for (int step = stage->step; step >= stage->since; step--) {
        const Shape *cell = stage_shape(stage, stage->timeline->steps.items[step].selected);
        if (cell)
            return cell->retired >= stage->since ? cell : NULL;
    }
    return NULL;
}

// The last iteration is of no interest while the user explores, or when a long run has finished
// its frontier.
static bool shows_result(const Stage *stage)
{
    enum { LONG_RUN = 30 };
    const Timeline *timeline = stage->timeline;
    return stage->scene->marks.y ||
           (timeline->header.aim == AIM_FRONTIER && timeline->ended &&
            stage->step == timeline->steps.count - 1 && stage->now.iteration >= LONG_RUN);
}

Stage stage_create(const Plot *plot, const Scene *scene)
{
    static const Backdrop empty = {0};
    const Timeline *timeline = scene->timeline;
    const RunHeader *header = &timeline->header;
    Stage stage = {.plot = plot,
                   .scene = scene,
                   .timeline = timeline,
                   .outcome_count = header->outcomes.count,
                   .step = clamp_int(scene->step, -1, timeline->steps.count - 1),
                   .now = {.iteration = SETUP_ITERATION,
                           .lower = NAN,
                           .upper = NAN,
                           .error = NAN,
                           .selected = NO_SHAPE,
                           .incumbent = NO_SHAPE},
                   .backdrop = &empty};
    if (scene->backdrop && scene->backdrop->outcome_count == stage.outcome_count &&
        scene->backdrop->variable_count == header->variables.count)
        stage.backdrop = scene->backdrop;
    if (scene->problem && scene->problem->outcome_count == stage.outcome_count &&
        scene->problem->variable_count == header->variables.count)
        stage.problem = scene->problem;
    if (stage.step >= 0) {
        stage.now = timeline->steps.items[stage.step];
        stage.since =
            shows_result(&stage) ? stage.step + 1 : first_of_iteration(timeline, stage.step);
        stage.active = find_active(&stage);
        if (!borrow_cast(&stage))
            gather(&stage);
    }
    return stage;
}

void stage_free(Stage *stage)
{
    for (int role = 0; role < ROLE_COUNT; role++) {
        ARRAY_FREE(stage->cast[role]);
        ARRAY_FREE(stage->news[role]);
    }
}

Cast scene_cast(const Scene *scene)
{
    if (!scene->timeline)
        return (Cast){0};
    Stage stage = stage_create(NULL, scene);
    Cast cast = {.timeline = stage.timeline, .step = stage.step, .since = stage.since};
    memcpy(cast.all, stage.cast, sizeof cast.all);
    memcpy(cast.news, stage.news, sizeof cast.news);
    return cast;
}

void cast_free(Cast *cast)
{
    for (int role = 0; role < ROLE_COUNT; role++) {
        ARRAY_FREE(cast->all[role]);
        ARRAY_FREE(cast->news[role]);
    }
}

static bool is_outside(const Stage *stage, const Shape *shape, const Box *window)
{
    const double *first = stage_point(stage, shape, 0);
    const double *last = stage_point(stage, shape, shape->point_count - 1);
    for (int i = 0; i < stage->outcome_count; i++) {
        bool below = first[i] < window->low[i] && last[i] < window->low[i];
        bool above = first[i] > window->high[i] && last[i] > window->high[i];
        // A corner on the better side stands for a box that still reaches in.
        if (shape->role != ROLE_CORNER ? below || above
                                       : (stage->timeline->header.maximized[i] ? below : above))
            return true;
    }
    return false;
}

void stage_cull(Stage *stage, const Box *window)
{
    enum { LARGE = 2000 };
    static const Role roles[] = {ROLE_CORNER, ROLE_VERTEX, ROLE_EDGE, ROLE_CHORD, ROLE_POINT};
    for (int role = 0; role < COUNT_OF(roles) && stage->outcome_count > 2; role++) {
        Ints *cast = &stage->cast[roles[role]];
        if (cast->count < LARGE)
            continue;
        int kept = 0;
        for (int i = 0; i < cast->count; i++)
            if (!is_outside(stage, &stage->timeline->shapes.items[cast->items[i]], window))
                cast->items[kept++] = cast->items[i];
        cast->count = kept;
        stage->culled = true;
    }
}

const Shape *stage_shape(const Stage *stage, ShapeId id)
{
    return id >= 0 && id < stage->now.shape_count ? &stage->timeline->shapes.items[id] : NULL;
}

const Shape *stage_enter(const Stage *stage, Canvas *canvas, Role role, int index)
{
    canvas->shape = stage->cast[role].items[index];
    return &stage->timeline->shapes.items[canvas->shape];
}

const Shape *stage_latest(const Stage *stage, Role role)
{
    for (int i = stage->cast[role].count - 1; i >= 0; i--) {
        const Shape *shape = &stage->timeline->shapes.items[stage->cast[role].items[i]];
        if (!stage_is_gone(stage, shape))
            return shape;
    }
    return NULL;
}

double stage_worse(const Stage *stage, int outcome)
{
    return stage->timeline->header.maximized[outcome] ? -1 : 1;
}

const char *stage_outcome_name(const Stage *stage, int outcome)
{
    return stage->timeline->header.outcomes.items[outcome];
}

void stage_axes(const Stage *stage, int count, int *axes)
{
    bool used[MAX_OUTCOMES + 1] = {false};
    for (int i = 0; i < count; i++) {
        int axis = i < 3 ? stage->plot->camera.axes[i] : -1;
        if (axis < 0 || axis >= stage->outcome_count || used[axis])
            for (axis = 0; used[axis];)
                axis++;
        used[axis] = true;
        axes[i] = axis;
    }
}

// A polytope's vertex is also replaced when only its value changes, which is no news in a picture.
static Pen vertex_pen(const Stage *stage, const Shape *shape)
{
    bool of_polytope = shape->role == ROLE_VERTEX;
    if (stage_is_gone(stage, shape) && shape->fate == FATE_PRUNED)
        return PEN_PRUNED;
    if (stage_is_gone(stage, shape))
        return of_polytope && shape->fate == FATE_REPLACED ? PEN_NONE : PEN_REMOVED;
    if (shape == stage->active)
        return PEN_ACTIVE;
    if (!stage_is_new(stage, shape))
        return PEN_VERTEX;
    Phase birth = stage->timeline->steps.items[shape->born].phase;
    return !of_polytope || birth == PHASE_CUT ? PEN_NEW_VERTEX : PEN_VERTEX;
}

Pen stage_marker(const Stage *stage, const Shape *shape)
{
    if (shape->role == ROLE_CORNER || shape->role == ROLE_VERTEX)
        return vertex_pen(stage, shape);
    if (stage_is_gone(stage, shape))
        return PEN_NONE;
    switch (shape->role) {
    case ROLE_IDEAL:
        return PEN_IDEAL;
    case ROLE_POINT:
        return stage_is_new(stage, shape) ? PEN_FOUND : PEN_POINT;
    case ROLE_WEIGHT:
        return stage_is_new(stage, shape) ? PEN_FOUND : PEN_WEIGHT;
    case ROLE_INCUMBENT:
        return PEN_INCUMBENT;
    case ROLE_RELAXED:
        return PEN_RELAXED;
    case ROLE_KNOWN_VERTEX:
        return PEN_KNOWN_VERTEX;
    default:
        return PEN_NONE;
    }
}

bool stage_is_slanted(const Stage *stage, const double *direction)
{
    int moving = 0;
    for (int i = 0; i < stage->outcome_count; i++)
        moving += fabs(direction[i]) > 1e-12 * vector_largest(direction, stage->outcome_count);
    return moving > 1;
}

bool stage_has_cone(const Stage *stage)
{
    if (stage->problem && stage->problem->model->cone.kind != CONE_ORTHANT)
        return true;
    for (int i = 0; i < stage->cast[ROLE_DIRECTION].count; i++)
        if (stage_is_slanted(
                stage,
                stage_point(stage, stage_shape(stage, stage->cast[ROLE_DIRECTION].items[i]), 0)))
            return true;
    return false;
}

bool scene_has_weights(const Scene *scene)
{
    const Timeline *timeline = scene->timeline;
    const char *method = timeline->header.method ? timeline->header.method : "";
    if (strcmp(method, "lb") == 0 || strcmp(method, "rlb") == 0)
        return true;
    // Another program's method is known by its first cell.
    for (int i = 0; i < timeline->shapes.count; i++)
        if (role_info(timeline->shapes.items[i].role)->is_cell)
            return timeline->shapes.items[i].role == ROLE_SIMPLEX;
    return false;
}
