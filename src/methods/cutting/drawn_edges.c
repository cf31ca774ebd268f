#include "methods/cutting/drawn_edges.h"

static int position_of(const EdgesAtNode *list, int other)
{
    for (int i = 0; i < list->count; i++)
        if (list->items[i].other == other)
            return i;
    return -1;
}

bool drawn_edges_has(const DrawnEdges *edges, int a, int b)
{
    return a < edges->count && position_of(&edges->items[a], b) >= 0;
}

void drawn_edges_add(DrawnEdges *edges, int a, int b, ShapeId shape)
{
    while (edges->count <= max_int(a, b))
        ARRAY_PUSH(*edges, (EdgesAtNode){0});
    ARRAY_PUSH(edges->items[a], (DrawnEdge){b, shape});
    ARRAY_PUSH(edges->items[b], (DrawnEdge){a, shape});
}

static bool is_among(const Ints *nodes, int node)
{
    for (int i = 0; nodes && i < nodes->count; i++)
        if (nodes->items[i] == node)
            return true;
    return false;
}

static void remove_edge(EdgesAtNode *list, int position)
{
    list->items[position] = list->items[--list->count];
}

void drawn_edges_retire(DrawnEdges *edges, Trace *trace, int node, const Ints *kept, Fate fate)
{
    if (node >= edges->count)
        return;
    EdgesAtNode *own = &edges->items[node];
    for (int i = own->count - 1; i >= 0; i--) {
        DrawnEdge edge = own->items[i];
        if (is_among(kept, edge.other))
            continue;
        trace_retire(trace, edge.shape, fate);
        remove_edge(&edges->items[edge.other], position_of(&edges->items[edge.other], node));
        remove_edge(own, i);
    }
    if (own->count == 0)
        ARRAY_FREE(*own);
}

void drawn_edges_free(DrawnEdges *edges)
{
    for (int i = 0; i < edges->count; i++)
        ARRAY_FREE(edges->items[i]);
    ARRAY_FREE(*edges);
}
