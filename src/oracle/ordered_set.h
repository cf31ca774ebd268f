// A linear model that is ordered by a cone: y beats z if z - y lies in the cone. The model's own
// objectives can then not be traded one by one, so these questions take the place of an oracle's.
//
// Outcomes are in minimised form. `limits` may be NULL, or have infinite entries. A solution gets
// its x, y and value, and is efficient among the decisions that meet the limits.
#pragma once

#include "oracle/oracle.h"

typedef struct OrderedSet OrderedSet;

// Solves nothing. The problem must outlive the set.
OrderedSet *ordered_set_create(const Problem *problem, Interrupt interrupt);
void ordered_set_free(OrderedSet *set);

// The ends are the best points for the extreme weights of the dual cone. The table has the ranges
// that they span, and as its ideal and nadir their least and greatest values: NaN if the frontier
// runs on without end. Row i is the end with the least outcome i. Call it before all else.
const Payoff *ordered_set_ends(OrderedSet *set, Error *error);
// The extreme weights, one after another; returns how many there are.
int ordered_set_weights(const OrderedSet *set, const double **weights);

// The weights must lie in the dual cone; otherwise the best point would not be efficient.
bool ordered_set_weighted(OrderedSet *set, const double *weights, const double *limits,
                          Solution *solution, Error *error);
// The best of any weighted sum, and from there a ray to an efficient point.
bool ordered_set_least(OrderedSet *set, const double *weights, const double *limits,
                       Solution *solution, Error *error);
// The least shift of `wish` along the middle of the cone at which a decision matches or beats it.
// The value is that shift, as a share of the ranges.
bool ordered_set_ray(OrderedSet *set, const double *wish, const double *limits, Solution *solution,
                     Error *error);
