#include "plot/camera.h"

// Adds where a shape is. A ray may start far away, so only its hit counts.
static void add_shape(const Snapshot *snapshot, Box *box, const Shape *shape)
{
    int first = shape->role == ROLE_RAY || shape->role == ROLE_CUT;
    int count = shape->role == ROLE_OPEN_EDGE ? 1 : shape->point_count;
    for (int i = first; i < count && shape->role != ROLE_DIRECTION; i++)
        box_add(box, snapshot_point(snapshot, shape, i), snapshot->outcome_count);
}

static void add_role(const Snapshot *snapshot, Box *box, Role role)
{
    for (int i = 0; i < snapshot->shown[role].count; i++)
        add_shape(snapshot, box, snapshot_member(snapshot, role, i));
}

static bool any_flat(const Box *box, int count)
{
    for (int i = 0; i < count; i++)
        if (box_is_flat(box, i))
            return true;
    return false;
}

// The outcome set of ratios has a shape worth seeing, unless it dwarfs the frontier.
static void add_ratio_outcomes(const Snapshot *snapshot, Box *box)
{
    int count = snapshot->outcome_count;
    const Doubles *lists[] = {&snapshot->backdrop->samples, &snapshot->backdrop->edges};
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
static Box frontier_box(const Snapshot *snapshot)
{
    const Backdrop *backdrop = snapshot->backdrop;
    int count = snapshot->outcome_count;
    Box box = box_empty();
    add_role(snapshot, &box, ROLE_IDEAL);
    if (backdrop->has_ends) {
        box_add(&box, backdrop->ideal, count);
        box_add(&box, backdrop->nadir, count);
    }
    for (int i = 0; i < backdrop->point_count; i++)
        box_add(&box, backdrop->outcomes.items + i * count, count);
    if (backdrop->is_ratio)
        add_ratio_outcomes(snapshot, &box);
    if (!backdrop->has_ends || any_flat(&box, count) || snapshot_has_cone(snapshot)) {
        static const Role found[] = {ROLE_POINT, ROLE_INCUMBENT, ROLE_TRIANGLE, ROLE_RELAXED,
                                     ROLE_KNOWN_VERTEX};
        for (size_t i = 0; i < sizeof found / sizeof *found; i++)
            add_role(snapshot, &box, found[i]);
    }
    if (any_flat(&box, count)) {
        add_role(snapshot, &box, ROLE_CORNER);
        add_role(snapshot, &box, ROLE_VERTEX);
        add_role(snapshot, &box, ROLE_RAY);
    }
    for (int i = 0; i < snapshot->scene->ghost_count && !snapshot->plot->hidden[LAYER_GHOST]; i++)
        box_add(&box, snapshot->scene->ghost + i * count, count);
    return box;
}

// What this iteration has worked on so far.
static Box work_box(const Snapshot *snapshot, bool in_weights)
{
    const Story *story = &snapshot->story;
    Box box = box_empty();
    if (!snapshot->has_news)
        return box;
    for (int i = -1; i < min_int(story->made.count, MOST_NAMED_CELLS); i++) {
        const Shape *cell = i < 0 ? story->chosen : snapshot_shape(snapshot, story->made.items[i]);
        if (cell && role_info(cell->role)->in_weights == in_weights)
            add_shape(snapshot, &box, cell);
    }
    if (!in_weights) {
        box_add(&box, story->found_at, snapshot->outcome_count);
        box_add(&box, story->hit_at, snapshot->outcome_count);
    }
    return box;
}

// A vertex has no size of its own. Until it is cut, the cut that made it gives the scale.
static double least_share(const Snapshot *snapshot, const Ranges *ranges)
{
    const Story *story = &snapshot->story;
    const Shape *cell = story->chosen;
    if (cell && (cell->point_count > 1 || story->made.count > 0))
        return 0;
    if (!cell || cell->born == 0)
        return 1;
    const Shape *parent =
        snapshot_shape(snapshot, snapshot->timeline->steps.items[cell->born].selected);
    if (!parent || parent->role != cell->role)
        return 1;
    Box box = box_empty();
    add_shape(snapshot, &box, cell);
    add_shape(snapshot, &box, parent);
    double share = box_share(&box, &ranges->whole, ranges->count);
    return share > 0 ? share / (story->found_at ? 8 : 1) : 1;
}

// Closes in until the work fills a good part of the window. Sizes are powers of two and places lie
// on a grid, so that the picture seldom moves. `stretch` is how much more one axis may be magnified
// than another.
static void follow(Ranges *ranges, const Box *work, double least, double stretch)
{
    static const double FILL = 0.55;
    static const double GRID = 16;
    double largest = fmax(least, box_share(work, &ranges->whole, ranges->count));
    double zoom = fmax(exp2(floor(log2(FILL / largest))), 1);
    for (int i = 0; i < ranges->count && largest > 0; i++) {
        const Box *whole = &ranges->whole;
        if (!(work->low[i] <= work->high[i]))
            continue;
        double share = fmax(least, box_size(work, i) / box_size(whole, i));
        double own = fmin(exp2(floor(log2(FILL / share))), stretch * zoom);
        // The whole is not given up for a small gain along one axis.
        if (own < 2 || (zoom == 1 && own < 4))
            continue;
        double size = box_size(whole, i) / own;
        double middle = whole->low[i] +
                        size / GRID * round((box_middle(work, i) - whole->low[i]) / size * GRID);
        middle = clamp(middle, whole->low[i] + size / 2, whole->high[i] - size / 2);
        box_place(&ranges->followed, i, middle, size);
    }
}

// Makes sure that a place is in view, and lets zooming close in on it.
static void attend(Ranges *ranges, const Box *place)
{
    box_reach(&ranges->followed, place, ranges->count);
    box_reach(&ranges->whole, place, ranges->count);
    for (int i = 0; i < ranges->count; i++)
        if (place->low[i] <= place->high[i])
            ranges->focus[i] = box_middle(place, i);
}

static void attend_selection(const Snapshot *snapshot, Ranges *ranges, bool in_weights)
{
    const Shape *shape = snapshot_shape(snapshot, snapshot->scene->selected);
    Box place = box_empty();
    if (shape && role_info(shape->role)->in_weights == in_weights)
        add_shape(snapshot, &place, shape);
    attend(ranges, &place);
}

// Whether the work can be told apart in the whole picture, which is then kept. A solid is hard to
// recognise in part, so it is kept as long as v and w do not fall together.
static bool reads_well(const Snapshot *snapshot, const Ranges *ranges, const Box *work)
{
    double largest = box_share(work, &ranges->whole, ranges->count);
    if (largest < 0.2)
        return false;
    if (ranges->count == 2)
        return box_share(&ranges->whole, work, 2) < 11;
    Box ray = box_empty();
    add_shape(snapshot, &ray, snapshot->active);
    box_add(&ray, snapshot->story.found_at, ranges->count);
    return !snapshot->story.found_at || box_share(&ray, &ranges->whole, ranges->count) > 0.04;
}

static Ranges frame_outcomes(const Snapshot *snapshot, Box whole, double margin)
{
    const Marks *marks = &snapshot->scene->marks;
    int count = snapshot->outcome_count;
    Ranges ranges = ranges_create(count);
    ranges.whole = whole;
    box_add(&ranges.whole, marks->y, count);
    box_add(&ranges.whole, marks->aim, count);
    ranges_settle(&ranges, snapshot_has_cone(snapshot) ? 0.3 : margin);
    const Shape *incumbent = snapshot_shape(snapshot, snapshot->now.incumbent);
    if (incumbent)
        vector_copy(ranges.focus, snapshot_point(snapshot, incumbent, 0), count);
    Box work = work_box(snapshot, false);
    attend(&ranges, &work);
    if (snapshot->active && snapshot->active->point_count == 1)
        vector_copy(ranges.focus, snapshot_point(snapshot, snapshot->active, 0), count);
    if (snapshot->active && !role_info(snapshot->active->role)->in_weights &&
        !reads_well(snapshot, &ranges, &work) && !scene_ends_frontier(snapshot->scene))
        follow(&ranges, &work, least_share(snapshot, &ranges), 4);
    attend_selection(snapshot, &ranges, false);
    if (marks->y)
        vector_copy(ranges.focus, marks->y, count);
    return ranges;
}

Ranges camera_on_outcomes(const Snapshot *snapshot)
{
    Box whole = frontier_box(snapshot);
    if (snapshot->timeline->header.aim != AIM_FRONTIER)
        add_role(snapshot, &whole, ROLE_BOX);
    return frame_outcomes(snapshot, whole, 0.07);
}

// A body without end gets more room on its worse side, so that it has some bulk.
Ranges camera_on_body(const Snapshot *snapshot)
{
    Box whole = frontier_box(snapshot);
    add_role(snapshot, &whole, ROLE_VERTEX);
    add_role(snapshot, &whole, ROLE_CORNER);
    add_role(snapshot, &whole, ROLE_BOX);
    bool is_closed = snapshot->shown[ROLE_EDGE].count > 0 && !snapshot->shown[ROLE_OPEN_EDGE].count;
    for (int i = 0; i < snapshot->outcome_count && !is_closed; i++) {
        double more = 0.15 * fmax(box_size(&whole, i), 0);
        *(snapshot_worse(snapshot, i) > 0 ? &whole.high[i] : &whole.low[i]) +=
            snapshot_worse(snapshot, i) * more;
    }
    return frame_outcomes(snapshot, whole, 0.01);
}

// A place counts only as far as so many lengths of the ray from its start.
static void add_as_drawn(const Blend *blend, Box *box, const double *y, double most_lengths)
{
    if (!y)
        return;
    double drawn[MAX_OUTCOMES];
    double rise = blend_height(blend, y) - blend->through[blend->up];
    double share = fmin(1, most_lengths * fabs(blend->unit / rise));
    double start = blend->through[blend->across];
    drawn[blend->across] = start + share * (y[blend->across] - start);
    drawn[blend->up] = blend->through[blend->up] + share * rise;
    blend_complete(blend, drawn);
    box_add(box, drawn, blend->count);
}

// A blend holds for one iteration only, so the window frames that, and what is in play behind it.
Ranges camera_on_side(const Snapshot *snapshot, const Blend *blend)
{
    // A new vertex that is farther would press the ray flat.
    static const double MOST_LENGTHS = 2.5;
    const Story *story = &snapshot->story;
    Box work = box_empty();
    add_as_drawn(blend, &work, story->found_at, MOST_LENGTHS);
    add_as_drawn(blend, &work, story->hit_at, MOST_LENGTHS);
    add_as_drawn(blend, &work, blend->through, MOST_LENGTHS);
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        add_as_drawn(blend, &work,
                     snapshot_point(snapshot, snapshot_shape(snapshot, story->made.items[i]), 0),
                     MOST_LENGTHS);
    Ranges ranges = ranges_create(blend->count);
    ranges.whole = frontier_box(snapshot);
    ranges_settle(&ranges, 0.07);
    attend(&ranges, &work);
    double least = least_share(snapshot, &ranges);
    double largest = box_share(&work, &ranges.whole, ranges.count);
    for (int i = 0; i < ranges.count && work.low[i] <= work.high[i]; i++) {
        double share = fmax(box_size(&work, i) / box_size(&ranges.whole, i), largest / 8);
        share = largest > 0 ? share : fmin(least, 0.5);
        double size = share * box_size(&ranges.whole, i);
        double middle = box_middle(&work, i) + 0.18 * snapshot_worse(snapshot, i) * size;
        box_place(&ranges.followed, i, middle, 1.66 * size);
    }
    const Shape *selected = snapshot_shape(snapshot, snapshot->scene->selected);
    Box place = box_empty();
    if (selected && selected->point_count == 1)
        add_as_drawn(blend, &place, snapshot_point(snapshot, selected, 0), INFINITY);
    attend(&ranges, &place);
    return ranges;
}

Ranges camera_on_weights(const Snapshot *snapshot)
{
    Ranges ranges = ranges_create(snapshot->outcome_count);
    vector_fill(ranges.whole.low, 0, ranges.count);
    vector_fill(ranges.whole.high, 1, ranges.count);
    ranges_settle(&ranges, 0.005);
    Box work = work_box(snapshot, true);
    attend(&ranges, &work);
    if (box_share(&work, &ranges.whole, ranges.count) < (ranges.count == 2 ? 0.2 : 0.3))
        follow(&ranges, &work, 0, 1);
    attend_selection(snapshot, &ranges, true);
    return ranges;
}
