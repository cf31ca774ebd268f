// Allocation that never returns NULL. Readers and methods enforce limits before they allocate, so
// running out of memory is not a state to recover from: it aborts.
#pragma once

#include <stddef.h>

// `count` zeroed items. Release with free().
#define NEW_ARRAY(Type, count) ((Type *)allocate((size_t)(count), sizeof(Type)))
#define NEW(Type) NEW_ARRAY(Type, 1)
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
// For a program, not a library: freed memory is kept for reuse. Otherwise each large subproblem
// gets its arrays anew from the system, a page at a time.
void memory_keep_freed(void);
char *string_copy(const char *string) __attribute__((returns_nonnull));
char *string_copy_part(const char *string, size_t length) __attribute__((returns_nonnull));
