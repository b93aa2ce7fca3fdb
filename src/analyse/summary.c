#include "analyse/summary.h"

#include <string.h>

#include "analyse/best_setting.h"

static bool same_group(const instance_row *a, const instance_row *b) {
    return a->n == b->n && strcmp(a->group, b->group) == 0;
}

/* Rows that are alike mostly follow each other, so the search runs backwards. */
void qgca_group_instances(const study_result *result, size_t *first) {
    for (size_t row = 0; row < result->lengths[TABLE_INSTANCES]; row++) {
        size_t after = row;
        while (after > 0 && !same_group(&result->instances[after - 1], &result->instances[row]))
            after--;
        first[row] = after > 0 ? first[after - 1] : row;
    }
}

typedef struct {
    const study_result *result;
    fit_input input;
    setting_numbers numbers;
    size_t *groups;
    ARRAY(fit_cell) rivals;
    size_grid grid;
    qgca_score *scores;
    double *scratch;
} summariser;

/* From /points alone, since the digest of a journal has no /mutations. */
static qgca_status add_cell(summariser *work, const point_row *point, qgca_error *error) {
    const qgca_outcome *outcome = &point->outcome;
    int64_t mutations = work->result->settings[point->setting].params.mutations;
    double count = (double)mutations;
    fit_cell cell = work->numbers.cells.items[point->setting];
    cell.family = work->groups[point->instance];
    cell.instance = (size_t)point->instance;
    cell.is_proven = work->result->instances[point->instance].reference_proven;
    cell.halves[0] = (mutation_sums){mutations,
                                     outcome->successes,
                                     count * outcome->mean_iterations,
                                     count * outcome->mean_cpu_seconds,
                                     count * outcome->mean_energy,
                                     count * point->guide_seconds};
    return PUSH(work->input.cells, cell, error);
}

/* Unlike a fit, a summary shows every name. So where no setting could compete, it takes the one
 * that has most instances. */
static qgca_status make_grid(summariser *work, const fit_cell *cells, const fit_cell *end,
                             qgca_error *error) {
    const fit_cell *widest = cells;
    size_t most = 0;
    work->rivals.count = 0;
    for (const fit_cell *first = cells, *next = cells; next < end; next++) {
        if (next->setting != first->setting) first = next;
        if ((size_t)(next - first) == most) widest = first, most++;
        if (may_be_best(&work->input.settings.items[next->setting]->params))
            TRY(PUSH(work->rivals, *next, error));
    }
    free(work->grid.settings.items);
    TRY(qgca_grid_make(&work->input, work->rivals.items, work->rivals.count, &work->grid, error));
    return work->grid.settings.count > 0
               ? QGCA_OK
               : qgca_grid_make(&work->input, widest, most, &work->grid, error);
}

static summary_row best_of_grid(summariser *work) {
    const qgca_bootstrap median = {QGCA_TTS_CONFIDENCE, .quantile = 0.5};
    size_t count = work->grid.instances;
    const fit_cell *best = qgca_grid_optimum(&work->grid, BEST_OF_GRID, COST_ITERATIONS, median,
                                             work->scores, work->scratch);
    summary_row row = {&work->result->instances[best->family], setting_of(&work->grid, best),
                       .instances = count};
    for (size_t k = 0; k < count; k++) {
        row.solved += work->scores[k].successes > 0;
        row.unproven += !best[k].is_proven;
        row.success_rate += (double)work->scores[k].successes / (double)work->scores[k].mutations;
    }
    row.success_rate /= (double)count;
    double *medians[COSTS] = {&row.tts_iterations, &row.tts_seconds, &row.tts_total_seconds};
    for (cost_kind cost = 0; cost < COSTS; cost++) {
        for (size_t k = 0; k < count; k++)
            work->scores[k] =
                qgca_score_of(qgca_sums_added(best[k].halves[0], best[k].halves[1]), cost);
        *medians[cost] = qgca_tts_quantile(work->scores, count, median, work->scratch);
    }
    return row;
}

static qgca_status summarise(summariser *work, summary_rows *best, qgca_error *error) {
    const size_t *lengths = work->result->lengths;
    TRY(ALLOCATE(work->groups, lengths[TABLE_INSTANCES], error));
    TRY(ALLOCATE(work->scores, lengths[TABLE_INSTANCES], error));
    TRY(ALLOCATE(work->scratch, lengths[TABLE_INSTANCES], error));
    qgca_group_instances(work->result, work->groups);
    TRY(qgca_setting_numbers_start(lengths[TABLE_SETTINGS], &work->numbers, error));
    TRY(qgca_number_settings(work->result, &work->numbers, &work->input, error));
    for (size_t k = 0; k < lengths[TABLE_POINTS]; k++)
        TRY(add_cell(work, &work->result->points[k], error));
    qgca_fit_input_merge(&work->input);
    const fit_cell *cells = work->input.cells.items;
    for (size_t first = 0, end = 0; first < work->input.cells.count; first = end) {
        while (end < work->input.cells.count && cells[end].family == cells[first].family &&
               cells[end].name == cells[first].name)
            end++;
        TRY(make_grid(work, cells + first, cells + end, error));
        TRY(PUSH(*best, best_of_grid(work), error));
    }
    return QGCA_OK;
}

qgca_status qgca_best_settings(const study_result *result, summary_rows *best, qgca_error *error) {
    summariser work = {.result = result};
    qgca_status status = summarise(&work, best, error);
    qgca_fit_input_free(&work.input);
    qgca_setting_numbers_free(&work.numbers);
    free(work.groups);
    free(work.rivals.items);
    free(work.grid.settings.items);
    free(work.scores);
    free(work.scratch);
    return status;
}
