/* The guided cluster chain of Eder and Braun, arXiv:2606.01826. */
#include "sample/moves.h"

/* The paper's Algorithm 2 misprints the proposal ratio upside down. */
ALWAYS_INLINE void try_cluster(chain_state *state, const qgca_instance *graph) {
    rng_pick seed = rng_below(&state->rng, graph->n);
    int32_t size = grow_cluster(state, graph, seed.index, 0);
    boundary_sums boundary = sum_boundary(state, graph, size);
    bool accepted = metropolis_accepts(state->beta * boundary.energy_change - boundary.log_ratio,
                                       seed.spare_bits);
    count_move(state, QGCA_MOVE_CLUSTER, size, accepted);
    release_cluster(state, 0, size, accepted);
    if (!accepted) return;
    state->energy += boundary.energy_change;
    for (int32_t k = 0; k < size; k++)
        update_fields(state, graph, state->members[k], state->member_spins[k]);
}

ALWAYS_INLINE void step(chain_state *state, const qgca_instance *graph) {
    double choice = unit_interval(rng_next(&state->rng));
    if (choice > state->p_local)
        try_cluster(state, graph);
    else if (choice > state->p_global)
        try_single_flip(state, graph);
    else
        flip_globally(state);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_cluster = {
    .entry = {"cluster", "guided clusters, mixed with single and global flips",
              TAKES(guide) | TAKES(link_scale) | TAKES(p_single) | TAKES(p_global)},
    .links = LINKS_BY_GUIDE,
    .advance = advance,
    .nanoseconds = 20,
    .nanoseconds_per_degree = 3,
};
