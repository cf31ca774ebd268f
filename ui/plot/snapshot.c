#include "plot/snapshot.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "plot/dents.h"

static void gather(Snapshot *snapshot)
{
    const Shape *shapes = snapshot->timeline->shapes.items;
    for (ShapeId id = 0; id < snapshot->now.shape_count; id++) {
        const Shape *shape = &shapes[id];
        if (shape->retired < snapshot->since)
            continue;
        if (shape->retired > snapshot->step || shape->fate != FATE_EXPIRED) {
            Ints *shown = &snapshot->shown[shape->role];
            if (shown->count == shown->capacity)
                ARRAY_RESERVE(*shown, shown->count + 1);
            shown->items[shown->count++] = id;
            if (snapshot_is_new(snapshot, shape) || snapshot_is_gone(snapshot, shape) ||
                shape == snapshot->active)
                ARRAY_PUSH(snapshot->changed[shape->role], id);
        }
    }
}

bool scene_ends_frontier(const Scene *scene)
{
    const Timeline *timeline = scene->timeline;
    return timeline->header.aim == AIM_FRONTIER && timeline->ended &&
           scene->step >= timeline->steps.count - 1;
}

// The last iteration is of no interest while the user explores, or when a long run has finished
// its frontier.
bool scene_tells_story(const Scene *scene)
{
    enum { LONG_RUN = 30 };
    const Timeline *timeline = scene->timeline;
    return !scene->marks.y && scene->step >= 0 && timeline->steps.count > 0 &&
           !(scene_ends_frontier(scene) && ARRAY_LAST(timeline->steps).iteration >= LONG_RUN);
}

bool scene_has_iteration(const Scene *scene)
{
    const Timeline *timeline = scene->timeline;
    int step = min_int(scene->step, timeline->steps.count - 1);
    return scene_tells_story(scene) && timeline->steps.items[step].iteration != SETUP_ITERATION;
}

Snapshot snapshot_create(const Plot *plot, const Scene *scene)
{
    static const Backdrop empty = {0};
    if (scene->shared) {
        Snapshot borrowed = *scene->shared;
        borrowed.plot = plot;
        borrowed.scene = scene;
        borrowed.is_borrowed = true;
        return borrowed;
    }
    const Timeline *timeline = scene->timeline;
    const RunHeader *header = &timeline->header;
    Snapshot snapshot = {.plot = plot,
                         .scene = scene,
                         .timeline = timeline,
                         .outcome_count = header->outcomes.count,
                         .step = clamp_int(scene->step, -1, timeline->steps.count - 1),
                         .now = STEP_BEFORE_ANY,
                         .story = story_create(timeline, scene->step),
                         .play_corners = NEW(PlayCorners),
                         .backdrop = scene_backdrop(scene) ? scene->backdrop : &empty};
    if (scene->problem && scene->problem->outcome_count == snapshot.outcome_count &&
        scene->problem->variable_count == header->variables.count)
        snapshot.problem = scene->problem;
    if (snapshot.step >= 0) {
        snapshot.now = timeline->steps.items[snapshot.step];
        snapshot.has_news = scene_has_iteration(scene);
        snapshot.since = snapshot.has_news ? snapshot.story.first : snapshot.step + 1;
        snapshot.active = snapshot.has_news ? snapshot.story.chosen : NULL;
        gather(&snapshot);
        snapshot.hull = dents_hull(&snapshot);
    }
    return snapshot;
}

void snapshot_free(Snapshot *snapshot)
{
    if (snapshot->is_borrowed)
        return;
    ARRAY_FREE(snapshot->play_corners->points);
    free(snapshot->play_corners);
    story_free(&snapshot->story);
    ARRAY_FREE(snapshot->hull);
    for (int role = 0; role < ROLE_COUNT; role++) {
        ARRAY_FREE(snapshot->shown[role]);
        ARRAY_FREE(snapshot->changed[role]);
    }
}

static bool is_outside(const Snapshot *snapshot, const Shape *shape, const Box *window)
{
    const double *first = snapshot_point(snapshot, shape, 0);
    const double *last = snapshot_point(snapshot, shape, shape->point_count - 1);
    for (int i = 0; i < snapshot->outcome_count; i++) {
        bool below = first[i] < window->low[i] && last[i] < window->low[i];
        bool above = first[i] > window->high[i] && last[i] > window->high[i];
        // A corner on the better side stands for a box that still reaches in.
        if (shape->role != ROLE_CORNER ? below || above
                                       : (snapshot->timeline->header.maximized[i] ? below : above))
            return true;
    }
    return false;
}

Snapshot snapshot_cull(const Snapshot *snapshot, const Box *window, Arena *arena)
{
    enum { LARGE = 2000 };
    static const Role roles[] = {ROLE_CORNER, ROLE_EDGE, ROLE_CHORD, ROLE_POINT};
    Snapshot culled = *snapshot;
    for (int role = 0; role < COUNT_OF(roles) && snapshot->outcome_count > 2; role++) {
        const Ints *shown = &snapshot->shown[roles[role]];
        if (shown->count < LARGE)
            continue;
        Ints kept = {.items = arena_allocate(arena, sizeof(int) * (size_t)shown->count)};
        for (int i = 0; i < shown->count; i++)
            if (!is_outside(snapshot, snapshot_member(snapshot, roles[role], i), window))
                kept.items[kept.count++] = shown->items[i];
        culled.shown[roles[role]] = kept;
    }
    return culled;
}

const Shape *snapshot_shape(const Snapshot *snapshot, ShapeId id)
{
    return id >= 0 && id < snapshot->now.shape_count ? &snapshot->timeline->shapes.items[id] : NULL;
}

