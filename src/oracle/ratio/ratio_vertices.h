// The vertices y of a ratio problem's feasible set, against which M(w, x, y) <= 0 is asked.
//
// M depends on y only through the ratios' numerators and denominators there: it is their dot
// product with 2p "parts" that stand for w and x.
#pragma once

#include "oracle/ratio/ratio_set.h"

// The most ratios that a search over weights takes.
enum { MOST_RATIOS = 5 };

// A zeroed one is empty.
typedef struct {
    int count;
    Doubles parts; // For each vertex: the numerators, then the denominators
    double doubt;  // How far from feasible rounding has left the worst of them
} KnownVertices;

// Lists them as decisions. Fills an empty array, or leaves it empty; STATUS_LIMIT means more than
// `limit`. Unless `edges` is NULL it gets the two indices of each edge, which suits only a low
// limit.
bool ratio_vertices(const RatioSet *set, int limit, Doubles *vertices, Ints *edges, Error *error);
// The paper's (L_r): finds the vertex with the greatest M, and that value, scaled.
bool ratio_worst_vertex(RatioSet *set, const double *parts, double *vertex, double *excess,
                        Error *error);

// False, and nothing is added, if rounding has left the decision infeasible.
bool known_vertices_add(KnownVertices *known, const RatioSet *set, const double *x);
// The greatest M over them, and the vertex that gives it.
double known_vertices_excess(const KnownVertices *known, const double *parts, int *worst);
