// The feasible points met in earlier searches, of which none beats another. They start later ones.
#pragma once

#include "base/array.h"

#include <stdbool.h>

typedef struct {
    int outcome_count, variable_count;
    int most; // With this many, an old point makes room for a new one. 0 for no limit.
    int count;
    Doubles outcomes, decisions;
} Archive;

void archive_free(Archive *archive);
// Whether a known point is as good as y.
bool archive_covers(const Archive *archive, const double *y);
// Keeps a point that none covers, and drops those that it beats.
void archive_add(Archive *archive, const double *y, const double *x);

static inline const double *archive_outcome(const Archive *archive, int point)
{
    return archive->outcomes.items + point * archive->outcome_count;
}

static inline const double *archive_decision(const Archive *archive, int point)
{
    return archive->decisions.items + (size_t)point * (size_t)archive->variable_count;
}
