// The edges within a polytope's newest face, found from incidences alone. Private to polytope.c.
#pragma once

#include "geometry/polytope.h"

// Does nothing if the edge exists.
void polytope_connect(Polytope *polytope, int a, int b);
// Joins the vertices of `polytope->change.face` that are adjacent.
void polytope_connect_face(Polytope *polytope);
// Appends the facets that two vertices share, in ascending order.
void polytope_shared_facets(const Polytope *polytope, int a, int b, Ints *shared);
