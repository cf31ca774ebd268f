// Three or more outcomes as two: one of them, and a blend of all the others. An iteration then
// looks as it would with two outcomes.
//
// Each of the others is measured along the iteration's ray, in the units of one of them. The blend
// is a weighted mean of those levels, or else the worst of them. Either way it is monotone, so
// polytopes and staircases keep their look. The points whose levels all agree form a plane that
// holds the ray: the slice.
#pragma once

#include "numeric/vector.h"

typedef struct {
    int count;
    int across, up;               // The outcome that stays apart; the one whose units the blend has
    double unit;                  // The ray's change of `up`, which is for the worse
    double through[MAX_OUTCOMES]; // The ray's start
    double slope[MAX_OUTCOMES];   // Each outcome's change with `up` along it; 0 for `across`
    double share[MAX_OUTCOMES];   // The weights of the mean, or all 0 for the worst level
} Blend;

double blend_height(const Blend *blend, const double *y);
// Puts a point on the slice, from its values of `across` and `up`.
void blend_complete(const Blend *blend, double *y);
