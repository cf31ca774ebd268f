// All vertices of a bounded polytope {x >= 0, Ax <= b} in any dimension, by a walk along its edges.
#pragma once

#include "base/array.h"
#include "base/interrupt.h"

// Coefficients and coordinates are expected to be of about unit size.
typedef struct {
    int dimension, row_count;
    const double *rows;      // Each has `dimension` coefficients and then its right-hand side
    const bool *is_equality; // For each row
    const double *inside;    // Any point of the polytope
} Inequalities;

// Appends the vertices, one after another. Fails with STATUS_LIMIT if there are more than `limit`,
// or if degeneracy makes the walk more than ten times that long.
bool vertices_enumerate(const Inequalities *polytope, int limit, Interrupt interrupt,
                        Doubles *vertices, Error *error);
// Appends the two indices of each edge. Its cost is cubic in the number of vertices.
void vertices_edges(const Inequalities *polytope, const Doubles *vertices, Ints *edges);
