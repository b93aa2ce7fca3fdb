/* The registry of instance generators. */
#ifndef QGCA_ENSEMBLES_ENSEMBLE_H
#define QGCA_ENSEMBLES_ENSEMBLE_H

#include <gsl/gsl_rng.h>

#include "params/registry.h"
#include "qgca/ensembles.h"

typedef struct {
    int64_t n, m;
} instance_size;

typedef struct {
    /* An ensemble that takes `gauge` is planted: all spins up is a ground state of its edges. */
    qgca_entry entry;

    /* Refuses parameters that are within bounds but allow no instance. */
    qgca_status (*measure)(const qgca_params *params, instance_size *size, qgca_error *error);

    /* Fills up to m edges, and leaves the rest zeroed. */
    qgca_status (*draw)(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error);

    int dimension; /* of its lattice, unless that is a parameter */
} qgca_ensemble;

extern const qgca_ensemble qgca_ensemble_regular, qgca_ensemble_tile2d, qgca_ensemble_tile3d,
    qgca_ensemble_wishart, qgca_ensemble_ea, qgca_ensemble_sk, qgca_ensemble_xorsat;
extern const qgca_registry qgca_ensembles;

/* Independent ones, as `weights` says. */
void qgca_draw_weights(const qgca_params *params, gsl_rng *rng, qgca_edge *edges, int64_t m);

/* Checks the parameters, and gives those that shape an instance. */
qgca_status qgca_ensemble_accept(const qgca_params *params, param_set *takes, qgca_error *error);

/* 0 unless it makes lattices. */
int64_t qgca_ensemble_dimension(const qgca_params *params);

/* Names an accepted ensemble by its seed and by what differs from the defaults, such as
 * "tile2d_side=10_seed=1". An instance's name is this, "_" and its index. */
typedef struct {
    char text[256];
} ensemble_label;

ensemble_label qgca_ensemble_label(const qgca_params *params, param_set takes);

#endif
