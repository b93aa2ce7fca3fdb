/* Planted 3-regular 3-XORSAT, with an auxiliary spin for each clause: Hen (2019), and Kowalsky,
 * Albash, Hen and Lidar (2022). The variables come first, then the auxiliary spins, and then one
 * node that carries the fields. */
#include <gsl/gsl_randist.h>
#include <inttypes.h>

#include "base/memory.h"
#include "ensembles/ensemble.h"

enum { CLAUSE_SIZE = 3, EDGES_PER_CLAUSE = 8 };

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    if (params->n % 2 != 0 || params->n < 2 * CLAUSE_SIZE)
        return REFUSE(error, "n must be even and at least 6, not %" PRId64, params->n);
    *size = (instance_size){params->n + 1, params->n / 2 * EDGES_PER_CLAUSE};
    return QGCA_OK;
}

/* One time in eight or so, no clause has a variable twice. */
static void draw_clauses(int32_t clauses, gsl_rng *rng, int32_t *members) {
    size_t count = (size_t)clauses * CLAUSE_SIZE;
    for (size_t k = 0; k < count; k++) members[k] = (int32_t)(k / CLAUSE_SIZE);
    for (bool repeats = true; repeats;) {
        for (size_t k = count - 1; k > 0; k--) {
            size_t other = gsl_rng_uniform_int(rng, k + 1);
            int32_t moved = members[other];
            members[other] = members[k];
            members[k] = moved;
        }
        repeats = false;
        for (const int32_t *of = members; of < members + count; of += CLAUSE_SIZE)
            repeats |= of[0] == of[1] || of[0] == of[2] || of[1] == of[2];
    }
}

static int by_ends(const void *first, const void *second) {
    const qgca_edge *a = first;
    const qgca_edge *b = second;
    return a->i != b->i ? COMPARE(a->i, b->i) : COMPARE(a->j, b->j);
}

/* Two clauses may share a pair of variables. */
static void sum_repeats(qgca_edge *edges, size_t count) {
    qsort(edges, count, sizeof *edges, by_ends);
    size_t kept = 0;
    for (size_t k = 1; k < count; k++) {
        if (by_ends(&edges[kept], &edges[k]) == 0)
            edges[kept].weight += edges[k].weight;
        else
            edges[++kept] = edges[k];
    }
    for (kept++; kept < count; kept++) edges[kept] = (qgca_edge){0};
}

/* A clause has the energy (S - 2a - 1)^2 / 2 - 4, for the sum S of its variables. The auxiliary
 * spin a can make that -4 just where their product is 1, and otherwise -2. */
static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    int32_t clauses = (int32_t)(params->n / 2);
    int32_t field = (int32_t)params->n;
    int32_t *members = NULL;
    TRY(ALLOCATE(members, (size_t)clauses * CLAUSE_SIZE, error));
    draw_clauses(clauses, rng, members);
    qgca_edge *next = edges;
    for (int32_t clause = 0; clause < clauses; clause++) {
        const int32_t *of = members + (size_t)clause * CLAUSE_SIZE;
        for (int k = 0; k < CLAUSE_SIZE; k++) {
            int32_t other = of[(k + 1) % CLAUSE_SIZE];
            *next++ = (qgca_edge){MIN(of[k], other), MAX(of[k], other), 1};
            *next++ = (qgca_edge){of[k], clauses + clause, -2};
        }
        *next++ = (qgca_edge){clauses + clause, field, 2};
        *next++ = (qgca_edge){clause, field, -CLAUSE_SIZE}; /* each variable is in three */
    }
    free(members);
    sum_repeats(edges, (size_t)(next - edges));
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_xorsat = {
    .entry = {"xorsat", "planted 3-regular 3-XORSAT on n spins, and a node for the fields",
              .takes = {.n = true, .gauge = true}},
    .measure = measure,
    .draw = draw,
};
