/* Random regular graphs, by the switch chain: start from any regular graph, and keep exchanging
 * the ends of two random edges. The chain is symmetric and connected, so it tends to the uniform
 * distribution, and unlike pairing with rejection it ends at every degree. */
#include <gsl/gsl_randist.h>
#include <inttypes.h>

#include "base/key_set.h"
#include "base/rng.h"
#include "ensembles/ensemble.h"

/* At least a quarter of the attempts succeed and each moves two edges, so an edge stays unmoved
 * with probability below exp(-12). Tiny graphs refuse more, and get extra attempts. */
enum { ATTEMPTS_PER_EDGE = 25, EXTRA_ATTEMPTS = 1000 };

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    if (params->degree >= params->n)
        return REFUSE(error, "degree must be below n = %" PRId64 ", not %" PRId64, params->n,
                      params->degree);
    if (params->n * params->degree % 2 != 0)
        return REFUSE(error, "n * degree must be even, but n = %" PRId64 " and degree = %" PRId64,
                      params->n, params->degree);
    *size = (instance_size){params->n, params->n * params->degree / 2};
    return QGCA_OK;
}

/* Joins each node to its nearest on a ring, and at odd degree to the one opposite. */
static int32_t lay_ring(int32_t n, int32_t degree, qgca_edge *edges) {
    int32_t m = 0;
    for (int32_t i = 0; i < n; i++) {
        for (int32_t step = 1; step <= degree / 2; step++)
            edges[m++] = (qgca_edge){.i = i, .j = (i + step) % n};
        if (degree % 2 == 1 && i < n / 2) edges[m++] = (qgca_edge){.i = i, .j = i + n / 2};
    }
    return m;
}

static uint64_t edge_key(int32_t i, int32_t j) {
    return (uint64_t)MIN(i, j) * QGCA_MAX_NODES + (uint64_t)MAX(i, j);
}

static void attempt_switch(qgca_rng *rng, qgca_edge *edges, int32_t m, key_set *present) {
    rng_pick pick = rng_below(rng, m);
    qgca_edge *first = &edges[pick.index];
    qgca_edge *second = &edges[rng_below(rng, m).index];
    bool crossed = pick.spare_bits >> 63;
    qgca_edge one = {.i = first->i, .j = crossed ? second->i : second->j};
    qgca_edge other = {.i = first->j, .j = crossed ? second->j : second->i};
    if (one.i == one.j || other.i == other.j || key_set_has(present, edge_key(one.i, one.j)) ||
        key_set_has(present, edge_key(other.i, other.j)))
        return;
    key_set_remove(present, edge_key(first->i, first->j));
    key_set_remove(present, edge_key(second->i, second->j));
    key_set_add(present, edge_key(one.i, one.j));
    key_set_add(present, edge_key(other.i, other.j));
    *first = one;
    *second = other;
}

static void lay_complement(int32_t n, const key_set *absent, qgca_edge *edges) {
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = i + 1; j < n; j++)
            if (!key_set_has(absent, edge_key(i, j))) *edges++ = (qgca_edge){.i = i, .j = j};
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    int32_t n = (int32_t)params->n;
    int32_t degree = (int32_t)params->degree;
    /* In a dense graph most switches would be refused, so its complement is drawn instead. */
    bool dense = degree > n - 1 - degree;
    int32_t m = lay_ring(n, dense ? n - 1 - degree : degree, edges);
    key_set present;
    TRY(key_set_create(&present, (size_t)m, error));
    for (int32_t k = 0; k < m; k++) key_set_add(&present, edge_key(edges[k].i, edges[k].j));
    qgca_rng switches = rng_stream(gsl_rng_get(rng), 0);
    for (int64_t k = 0; m > 0 && k < (int64_t)m * ATTEMPTS_PER_EDGE + EXTRA_ATTEMPTS; k++)
        attempt_switch(&switches, edges, m, &present);
    if (dense) lay_complement(n, &present, edges);
    free(present.slots);

    qgca_draw_weights(params, rng, edges, params->n * params->degree / 2);
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_regular = {
    .entry = {"regular", "a random regular graph",
              .takes = {.n = true, .degree = true, .weights = true}},
    .measure = measure,
    .draw = draw,
};
