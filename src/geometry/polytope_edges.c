#include "geometry/polytope_private.h"

#include "base/random.h"

// An edge that leaves a simple vertex, named by the facets that it stays on.
typedef struct {
    uint64_t key;
    int vertex;
} EdgeEnd;

// A possible neighbour, with its stretch of a list of shared facets.
typedef struct {
    int vertex, first, count;
} Candidate;

// The number of facets that meet in a vertex in general position.
static int rank(const Polytope *polytope)
{
    return polytope->dimension - polytope->line_count;
}

void polytope_connect(Polytope *polytope, int a, int b)
{
    Ints *of_a = &polytope->vertices.items[a].neighbours;
    Ints *of_b = &polytope->vertices.items[b].neighbours;
    const Ints *shorter = of_a->count < of_b->count ? of_a : of_b;
    for (int i = 0; i < shorter->count; i++)
        if (shorter->items[i] == a || shorter->items[i] == b)
            return;
    ARRAY_PUSH(*of_a, b);
    ARRAY_PUSH(*of_b, a);
}

void polytope_shared_facets(const Polytope *polytope, int a, int b, Ints *shared)
{
    const Ints *of_a = &polytope->vertices.items[a].facets;
    const Ints *of_b = &polytope->vertices.items[b].facets;
    // A direction can lie on most of the facets, so its list is searched, not read through.
    const Ints *shorter = of_a->count < of_b->count ? of_a : of_b;
    int other = shorter == of_a ? b : a;
    ARRAY_RESERVE(*shared, shared->count + shorter->count + 1);
    for (int i = 0; i < shorter->count; i++)
        if (polytope_touches(polytope, other, shorter->items[i]))
            shared->items[shared->count++] = shorter->items[i];
}

static uint64_t facet_key(int facet)
{
    Random random = {(uint64_t)facet};
    return (uint64_t)random_between(&random, 0, 0x1p53);
}

static int compare_ends(const void *left, const void *right)
{
    const EdgeEnd *a = left;
    const EdgeEnd *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->vertex - b->vertex;
}

// Two simple vertices are adjacent if they differ in one facet, so sorting finds the pairs.
static void connect_simple_vertices(Polytope *polytope)
{
    const Ints *face = &polytope->change.face;
    ARRAY(EdgeEnd) ends = {0};
    ARRAY_RESERVE(ends, face->count * rank(polytope));
    for (int i = 0; i < face->count; i++) {
        const Ints *facets = &polytope->vertices.items[face->items[i]].facets;
        if (facets->count != rank(polytope))
            continue;
        uint64_t key = 0;
        for (int j = 0; j < facets->count - 1; j++)
            key ^= facet_key(facets->items[j]);
        for (int j = 0; j < facets->count - 1; j++)
            ARRAY_PUSH(ends, (EdgeEnd){key ^ facet_key(facets->items[j]), face->items[i]});
    }
    qsort(ends.items, (size_t)ends.count, sizeof *ends.items, compare_ends);
    for (int i = 0; i < ends.count; i++)
        for (int j = i + 1; j < ends.count && ends.items[j].key == ends.items[i].key; j++)
            polytope_connect(polytope, ends.items[i].vertex, ends.items[j].vertex);
    ARRAY_FREE(ends);
}

static bool shares_less(const int *shared, Candidate a, Candidate b)
{
    if (a.count >= b.count)
        return false;
    int matched = 0;
    for (int i = 0; i < b.count && matched < a.count; i++)
        matched += shared[a.first + matched] == shared[b.first + i];
    return matched == a.count;
}

// The neighbours of any vertex are those with which it shares a maximal set of facets. Exact
// arithmetic gives no two the same set; if rounding does, both get an edge.
static void connect_degenerate_vertex(Polytope *polytope, int vertex)
{
    const Ints *face = &polytope->change.face;
    ARRAY(Candidate) candidates = {0};
    Ints shared = {0};
    for (int i = 0; i < face->count; i++) {
        if (face->items[i] == vertex)
            continue;
        int first = shared.count;
        polytope_shared_facets(polytope, vertex, face->items[i], &shared);
        if (shared.count - first >= rank(polytope) - 1)
            ARRAY_PUSH(candidates, (Candidate){face->items[i], first, shared.count - first});
        else
            shared.count = first;
    }
    for (int i = 0; i < candidates.count; i++) {
        bool maximal = true;
        for (int j = 0; maximal && j < candidates.count; j++)
            maximal = !shares_less(shared.items, candidates.items[i], candidates.items[j]);
        if (maximal)
            polytope_connect(polytope, vertex, candidates.items[i].vertex);
    }
    ARRAY_FREE(candidates);
    ARRAY_FREE(shared);
}

void polytope_connect_face(Polytope *polytope)
{
    connect_simple_vertices(polytope);
    const Ints *face = &polytope->change.face;
    for (int i = 0; i < face->count; i++)
        if (polytope->vertices.items[face->items[i]].facets.count > rank(polytope))
            connect_degenerate_vertex(polytope, face->items[i]);
}
