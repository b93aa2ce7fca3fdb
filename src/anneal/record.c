#include <math.h>

#include "anneal/plan.h"
#include "base/fail.h"
#include "model/energy.h"

static double per_move(int64_t total, int64_t moves) {
    return moves > 0 ? (double)total / (double)moves : 0;
}

qgca_status qgca_mutation_record(const qgca_instance *instance, const mutation_counts *counts,
                                 qgca_mutation *mutation, qgca_error *error) {
    TRY(qgca_energy_verify(instance, counts->tracked_energy, counts->recomputed_energy, error));
    *mutation = (qgca_mutation){
        .best_energy = counts->recomputed_energy * instance->unit,
        .best_iteration = counts->best_iteration,
        .iterations = counts->iterations,
        .cpu_seconds = NAN,
        .acceptance = per_move(counts->accepted, counts->moves),
        .mean_cluster_size = per_move(counts->cluster_nodes, counts->moves),
    };
    return QGCA_OK;
}
