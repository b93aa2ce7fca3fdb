/* The integrated autocorrelation time, its error, and whether to believe it. The window is Geyer's
 * initial positive sequence, and the error is Madras and Sokal's; docs/sampling.md has what is
 * added to each. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/memory.h"
#include "series/lags.h"

#define LEAST_TAUS_EACH 50
#define LEAST_TAUS_IN_ALL 100
#define MOST_RELATIVE_ERROR 0.33
#define MOST_R_HAT 1.05
#define SIGNIFICANT_SIGMAS 4

static const char status_ok[] = "ok";
static const char status_short[] = "short";
static const char status_frozen[] = "frozen";

static double spacing_at(size_t index) {
    return ldexp(1, (int)scale_of_lag(index));
}

/* The lags from -window to window, as a share of all the values. */
static double span_at(const qgca_series_pool *pool, size_t index) {
    return (2 * (double)qgca_lag(index) + 1) / pool->means.count;
}

/* tau[k] sums up to lag k. A scale's last lag counts half, as the next scale's first has the rest
 * of it. Measuring from the series' own mean loses the share that span_at() restores. */
static void integrate(const qgca_series_pool *pool, double *tau) {
    double sum = -1;
    for (size_t k = 0; k < pool->lag_count; k++) {
        double area = spacing_at(k) * qgca_autocorrelation(pool, k);
        tau[k] = (sum + area) * (1 + span_at(pool, k));
        sum += scale_of_lag(k + 1) > scale_of_lag(k) ? area : 2 * area;
    }
}

/* A slow mode of small weight hides in the noise of short lags, and shows in a wider sum. That sum
 * is distributed as chi-squared, whose quantile here is Wilson and Hilferty's. */
static bool wider_window_finds_more(const qgca_series_pool *pool, const double *tau, size_t end) {
    for (size_t k = end + 1; k < pool->lag_count; k++) {
        double root = 1 + SIGNIFICANT_SIGMAS * sqrt(2 * span_at(pool, k)) / 3;
        if (tau[k] > fmax(tau[end], 1) * root * root * root) return true;
    }
    return false;
}

/* In a reversible chain, every pair of lags has a positive sum, so one that has not is noise.
 * Returns the index of the window's last lag, or 0 if the autocorrelations never die out. */
static size_t find_window(const qgca_series_pool *pool, const double *tau) {
    for (size_t end = 1; end < pool->lag_count; end += 2) {
        bool is_noise = qgca_autocorrelation(pool, end - 1) + qgca_autocorrelation(pool, end) <= 0;
        if (is_noise && !wider_window_finds_more(pool, tau, end)) return end;
    }
    return 0;
}

/* Where a few rare excursions make up the variance, means over a window have heavy tails, and the
 * error for normal ones would be far too small. */
static double relative_error(const qgca_series_pool *pool, size_t end) {
    size_t level = MIN((size_t)ilogb((double)qgca_lag(end)), scales_for(pool->lag_count) - 1);
    double second = pool->second_moment[level];
    double heavy_tails = pool->fourth_moment[level] / second / second - 3 / pool->means.count;
    /* fmax passes over the NAN of a scale that does not vary. */
    return sqrt(2 * span_at(pool, end) + ldexp(fmax(heavy_tails, 0), (int)level));
}

static double split_r_hat(const qgca_series_pool *pool) {
    double halves = pool->half_means.count;
    if (halves < 2 || pool->half_variance == 0 || pool->covariance[0] == 0) return INFINITY;
    double between = pool->half_means.variance * halves / (halves - 1);
    return sqrt(1 + between / (pool->half_variance / halves));
}

static bool is_short(const qgca_series_pool *pool, const qgca_estimate *found) {
    double tau = fmax(found->tau, 1);
    return pool->shortest < LEAST_TAUS_EACH * tau || pool->means.count < LEAST_TAUS_IN_ALL * tau ||
           found->tau_error > MOST_RELATIVE_ERROR * found->tau || found->r_hat > MOST_R_HAT;
}

static void distrust(qgca_estimate *estimate, const char *status) {
    estimate->status = status;
    estimate->tau = estimate->tau_error = estimate->mean_error = INFINITY;
    estimate->ess = 0;
}

qgca_estimate qgca_estimate_of(const qgca_series_pool *pool) {
    double count = pool->means.count;
    double tau[QGCA_MOST_LAGS] = {0};
    integrate(pool, tau);
    size_t end = find_window(pool, tau);
    size_t last = end > 0 ? end : pool->lag_count - 1;
    qgca_estimate found = {
        .status = status_ok,
        .mean = pool->means.mean * pool->unit,
        .deviation = sqrt(pool->covariance[0] / count + pool->means.variance) * pool->unit,
        .tau = tau[last],
        .tau_error = fmax(tau[last], 1) * relative_error(pool, MAX(last, 1)),
        .tau_seen = fmax(tau[last], 0),
        .window = qgca_lag(last),
        .r_hat = split_r_hat(pool),
    };
    if (pool->covariance[0] == 0) {
        distrust(&found, count < LEAST_TAUS_EACH ? status_short : status_frozen);
    } else if (end == 0 || is_short(pool, &found)) {
        distrust(&found, status_short);
    } else {
        found.ess = count / found.tau;
        found.mean_error = found.deviation / sqrt(found.ess);
    }
    return found;
}

void qgca_estimate_heed(qgca_estimate *own, const qgca_estimate *other) {
    if (strcmp(own->status, status_ok) == 0 && strcmp(other->status, status_short) == 0)
        distrust(own, status_short);
}
