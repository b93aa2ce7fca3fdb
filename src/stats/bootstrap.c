#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/rng.h"
#include "qgca/scaling.h"
#include "qgca/stats.h"

/* A Beta variate is slow, so each instance's are drawn beforehand, and replicates pick from them.
 * There are enough that their own noise is lost in the replicates'. */
enum { LEAST_DRAWS_PER_INSTANCE = 16, DRAWS_PER_REPLICATE = 8 };

/* What would stand at `position` if the values were sorted. */
static double value_at(double *values, size_t count, double position) {
    size_t below = (size_t)position;
    double share = position - (double)below;
    double lower = gsl_stats_select(values, 1, count, below);
    if (share == 0) return lower;
    /* Selection leaves the larger values after the one that it finds. */
    return (1 - share) * lower + share * gsl_stats_min(values + below + 1, 1, count - below - 1);
}

double qgca_quantile(double *values, size_t count, double quantile) {
    return value_at(values, count, quantile * (double)(count - 1));
}

static double tts_at(qgca_score score, double success_rate, double confidence) {
    return score.overhead + qgca_tts(score.run_cost, success_rate, confidence);
}

double qgca_score_tts(qgca_score score, double confidence) {
    return tts_at(score, (double)score.successes / (double)score.mutations, confidence);
}

double qgca_tts_quantile(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                         double *scratch) {
    for (size_t k = 0; k < count; k++) scratch[k] = qgca_score_tts(scores[k], plan.confidence);
    return qgca_quantile(scratch, count, plan.quantile);
}

static void draw_times(const qgca_score *scores, size_t count, size_t each, double confidence,
                       uint64_t key, double *times) {
    const double least_rate = 1e-100; /* a variate may round to 0 */
    qgca_rng stream = rng_stream(key, 0);
    gsl_rng rng = qgca_rng_for_gsl(&stream);
    for (const qgca_score *score = scores; score < scores + count; score++) {
        double failures = (double)(score->mutations - score->successes);
        for (size_t k = 0; k < each; k++) {
            double rate = gsl_ran_beta(&rng, (double)score->successes + 0.5, failures + 0.5);
            *times++ = tts_at(*score, fmax(rate, least_rate), confidence);
        }
    }
}

typedef struct {
    const double *times;
    size_t drawn, count;
    double quantile;
    double *picked;
} resampler;

/* Selection is slow, so it sees only the picks from `low` to `high`. NAN if the quantile is not
 * among them. */
static double resampled_quantile(const resampler *from, double low, double high, qgca_rng *rng) {
    size_t below = 0;
    size_t kept = 0;
    for (size_t k = 0; k < from->count; k++) {
        double time = from->times[rng_below_size(rng, from->drawn).index];
        from->picked[kept] = time;
        below += time < low;
        kept += (size_t)((time >= low) & (time <= high));
    }
    double position = from->quantile * (double)(from->count - 1) - (double)below;
    return position >= 0 && position <= (double)kept - 1 ? value_at(from->picked, kept, position)
                                                         : NAN;
}

qgca_status qgca_tts_resample(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                              uint64_t instance_key, uint64_t rate_key, double *replicates,
                              qgca_error *error) {
    size_t each = MAX(LEAST_DRAWS_PER_INSTANCE, DRAWS_PER_REPLICATE * plan.resamples / count);
    size_t drawn = count * each;
    if (drawn > INT32_MAX) return REFUSE(error, "%zu instances are too many to resample", count);
    double *times = NULL;
    TRY(ALLOCATE(times, 2 * drawn, error));
    draw_times(scores, count, each, plan.confidence, rate_key, times);
    resampler from = {times, drawn, count, plan.quantile, times + drawn};
    memcpy(from.picked, times, drawn * sizeof *times);
    double reach = 1.5 / sqrt((double)count); /* three standard errors of a rank, or more */
    double low = qgca_quantile(from.picked, drawn, fmax(plan.quantile - reach, 0));
    double high = qgca_quantile(from.picked, drawn, fmin(plan.quantile + reach, 1));
    qgca_rng rng = rng_stream(instance_key, 1);
    for (size_t replicate = 0; replicate < plan.resamples; replicate++) {
        qgca_rng again = rng;
        replicates[replicate] = resampled_quantile(&from, low, high, &rng);
        if (isnan(replicates[replicate]))
            replicates[replicate] = resampled_quantile(&from, -INFINITY, INFINITY, &again);
    }
    free(times);
    return QGCA_OK;
}

qgca_interval qgca_interval_of(double value, double *replicates, size_t count) {
    const double tail = (1 - QGCA_INTERVAL_LEVEL) / 2;
    double low = qgca_quantile(replicates, count, tail);
    double high = qgca_quantile(replicates, count, 1 - tail);
    return (qgca_interval){value, fmin(low, value), fmax(high, value)};
}
