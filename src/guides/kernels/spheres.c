#include "guides/kernels/spheres.h"

#include <math.h>
#include <stdalign.h>

enum { MOST_PIECES = 3 };

ALWAYS_INLINE float *vector_of(const sphere_set *spheres, int32_t node) {
    return spheres->vectors + (size_t)node * (size_t)spheres->stride;
}

ALWAYS_INLINE float dot(const float *first, const float *second, int stride) {
    float sums[PIECE] = {0};
    for (int start = 0; start < stride; start += PIECE)
        EACH_OF (k, PIECE) sums[k] += first[start + k] * second[start + k];
    EACH_OF (k, PIECE / 2) sums[k] += sums[k + PIECE / 2];
    EACH_OF (k, PIECE / 4) sums[k] += sums[k + PIECE / 4];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* Spelt out, since GCC would make scalar code of a short loop within the loop over arcs. */
#ifdef __AVX__
enum { PARTS = 2 };
#else
enum { PARTS = 4 };
#endif
typedef float part __attribute__((vector_size(PIECE / PARTS * sizeof(float)), may_alias));

/* `pieces` is a constant, so that the sums stay in registers. */
ALWAYS_INLINE void gather(const sphere_set *spheres, int32_t node, int start, int pieces,
                          float *pull) {
    const qgca_instance *instance = spheres->instance;
    part sums[PARTS * MOST_PIECES] = {0};
    for (int32_t arc = instance->first_arc[node]; arc < instance->first_arc[node + 1]; arc++) {
        const part *other = (part *)(vector_of(spheres, instance->neighbour[arc]) + start);
        UNROLLED_FOR (int k = 0; k < PARTS * pieces; k++) sums[k] += spheres->pulls[arc] * other[k];
    }
    UNROLLED_FOR (int k = 0; k < PARTS * pieces; k++) ((part *)(pull + start))[k] = sums[k];
}

ALWAYS_INLINE void sweep_as(const sphere_set *spheres, float relaxation, int stride,
                            float *restrict pull) {
    const float no_pull = 1e-20F; /* as a square */
    for (int32_t turn = 0; turn < spheres->instance->n; turn++) {
        int32_t node = spheres->order[turn];
        int start = 0;
        for (; start + MOST_PIECES * PIECE <= stride; start += MOST_PIECES * PIECE)
            gather(spheres, node, start, MOST_PIECES, pull);
        for (; start < stride; start += PIECE) gather(spheres, node, start, 1, pull);
        float square = dot(pull, pull, stride);
        if (square < no_pull) continue;
        float *own = vector_of(spheres, node);
        float towards = relaxation / sqrtf(square);
        EACH_OF (k, stride) pull[k] = towards * pull[k] + (1 - relaxation) * own[k];
        float shrink = 1 / sqrtf(dot(pull, pull, stride));
        /* Unused dimensions decay, and would end as subnormal numbers, which are slow. */
        EACH_OF (k, stride) own[k] = fabsf(pull[k]) > 1e-12F ? shrink * pull[k] : 0;
    }
}

static void sweep(const sphere_set *spheres, float relaxation) {
    alignas(part) float one_piece[PIECE]; /* can stay in registers */
    if (spheres->stride == PIECE)
        sweep_as(spheres, relaxation, PIECE, one_piece);
    else
        sweep_as(spheres, relaxation, spheres->stride, spheres->scratch);
}

static void correlate(const sphere_set *spheres, double *values) {
    const qgca_instance *instance = spheres->instance;
    for (int64_t k = 0; k < instance->m; k++) {
        qgca_edge edge = instance->edges[k];
        float value = dot(vector_of(spheres, edge.i), vector_of(spheres, edge.j), spheres->stride);
        values[k] = value > 1 ? 1 : value < -1 ? -1 : value;
    }
}

static void cut(const sphere_set *spheres, const float *normals, uint64_t *down) {
    for (int32_t node = 0; node < spheres->instance->n; node++) {
        const float *own = vector_of(spheres, node);
        float heights[BATCH] = {0};
        for (int k = 0; k < spheres->rank; k++) {
            float along = own[k];
            EACH_OF (b, BATCH) heights[b] += along * normals[k * BATCH + b];
        }
        uint64_t bits = 0;
        for (int b = 0; b < BATCH; b++) bits |= (uint64_t)(heights[b] < 0) << b;
        down[node] = bits;
    }
}

const sphere_kernels KERNEL(spheres) = {sweep, correlate, cut};
