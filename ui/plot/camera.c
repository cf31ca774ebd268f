#include "plot/camera.h"

// Beyond this, differences and products of coordinates could overflow.
static const double LARGEST = 1e150;
// The narrowest range, as a share of its distance from zero, that doubles still resolve.
static const double FINEST = 1e-12;

Box box_empty(void)
{
    Box box;
    vector_fill(box.low, INFINITY, MAX_OUTCOMES);
    vector_fill(box.high, -INFINITY, MAX_OUTCOMES);
    return box;
}

void box_add(Box *box, const double *point, int count)
{
    for (int i = 0; point && i < count; i++) {
        if (!(fabs(point[i]) < LARGEST))
            continue;
        if (point[i] < box->low[i])
            box->low[i] = point[i];
        if (point[i] > box->high[i])
            box->high[i] = point[i];
    }
}

static double box_size(const Box *box, int i)
{
    return box->high[i] - box->low[i];
}

static double box_middle(const Box *box, int i)
{
    return (box->low[i] + box->high[i]) / 2;
}

static void box_set(Box *box, int i, double middle, double size)
{
    middle = clamp(middle, -LARGEST, LARGEST);
    size = clamp(size, fmax(FINEST * fabs(middle), 1 / LARGEST), LARGEST);
    box->low[i] = middle - size / 2;
    box->high[i] = middle + size / 2;
}

static bool box_is_flat(const Box *box, int i)
{
    return !(box_size(box, i) > 1e-9 * fabs(box_middle(box, i)));
}

void box_pad(Box *box, double share, int count)
{
    for (int i = 0; i < count; i++) {
        double middle = box->low[i] <= box->high[i] ? box_middle(box, i) : 0.5;
        double size = box_size(box, i);
        if (box_is_flat(box, i)) {
            size = middle == 0 ? 1 : fabs(middle) * (size >= 0 ? 1 : 2);
            // The very middle lies between two cells, where rounding would part equal points.
            middle += 0.003 * size;
        }
        box_set(box, i, middle, size * (1 + 2 * share));
    }
}

// Whether `inner` lies in `outer` with this share of it to spare on every side.
static bool box_holds(const Box *outer, const Box *inner, double spare, int count)
{
    for (int i = 0; i < count; i++)
        if (inner->low[i] < outer->low[i] + spare * box_size(outer, i) ||
            inner->high[i] > outer->high[i] - spare * box_size(outer, i))
            return false;
    return true;
}

// Grows `window` just where `part` sticks out, with a margin.
static void box_reach(Box *window, const Box *part, int count)
{
    for (int i = 0; i < count; i++) {
        double margin =
            0.08 * (fmax(window->high[i], part->high[i]) - fmin(window->low[i], part->low[i]));
        if (part->low[i] < window->low[i])
            window->low[i] = part->low[i] - margin;
        if (part->high[i] > window->high[i])
            window->high[i] = part->high[i] + margin;
    }
}

Shot shot_create(int count)
{
    Shot shot = {.count = count, .whole = box_empty()};
    vector_fill(shot.focus, NAN, MAX_OUTCOMES);
    return shot;
}

void shot_settle(Shot *shot, double margin)
{
    box_pad(&shot->whole, margin, shot->count);
    shot->followed = shot->whole;
}

void shot_frame(Shot *shot, const Lens *lens)
{
    Box window = lens->framing == FRAMING_FIXED   ? lens->fixed
                 : lens->framing == FRAMING_WHOLE ? shot->whole
                                                  : shot->followed;
    double zoom = lens->zoom > 0 ? lens->zoom : 1;
    for (int i = 0; i < shot->count; i++) {
        double middle = box_middle(&window, i);
        // The focus drifts to the middle as the zoom grows.
        if (lens->framing != FRAMING_FIXED && zoom > 1 && isfinite(shot->focus[i]))
            middle = shot->focus[i] + (middle - shot->focus[i]) / (zoom * zoom);
        box_set(&window, i, middle, box_size(&window, i) / zoom);
    }
    shot->window = window;
}

// Adds where a shape is. A ray may start far away, so only its hit counts.
static void add_shape(const Stage *stage, Box *box, const Shape *shape)
{
    int first = shape->role == ROLE_RAY || shape->role == ROLE_CUT;
    int count = shape->role == ROLE_OPEN_EDGE ? 1 : shape->point_count;
    for (int i = first; i < count && shape->role != ROLE_DIRECTION; i++)
        box_add(box, stage_point(stage, shape, i), stage->outcome_count);
}

static void add_role(const Stage *stage, Box *box, Role role)
{
    for (int i = 0; i < stage->cast[role].count; i++)
        add_shape(stage, box, &stage->timeline->shapes.items[stage->cast[role].items[i]]);
}

static bool any_flat(const Box *box, int count)
{
    for (int i = 0; i < count; i++)
        if (box_is_flat(box, i))
            return true;
    return false;
}

