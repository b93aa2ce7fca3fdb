/* Measures a level's correlations by annealing its lanes. Its weights may be rounded for that: the
 * lanes only advise, and the graph itself stays exact. */
#ifndef QGCA_ANNEAL_SHRINK_MEASURE_H
#define QGCA_ANNEAL_SHRINK_MEASURE_H

#include "anneal/kernels/level_lanes.h"
#include "anneal/plan.h"
#include "base/rng.h"

typedef struct {
    float magnitude, squares; /* sums over a node's edges */
} node_weight;

typedef struct {
    level_lanes lanes;
    const level_lane_kernel *kernel;
    node_weight *weights;
    uint32_t most_noise_places;
} level_annealer;

/* For graphs up to that size. */
void qgca_annealer_lay_out(int32_t n, int64_t m, qgca_isa isa, arena *memory,
                           level_annealer *annealer);

/* Call it at the start of each mutation. */
void qgca_annealer_draw_noise(level_annealer *annealer, qgca_rng *rng);

/* Betas are in units of one over the level's typical field. A sweep at zero temperature follows. */
typedef struct {
    int64_t sweeps;
    double hot, cold;
    bool reheats; /* every lane starts from the graph's state, and not at random */
} level_schedule;

/* The graph must have an edge. Leaves the lanes' `bits`, and returns the sweeps that it made, which
 * are fewer if it was interrupted. */
int64_t qgca_anneal_level(level_annealer *annealer, const level_graph *graph,
                          level_schedule schedule, qgca_interrupt interrupt, qgca_rng *rng);

#endif
