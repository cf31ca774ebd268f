// What the frontier methods share. The frontier lies between an outer polytope and an inner hull,
// and each iteration narrows the widest gap between them. A method supplies the step that solves.
#pragma once

#include "methods/cutting/inner_hull.h"
#include "methods/cutting/outer.h"

typedef struct MethodState {
    const MethodContext *context;
    InnerHull inner;
    Outer *outer;
    double margin; // Distances below it are rounding, unless the oracle is exact

    // This iteration's
    Coordinates from;     // The vertex, in the frame
    Coordinates touching; // Where the cut meets the frontier, in the frame
} Sandwich;

Sandwich *sandwich_create(const MethodContext *context);
void sandwich_free(Sandwich *sandwich);

// Whole steps. The one that solves comes after the selection, and sets `touching`, and its
// last finding's support is the cut.
bool sandwich_start(Sandwich *sandwich, Error *error);
bool sandwich_select(Sandwich *sandwich, Error *error);
void sandwich_update(Sandwich *sandwich);
bool sandwich_cut(Sandwich *sandwich, Error *error);
void sandwich_test(Sandwich *sandwich);

// For the step that solves.

// The facet of the hull that the selected vertex is farthest beyond, and how far. The distance is 0
// if the hull holds the vertex.
double sandwich_facing(Sandwich *sandwich, int *facet);
// How far the cut is from the selected vertex, along the survey's inward direction.
double sandwich_depth(const Sandwich *sandwich);
