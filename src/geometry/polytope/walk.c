// Walks along a polytope's edges: to its lowest vertex, and over what a cut would remove.
#include "geometry/polytope/polytope_private.h"

#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <float.h>

// How many times larger than rounding a distance must be for its sign to be trusted.
enum { MARGIN_RATIO = 1000 };

// How near a plane passes to the vertices that are not on it.
typedef struct {
    double doubtful; // The greatest distance within the margin, or 0
    double clear;    // The least beyond it
} Clearance;

double polytope_margin(double tolerance)
{
    return clamp(WIDEST_MARGIN, 4 * tolerance, MARGIN_RATIO * tolerance);
}

Visit polytope_measure(const Polytope *polytope, int vertex, const Plane *plane)
{
    const PolytopeVertex *at = vertex_at(polytope, vertex);
    Visit visit = {.walk = polytope->scratch->walk, .side = SIDE_ON};
    if (plane->exact) {
        visit.side = (Side)(SIDE_ON + exact_sign(at->exact, plane->exact));
        return visit;
    }
    visit.slack = at->is_direction ? 0 : -plane->offset;
    double size = 0;
    for (int i = 0; i < polytope->dimension; i++) {
        visit.slack += plane->normal[i] * at->at[i];
        size += fabs(plane->normal[i] * at->at[i]);
    }
    double rounding = 4 * DBL_EPSILON * size;
    visit.margin = polytope->margin + MARGIN_RATIO * rounding;
    // No retreat takes a plane clear of a direction, so a direction in doubt lies on it.
    double noise = at->is_direction ? visit.margin : polytope->scratch->noise;
    if (fabs(visit.slack) > fmax(polytope->tolerance + rounding, noise))
        visit.side = visit.slack < 0 ? SIDE_OUT : SIDE_IN;
    return visit;
}

bool polytope_visit(Polytope *polytope, int vertex, const Plane *plane)
{
    Visit *visit = &polytope->scratch->visits.items[vertex];
    if (visit->walk == polytope->scratch->walk)
        return false;
    *visit = polytope_measure(polytope, vertex, plane);
    return true;
}

// The walk also crosses level ground, or a cluster of nearly equal vertices could stop it short.
int polytope_lowest(Polytope *polytope, const double *normal)
{
    PolytopeScratch *scratch = polytope->scratch;
    const Visit *visits = scratch->visits.items;
    if (scratch->cursor < 0)
        return -1;
    Plane level = {.normal = normal};
    scratch->walk++;
    polytope_visit(polytope, scratch->cursor, &level);
    double least = visits[scratch->cursor].slack;
    scratch->queue.count = 0;
    ARRAY_PUSH(scratch->queue, scratch->cursor);
    for (int i = 0; i < scratch->queue.count; i++) {
        if (visits[scratch->queue.items[i]].slack > least + polytope->margin)
            continue;
        const Ints *neighbours = &vertex_at(polytope, scratch->queue.items[i])->neighbours;
        for (int j = 0; j < neighbours->count; j++) {
            int next = neighbours->items[j];
            if (!polytope_visit(polytope, next, &level))
                continue;
            if (vertex_at(polytope, next)->is_direction) {
                if (visits[next].side == SIDE_OUT)
                    return next;
                continue;
            }
            ARRAY_PUSH(scratch->queue, next);
            if (visits[next].slack < least) {
                least = visits[next].slack;
                scratch->cursor = next;
            }
        }
    }
    return scratch->cursor;
}

// Queues the vertices that are beyond the plane or near it.
static Clearance gather_near(Polytope *polytope, int start, const Plane *plane)
{
    PolytopeScratch *scratch = polytope->scratch;
    Clearance clearance = {0, INFINITY};
    scratch->walk++;
    polytope_visit(polytope, start, plane);
    scratch->queue.count = 0;
    ARRAY_PUSH(scratch->queue, start);
    for (int i = 0; i < scratch->queue.count; i++) {
        const PolytopeVertex *vertex = vertex_at(polytope, scratch->queue.items[i]);
        const Visit *own = &scratch->visits.items[scratch->queue.items[i]];
        if (vertex->is_direction && own->side != SIDE_OUT)
            continue;
        if (!vertex->is_direction && fabs(own->slack) >= own->margin)
            clearance.clear = fmin(clearance.clear, fabs(own->slack));
        else if (!vertex->is_direction && own->side != SIDE_ON)
            clearance.doubtful = fmax(clearance.doubtful, fabs(own->slack));
        for (int j = 0; j < vertex->neighbours.count; j++) {
            int next = vertex->neighbours.items[j];
            const Visit *visit = &scratch->visits.items[next];
            if (polytope_visit(polytope, next, plane) &&
                visit->slack < MARGIN_RATIO * visit->margin)
                ARRAY_PUSH(scratch->queue, next);
        }
    }
    return clearance;
}

// How far the plane must retreat to be clear of all the queued vertices. `deepest` becomes one that
// it still removes, or -1.
static double find_retreat(Polytope *polytope, int *deepest)
{
    PolytopeScratch *scratch = polytope->scratch;
    *deepest = -1;
    for (int i = 0; i < scratch->queue.count; i++) {
        int vertex = scratch->queue.items[i];
        if (!vertex_at(polytope, vertex)->is_direction)
            heap_push(&scratch->near, -scratch->visits.items[vertex].slack, vertex);
        else if (scratch->visits.items[vertex].side == SIDE_OUT)
            *deepest = vertex;
    }
    double retreat = 0;
    int last = -1;
    while (scratch->near.count > 0) {
        last = heap_pop(&scratch->near).id;
        const Visit *visit = &scratch->visits.items[last];
        if (fabs(visit->slack + retreat) < visit->margin)
            retreat = visit->margin - visit->slack;
    }
    if (last >= 0 && scratch->visits.items[last].slack + retreat < 0)
        *deepest = last;
    return retreat;
}

static bool is_clearly_out(const Polytope *polytope, int vertex, const Plane *plane)
{
    Visit visit = polytope_measure(polytope, vertex, plane);
    return visit.side == SIDE_OUT &&
           (vertex_at(polytope, vertex)->is_direction || -visit.slack >= visit.margin);
}

int polytope_place_cut(Polytope *polytope, Plane *plane, int hint)
{
    int start = hint;
    if (start < 0 || !vertex_at(polytope, start)->alive || !is_clearly_out(polytope, start, plane))
        start = polytope_lowest(polytope, plane->normal);
    if (!is_clearly_out(polytope, start, plane))
        return -1;
    Clearance clearance = gather_near(polytope, start, plane);
    if (MARGIN_RATIO * clearance.doubtful <= clearance.clear)
        polytope->scratch->noise = clearance.doubtful;
    else
        plane->offset -= find_retreat(polytope, &start);
    return start;
}
