#include <float.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/memory.h"
#include "base/rng.h"
#include "qgca/scaling.h"
#include "qgca/stats.h"

/* A Beta variate is slow, so each instance's are drawn beforehand, and replicates pick from them.
 * There are enough that their own noise is lost in the replicates'; with many instances, a few. */
enum { LEAST_DRAWS_PER_INSTANCE = 16, DRAWS_PER_REPLICATE = 8 };

double qgca_quantile(double *values, size_t count, double quantile) {
    double position = quantile * (double)(count - 1);
    size_t below = (size_t)position;
    double share = position - (double)below;
    double lower = gsl_stats_select(values, 1, count, below);
    if (share == 0) return lower;
    /* Selection leaves the larger values after the one that it finds. */
    return (1 - share) * lower + share * gsl_stats_min(values + below + 1, 1, count - below - 1);
}

static double tts_at(const qgca_score *score, double success_rate, double confidence) {
    return score->overhead + qgca_latency(score->run_cost, score->lanes, success_rate, confidence);
}

double qgca_score_tts(qgca_score score, double confidence) {
    return tts_at(&score, (double)score.successes / (double)score.mutations, confidence);
}

/* Runs that all succeed do not show that none fails: Laplace's rule of succession. */
double qgca_tts_quantile(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                         double *scratch) {
    for (size_t k = 0; k < count; k++) {
        double runs = (double)scores[k].mutations;
        double rate = fmin((double)scores[k].successes / runs, (runs + 1) / (runs + 2));
        scratch[k] = tts_at(&scores[k], rate, plan.confidence);
    }
    return qgca_quantile(scratch, count, plan.quantile);
}

/* A rate of 0 or 1 is only a bound. */
typedef enum { NONE_SUCCEEDED, ALL_SUCCEEDED, UNCENSORED } censoring;

static censoring censoring_of(const qgca_score *score) {
    if (score->successes == 0) return NONE_SUCCEEDED;
    return score->successes == score->mutations ? ALL_SUCCEEDED : UNCENSORED;
}

static double hazard_of(double success_rate) {
    return -log1p(-fmin(success_rate, 1 - DBL_EPSILON));
}

static double tts_by_hazard(const qgca_score *score, double hazard, double confidence) {
    const double least = 1e-100; /* a variate may round to 0 */
    return tts_at(score, -expm1(-fmax(hazard, least)), confidence);
}

/* From Beta(successes + 1/2, failures + 1/2). Draws of a guide that differ make the mutations count
 * for fewer, by a factor that is itself uncertain. */
static double drawn_rate(const qgca_score *score, gsl_rng *rng) {
    double freedom = (double)score->draws - 1;
    double dispersion =
        freedom > 0 ? fmax(1, score->dispersion * freedom / gsl_ran_chisq(rng, freedom)) : 1;
    double failures = (double)(score->mutations - score->successes);
    return gsl_ran_beta(rng, (double)score->successes / dispersion + 0.5,
                        failures / dispersion + 0.5);
}

/* The instances' spread has the noise of their rates in it already, and resampling shows the more
 * of that the more there are. So less and less of a draw's deviation is added. */
static void draw_times(const qgca_score *scores, size_t count, size_t each, double confidence,
                       gsl_rng *rng, double *times) {
    double reach = fmin(1, 1.5 / (double)count);
    for (const qgca_score *score = scores; score < scores + count; score++) {
        double seen = hazard_of((double)score->successes / (double)score->mutations);
        for (size_t k = 0; k < each; k++, times++) {
            *times = NAN;
            if (censoring_of(score) != UNCENSORED) continue;
            double hazard = seen * pow(hazard_of(drawn_rate(score, rng)) / seen, reach);
            *times = tts_by_hazard(score, hazard, confidence);
        }
    }
}

/* How often such instances would expect the outcome that they never had: less than half a time, and
 * the less the fewer others had it. They share the value, since its error does not average out. For
 * a single instance this gives the Beta distribution above. */
static double draw_unseen(size_t censored, size_t count, gsl_rng *rng) {
    if (censored == 0) return NAN;
    double shape = 0.5 + (double)(count - censored);
    double mean = fmin(shape, 0.5 + (double)censored / 2) / (double)censored;
    return gsl_ran_gamma(rng, shape, mean / shape);
}

typedef struct {
    const qgca_score *scores;
    size_t count, each;
    double confidence;
    const double *times; /* `each` for every instance; NAN if it is censored */
    double *picked;
    double first, last;        /* the ranks that are averaged; the lowest value spans 0 to 1 */
    double unseen[UNCENSORED]; /* in this replicate */
} resampler;

static double censored_tts(const resampler *from, const qgca_score *score) {
    censoring kind = score->successes == 0 ? NONE_SUCCEEDED : ALL_SUCCEEDED;
    double rare = from->unseen[kind] / ((double)score->mutations + 0.25);
    return tts_by_hazard(score, kind == NONE_SUCCEEDED ? rare : hazard_of(exp(-rare)),
                         from->confidence);
}

