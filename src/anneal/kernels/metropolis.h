/* The Metropolis rule: accept when U <= exp(-cost), for a uniform U and cost = beta * dE.
 *
 * The bits of a floating-point number are nearly its logarithm, so cost can be screened against
 * -log U without calling anything. Only a cost within the screen's error goes on to exp(). The
 * screen therefore changes no decision. */
#ifndef QGCA_ANNEAL_METROPOLIS_H
#define QGCA_ANNEAL_METROPOLIS_H

#include <math.h>
#include <stdbool.h>

#include "base/rng.h"

static inline bool metropolis_exactly(double cost, uint64_t random_bits) {
    return unit_interval(random_bits) <= exp(-cost);
}

/* A bound on -log U. */
static inline double most_cost_accepted(uint64_t random_bits) {
    const int64_t bits_of_one = 0x3ff0000000000000;
    double uniform = unit_interval(random_bits);
    int64_t bits = 0;
    memcpy(&bits, &uniform, sizeof bits);
    return (double)(bits_of_one - bits) * (M_LN2 * 0x1p-52);
}

static inline bool metropolis_accepts(double cost, uint64_t random_bits) {
    const double worst_error = 0.06; /* of taking log(1 + f) as f log 2, for f in [0, 1] */
    double at_most = most_cost_accepted(random_bits);
    if (cost > at_most) return false;
    return cost < at_most - worst_error || metropolis_exactly(cost, random_bits);
}

/* In lanes the screen has 16 bits: it sees only `draw`, the leading bits of U, and counts cost in
 * ticks of log(2) / 1024. */
enum {
    TICKS_PER_BIT = 1024,
    MOST_TICKS = 15 * TICKS_PER_BIT, /* costs are capped here, so that twice this fits a lane */
    TICKS_ERROR = 11,                /* of ticks_of_rough_log */
    FINE_DRAWS = 8 * TICKS_PER_BIT,  /* up to here, the rest of U is worth at most */
    TICKS_UNSEEN = 6,                /* this many ticks */
};
#define TICKS_PER_COST (TICKS_PER_BIT / M_LN2)

typedef struct {
    int16_t low, high;
} tick_bounds;

/* TICKS_ERROR has room for the rounding of `ticks` itself. */
static inline tick_bounds bound_ticks(float ticks, bool uphill) {
    float positive = ticks > 0 ? ticks : 0;
    int16_t low = (int16_t)(int32_t)(positive < MOST_TICKS ? positive : MOST_TICKS);
    return (tick_bounds){low, (int16_t)(low + uphill)};
}

/* Bits 13 to 28 of a draw as a float: the end of its exponent, and ten bits of fraction. */
static inline uint32_t rough_log(uint32_t draw) {
    float real = (float)(int32_t)draw + 0x1p-15F; /* 0 gives 31 bits, beyond every capped cost */
    uint32_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return (bits >> 13) & 0xffff;
}

/* -log2(draw / 65536) in ticks, with log2(1 + f) taken as f + (11 / 32) f (1 - f). */
static inline int16_t ticks_of_rough_log(uint16_t rough) {
    uint16_t fraction = (rough >> 3) & 127;
    uint16_t bulge = (uint16_t)(fraction * (uint16_t)(128 - fraction) * 11);
    return (int16_t)(uint16_t)((127 + 16) * TICKS_PER_BIT - rough - (bulge >> 9));
}

/* A cost of at most this many ticks is accepted, whatever the rest of U. */
static inline int16_t surely_accepted_ticks(int16_t ticks) {
    int16_t capped = (int16_t)(ticks < FINE_DRAWS ? ticks : FINE_DRAWS);
    int16_t sure = (int16_t)(capped - TICKS_ERROR - TICKS_UNSEEN);
    return (int16_t)(sure > 0 ? sure : 0);
}

/* A cost of at least this many ticks is refused, whatever the rest of U. */
static inline int16_t surely_refused_ticks(int16_t ticks) {
    return (int16_t)(ticks + TICKS_ERROR);
}

#endif
