// A reverse polyblock: the union of the cones v + R+^p over its vertices v.
//
// Each vertex lies above the one that it came from, so the family tree is also an index: a cut
// visits only the ancestors of what it removes.
#pragma once

#include "base/array.h"

#include <stdbool.h>

typedef struct {
    int parent, first_child, next_sibling; // -1 for none
    int axis;                              // The coordinate in which it differs from its parent
    int living;                            // Live vertices in its subtree, itself included
    bool alive;
} PolyblockNode;

// Vertices are numbered in the order in which they were made.
typedef struct {
    int dimension;
    ARRAY(PolyblockNode) nodes;
    Doubles points;
    Ints removed; // By the last cut
} Polyblock;

void polyblock_init(Polyblock *block, int dimension, const double *root);
void polyblock_free(Polyblock *block);
// Valid until the next cut.
const double *polyblock_point(const Polyblock *block, int vertex);
bool polyblock_is_alive(const Polyblock *block, int vertex);
int polyblock_size(const Polyblock *block);
void polyblock_drop(Polyblock *block, int vertex);

// Takes away all that is strictly below w, whose coordinates may be infinite. Each vertex there
// gives way to itself with one coordinate raised to w's, unless another vertex covers that.
// Returns the first new vertex; the others follow it.
int polyblock_cut(Polyblock *block, const double *w);

// Formula (2.18) of Thuy, Kim and Thien (2011): replaces one vertex by w with one coordinate
// lowered to the vertex's. Beyond two dimensions this takes away more than is below w.
int polyblock_cut_as_printed(Polyblock *block, int vertex, const double *w);
