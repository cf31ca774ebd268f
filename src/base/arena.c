#include "base/arena.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

// Blocks stay small, since their unused room is cleared too. A large request gets one of its size.
enum { FIRST_BLOCK = 1 << 10, LARGEST_BLOCK = 1 << 16 };

struct ArenaBlock {
    ArenaBlock *previous;
    double storage[];
};

void *arena_allocate(Arena *arena, size_t size)
{
    size = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    if (!arena->block || arena->used + size > arena->capacity) {
        size_t capacity = arena->block ? 2 * arena->capacity : FIRST_BLOCK;
        capacity = capacity > LARGEST_BLOCK ? LARGEST_BLOCK : capacity;
        capacity = capacity < size ? size : capacity;
#ifdef __SANITIZE_ADDRESS__
        capacity = size; // A block each, so that an index past the end is caught
#endif
        ArenaBlock *block = allocate(1, sizeof(ArenaBlock) + capacity);
        block->previous = arena->block;
        *arena = (Arena){block, 0, capacity};
    }
    void *place = (char *)arena->block->storage + arena->used;
    arena->used += size;
    return place;
}

char *arena_string(Arena *arena, const char *bytes, size_t length)
{
    return memcpy(arena_allocate(arena, length + 1), bytes, length);
}

void arena_free(Arena *arena)
{
    while (arena->block) {
        ArenaBlock *previous = arena->block->previous;
        free(arena->block);
        arena->block = previous;
    }
    *arena = (Arena){0};
}
