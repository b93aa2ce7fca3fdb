#include "ensembles/ensemble.h"

#include <gsl/gsl_randist.h>
#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/rng.h"
#include "model/instance.h"

static const qgca_entry *const entries[] = {
    &qgca_ensemble_regular.entry, &qgca_ensemble_tile2d.entry,
    &qgca_ensemble_tile3d.entry,  &qgca_ensemble_wishart.entry,
    &qgca_ensemble_ea.entry,      &qgca_ensemble_sk.entry,
    &qgca_ensemble_xorsat.entry,  NULL,
};

const qgca_registry qgca_ensembles = {"ensemble", PARAM_generate, entries};

void qgca_draw_weights(const qgca_params *params, gsl_rng *rng, qgca_edge *edges, int64_t m) {
    bool gaussian = strcmp(params->weights, "gaussian") == 0;
    for (int64_t k = 0; k < m; k++)
        edges[k].weight =
            gaussian ? gsl_ran_gaussian_ziggurat(rng, 1) : 2.0 * gsl_ran_bernoulli(rng, 0.5) - 1;
}

static qgca_status find_and_measure(const qgca_params *params, const qgca_entry **entry,
                                    instance_size *size, qgca_error *error) {
    TRY(qgca_registry_find(&qgca_ensembles, params, entry, error));
    TRY(qgca_params_check(params, (*entry)->takes, error));
    TRY(((const qgca_ensemble *)*entry)->measure(params, size, error));
    if (size->n > QGCA_MAX_NODES || size->m > QGCA_MAX_EDGES)
        return REFUSE(error, "%" PRId64 " nodes and %" PRId64 " edges: the limits are %d and %d",
                      size->n, size->m, QGCA_MAX_NODES, QGCA_MAX_EDGES);
    return QGCA_OK;
}

static param_set shaping_params(const qgca_entry *entry) {
    return qgca_params_union(entry->takes, PARAMS(.generate = true, .seed = true));
}

qgca_status qgca_ensemble_accept(const qgca_params *params, param_set *takes, qgca_error *error) {
    const qgca_entry *entry = NULL;
    instance_size size;
    TRY(find_and_measure(params, &entry, &size, error));
    *takes = shaping_params(entry);
    return QGCA_OK;
}

int64_t qgca_ensemble_dimension(const qgca_params *params) {
    const qgca_entry *entry = qgca_registry_lookup(&qgca_ensembles, params->generate);
    if (!entry) return 0;
    return entry->takes.dimension ? params->dimension : ((const qgca_ensemble *)entry)->dimension;
}

ensemble_label qgca_ensemble_label(const qgca_params *params, param_set takes) {
    const qgca_params defaults = qgca_params_default();
    ensemble_label label;
    snprintf(label.text, sizeof label.text, "%s", params->generate);
    param_set told = qgca_params_differing(params, &defaults, takes);
    told.seed = takes.seed;
    told.generate = false;
    QGCA_EACH_PARAM (id, told) {
        qgca_number_text storage;
        size_t used = strlen(label.text);
        snprintf(label.text + used, sizeof label.text - used, "_%s=%s", qgca_param_table[id].name,
                 qgca_param_text(params, id, &storage));
    }
    return label;
}

/* Moves the planted state from all spins up to `signs`. */
static qgca_status plant(instance_size size, qgca_edge *edges, gsl_rng *gauge,
                         qgca_instance **instance, qgca_error *error) {
    int8_t *signs = NULL;
    TRY(ALLOCATE(signs, size.n, error));
    for (int64_t i = 0; i < size.n; i++) signs[i] = gauge && gsl_rng_get(gauge) >> 63 ? -1 : 1;
    for (int64_t k = 0; k < size.m; k++) edges[k].weight *= signs[edges[k].i] * signs[edges[k].j];
    qgca_instance *made = NULL;
    qgca_status status = qgca_instance_create((int32_t)size.n, edges, size.m, &made, error);
    if (status == QGCA_OK) status = qgca_instance_plant(made, signs, error);
    if (status == QGCA_OK)
        *instance = made;
    else
        qgca_instance_free(made);
    free(signs);
    return status;
}

qgca_status qgca_generate(const qgca_params *params, int64_t index, qgca_instance **instance,
                          qgca_error *error) {
    const qgca_entry *entry = NULL;
    instance_size size;
    TRY(find_and_measure(params, &entry, &size, error));
    /* Without `gauge` in the key, turning it off gives the same instance in its plain form. */
    uint64_t key =
        qgca_params_hash(params, qgca_params_except(shaping_params(entry), PARAMS(.gauge = true)));
    qgca_rng stream = rng_stream(key, (uint64_t)index);
    gsl_rng rng = qgca_rng_for_gsl(&stream);

    qgca_edge *edges = NULL;
    TRY(ALLOCATE(edges, size.m, error));
    qgca_status status = ((const qgca_ensemble *)entry)->draw(params, &rng, edges, error);
    while (size.m > 0 && edges[size.m - 1].i == edges[size.m - 1].j) size.m--;
    if (status == QGCA_OK && entry->takes.gauge)
        status =
            plant(size, edges, strcmp(params->gauge, "on") == 0 ? &rng : NULL, instance, error);
    else if (status == QGCA_OK)
        status = qgca_instance_create((int32_t)size.n, edges, size.m, instance, error);
    free(edges);
    return status;
}
