// The region still in play, in a plane of outcomes.
//
// Triangles and boxes are that region themselves. Vertices leave a band: worse than their staircase
// or polytope, and better than what is known, which is the goal's level or the points found. The
// band is measured column by column, in a square turned so that worse is up and to the right.
#include "plot/views/views.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum { COLUMNS_PER_CELL = 4, HALVINGS = 11 };

typedef struct {
    const Snapshot *snapshot;
    const Viewport *viewport;
    Vec3 worse;
    int count;
    double *low, *high;
} Band;

static double column_place(const Band *band, int column)
{
    return (column + 0.5) / band->count;
}

// The first column that is not left of x; `count` if there is none.
static int column_from(const Band *band, double x)
{
    return (int)clamp(ceil(x * band->count - 0.5), 0, band->count);
}

static Vec3s live_points(const Band *band, Role role)
{
    const Snapshot *snapshot = band->snapshot;
    Vec3s points = {0};
    ARRAY_RESERVE(points, snapshot->shown[role].count + 1);
    for (int i = 0; i < snapshot->shown[role].count; i++) {
        const Shape *shape = snapshot_member(snapshot, role, i);
        Vec3 at = layer_place(snapshot, band->viewport, shape, 0);
        if (!snapshot_is_gone(snapshot, shape) && vec3_is_sane(at))
            points.items[points.count++] = vec3_turn(at, band->worse);
    }
    return points;
}

// Lowers `heights` to the floor of all that is worse than a role's points, or than their hull.
static void lower_to(const Band *band, Role role, bool is_convex, double *heights)
{
    Vec3s points = live_points(band, role);
    if (is_convex)
        layer_extend_hull(band->snapshot, band->viewport, band->worse, &points);
    for (int i = 0; i < points.count; i++) {
        Vec3 from = points.items[i];
        Vec3 to = is_convex ? points.items[(i + 1) % points.count] : from;
        int column = column_from(band, from.x);
        heights[column] = fmin(heights[column], from.y);
        for (; column < column_from(band, to.x); column++) {
            double share = (column_place(band, column) - from.x) / (to.x - from.x);
            heights[column] = fmin(heights[column], vec3_between(from, to, share).y);
        }
    }
    for (int column = 1; column < band->count; column++)
        heights[column] = fmin(heights[column], heights[column - 1]);
    ARRAY_FREE(points);
}

// Outcomes that are not shown are given the best value that any vertex allows.
static void best_outcomes(const Snapshot *snapshot, Role role, double *y)
{
    for (int k = 0; k < snapshot->outcome_count; k++)
        y[k] = snapshot_worse(snapshot, k) * INFINITY;
    for (int i = 0; i < snapshot->shown[role].count && snapshot->outcome_count > 2; i++) {
        const Shape *shape = snapshot_member(snapshot, role, i);
        const double *vertex = snapshot_point(snapshot, shape, 0);
        for (int k = 0; k < snapshot->outcome_count && story_is_open(&snapshot->story, shape); k++)
            y[k] = snapshot_worse(snapshot, k) > 0 ? fmin(y[k], vertex[k]) : fmax(y[k], vertex[k]);
    }
}

static bool beats_best(const Band *band, double *y, int column, double height)
{
    viewport_locate(band->viewport,
                    vec3_turn((Vec3){column_place(band, column), height, 0}, band->worse), y);
    return snapshot_gain(band->snapshot, y) > 0;
}

static void lower_to_level(const Band *band, Role role)
{
    double y[MAX_OUTCOMES];
    best_outcomes(band->snapshot, role, y);
    for (int column = 0; column < band->count; column++) {
        double within = fmax(band->low[column], 0);
        double beyond = 1;
        if (within >= 1 || beats_best(band, y, column, beyond))
            continue;
        bool is_open = beats_best(band, y, column, within);
        for (int i = 0; i < HALVINGS && is_open; i++) {
            double middle = (within + beyond) / 2;
            *(beats_best(band, y, column, middle) ? &within : &beyond) = middle;
        }
        band->high[column] = is_open ? beyond : within;
    }
}

// Leaves out a corner that lies on the line between its neighbours.
static void add_corner(Vec3s *polygon, Vec3 at)
{
    if (polygon->count >= 2) {
        Vec3 a = polygon->items[polygon->count - 2];
        Vec3 b = ARRAY_LAST(*polygon);
        polygon->count -=
            fabs((b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x)) < STRAIGHT_CORNER;
    }
    ARRAY_PUSH(*polygon, at);
}

