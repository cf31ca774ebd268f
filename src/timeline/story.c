// The facts of an iteration, gathered from the shapes that it made and retired.
#include "timeline/story.h"

#include "numeric/tolerances.h"

#include <string.h>

enum { LEAST_VALUE_DIGITS = 5, MOST_DIGITS = 11 };
// As a share of a ray's length: a point this near its end is drawn and named as that end.
static const double AT_RAY_END = 0.03;

static const Shape *shape_at(const Story *story, ShapeId id)
{
    return id >= 0 && id < story->now.shape_count ? &story->timeline->shapes.items[id] : NULL;
}

static int outcome_count(const Story *story)
{
    return story->timeline->header.outcomes.count;
}

static bool beats_best(const Story *story, double value)
{
    double best = timeline_goal_sign(story->timeline) > 0 ? story->now.upper : story->now.lower;
    return !(timeline_goal_sign(story->timeline) * value >=
             timeline_goal_sign(story->timeline) * best);
}

bool story_is_open(const Story *story, const Shape *cell)
{
    if (!shape_is_alive(cell, story->step))
        return false;
    return story->timeline->header.aim == AIM_FRONTIER || beats_best(story, cell->value);
}

// The cell that took this one's place, with another value, by now; or NULL.
static const Shape *successor_of(const Story *story, const Shape *cell)
{
    if (cell->fate != FATE_REPLACED || cell->retired > story->step)
        return NULL;
    const Timeline *timeline = story->timeline;
    const Step *step = &timeline->steps.items[cell->retired];
    const double *place = shape_points(timeline, cell);
    size_t size = sizeof(double) * (size_t)(cell->point_count * outcome_count(story));
    for (ShapeId id = cell->retired > 0 ? step[-1].shape_count : 0; id < step->shape_count; id++) {
        const Shape *other = &timeline->shapes.items[id];
        if (other > cell && other->role == cell->role && other->point_count == cell->point_count &&
            memcmp(shape_points(timeline, other), place, size) == 0)
            return other;
    }
    return NULL;
}

bool story_is_redrawn(const Story *story, const Shape *cell)
{
    return successor_of(story, cell) != NULL;
}

static const Shape *latest_form(const Story *story, const Shape *cell)
{
    for (const Shape *next = cell; next; next = successor_of(story, cell))
        cell = next;
    return cell;
}

// Returns the step that chose it.
static int find_chosen(Story *story)
{
    for (int step = story->first; step <= story->step; step++) {
        const Step *at = &story->timeline->steps.items[step];
        const Shape *cell = shape_at(story, at->selected);
        if (!cell || cell->retired < story->first || !role_info(cell->role)->is_cell)
            continue;
        story->chosen = latest_form(story, cell);
        story->chosen_value = cell->value;
        story->is_least = story->is_greatest = !isnan(cell->value);
        return step;
    }
    return -1;
}

static void note_open(Story *story, const Shape *cell)
{
    story->open_count++;
    const double *points = shape_points(story->timeline, cell);
    if (cell->role == ROLE_SIMPLEX && cell->point_count == 3 && outcome_count(story) == 3)
        story->open_share += fabs((points[3] - points[0]) * (points[7] - points[1]) -
                                  (points[6] - points[0]) * (points[4] - points[1]));
    for (int i = 0; i < cell->point_count && cell->point_count > 1; i++) {
        story->open_from = fmin(story->open_from, points[i * outcome_count(story)]);
        story->open_to = fmax(story->open_to, points[i * outcome_count(story)]);
    }
}

// Sorts a cell that this iteration made or retired. `redrawn` flags the successors, which come
// later, from the iteration's first shape on.
static void note_change(Story *story, const Shape *cell, Ints *redrawn)
{
    const Shape *shapes = story->timeline->shapes.items;
    bool is_new = cell->born >= story->first;
    if (is_new && redrawn->items[cell - shapes - story->before.shape_count])
        return;
    const Shape *latest = cell;
    for (const Shape *next; (next = successor_of(story, latest)); latest = next)
        redrawn->items[next - shapes - story->before.shape_count] = true;
    if (latest == story->chosen)
        return;
    if (is_new)
        ARRAY_PUSH(story->made, (ShapeId)(latest - shapes));
    if (is_new || latest->retired > story->step || latest->fate == FATE_EXPIRED)
        return;
    *(latest->fate == FATE_PRUNED ? &story->dropped_count : &story->cut_count) += 1;
    story->also_gone = story->also_gone ? story->also_gone : latest;
}

