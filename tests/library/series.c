/* The streaming estimator, against FFTs and against series whose autocorrelations are known. */
#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

#include "base/rng.h"
#include "support/models.h"
#include "support/scratch.h"

/* A stationary process. `state` starts at 0, which counts as having no past. */
typedef struct process {
    double (*next)(const struct process *, double *state, gsl_rng *rng);
    double tau;    /* of AR(1), or the mean length of an excursion */
    double weight; /* the share of the variance that is not white noise, or an excursion's odds */
    double offset;
} process;

static double next_ar1(const process *self, double *state, gsl_rng *rng) {
    double memory = *state == 0 ? 0 : (self->tau - 1) / (self->tau + 1);
    *state = memory * *state + gsl_ran_gaussian_ziggurat(rng, sqrt(1 - memory * memory));
    if (self->weight == 1) return self->offset + *state;
    return sqrt(self->weight) * *state + gsl_ran_gaussian_ziggurat(rng, sqrt(1 - self->weight));
}

static double next_excursion(const process *self, double *state, gsl_rng *rng) {
    if (gsl_rng_uniform(rng) < (*state > 0 ? 1 / self->tau : self->weight)) *state = 1 - *state;
    return *state;
}

static process ar1(double tau) {
    return (process){next_ar1, tau, 1, 0};
}

static qgca_series *new_series(const char *kernel) {
    qgca_params machine = qgca_params_default();
    machine.kernel = kernel;
    qgca_series *series = NULL;
    assert_ok(qgca_series_create(1, 0, &machine, &series, &last_error));
    return series;
}

static qgca_correlogram finished(qgca_series *series) {
    qgca_correlogram kept;
    qgca_series_finish(series, &kept);
    qgca_series_free(series);
    return kept;
}

/* `values` gets a copy, unless it is NULL. */
static qgca_correlogram simulated(process source, size_t length, uint64_t seed, double *values) {
    qgca_rng stream = rng_stream(length, seed);
    gsl_rng rng = qgca_rng_for_gsl(&stream);
    qgca_series *series = new_series("auto");
    double state = 0;
    for (size_t k = 0; k < length; k++) {
        double value = source.next(&source, &state, &rng);
        if (k == length / 2) qgca_series_halve(series);
        qgca_series_add(series, &value, 1);
        if (values) values[k] = value;
    }
    return finished(series);
}

static qgca_estimate estimated(process source, size_t length, uint64_t seed) {
    qgca_correlogram kept = simulated(source, length, seed, NULL);
    qgca_series_pool pool = {0};
    qgca_series_pool_add(&pool, &kept);
    return qgca_estimate_of(&pool);
}

/* Of the means of `block` values, by the Wiener-Khinchin theorem. Lags count blocks. */
static const double *covariances_by_fft(const double *values, size_t length, size_t block) {
    enum { PADDED = 1 << 15 };
    double *data = kept_for_test(calloc(PADDED, sizeof *data));
    double mean = gsl_stats_mean(values, 1, length);
    size_t count = length / block;
    for (size_t k = 0; k < count; k++)
        data[k] = gsl_stats_mean(values + k * block, 1, block) - mean;
    assert_int_equal(gsl_fft_real_radix2_transform(data, 1, PADDED), 0);
    for (size_t k = 0; k <= PADDED / 2; k++) {
        data[k] *= data[k];
        if (k == 0 || k == PADDED / 2) continue;
        data[k] += data[PADDED - k] * data[PADDED - k];
        data[PADDED - k] = 0;
    }
    assert_int_equal(gsl_fft_halfcomplex_radix2_inverse(data, 1, PADDED), 0);
    for (size_t lag = 0; lag < count; lag++) data[lag] /= (double)(count - lag);
    return data;
}

TEST(autocovariances_are_those_of_an_fft) {
    static const size_t lengths[] = {4, 67, 256, 1023, 10007};
    static double values[10007];
    for (size_t k = 0; k < COUNT_OF(lengths); k++) {
        process source = {next_ar1, 40, 1, .offset = 1e6};
        qgca_correlogram kept = simulated(source, lengths[k], 1, values);
        assert_true(qgca_lag(kept.lag_count - 1) <= (int64_t)lengths[k] / 4);
        assert_true(qgca_lag(kept.lag_count) > (int64_t)lengths[k] / 4);
        const double *plain = covariances_by_fft(values, lengths[k], 1);
        const double *blocked = plain;
        size_t block = 1;
        for (size_t index = 0; index < kept.lag_count; index++) {
            size_t lag = (size_t)qgca_lag(index);
            if (lag == 16 * block) blocked = covariances_by_fft(values, lengths[k], block *= 2);
            assert_near(kept.covariance[index], blocked[lag / block], 1e-8);
            /* The blocks smooth the function, which removes only its noise. */
            if (lengths[k] > 10000)
                assert_near(kept.covariance[index], plain[lag], lag < 99 ? 0.004 : 0.12);
        }
        size_t half = lengths[k] / 2;
        assert_near(kept.halves[0].mean, gsl_stats_mean(values, 1, half), 1e-8);
        assert_near(kept.halves[1].mean, gsl_stats_mean(values + half, 1, lengths[k] - half), 1e-8);
    }
}

