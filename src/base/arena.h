/* Many arrays in one block of memory, which is not zeroed. Lay them out twice: first with a zeroed
 * arena, to learn the size, and then in a block of that size. */
#ifndef QGCA_BASE_ARENA_H
#define QGCA_BASE_ARENA_H

#include "base/memory.h"

typedef struct {
    char *block;
    size_t used;
} arena;

static inline void *arena_take(arena *from, size_t count, size_t size) {
    size_t start = from->used;
    from->used += (count * size / CACHE_LINE + 1) * CACHE_LINE;
    return from->block ? from->block + start : NULL;
}

#define TAKE(from, pointer, count)                                                                 \
    ((pointer) = arena_take(from, (size_t)(count), sizeof *(pointer)))

#endif
