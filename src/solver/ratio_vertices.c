#include "solver/ratio_vertices.h"

#include "base/memory.h"
#include "geometry/vertices.h"

// The walk holds the rows densely.
#define MOST_ENTRIES 4e6

bool ratio_vertices(const RatioSet *set, int limit, Doubles *vertices, Ints *edges, Error *error)
{
    int n = set->variable_count;
    int m = set->region.rows.count;
    if ((double)m * n > MOST_ENTRIES)
        return FAIL(error, STATUS_LIMIT, "the feasible set is too large to list its vertices");
    double *rows = NEW_ARRAY(double, (n + 1) * m);
    bool *is_equality = NEW_ARRAY(bool, m);
    for (int r = 0; r < m; r++) {
        const Row *row = &set->region.rows.items[r];
        function_add_gradient(&row->function, set->centre, 1, rows + r * (n + 1));
        rows[r * (n + 1) + n] = row->upper;
        is_equality[r] = isfinite(row->lower);
    }
    Inequalities polytope = {n, m, rows, is_equality, set->centre};
    bool complete = vertices_enumerate(&polytope, limit, set->interrupt, vertices, error);
    if (!complete)
        vertices->count = 0;
    if (edges)
        vertices_edges(&polytope, vertices, edges);
    for (int at = 0; at < vertices->count; at += n)
        ratio_set_to_decision(set, vertices->items + at, vertices->items + at);
    free(rows);
    free(is_equality);
    return complete;
}
