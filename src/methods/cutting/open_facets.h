// The facets of an inner hull that are not proved to be the frontier's. Each is a cell, whose value
// is its gap: a bound on how far any outcome is beyond it. The widest gap is the hull's error.
#pragma once

#include "methods/cutting/inner_hull.h"
#include "run/pool.h"

// Draws those of the first hull. In the pool they are numbered as in the hull.
void open_facets_begin(const InnerHull *inner);
// Follows what the sum normal to a facet has found. Returns how many facets are new.
int open_facets_update(const InnerHull *inner, int facet);
