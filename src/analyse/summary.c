#include "analyse/summary.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* A group or a name goes by the first row that has it. */
typedef struct {
    size_t group, name;
    const point_row *point;
} sorted_point;

typedef struct {
    size_t *group_of_instance, *name_of_setting;
    sorted_point *points;
    double *iterations, *seconds, *total_seconds;
} workspace;

static bool same_group(const study_result *result, size_t a, size_t b) {
    return result->instances[a].n == result->instances[b].n &&
           strcmp(result->instances[a].group, result->instances[b].group) == 0;
}

static bool same_name(const study_result *result, size_t a, size_t b) {
    return strcmp(result->settings[a].name, result->settings[b].name) == 0;
}

/* Rows that are alike mostly follow each other, so the search runs backwards. */
static void find_first_alike(const study_result *result, table_id table,
                             bool (*alike)(const study_result *, size_t, size_t), size_t *first) {
    for (size_t row = 0; row < result->lengths[table]; row++) {
        size_t after = row;
        while (after > 0 && !alike(result, after - 1, row)) after--;
        first[row] = after > 0 ? first[after - 1] : row;
    }
}

void qgca_group_instances(const study_result *result, size_t *first) {
    find_first_alike(result, TABLE_INSTANCES, same_group, first);
}

static int by_group_name_setting(const void *first, const void *second) {
    const sorted_point *a = first;
    const sorted_point *b = second;
    if (a->group != b->group) return COMPARE(a->group, b->group);
    if (a->name != b->name) return COMPARE(a->name, b->name);
    if (a->point->setting != b->point->setting)
        return COMPARE(a->point->setting, b->point->setting);
    return COMPARE(a->point, b->point);
}

static summary_row sum_up(const study_result *result, const workspace *work, size_t start) {
    const sorted_point *first = &work->points[start];
    summary_row sum = {
        .group = &result->instances[first->group],
        .setting = &result->settings[first->point->setting],
    };
    for (size_t k = start; k < result->lengths[TABLE_POINTS]; k++) {
        const point_row *point = work->points[k].point;
        if (work->points[k].group != first->group || point->setting != first->point->setting) break;
        work->iterations[sum.instances] = point->outcome.tts_iterations;
        work->total_seconds[sum.instances] = point->tts_total_seconds;
        work->seconds[sum.instances++] = point->outcome.tts_seconds;
        sum.solved += point->outcome.successes > 0;
        sum.unproven += !result->instances[point->instance].reference_proven;
        sum.success_rate += point->outcome.success_rate;
        sum.mean_energy += point->outcome.mean_energy;
    }
    sum.success_rate /= (double)sum.instances;
    sum.mean_energy /= (double)sum.instances;
    sum.tts_iterations = gsl_stats_median(work->iterations, 1, sum.instances);
    sum.tts_seconds = gsl_stats_median(work->seconds, 1, sum.instances);
    sum.tts_total_seconds = gsl_stats_median(work->total_seconds, 1, sum.instances);
    return sum;
}

static bool is_better(const summary_row *a, const summary_row *b) {
    if (a->tts_iterations != b->tts_iterations) return a->tts_iterations < b->tts_iterations;
    if (a->success_rate != b->success_rate) return a->success_rate > b->success_rate;
    return a->mean_energy < b->mean_energy;
}

static qgca_status rank(const study_result *result, workspace *work, summary_rows *best,
                        qgca_error *error) {
    size_t count = result->lengths[TABLE_POINTS];
    TRY(ALLOCATE(work->group_of_instance, result->lengths[TABLE_INSTANCES], error));
    TRY(ALLOCATE(work->name_of_setting, result->lengths[TABLE_SETTINGS], error));
    TRY(ALLOCATE(work->points, count, error));
    TRY(ALLOCATE(work->iterations, count, error));
    TRY(ALLOCATE(work->seconds, count, error));
    TRY(ALLOCATE(work->total_seconds, count, error));
    qgca_group_instances(result, work->group_of_instance);
    find_first_alike(result, TABLE_SETTINGS, same_name, work->name_of_setting);
    for (size_t k = 0; k < count; k++) {
        const point_row *point = &result->points[k];
        work->points[k] = (sorted_point){work->group_of_instance[point->instance],
                                         work->name_of_setting[point->setting], point};
    }
    qsort(work->points, count, sizeof *work->points, by_group_name_setting);

    for (size_t k = 0; k < count;) {
        summary_row next = sum_up(result, work, k);
        summary_row *held = best->count > 0 ? &best->items[best->count - 1] : NULL;
        if (!held || held->group != next.group ||
            strcmp(held->setting->name, next.setting->name) != 0)
            TRY(PUSH(*best, next, error));
        else if (is_better(&next, held))
            *held = next;
        k += next.instances;
    }
    return QGCA_OK;
}

qgca_status qgca_best_settings(const study_result *result, summary_rows *best, qgca_error *error) {
    workspace work = {0};
    qgca_status status = rank(result, &work, best, error);
    free(work.group_of_instance);
    free(work.name_of_setting);
    free(work.points);
    free(work.iterations);
    free(work.seconds);
    free(work.total_seconds);
    return status;
}