static void count_cell(Story *story, const Shape *cell, int chosen_step, double tie)
{
    story->cell_role = cell->role;
    if (cell->born < chosen_step && cell->retired >= chosen_step) {
        story->rival_count++;
        story->is_least &= !(cell->value < story->chosen_value);
        story->is_greatest &= !(cell->value > story->chosen_value);
        story->is_tied |= fabs(cell->value - story->chosen_value) <= tie * fabs(cell->value) &&
                          latest_form(story, cell) != story->chosen;
    }
    story->cell_count += cell->retired > story->step;
    if (story_is_open(story, cell))
        note_open(story, cell);
    else if (cell->fate == FATE_PRUNED && cell->retired <= story->step)
        story->dropped_within_eps |= beats_best(story, cell->value);
}

static void gather_cells(Story *story)
{
    bool is_cell[ROLE_COUNT];
    for (int role = 0; role < ROLE_COUNT; role++)
        is_cell[role] = role_info((Role)role)->is_cell;
    bool is_setup = story->now.iteration == SETUP_ITERATION;
    int chosen_step = is_setup ? -1 : find_chosen(story);
    double tie = pow(10, -story->value_digits - 1);
    Ints redrawn = {0};
    for (int id = story->before.shape_count; id <= story->now.shape_count && !is_setup; id++)
        ARRAY_PUSH(redrawn, false);
    for (ShapeId id = 0; id < story->now.shape_count; id++) {
        const Shape *shape = &story->timeline->shapes.items[id];
        story->point_count += shape->role == ROLE_POINT && shape->retired > story->step;
        if (!is_cell[shape->role])
            continue;
        count_cell(story, shape, chosen_step, tie);
        bool has_gone = shape->retired >= story->first && shape->retired <= story->step;
        if (!is_setup && (has_gone || shape->born >= story->first))
            note_change(story, shape, &redrawn);
    }
    ARRAY_FREE(redrawn);
}

// The best of the iteration's shapes of a role, or without values the last.
static const Shape *best_new(const Story *story, Role role, int *count)
{
    const Shape *best = NULL;
    *count = 0;
    for (ShapeId id = story->before.shape_count; id < story->now.shape_count; id++) {
        const Shape *shape = shape_at(story, id);
        if (shape->role != role || shape->retired <= story->step)
            continue;
        ++*count;
        if (!best || !(timeline_goal_sign(story->timeline) * shape->value >=
                       timeline_goal_sign(story->timeline) * best->value))
            best = shape;
    }
    return best;
}

static bool is_at_ray_end(const Story *story, const double *y)
{
    const double *from = shape_points(story->timeline, story->ray);
    const double *end = from + outcome_count(story);
    double length = 0;
    double away = 0;
    for (int i = 0; i < outcome_count(story); i++) {
        length = fmax(length, fabs(end[i] - from[i]) / story->range[i]);
        away = fmax(away, fabs(end[i] - y[i]) / story->range[i]);
    }
    return away <= AT_RAY_END * length ||
           strcmp(story_point(story, y).text, story_point(story, end).text) == 0;
}

static void gather_findings(Story *story)
{
    int count = 0;
    story->ray = best_new(story, ROLE_RAY, &count);
    story->found = best_new(story, ROLE_POINT, &story->found_count);
    story->weight = best_new(story, ROLE_WEIGHT, &count);
    const Shape *best = shape_at(story, story->now.incumbent);
    if (best && best->born >= story->first && !(story->found && story->found->value == best->value))
        story->found = best;
    if (story->weight) {
        story->found_count = count;
        if (story->found && story->found != best && story->found->value != story->weight->value &&
            !beats_best(story, story->weight->value) &&
            strcmp(story_value(story, story->found).text, story_value(story, story->weight).text) !=
                0)
            story->found = NULL;
    }
    const Shape *first = story->ray ? story->ray : story->found;
    story->is_judged = !first || first->born < story->step || story->now.phase != PHASE_SOLVE ||
                       story->now.incumbent != story->before.incumbent;
    const double *end =
        story->ray ? shape_points(story->timeline, story->ray) + outcome_count(story) : NULL;
    story->found_at = story->found ? shape_points(story->timeline, story->found) : end;
    if (end && !is_at_ray_end(story, story->found_at))
        story->hit_at = end;
}