static void fill_columns(const Band *band, int first, int end)
{
    Vec3s polygon = {0};
    for (int i = 0; i < 2 * (end - first); i++) {
        bool is_floor = i < end - first;
        int column = is_floor ? first + i : 2 * end - first - 1 - i;
        double height = clamp(is_floor ? band->low[column] : band->high[column], 0, 1);
        if (i == 0 || i == end - first)
            add_corner(&polygon, (Vec3){(double)(column + !is_floor) / band->count, height, 0});
        add_corner(&polygon, (Vec3){column_place(band, column), height, 0});
    }
    for (int i = 0; i < polygon.count; i++)
        polygon.items[i] = vec3_turn(polygon.items[i], band->worse);
    viewport_fill(band->viewport, PEN_PLAY, polygon.items, polygon.count);
    ARRAY_FREE(polygon);
}

// Recordings of the first release do not say so, but have chords.
static bool mixes_points(const Snapshot *snapshot, Role role)
{
    return snapshot->shown[ROLE_CHORD].count > 0 ||
           (role == ROLE_VERTEX && snapshot->timeline->header.to_hull);
}

static void fill_band(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    Band band = {snapshot, viewport, layer_worse(snapshot, viewport),
                 .count = COLUMNS_PER_CELL * viewport->area.width};
    band.low = NEW_ARRAY(double, 2 * (band.count + 1));
    band.high = band.low + band.count + 1;
    vector_fill(band.low, INFINITY, 2 * (band.count + 1));
    lower_to(&band, role, role == ROLE_VERTEX, band.low);
    if (snapshot_has_level(snapshot))
        lower_to_level(&band, role);
    else
        lower_to(&band, ROLE_POINT, mixes_points(snapshot, role), band.high);
    for (int first = 0, end = 0; first < band.count; first = ++end) {
        while (end < band.count && fmin(band.high[end], 1) - fmax(band.low[end], 0) > CLOSED_BAND)
            end++;
        if (end > first)
            fill_columns(&band, first, end);
    }
    free(band.low);
}

static void fill_cells(const Snapshot *snapshot, const Viewport *viewport, Role role)
{
    for (int i = 0; i < snapshot->shown[role].count; i++) {
        const Shape *cell = snapshot_enter(snapshot, viewport->canvas, role, i);
        Vec3 corners[4];
        if (story_is_open(&snapshot->story, cell))
            viewport_fill(viewport, PEN_PLAY, corners,
                          layer_cell_corners(snapshot, viewport, cell, corners));
    }
}

static void fill_shadow(const Snapshot *snapshot, const Viewport *viewport)
{
    const Doubles *corners = snapshot_play_corners(snapshot);
    Vec3s hull = {0};
    for (int at = 0; at < corners->count; at += snapshot->outcome_count)
        ARRAY_PUSH(hull, viewport_point(viewport, corners->items + at));
    polygon_hull(&hull);
    viewport_fill(viewport, PEN_PLAY, hull.items, hull.count);
    ARRAY_FREE(hull);
}

// A frontier in more outcomes fills the shadow of its body, so a band would mislead. So would one
// under another ordering cone.
bool layer_has_band(const Snapshot *snapshot)
{
    return snapshot->shown[ROLE_CORNER].count + snapshot->shown[ROLE_VERTEX].count > 0 &&
           (snapshot->outcome_count == 2 || snapshot_has_level(snapshot)) &&
           (snapshot->problem ? snapshot->problem->model->cone.kind == CONE_ORTHANT
                              : !snapshot_has_cone(snapshot));
}

const char *layer_play_label(const Snapshot *snapshot)
{
    return snapshot->timeline->header.aim == AIM_FRONTIER ? "more frontier can only be here"
                                                          : "a better point can only be here";
}

// From the side, a frontier's band holds only its front edge. With a goal, a polytope's region in
// play casts a shadow, and a polyblock's is shaded where it meets the slice.
static void fill_from_side(const Snapshot *snapshot, const Viewport *viewport)
{
    Canvas *canvas = viewport->canvas;
    Role role = snapshot->story.cell_role;
    bool is_frontier = snapshot->timeline->header.aim == AIM_FRONTIER;
    if (role == ROLE_VERTEX && !is_frontier) {
        fill_shadow(snapshot, viewport);
    } else {
        canvas->play_label = is_frontier ? "more frontier is here, or behind this"
                                         : "room for a better point, near the ray";
        fill_band(snapshot, viewport, role);
    }
}

void layer_play(const Snapshot *snapshot, const Viewport *viewport)
{
    Canvas *canvas = viewport->canvas;
    if (!canvas_shows(canvas, PEN_PLAY) || viewport->area.width <= 0)
        return;
    canvas->play_label = layer_play_label(snapshot);
    canvas->shape = NO_SHAPE;
    if (viewport->blend) {
        fill_from_side(snapshot, viewport);
        return;
    }
    fill_cells(snapshot, viewport, ROLE_TRIANGLE);
    fill_cells(snapshot, viewport, ROLE_BOX);
    canvas->shape = NO_SHAPE;
    if (layer_has_band(snapshot))
        fill_band(snapshot, viewport,
                  snapshot->shown[ROLE_CORNER].count > 0 ? ROLE_CORNER : ROLE_VERTEX);
}
