/* Markov chains that sample the Boltzmann distribution, as described in docs/sampling.md. */
#ifndef QGCA_SAMPLE_H
#define QGCA_SAMPLE_H

#include "qgca/correlations.h"
#include "qgca/series.h"

QGCA_BEGIN_API

/* Uniform subsets, and a step of Swendsen-Wang, count as clusters. */
typedef enum { QGCA_MOVE_GLOBAL, QGCA_MOVE_SINGLE, QGCA_MOVE_CLUSTER, QGCA_MOVE_KINDS } qgca_move;

typedef enum { QGCA_ENERGY, QGCA_ABS_MAGNETIZATION, QGCA_OBSERVABLES } qgca_observable;

typedef struct {
    int64_t proposed, accepted;
} qgca_trials;

/* Of the steps after the burn-in. */
typedef struct {
    int64_t iterations;
    double cpu_seconds;
    double best_energy;
    qgca_trials moves[QGCA_MOVE_KINDS];
} qgca_chain_totals;

/* A bin of a histogram. Of magnetisations, the value is the sum of the spins, and `flipped` is 0.
 * Of clusters, it is their size. */
typedef struct {
    int64_t value, count, flipped;
} qgca_bin;

/* The bins that are not empty, in rising order. */
typedef struct {
    qgca_bin *bins;
    size_t count;
} qgca_histogram;

/* Consecutive points of a trace that are equal. */
typedef struct {
    double energy;
    int32_t spin_sum;
    uint32_t repeats;
} qgca_trace_run;

/* The states after steps 1, 1 + stride, 1 + 2 stride, ... */
typedef struct {
    int64_t stride;
    qgca_trace_run *runs;
    size_t count;
} qgca_trace;

/* What one chain recorded. It owns what it points to. qgca/mixing.h draws the conclusions. */
typedef struct {
    qgca_chain_totals totals;
    qgca_correlogram correlograms[QGCA_OBSERVABLES];
    qgca_histogram magnetizations, cluster_sizes;
    qgca_trace trace;
} qgca_chain;

/* Chains number `first_chain` to `first_chain + params.mutations - 1` of one setting. */
typedef struct {
    const qgca_instance *instance;
    const qgca_correlations *guide; /* NULL guides by the couplings; `params.guide` is not read */
    qgca_params params;             /* `method` and `beta` must be set */
    int64_t first_chain;
    qgca_chain *chains; /* out: params.mutations of them. Zero them first, and free each after */
} qgca_sample_job;

/* Runs all the jobs' chains on `threads` OpenMP threads, or OpenMP's default number if that is not
 * positive. Each thread takes O(n + m) memory, whatever the length, unless the trace is full.
 *
 * Times apart, a chain depends on the instance, the guide, the seed, the parameters that its method
 * takes, and its number: not on threads, the kernel, the trace, or how jobs are cut.
 *
 * QGCA_BAD_INPUT: a bad parameter, another instance's guide, a full trace that outgrows the memory.
 * QGCA_INTERNAL_ERROR: an energy tracked during a run differs from that of the spins. */
qgca_status qgca_sample(const qgca_sample_job *jobs, size_t job_count, int threads,
                        qgca_error *error);

/* Leaves it zeroed, and accepts one that is. */
void qgca_chain_free(qgca_chain *chain);

/* Frees each of the job's chains, and then the array, which must be NULL or from malloc(). */
void qgca_sample_job_free(qgca_sample_job *job);

/* The factor c by which a job's clusters link, at most 1e300; NAN if its method has no links. */
double qgca_link_factor(const qgca_instance *instance, const qgca_correlations *guide,
                        const qgca_params *params);

QGCA_END_API

#endif
