#include "geometry/polytope.h"

#include "base/heap.h"
#include "base/memory.h"
#include "base/vector.h"
#include "geometry/polytope_edges.h"

#include <float.h>

enum { MARGIN_RATIO = 1000 };

typedef enum { SIDE_OUT, SIDE_ON, SIDE_IN } Side;

// Where a vertex stands relative to the plane of the current walk.
typedef struct {
    long walk;
    double slack, margin;
    Side side;
} Visit;

struct PolytopeScratch {
    double lines[POLYTOPE_MAX_DIMENSION][POLYTOPE_MAX_DIMENSION];
    int cursor; // A live vertex that is no direction, where walks start; -1 if there is none
    long walk;
    ARRAY(Visit) visits; // By vertex
    Ints tallies;        // By facet; zero between cuts
    Ints queue;
    Heap near;
};

static PolytopeVertex *vertex_at(const Polytope *polytope, int vertex)
{
    return &polytope->vertices.items[vertex];
}

static void normalise(double *direction, int dimension)
{
    double largest = vector_largest(direction, dimension);
    for (int i = 0; i < dimension; i++)
        direction[i] /= largest;
}

static int add_vertex(Polytope *polytope, PolytopeVertex vertex)
{
    int id = polytope->vertices.count;
    vertex.alive = true;
    for (int i = 0; i < vertex.facets.count; i++) {
        PolytopeFacet *facet = &polytope->facets.items[vertex.facets.items[i]];
        ARRAY_PUSH(facet->vertices, id);
        facet->live_count++;
    }
    ARRAY_PUSH(polytope->vertices, vertex);
    ARRAY_PUSH(polytope->scratch->visits, (Visit){0});
    polytope->live_count++;
    return id;
}

// Starts a change, and lets go of what the last one removed.
static void add_facet(Polytope *polytope, const double *normal, double offset)
{
    PolytopeChange *change = &polytope->change;
    for (int i = 0; i < change->removed.count; i++) {
        ARRAY_FREE(vertex_at(polytope, change->removed.items[i])->facets);
        ARRAY_FREE(vertex_at(polytope, change->removed.items[i])->neighbours);
    }
    change->removed.count = change->face.count = change->dropped.count = 0;
    change->facet = polytope->facets.count;
    change->first_made = polytope->vertices.count;

    PolytopeFacet facet = {.offset = offset, .alive = true};
    vector_copy(facet.normal, normal, polytope->dimension);
    ARRAY_PUSH(polytope->facets, facet);
    ARRAY_PUSH(polytope->scratch->tallies, 0);
}

static void put_on_face(Polytope *polytope, int vertex)
{
    PolytopeFacet *facet = &ARRAY_LAST(polytope->facets);
    ARRAY_PUSH(vertex_at(polytope, vertex)->facets, polytope->change.facet);
    ARRAY_PUSH(facet->vertices, vertex);
    facet->live_count++;
    ARRAY_PUSH(polytope->change.face, vertex);
}

// Coarse data cannot afford the full ratio without losing real vertices.
double polytope_margin(double tolerance)
{
    return clamp(1e-8, 4 * tolerance, MARGIN_RATIO * tolerance);
}

Polytope *polytope_create(int dimension, double tolerance)
{
    Polytope *polytope = NEW(Polytope);
    polytope->dimension = polytope->line_count = dimension;
    polytope->tolerance = tolerance;
    polytope->margin = polytope_margin(tolerance);
    polytope->scratch = NEW(PolytopeScratch);
    for (int i = 0; i < dimension; i++)
        polytope->scratch->lines[i][i] = 1;
    add_facet(polytope, (double[POLYTOPE_MAX_DIMENSION]){0}, -1);
    add_vertex(polytope, (PolytopeVertex){0});
    return polytope;
}

