/* Wolff's single clusters. With Z = J and c = 2 beta, the proposal ratio cancels the Boltzmann
 * factor, so every cluster flips. */
#include "sample/moves.h"

ALWAYS_INLINE void step(chain_state *state, const qgca_instance *graph) {
    int32_t size = grow_cluster(state, graph, rng_below(&state->rng, graph->n).index, 0);
    state->energy += sum_boundary(state, graph, size).energy_change;
    count_move(state, QGCA_MOVE_CLUSTER, size, true);
    release_cluster(state, 0, size, true);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_wolff = {
    .entry = {"wolff", "one cluster of satisfied bonds, always flipped", 0},
    .links = LINKS_BY_ENERGY,
    .advance = advance,
    .nanoseconds = 10,
    .nanoseconds_per_degree = 4,
};
