/* The loop and the moves that samplers are made of. They are inlined into each, where a copy of the
 * state can stay in registers. */
#ifndef QGCA_SAMPLE_MOVES_H
#define QGCA_SAMPLE_MOVES_H

#include "anneal/kernels/metropolis.h"
#include "base/kernel.h"
#include "sample/sampler.h"

/* A sample follows every step, whatever it cost: sampling by cost would favour the states that
 * large clusters lead to. */
ALWAYS_INLINE void take_steps(void (*step)(chain_state *, const qgca_instance *),
                              chain_state *shared, size_t most_steps, int64_t budget,
                              step_block *block) {
    const qgca_instance graph = *shared->instance;
    chain_state state = *shared;
    size_t count = 0;
    for (; count < most_steps && state.spent < budget; count++) {
        step(&state, &graph);
        block->energies[count] = state.energy;
        block->magnetizations[count] = state.orientation * state.magnetization;
    }
    block->count = count;
    *shared = state;
}

ALWAYS_INLINE void count_move(chain_state *state, qgca_move kind, int32_t cost, bool accepted) {
    state->spent += cost;
    state->moves[kind].proposed++;
    state->moves[kind].accepted += accepted;
}

ALWAYS_INLINE void count_cluster(chain_state *state, int32_t size, bool flipped) {
    state->of_size[size].proposed++;
    state->of_size[size].accepted += flipped;
}

ALWAYS_INLINE void flip_globally(chain_state *state) {
    state->orientation = -state->orientation;
    count_move(state, QGCA_MOVE_GLOBAL, 1, true);
}

/* Tells the neighbours' fields that a node's spin, which was `spin`, has flipped. */
ALWAYS_INLINE void update_fields(chain_state *state, const qgca_instance *graph, int32_t node,
                                 int spin) {
    double twice_spin = 2 * spin;
    for (int32_t arc = graph->first_arc[node], end = graph->first_arc[node + 1]; arc < end; arc++)
        state->fields[graph->neighbour[arc]] -= twice_spin * graph->coupling[arc];
}

ALWAYS_INLINE void try_single_flip(chain_state *state, const qgca_instance *graph) {
    rng_pick site = rng_below(&state->rng, graph->n);
    int8_t spin = state->spins[site.index];
    double change = 2 * spin * state->fields[site.index];
    bool accepted = metropolis_accepts(state->beta * change, site.spare_bits);
    count_move(state, QGCA_MOVE_SINGLE, 1, accepted);
    if (!accepted) return;
    state->spins[site.index] = (int8_t)-spin;
    state->energy += change;
    state->magnetization -= 2 * spin;
    update_fields(state, graph, site.index, spin);
}

/* Grows a cluster from `seed` into `members` from position `first` on, and returns its end. A
 * member's spin moves to `member_spins` and leaves 0 behind, so that no edge to it links again or
 * counts as boundary. Links are a toss-up, so the loop has no branch on them. */
ALWAYS_INLINE int32_t grow_cluster(chain_state *state, const qgca_instance *graph, int32_t seed,
                                   int32_t first) {
    int8_t *spins = state->spins;
    state->members[first] = seed;
    state->member_spins[first] = spins[seed];
    spins[seed] = 0;
    int32_t end = first + 1;
    for (int32_t next = first; next < end; next++) {
        int32_t node = state->members[next];
        int8_t spin = state->member_spins[next];
        for (int32_t arc = graph->first_arc[node], last = graph->first_arc[node + 1]; arc < last;
             arc++) {
            int32_t other = graph->neighbour[arc];
            int8_t other_spin = spins[other];
            int64_t draw = (int64_t)(rng_next(&state->rng) >> 1);
            int links = draw < state->links[arc].threshold * spin * other_spin;
            state->members[end] = other;
            state->member_spins[end] = other_spin;
            spins[other] = (int8_t)(other_spin & (links - 1));
            end += links;
        }
    }
    return end;
}

/* Sums over a cluster's boundary edges. */
typedef struct {
    double energy_change; /* if it flips */
    double log_ratio;     /* of the odds of proposing the way back, to those of the way there */
} boundary_sums;

ALWAYS_INLINE boundary_sums sum_boundary(const chain_state *state, const qgca_instance *graph,
                                         int32_t size) {
    double couplings = 0;
    double strengths = 0;
    for (int32_t k = 0; k < size; k++) {
        int32_t node = state->members[k];
        for (int32_t arc = graph->first_arc[node], end = graph->first_arc[node + 1]; arc < end;
             arc++) {
            double alignment = state->member_spins[k] * state->spins[graph->neighbour[arc]];
            couplings += alignment * graph->coupling[arc];
            strengths += alignment * state->links[arc].strength;
        }
    }
    return (boundary_sums){2 * couplings, strengths};
}

/* Gives members `first` to `end` - 1 their spins back, flipped or not. */
ALWAYS_INLINE void release_cluster(chain_state *state, int32_t first, int32_t end, bool flipped) {
    int sign = flipped ? -1 : 1;
    for (int32_t k = first; k < end; k++) {
        state->spins[state->members[k]] = (int8_t)(sign * state->member_spins[k]);
        state->magnetization += (sign - 1) * state->member_spins[k];
    }
    count_cluster(state, end - first, flipped);
}

#endif
