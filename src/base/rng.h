/* The generator of every random number: Chris Doty-Humphrey's SFC64, as in NumPy. It needs only
 * shifts and additions, so it vectorises everywhere, and its counter keeps differently seeded
 * streams apart for 2^64 draws. */
#ifndef QGCA_BASE_RNG_H
#define QGCA_BASE_RNG_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

#include "base/hash.h"

typedef struct {
    uint64_t a, b, c, counter;
} qgca_rng;

/* For vectors of generators too. */
#define RNG_ADVANCE(rng, result)                                                                   \
    ((rng)->counter += 1, (rng)->a = (rng)->b ^ ((rng)->b >> 11),                                  \
     (rng)->b = (rng)->c + ((rng)->c << 3),                                                        \
     (rng)->c = (((rng)->c << 24) | ((rng)->c >> 40)) + (result))

static inline uint64_t rng_next(qgca_rng *rng) {
    uint64_t result = rng->a + rng->b + rng->counter;
    RNG_ADVANCE(rng, result);
    return result;
}

/* Different (key, index) pairs give different states. */
static inline qgca_rng rng_stream(uint64_t key, uint64_t index) {
    enum { WARM_UP = 12 };
    qgca_rng rng = {.a = key, .b = hash_word(key, index), .c = hash_word(index, key), .counter = 1};
    for (int round = 0; round < WARM_UP; round++) rng_next(&rng);
    return rng;
}

static inline int8_t rng_spin(qgca_rng *rng) {
    return (int8_t)(1 - 2 * (int)(rng_next(rng) >> 63));
}

/* Uniform on (0, 1]. */
static inline double unit_interval(uint64_t bits) {
    return (double)(int64_t)((bits >> 11) + 1) * 0x1p-53;
}

/* One draw gives a uniform index and an independent uniform fraction: the whole and fractional
 * parts of U * bound. Either is biased by less than bound / 2^64. */
typedef struct {
    int32_t index;
    uint64_t spare_bits;
} rng_pick;

static inline rng_pick rng_below_size(qgca_rng *rng, size_t bound) {
    __extension__ unsigned __int128 product = (unsigned __int128)rng_next(rng) * bound;
    return (rng_pick){.index = (int32_t)(product >> 64), .spare_bits = (uint64_t)product};
}

static inline rng_pick rng_below(qgca_rng *rng, int32_t bound) {
    return rng_below_size(rng, (uint32_t)bound);
}

/* Lets GSL's distributions draw from `rng`; GSL's own generators take only 32 bits of seed. */
gsl_rng qgca_rng_for_gsl(qgca_rng *rng);

#endif
