#include "analyse/mixing_summary.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "qgca/scaling.h"

static bool same_group(const instance_row *a, const instance_row *b) {
    return a->n == b->n && strcmp(a->group, b->group) == 0;
}

/* first[row] becomes the first instance of the same group and size. Rows that are alike mostly
 * follow each other, so the search runs backwards. */
static void group_instances(const study_result *result, size_t *first) {
    for (size_t row = 0; row < result->lengths[TABLE_INSTANCES]; row++) {
        size_t after = row;
        while (after > 0 && !same_group(&result->instances[after - 1], &result->instances[row]))
            after--;
        first[row] = after > 0 ? first[after - 1] : row;
    }
}

typedef struct {
    size_t group;
    const sample_point_row *point;
} grouped_point;

typedef struct {
    size_t *group_of_instance;
    grouped_point *points;
    double *values;
} workspace;

static int by_group_and_setting(const void *first, const void *second) {
    const grouped_point *a = first;
    const grouped_point *b = second;
    return a->group != b->group ? COMPARE(a->group, b->group)
                                : COMPARE(a->point->setting, b->point->setting);
}

/* Of the figure that lies in each point where `example` lies in the first. */
static double median_of(const double *example, const grouped_point *points, size_t count,
                        double *values) {
    ptrdiff_t offset = (const char *)example - (const char *)points->point;
    for (size_t k = 0; k < count; k++)
        values[k] = *(const double *)((const char *)points[k].point + offset);
    return gsl_stats_median(values, 1, count);
}

static observable_summary sum_up(qgca_observable of, const grouped_point *points, size_t count,
                                 double *values) {
    const qgca_mixing *first = &points->point->record.mixing;
    observable_summary sum = {0};
    for (size_t k = 0; k < count; k++)
        sum.trusted += isfinite(points[k].point->record.mixing.estimates[of].tau) != 0;
    sum.tau = median_of(&first->estimates[of].tau, points, count, values);
    sum.ess_per_iteration =
        median_of(&first->efficiencies[of].ess_per_iteration, points, count, values);
    sum.ess_per_second = median_of(&first->efficiencies[of].ess_per_second, points, count, values);
    return sum;
}

static qgca_status summarise(const study_result *result, workspace *work,
                             mixing_summaries *summaries, qgca_error *error) {
    size_t count = result->lengths[TABLE_SAMPLE_POINTS];
    TRY(ALLOCATE(work->group_of_instance, result->lengths[TABLE_INSTANCES], error));
    TRY(ALLOCATE(work->points, count, error));
    TRY(ALLOCATE(work->values, count, error));
    group_instances(result, work->group_of_instance);
    for (size_t k = 0; k < count; k++) {
        const sample_point_row *point = &result->sample_points[k];
        work->points[k] = (grouped_point){work->group_of_instance[point->instance], point};
    }
    qsort(work->points, count, sizeof *work->points, by_group_and_setting);

    for (size_t k = 0; k < count;) {
        const grouped_point *first = &work->points[k];
        mixing_summary next = {.group = &result->instances[first->group],
                               .setting = &result->sample_settings[first->point->setting]};
        for (; k < count && by_group_and_setting(first, &work->points[k]) == 0; k++) {
            next.instances++;
            next.acceptance += work->points[k].point->record.mixing.acceptance;
        }
        next.acceptance /= (double)next.instances;
        for (qgca_observable of = 0; of < QGCA_OBSERVABLES; of++)
            next.of[of] = sum_up(of, first, next.instances, work->values);
        TRY(PUSH(*summaries, next, error));
    }
    return QGCA_OK;
}

qgca_status qgca_summarise_mixing(const study_result *result, mixing_summaries *summaries,
                                  qgca_error *error) {
    workspace work = {0};
    qgca_status status = summarise(result, &work, summaries, error);
    free(work.group_of_instance);
    free(work.points);
    free(work.values);
    return status;
}

typedef struct {
    int64_t instance;
    double beta;
    const char *name;
    const qgca_estimate *energy;
} trusted_mean;

static int by_distribution(const void *first, const void *second) {
    const trusted_mean *a = first;
    const trusted_mean *b = second;
    return a->instance != b->instance ? COMPARE(a->instance, b->instance)
                                      : COMPARE(a->beta, b->beta);
}

static qgca_status compare_means(const study_result *result, const trusted_mean *means,
                                 size_t count, qgca_strings *notes, qgca_error *error) {
    const double most_sigmas = 5;
    const trusted_mean *example[2] = {0};
    size_t clashes = 0;
    for (const trusted_mean *a = means; a < means + count; a++) {
        for (const trusted_mean *b = a + 1; b < means + count && by_distribution(a, b) == 0; b++) {
            double allowed = most_sigmas * hypot(a->energy->mean_error, b->energy->mean_error);
            if (fabs(a->energy->mean - b->energy->mean) <= allowed || clashes++ > 0) continue;
            example[0] = a;
            example[1] = b;
        }
    }
    if (clashes == 0) return QGCA_OK;
    return qgca_strings_add(
        notes, NULL, error,
        "%zu pair(s) of trusted points disagree on the mean energy, such as %s "
        "and %s on %s at beta %g; one of each is too short, though it is not flagged",
        clashes, example[0]->name, example[1]->name, result->instances[example[0]->instance].name,
        example[0]->beta);
}

qgca_status qgca_cross_check_samplers(const study_result *result, qgca_strings *notes,
                                      qgca_error *error) {
    trusted_mean *means = NULL;
    TRY(ALLOCATE(means, result->lengths[TABLE_SAMPLE_POINTS], error));
    size_t count = 0;
    for (size_t k = 0; k < result->lengths[TABLE_SAMPLE_POINTS]; k++) {
        const sample_point_row *point = &result->sample_points[k];
        const setting_row *setting = &result->sample_settings[point->setting];
        const qgca_estimate *energy = &point->record.mixing.estimates[QGCA_ENERGY];
        if (isfinite(energy->tau))
            means[count++] =
                (trusted_mean){point->instance, setting->params.beta, setting->name, energy};
    }
    qsort(means, count, sizeof *means, by_distribution);
    qgca_status status = compare_means(result, means, count, notes, error);
    free(means);
    return status;
}
