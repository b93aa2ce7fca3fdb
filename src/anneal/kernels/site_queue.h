/* Random sites that are drawn ahead, so that a large instance's memory can be fetched in time. They
 * are those that rng_below would give. */
#ifndef QGCA_ANNEAL_KERNELS_SITE_QUEUE_H
#define QGCA_ANNEAL_KERNELS_SITE_QUEUE_H

#include "base/rng.h"

enum { SITES_AHEAD = 32, NEAR_CACHE_BYTES = 1 << 19, FAR_CACHE_BYTES = 1 << 24 };

typedef struct {
    qgca_rng rng;
    rng_pick picks[SITES_AHEAD];
    size_t taken;
} site_queue;

static inline site_queue site_queue_of(qgca_rng rng, int32_t n) {
    site_queue queue = {.rng = rng};
    for (int k = 0; k < SITES_AHEAD; k++) queue.picks[k] = rng_below(&queue.rng, n);
    return queue;
}

static inline rng_pick next_site(site_queue *queue, int32_t n) {
    rng_pick *place = &queue->picks[queue->taken++ % SITES_AHEAD];
    rng_pick next = *place;
    *place = rng_below(&queue->rng, n);
    return next;
}

/* 0 is the next. */
static inline rng_pick pick_ahead(const site_queue *queue, size_t distance) {
    return queue->picks[(queue->taken + distance) % SITES_AHEAD];
}

static inline int32_t site_ahead(const site_queue *queue, size_t distance) {
    return pick_ahead(queue, distance).index;
}

#endif
