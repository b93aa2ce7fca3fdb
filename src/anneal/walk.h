/* Running mutations one after another, for kernels that have no lanes. */
#ifndef QGCA_ANNEAL_WALK_H
#define QGCA_ANNEAL_WALK_H

#include "anneal/plan.h"
#include "base/rng.h"

/* Holds the best state without copying n spins at each record: it lists the nodes that have
 * flipped since the last one, so a flip costs O(1) in all. */
typedef struct {
    int8_t *best_spins;
    int16_t *flips; /* of each node: LISTED, and ODD if it differs from the best state */
    int32_t *listed;
    int32_t listed_count;
    double best_energy;
    double excess; /* of the current energy over the best */
    double resolution;
    int64_t best_iteration;
} best_keeper;

enum { FLIPS_ODD = 1, FLIPS_LISTED = 2 };

static inline void keeper_note_flip(best_keeper *keeper, int32_t node) {
    int16_t flips = keeper->flips[node];
    keeper->listed[keeper->listed_count] = node;
    keeper->listed_count += flips == 0;
    keeper->flips[node] = (int16_t)((flips | FLIPS_LISTED) ^ FLIPS_ODD);
}

static inline void keeper_note_move(best_keeper *keeper, double energy_change, int64_t spent) {
    keeper->excess += energy_change;
    if (keeper->excess >= -keeper->resolution) return;
    for (int32_t k = 0; k < keeper->listed_count; k++) {
        int32_t node = keeper->listed[k];
        int sign = 1 - 2 * (keeper->flips[node] & FLIPS_ODD);
        keeper->best_spins[node] = (int8_t)(sign * keeper->best_spins[node]);
        keeper->flips[node] = 0;
    }
    keeper->listed_count = 0;
    keeper->best_energy += keeper->excess;
    keeper->excess = 0;
    keeper->best_iteration = spent;
}

/* The loop condition of a walk, which also ends at the target. */
static inline bool walk_goes_on(const anneal_plan *plan, const best_keeper *keeper, int64_t spent,
                                int64_t *pause) {
    if (__builtin_expect(spent >= *pause, 0) && keeper->best_energy <= plan->target) return false;
    return goes_on(plan, spent, pause);
}

/* One mutation. It starts from the keeper's best state, whose local fields are `fields`. */
typedef struct {
    qgca_rng rng;
    best_keeper keeper;
    double *fields;
    void *scratch;          /* the kernel's own */
    mutation_counts counts; /* out: from `iterations` down */
} walker;

typedef struct {
    void (*walk)(const anneal_plan *plan, walker *mutation);
    size_t (*scratch_bytes)(const anneal_plan *plan);
    void (*prepare)(const anneal_plan *plan, void *scratch); /* once for a batch; may be NULL */
} walk_kernel;

qgca_status qgca_walk_batch(const anneal_plan *plan, const walk_kernel *kernel, anneal_batch *batch,
                            qgca_error *error);

#endif
