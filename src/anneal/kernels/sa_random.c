/* Simulated annealing at random sites. */
#include "anneal/kernels/kernels.h"
#include "anneal/kernels/metropolis.h"

static void walk(const anneal_plan *shared_plan, walker *mutation) {
    /* Local copies, which no store can alias, stay in registers. */
    const anneal_plan plan = *shared_plan;
    const qgca_instance graph = *plan.instance;
    qgca_rng rng = mutation->rng;
    best_keeper keeper = mutation->keeper;
    double *fields = mutation->fields;
    double *twice_spins = mutation->scratch;
    for (int32_t i = 0; i < graph.n; i++) twice_spins[i] = 2 * keeper.best_spins[i];

    int64_t accepted = 0;
    int64_t spent = 0;
    for (int64_t pause = 0; goes_on(shared_plan, spent, &pause); spent++) {
        rng_pick site = rng_below(&rng, graph.n);
        double twice_spin = twice_spins[site.index];
        double change = twice_spin * fields[site.index];
        if (!metropolis_accepts(beta_at(&plan, spent) * change, site.spare_bits)) continue;
        twice_spins[site.index] = -twice_spin;
        for (int32_t arc = graph.first_arc[site.index]; arc < graph.first_arc[site.index + 1];
             arc++)
            fields[graph.neighbour[arc]] -= twice_spin * graph.coupling[arc];
        keeper_note_flip(&keeper, site.index);
        keeper_note_move(&keeper, change, spent + 1);
        accepted++;
    }
    mutation->keeper = keeper;
    mutation->counts = (mutation_counts){
        .iterations = spent,
        .moves = spent,
        .accepted = accepted,
        .cluster_nodes = spent,
    };
}

const walk_kernel KERNEL(sa_random) = {walk, sizeof(double)};
