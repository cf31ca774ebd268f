#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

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

void memory_keep_freed(void)
{
#ifdef __GLIBC__
    enum { LEAST_MAPPED_BYTES = 4 << 20, MOST_KEPT_BYTES = 64 << 20 };
    mallopt(M_MMAP_THRESHOLD, LEAST_MAPPED_BYTES);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT_BYTES);
#endif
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
