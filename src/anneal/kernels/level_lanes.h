/* Metropolis sweeps of a shrunk graph in 32 lanes. Fields are summed afresh at each visit, in
 * integers of 8 or 16 bits, which is the fastest way for short and warm anneals. */
#ifndef QGCA_ANNEAL_KERNELS_LEVEL_LANES_H
#define QGCA_ANNEAL_KERNELS_LEVEL_LANES_H

#include "anneal/shrink/graph.h"
#include "base/kernel.h"

enum { LEVEL_LANES = 32, ARCS_AT_ONCE = 4, NOISE_UNIT = 1 << 12 };

/* A weight is repeated to fill 32 bits, so that a plain load spreads it over a vector. */
typedef struct {
    int32_t neighbour;
    uint32_t weight;
} level_arc;

typedef struct {
    int32_t n;
    int is_wide;         /* 1 for 16 bits, and 0 for 8 */
    uint32_t *first_arc; /* each row is padded with zeros to a multiple of ARCS_AT_ONCE */
    level_arc *arcs;
    uint32_t *weight_sums; /* of each row, repeated likewise */
    void *spins;           /* all ones for a spin that is down */
    uint64_t *bits;        /* of the same, a word for each node; a wide lane has two */

    /* A visit takes its lanes' random numbers from a random place in this table. */
    uint16_t *noise;       /* exponential variates, in NOISE_UNIT */
    uint32_t noise_places; /* a power of two; LEVEL_LANES more items follow */
    void *limits;          /* the noise at the sweep's temperature */
} level_lanes;

typedef struct {
    void (*load)(const level_lanes *lanes);  /* `spins` from `bits` */
    void (*store)(const level_lanes *lanes); /* and back */

    /* Flips where x h is at most the noise times `half_temperature`, which is in sixteenths. */
    void (*sweep)(const level_lanes *lanes, uint16_t half_temperature, uint32_t seed);

    /* The lane with the lowest energy, as its place in `bits`. */
    int (*best_lane)(const level_lanes *lanes);

    /* For each edge, the lanes in which its ends differ. */
    void (*count_differing)(const level_lanes *lanes, const level_edge *edges, int32_t m,
                            uint8_t *counts);
} level_lane_kernel;

DECLARE_KERNEL(level_lane_kernel, level_lanes);

#endif