void polytope_free(Polytope *polytope)
{
    if (!polytope)
        return;
    for (int i = 0; i < polytope->vertices.count; i++) {
        ARRAY_FREE(vertex_at(polytope, i)->facets);
        ARRAY_FREE(vertex_at(polytope, i)->neighbours);
    }
    for (int i = 0; i < polytope->facets.count; i++)
        ARRAY_FREE(polytope->facets.items[i].vertices);
    ARRAY_FREE(polytope->vertices);
    ARRAY_FREE(polytope->facets);
    ARRAY_FREE(polytope->change.removed);
    ARRAY_FREE(polytope->change.face);
    ARRAY_FREE(polytope->change.dropped);
    ARRAY_FREE(polytope->scratch->visits);
    ARRAY_FREE(polytope->scratch->tallies);
    ARRAY_FREE(polytope->scratch->queue);
    ARRAY_FREE(polytope->scratch->near);
    free(polytope->scratch);
    free(polytope);
}

bool polytope_touches(const Polytope *polytope, int vertex, int facet)
{
    const Ints *facets = &vertex_at(polytope, vertex)->facets;
    int low = 0;
    for (int high = facets->count; low < high;) {
        int middle = (low + high) / 2;
        if (facets->items[middle] < facet)
            low = middle + 1;
        else
            high = middle;
    }
    return low < facets->count && facets->items[low] == facet;
}

static Visit measure(const Polytope *polytope, int vertex, const double *normal, double offset)
{
    const PolytopeVertex *at = vertex_at(polytope, vertex);
    Visit visit = {
        .walk = polytope->scratch->walk, .slack = at->is_direction ? 0 : -offset, .side = SIDE_ON};
    double size = 0;
    for (int i = 0; i < polytope->dimension; i++) {
        visit.slack += normal[i] * at->at[i];
        size += fabs(normal[i] * at->at[i]);
    }
    double rounding = 4 * DBL_EPSILON * size;
    visit.margin = polytope->margin + MARGIN_RATIO * rounding;
    if (fabs(visit.slack) > polytope->tolerance + rounding)
        visit.side = visit.slack < 0 ? SIDE_OUT : SIDE_IN;
    return visit;
}

// Measures the vertex unless this walk has been there, and says whether it did.
static bool first_visit(Polytope *polytope, int vertex, const double *normal, double offset)
{
    Visit *visit = &polytope->scratch->visits.items[vertex];
    if (visit->walk == polytope->scratch->walk)
        return false;
    *visit = measure(polytope, vertex, normal, offset);
    return true;
}

