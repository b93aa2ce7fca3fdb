#include "study/spill_file.h"

#include <limits.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "model/correlations.h"

enum { HEAP_ALLOWANCE = 1 << 25, PAGED_ALLOWANCE = 1 << 25, SEGMENT_BYTES = 1 << 28 };

typedef struct {
    unsigned char *start;
    off_t offset;
    size_t size, used;
} segment;

struct spill_file {
    const char *output;
    char path[PATH_MAX];
    int descriptor; /* once `path` is set */
    size_t heap_bytes, paged_bytes;
    ARRAY(segment) segments;
};

qgca_status qgca_spill_create(const char *output, spill_file **made, qgca_error *error) {
    TRY(ALLOCATE(*made, 1, error));
    (*made)->output = output;
    (*made)->descriptor = -1;
    return QGCA_OK;
}

void qgca_spill_free(spill_file *store) {
    if (!store) return;
    for (size_t k = 0; k < store->segments.count; k++)
        (void)munmap(store->segments.items[k].start, store->segments.items[k].size);
    if (store->descriptor >= 0) close(store->descriptor);
    free(store->segments.items);
    free(store);
}

static qgca_status add_segment(spill_file *store, size_t least, qgca_error *error) {
    if (store->descriptor < 0) {
        TRY(qgca_scratch_open(store->output, store->path, &store->descriptor, error));
        if (unlink(store->path) != 0)
            return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot remove", store->path);
    }
    segment added = {.size = (least / SEGMENT_BYTES + 1) * SEGMENT_BYTES};
    for (size_t k = 0; k < store->segments.count; k++)
        added.offset += (off_t)store->segments.items[k].size;
    TRY(RESERVE(store->segments, 1, error));
    added.start = mmap(NULL, added.size, PROT_READ, MAP_SHARED, store->descriptor, added.offset);
    if (added.start == MAP_FAILED)
        return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot map", store->path);
    return PUSH(store->segments, added, error);
}

/* Returns where the block is now. It is written, rather than stored through the mapping, so that a
 * full disk is an error and no crash. */
static void *spill(spill_file *store, void *block, size_t size, qgca_status *status,
                   qgca_error *error) {
    if (*status != QGCA_OK || !block || size == 0) return block;
    store->heap_bytes += size;
    if (store->heap_bytes <= HEAP_ALLOWANCE) return block;
    size_t count = store->segments.count;
    if (count == 0 ||
        store->segments.items[count - 1].used + size > store->segments.items[count - 1].size)
        *status = add_segment(store, size, error);
    if (*status != QGCA_OK) return block;
    segment *last = &store->segments.items[store->segments.count - 1];
    if (!qgca_write_at(store->descriptor, block, size, last->offset + (off_t)last->used)) {
        *status = FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot write", store->path);
        return block;
    }
    free(block);
    block = last->start + last->used;
    last->used += (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return block;
}

static void *unless_spilled(const spill_file *store, void *block) {
    for (size_t k = 0; k < store->segments.count; k++)
        if ((uintptr_t)block - (uintptr_t)store->segments.items[k].start <
            store->segments.items[k].size)
            return NULL;
    return block;
}

/* X(array, count) */
#define INSTANCE_ARRAYS(X)                                                                         \
    X(instance->edges, instance->m)                                                                \
    X(instance->first_arc, instance->n + 1)                                                        \
    X(instance->neighbour, 2 * instance->m)                                                        \
    X(instance->coupling, 2 * instance->m)                                                         \
    X(instance->planted_spins, instance->n)
#define GUIDANCE_ARRAYS(X)                                                                         \
    X(guidance->correlations->of_edge, instance->m)                                                \
    X(guidance->correlations->of_arc, 2 * instance->m)                                             \
    X(guidance->levels, guidance->level_count)

#define SPILL(array, count)                                                                        \
    array = spill(store, array, (size_t)(count) * sizeof *(array), &status, error);
#define DISOWN(array, count) array = unless_spilled(store, array);

qgca_status qgca_spill_instance(spill_file *store, qgca_instance *instance, qgca_error *error) {
    qgca_status status = QGCA_OK;
    INSTANCE_ARRAYS(SPILL)
    return status;
}

qgca_status qgca_spill_guidance(spill_file *store, const qgca_instance *instance,
                                qgca_guidance *guidance, qgca_error *error) {
    qgca_status status = QGCA_OK;
    GUIDANCE_ARRAYS(SPILL)
    return status;
}

void qgca_spill_free_instance(const spill_file *store, qgca_instance *instance) {
    if (!instance) return;
    INSTANCE_ARRAYS(DISOWN)
    qgca_instance_free(instance);
}

void qgca_spill_free_guidance(const spill_file *store, qgca_guidance *guidance) {
    if (guidance->correlations) {
        GUIDANCE_ARRAYS(DISOWN)
    }
    qgca_guidance_free(guidance);
}

void qgca_spill_visit(spill_file *store, const qgca_instance *instance) {
    enum { BYTES_PER_EDGE = 48, MAPPED_AROUND = 1 << 18 };
    store->paged_bytes += (size_t)instance->m * BYTES_PER_EDGE + MAPPED_AROUND;
    if (store->paged_bytes < PAGED_ALLOWANCE) return;
    store->paged_bytes = 0;
    /* Should this fail, the kernel still takes the pages back when it needs them. */
    for (size_t k = 0; k < store->segments.count; k++)
        (void)madvise(store->segments.items[k].start, store->segments.items[k].size, MADV_DONTNEED);
}
