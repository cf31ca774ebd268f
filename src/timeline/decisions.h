// The decisions of a run. Neighbours on a frontier share most of their values, so each is stored as
// its changes from the one with the nearest outcomes, unless it takes less room whole.
#pragma once

typedef struct Decisions Decisions;

Decisions *decisions_create(int variable_count, int outcome_count);
void decisions_free(Decisions *decisions);
// Returns its number. Pointers from decisions_at() do not survive it.
int decisions_add(Decisions *decisions, const double *x, const double *y);

// Both give back every bit. The second keeps what it has unpacked until the next addition.
void decisions_read(const Decisions *decisions, int number, double *x);
const double *decisions_at(Decisions *decisions, int number);
// How many values are stored for all of them.
int decisions_stored(const Decisions *decisions);
