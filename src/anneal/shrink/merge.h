/* Which nodes to merge. Each function leaves its groups in the graph's `parents`. */
#ifndef QGCA_ANNEAL_SHRINK_MERGE_H
#define QGCA_ANNEAL_SHRINK_MERGE_H

#include "anneal/shrink/measure.h"

typedef struct {
    int32_t most_groups;
    int dissent;      /* an edge is merged anyway if no more lanes than this disagree */
    bool keeps_state; /* merges as the graph's state has it, and not as most lanes do */
} merge_rule;

/* In order of the lanes' agreement. */
void qgca_merge_by_lanes(level_graph *graph, level_annealer *annealer, merge_rule rule,
                         qgca_rng *rng);

/* In order of |Z|, for the graph of the instance itself. */
void qgca_merge_by_guide(level_graph *graph, const qgca_instance *instance, const double *of_edge,
                         int32_t most_groups, qgca_rng *rng);

/* Takes into the graph's state each connected set on which a lane differs from it, or from
 * its mirror image, unless that raises the energy. `gains` is scratch, by node. */
void qgca_cross_with_lane(level_graph *graph, const uint64_t *bits, int lane, double *gains);

#endif
