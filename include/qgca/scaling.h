/* Quantiles of the time to solution over instances, and how they grow with n. See docs/fits.md. */
#ifndef QGCA_SCALING_H
#define QGCA_SCALING_H

#include <stddef.h>
#include <stdint.h>

#include "qgca/error.h"

QGCA_BEGIN_API

/* The chance that an interval holds what it estimates. */
#define QGCA_INTERVAL_LEVEL 0.95

/* How one setting did on one instance. Its TTS is `overhead` plus enough runs of `run_cost`. The
 * fields after those may be left 0. */
typedef struct {
    int64_t mutations, successes;
    double run_cost, overhead;
    double lanes;      /* the fewest runs that can be had; see qgca_latency */
    int64_t draws;     /* of a random guide, over which the mutations were spread */
    double dispersion; /* the variance between those draws, over the binomial one */
} qgca_score;

/* Infinite without a success. */
double qgca_score_tts(qgca_score score, double confidence);

typedef struct {
    double confidence, quantile; /* each strictly between 0 and 1 */
    size_t resamples;
} qgca_bootstrap;

/* Interpolates linearly, as NumPy does; values may be infinite. Reorders them. O(count). */
double qgca_quantile(double *values, size_t count, double quantile);

/* The quantile of the instances' TTS, in which an unsolved one is infinite. Where all m mutations
 * succeeded, the success rate is taken as (m + 1) / (m + 2). `scratch` holds `count` values.
 * O(count). */
double qgca_tts_quantile(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                         double *scratch);

/* Fills `plan.resamples` replicates of that quantile, all finite, by the bootstrap of docs/fits.md.
 * Calls with one `instance_key` and `count` resample the instances alike, which pairs them; they
 * should differ in `rate_key`. O(count x resamples). */
qgca_status qgca_tts_resample(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                              uint64_t instance_key, uint64_t rate_key, double *replicates,
                              qgca_error *error);

typedef struct {
    double value, low, high;
} qgca_interval;

/* The replicates' central range, widened to hold `value`. Reorders them. */
qgca_interval qgca_interval_of(double value, double *replicates, size_t count);

/* TTS = prefactor times n^exponent, 10^(exponent sqrt(n)), or exp(exponent n). */
typedef enum { QGCA_POWER_LAW, QGCA_ROOT_LAW, QGCA_EXPONENTIAL_LAW, QGCA_LAWS } qgca_law;

/* The TTS at one size. It and its replicates are positive and finite. */
typedef struct {
    double n, tts;
    const double *replicates;
} qgca_size_tts;

typedef struct {
    double exponent, prefactor;
} qgca_line;

typedef struct {
    qgca_interval exponent;
    double prefactor;
    double r_squared; /* 1 if the TTS is the same at every size */
    double p_value;   /* of residuals so large, were the law right */
} qgca_scaling;

enum { QGCA_LEAST_SIZES = 3 };

/* Least squares on log TTS, for the sizes and for each replicate: `lines` gets `resamples` of them.
 * QGCA_BAD_INPUT: fewer than QGCA_LEAST_SIZES sizes, or ones that do not rise; a TTS that is not
 * positive and finite. */
qgca_status qgca_scaling_fit(qgca_law law, const qgca_size_tts *sizes, size_t count,
                             size_t resamples, qgca_scaling *fitted, qgca_line *lines,
                             qgca_error *error);

double qgca_line_at(qgca_law law, qgca_line line, double n);

QGCA_END_API

#endif
