/* Metropolis with a subset that is uniform among all 2^n, so each proposal is a random state. */
#include "base/memory.h"
#include "model/energy.h"
#include "sample/moves.h"

ALWAYS_INLINE void try_subset(chain_state *state, const qgca_instance *graph) {
    int8_t *proposed = state->member_spins;
    int32_t magnetization = 0;
    int32_t size = 0;
    uint64_t bits = 0;
    for (int32_t i = 0; i < graph->n; i++, bits >>= 1) {
        if (i % 64 == 0) bits = rng_next(&state->rng);
        int flips = (int)(bits & 1);
        proposed[i] = (int8_t)(state->spins[i] * (1 - 2 * flips));
        magnetization += proposed[i];
        size += flips;
    }
    double energy = qgca_energy_in_units(state->instance, proposed, NULL);
    bool accepted =
        metropolis_accepts(state->beta * (energy - state->energy), rng_next(&state->rng));
    count_move(state, QGCA_MOVE_CLUSTER, MAX(size, 1), accepted);
    count_cluster(state, size, accepted);
    if (!accepted) return;
    memcpy(state->spins, proposed, (size_t)graph->n);
    state->energy = energy;
    state->magnetization = magnetization;
}

ALWAYS_INLINE void step(chain_state *state, const qgca_instance *graph) {
    if (unit_interval(rng_next(&state->rng)) > state->p_global)
        try_subset(state, graph);
    else
        flip_globally(state);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_uniform = {
    .entry = {"uniform", "flips of uniform subsets, mixed with global flips", TAKES(p_global)},
    .advance = advance,
    .nanoseconds = 12,
    .nanoseconds_per_degree = 2.5,
};
