#include "timeline/timeline.h"

#include "base/memory.h"

#include <string.h>

static const RoleInfo ROLES[ROLE_COUNT] = {
    [ROLE_IDEAL] = {.name = "ideal", .least_points = 1, .most_points = 1},
    [ROLE_POINT] = {.name = "point", .least_points = 1, .most_points = 1},
    [ROLE_INCUMBENT] = {.name = "incumbent", .least_points = 1, .most_points = 1},
    [ROLE_RAY] = {.name = "ray", .least_points = 2, .most_points = 2, .is_transient = true},
    [ROLE_CORNER] = {.name = "corner", .least_points = 1, .most_points = 1, .is_cell = true},
    [ROLE_EXCLUDED] = {.name = "excluded",
                       .least_points = 2,
                       .most_points = 2,
                       .is_transient = true},
    [ROLE_TRIANGLE] = {.name = "triangle", .least_points = 3, .most_points = 3, .is_cell = true},
    [ROLE_VERTEX] = {.name = "vertex", .least_points = 1, .most_points = 1, .is_cell = true},
    [ROLE_EDGE] = {.name = "edge", .least_points = 2, .most_points = 2},
    [ROLE_OPEN_EDGE] = {.name = "open-edge", .least_points = 2, .most_points = 2},
    [ROLE_DIRECTION] = {.name = "direction", .least_points = 1, .most_points = 1},
    [ROLE_CUT] = {.name = "cut", .least_points = 2, .most_points = 2},
    [ROLE_FACE] = {.name = "face", .least_points = 1, .most_points = INT_MAX, .is_transient = true},
    [ROLE_CHORD] = {.name = "chord", .least_points = 2, .most_points = 2},
    [ROLE_SIMPLEX] = {.name = "simplex",
                      .least_points = 2,
                      .most_points = MAX_OUTCOMES,
                      .is_cell = true,
                      .in_weights = true},
    [ROLE_WEIGHT] = {.name = "weight", .least_points = 1, .most_points = 1, .in_weights = true},
    [ROLE_RELAXED] = {.name = "relaxed", .least_points = 1, .most_points = 1},
    [ROLE_KNOWN_VERTEX] = {.name = "known-vertex", .least_points = 1, .most_points = 1},
    [ROLE_BOX] = {.name = "box", .least_points = 2, .most_points = 2, .is_cell = true},
    [ROLE_FACET] = {.name = "facet", .least_points = 1, .most_points = INT_MAX, .is_cell = true},
};

const Step STEP_BEFORE_ANY = {.iteration = SETUP_ITERATION,
                              .lower = NAN,
                              .upper = NAN,
                              .error = NAN,
                              .selected = NO_SHAPE,
                              .incumbent = NO_SHAPE,
                              .certified = true};

const RoleInfo *role_info(Role role)
{
    return &ROLES[role];
}

const char *phase_name(Phase phase)
{
    static const char *const names[PHASE_COUNT] = {"start", "select", "solve", "update",
                                                   "test",  "normal", "cut",   "split",
                                                   "bound", "prune",  "verify"};
    return names[phase];
}

const char *fate_name(Fate fate)
{
    static const char *const names[FATE_COUNT] = {"alive", "replaced", "cut", "pruned", "expired"};
    return names[fate];
}

const char *telling_name(Telling telling)
{
    static const char *const names[TELL_COUNT] = {"chose", "found", "changed", "missing"};
    return names[telling];
}

Timeline *timeline_create(void)
{
    Timeline *timeline = NEW(Timeline);
    text_add_bytes(&timeline->texts, "", 1);
    return timeline;
}

void run_header_free(RunHeader *header)
{
    free(header->title);
    free(header->method);
    free(header->variant);
    free(header->goal);
    free(header->cell_label);
    free(header->assumptions);
    strings_free(&header->outcomes);
    strings_free(&header->variables);
    strings_free(&header->pseudocode);
    *header = (RunHeader){0};
}

void timeline_free(Timeline *timeline)
{
    if (!timeline)
        return;
    run_header_free(&timeline->header);
    ARRAY_FREE(timeline->steps);
    ARRAY_FREE(timeline->shapes);
    ARRAY_FREE(timeline->iterations);
    ARRAY_FREE(timeline->numbers);
    decisions_free(timeline->decisions);
    text_free(&timeline->texts);
    free(timeline->caveat);
    free(timeline);
}

ShapeId timeline_add_shape(Timeline *timeline, Role role, const double *points, int point_count,
                           double value, const double *decision)
{
    const RunHeader *header = &timeline->header;
    Shape shape = {.role = role,
                   .born = timeline->steps.count,
                   .retired = NEVER,
                   .point_count = point_count,
                   .decision = -1,
                   .value = value};
    shape.points = doubles_append(&timeline->numbers, points, point_count * header->outcomes.count);
    if (decision && !timeline->decisions)
        timeline->decisions = decisions_create(header->variables.count, header->outcomes.count);
    if (decision)
        shape.decision = decisions_add(timeline->decisions, decision, points);
    ARRAY_PUSH(timeline->shapes, shape);
    return timeline->shapes.count - 1;
}

void timeline_retire(Timeline *timeline, ShapeId id, Fate fate)
{
    if (id == NO_SHAPE || timeline->shapes.items[id].retired != NEVER)
        return;
    timeline->shapes.items[id].retired = timeline->steps.count;
    timeline->shapes.items[id].fate = fate;
}

size_t timeline_add_text(Timeline *timeline, const char *text)
{
    if (!text[0])
        return 0;
    size_t position = timeline->texts.length;
    text_add_bytes(&timeline->texts, text, strlen(text) + 1);
    return position;
}

void timeline_add_step(Timeline *timeline, Step step)
{
    step.shape_count = timeline->shapes.count;
    ARRAY_PUSH(timeline->steps, step);
}

const char *timeline_text(const Timeline *timeline, size_t position)
{
    return timeline->texts.bytes + position;
}

const double *timeline_numbers(const Timeline *timeline, int position)
{
    return position < 0 ? NULL : timeline->numbers.items + position;
}

const double *shape_points(const Timeline *timeline, const Shape *shape)
{
    return timeline->numbers.items + shape->points;
}

const double *shape_decision(const Timeline *timeline, const Shape *shape)
{
    return shape->decision < 0 ? NULL : decisions_at(timeline->decisions, shape->decision);
}

double *shape_copy_decision(const Timeline *timeline, const Shape *shape)
{
    if (shape->decision < 0)
        return NULL;
    double *x = NEW_ARRAY(double, timeline->header.variables.count);
    decisions_read(timeline->decisions, shape->decision, x);
    return x;
}

int timeline_iteration_start(const Timeline *timeline, int step)
{
    int iteration = timeline->steps.items[step].iteration;
    while (iteration != SETUP_ITERATION && step > 0 &&
           timeline->steps.items[step - 1].iteration == iteration)
        step--;
    return step;
}

int timeline_iteration_end(const Timeline *timeline, int iteration)
{
    int low = 0;
    int high = timeline->steps.count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (timeline->steps.items[middle].iteration <= iteration)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && timeline->steps.items[low - 1].iteration == iteration ? low - 1 : -1;
}

double timeline_gap(const Timeline *timeline, int step)
{
    const Step *at = &timeline->steps.items[step];
    return timeline->header.aim == AIM_FRONTIER ? at->error : at->upper - at->lower;
}
