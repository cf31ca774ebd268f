// What the two algorithms of Thuy, Kim and Thien (2011) share: a reverse polyblock around the
// outcomes, a pool of its vertices, and the ray and the cut that tighten it.
#pragma once

#include "geometry/polyblock.h"
#include "run/pool.h"

typedef struct {
    const MethodContext *context;
    const Payoff *payoff;
    int p;
    Polyblock block;
    Pool *pool;
    double corner; // Of the printed variants

    // The iteration in hand
    double direction[MAX_OUTCOMES];
    Solution hit;
    double w[MAX_OUTCOMES];     // No outcome is strictly below it
    double reach[MAX_OUTCOMES]; // Nor below this, which is beyond w if w is on a face
    Doubles decision;           // The hit's, when more is solved after it
} Staircase;

void staircase_free(Staircase *stairs);
// Finds the ideal point and makes it the one vertex, still to be shown.
bool staircase_start(Staircase *stairs, const MethodContext *context, Error *error);

const double *staircase_point(const Staircase *stairs, int vertex);
const double *staircase_selected(const Staircase *stairs);
// Every new vertex is either shown and ranked, or dropped.
void staircase_show(Staircase *stairs, int vertex, double value);
void staircase_drop(Staircase *stairs, int vertex, Fate fate);

// Solves the ray from the selected vertex. Writes nothing, so that more can be solved first.
bool staircase_shoot(Staircase *stairs, const double *direction, Error *error);
// Draws and words that ray.
void staircase_show_ray(Staircase *stairs);
// The ray's length as a share of the ranges.
double staircase_ray_length(const Staircase *stairs);
// Whether a search that stopped short proved nothing beyond v, so that there is nothing to cut.
// Says so, if it did.
bool staircase_is_undecided(const Staircase *stairs);
// Cuts at w, retires what it removes and words it. Returns the first new vertex.
int staircase_cut(Staircase *stairs);

// The paper aims every ray at a fixed corner, and cuts by its formula (2.18).
extern const Option CORNER_OPTION;
bool staircase_start_as_printed(Staircase *stairs, const MethodContext *context, Error *error);
bool staircase_shoot_at_corner(Staircase *stairs, Error *error);
int staircase_cut_as_printed(Staircase *stairs);
