#include <math.h>
#include <stdbool.h>

#include "base/memory.h"
#include "qgca/series.h"

/* Welford's update, with weights. */
static void include(qgca_moments *moments, double value, double weight) {
    moments->count += weight;
    double share = weight / moments->count;
    double distance = value - moments->mean;
    moments->mean += share * distance;
    moments->variance = (1 - share) * (moments->variance + share * distance * distance);
}

void qgca_series_pool_add(qgca_series_pool *pool, const qgca_correlogram *correlogram) {
    double length = correlogram->whole.count;
    bool is_first = pool->series_count++ == 0;
    pool->unit = correlogram->unit;
    pool->shortest = is_first ? length : fmin(pool->shortest, length);
    pool->lag_count =
        is_first ? correlogram->lag_count : MIN(pool->lag_count, correlogram->lag_count);
    include(&pool->means, correlogram->whole.mean, length);
    for (const qgca_moments *half = correlogram->halves; half < correlogram->halves + 2; half++) {
        if (half->count < 2) continue;
        include(&pool->half_means, half->mean, 1);
        pool->half_variance += half->variance;
    }
    for (size_t k = 0; k < pool->lag_count; k++)
        pool->covariance[k] += length * correlogram->covariance[k];
    for (size_t k = 0; k < QGCA_SCALES; k++) {
        pool->second_moment[k] += length * correlogram->second_moment[k];
        pool->fourth_moment[k] += length * correlogram->fourth_moment[k];
    }
}

double qgca_autocorrelation(const qgca_series_pool *pool, size_t index) {
    if (pool->covariance[0] == 0) return 1;
    double between = pool->means.variance * pool->means.count;
    return (pool->covariance[index] + between) / (pool->covariance[0] + between);
}
