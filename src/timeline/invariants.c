#include "timeline/invariants.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "numeric/tolerances.h"

// A new cut meets this many of the run's latest points and about as many earlier ones, and likewise
// a new point meets the cuts. Meeting all would make a long run quadratic.
enum { SAMPLE = 256 };
enum { NOT_YET_COVERED = -1, NOT_FOLLOWED = -2 };

struct Monitor {
    const Timeline *timeline;
    int outcome_count, checked;
    Witnesses witnesses;
    int given;   // The witnesses after these are the run's own
    int best;    // The given witness with the best goal, or -1
    Ints covers; // For each given witness, a corner whose box holds it
    Ints fences; // Cuts and excluded boxes
    bool has_corners;
    double low[MAX_OUTCOMES], high[MAX_OUTCOMES]; // Around the outcomes seen, for tolerances
    double goal_size;
    ARRAY(Breach) breaches;
};

void witnesses_add(Witnesses *witnesses, WitnessSource source, const double *y, int outcome_count,
                   double value)
{
    Witness witness = {source, doubles_append(&witnesses->outcomes, y, outcome_count), value};
    ARRAY_PUSH(witnesses->list, witness);
}

// Counts down through the latest of `count` items, then through a sample of the others.
static int next_sample(int index, int count)
{
    return index - (count - index < SAMPLE ? 1 : max_int(1, count / SAMPLE));
}

static bool is_attained(const Shape *shape)
{
    return shape->role == ROLE_POINT || shape->role == ROLE_INCUMBENT;
}

void witnesses_add_rival(Witnesses *witnesses, const Timeline *rival, Aim aim)
{
    Ints attained = {0};
    for (ShapeId id = 0; id < rival->shapes.count; id++)
        if (is_attained(&rival->shapes.items[id]))
            ARRAY_PUSH(attained, id);
    if (rival->steps.count > 0 && ARRAY_LAST(rival->steps).incumbent != NO_SHAPE)
        ARRAY_PUSH(attained, ARRAY_LAST(rival->steps).incumbent);
    bool same_goal = aim != AIM_FRONTIER && rival->header.aim == aim;
    for (int i = attained.count - 1; i >= 0; i = next_sample(i, attained.count)) {
        const Shape *shape = &rival->shapes.items[attained.items[i]];
        witnesses_add(witnesses, SOURCE_RIVAL, shape_points(rival, shape),
                      rival->header.outcomes.count, same_goal ? shape->value : NAN);
    }
    ARRAY_FREE(attained);
}

static const double *outcomes_of(const Monitor *monitor, const Witness *witness)
{
    return monitor->witnesses.outcomes.items + witness->y;
}

static void widen(Monitor *monitor, const double *y)
{
    for (int i = 0; i < monitor->outcome_count; i++) {
        monitor->low[i] = fmin(monitor->low[i], y[i]);
        monitor->high[i] = fmax(monitor->high[i], y[i]);
    }
}

Monitor *monitor_create(const Timeline *timeline, Witnesses *witnesses)
{
    Monitor *monitor = NEW(Monitor);
    *monitor = (Monitor){.timeline = timeline,
                         .outcome_count = timeline->header.outcomes.count,
                         .witnesses = *witnesses,
                         .given = witnesses->list.count,
                         .best = -1};
    *witnesses = (Witnesses){0};
    vector_fill(monitor->low, INFINITY, MAX_OUTCOMES);
    vector_fill(monitor->high, -INFINITY, MAX_OUTCOMES);
    double best = INFINITY;
    for (int i = 0; i < monitor->given; i++) {
        const Witness *witness = &monitor->witnesses.list.items[i];
        widen(monitor, outcomes_of(monitor, witness));
        ARRAY_PUSH(monitor->covers, NOT_YET_COVERED);
        if (timeline_goal_sign(monitor->timeline) * witness->value < best) {
            best = timeline_goal_sign(monitor->timeline) * witness->value;
            monitor->best = i;
        }
    }
    return monitor;
}

void monitor_free(Monitor *monitor)
{
    if (!monitor)
        return;
    ARRAY_FREE(monitor->witnesses.list);
    ARRAY_FREE(monitor->witnesses.outcomes);
    ARRAY_FREE(monitor->covers);
    ARRAY_FREE(monitor->fences);
    ARRAY_FREE(monitor->breaches);
    free(monitor);
}

static void note(Monitor *monitor, BreachKind kind, const Witness *witness, ShapeId shape)
{
    for (int i = monitor->breaches.count - 1; i >= 0; i--) {
        if (monitor->breaches.items[i].step != monitor->checked)
            break;
        if (monitor->breaches.items[i].kind == kind)
            return;
    }
    Breach breach = {monitor->checked, kind, witness ? *witness : (Witness){0}, shape};
    ARRAY_PUSH(monitor->breaches, breach);
}

// False if either is unknown.
static bool exceeds(const Monitor *monitor, double a, double b, double share)
{
    return a - b > share * (fmin(fabs(a), fabs(b)) + monitor->goal_size);
}

