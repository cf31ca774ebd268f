// Typed growable arrays. A zeroed array is empty. The macros evaluate `array` more than once, and
// growing moves the items, so a pushed value must not be computed by code that grows the array.
#pragma once

#include <stdlib.h>

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a type
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count, capacity;                                                                       \
    }

#define ARRAY_RESERVE(array, wanted)                                                               \
    ((array).items = array_grow((array).items, &(array).capacity, wanted, sizeof *(array).items))
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),        \
     (void)(array).count++)
#define ARRAY_LAST(array) ((array).items[(array).count - 1])
#define ARRAY_FREE(array)                                                                          \
    (free((array).items), (array).items = NULL, (void)((array).count = (array).capacity = 0))

typedef ARRAY(int) Ints;
typedef ARRAY(double) Doubles;
typedef ARRAY(char *) Strings;

void *array_grow(void *items, int *capacity, int wanted, size_t size)
    __attribute__((returns_nonnull));

// Returns the index of the first value appended. `values` must not point into `array`.
int doubles_append(Doubles *array, const double *values, int count);
// Frees the strings too.
void strings_free(Strings *strings);
