/* What one or more results hold for a fit: every point, scored against the fit's target. */
#ifndef QGCA_ANALYSE_FIT_INPUT_H
#define QGCA_ANALYSE_FIT_INPUT_H

#include "base/key_index.h"
#include "result/fit_tables.h"
#include "result/result_reader.h"

/* Settings that agree in these are one: to pick the best seed would be to pick luck. */
#define TELLING_PARAMS                                                                             \
    qgca_params_except(qgca_params_in(GROUP_ANNEAL),                                               \
                       PARAMS(.seed = true, .mutations = true, .timed_rounding = true))

/* A lucky start would have a TTS of no iterations, and win every grid. */
static inline bool may_be_best(const qgca_params *setting) {
    return setting->sweeps > 0;
}

/* Sums over some mutations. */
typedef struct {
    int64_t mutations, successes;
    double iterations, seconds, energy;
    double guide_seconds; /* counted for each mutation, as seeds may bring different guides */
} mutation_sums;

/* One setting on one instance. Families, names, settings and instances are numbered across all the
 * files, in the order in which they first appear. */
typedef struct {
    size_t family, name;
    int64_t n;
    size_t setting, instance;
    uint64_t seed;
    bool is_proven;
    mutation_sums halves[2]; /* the mutations of even and of odd number */
} fit_cell;

/* Starts empty when zeroed. */
typedef struct {
    ARRAY(fit_cell) cells;
    ARRAY(const setting_row *) settings;
    qgca_strings families;
    size_t costs; /* COSTS, or 1 where the seconds cannot be compared */
    ARRAY(study_result) results;
} fit_input;

/* Numbers names and settings across results. Starts empty when zeroed. */
typedef struct {
    key_index names, settings;
    ARRAY(fit_cell) cells; /* for each row of the last result's /settings, with no sums yet */
} setting_numbers;

/* `most` counts the settings of all the results. Free the numbers even if this fails. */
qgca_status qgca_setting_numbers_start(size_t most, setting_numbers *numbers, qgca_error *error);
qgca_status qgca_number_settings(const study_result *result, setting_numbers *numbers,
                                 fit_input *input, qgca_error *error);
void qgca_setting_numbers_free(setting_numbers *numbers);

/* Reads `report->files`, and adds the report's points. Free the input even if this fails. */
qgca_status qgca_fit_input_read(const qgca_params *params, fit_input *input, fit_report *report,
                                qgca_error *error);
void qgca_fit_input_free(fit_input *input);

/* Sorts the cells by their fields, in the order above. Cells that differ only in their seed become
 * one, and of those that repeat each other's mutations, the one with most is kept. */
void qgca_fit_input_merge(fit_input *input);

mutation_sums qgca_sums_added(mutation_sums a, mutation_sums b);
qgca_score qgca_score_of(mutation_sums sums, cost_kind cost);

#endif
