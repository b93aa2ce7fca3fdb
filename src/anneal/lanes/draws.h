/* The random numbers of mutations in lanes. No two mutations share a bit.
 *
 * A visit to a site draws only the leading bits of each lane's uniform number. The rare decision
 * that they leave open takes the rest from a hash. A cold sweep draws nothing for most visits: it
 * skips from one number that is small enough to matter to the next. */
#ifndef QGCA_ANNEAL_LANES_DRAWS_H
#define QGCA_ANNEAL_LANES_DRAWS_H

#include <math.h>
#include <stdalign.h>

#include "anneal/plan.h"
#include "base/kernel.h"
#include "base/memory.h"
#include "base/rng.h"

enum { GENERATORS = 16, DRAWS_AHEAD = 8 };

/* 16 bits for each lane. */
typedef union {
    alignas(CACHE_LINE) uint64_t words[GENERATORS];
    uint32_t pairs[LANES / 2];
    uint16_t of[LANES];
    uint8_t planes[2][LANES];
} lane_bits;

typedef struct {
    lane_bits ahead[DRAWS_AHEAD];
    uint64_t a[GENERATORS], b[GENERATORS], c[GENERATORS];
    uint64_t counter;
    int used;
} lane_draws;

static inline void lane_draws_start(lane_draws *lanes, uint64_t key) {
    for (int g = 0; g < GENERATORS; g++) {
        qgca_rng rng = rng_stream(key, (uint64_t)g);
        lanes->a[g] = rng.a;
        lanes->b[g] = rng.b;
        lanes->c[g] = rng.c;
        lanes->counter = rng.counter;
    }
    lanes->used = DRAWS_AHEAD;
}

/* Several steps at once, so that the generators stay in registers. */
static inline void lane_draws_refill(lane_draws *lanes) {
    uint64_t counter = lanes->counter;
    for (int g = 0; g < GENERATORS; g++) {
        qgca_rng rng = {lanes->a[g], lanes->b[g], lanes->c[g], counter};
        UNROLLED_FOR (int step = 0; step < DRAWS_AHEAD; step++)
            lanes->ahead[step].words[g] = rng_next(&rng);
        lanes->a[g] = rng.a;
        lanes->b[g] = rng.b;
        lanes->c[g] = rng.c;
    }
    lanes->counter += DRAWS_AHEAD;
    lanes->used = 0;
}

static inline const lane_bits *lane_draws_next(lane_draws *lanes) {
    if (lanes->used == DRAWS_AHEAD) lane_draws_refill(lanes);
    return &lanes->ahead[lanes->used++];
}

/* What LANES mutations draw from, apart from their leading bits. */
typedef struct {
    uint64_t key;
    qgca_rng rng; /* of their starts, and of their cold sweeps */
} lane_source;

static inline lane_source lane_source_of(uint64_t key, int64_t first_mutation) {
    key = hash_word(hash_text(key, "lanes"), (uint64_t)first_mutation);
    return (lane_source){key, rng_stream(key, GENERATORS)};
}

/* `visit` counts the lane's visits from its start. */
static inline uint64_t hashed_draw(const lane_source *source, int lane, int64_t visit) {
    return hash_word(hash_word(~source->key, (uint64_t)lane), (uint64_t)visit);
}

/* A sweep is cold where going uphill costs at least this: so few draws are lucky that it pays to
 * handle each by itself. */
#define COLD_COST 6.0

/* Of a sweep whose beta never falls. A lucky draw is below exp(-least_cost), and is that times
 * hashed_draw(). */
typedef struct {
    bool is_cold;
    double least_cost;
    double log_unlucky; /* of the chance that a draw is not lucky */
} sweep_luck;

static inline sweep_luck luck_at(const qgca_instance *instance, double beta) {
    double least_cost = 2 * beta * instance->least_rise;
    if (least_cost < COLD_COST) return (sweep_luck){0};
    return (sweep_luck){true, least_cost, log1p(-exp(-least_cost))};
}

/* Sets the bits of the lucky lanes in lucky[visit * stride], for a sweep of n visits. */
static inline void mark_lucky(lane_source *source, sweep_luck luck, int32_t n, int stride,
                              uint64_t *lucky) {
    if (luck.log_unlucky == 0) return;
    for (int64_t place = 0;; place++) {
        double skipped = log(unit_interval(rng_next(&source->rng))) / luck.log_unlucky;
        if (skipped >= (double)((int64_t)n * LANES - place)) return;
        place += (int64_t)skipped;
        lucky[place / LANES * stride] |= (uint64_t)1 << (place % LANES);
    }
}

#endif
