#include "base/array.h"

#include "base/integers.h"
#include "base/memory.h"

#include <limits.h>
#include <string.h>

void *array_grow(void *items, int *capacity, int wanted, size_t size)
{
    if (items && wanted <= *capacity)
        return items;
    int doubled = *capacity < INT_MAX / 2 ? 2 * *capacity : INT_MAX;
    *capacity = max_int(max_int(wanted, doubled), 4);
    return reallocate(items, (size_t)*capacity, size);
}

int doubles_append(Doubles *array, const double *values, int count)
{
    int first = array->count;
    ARRAY_RESERVE(*array, first + count);
    if (count > 0)
        memcpy(array->items + first, values, (size_t)count * sizeof *values);
    array->count += count;
    return first;
}

void strings_free(Strings *strings)
{
    for (int i = 0; i < strings->count; i++)
        free(strings->items[i]);
    ARRAY_FREE(*strings);
}
