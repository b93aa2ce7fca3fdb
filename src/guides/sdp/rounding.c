/* Goemans and Williamson (1995): a random plane through the origin cuts the vectors into spins. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort.h>
#include <math.h>

#include "base/clock.h"
#include "base/memory_limit.h"
#include "guides/sdp/relaxation.h"
#include "guides/tally.h"
#include "model/reference.h"

typedef struct {
    relaxation *relaxed;
    sample_tally tally;
    float *normals;
    uint64_t *down; /* the latest batch */
} rounder;

/* Close it even if this fails. */
static qgca_status open_rounder(relaxation *relaxed, rounder *planes, qgca_error *error) {
    const qgca_instance *instance = relaxed->spheres.instance;
    *planes = (rounder){.relaxed = relaxed};
    TRY(qgca_tally_start(instance, relaxed->isa, NULL, &planes->tally, error));
    TRY(ALLOCATE(planes->normals, relaxed->spheres.rank * BATCH, error));
    return ALLOCATE(planes->down, instance->n, error);
}

static void close_rounder(rounder *planes) {
    qgca_tally_free(&planes->tally);
    free(planes->normals);
    free(planes->down);
}

static const uint64_t *next_batch(rounder *planes) {
    relaxation *relaxed = planes->relaxed;
    gsl_rng rng = qgca_rng_for_gsl(&relaxed->rng);
    for (int k = 0; k < relaxed->spheres.rank * BATCH; k++)
        planes->normals[k] = (float)gsl_ran_gaussian_ziggurat(&rng, 1);
    KERNEL_FOR(spheres, relaxed->isa)->cut(&relaxed->spheres, planes->normals, planes->down);
    return planes->down;
}

qgca_status qgca_round(relaxation *relaxed, int64_t count, qgca_guidance *result,
                       qgca_error *error) {
    double started = thread_cpu_seconds();
    rounder planes;
    qgca_status status = open_rounder(relaxed, &planes, error);
    for (int64_t left = count; left > 0 && status == QGCA_OK; left -= BATCH)
        status =
            qgca_tally_add(&planes.tally, next_batch(&planes), (int)MIN(left, BATCH), NULL, error);
    if (status == QGCA_OK) qgca_tally_finish(&planes.tally, result);
    close_rounder(&planes);
    result->report.rounding_seconds = thread_cpu_seconds() - started;
    return status;
}

static void add_timed_batch(rounder *planes, qgca_timed_rounding *so_far) {
    const qgca_instance *instance = planes->tally.instance;
    double energies[BATCH];
    qgca_tally_energies(&planes->tally, next_batch(planes), energies);
    for (int b = 0; b < BATCH; b++) {
        so_far->timed_roundings++;
        so_far->timed_mean_energy +=
            (energies[b] - so_far->timed_mean_energy) / (double)so_far->timed_roundings;
        if (!qgca_energy_reaches(instance, so_far->timed_best_energy, energies[b])) {
            so_far->timed_best_energy = energies[b];
            so_far->timed_best_count = 0;
        }
        so_far->timed_best_count +=
            qgca_energy_reaches(instance, energies[b], so_far->timed_best_energy);
    }
}

/* One run passes each of the times, shortest first. */
static qgca_status round_until(relaxation *relaxed, const double *seconds, size_t count,
                               qgca_timed_rounding *results, qgca_error *error) {
    rounder planes;
    size_t *order = NULL;
    qgca_status status = open_rounder(relaxed, &planes, error);
    if (status == QGCA_OK) status = ALLOCATE(order, count, error);
    if (status == QGCA_OK) gsl_sort_index(order, seconds, 1, count);
    qgca_timed_rounding so_far = {.timed_best_energy = INFINITY};
    double started = thread_cpu_seconds();
    for (size_t k = 0; k < count && status == QGCA_OK; k++) {
        while (so_far.timed_roundings == 0 || thread_cpu_seconds() - started < seconds[order[k]])
            add_timed_batch(&planes, &so_far);
        results[order[k]] = so_far;
    }
    free(order);
    close_rounder(&planes);
    return status;
}

qgca_status qgca_round_for(const qgca_instance *instance, const qgca_params *params,
                           const double *seconds, size_t count, qgca_timed_rounding *results,
                           qgca_error *error) {
    qgca_machine machine;
    TRY(qgca_machine_choose(params, &machine, error));
    TRY(qgca_params_check(params, PARAMS(.sdp_rank = true, .sdp_sweeps = true), error));
    TRY(qgca_memory_require(params, qgca_relaxation_needs(instance, params).bytes, "the SDP",
                            error));
    for (size_t k = 0; k < count; k++)
        if (!isfinite(seconds[k])) return REFUSE(error, "a time for rounding must be finite");
    double *values = NULL;
    relaxation relaxed;
    TRY(ALLOCATE(values, instance->m, error));
    qgca_status status = qgca_relax(instance, params, machine.isa, &relaxed, values, error);
    if (status == QGCA_OK) status = round_until(&relaxed, seconds, count, results, error);
    qgca_relaxation_free(&relaxed);
    free(values);
    return status;
}
