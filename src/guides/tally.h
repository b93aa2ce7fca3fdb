/* What a guide's samples add up to. They come in batches: bit k of down[i] is set where sample k
 * has spin i down. */
#ifndef QGCA_GUIDES_TALLY_H
#define QGCA_GUIDES_TALLY_H

#include "base/memory.h"
#include "guides/guide.h"
#include "guides/kernels/batch.h"

typedef struct {
    const qgca_instance *instance;
    const batch_kernel *kernel;
    double *couplings; /* of each edge, in units */
    uint64_t *masks;

    double *cut_counts; /* of each edge; NULL where the correlations are not wanted */
    ARRAY(qgca_level) levels;
    double samples, distance_sum, least_distance;
} sample_tally;

/* `correlations` is m zeros, or NULL. Free the tally even if this fails. */
qgca_status qgca_tally_start(const qgca_instance *instance, qgca_isa isa, double *correlations,
                             sample_tally *tally, qgca_error *error);
void qgca_tally_free(sample_tally *tally);

/* The batch's energies, without counting it. */
void qgca_tally_energies(sample_tally *tally, const uint64_t *down, double energies[BATCH]);

/* Counts the first `size` samples of a batch, `counts` times each; once each if that is NULL. */
qgca_status qgca_tally_add(sample_tally *tally, const uint64_t *down, int size,
                           const double *counts, qgca_error *error);

/* Fills in the correlations, and the result's levels and report of samples, if there were any. */
void qgca_tally_finish(sample_tally *tally, qgca_guidance *result);

#endif
