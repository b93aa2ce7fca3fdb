/* A spin glass on a periodic hypercubic lattice: Edwards and Anderson (1975). */
#include <math.h>

#include "base/fail.h"
#include "ensembles/ensemble.h"

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    double n = pow((double)params->side, (double)params->dimension);
    if (n > QGCA_MAX_NODES) return REFUSE(error, "%g nodes: the limit is %d", n, QGCA_MAX_NODES);
    size->n = llround(n);
    size->m = size->n * params->dimension;
    return QGCA_OK;
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    instance_size size;
    TRY(measure(params, &size, error));
    qgca_edge *next = edges;
    for (int64_t node = 0; node < size.n; node++) {
        for (int64_t stride = 1; stride < size.n; stride *= params->side) {
            bool wraps = node / stride % params->side == params->side - 1;
            int64_t neighbour = node + stride * (wraps ? 1 - params->side : 1);
            *next++ = (qgca_edge){.i = (int32_t)node, .j = (int32_t)neighbour};
        }
    }
    qgca_draw_weights(params, rng, edges, size.m);
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_ea = {
    .entry = {"ea", "the Edwards-Anderson spin glass on a periodic lattice",
              .takes = {.dimension = true, .side = true, .weights = true}},
    .measure = measure,
    .draw = draw,
};
