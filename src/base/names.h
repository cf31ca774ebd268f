// A hash table from names to non-negative numbers. A zeroed table is empty.
#pragma once

#include <stddef.h>

typedef struct NameSlot NameSlot;

typedef struct {
    NameSlot *slots;
    int count, capacity;
} Names;

// Copies the name. Replaces the value if the name is known.
void names_put(Names *names, const char *name, size_t length, int value);
// The value, or -1.
int names_find(const Names *names, const char *name, size_t length);
void names_free(Names *names);

// The edits (insert, delete, replace, swap) between two words, ignoring case: for "did you mean".
int spelling_distance(const char *a, const char *b);
// The place of a word, in any case, among words that single spaces separate; or -1.
int place_among(const char *word, size_t length, const char *words);