static bool beats_bound(const Monitor *monitor, const Witness *witness, const Step *step)
{
    return timeline_goal_sign(monitor->timeline) > 0
               ? exceeds(monitor, step->lower, witness->value, VERIFY_SLACK)
               : exceeds(monitor, witness->value, step->upper, VERIFY_SLACK);
}

static void check_bounds(Monitor *monitor, const Step *before, const Step *now)
{
    // An optimum of 0 has no size of its own, so the first finite bounds lend it one.
    if (monitor->goal_size == 0 && isfinite(now->upper - now->lower))
        monitor->goal_size = fmin(fabs(now->upper - now->lower), fmax(fabs(now->lower), 1));
    if (exceeds(monitor, now->lower, now->upper, VERIFY_SLACK) &&
        !exceeds(monitor, before->lower, before->upper, VERIFY_SLACK))
        note(monitor, BREACH_CROSSED, NULL, NO_SHAPE);
    // The bound gives way to an incumbent that passes it by rounding.
    double share = now->lower == now->upper ? VERIFY_SLACK : RECOMPUTED_VALUE;
    if (exceeds(monitor, before->lower, now->lower, share))
        note(monitor, BREACH_LOWER_FELL, NULL, NO_SHAPE);
    if (exceeds(monitor, now->upper, before->upper, share))
        note(monitor, BREACH_UPPER_ROSE, NULL, NO_SHAPE);
    if (now->error > before->error * (1 + RECOMPUTED_VALUE))
        note(monitor, BREACH_ERROR_ROSE, NULL, NO_SHAPE);
    if (monitor->best < 0)
        return;
    const Witness *best = &monitor->witnesses.list.items[monitor->best];
    if (beats_bound(monitor, best, now) && !beats_bound(monitor, best, before))
        note(monitor, BREACH_BOUND_BEATEN, best, NO_SHAPE);
}

static double outcome_slack(const Monitor *monitor, const double *y, int i)
{
    return VERIFY_SLACK * (monitor->high[i] - monitor->low[i] + fabs(y[i])) + CHART_ROUNDING;
}

// In how many outcomes y is clearly better than `corner`.
static int count_better(const Monitor *monitor, const double *y, const double *corner)
{
    int count = 0;
    for (int i = 0; i < monitor->outcome_count; i++) {
        double gain = monitor->timeline->header.maximized[i] ? y[i] - corner[i] : corner[i] - y[i];
        count += gain > outcome_slack(monitor, y, i);
    }
    return count;
}

static void check_fence(Monitor *monitor, ShapeId id, const Witness *witness)
{
    int p = monitor->outcome_count;
    const Shape *fence = &monitor->timeline->shapes.items[id];
    const double *points = shape_points(monitor->timeline, fence);
    const double *y = outcomes_of(monitor, witness);
    bool outside = false;
    if (fence->role == ROLE_CUT) {
        double shortfall = fence->value - vector_dot(points, y, p);
        for (int i = 0; i < p && shortfall > 0; i++)
            shortfall -= fabs(points[i]) * outcome_slack(monitor, y, i);
        outside = shortfall > 0;
    } else {
        outside = count_better(monitor, y, points + p) == p;
    }
    if (outside)
        note(monitor, BREACH_CUT_OFF, witness, id);
}

static void admit_fence(Monitor *monitor, ShapeId id)
{
    const Witness *list = monitor->witnesses.list.items;
    for (int i = 0; i < monitor->given; i++)
        check_fence(monitor, id, &list[i]);
    int own = monitor->witnesses.list.count - monitor->given;
    for (int i = own - 1; i >= 0; i = next_sample(i, own))
        check_fence(monitor, id, &list[monitor->given + i]);
    ARRAY_PUSH(monitor->fences, id);
}

static void admit_shape(Monitor *monitor, ShapeId id)
{
    const Shape *shape = &monitor->timeline->shapes.items[id];
    const double *y = shape_points(monitor->timeline, shape);
    if (is_attained(shape) || shape->role == ROLE_IDEAL || shape->role == ROLE_RAY)
        widen(monitor, y);
    if (is_attained(shape)) {
        witnesses_add(&monitor->witnesses, SOURCE_RUN, y, monitor->outcome_count, shape->value);
        int count = monitor->fences.count;
        for (int i = count - 1; i >= 0; i = next_sample(i, count))
            check_fence(monitor, monitor->fences.items[i], &ARRAY_LAST(monitor->witnesses.list));
    } else if (shape->role == ROLE_CUT || shape->role == ROLE_EXCLUDED) {
        admit_fence(monitor, id);
    }
    monitor->has_corners |= shape->role == ROLE_CORNER;
}

// Newest first, since a corner's children usually take over from it.
static ShapeId find_cover(const Monitor *monitor, const double *y, const Step *now)
{
    for (ShapeId id = now->shape_count - 1; id >= 0; id--) {
        const Shape *shape = &monitor->timeline->shapes.items[id];
        if (shape->role == ROLE_CORNER && corner_still_covers(shape, monitor->checked) &&
            count_better(monitor, y, shape_points(monitor->timeline, shape)) == 0)
            return id;
    }
    return NO_SHAPE;
}

