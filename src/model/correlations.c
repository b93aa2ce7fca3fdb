#include "model/correlations.h"

#include <math.h>

#include "base/hash.h"
#include "base/memory.h"
#include "model/energy.h"

static qgca_status fill(qgca_correlations *made, const qgca_instance *instance,
                        const double *values, qgca_error *error) {
    made->instance_fingerprint = instance->fingerprint;
    TRY(ALLOCATE(made->of_edge, instance->m, error));
    bool are_couplings = true;
    for (int64_t k = 0; k < instance->m; k++) {
        qgca_edge edge = instance->edges[k];
        if (!(fabs(values[k]) <= QGCA_MAX_WEIGHT))
            return REFUSE(error, "the correlation of edge (%d, %d) is NaN or larger than %g",
                          edge.i, edge.j, QGCA_MAX_WEIGHT);
        made->of_edge[k] = values[k];
        if (values[k] != -edge.weight) are_couplings = false;
    }
    if (are_couplings) return QGCA_OK;

    made->mean_magnitude = qgca_mean_magnitude(values, (size_t)instance->m);
    for (int64_t k = 0; k < instance->m; k++)
        made->fingerprint = hash_real(made->fingerprint, values[k]);
    TRY(ALLOCATE(made->of_arc, 2 * instance->m, error));
    return qgca_spread_over_arcs(instance, values, made->of_arc, error);
}

qgca_status qgca_correlations_create(const qgca_instance *instance, const double *values,
                                     qgca_correlations **correlations, qgca_error *error) {
    qgca_correlations *made = NULL;
    TRY(ALLOCATE(made, 1, error));
    qgca_status status = fill(made, instance, values, error);
    if (status == QGCA_OK)
        *correlations = made;
    else
        qgca_correlations_free(made);
    return status;
}

void qgca_correlations_free(qgca_correlations *correlations) {
    if (!correlations) return;
    free(correlations->of_edge);
    free(correlations->of_arc);
    free(correlations);
}

const double *qgca_correlations_values(const qgca_correlations *correlations) {
    return correlations->of_edge;
}

qgca_status qgca_correlations_check(const qgca_instance *instance, const qgca_correlations *guide,
                                    qgca_error *error) {
    if (!guide || guide->instance_fingerprint == instance->fingerprint) return QGCA_OK;
    return REFUSE(error, "the guide was made for another instance");
}

double qgca_expected_energy(const qgca_instance *instance, const double *values) {
    double sum = 0;
    double lost = 0;
    for (int64_t k = 0; k < instance->m; k++)
        add_compensated(&sum, &lost, instance->edges[k].weight * values[k]);
    return sum;
}
