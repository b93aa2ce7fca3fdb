/* A guide's correlation Z on every edge of one instance. It never changes. */
#ifndef QGCA_CORRELATIONS_H
#define QGCA_CORRELATIONS_H

#include "qgca/instance.h"

QGCA_BEGIN_API

typedef struct qgca_correlations qgca_correlations;

/* Copies m values, in the order of qgca_instance_edges(). Only their ratios matter. O(n + m).
 * QGCA_BAD_INPUT: a value is NaN or larger than QGCA_MAX_WEIGHT. */
qgca_status qgca_correlations_create(const qgca_instance *instance, const double *values,
                                     qgca_correlations **correlations, qgca_error *error);

/* Accepts NULL. */
void qgca_correlations_free(qgca_correlations *correlations);

/* The m values. They live as long as `correlations`. */
const double *qgca_correlations_values(const qgca_correlations *correlations);

QGCA_END_API

#endif
