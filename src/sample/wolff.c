/* Wolff's single clusters. With Z = J and c = 2 beta, the proposal ratio cancels the Boltzmann
 * factor, so every cluster flips. */
#include "sample/moves.h"

ALWAYS_INLINE void step(chain_state *state) {
    int32_t seed = rng_below(&state->rng, state->instance->n).index;
    grown_cluster cluster = grow_cluster(state, &state->nodes[seed]);
    keep_flip(state, cluster);
    count_move(state, QGCA_MOVE_CLUSTER, cluster.size, true);
    count_cluster(state, cluster.size, true);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_wolff = {
    .entry = {"wolff", .summary = "one cluster of satisfied bonds, always flipped"},
    .links = LINKS_BY_ENERGY,
    .advance = advance,
    .nanoseconds = 10,
    .nanoseconds_per_degree = 4,
};