static void measure_ranges(Story *story)
{
    enum { MOST_SHAPES = 200 };
    for (int i = 0; i < outcome_count(story); i++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (ShapeId id = 0; id < min_int(story->now.shape_count, MOST_SHAPES); id++) {
            const Shape *shape = shape_at(story, id);
            if (shape->point_count != 1 || shape->role == ROLE_DIRECTION ||
                shape->role == ROLE_WEIGHT)
                continue;
            low = fmin(low, shape_points(story->timeline, shape)[i]);
            high = fmax(high, shape_points(story->timeline, shape)[i]);
        }
        bool has_spread = high > low && isfinite(high - low);
        story->range[i] = has_spread ? high - low : 1;
        story->noise[i] = has_spread ? SHOWN_AS_ZERO * (high - low) : 0;
    }
}

// Digits that show two places of the difference.
static int digits_to_part(double a, double b)
{
    double share = fabs(a - b) / fmax(fabs(a), fabs(b));
    return share > 0 ? (int)clamp(ceil(-log10(share)) + 2, 0, MOST_DIGITS) : 0;
}

// Enough for the chosen cell to differ from what came of it, in the coordinate that parts them
// best.
static int point_digits(const Story *story)
{
    int count = outcome_count(story);
    int least = count > 2 || story->cell_role == ROLE_BOX || story->cell_role == ROLE_FACET ? 4 : 5;
    const Shape *cell = story->chosen;
    const Shape *other = story->made.count > 0 ? shape_at(story, story->made.items[0]) : NULL;
    if (cell && cell->point_count > 1)
        other = cell;
    if (!cell || !(other || story->ray))
        return least;
    const double *from = shape_points(story->timeline, cell);
    other = other ? other : story->ray;
    const double *to = shape_points(story->timeline, other) + (other->point_count - 1) * count;
    int needed = MOST_DIGITS + 1;
    for (int i = 0; i < count; i++)
        if (from[i] != to[i])
            needed = min_int(needed, digits_to_part(from[i], to[i]));
    return needed > MOST_DIGITS - (other == story->ray) ? least : max_int(least, needed);
}

static int value_digits(const Story *story)
{
    int before = digits_to_part(story->before.lower, story->before.upper);
    int now = digits_to_part(story->now.lower, story->now.upper);
    // A gap that closes at a stroke leaves only noise to show.
    return max_int(LEAST_VALUE_DIGITS, max_int(before, min_int(now, before + 3)));
}

Story story_create(const Timeline *timeline, int step)
{
    Story story = {.timeline = timeline,
                   .step = clamp_int(step, -1, timeline->steps.count - 1),
                   .before = STEP_BEFORE_ANY,
                   .now = STEP_BEFORE_ANY,
                   .cell_role = ROLE_COUNT,
                   .open_from = INFINITY,
                   .open_to = -INFINITY};
    if (story.step >= 0) {
        story.now = timeline->steps.items[story.step];
        story.first = timeline_iteration_start(timeline, story.step);
    }
    story.is_done = timeline->ended && timeline->result.status == STATUS_OK &&
                    story.step == timeline->steps.count - 1;
    if (story.first > 0)
        story.before = timeline->steps.items[story.first - 1];
    measure_ranges(&story);
    story.value_digits = value_digits(&story);
    gather_cells(&story);
    story.point_digits = point_digits(&story);
    if (story.now.iteration != SETUP_ITERATION)
        gather_findings(&story);
    story.point_digits = point_digits(&story);
    return story;
}

void story_free(Story *story)
{
    ARRAY_FREE(story->made);
}

char story_name(const Story *story, const Shape *shape)
{
    if (!shape)
        return '\0';
    if (shape == story->chosen)
        return NAME_CHOSEN;
    if (shape == story->found || shape == story->weight)
        return NAME_FOUND;
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        if (shape == shape_at(story, story->made.items[i]))
            return (char)(NAME_FIRST_MADE + i);
    return '\0';
}
