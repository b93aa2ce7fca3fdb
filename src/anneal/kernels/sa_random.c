/* Simulated annealing at random sites. */
#include "anneal/kernels/kernels.h"
#include "anneal/kernels/metropolis.h"
#include "anneal/kernels/site_queue.h"

typedef struct {
    double twice_spin, field;
} node;

static size_t scratch_bytes(const anneal_plan *plan) {
    return (size_t)plan->instance->n * sizeof(node);
}

/* The site at `distance` if it would flip now, and otherwise one that is in the cache. */
ALWAYS_INLINE int32_t likely_flip(const node *nodes, const site_queue *sites, size_t distance,
                                  double beta) {
    rng_pick site = pick_ahead(sites, distance);
    double cost = beta * nodes[site.index].twice_spin * nodes[site.index].field;
    return site.index & -(int32_t)(cost <= most_cost_accepted(site.spare_bits));
}

/* Each stage reads what the one before has fetched for the same site. */
ALWAYS_INLINE void prefetch_sites(const qgca_instance *graph, const node *nodes,
                                  const best_keeper *keeper, const site_queue *sites, double beta) {
    __builtin_prefetch(&nodes[site_ahead(sites, SITES_AHEAD - 1)]);
    __builtin_prefetch(&graph->first_arc[site_ahead(sites, SITES_AHEAD - 1)]);
    int32_t site = likely_flip(nodes, sites, SITES_AHEAD / 2, beta);
    __builtin_prefetch(&graph->neighbour[graph->first_arc[site]]);
    __builtin_prefetch(&graph->coupling[graph->first_arc[site]]);
    __builtin_prefetch(&keeper->flips[site]);
}

ALWAYS_INLINE void walk_as(const anneal_plan *shared_plan, walker *mutation, bool is_large) {
    /* Local copies, which no store can alias, stay in registers. */
    const anneal_plan plan = *shared_plan;
    const qgca_instance graph = *plan.instance;
    qgca_rng rng = mutation->rng;
    site_queue sites = site_queue_of(rng, graph.n);
    best_keeper keeper = mutation->keeper;
    node *nodes = mutation->scratch;
    for (int32_t i = 0; i < graph.n; i++)
        nodes[i] = (node){2 * keeper.best_spins[i], mutation->fields[i]};

    int64_t accepted = 0;
    int64_t spent = 0;
    for (int64_t pause = 0; walk_goes_on(shared_plan, &keeper, spent, &pause); spent++) {
        rng_pick site = is_large ? next_site(&sites, graph.n) : rng_below(&rng, graph.n);
        if (is_large) prefetch_sites(&graph, nodes, &keeper, &sites, beta_at(&plan, spent));
        double twice_spin = nodes[site.index].twice_spin;
        double change = twice_spin * nodes[site.index].field;
        if (!metropolis_accepts(beta_at(&plan, spent) * change, site.spare_bits)) continue;
        nodes[site.index].twice_spin = -twice_spin;
        for (int32_t arc = graph.first_arc[site.index]; arc < graph.first_arc[site.index + 1];
             arc++)
            nodes[graph.neighbour[arc]].field -= twice_spin * graph.coupling[arc];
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

static void walk(const anneal_plan *plan, walker *mutation) {
    if (scratch_bytes(plan) > NEAR_CACHE_BYTES)
        walk_as(plan, mutation, true);
    else
        walk_as(plan, mutation, false);
}

const walk_kernel KERNEL(sa_random) = {walk, scratch_bytes, NULL};
