#include "anneal/shrink/descent.h"

#include "anneal/shrink/merge.h"

/* Elimination is worth a pass if it removes more than one node in this many. */
enum { ELIMINATION_SHARE = 20 };

/* A planar graph has up to three, and a field adds one. */
enum { SPARSE_EDGES_PER_NODE = 4 };

void qgca_shrinker_lay_out(const anneal_plan *plan, arena *memory, shrinker *work) {
    int32_t n = plan->instance->n + 1; /* with the outside of a window */
    *work = (shrinker){.plan = plan};
    qgca_level_lay_out(n, plan->instance->m, memory, &work->graph);
    qgca_annealer_lay_out(n, plan->instance->m, plan->isa, memory, &work->annealer);
    TAKE(memory, work->gains, n);
}

/* A pass over the graph is charged as a visit of all lanes, for each node and each edge. */
static int64_t cost_of_pass(const level_graph *graph) {
    return LEVEL_LANES * ((int64_t)graph->n + graph->m);
}

static int32_t most_groups(const level_graph *graph, double keep) {
    return (int32_t)(keep * graph->n);
}

static void measure_and_merge(shrinker *work, const descent_rule *rule) {
    level_graph *graph = &work->graph;
    level_annealer *annealer = &work->annealer;
    int64_t sweeps =
        qgca_anneal_level(annealer, graph, rule->schedule, work->plan->interrupt, &work->rng);
    work->spent += sweeps * LEVEL_LANES * graph->n;
    if (rule->crosses) {
        qgca_cross_with_lane(graph, annealer->lanes.bits,
                             annealer->kernel->best_lane(&annealer->lanes), work->gains);
        work->spent += 2 * cost_of_pass(graph);
    }
    merge_rule merging = {most_groups(graph, rule->keep), rule->dissent, rule->keeps_state};
    qgca_merge_by_lanes(graph, annealer, merging, &work->rng);
}

qgca_status qgca_descend(shrinker *work, const descent_rule *rule, qgca_error *error) {
    level_graph *graph = &work->graph;
    const double *guide = graph->m > 0 ? rule->guide : NULL;
    work->trail.steps.count = work->trail.labels.count = work->trail.stars.count = 0;
    while (graph->n > MOST_ENUMERATED) {
        if (rule->keeps_state && is_interrupted(work->plan->interrupt)) return QGCA_STOPPED;
        int32_t before = graph->n;
        work->grew_dense |= graph->m > (int64_t)SPARSE_EDGES_PER_NODE * graph->n;
        work->spent += cost_of_pass(graph);
        if (guide) {
            qgca_merge_by_guide(graph, work->plan->instance, guide, most_groups(graph, rule->keep),
                                &work->rng);
            guide = NULL;
        } else {
            TRY(qgca_eliminate_stars(graph, before / ELIMINATION_SHARE, &work->trail, error));
            if (graph->n < before) continue;
            measure_and_merge(work, rule);
        }
        TRY(qgca_contract_groups(graph, &work->trail, error));
    }
    work->spent += 1 << graph->n;
    qgca_enumerate_level(graph, &work->rng);
    qgca_expand_state(graph, &work->trail, &work->rng);
    return QGCA_OK;
}