// The outcome set of ratios has a shape worth seeing, unless it dwarfs the frontier.
static void add_ratio_outcomes(const Stage *stage, Box *box)
{
    int count = stage->outcome_count;
    const Doubles *lists[] = {&stage->backdrop->samples, &stage->backdrop->edges};
    Box all = *box;
    for (int list = 0; list < 2; list++)
        for (int at = 0; at + count <= lists[list]->count; at += count)
            box_add(&all, lists[list]->items + at, count);
    for (int i = 0; i < count; i++) {
        double reach = box_is_flat(box, i) ? INFINITY : box_size(box, i);
        box->low[i] = fmax(all.low[i], box->low[i] - reach);
        box->high[i] = fmin(all.high[i], box->high[i] + reach);
    }
}

// The frontier, as far as it is known. Cells count only while nothing else gives a scale.
static Box frontier_box(const Stage *stage)
{
    const Backdrop *backdrop = stage->backdrop;
    int count = stage->outcome_count;
    Box box = box_empty();
    add_role(stage, &box, ROLE_IDEAL);
    if (backdrop->has_ends) {
        box_add(&box, backdrop->ideal, count);
        box_add(&box, backdrop->nadir, count);
    }
    for (int i = 0; i < backdrop->point_count; i++)
        box_add(&box, backdrop->outcomes.items + i * count, count);
    if (backdrop->is_ratio)
        add_ratio_outcomes(stage, &box);
    if (!backdrop->has_ends || any_flat(&box, count) || stage_has_cone(stage)) {
        static const Role found[] = {ROLE_POINT, ROLE_INCUMBENT, ROLE_TRIANGLE, ROLE_RELAXED,
                                     ROLE_KNOWN_VERTEX};
        for (size_t i = 0; i < sizeof found / sizeof *found; i++)
            add_role(stage, &box, found[i]);
    }
    if (any_flat(&box, count)) {
        add_role(stage, &box, ROLE_CORNER);
        add_role(stage, &box, ROLE_VERTEX);
        add_role(stage, &box, ROLE_RAY);
    }
    for (int i = 0; i < stage->scene->ghost_count && !stage->plot->hidden[LAYER_GHOST]; i++)
        box_add(&box, stage->scene->ghost + i * count, count);
    return box;
}

// The largest distance between two points, in units of the whole's sides.
static double distance(const Shot *shot, const double *a, const double *b)
{
    double largest = 0;
    for (int i = 0; i < shot->count; i++)
        largest = fmax(largest, fabs(a[i] - b[i]) / box_size(&shot->whole, i));
    return largest;
}

// The extent of a cell. A vertex has none of its own, so it takes that of the cut that made it:
// the vertex that was cut away, and those that replaced it, but for any that lie far off.
static Box cell_extent(const Stage *stage, const Shot *shot, const Shape *cell)
{
    enum { MOST_SIBLINGS = 64 };
    Box box = box_empty();
    add_shape(stage, &box, cell);
    if (cell->point_count > 1)
        return box;
    const Step *birth = &stage->timeline->steps.items[cell->born];
    const Shape *parent = stage_shape(stage, birth->selected);
    if (!parent || parent == cell || parent->role != cell->role || cell->born == 0)
        return shot->whole;
    const double *here = stage_point(stage, cell, 0);
    double reach = 6 * distance(shot, here, stage_point(stage, parent, 0));
    add_shape(stage, &box, parent);
    int first = birth[-1].shape_count;
    for (ShapeId id = first; id < min_int(birth->shape_count, first + MOST_SIBLINGS); id++) {
        const Shape *sibling = stage_shape(stage, id);
        if (sibling && sibling->role == cell->role &&
            (shot->count == 2 || distance(shot, here, stage_point(stage, sibling, 0)) <= reach))
            add_shape(stage, &box, sibling);
    }
    return box;
}

// The largest side of `part` as a share of the same side of `window`.
static double share_of(const Box *part, const Box *window, int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, box_size(part, i) / box_size(window, i));
    return largest;
}

double shot_zoom(const Shot *shot)
{
    return 1 / share_of(&shot->window, &shot->whole, shot->count);
}

// How the camera follows.
typedef struct {
    bool in_weights;
    double first_zoom; // It leaves the whole when a cell is less than this share of it
    double stretch;    // How much more one axis may be magnified than another
    double room;       // A new window is this many cells wide
} Habit;

// Frames `extent`, leaning towards `place`; or the whole, if the extent is a fair share of that.
static void reframe(Shot *shot, Habit habit, const Box *extent, const Box *place)
{

    double of_whole = share_of(extent, &shot->whole, shot->count);
    bool is_whole = share_of(&shot->followed, &shot->whole, shot->count) >= 1;
    if (of_whole > (is_whole ? 1 : 2) * habit.first_zoom) {
        shot->followed = shot->whole;
        return;
    }
    for (int i = 0; i < shot->count && of_whole > 0; i++) {
        double least = of_whole / habit.stretch * box_size(&shot->whole, i);
        double middle = place->low[i] <= place->high[i]
                            ? (box_middle(extent, i) + box_middle(place, i)) / 2
                            : box_middle(&shot->whole, i);
        box_set(&shot->followed, i, middle, habit.room * fmax(box_size(extent, i), least));
    }
}

