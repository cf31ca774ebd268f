#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);
    if (!block)
        abort();
    return block;
}

void *reallocate(void *block, size_t count, size_t size)
{
    void *moved = reallocarray(block, count ? count : 1, size);
    if (!moved)
        abort();
    return moved;
}

char *string_copy(const char *string)
{
    return string_copy_part(string, strlen(string));
}

char *string_copy_part(const char *string, size_t length)
{
    char *copy = allocate(length + 1, 1);
    memcpy(copy, string, length);
    return copy;
}
