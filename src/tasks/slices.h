/* Slices of mutations or of chains: running them, and the results that the journal stores. */
#ifndef QGCA_TASKS_SLICES_H
#define QGCA_TASKS_SLICES_H

#include "qgca/anneal.h"
#include "qgca/sample.h"
#include "study/study.h"
#include "tasks/packet.h"

/* Starts a slice in a request and in a result alike. */
typedef struct {
    uint64_t point_number;
    int64_t first, count;
    uint64_t point_key;
} slice_head;

void qgca_put_slice_head(packet *out, const qgca_study *study, slice part);
slice_head qgca_get_slice_head(packet_reader *in);

typedef struct {
    slice_head head;
    const qgca_instance *instance;
    const qgca_correlations *guide;
    qgca_params params; /* `mutations` is the slice's count */
} slice_job;

/* Each adds its jobs' results to the reply. */
qgca_status qgca_slices_anneal(const slice_job *slices, size_t count, packet *reply,
                               qgca_error *error);
qgca_status qgca_slices_sample(const slice_job *slices, size_t count, packet *reply,
                               qgca_error *error);

/* What follows the head and the number of lanes in a result of mutations. One of chains has a chain
 * for each. */
typedef struct {
    uint64_t n;
    const qgca_mutation *mutations;
    const int8_t *best_spins;
} annealed_slice;

annealed_slice qgca_get_annealed(packet_reader *in, int64_t count);

#endif