// Keeps the window as long as it shows the cell well, so that the picture seldom moves.
static void follow_selection(const Stage *stage, Shot *shot, Habit habit, const Shape *cell)
{
    Box extent = cell_extent(stage, shot, cell);
    Box place = box_empty();
    add_shape(stage, &place, cell);
    double share = share_of(&extent, &shot->followed, shot->count);
    // The cut that made a vertex may have been far larger than the next will be.
    double largest = cell->point_count > 1 ? 0.9 : 3;
    if (share * habit.room < 0.38 || share > largest ||
        !box_holds(&shot->followed, &place, 0.15, shot->count))
        reframe(shot, habit, &extent, &place);
}

// Closes in if the step that removes a vertex would otherwise be too small to see.
static void follow_cut(const Stage *stage, Shot *shot, Habit habit, const Shape *vertex)
{
    const Step *step = &stage->timeline->steps.items[vertex->retired];
    const double *here = stage_point(stage, vertex, 0);
    const Shape *nearest[2] = {NULL, NULL};
    double distances[2] = {INFINITY, INFINITY};
    for (ShapeId id = step[-1].shape_count; id < step->shape_count; id++) {
        const Shape *made = &stage->timeline->shapes.items[id];
        double away = made->role == vertex->role ? distance(shot, here, stage_point(stage, made, 0))
                                                 : INFINITY;
        int worse = distances[1] > distances[0];
        if (away < distances[worse]) {
            distances[worse] = away;
            nearest[worse] = made;
        }
    }
    Box extent = box_empty();
    add_shape(stage, &extent, vertex);
    for (int i = 0; i < 2; i++)
        if (nearest[i])
            add_shape(stage, &extent, nearest[i]);
    if (share_of(&extent, &shot->followed, shot->count) * habit.room < 0.36)
        reframe(shot, habit, &extent, &extent);
}

// Replays the recent selections. The start moves in strides, so the cost is bounded and the result
// is the same however the step was reached.
static void follow(const Stage *stage, Shot *shot, Habit habit)
{
    enum { STRIDE = 512 };
    const Shape *last = NULL;
    for (int step = max_int(0, (stage->step / STRIDE - 1) * STRIDE); step <= stage->step; step++) {
        const Shape *cell = stage_shape(stage, stage->timeline->steps.items[step].selected);
        if (last && last->retired == step && last->point_count == 1)
            follow_cut(stage, shot, habit, last);
        if (cell && role_info(cell->role)->in_weights != habit.in_weights)
            cell = NULL;
        if (cell && cell != last)
            follow_selection(stage, shot, habit, cell);
        last = cell;
    }
}

// Makes sure that a shape is in view, and lets zooming close in on it.
static void attend(const Stage *stage, Shot *shot, const Shape *shape, bool in_weights)
{
    if (!shape || role_info(shape->role)->in_weights != in_weights)
        return;
    Box place = box_empty();
    add_shape(stage, &place, shape);
    box_reach(&shot->followed, &place, shot->count);
    box_reach(&shot->whole, &place, shot->count);
    for (int i = 0; i < shot->count; i++)
        shot->focus[i] = box_middle(&place, i);
}

Shot camera_on_outcomes(const Stage *stage)
{
    const Marks *marks = &stage->scene->marks;
    int count = stage->outcome_count;
    Shot shot = shot_create(count);
    shot.whole = frontier_box(stage);
    box_add(&shot.whole, marks->y, count);
    box_add(&shot.whole, marks->aim, count);
    shot_settle(&shot, stage_has_cone(stage) ? 0.3 : 0.07);

    // A plane keeps the frontier's bend until a cell is a few characters wide. A solid is drawn
    // smaller, and so is left sooner. A frontier run wants the whole the longest.
    Habit habit = count == 2 ? (Habit){false, 0.05, 16, 3.5} : (Habit){false, 0.17, 3, 2.4};
    if (stage->timeline->header.aim == AIM_FRONTIER)
        habit.first_zoom = 0.02;
    bool has_news = stage->since <= stage->step;
    if (has_news)
        follow(stage, &shot, habit);

    const Shape *incumbent = stage_shape(stage, stage->now.incumbent);
    if (incumbent)
        vector_copy(shot.focus, stage_point(stage, incumbent, 0), count);
    if (has_news) {
        attend(stage, &shot, stage_latest(stage, ROLE_RAY), false);
        attend(stage, &shot, stage->active, false);
    }
    attend(stage, &shot, stage_shape(stage, stage->scene->selected), false);
    if (marks->y)
        vector_copy(shot.focus, marks->y, count);
    return shot;
}

Shot camera_on_weights(const Stage *stage)
{
    Shot shot = shot_create(stage->outcome_count);
    vector_fill(shot.whole.low, 0, shot.count);
    vector_fill(shot.whole.high, 1, shot.count);
    shot_settle(&shot, 0.005);
    follow(stage, &shot, (Habit){true, shot.count == 2 ? 0.05 : 0.1, 1, 2.4});
    attend(stage, &shot, stage->active, true);
    attend(stage, &shot, stage_shape(stage, stage->scene->selected), true);
    return shot;
}
