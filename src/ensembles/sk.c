/* A spin glass on the complete graph: Sherrington and Kirkpatrick (1975). */
#include "ensembles/ensemble.h"

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    (void)error;
    *size = (instance_size){params->n, params->n * (params->n - 1) / 2};
    return QGCA_OK;
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    (void)error;
    int64_t m = 0;
    for (int32_t i = 0; i < params->n; i++)
        for (int32_t j = i + 1; j < params->n; j++) edges[m++] = (qgca_edge){.i = i, .j = j};
    qgca_draw_weights(params, rng, edges, m);
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_sk = {
    .entry = {"sk", "the Sherrington-Kirkpatrick spin glass, not divided by sqrt(n)",
              .takes = {.n = true, .weights = true}},
    .measure = measure,
    .draw = draw,
};
