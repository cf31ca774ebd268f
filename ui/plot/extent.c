// Points around the region in play, for words to give and for pictures of many outcomes to shade.
//
// What is in play beside a vertex ends where the goal stops beating the best point. Behind a
// polyblock's corner that is farthest along the axes, since the goal is monotone. On a polytope it
// is farthest along the edges, since the outcomes that do not beat the best point are convex there.
#include "plot/camera.h"

#include "base/memory.h"

enum { MOST_OPEN = 400, MOST_SEGMENTS = 1500, DOUBLINGS = 60, HALVINGS = 24 };

static bool gains_at(const Snapshot *snapshot, const double *from, const double *way, double length,
                     double *y)
{
    vector_copy(y, from, snapshot->outcome_count);
    vector_add(y, length, way, snapshot->outcome_count);
    return snapshot_gain(snapshot, y) > 0;
}

// Adds the first point of a segment or half-line that is out of play. False if there is none.
static bool add_reach(const Snapshot *snapshot, const double *from, const double *way,
                      bool is_endless, Doubles *points)
{
    double y[MAX_OUTCOMES];
    double within = 0;
    double beyond = 1;
    for (int i = 0; is_endless && gains_at(snapshot, from, way, beyond, y); i++) {
        if (i == DOUBLINGS)
            return false;
        beyond *= 2;
    }
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (within + beyond) / 2;
        *(gains_at(snapshot, from, way, middle, y) ? &within : &beyond) = middle;
    }
    gains_at(snapshot, from, way, beyond, y);
    doubles_append(points, from, snapshot->outcome_count);
    doubles_append(points, y, snapshot->outcome_count);
    return true;
}

static bool add_corner(const Snapshot *snapshot, const Shape *corner, Doubles *points)
{
    for (int i = 0; i < snapshot->outcome_count && story_is_open(&snapshot->story, corner); i++) {
        double way[MAX_OUTCOMES] = {0};
        way[i] = snapshot_worse(snapshot, i) * snapshot->story.range[i];
        if (!add_reach(snapshot, snapshot_point(snapshot, corner, 0), way, true, points))
            return false;
    }
    return true;
}

static bool add_edge(const Snapshot *snapshot, const Shape *edge, Doubles *points)
{
    bool is_endless = edge->role == ROLE_OPEN_EDGE;
    for (int end = 0; end < 2 - is_endless && !snapshot_is_gone(snapshot, edge); end++) {
        const double *from = snapshot_point(snapshot, edge, end);
        double way[MAX_OUTCOMES];
        vector_copy(way, snapshot_point(snapshot, edge, 1 - end), snapshot->outcome_count);
        vector_add(way, is_endless ? 0 : -1, from, snapshot->outcome_count);
        if (snapshot_gain(snapshot, from) > 0 &&
            !add_reach(snapshot, from, way, is_endless, points))
            return false;
    }
    return true;
}

// Where a run does not record its edges, every segment to a vertex that is out of play stands in.
static bool add_vertex(const Snapshot *snapshot, const Shape *vertex, Doubles *points)
{
    const Ints *vertices = &snapshot->shown[ROLE_VERTEX];
    const double *from = snapshot_point(snapshot, vertex, 0);
    if (snapshot->story.open_count * vertices->count > MOST_SEGMENTS)
        return false;
    for (int i = 0; i < vertices->count && story_is_open(&snapshot->story, vertex); i++) {
        const Shape *other = snapshot_member(snapshot, ROLE_VERTEX, i);
        if (snapshot_is_gone(snapshot, other) || story_is_open(&snapshot->story, other))
            continue;
        double way[MAX_OUTCOMES];
        vector_copy(way, snapshot_point(snapshot, other, 0), snapshot->outcome_count);
        vector_add(way, -1, from, snapshot->outcome_count);
        add_reach(snapshot, from, way, false, points);
    }
    return add_corner(snapshot, vertex, points);
}

static Doubles find_corners(const Snapshot *snapshot)
{
    static const Role roles[] = {ROLE_CORNER, ROLE_EDGE, ROLE_OPEN_EDGE};
    bool is_known = snapshot_has_level(snapshot) && snapshot->now.incumbent != NO_SHAPE &&
                    snapshot->now.certified && snapshot->story.open_count <= MOST_OPEN;
    Doubles points = {0};
    for (int role = 0; role < COUNT_OF(roles); role++) {
        const Ints *shown = &snapshot->shown[roles[role]];
        for (int i = 0; i < shown->count && is_known; i++)
            is_known = (roles[role] == ROLE_CORNER ? add_corner : add_edge)(
                snapshot, snapshot_member(snapshot, roles[role], i), &points);
    }
    const Ints *vertices = &snapshot->shown[ROLE_VERTEX];
    bool has_edges = snapshot->shown[ROLE_EDGE].count + snapshot->shown[ROLE_OPEN_EDGE].count > 0;
    for (int i = 0; i < vertices->count && is_known && !has_edges; i++)
        is_known = add_vertex(snapshot, snapshot_member(snapshot, ROLE_VERTEX, i), &points);
    points.count *= is_known;
    return points;
}

const Doubles *snapshot_play_corners(const Snapshot *snapshot)
{
    if (!snapshot->play_corners->is_found)
        *snapshot->play_corners = (PlayCorners){true, find_corners(snapshot)};
    return &snapshot->play_corners->points;
}

bool snapshot_play_extent(const Snapshot *snapshot, Box *box)
{
    const Doubles *points = snapshot_play_corners(snapshot);
    *box = box_empty();
    for (int at = 0; at < points->count; at += snapshot->outcome_count)
        box_add(box, points->items + at, snapshot->outcome_count);
    return box->low[0] <= box->high[0];
}
