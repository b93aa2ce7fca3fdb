/* Metropolis with a subset that is uniform among all 2^n, so each proposal is a random state. */
#include "base/memory.h"
#include "model/energy.h"
#include "sample/moves.h"

ALWAYS_INLINE void try_subset(chain_state *state) {
    const int32_t n = state->instance->n;
    int8_t *proposed = state->spins;
    int32_t spin_sum = 0;
    int32_t size = 0;
    uint64_t bits = 0;
    for (int32_t i = 0; i < n; i++, bits >>= 1) {
        if (i % 64 == 0) bits = rng_next(&state->rng);
        int flips = (int)(bits & 1);
        proposed[i] = (int8_t)(state->nodes[i].whole_spin * (1 - 2 * flips));
        spin_sum += proposed[i];
        size += flips;
    }
    double energy = qgca_energy_in_units(state->instance, proposed, NULL);
    bool accepted =
        metropolis_accepts(state->beta * (energy - state->energy), rng_next(&state->rng));
    count_move(state, QGCA_MOVE_CLUSTER, MAX(size, 1), accepted);
    count_cluster(state, size, accepted);
    if (!accepted) return;
    for (int32_t i = 0; i < n; i++) set_spin(&state->nodes[i], proposed[i]);
    state->energy = energy;
    state->spin_sum = spin_sum;
}

ALWAYS_INLINE void step(chain_state *state) {
    if (draw_for_odds(&state->rng) >= state->global_odds)
        try_subset(state);
    else
        flip_globally(state);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_uniform = {
    .entry = {"uniform", "flips of uniform subsets, mixed with global flips",
              .takes = {.p_global = true}},
    .advance = advance,
    .nanoseconds = 12,
    .nanoseconds_per_degree = 2.5,
};