TEST(kernels_and_cuts_do_not_show) {
    static double values[5000];
    qgca_correlogram expected = simulated(ar1(9), COUNT_OF(values), 1, values);
    for (const char *const *kernel = runnable_kernels(); *kernel; kernel++) {
        qgca_series *series = new_series(*kernel);
        qgca_series_add(series, values, COUNT_OF(values) / 2);
        qgca_series_halve(series);
        qgca_series_add(series, values + COUNT_OF(values) / 2, COUNT_OF(values) / 2);
        qgca_correlogram kept = finished(series);
        assert_memory_equal(&kept, &expected, sizeof kept);
    }
}

TEST(recovers_ar1_times_from_1_to_10000) {
    for (int tau = 1; tau <= (SANITIZED ? 100 : 10000); tau *= 10) {
        qgca_estimate found = estimated(ar1(tau), (size_t)MAX(2000 * tau, 1000000), 1);
        printf("tau %d: %.5g +- %.2g\n", tau, found.tau, found.tau_error);
        assert_string_equal(found.status, "ok");
        assert_near(found.tau, tau, 2 * found.tau_error);
        assert_true(found.tau_error < 0.12 * tau);
        assert_near(found.mean, 0, 3 * found.mean_error);
    }
}

/* The root mean square of the errors of tau and of the mean, each over its stated error. */
static void assert_errors_are_fair(process source, size_t length, double tau, double mean,
                                   int trials) {
    double squares[2] = {0};
    int trusted = 0;
    for (int trial = 0; trial < trials; trial++) {
        qgca_estimate found = estimated(source, length, (uint64_t)trial);
        if (isinf(found.tau)) continue;
        trusted++;
        squares[0] += pow((found.tau - tau) / found.tau_error, 2);
        squares[1] += pow((found.mean - mean) / found.mean_error, 2);
    }
    assert_true(trusted >= 0.95 * trials);
    assert_near(sqrt(squares[0] / trusted), 0.9, 0.3);
    assert_near(sqrt(squares[1] / trusted), 1, 2.5 / sqrt(trials));
}

TEST(stated_errors_match_the_scatter) {
    if (SANITIZED) skip();
    assert_errors_are_fair(ar1(1), 2000, 1, 0, 400);
    assert_errors_are_fair(ar1(30), 30000, 30, 0, 200);
    /* Most of this tau is in 2 % of the variance, which a window of a few tau would cut off. */
    assert_errors_are_fair((process){next_ar1, 500, 0.02, 0}, 300000, 1 + 0.02 * 499, 0, 40);
    /* Some 200 excursions, whose tails are far from normal. */
    assert_errors_are_fair((process){next_excursion, 10, 0.002, 0}, 100000, 2 / 0.102 - 1,
                           0.002 / 0.102, 100);
}

static void assert_flagged(qgca_estimate found, const char *status) {
    assert_string_equal(found.status, status);
    assert_true(isinf(found.tau) && isinf(found.tau_error) && isinf(found.mean_error));
    assert_exactly(found.ess, 0);
    assert_true(isfinite(found.mean + found.deviation + found.tau_seen) && found.r_hat >= 1);
}

TEST(short_and_frozen_series_are_flagged) {
    for (uint64_t seed = 0; seed < (SANITIZED ? 5 : 100); seed++) {
        assert_flagged(estimated(ar1(1), 2 + seed % 40, seed), "short");
        assert_flagged(estimated(ar1(200), 4000, seed), "short");
        assert_flagged(estimated(ar1(1e5), 4000, seed), "short");
        qgca_estimate rare = estimated((process){next_excursion, 10, 1e-4, 0}, 20000, seed);
        assert_flagged(rare, rare.deviation > 0 ? "short" : "frozen");
    }
    assert_flagged(estimated(ar1(1), 1, 1), "short");
    assert_flagged(estimated((process){next_excursion, 1, 0, 0}, 5000, 1), "frozen");
    assert_flagged(estimated((process){next_excursion, 1, 1, 0}, 5000, 1), "short"); /* 0 1 0 1 */
}

TEST(series_that_disagree_are_not_trusted) {
    for (int apart = 0; apart <= 1; apart++) {
        qgca_series_pool pool = {0};
        for (uint64_t seed = 0; seed < 4; seed++) {
            process source = {next_ar1, 5, 1, .offset = (double)(seed % 2) * apart};
            qgca_correlogram kept = simulated(source, 50000, seed, NULL);
            qgca_series_pool_add(&pool, &kept);
        }
        qgca_estimate pooled = qgca_estimate_of(&pool);
        qgca_estimate own = estimated(ar1(5), 50000, 0);
        qgca_estimate_heed(&own, &pooled);
        /* Eight halves, whose means are `apart` / 2 from the middle. */
        assert_near(pooled.r_hat, sqrt(1 + apart * 0.25 * 8 / 7), 0.01);
        assert_near(qgca_autocorrelation(&pool, 40), apart * 0.25 / 1.25, 0.01);
        assert_string_equal(pooled.status, apart ? "short" : "ok");
        assert_string_equal(own.status, pooled.status);
        if (!apart) assert_near(pooled.tau, 5, 2 * pooled.tau_error);
        if (!apart) assert_near(pooled.ess, 4 * 50000 / pooled.tau, 1e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(autocovariances_are_those_of_an_fft),
        cmocka_unit_test(kernels_and_cuts_do_not_show),
        cmocka_unit_test(recovers_ar1_times_from_1_to_10000),
        cmocka_unit_test(stated_errors_match_the_scatter),
        cmocka_unit_test(short_and_frozen_series_are_flagged),
        cmocka_unit_test(series_that_disagree_are_not_trusted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
