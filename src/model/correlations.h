/* Correlations as kernels see them. */
#ifndef QGCA_MODEL_CORRELATIONS_H
#define QGCA_MODEL_CORRELATIONS_H

#include "qgca/correlations.h"

struct qgca_correlations {
    uint64_t instance_fingerprint;
    double *of_edge;

    /* Where Z = J these stay zero, and kernels use the couplings alone. */
    double *of_arc;
    double mean_magnitude;
    uint64_t fingerprint;
};

/* Refuses correlations of another instance. Accepts NULL. */
qgca_status qgca_correlations_check(const qgca_instance *instance, const qgca_correlations *guide,
                                    qgca_error *error);

/* The sum of w Z over the edges. */
double qgca_expected_energy(const qgca_instance *instance, const double *values);

#endif
