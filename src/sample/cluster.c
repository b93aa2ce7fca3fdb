/* The guided cluster chain of Eder and Braun, arXiv:2606.01826. */
#include "sample/moves.h"

/* The paper's Algorithm 2 misprints the proposal ratio upside down. */
ALWAYS_INLINE void try_cluster(chain_state *state) {
    rng_pick seed = rng_below(&state->rng, state->instance->n);
    grown_cluster cluster = grow_cluster(state, &state->nodes[seed.index]);
    bool accepted = metropolis_accepts(state->beta * cluster.energy_change - cluster.log_ratio,
                                       seed.spare_bits);
    count_move(state, QGCA_MOVE_CLUSTER, cluster.size, accepted);
    count_cluster(state, cluster.size, accepted);
    chain_node **members = state->members;
    if (accepted) {
        keep_flip(state, cluster);
        for (int32_t k = 0; k < cluster.size; k++) update_fields(state, members[k]);
    } else {
        for (int32_t k = 0; k < cluster.size; k++) set_spin(members[k], members[k]->whole_spin);
    }
}

ALWAYS_INLINE void step(chain_state *state) {
    int64_t choice = draw_for_odds(&state->rng);
    if (choice >= state->unguided_odds)
        try_cluster(state);
    else if (choice >= state->global_odds)
        try_single_flip(state);
    else
        flip_globally(state);
}

static void advance(chain_state *state, size_t most_steps, int64_t budget, step_block *block) {
    take_steps(step, state, most_steps, budget, block);
}

const qgca_sampler qgca_sampler_cluster = {
    .entry = {"cluster", "guided clusters, mixed with single and global flips",
              .takes = {.guide = true, .link_scale = true, .p_single = true, .p_global = true}},
    .links = LINKS_BY_GUIDE,
    .advance = advance,
    .nanoseconds = 20,
    .nanoseconds_per_degree = 3,
};
