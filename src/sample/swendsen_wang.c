/* Swendsen and Wang's chain: Wolff's clusters cover the graph, and each flips with even odds. */
#include "sample/moves.h"

/* A bond to an earlier cluster has had its trial, so no node is freed until all are grown. */
ALWAYS_INLINE void step(chain_state *state) {
    const int32_t n = state->instance->n;
    for (chain_node *seed = state->nodes; seed < state->nodes + n; seed++) {
        if (seed->free_spin == 0) continue;
        grown_cluster cluster = grow_cluster(state, seed);
        int flips = rng_spin(&state->rng) < 0;
        count_cluster(state, cluster.size, flips);
        state->energy += flips * cluster.energy_change;
        for (int32_t k = 0; k < cluster.size; k++) state->members[k]->spin *= 2 * flips - 1;
    }
    state->spin_sum = 0;
    for (chain_node *node = state->nodes; node < state->nodes + n; node++) {
        set_spin(node, (int32_t)node->spin);
        state->spin_sum += node->whole_spin;
    }
    count_move(state, QGCA_MOVE_CLUSTER, n, true);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_swendsen_wang = {
    .entry = {"swendsen-wang",
              .summary = "all clusters of satisfied bonds, each flipped with even odds"},
    .links = LINKS_BY_ENERGY,
    .advance = advance,
    .nanoseconds = 15,
    .nanoseconds_per_degree = 4,
};
