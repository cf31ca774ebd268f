// The edges of a graph that are drawn at present, so that it can be redrawn where it has changed.
#pragma once

#include "run/trace.h"

typedef struct {
    int other;
    ShapeId shape;
} DrawnEdge;

typedef ARRAY(DrawnEdge) EdgesAtNode;
// By node. A zeroed one is empty.
typedef ARRAY(EdgesAtNode) DrawnEdges;

bool drawn_edges_has(const DrawnEdges *edges, int a, int b);
void drawn_edges_add(DrawnEdges *edges, int a, int b, ShapeId shape);
// Retires the edges at `node`, except those to the nodes in `kept`, which may be NULL.
void drawn_edges_retire(DrawnEdges *edges, Trace *trace, int node, const Ints *kept, Fate fate);
void drawn_edges_free(DrawnEdges *edges);
