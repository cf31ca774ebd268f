// Simplices of weights. A simplex is `size` corners, one after another, of `size` weights each.
#pragma once

typedef struct {
    int from, to; // Corners
} SimplexEdge;

// The weights that sum to 1 and are at least `least` each.
void simplex_of_weights(int size, double least, double *corners);
double simplex_edge_length(const double *corners, int size, SimplexEdge edge);
// The first of them, if several are as long.
SimplexEdge simplex_longest_edge(const double *corners, int size);
void simplex_centre(const double *corners, int size, double *weight);
// Cuts the edge at its midpoint. The first half keeps `edge.from`, and the second `edge.to`.
void simplex_bisect(const double *corners, int size, SimplexEdge edge, double *first,
                    double *second, double *midpoint);