// The walk also crosses level ground, or a cluster of nearly equal vertices could stop it short.
int polytope_lowest(Polytope *polytope, const double *normal)
{
    PolytopeScratch *scratch = polytope->scratch;
    const Visit *visits = scratch->visits.items;
    if (scratch->cursor < 0)
        return -1;
    scratch->walk++;
    first_visit(polytope, scratch->cursor, normal, 0);
    double least = visits[scratch->cursor].slack;
    scratch->queue.count = 0;
    ARRAY_PUSH(scratch->queue, scratch->cursor);
    for (int i = 0; i < scratch->queue.count; i++) {
        if (visits[scratch->queue.items[i]].slack > least + polytope->margin)
            continue;
        const Ints *neighbours = &vertex_at(polytope, scratch->queue.items[i])->neighbours;
        for (int j = 0; j < neighbours->count; j++) {
            int next = neighbours->items[j];
            if (!first_visit(polytope, next, normal, 0))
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

// A cut across a line removes no vertex. It slides them all along the line on to its plane, and
// leaves half of the line as a direction.
static bool cut_line(Polytope *polytope, const double *normal, double offset)
{
    int n = polytope->dimension;
    double(*lines)[POLYTOPE_MAX_DIMENSION] = polytope->scratch->lines;
    int steepest = -1;
    double slope = polytope->tolerance + 16 * DBL_EPSILON;
    for (int i = 0; i < polytope->line_count; i++)
        if (fabs(vector_dot(normal, lines[i], n)) > fabs(slope)) {
            steepest = i;
            slope = vector_dot(normal, lines[i], n);
        }
    if (steepest < 0)
        return false;

    PolytopeVertex half = {.is_direction = true};
    vector_add(half.at, slope > 0 ? 1 : -1, lines[steepest], n);
    vector_copy(lines[steepest], lines[--polytope->line_count], n);
    for (int i = 0; i < polytope->line_count; i++) {
        vector_add(lines[i], -vector_dot(normal, lines[i], n) / fabs(slope), half.at, n);
        normalise(lines[i], n);
    }
    for (int facet = 0; facet < polytope->facets.count; facet++)
        ARRAY_PUSH(half.facets, facet);
    add_facet(polytope, normal, offset);
    int made = add_vertex(polytope, half);
    for (int i = 0; i < made; i++) {
        PolytopeVertex *vertex = vertex_at(polytope, i);
        if (!vertex->alive)
            continue;
        vector_add(vertex->at, -measure(polytope, i, normal, offset).slack / fabs(slope), half.at,
                   n);
        if (vertex->is_direction)
            normalise(vertex->at, n);
        put_on_face(polytope, i);
        polytope_connect(polytope, i, made);
    }
    return true;
}

// Puts a vertex where the plane crosses the edge.
static void split_edge(Polytope *polytope, int out, int in)
{
    int n = polytope->dimension;
    const PolytopeVertex *lost = vertex_at(polytope, out);
    const PolytopeVertex *kept = vertex_at(polytope, in);
    double of_lost = polytope->scratch->visits.items[in].slack;
    double of_kept = -polytope->scratch->visits.items[out].slack;
    double total = (lost->is_direction ? 0 : of_lost) + (kept->is_direction ? 0 : of_kept);

    PolytopeVertex vertex = {.is_direction = lost->is_direction && kept->is_direction};
    for (int i = 0; i < n; i++) {
        // A coordinate that is constant along the edge stays exact.
        bool constant = lost->is_direction == kept->is_direction && lost->at[i] == kept->at[i];
        double share = vertex.is_direction ? of_lost + of_kept : total;
        vertex.at[i] =
            constant ? kept->at[i] : of_lost / share * lost->at[i] + of_kept / share * kept->at[i];
    }
    if (vertex.is_direction)
        normalise(vertex.at, n);
    polytope_shared_facets(polytope, out, in, &vertex.facets);
    ARRAY_RESERVE(vertex.neighbours, n);
    int made = add_vertex(polytope, vertex);
    put_on_face(polytope, made);
    polytope_connect(polytope, made, in);
}

static void forget_neighbour(PolytopeVertex *vertex, int neighbour)
{
    Ints *neighbours = &vertex->neighbours;
    int at = neighbours->count - 1;
    while (neighbours->items[at] != neighbour)
        at--;
    neighbours->items[at] = neighbours->items[--neighbours->count];
}

// Queues the vertices that are beyond the plane or within the margin of it, and says whether any
// is in doubt: neither on the plane nor clear of it.
static bool gather_near(Polytope *polytope, int start, const double *normal, double offset)
{
    PolytopeScratch *scratch = polytope->scratch;
    bool in_doubt = false;
    scratch->walk++;
    first_visit(polytope, start, normal, offset);
    scratch->queue.count = 0;
    ARRAY_PUSH(scratch->queue, start);
    for (int i = 0; i < scratch->queue.count; i++) {
        const PolytopeVertex *vertex = vertex_at(polytope, scratch->queue.items[i]);
        const Visit *own = &scratch->visits.items[scratch->queue.items[i]];
        if (vertex->is_direction && own->side != SIDE_OUT)
            continue;
        in_doubt = in_doubt || (!vertex->is_direction && own->side != SIDE_ON &&
                                fabs(own->slack) < own->margin);
        for (int j = 0; j < vertex->neighbours.count; j++) {
            int next = vertex->neighbours.items[j];
            const Visit *visit = &scratch->visits.items[next];
            if (first_visit(polytope, next, normal, offset) && visit->slack < visit->margin)
                ARRAY_PUSH(scratch->queue, next);
        }
    }
    return in_doubt;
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

// The vertices beyond a plane are connected, and each one on it is next to one beyond it.
static void remove_vertices(Polytope *polytope, int start, const double *normal, double offset)
{
    Ints *removed = &polytope->change.removed;
    polytope->scratch->walk++;
    first_visit(polytope, start, normal, offset);
    ARRAY_PUSH(*removed, start);
    for (int i = 0; i < removed->count; i++) {
        int out = removed->items[i];
        Ints neighbours = vertex_at(polytope, out)->neighbours;
        for (int j = 0; j < neighbours.count; j++) {
            int next = neighbours.items[j];
            bool fresh = first_visit(polytope, next, normal, offset);
            Side side = polytope->scratch->visits.items[next].side;
            if (side != SIDE_OUT)
                forget_neighbour(vertex_at(polytope, next), out);
            if (side == SIDE_IN)
                split_edge(polytope, out, next);
            else if (fresh && side == SIDE_ON)
                put_on_face(polytope, next);
            else if (fresh)
                ARRAY_PUSH(*removed, next);
        }
        PolytopeVertex *vertex = vertex_at(polytope, out);
        vertex->alive = false;
        polytope->live_count--;
        for (int j = 0; j < vertex->facets.count; j++)
            polytope->facets.items[vertex->facets.items[j]].live_count--;
    }
}

static void tally_face(Polytope *polytope, int amount)
{
    const Ints *face = &polytope->change.face;
    for (int i = 0; i < face->count; i++) {
        const Ints *facets = &vertex_at(polytope, face->items[i])->facets;
        for (int j = 0; j < facets->count; j++)
            polytope->scratch->tallies.items[facets->items[j]] += amount;
    }
}

static void forget_removed_vertices(const Polytope *polytope, Ints *vertices)
{
    int kept = 0;
    for (int i = 0; i < vertices->count; i++)
        if (vertex_at(polytope, vertices->items[i])->alive)
            vertices->items[kept++] = vertices->items[i];
    vertices->count = kept;
}

// A facet is redundant once all that is left of it lies in the new one.
static void drop_facets(Polytope *polytope)
{
    PolytopeChange *change = &polytope->change;
    tally_face(polytope, 1);
    for (int i = 0; i < change->removed.count; i++) {
        const Ints *facets = &vertex_at(polytope, change->removed.items[i])->facets;
        for (int j = 0; j < facets->count; j++) {
            int id = facets->items[j];
            PolytopeFacet *facet = &polytope->facets.items[id];
            if (facet->vertices.count > 2 * facet->live_count)
                forget_removed_vertices(polytope, &facet->vertices);
            if (facet->alive && facet->live_count == polytope->scratch->tallies.items[id]) {
                facet->alive = false;
                ARRAY_PUSH(change->dropped, id);
            }
        }
    }
    tally_face(polytope, -1);
}

// Without a finite vertex on the new facet nothing is left, whatever directions remain.
static void move_cursor(Polytope *polytope)
{
    const Ints *face = &polytope->change.face;
    int *cursor = &polytope->scratch->cursor;
    for (int i = 0; i < face->count; i++)
        if (!vertex_at(polytope, face->items[i])->is_direction)
            *cursor = face->items[i];
    if (!vertex_at(polytope, *cursor)->alive) {
        *cursor = -1;
        polytope->live_count = 0;
    }
}

bool polytope_cut(Polytope *polytope, const double *normal, double offset, int hint)
{
    if (polytope->live_count == 0)
        return false;
    if (cut_line(polytope, normal, offset))
        return true;
    int start = hint;
    if (start < 0 || !vertex_at(polytope, start)->alive ||
        measure(polytope, start, normal, offset).side != SIDE_OUT)
        start = polytope_lowest(polytope, normal);
    if (measure(polytope, start, normal, offset).side != SIDE_OUT)
        return false;
    if (gather_near(polytope, start, normal, offset))
        offset -= find_retreat(polytope, &start);
    if (start < 0)
        return false;
    add_facet(polytope, normal, offset);
    remove_vertices(polytope, start, normal, offset);
    polytope_connect_face(polytope);
    drop_facets(polytope);
    move_cursor(polytope);
    return true;
}
