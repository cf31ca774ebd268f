// Making cuts. walk.c finds what one removes, and edges.c the edges in its face.
#include "geometry/polytope/polytope_private.h"

#include "base/memory.h"
#include "numeric/vector.h"

#include <float.h>

enum { MOST_VERTICES = 3000000 };

static void normalise(double *direction, int dimension)
{
    double largest = vector_largest(direction, dimension);
    for (int i = 0; i < dimension; i++)
        direction[i] /= largest;
}

int polytope_add_vertex(Polytope *polytope, PolytopeVertex vertex)
{
    int id = polytope->vertices.count;
    vertex.alive = true;
    vertex.at = arena_allocate(&polytope->scratch->coordinates,
                               (size_t)polytope->dimension * sizeof(double));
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

static void release_vertex(PolytopeVertex *vertex)
{
    ARRAY_FREE(vertex->facets);
    ARRAY_FREE(vertex->neighbours);
    exact_release(vertex->exact);
    vertex->exact = NULL;
}

void polytope_add_facet(Polytope *polytope, ExactVector *exact)
{
    PolytopeChange *change = &polytope->change;
    for (int i = 0; i < change->removed.count; i++)
        release_vertex(vertex_at(polytope, change->removed.items[i]));
    change->removed.count = change->face.count = change->split.count = change->dropped.count = 0;
    change->facet = polytope->facets.count;
    change->first_made = polytope->vertices.count;

    PolytopeFacet facet = {.exact = exact ? exact_hold(exact) : NULL, .alive = true};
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

Polytope *polytope_allocate(int dimension, double tolerance)
{
    Polytope *polytope = NEW(Polytope);
    polytope->dimension = dimension;
    polytope->tolerance = tolerance;
    polytope->margin = polytope_margin(tolerance);
    polytope->scratch = NEW(PolytopeScratch);
    return polytope;
}

Polytope *polytope_create(int dimension, double tolerance)
{
    Polytope *polytope = polytope_allocate(dimension, tolerance);
    polytope->line_count = dimension;
    for (int i = 0; i < dimension; i++)
        polytope->scratch->lines[i][i] = 1;
    polytope_add_facet(polytope, NULL);
    polytope_add_vertex(polytope, (PolytopeVertex){0});
    return polytope;
}

void polytope_free(Polytope *polytope)
{
    if (!polytope)
        return;
    for (int i = 0; i < polytope->vertices.count; i++)
        release_vertex(vertex_at(polytope, i));
    for (int i = 0; i < polytope->facets.count; i++) {
        ARRAY_FREE(polytope->facets.items[i].vertices);
        exact_release(polytope->facets.items[i].exact);
    }
    ARRAY_FREE(polytope->vertices);
    ARRAY_FREE(polytope->facets);
    ARRAY_FREE(polytope->change.removed);
    ARRAY_FREE(polytope->change.face);
    ARRAY_FREE(polytope->change.split);
    ARRAY_FREE(polytope->change.dropped);
    ARRAY_FREE(polytope->scratch->visits);
    ARRAY_FREE(polytope->scratch->tallies);
    ARRAY_FREE(polytope->scratch->queue);
    ARRAY_FREE(polytope->scratch->near);
    ARRAY_FREE(polytope->scratch->ends);
    ARRAY_FREE(polytope->scratch->rows);
    arena_free(&polytope->scratch->coordinates);
    free(polytope->scratch);
    free(polytope);
}

bool polytopes_have_room(const Polytope *first, const Polytope *second, Error *error)
{
    int most = MOST_VERTICES / max_int(1, first->dimension / 4);
    return first->vertices.count + (second ? second->vertices.count : 0) <= most ||
           FAIL(error, STATUS_LIMIT,
                "stopped at the limit of %d vertices and facets made; a larger eps needs fewer",
                most);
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

// A cut across a line removes no vertex. It slides them all along the line on to its plane, and
// leaves half of the line as a direction.
static bool cut_line(Polytope *polytope, const Plane *plane)
{
    int n = polytope->dimension;
    const double *normal = plane->normal;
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

    Coordinates half = {0};
    vector_add(half.at, slope > 0 ? 1 : -1, lines[steepest], n);
    vector_copy(lines[steepest], lines[--polytope->line_count], n);
    for (int i = 0; i < polytope->line_count; i++) {
        vector_add(lines[i], -vector_dot(normal, lines[i], n) / fabs(slope), half.at, n);
        normalise(lines[i], n);
    }
    PolytopeVertex direction = {.is_direction = true};
    for (int facet = 0; facet < polytope->facets.count; facet++)
        ARRAY_PUSH(direction.facets, facet);
    polytope_add_facet(polytope, NULL);
    int made = polytope_add_vertex(polytope, direction);
    vector_copy(vertex_at(polytope, made)->at, half.at, n);
    for (int i = 0; i < made; i++) {
        PolytopeVertex *vertex = vertex_at(polytope, i);
        if (!vertex->alive)
            continue;
        vector_add(vertex->at, -polytope_measure(polytope, i, plane).slack / fabs(slope), half.at,
                   n);
        if (vertex->is_direction)
            normalise(vertex->at, n);
        put_on_face(polytope, i);
        polytope_connect(polytope, i, made);
    }
    return true;
}

static void interpolate(Polytope *polytope, PolytopeVertex *vertex, int out, int in)
{
    int n = polytope->dimension;
    const PolytopeVertex *lost = vertex_at(polytope, out);
    const PolytopeVertex *kept = vertex_at(polytope, in);
    double of_lost = polytope->scratch->visits.items[in].slack;
    double of_kept = -polytope->scratch->visits.items[out].slack;
    double total = (lost->is_direction ? 0 : of_lost) + (kept->is_direction ? 0 : of_kept);

    vertex->is_direction = lost->is_direction && kept->is_direction;
    for (int i = 0; i < n; i++) {
        // A coordinate that is constant along the edge stays exact.
        bool constant = lost->is_direction == kept->is_direction && lost->at[i] == kept->at[i];
        double share = vertex->is_direction ? of_lost + of_kept : total;
        vertex->at[i] =
            constant ? kept->at[i] : of_lost / share * lost->at[i] + of_kept / share * kept->at[i];
    }
    if (vertex->is_direction)
        normalise(vertex->at, n);
}

// Puts a vertex where the plane crosses the edge.
static void split_edge(Polytope *polytope, int out, int in)
{
    PolytopeVertex vertex = {0};
    polytope_shared_facets(polytope, out, in, &vertex.facets);
    ARRAY_RESERVE(vertex.neighbours, polytope->dimension);
    int made = polytope_add_vertex(polytope, vertex);
    put_on_face(polytope, made);
    polytope_connect(polytope, made, in);
    ARRAY_PUSH(polytope->change.split, out);
    ARRAY_PUSH(polytope->change.split, in);
    if (vertex_at(polytope, in)->exact)
        polytope_place_exactly(polytope, made, out, in);
    else
        interpolate(polytope, vertex_at(polytope, made), out, in);
}

static void forget_neighbour(PolytopeVertex *vertex, int neighbour)
{
    Ints *neighbours = &vertex->neighbours;
    int at = neighbours->count - 1;
    while (neighbours->items[at] != neighbour)
        at--;
    neighbours->items[at] = neighbours->items[--neighbours->count];
}

// The vertices beyond a plane are connected, and each one on it is next to one beyond it.
static void remove_vertices(Polytope *polytope, int start, const Plane *plane)
{
    Ints *removed = &polytope->change.removed;
    polytope->scratch->walk++;
    polytope_visit(polytope, start, plane);
    ARRAY_PUSH(*removed, start);
    for (int i = 0; i < removed->count; i++) {
        int out = removed->items[i];
        Ints neighbours = vertex_at(polytope, out)->neighbours;
        for (int j = 0; j < neighbours.count; j++) {
            int next = neighbours.items[j];
            bool fresh = polytope_visit(polytope, next, plane);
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

void polytope_make_cut(Polytope *polytope, const Plane *plane, int start)
{
    polytope_add_facet(polytope, plane->exact);
    remove_vertices(polytope, start, plane);
    polytope->scratch->noise = 0;
    polytope_connect_face(polytope);
    drop_facets(polytope);
    move_cursor(polytope);
}

bool polytope_cut(Polytope *polytope, const double *normal, double offset, int hint)
{
    Plane plane = {.normal = normal, .offset = offset};
    if (polytope->live_count == 0)
        return false;
    if (cut_line(polytope, &plane))
        return true;
    int start = polytope_place_cut(polytope, &plane, hint);
    if (start >= 0)
        polytope_make_cut(polytope, &plane, start);
    return start >= 0;
}