/* The geometric mean of the values that would stand from `first` to `last` if they were sorted. */
static double mean_between(double *values, size_t count, double first, double last) {
    size_t lowest = (size_t)first;
    size_t highest = (size_t)ceil(last) - 1;
    double least = gsl_stats_select(values, 1, count, lowest);
    if (highest <= lowest || least == 0) return least;
    gsl_stats_select(values + lowest + 1, 1, count - lowest - 1, highest - lowest - 1);
    double sum = 0;
    for (size_t k = lowest + 1; k <= highest; k++)
        sum += fmin(1, last - (double)k) * log(values[k] / least);
    return least * exp(sum / (last - first));
}

/* Selection is slow, so it sees only the picks from `low` to `high`. NAN if they lack some of the
 * ranks. */
static double resampled_quantile(const resampler *from, double low, double high, qgca_rng *rng) {
    size_t below = 0;
    size_t kept = 0;
    for (size_t k = 0; k < from->count; k++) {
        size_t pick = (size_t)rng_below_size(rng, from->count * from->each).index;
        double time = from->times[pick];
        if (isnan(time)) time = censored_tts(from, &from->scores[pick / from->each]);
        from->picked[kept] = time;
        below += time < low;
        kept += (size_t)((time >= low) & (time <= high));
    }
    double first = from->first - (double)below;
    double last = from->last - (double)below;
    return first >= 0 && last <= (double)kept ? mean_between(from->picked, kept, first, last) : NAN;
}

/* The bootstrap of a single rank overstates the error of a ratio. So a replicate is a mean over
 * ranks, which spread as far as the quantile's rank is uncertain, but at most half-way to an end.
 */
static void resample(resampler *from, qgca_bootstrap plan, uint64_t instance_key, gsl_rng *rates,
                     double *replicates) {
    double count = (double)from->count;
    double centre = plan.quantile * count;
    double rank_error = sqrt(centre * (1 - plan.quantile));
    double width = fmin(sqrt(3) * rank_error, fmin(centre, count - centre) / 2);
    from->first = centre - width;
    from->last = centre + width;
    double margin = (width + 3 * rank_error + 1) / count;
    double ends[] = {0, INFINITY};
    for (size_t end = 0; end < COUNT_OF(ends); end++) {
        qgca_bootstrap beyond = {plan.confidence,
                                 .quantile = plan.quantile + (end ? margin : -margin)};
        if (beyond.quantile > 0 && beyond.quantile < 1)
            ends[end] = qgca_tts_quantile(from->scores, from->count, beyond, from->picked);
    }
    size_t of_kind[UNCENSORED + 1] = {0};
    for (size_t k = 0; k < from->count; k++) of_kind[censoring_of(&from->scores[k])]++;
    qgca_rng rng = rng_stream(instance_key, 1);
    for (double *next = replicates; next < replicates + plan.resamples; next++) {
        for (censoring kind = 0; kind < UNCENSORED; kind++)
            from->unseen[kind] = draw_unseen(of_kind[kind], from->count, rates);
        qgca_rng again = rng;
        *next = resampled_quantile(from, ends[0], ends[1], &rng);
        if (isnan(*next)) *next = resampled_quantile(from, 0, INFINITY, &again);
    }
}

/* Few instances understate their own spread, as Student's t allows for. */
static void widen(const qgca_score *scores, size_t count, double *replicates, size_t resamples) {
    double shortest = INFINITY;
    for (size_t k = 0; k < count; k++) shortest = fmin(shortest, tts_at(&scores[k], 1, 0.5));
    if (count == 1 || shortest == 0) return;
    double centre = 0;
    double first = replicates[0]; /* as the unit, so that equal replicates stay exactly so */
    for (size_t r = 0; r < resamples; r++) centre += log(replicates[r] / first) / (double)resamples;
    for (size_t r = 0; r < resamples; r++)
        replicates[r] = fmax(
            shortest, replicates[r] * exp((log(replicates[r] / first) - centre) / (double)count));
}

qgca_status qgca_tts_resample(const qgca_score *scores, size_t count, qgca_bootstrap plan,
                              uint64_t instance_key, uint64_t rate_key, double *replicates,
                              qgca_error *error) {
    size_t each =
        MAX(LEAST_DRAWS_PER_INSTANCE, DRAWS_PER_REPLICATE * plan.resamples / count / count);
    if (count * each > INT32_MAX)
        return REFUSE(error, "%zu instances are too many to resample", count);
    double *times = NULL;
    TRY(ALLOCATE(times, count * (each + 1), error));
    qgca_rng stream = rng_stream(rate_key, 0);
    gsl_rng rates = qgca_rng_for_gsl(&stream);
    draw_times(scores, count, each, plan.confidence, &rates, times);
    resampler from = {scores, count, each, plan.confidence, times, .picked = times + count * each};
    resample(&from, plan, instance_key, &rates, replicates);
    widen(scores, count, replicates, plan.resamples);
    free(times);
    return QGCA_OK;
}

qgca_interval qgca_interval_of(double value, double *replicates, size_t count) {
    const double tail = (1 - QGCA_INTERVAL_LEVEL) / 2;
    double low = qgca_quantile(replicates, count, tail);
    double high = qgca_quantile(replicates, count, 1 - tail);
    return (qgca_interval){value, fmin(low, value), fmax(high, value)};
}