// A method with a goal may drop whatever cannot beat its incumbent.
static bool matters(const Monitor *monitor, const Witness *witness, const Step *now)
{
    if (monitor->timeline->header.aim == AIM_FRONTIER)
        return true;
    return timeline_goal_sign(monitor->timeline) > 0
               ? exceeds(monitor, now->upper, witness->value, VERIFY_SLACK)
               : exceeds(monitor, witness->value, now->lower, VERIFY_SLACK);
}

static void check_cover(Monitor *monitor, const Step *now)
{
    for (int i = 0; i < monitor->given; i++) {
        int *cover = &monitor->covers.items[i];
        if (*cover == NOT_FOLLOWED ||
            (*cover >= 0 &&
             corner_still_covers(&monitor->timeline->shapes.items[*cover], monitor->checked)))
            continue;
        const Witness *witness = &monitor->witnesses.list.items[i];
        if (!matters(monitor, witness, now))
            continue;
        ShapeId next = find_cover(monitor, outcomes_of(monitor, witness), now);
        if (next == NO_SHAPE)
            note(monitor, BREACH_UNCOVERED, witness, *cover);
        *cover = next == NO_SHAPE ? NOT_FOLLOWED : next;
    }
}

void monitor_advance(Monitor *monitor, int step)
{
    for (; monitor->checked <= step; monitor->checked++) {
        const Step *now = &monitor->timeline->steps.items[monitor->checked];
        const Step *before = monitor->checked > 0 ? now - 1 : &STEP_BEFORE_ANY;
        for (ShapeId id = before->shape_count; id < now->shape_count; id++)
            admit_shape(monitor, id);
        if (monitor->has_corners && (now->phase == PHASE_CUT || now->phase == PHASE_SPLIT))
            check_cover(monitor, now);
        check_bounds(monitor, before, now);
    }
}

int monitor_checked(const Monitor *monitor)
{
    return monitor->checked;
}

const Breach *monitor_breach(const Monitor *monitor, int index)
{
    return index < monitor->breaches.count ? &monitor->breaches.items[index] : NULL;
}

const Breach *monitor_latest(const Monitor *monitor, int step)
{
    const Breach *breaches = monitor->breaches.items;
    int low = 0;
    for (int high = monitor->breaches.count; low < high;) {
        int middle = low + (high - low) / 2;
        if (breaches[middle].step <= step)
            low = middle + 1;
        else
            high = middle;
    }
    while (low > 1 && breaches[low - 2].step == breaches[low - 1].step)
        low--;
    return low > 0 ? &breaches[low - 1] : NULL;
}

static void describe_witness(const Monitor *monitor, const Witness *witness, Text *out)
{
    static const char *const sources[] = {[SOURCE_RUN] = "the run's own point",
                                          [SOURCE_BACKDROP] = "the feasible outcome",
                                          [SOURCE_RIVAL] = "the other run's point"};
    text_printf(out, "%s %s", sources[witness->source],
                point_text(outcomes_of(monitor, witness), monitor->outcome_count, 4).text);
    if (monitor->timeline->header.aim != AIM_FRONTIER && !isnan(witness->value))
        text_printf(out, ", with goal %s,", number_text(witness->value, 7).text);
}

static void describe_change(const char *what, double from, double to, Text *out)
{
    text_printf(out, "the %s from %s to %s", what, number_text(from, 10).text,
                number_text(to, 10).text);
}

void monitor_describe(const Monitor *monitor, const Breach *breach, Text *out)
{
    const Step *now = &monitor->timeline->steps.items[breach->step];
    bool minimises = timeline_goal_sign(monitor->timeline) > 0;
    if (breach->kind >= BREACH_BOUND_BEATEN)
        describe_witness(monitor, &breach->witness, out);
    switch (breach->kind) {
    case BREACH_CROSSED:
        text_printf(out, "the lower bound %s is above the upper bound %s",
                    number_text(now->lower, 7).text, number_text(now->upper, 7).text);
        break;
    case BREACH_LOWER_FELL:
        describe_change("lower bound fell", now[-1].lower, now->lower, out);
        break;
    case BREACH_UPPER_ROSE:
        describe_change("upper bound rose", now[-1].upper, now->upper, out);
        break;
    case BREACH_ERROR_ROSE:
        describe_change("proven error rose", now[-1].error, now->error, out);
        break;
    case BREACH_BOUND_BEATEN:
        text_printf(out, " is %s bound %s", minimises ? "below the lower" : "above the upper",
                    number_text(minimises ? now->lower : now->upper, 7).text);
        break;
    case BREACH_CUT_OFF:
        text_printf(out, " is cut away by #%d", breach->shape);
        break;
    case BREACH_UNCOVERED:
        text_add(out, " is cut away: no vertex covers it");
        break;
    }
}
