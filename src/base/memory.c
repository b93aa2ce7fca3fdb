#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

/* Random access to a large array misses the TLB, unless its pages are huge. */
static void *allocate_huge(size_t bytes) {
    void *memory = NULL;
    if (posix_memalign(&memory, HUGE_PAGE, bytes) != 0) return NULL;
#ifdef MADV_HUGEPAGE
    (void)madvise(memory, bytes, MADV_HUGEPAGE); /* small pages will do */
#endif
    return memory;
}

void *qgca_allocate_unzeroed(size_t bytes) {
    return bytes < 2 * HUGE_PAGE ? aligned_alloc(CACHE_LINE, bytes) : allocate_huge(bytes);
}

void *qgca_allocate(size_t count, size_t size) {
    if (count > (SIZE_MAX - CACHE_LINE) / size) return NULL;
    size_t bytes = (count * size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = qgca_allocate_unzeroed(bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

void *qgca_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    if ((items && needed <= *capacity) || needed > SIZE_MAX / 4 / size) return items;
    size_t wanted = MAX(needed, 2 * *capacity) + 8;
    void *grown = realloc(items, wanted * size);
    if (!grown) return items;
    *capacity = wanted;
    return grown;
}

qgca_status qgca_strings_add(qgca_strings *strings, const char **added, qgca_error *error,
                             const char *format, ...) {
    TRY(RESERVE(*strings, 1, error));
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&strings->items[strings->count], format, arguments);
    va_end(arguments);
    if (length < 0) return OUT_OF_MEMORY(error);
    if (added) *added = strings->items[strings->count];
    strings->count++;
    return QGCA_OK;
}

void qgca_strings_free(qgca_strings *strings) {
    for (size_t k = 0; k < strings->count; k++) free(strings->items[k]);
    free(strings->items);
    *strings = (qgca_strings){0};
}
