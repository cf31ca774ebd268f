// A set of tuples of members, in the order in which they were added.
#pragma once

#include "language/sets/members.h"

typedef struct Slices Slices;

typedef struct {
    int dimension, count;
    Members items;  // One tuple after another
    Ints slots;     // A hash table of positions. It stays empty while the tuples come in order.
    Slices *slices; // See tuples_slice()
} Tuples;

Tuples *tuples_create(int dimension);
void tuples_free(Tuples *tuples);

static inline const Member *tuples_at(const Tuples *tuples, int position)
{
    return tuples->dimension ? tuples->items.items + position * tuples->dimension : NULL;
}

// Its position, or -1.
int tuples_find(const Tuples *tuples, const Member *tuple);
// False if it is there already. `tuple` must not point into the set.
bool tuples_add(Tuples *tuples, const Member *tuple);

// The tuples that agree with a pattern, as a chain of positions.
typedef struct {
    int first;       // -1 if there is none
    const int *next; // For each position
} Slice;

// Bit i of `fixed` says that component i must equal pattern[i]. The first call for each `fixed`
// makes an index, and adds its size to `*room`; no tuple may be added afterwards.
Slice tuples_slice(Tuples *tuples, unsigned fixed, const Member *pattern, long *room);
