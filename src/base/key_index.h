/* Numbers hashes from 0, in the order in which they first come. */
#ifndef QGCA_BASE_KEY_INDEX_H
#define QGCA_BASE_KEY_INDEX_H

#include "base/key_set.h"

/* Free it even if its creation fails. */
typedef struct {
    key_set keys;
    size_t *numbers; /* by slot */
    size_t count;
} key_index;

static inline qgca_status key_index_create(key_index *index, size_t most_keys, qgca_error *error) {
    *index = (key_index){0};
    TRY(key_set_create(&index->keys, most_keys, error));
    return ALLOCATE(index->numbers, index->keys.mask + 1, error);
}

static inline void key_index_free(key_index *index) {
    free(index->keys.slots);
    free(index->numbers);
}

static inline size_t key_index_of(key_index *index, uint64_t hash) {
    uint64_t *slot = key_set_slot(&index->keys, key_of_hash(hash));
    size_t *number = &index->numbers[slot - index->keys.slots];
    if (*slot == 0) *number = index->count++;
    *slot = key_of_hash(hash);
    return *number;
}

#endif
