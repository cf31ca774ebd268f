// The vertices of a ratio problem's feasible set, as decisions.
#pragma once

#include "solver/ratio_set.h"

// Fills an empty array, or leaves it empty; STATUS_LIMIT means more than `limit` vertices. Unless
// `edges` is NULL it gets the two indices of each edge, which suits only a low limit.
bool ratio_vertices(const RatioSet *set, int limit, Doubles *vertices, Ints *edges, Error *error);
