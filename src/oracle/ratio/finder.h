// The vertex of a ratio problem's feasible set that is best for a sum of its numerators, its
// denominators and its goal. A search over weights asks this some dozens of times for each cell.
#pragma once

#include "oracle/ratio/set.h"

enum { MOST_PARTS = 2 * MOST_RATIOS + 1 };

// All that a search over weights sees of a point.
typedef struct {
    double parts[MOST_PARTS]; // The p numerators, the p denominators, then the goal
    double doubt;             // How far from feasible the point may be
} Image;

typedef struct {
    Image image;
    const double *point; // The finder's, until it next solves
    double value;        // Of the sum
    double bound;        // Proved: no feasible point has a smaller sum
} Found;

typedef struct VertexFinder VertexFinder;

// The set has been prepared, and outlives the finder.
VertexFinder *finder_create(RatioSet *set);
void finder_free(VertexFinder *finder);

// The best of the vertices that were found lately, with no bound. Its value is infinite if there
// are none. `factors` are laid out like parts.
Found finder_recall(const VertexFinder *finder, const double *factors);
// The best of all, by an LP that is not counted. It starts from the last vertex of the same
// `series`, of which there is one more than there are ratios.
bool finder_solve(VertexFinder *finder, int series, const double *factors, Found *found,
                  Error *error);
