#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "geometry/vertices.h"
#include "numeric/tolerances.h"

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
    bool complete = vertices_enumerate(&polytope, limit, set->context->interrupt, vertices, error);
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

bool ratio_best_vertex(RatioSet *set, double *vertex, Error *error)
{
    bool found = ratio_set_minimise(set, set->goal, vertex, error);
    if (found)
        ratio_set_to_decision(set, vertex, vertex);
    return found;
}

void ratio_report_vertex(const RatioSet *set, Text *out)
{
    ratio_set_report(set, set->lp, 0, out);
}

bool ratio_worst_vertex(RatioSet *set, const double *parts, double *vertex, double *excess,
                        Error *error)
{
    int n = set->variable_count;
    int p = set->outcome_count;
    double *negated = NEW_ARRAY(double, n + 1);
    for (int i = 0; i < p; i++) {
        vector_add(negated, -parts[i], set->ratios[i].numerator, n + 1);
        vector_add(negated, -parts[p + i], set->ratios[i].denominator, n + 1);
    }
    bool solved = ratio_set_minimise(set, negated, vertex, error);
    if (solved) {
        *excess = -ratio_set_affine(set, negated, vertex);
        ratio_set_to_decision(set, vertex, vertex);
    }
    free(negated);
    return solved;
}

bool known_vertices_add(KnownVertices *known, const RatioSet *set, const double *x)
{
    int p = set->outcome_count;
    double *point = NEW_ARRAY(double, set->variable_count);
    ratio_set_to_point(set, x, point);
    double parts[2 * MOST_RATIOS] = {0};
    for (int i = 0; i < p; i++) {
        parts[i] = ratio_set_affine(set, set->ratios[i].numerator, point);
        parts[p + i] = ratio_set_affine(set, set->ratios[i].denominator, point);
    }
    double violation = ratio_set_violation(set, point);
    bool feasible = violation <= RATIO_NOISE;
    free(point);
    if (feasible) {
        doubles_append(&known->parts, parts, 2 * p);
        known->count++;
        known->doubt = fmax(known->doubt, violation);
    }
    return feasible;
}

double known_vertices_excess(const KnownVertices *known, const double *parts, int *worst)
{
    double most = -INFINITY;
    for (int v = 0; v < known->count; v++) {
        int width = known->parts.count / known->count;
        double excess = vector_dot(parts, known->parts.items + v * width, width);
        if (excess > most) {
            most = excess;
            *worst = v;
        }
    }
    return most;
}
