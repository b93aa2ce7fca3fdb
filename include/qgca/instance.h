/* A weighted graph, read as Max-Cut or as an Ising model with J = -w:
 *
 *     H = sum of w x_i x_j over the edges,   cut = (sum of w - H) / 2,   x_i = +1 or -1.
 *
 * An instance never changes, so threads may share it. */
#ifndef QGCA_INSTANCE_H
#define QGCA_INSTANCE_H

#include <stdint.h>

#include "qgca/error.h"

QGCA_BEGIN_API

#ifndef QGCA_MAX_NODES /* fuzzing lowers them */
#define QGCA_MAX_NODES 100000000
#define QGCA_MAX_EDGES 100000000
#endif
#define QGCA_MAX_WEIGHT 1e100

typedef struct {
    int32_t i, j; /* from 0 */
    double weight;
} qgca_edge;

typedef struct qgca_instance qgca_instance;

/* Copies the edges, whose order and direction do not matter. O(n + m log m).
 * QGCA_BAD_INPUT: a size or weight past its limit, a node out of range, a loop, a repeated edge. */
qgca_status qgca_instance_create(int32_t n, const qgca_edge *edges, int64_t m,
                                 qgca_instance **instance, qgca_error *error);

/* Accepts NULL. */
void qgca_instance_free(qgca_instance *instance);

int32_t qgca_instance_n(const qgca_instance *instance);
int64_t qgca_instance_m(const qgca_instance *instance);

/* The m edges with i < j, sorted by i and then j. They live as long as the instance. */
const qgca_edge *qgca_instance_edges(const qgca_instance *instance);

/* The ground energy of a planted instance; NAN for any other. */
double qgca_instance_planted_energy(const qgca_instance *instance);

/* H of n spins. O(n + m). Exact for integer weights whose magnitudes sum to 2^51 or less. */
double qgca_energy(const qgca_instance *instance, const int8_t *spins);

double qgca_cut_from_energy(const qgca_instance *instance, double energy);
double qgca_energy_from_cut(const qgca_instance *instance, double cut);

QGCA_END_API

#endif
