// Polytopes whose vertices and cuts are exact vectors: the rays and the sides of a pointed cone.
#include "geometry/polytope/polytope_private.h"

#include "numeric/exact/meeting.h"
#include "numeric/tolerances.h"

static void place_point(const Chart *chart, PolytopeVertex *vertex)
{
    const Frame *frame = &chart->frame;
    const Estimate *at = vertex->exact->at;
    int p = frame->dimension;
    vertex->is_direction = exact_is_direction(vertex->exact);
    for (int i = 0; i < p; i++)
        vertex->at[i] =
            (vertex->is_direction ? at[i].value : at[i].value / at[p].value - frame->origin[i]) /
            frame->scale[i];
    double size = vertex->is_direction ? vector_largest(vertex->at, p) : 1;
    for (int i = 0; i < p; i++)
        vertex->at[i] /= size;
}

Chart polytope_chart(const Frame *frame)
{
    return (Chart){.place = place_point, .frame = *frame};
}

static void place(Polytope *polytope, int vertex, ExactVector *exact)
{
    const Chart *chart = &polytope->scratch->chart;
    vertex_at(polytope, vertex)->exact = exact;
    if (chart->place)
        chart->place(chart, vertex_at(polytope, vertex));
}

// The first facets are independent, so each corner of their simplex is off just one of them.
static void add_corner(Polytope *polytope, int opposite)
{
    PolytopeVertex corner = {0};
    ExactVector *rows[EXACT_MAX_SIZE];
    for (int facet = 0; facet <= polytope->dimension; facet++) {
        if (facet == opposite)
            continue;
        rows[corner.facets.count] = polytope->facets.items[facet].exact;
        ARRAY_PUSH(corner.facets, facet);
    }
    int made = polytope_add_vertex(polytope, corner);
    place(polytope, made,
          exact_meeting(rows, polytope->dimension, polytope->facets.items[opposite].exact, NULL));
    for (int other = 0; other < made; other++)
        polytope_connect(polytope, other, made);
    if (!vertex_at(polytope, made)->is_direction)
        polytope->scratch->cursor = made;
}

Polytope *polytope_create_exact(ExactVector *const *sides, int count, const Chart *chart)
{
    int chosen[EXACT_MAX_SIZE];
    int size = exact_independent(sides, count, chosen);
    if (size == 0 || size < sides[0]->size)
        return NULL;
    Polytope *polytope = polytope_allocate(size - 1, CHART_ROUNDING);
    polytope->scratch->chart = chart ? *chart : (Chart){0};
    for (int k = 0; k < size; k++)
        polytope_add_facet(polytope, sides[chosen[k]]);
    for (int k = 0; k < size; k++)
        add_corner(polytope, k);
    for (int k = 0, next = 0; k < count && !polytope_is_flat(polytope); k++) {
        if (next < size && chosen[next] == k)
            next++;
        else
            polytope_cut_exactly(polytope, sides[k], -1);
    }
    return polytope;
}

bool polytope_is_flat(const Polytope *polytope)
{
    return polytope->live_count <= polytope->change.face.count;
}

void polytope_place_exactly(Polytope *polytope, int vertex, int out, int in)
{
    const ExactVector *side = ARRAY_LAST(polytope->facets).exact;
    const Residue *lost = vertex_at(polytope, out)->exact->residues;
    const Residue *kept = vertex_at(polytope, in)->exact->residues;
    Residue of_lost = residue_dot(side->residues, kept, side->size);
    Residue of_kept = residue_dot(side->residues, lost, side->size);
    Residue residues[EXACT_MAX_SIZE];
    for (int i = 0; i < side->size; i++)
        residues[i] = residue_less_product(residue_multiply(of_lost, lost[i]), of_kept, kept[i]);

    PolytopeScratch *scratch = polytope->scratch;
    const Ints *facets = &vertex_at(polytope, vertex)->facets;
    int off = 0; // The first facet that it is not on
    scratch->rows.count = 0;
    for (int k = 0; k < facets->count; k++) {
        const PolytopeFacet *facet = &polytope->facets.items[facets->items[k]];
        off += facets->items[k] == off;
        if (facet->alive)
            ARRAY_PUSH(scratch->rows, facet->exact);
    }
    place(polytope, vertex,
          exact_meeting(scratch->rows.items, scratch->rows.count, polytope->facets.items[off].exact,
                        residues));
}

static bool is_beyond(const Polytope *polytope, int vertex, ExactVector *side)
{
    return vertex_at(polytope, vertex)->alive &&
           exact_sign(vertex_at(polytope, vertex)->exact, side) < 0;
}

int polytope_find_beyond(const Polytope *polytope, ExactVector *side, int hint)
{
    const PolytopeVertex *start = hint >= 0 ? vertex_at(polytope, hint) : NULL;
    int sign = start && start->alive ? exact_sign(start->exact, side) : 1;
    if (sign < 0)
        return hint;
    // From a vertex on the plane, the polytope goes beyond it only if an edge does.
    int count = sign == 0 ? start->neighbours.count : polytope->vertices.count;
    for (int k = count - 1; k >= 0; k--) {
        int vertex = sign == 0 ? start->neighbours.items[k] : k;
        if (is_beyond(polytope, vertex, side))
            return vertex;
    }
    return -1;
}

bool polytope_cut_exactly(Polytope *polytope, ExactVector *side, int hint)
{
    int start = polytope_find_beyond(polytope, side, hint);
    if (start >= 0)
        polytope_make_cut(polytope, &(Plane){.exact = side}, start);
    return start >= 0;
}
