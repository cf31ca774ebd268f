// Storage for things that are released together. A zeroed Arena is empty.
#pragma once

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    ArenaBlock *block;
    size_t used, capacity;
} Arena;

// Zeroed, and aligned for doubles and pointers.
void *arena_allocate(Arena *arena, size_t size) __attribute__((returns_nonnull));
char *arena_string(Arena *arena, const char *bytes, size_t length) __attribute__((returns_nonnull));
void arena_free(Arena *arena);