const Shape *snapshot_enter(const Snapshot *snapshot, Canvas *canvas, Role role, int index)
{
    canvas->shape = snapshot->shown[role].items[index];
    return &snapshot->timeline->shapes.items[canvas->shape];
}

const Shape *snapshot_latest(const Snapshot *snapshot, Role role)
{
    for (int i = snapshot->shown[role].count - 1; i >= 0; i--) {
        const Shape *shape = snapshot_member(snapshot, role, i);
        if (!snapshot_is_gone(snapshot, shape))
            return shape;
    }
    return NULL;
}

double snapshot_worse(const Snapshot *snapshot, int outcome)
{
    return timeline_outcome_sign(snapshot->timeline, outcome);
}

const char *snapshot_outcome_name(const Snapshot *snapshot, int outcome)
{
    return snapshot->timeline->header.outcomes.items[outcome];
}

void snapshot_axes(const Snapshot *snapshot, int count, int *axes)
{
    bool used[MAX_OUTCOMES + 1] = {false};
    for (int i = 0; i < count; i++) {
        int axis = i < 3 ? snapshot->plot->camera.axes[i] : -1;
        if (axis < 0 || axis >= snapshot->outcome_count || used[axis])
            for (axis = 0; used[axis];)
                axis++;
        used[axis] = true;
        axes[i] = axis;
    }
}

static Pen cell_pen(const Snapshot *snapshot, const Shape *cell)
{
    if (snapshot_is_gone(snapshot, cell))
        return story_is_redrawn(&snapshot->story, cell) ? PEN_NONE : PEN_REMOVED;
    const Ints *made = &snapshot->story.made;
    for (int i = 0; i < made->count && snapshot_is_new(snapshot, cell); i++)
        if (snapshot_shape(snapshot, made->items[i]) == cell)
            return PEN_ALSO_MADE;
    return cell->point_count == 1 ? PEN_VERTEX : PEN_NONE;
}

Pen snapshot_marker(const Snapshot *snapshot, const Shape *shape)
{
    if (snapshot_name(snapshot, shape))
        return PEN_NONE;
    if (role_info(shape->role)->is_cell)
        return cell_pen(snapshot, shape);
    if (snapshot_is_gone(snapshot, shape))
        return PEN_NONE;
    switch (shape->role) {
    case ROLE_IDEAL:
        return PEN_IDEAL;
    case ROLE_POINT:
    case ROLE_WEIGHT:
        if (snapshot_is_new(snapshot, shape))
            return PEN_ALSO_FOUND;
        return dents_hold(snapshot, shape) ? PEN_DENT : PEN_POINT;
    case ROLE_RELAXED:
        return PEN_RELAXED;
    case ROLE_KNOWN_VERTEX:
        return PEN_KNOWN_VERTEX;
    default:
        return PEN_NONE;
    }
}

char snapshot_name(const Snapshot *snapshot, const Shape *shape)
{
    bool may_have_one = snapshot_is_new(snapshot, shape) || shape == snapshot->active;
    return (char)(may_have_one ? story_name(&snapshot->story, shape) : '\0');
}

bool snapshot_has_level(const Snapshot *snapshot)
{
    const Problem *problem = snapshot->problem;
    return problem && snapshot->timeline->header.aim != AIM_FRONTIER &&
           problem->kind != PROBLEM_FRONTIER && problem->kind != PROBLEM_EFFICIENT_DECISION &&
           problem->kind != PROBLEM_EFFICIENT_OUTCOME;
}

double snapshot_best(const Snapshot *snapshot)
{
    return snapshot->timeline->header.aim == AIM_MAXIMIZE ? snapshot->now.lower
                                                          : snapshot->now.upper;
}

double snapshot_gain(const Snapshot *snapshot, const double *y)
{
    double minimised[MAX_OUTCOMES];
    problem_flip(snapshot->problem, y, minimised);
    double gain = snapshot_best(snapshot) - problem_goal(snapshot->problem, minimised);
    if (!isfinite(gain))
        return 1;
    return snapshot->timeline->header.aim == AIM_MAXIMIZE ? -gain : gain;
}

bool direction_is_slanted(const double *direction, int count)
{
    int moving = 0;
    for (int i = 0; i < count; i++)
        moving += fabs(direction[i]) > SHOWN_ROUNDING * vector_largest(direction, count);
    return moving > 1;
}

bool snapshot_has_cone(const Snapshot *snapshot)
{
    if (snapshot->problem && snapshot->problem->model->cone.kind != CONE_ORTHANT)
        return true;
    for (int i = 0; i < snapshot->shown[ROLE_DIRECTION].count; i++) {
        const Shape *direction = snapshot_member(snapshot, ROLE_DIRECTION, i);
        if (direction_is_slanted(snapshot_point(snapshot, direction, 0), snapshot->outcome_count))
            return true;
    }
    return false;
}

bool snapshot_has_cut(const Snapshot *snapshot, const Shape *cut)
{
    bool is_pending = cut->born == snapshot->step && snapshot->now.phase == PHASE_NORMAL;
    return !snapshot_is_gone(snapshot, cut) && !is_pending;
}

Role scene_cell_role(const Scene *scene)
{
    const Timeline *timeline = scene->timeline;
    for (int i = 0; i < timeline->shapes.count; i++)
        if (role_info(timeline->shapes.items[i].role)->is_cell)
            return timeline->shapes.items[i].role;
    return ROLE_COUNT;
}

// A recording is known by its first cell.
bool scene_has_weights(const Scene *scene)
{
    return scene->timeline->header.drawn_in == SPACE_WEIGHTS ||
           scene_cell_role(scene) == ROLE_SIMPLEX;
}
