/* The random numbers of candidates' tests, made ahead in vectors. */
#ifndef QGCA_ANNEAL_KERNELS_TEST_DRAWS_H
#define QGCA_ANNEAL_KERNELS_TEST_DRAWS_H

#include "anneal/kernels/cluster_moves.h"

enum { TEST_BLOCK = LANES / 2, TESTS_AHEAD = 8 * TEST_BLOCK };

typedef struct {
    lane_draws source;
    double *needed;  /* the score to exceed */
    uint32_t *turns; /* uniform, to put tests in order */
    int32_t capacity;
} test_draws;

/* A seed of any degree must find enough at once. */
static inline int32_t test_capacity(const qgca_instance *instance) {
    return TESTS_AHEAD + instance->largest_degree / TEST_BLOCK * TEST_BLOCK;
}

void KERNEL(refill_tests)(test_draws *tests, const link_plan *plan);

#endif
