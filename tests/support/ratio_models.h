// Seeded models of affine ratios, with checks that use their raw numbers and GLPK alone.
#pragma once

#include "base/random.h"
#include "timeline/timeline.h"

#include <stdbool.h>

enum { DRAWN_MOST = 18 };

// Small whole numbers, so that ties and degeneracy are common. The set is x >= 0 with the rows.
// Each function has its constant, or its right-hand side, after its n coefficients.
typedef struct {
    int p, m, n;
    double numerators[DRAWN_MOST][DRAWN_MOST], denominators[DRAWN_MOST][DRAWN_MOST];
    double rows[DRAWN_MOST][DRAWN_MOST], goal[DRAWN_MOST];
} DrawnRatios;

DrawnRatios drawn_ratios(int seed, int p, int m, int n);
// The caller frees the text. In disguise the first n variables are free and shifted by -7, rows are
// equalities, objectives differ in sense and size, and the goal is to maximise 100 - goal.
char *drawn_ratios_text(const DrawnRatios *drawn, const char *domain, bool in_disguise);

double drawn_ratio(const DrawnRatios *drawn, int i, const double *x);
double drawn_goal(const DrawnRatios *drawn, const double *x);
bool drawn_is_feasible(const DrawnRatios *drawn, const double *x);
// Zero if x is weakly efficient: the most room that any decision leaves below all its ratios.
double drawn_least_gain(const DrawnRatios *drawn, const double *x);
// Zero if x is efficient: the most total room that a decision leaves that is nowhere worse.
double drawn_total_gain(const DrawnRatios *drawn, const double *x);
// A random feasible decision, often on the boundary.
void drawn_sample(const DrawnRatios *drawn, Random *random, double *x);
// The least goal that a random search finds among the weakly efficient decisions.
double drawn_search(const DrawnRatios *drawn, int tries);

// As assert_bounds_hold(), but an LP's vertex is feasible only to rounding, and so is its goal.
void assert_brackets(const Timeline *timeline, double low, double high);
