#include "geometry/polyblock.h"

#include "numeric/vector.h"

static void count_living(Polyblock *block, int vertex, int change)
{
    for (; vertex >= 0; vertex = block->nodes.items[vertex].parent)
        block->nodes.items[vertex].living += change;
}

static void add_vertex(Polyblock *block, int parent, int axis, const double *point)
{
    PolyblockNode node = {
        .parent = parent, .first_child = -1, .next_sibling = -1, .axis = axis, .alive = true};
    int vertex = block->nodes.count;
    if (parent >= 0) {
        node.next_sibling = block->nodes.items[parent].first_child;
        block->nodes.items[parent].first_child = vertex;
    }
    ARRAY_PUSH(block->nodes, node);
    doubles_append(&block->points, point, block->dimension);
    count_living(block, vertex, 1);
}

void polyblock_init(Polyblock *block, int dimension, const double *root)
{
    *block = (Polyblock){.dimension = dimension};
    add_vertex(block, -1, 0, root);
}

void polyblock_free(Polyblock *block)
{
    ARRAY_FREE(block->nodes);
    ARRAY_FREE(block->points);
    ARRAY_FREE(block->removed);
}

const double *polyblock_point(const Polyblock *block, int vertex)
{
    return block->points.items + vertex * block->dimension;
}

bool polyblock_is_alive(const Polyblock *block, int vertex)
{
    return block->nodes.items[vertex].alive;
}

int polyblock_size(const Polyblock *block)
{
    return block->nodes.items[0].living;
}

void polyblock_drop(Polyblock *block, int vertex)
{
    if (!polyblock_is_alive(block, vertex))
        return;
    block->nodes.items[vertex].alive = false;
    count_living(block, vertex, -1);
}

static bool is_below(const double *a, const double *b, int dimension)
{
    for (int i = 0; i < dimension; i++)
        if (a[i] >= b[i])
            return false;
    return true;
}

// The live vertices that are at most w.
static Ints find_under(const Polyblock *block, const double *w)
{
    Ints found = {0};
    Ints stack = {0};
    ARRAY_PUSH(stack, 0);
    while (stack.count > 0) {
        int vertex = stack.items[--stack.count];
        const PolyblockNode *node = &block->nodes.items[vertex];
        if (node->living == 0 ||
            !vector_is_at_most(polyblock_point(block, vertex), w, block->dimension))
            continue;
        if (node->alive)
            ARRAY_PUSH(found, vertex);
        for (int child = node->first_child; child >= 0;
             child = block->nodes.items[child].next_sibling)
            ARRAY_PUSH(stack, child);
    }
    ARRAY_FREE(stack);
    return found;
}

// A vertex under w that is at most the child either stays, or has a child of its own on the same
// axis that still is. Of equal children the first is kept.
static bool is_covered(const Polyblock *block, const Ints *under, int parent, int axis,
                       const double *child)
{
    int p = block->dimension;
    for (int k = 0; k < under->count; k++) {
        int other = under->items[k];
        const double *point = polyblock_point(block, other);
        if (other == parent || !vector_is_at_most(point, child, p))
            continue;
        bool twin = point[axis] < child[axis];
        for (int i = 0; i < p; i++)
            twin = twin && (i == axis || point[i] == child[i]);
        if (!twin || other < parent)
            return true;
    }
    return false;
}

int polyblock_cut(Polyblock *block, const double *w)
{
    int p = block->dimension;
    int first = block->nodes.count;
    Ints under = find_under(block, w);
    block->removed.count = 0;
    for (int k = 0; k < under.count; k++) {
        int vertex = under.items[k];
        if (!is_below(polyblock_point(block, vertex), w, p))
            continue;
        ARRAY_PUSH(block->removed, vertex);
        polyblock_drop(block, vertex);
        for (int axis = 0; axis < p; axis++) {
            double child[MAX_OUTCOMES];
            vector_copy(child, polyblock_point(block, vertex), p);
            child[axis] = w[axis];
            if (isfinite(w[axis]) && !is_covered(block, &under, vertex, axis, child))
                add_vertex(block, vertex, axis, child);
        }
    }
    ARRAY_FREE(under);
    return first;
}

int polyblock_cut_as_printed(Polyblock *block, int vertex, const double *w)
{
    int first = block->nodes.count;
    block->removed.count = 0;
    ARRAY_PUSH(block->removed, vertex);
    polyblock_drop(block, vertex);
    for (int axis = 0; axis < block->dimension; axis++) {
        double child[MAX_OUTCOMES];
        vector_copy(child, w, block->dimension);
        child[axis] = polyblock_point(block, vertex)[axis];
        add_vertex(block, vertex, axis, child);
    }
    return first;
}
