/* Autocorrelations of a series of any length, in constant memory. See docs/sampling.md. */
#ifndef QGCA_SERIES_H
#define QGCA_SERIES_H

#include <stddef.h>

#include "qgca/params.h"

QGCA_BEGIN_API

/* Scale k sees means of 2^k values. Scale 0 gives the lags 0 to 15, and each other gives 8 more. */
enum { QGCA_SCALES = 48, QGCA_LAGS_PER_SCALE = 8 };
enum { QGCA_MOST_LAGS = (QGCA_SCALES + 1) * QGCA_LAGS_PER_SCALE };

/* 0, 1, ..., 15, 16, 18, ..., 30, 32, 36, ... */
int64_t qgca_lag(size_t index);

typedef struct {
    double count, mean, variance;
} qgca_moments;

/* All that is kept of a series. Values are in multiples of `unit`, so that their fourth powers
 * are in range. */
typedef struct {
    double unit;
    qgca_moments whole, halves[2];
    size_t lag_count; /* lags go up to a quarter of the length */
    double covariance[QGCA_MOST_LAGS];
    double second_moment[QGCA_SCALES], fourth_moment[QGCA_SCALES]; /* central, at each scale */
} qgca_correlogram;

typedef struct qgca_series qgca_series;

/* `unit` is the values' rough size. A series whose standard deviation is at most `resolution`, in
 * units, counts as constant. Of `machine`, only `kernel` is read. Takes about 120 KiB. */
qgca_status qgca_series_create(double unit, double resolution, const qgca_params *machine,
                               qgca_series **series, qgca_error *error);

/* Accepts NULL. */
void qgca_series_free(qgca_series *series);

/* Appends values, which are in units. O(count). How a series is cut into calls does not show. */
void qgca_series_add(qgca_series *series, const double *values, size_t count);

/* Ends the first half. R-hat compares the two, which need be only roughly as long. */
void qgca_series_halve(qgca_series *series);

/* The series must hold a value, and takes no more afterwards. */
void qgca_series_finish(qgca_series *series, qgca_correlogram *correlogram);

/* One or more independent series of one observable, in one unit. Starts empty when zeroed. */
typedef struct {
    double series_count, shortest;
    double unit;
    qgca_moments means;      /* of the series, weighted by their lengths */
    qgca_moments half_means; /* of their halves */
    double half_variance;    /* summed over those */
    size_t lag_count;
    double covariance[QGCA_MOST_LAGS]; /* these three are weighted sums */
    double second_moment[QGCA_SCALES], fourth_moment[QGCA_SCALES];
} qgca_series_pool;

void qgca_series_pool_add(qgca_series_pool *pool, const qgca_correlogram *correlogram);

/* At qgca_lag(index), for an index below `lag_count`. It is about the pool's mean, so it stays
 * above 0 where the series disagree. 1 where nothing varies. */
double qgca_autocorrelation(const qgca_series_pool *pool, size_t index);

/* Unless `status` is "ok", tau and the errors are infinite and ess is 0. None is ever NAN.
 * X(name, type, unit, meaning) */
#define QGCA_ESTIMATE_FIELDS(X, own_unit)                                                          \
    X(status, TEXT, "", "ok; short, for its autocorrelation time; or frozen, with no variance")    \
    X(mean, REAL, own_unit, "over the steps")                                                      \
    X(mean_error, REAL, own_unit, "its standard error; inf unless the status is ok")               \
    X(deviation, REAL, own_unit, "the standard deviation over the steps")                          \
    X(tau, REAL, "steps", "the integrated autocorrelation time; inf unless the status is ok")      \
    X(tau_error, REAL, "steps", "its standard error; inf unless the status is ok")                 \
    X(tau_seen, REAL, "steps", "tau, or else what was seen of it: a rough lower bound")            \
    X(window, INTEGER, "steps", "the last lag in that sum")                                        \
    X(ess, REAL, "", "effective samples: steps over tau")                                          \
    X(r_hat, REAL, "", "split R-hat: near 1 if all halves agree; inf if none varies")

typedef struct {
    QGCA_ESTIMATE_FIELDS(QGCA_FIELD, "")
} qgca_estimate;

/* The pool must not be empty. */
qgca_estimate qgca_estimate_of(const qgca_series_pool *pool);

/* A series that is stuck in one valley looks sound by itself. This marks `own` as short if `other`,
 * which is of the same chain or of its pool, is. */
void qgca_estimate_heed(qgca_estimate *own, const qgca_estimate *other);

QGCA_END_API

#endif
