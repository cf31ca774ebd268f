// What the files behind explore.h share. Outcomes are in minimised form here.
#pragma once

#include "explore/explore.h"
#include "numeric/tolerances.h"
#include "oracle/oracle.h"
#include "oracle/ordered_set.h"
#include "oracle/own_scale.h"

struct Explorer {
    const Problem *problem;
    int outcome_count;
    Oracle *oracle;
    OrderedSet *ordered;  // For a model with a cone it answers instead; otherwise NULL
    const Payoff *payoff; // After explorer_prepare()
};

// Infinite where there is none.
typedef struct {
    double worst[MAX_OUTCOMES];
    int count;
} Limits;

// From limits as explore.h takes them.
Limits explorer_limits(const Explorer *explorer, const double *given);

bool explorer_prepare(Explorer *explorer, Error *error);
// The best value of one outcome within limits, which may be infinite.
bool explorer_least(Explorer *explorer, int outcome, const double *limits, Solution *solution,
                    Error *error);
// Fills the point from an efficient solution.
void explorer_take(const Explorer *explorer, const Solution *solution, FrontierPoint *point);
// The best value that an outcome attains; -INFINITY if it has none.
double explorer_best(const Explorer *explorer, int outcome);
bool explorer_maximises(const Explorer *explorer, int outcome);
const char *explorer_name(const Explorer *explorer, int outcome);

// constraints.c. The caller frees the text.
char *explorer_active_constraints(const Explorer *explorer, const double *x);
// Appends what x breaks worst, if it breaks anything by more than 1e-6 of its size.
bool explorer_find_violation(const Explorer *explorer, const double *x, Text *words);
