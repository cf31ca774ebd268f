// The dual of the paper's (8) over a few vertices. Each corner w of a cell takes a share of some
// "candidates" x. Their mix is to have the least goal, while on average M(w, x, y) <= 0 for each
// "rival" y, and no corner's goal is above a ceiling.
#pragma once

#include "oracle/ratio/finder.h"

// The weights of a cell's corners, as they apply to the scaled ratios.
typedef struct {
    int count;
    double at[MOST_RATIOS][MOST_RATIOS];
} Corners;

typedef struct {
    // The least by which every mix fails against some rival. If it passes, the mix has the least
    // goal; otherwise it fails least, and the multipliers leave the goal out.
    double excess;
    bool passes;
    double shares[MOST_RATIOS];
    Image corners[MOST_RATIOS]; // Each times its share
    double goal;

    Image rival;                      // The sum of the rivals, each times its multiplier
    double rival_weight;              // The sum of those multipliers
    double goal_weights[MOST_RATIOS]; // The multiplier on the goal, for each corner
    // A candidate improves the mix if goal_weight * (goal - ceiling) + M(w, x, rival) is below this
    double price;
} Mixed;

typedef struct Mix Mix;

Mix *mix_create(const RatioSet *set);
void mix_free(Mix *mix);

// Begins with no rivals, and one candidate for all corners: the vertex with the least goal. Without
// `has_ceiling`, `ceiling` is only what goals are measured from.
void mix_begin(Mix *mix, const Corners *corners, const Found *least, double ceiling,
               bool has_ceiling);
// Both return false if it is there already. When there is no room, the idle ones go.
bool mix_add_candidate(Mix *mix, int corner, const Found *candidate);
bool mix_add_rival(Mix *mix, const Image *rival);
// An excess up to `forgiven` passes.
void mix_solve(Mix *mix, double forgiven, Mixed *mixed);
// The mean point of the last solution.
void mix_point(const Mix *mix, double *point);

// M(w, x, y) is the dot product of x's parts with these, which it adds to `factors`.
void add_factors_against(const double *weight, const Image *y, int p, double *factors);
