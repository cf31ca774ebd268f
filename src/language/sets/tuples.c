#include "language/sets/tuples.h"

#include "base/memory.h"
#include "language/limits.h"

#include <string.h>

// The tuples of a set, grouped by some of their components.
struct Slices {
    unsigned fixed;
    Tuples *keys;
    int *firsts; // For each key
    int *next;
    Slices *other;
};

Tuples *tuples_create(int dimension)
{
    Tuples *tuples = NEW(Tuples);
    tuples->dimension = dimension;
    return tuples;
}

void tuples_free(Tuples *tuples)
{
    if (!tuples)
        return;
    for (Slices *slices = tuples->slices, *other; slices; slices = other) {
        other = slices->other;
        tuples_free(slices->keys);
        free(slices->firsts);
        free(slices->next);
        free(slices);
    }
    ARRAY_FREE(tuples->items);
    ARRAY_FREE(tuples->slots);
    free(tuples);
}

static int compare_with(const Tuples *tuples, int position, const Member *tuple)
{
    const Member *known = tuples_at(tuples, position);
    for (int i = 0; i < tuples->dimension; i++)
        if (tuple[i] != known[i])
            return tuple[i] < known[i] ? -1 : 1;
    return 0;
}

// Where the tuple would be if the set filled the box between its first and last tuples.
static int position_in_box(const Tuples *tuples, const Member *tuple)
{
    const Member *first = tuples_at(tuples, 0);
    const Member *last = tuples_at(tuples, tuples->count - 1);
    int64_t position = 0;
    for (int i = 0; i < tuples->dimension; i++) {
        if (tuple[i] < first[i] || tuple[i] > last[i] || position >= tuples->count ||
            last[i] - first[i] >= tuples->count)
            return 0;
        position = position * (last[i] - first[i] + 1) + (tuple[i] - first[i]);
    }
    return position < tuples->count ? (int)position : 0;
}

static int find_in_order(const Tuples *tuples, const Member *tuple)
{
    int low = 0;
    int high = tuples->count - 1;
    for (int at = high < 0 ? 0 : position_in_box(tuples, tuple); low <= high;
         at = low + (high - low) / 2) {
        int order = compare_with(tuples, at, tuple);
        if (order == 0)
            return at;
        if (order < 0)
            high = at - 1;
        else
            low = at + 1;
    }
    return -1;
}

// The slot that holds the tuple's position, or else the free one, -1, where it belongs.
static int *slot_for(const Tuples *tuples, const Member *tuple)
{
    uint64_t hash = 0;
    for (int i = 0; i < tuples->dimension; i++) {
        hash = (hash ^ (uint64_t)tuple[i]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    uint64_t mask = (uint64_t)tuples->slots.count - 1;
    for (uint64_t at = hash & mask;; at = (at + 1) & mask) {
        int *slot = &tuples->slots.items[at];
        if (*slot < 0 || compare_with(tuples, *slot, tuple) == 0)
            return slot;
    }
}

static void rehash(Tuples *tuples)
{
    int size = 16;
    while (size < 3 * tuples->count)
        size *= 2;
    ARRAY_RESERVE(tuples->slots, size);
    tuples->slots.count = size;
    memset(tuples->slots.items, -1, (size_t)size * sizeof(int));
    for (int i = 0; i < tuples->count; i++)
        *slot_for(tuples, tuples_at(tuples, i)) = i;
}

int tuples_find(const Tuples *tuples, const Member *tuple)
{
    return tuples->slots.count > 0 ? *slot_for(tuples, tuple) : find_in_order(tuples, tuple);
}

bool tuples_add(Tuples *tuples, const Member *tuple)
{
    bool in_order = tuples->slots.count == 0 &&
                    (tuples->count == 0 || compare_with(tuples, tuples->count - 1, tuple) > 0);
    if (!in_order) {
        if (2 * tuples->count >= tuples->slots.count)
            rehash(tuples);
        int *slot = slot_for(tuples, tuple);
        if (*slot >= 0)
            return false;
        *slot = tuples->count;
    }
    for (int i = 0; i < tuples->dimension; i++)
        ARRAY_PUSH(tuples->items, tuple[i]);
    tuples->count++;
    return true;
}

static int project(const Member *tuple, int dimension, unsigned fixed, Member *key)
{
    int count = 0;
    for (int i = 0; i < dimension; i++)
        if (fixed >> i & 1)
            key[count++] = tuple[i];
    return count;
}

static Slices *make_slices(const Tuples *tuples, unsigned fixed, int key_dimension)
{
    Slices *slices = NEW(Slices);
    *slices = (Slices){fixed, tuples_create(key_dimension), NEW_ARRAY(int, tuples->count),
                       .next = NEW_ARRAY(int, tuples->count), .other = tuples->slices};
    Member key[MAX_INDICES] = {0};
    for (int i = tuples->count - 1; i >= 0; i--) {
        project(tuples_at(tuples, i), tuples->dimension, fixed, key);
        bool is_new = tuples_add(slices->keys, key);
        int *first = &slices->firsts[tuples_find(slices->keys, key)];
        slices->next[i] = is_new ? -1 : *first;
        *first = i;
    }
    return slices;
}

Slice tuples_slice(Tuples *tuples, unsigned fixed, const Member *pattern, long *room)
{
    Member key[MAX_INDICES] = {0};
    int key_dimension = project(pattern, tuples->dimension, fixed, key);
    Slices *slices = tuples->slices;
    while (slices && slices->fixed != fixed)
        slices = slices->other;
    if (!slices) {
        slices = tuples->slices = make_slices(tuples, fixed, key_dimension);
        *room += tuples->count;
    }
    int group = tuples_find(slices->keys, key);
    return (Slice){group < 0 ? -1 : slices->firsts[group], slices->next};
}
