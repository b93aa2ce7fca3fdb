/* Reads the input of a fit. Mutations pass through a window, and are never all in memory. */
#include <math.h>

#include "analyse/fit_input.h"
#include "analyse/instances.h"

typedef struct {
    const qgca_params *params;
    fit_input *input;
    fit_report *report;
    fit_instances instances;
    setting_numbers numbers;

    /* Of the file at hand: */
    size_t file, first_instance;
} gatherer;

typedef qgca_status file_step(gatherer *, const study_result *, table_window *, qgca_error *);

static qgca_status each_file(gatherer *from, table_layout layout, file_step *step,
                             qgca_error *error) {
    for (from->file = 0; from->file < from->report->files.count; from->file++) {
        const char *path = from->report->files.items[from->file];
        h5_scope scope = {0};
        table_window window = {.layout = layout};
        int64_t version = 0;
        qgca_status status = qgca_result_open(path, &scope, &window.file, &version, error);
        if (status == QGCA_OK)
            status = step(from, &from->input->results.items[from->file], &window, error);
        free(window.rows);
        TRY(qgca_result_close(path, &scope, status, error));
    }
    return QGCA_OK;
}

static qgca_status add_instances(gatherer *from, const study_result *result, table_window *edges,
                                 qgca_error *error) {
    return qgca_fit_instances_add(&from->instances, result, edges, error);
}

static void score(const mutation_row *rows, int64_t count, double target, double guide_seconds,
                  fit_cell *cell) {
    for (int64_t k = 0; k < count; k++) {
        const qgca_mutation *record = &rows[k].record;
        mutation_sums *half = &cell->halves[k % 2];
        half->mutations++;
        half->successes += record->best_energy <= target;
        half->iterations += (double)record->iterations;
        half->seconds += record->cpu_seconds;
        half->energy += record->best_energy;
        half->guide_seconds += guide_seconds;
    }
}

static qgca_status add_point(gatherer *from, const study_result *result, size_t index,
                             table_window *mutations, qgca_error *error) {
    const point_row *point = &result->points[index];
    const qgca_params *setting = &result->settings[point->setting].params;
    fit_cell cell = from->numbers.cells.items[point->setting];
    cell.instance = from->instances.of_row.items[from->first_instance + (size_t)point->instance];
    const fit_instance *distinct = &from->instances.distinct[cell.instance];
    cell.family = distinct->family;
    cell.n = distinct->row->n;
    cell.is_proven = distinct->is_proven;

    const void *rows = NULL;
    if (setting->mutations < 1) return REFUSE(error, "row %zu of /points has no mutations", index);
    TRY(qgca_window_view(mutations,
                         (row_range){(size_t)point->first_mutation, (size_t)setting->mutations},
                         &rows, error));
    double gap = from->params->gap * fabs(distinct->reference) + from->params->absolute_gap;
    score(rows, setting->mutations, distinct->reference + gap + distinct->tolerance,
          point->guide_seconds, &cell);

    mutation_sums whole = qgca_sums_added(cell.halves[0], cell.halves[1]);
    rescored_point rescored = {(int64_t)from->file, (int64_t)index, .successes = whole.successes};
    for (cost_kind cost = 0; cost < COSTS; cost++)
        rescored.tts[cost] = qgca_score_tts(qgca_score_of(whole, cost), from->params->confidence);
    for (size_t half = 0; half < COUNT_OF(cell.halves); half++)
        rescored.half_tts[half] =
            cell.halves[half].mutations == 0
                ? NAN
                : qgca_score_tts(qgca_score_of(cell.halves[half], COST_ITERATIONS),
                                 from->params->confidence);
    TRY(PUSH(from->report->points, rescored, error));
    return may_be_best(setting) ? PUSH(from->input->cells, cell, error) : QGCA_OK;
}

static qgca_status add_points(gatherer *from, const study_result *result, table_window *mutations,
                              qgca_error *error) {
    TRY(qgca_number_settings(result, &from->numbers, from->input, error));
    for (size_t k = 0; k < result->lengths[TABLE_POINTS]; k++)
        TRY(add_point(from, result, k, mutations, error));
    from->first_instance += result->lengths[TABLE_INSTANCES];
    return QGCA_OK;
}

static qgca_status choose_costs(gatherer *from, qgca_error *error) {
    const rank_row *first = NULL;
    const rank_row *other = NULL;
    for (size_t k = 0; !other && k < from->input->results.count; k++)
        other = qgca_other_machine(&from->input->results.items[k], &first);
    bool mixes = strcmp(from->params->mix_cpus, "on") == 0;
    from->input->costs = other && !mixes ? 1 : COSTS;
    if (!other) return QGCA_OK;
    return qgca_strings_add(
        &from->report->warnings, NULL, error, "the times are from both %s (%s) and %s (%s)%s",
        first->cpu, first->kernel, other->cpu, other->kernel,
        mixes ? ", and are mixed"
              : ", so only iterations are fitted; --mix-cpus on fits seconds too");
}

static qgca_status gather(gatherer *from, qgca_error *error) {
    fit_input *input = from->input;
    size_t instances = 0;
    size_t settings = 0;
    for (size_t k = 0; k < from->report->files.count; k++) {
        TRY(PUSH(input->results, (study_result){0}, error));
        study_result *result = &input->results.items[k];
        TRY(qgca_result_read(from->report->files.items[k], result, error));
        TRY(qgca_warn_unless_whole(from->report->files.items[k], result, &from->report->warnings,
                                   error));
        instances += result->lengths[TABLE_INSTANCES];
        settings += result->lengths[TABLE_SETTINGS];
    }
    TRY(qgca_fit_instances_start(instances, &from->instances, error));
    TRY(qgca_setting_numbers_start(settings, &from->numbers, error));
    TRY(each_file(from, qgca_table_layout(TABLE_EDGES), add_instances, error));
    TRY(qgca_fit_instances_sort_out(&from->instances, &input->families, error));
    static const char *const scored[] = {"best_energy", "iterations", "cpu_seconds", NULL};
    TRY(each_file(from, qgca_some_columns(TABLE_MUTATIONS, scored), add_points, error));
    qgca_fit_input_merge(input);
    return choose_costs(from, error);
}

qgca_status qgca_fit_input_read(const qgca_params *params, fit_input *input, fit_report *report,
                                qgca_error *error) {
    gatherer from = {.params = params, .input = input, .report = report};
    qgca_status status = gather(&from, error);
    qgca_fit_instances_free(&from.instances);
    qgca_setting_numbers_free(&from.numbers);
    return status;
}
