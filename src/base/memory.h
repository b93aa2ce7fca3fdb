/* Checked allocation and growing arrays. Everything here is released with free(). */
#ifndef QGCA_BASE_MEMORY_H
#define QGCA_BASE_MEMORY_H

#include <stdlib.h>

#include "base/fail.h"

enum { CACHE_LINE = 64 };

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#define OUT_OF_MEMORY(error) FAIL(error, QGCA_NO_MEMORY, "out of memory")

/* Points `pointer` at `count` zeroed items, and yields a status. A count of 0 is fine. */
#define ALLOCATE(pointer, count, error)                                                            \
    (((pointer) = qgca_allocate((size_t)(count), sizeof *(pointer))) ? QGCA_OK                     \
                                                                     : OUT_OF_MEMORY(error))

/* Starts empty when zeroed. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `extra` more items, and yields a status. */
#define RESERVE(array, extra, error)                                                               \
    ((array).items = qgca_grow((array).items, &(array).capacity, (array).count + (extra),          \
                               sizeof *(array).items),                                             \
     (array).items && (array).capacity >= (array).count + (extra) ? QGCA_OK                        \
                                                                  : OUT_OF_MEMORY(error))

#define PUSH(array, item, error)                                                                   \
    (RESERVE(array, 1, error) == QGCA_OK ? ((array).items[(array).count++] = (item), QGCA_OK)      \
                                         : QGCA_NO_MEMORY)

/* Whole cache lines, so that vectors are aligned and threads share none. */
void *qgca_allocate(size_t count, size_t size);
void *qgca_allocate_unzeroed(size_t bytes); /* a multiple of CACHE_LINE */

/* On failure returns `items` and leaves `*capacity` as it was. */
void *qgca_grow(void *items, size_t *capacity, size_t needed, size_t size);

/* Owns strings that are freed together. */
typedef ARRAY(char *) qgca_strings;

/* `added` may be NULL. */
qgca_status qgca_strings_add(qgca_strings *strings, const char **added, qgca_error *error,
                             const char *format, ...) PRINTF_LIKE(4);
void qgca_strings_free(qgca_strings *strings);

#endif
