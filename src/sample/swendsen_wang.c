/* Swendsen and Wang's chain: Wolff's clusters cover the graph, and each flips with even odds. */
#include "model/energy.h"
#include "sample/moves.h"

/* A bond to an earlier cluster has had its trial, so spins go back only once all are grown. */
ALWAYS_INLINE void step(chain_state *state, const qgca_instance *graph) {
    int32_t first = 0;
    for (int32_t seed = 0; seed < graph->n; seed++) {
        if (state->spins[seed] == 0) continue;
        int32_t end = grow_cluster(state, graph, seed, first);
        int8_t sign = rng_spin(&state->rng);
        count_cluster(state, end - first, sign < 0);
        for (; first < end; first++)
            state->member_spins[first] = (int8_t)(sign * state->member_spins[first]);
    }
    state->magnetization = 0;
    for (int32_t k = 0; k < graph->n; k++) {
        state->spins[state->members[k]] = state->member_spins[k];
        state->magnetization += state->member_spins[k];
    }
    state->energy = qgca_energy_in_units(state->instance, state->spins, NULL);
    count_move(state, QGCA_MOVE_CLUSTER, graph->n, true);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_swendsen_wang = {
    .entry = {"swendsen-wang", "all clusters of satisfied bonds, each flipped with even odds", 0},
    .links = LINKS_BY_ENERGY,
    .advance = advance,
    .nanoseconds = 15,
    .nanoseconds_per_degree = 4,
};
