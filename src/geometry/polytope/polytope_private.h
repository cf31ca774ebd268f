// What the files of the polytope share.
#pragma once

#include "geometry/polytope/polytope.h"
#include "numeric/heap.h"

typedef enum { SIDE_OUT, SIDE_ON, SIDE_IN } Side;

// Where a vertex stands relative to the plane of the current walk.
typedef struct {
    long walk;
    double slack, margin;
    Side side;
} Visit;

// An edge that leaves a simple vertex, named by the facets that it stays on.
typedef struct {
    uint64_t key;
    int vertex; // From 1; 0 for an empty slot
} EdgeEnd;

// normal . y >= offset, or else the exact side.
typedef struct {
    const double *normal;
    double offset;
    ExactVector *exact;
} Plane;

struct PolytopeScratch {
    Arena coordinates;
    Chart chart;
    ARRAY(ExactVector *) rows;
    double lines[POLYTOPE_MAX_DIMENSION][POLYTOPE_MAX_DIMENSION];
    int cursor;   // A live vertex that is no direction, where walks start; -1 if there is none
    double noise; // For one cut: a slack up to this also counts as none
    long walk;
    ARRAY(Visit) visits; // By vertex
    Ints tallies;        // By facet; zero between cuts
    Ints queue;
    Heap near;
    ARRAY(EdgeEnd) ends;
};

static inline PolytopeVertex *vertex_at(const Polytope *polytope, int vertex)
{
    return &polytope->vertices.items[vertex];
}

// polytope.c
// Without vertices or facets.
Polytope *polytope_allocate(int dimension, double tolerance);
// Starts a change, and lets go of what the last one removed. It holds `exact`, which may be NULL.
void polytope_add_facet(Polytope *polytope, ExactVector *exact);
// Gives it room for its coordinates.
int polytope_add_vertex(Polytope *polytope, PolytopeVertex vertex);
// `start` is a vertex that the plane removes.
void polytope_make_cut(Polytope *polytope, const Plane *plane, int start);

// exact.c
// For a new vertex, which has its facets.
void polytope_place_exactly(Polytope *polytope, int vertex, int out, int in);

// walk.c
Visit polytope_measure(const Polytope *polytope, int vertex, const Plane *plane);
// Measures the vertex unless this walk has been there, and says whether it did.
bool polytope_visit(Polytope *polytope, int vertex, const Plane *plane);
// Moves the plane back if rounding leaves the cut in doubt. Returns a vertex that it removes, or
// -1.
int polytope_place_cut(Polytope *polytope, Plane *plane, int hint);

// edges.c
// Does nothing if the edge exists.
void polytope_connect(Polytope *polytope, int a, int b);
// Joins the vertices of `polytope->change.face` that are adjacent.
void polytope_connect_face(Polytope *polytope);
// Appends the facets that two vertices share, in ascending order.
void polytope_shared_facets(const Polytope *polytope, int a, int b, Ints *shared);
