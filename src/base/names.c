#include "base/names.h"

#include "base/integers.h"
#include "base/memory.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct NameSlot {
    char *name;
    size_t length;
    int value;
};

static NameSlot *slot_for(const Names *names, const char *name, size_t length)
{
    uint64_t hash = 0xCBF29CE484222325U; // FNV-1a
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * 0x100000001B3U;
    size_t mask = (size_t)names->capacity - 1;
    for (size_t at = (hash ^ (hash >> 32)) & mask;; at = (at + 1) & mask) {
        NameSlot *slot = &names->slots[at];
        if (!slot->name || (slot->length == length && memcmp(slot->name, name, length) == 0))
            return slot;
    }
}

static void grow(Names *names)
{
    Names old = *names;
    names->capacity = old.capacity ? 2 * old.capacity : 16;
    names->slots = NEW_ARRAY(NameSlot, names->capacity);
    for (int i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *slot_for(names, old.slots[i].name, old.slots[i].length) = old.slots[i];
    free(old.slots);
}

void names_put(Names *names, const char *name, size_t length, int value)
{
    if (2 * names->count >= names->capacity)
        grow(names);
    NameSlot *slot = slot_for(names, name, length);
    if (!slot->name) {
        slot->name = string_copy_part(name, length);
        slot->length = length;
        names->count++;
    }
    slot->value = value;
}

int names_find(const Names *names, const char *name, size_t length)
{
    const NameSlot *slot = names->count ? slot_for(names, name, length) : NULL;
    return slot && slot->name ? slot->value : -1;
}

void names_free(Names *names)
{
    for (int i = 0; i < names->capacity; i++)
        free(names->slots[i].name);
    free(names->slots);
    *names = (Names){0};
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

int spelling_distance(const char *a, const char *b)
{
    enum { LONGEST = 40 };
    int rows = (int)strnlen(a, LONGEST);
    int columns = (int)strnlen(b, LONGEST);
    int cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= LONGEST; i++)
        cost[i][0] = cost[0][i] = i;
    for (int i = 1; i <= rows; i++) {
        for (int j = 1; j <= columns; j++) {
            int best = min_int(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = min_int(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

int place_among(const char *word, size_t length, const char *words)
{
    for (int place = 0; *words; place++) {
        size_t own = strcspn(words, " ");
        if (own == length && strncasecmp(word, words, length) == 0)
            return place;
        words += own + (words[own] == ' ');
    }
    return -1;
}
