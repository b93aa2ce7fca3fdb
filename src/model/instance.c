#include "model/instance.h"

#include <inttypes.h>
#include <math.h>

#include "base/hash.h"
#include "base/memory.h"

static int compare_edges(const void *first, const void *second) {
    const qgca_edge *a = first;
    const qgca_edge *b = second;
    return a->i != b->i ? a->i - b->i : a->j - b->j;
}

static qgca_status check_edge(int32_t n, qgca_edge edge, qgca_error *error) {
    if (edge.i < 0 || edge.j >= n) return REFUSE(error, "a node is outside 0 to %d", n - 1);
    if (edge.i == edge.j) return REFUSE(error, "it joins a node to itself");
    if (!(fabs(edge.weight) <= QGCA_MAX_WEIGHT))
        return REFUSE(error, "its weight is NaN or larger than %g", QGCA_MAX_WEIGHT);
    return QGCA_OK;
}

static qgca_status copy_sorted(qgca_instance *instance, const qgca_edge *given, qgca_error *error) {
    TRY(ALLOCATE(instance->edges, instance->m, error));
    qgca_edge *edges = instance->edges;
    bool sorted = true;
    for (int64_t k = 0; k < instance->m; k++) {
        qgca_edge edge = given[k];
        edges[k] = (qgca_edge){MIN(edge.i, edge.j), MAX(edge.i, edge.j), edge.weight};
        TRY_AT(check_edge(instance->n, edges[k], error), error, "edge (%d, %d)", edge.i, edge.j);
        if (k > 0 && compare_edges(&edges[k - 1], &edges[k]) > 0) sorted = false;
    }
    if (!sorted) qsort(edges, (size_t)instance->m, sizeof *edges, compare_edges);
    for (int64_t k = 1; k < instance->m; k++) {
        if (compare_edges(&edges[k - 1], &edges[k]) == 0)
            return REFUSE(error, "edge (%d, %d) is given twice", edges[k].i, edges[k].j);
    }
    return QGCA_OK;
}

/* Edges are sorted, so each node's arcs come out sorted by neighbour. */
static qgca_status fill_arcs(const qgca_instance *instance, int32_t *neighbour,
                             const double *of_edge, double *of_arc, qgca_error *error) {
    int32_t *next_arc = NULL;
    TRY(ALLOCATE(next_arc, instance->n, error));
    memcpy(next_arc, instance->first_arc, (size_t)instance->n * sizeof *next_arc);
    for (int64_t k = 0; k < instance->m; k++) {
        qgca_edge edge = instance->edges[k];
        int32_t forward = next_arc[edge.i]++;
        int32_t backward = next_arc[edge.j]++;
        of_arc[forward] = of_arc[backward] = of_edge ? of_edge[k] : -edge.weight;
        if (!neighbour) continue;
        neighbour[forward] = edge.j;
        neighbour[backward] = edge.i;
    }
    free(next_arc);
    return QGCA_OK;
}

qgca_status qgca_spread_over_arcs(const qgca_instance *instance, const double *of_edge,
                                  double *of_arc, qgca_error *error) {
    return fill_arcs(instance, NULL, of_edge, of_arc, error);
}

static qgca_status build_adjacency(qgca_instance *instance, qgca_error *error) {
    TRY(ALLOCATE(instance->first_arc, instance->n + 1, error));
    TRY(ALLOCATE(instance->neighbour, 2 * instance->m, error));
    TRY(ALLOCATE(instance->coupling, 2 * instance->m, error));
    for (int64_t k = 0; k < instance->m; k++) {
        instance->first_arc[instance->edges[k].i + 1]++;
        instance->first_arc[instance->edges[k].j + 1]++;
    }
    for (int32_t i = 0; i < instance->n; i++) instance->first_arc[i + 1] += instance->first_arc[i];
    return fill_arcs(instance, instance->neighbour, NULL, instance->coupling, error);
}

static uint64_t fingerprint(const qgca_instance *instance) {
    uint64_t hash = hash_word(0, (uint64_t)instance->n);
    for (int64_t k = 0; k < instance->m; k++) {
        qgca_edge edge = instance->edges[k];
        hash = hash_real(hash_word(hash, (uint64_t)edge.i << 32 | (uint64_t)edge.j), edge.weight);
    }
    return hash;
}

qgca_status qgca_instance_create(int32_t n, const qgca_edge *edges, int64_t m,
                                 qgca_instance **instance, qgca_error *error) {
    if (n < 1 || n > QGCA_MAX_NODES || m < 0 || m > QGCA_MAX_EDGES)
        return REFUSE(error,
                      "an instance has 1 to %d nodes and up to %d edges, not %d and %" PRId64,
                      QGCA_MAX_NODES, QGCA_MAX_EDGES, n, m);
    qgca_instance *made = NULL;
    TRY(ALLOCATE(made, 1, error));
    *made = (qgca_instance){.n = n, .m = m, .planted_energy = NAN};
    qgca_status status = copy_sorted(made, edges, error);
    if (status == QGCA_OK) status = build_adjacency(made, error);
    if (status != QGCA_OK) {
        qgca_instance_free(made);
        return status;
    }
    made->fingerprint = fingerprint(made);
    qgca_instance_measure(made);
    *instance = made;
    return QGCA_OK;
}

qgca_status qgca_instance_plant(qgca_instance *instance, const int8_t *spins, qgca_error *error) {
    TRY(ALLOCATE(instance->planted_spins, instance->n, error));
    memcpy(instance->planted_spins, spins, (size_t)instance->n);
    instance->planted_energy = qgca_energy(instance, spins);
    return QGCA_OK;
}

void qgca_instance_free(qgca_instance *instance) {
    if (!instance) return;
    free(instance->edges);
    free(instance->planted_spins);
    free(instance->first_arc);
    free(instance->neighbour);
    free(instance->coupling);
    free(instance);
}

int64_t qgca_instance_find_edge(const qgca_instance *instance, int32_t i, int32_t j) {
    qgca_edge wanted = {.i = MIN(i, j), .j = MAX(i, j)};
    const qgca_edge *found =
        bsearch(&wanted, instance->edges, (size_t)instance->m, sizeof wanted, compare_edges);
    return found ? found - instance->edges : -1;
}

int32_t qgca_instance_n(const qgca_instance *instance) {
    return instance->n;
}

int64_t qgca_instance_m(const qgca_instance *instance) {
    return instance->m;
}

const qgca_edge *qgca_instance_edges(const qgca_instance *instance) {
    return instance->edges;
}

double qgca_instance_planted_energy(const qgca_instance *instance) {
    return instance->planted_energy;
}
