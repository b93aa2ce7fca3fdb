#include "store/result_writer.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "qgca/version.h"
#include "store/chain_writer.h"
#include "store/guide_tables.h"
#include "store/references.h"
#include "study/setting.h"

typedef struct {
    const journal *log;
    size_t next_slice;
    table_writer tables[TABLE_COUNT];
    int64_t *guide_rows;            /* of the current instance */
    ARRAY(qgca_mutation) mutations; /* of the current point */
    ARRAY(int8_t) spins;
} result_writer;

static int64_t format_for(const qgca_study *study) {
    return study->settings.count > study->optimiser_count ? FORMAT_WITH_SAMPLERS
                                                          : FORMAT_OF_OPTIMISERS;
}

static qgca_status write_attributes(hid_t file, const qgca_study *study, const launch_info *launch,
                                    qgca_error *error) {
    char now[32];
    struct tm parts;
    if (!gmtime_r(&(time_t){time(NULL)}, &parts) || !strftime(now, sizeof now, "%FT%TZ", &parts))
        return FAIL(error, QGCA_SYSTEM_ERROR, "cannot read the date");
    const char *const texts[][2] = {
        {"format", RESULT_FORMAT},
        {"qgca_version", qgca_version()},
        {"commit", qgca_commit()},
        {"compiler", qgca_compiler()},
        {"created", now},
        {"command", launch->command},
        {"mpi_library", launch->mpi_library},
        {"config", study->file.text},
    };
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        TRY(qgca_h5_put_attribute(file, texts[k][0], CELL_TEXT, &texts[k][1], error));
    TRY(qgca_h5_put_attribute(file, "format_version", CELL_INTEGER, &(int64_t){format_for(study)},
                              error));
    TRY(qgca_h5_put_attribute(file, "mpi_ranks", CELL_INTEGER, &launch->ranks, error));
    TRY(qgca_h5_put_attribute(file, "wall_seconds", CELL_REAL, &launch->wall_seconds, error));
    return qgca_h5_put_attribute(file, "tts_confidence", CELL_REAL, &(double){QGCA_TTS_CONFIDENCE},
                                 error);
}

static qgca_status create_tables(result_writer *out, hid_t file, qgca_error *error) {
    const qgca_study *study = out->log->study;
    size_t instances = study->instances.count;
    size_t samplers = study->settings.count - study->optimiser_count;
    size_t lengths[TABLE_COUNT] = {
        [TABLE_INSTANCES] = instances,
        [TABLE_SETTINGS] = study->optimiser_count,
        [TABLE_POINTS] = instances * study->optimiser_count,
        [TABLE_RANKS] = out->log->ranks.count,
        [TABLE_SAMPLE_SETTINGS] = samplers,
        [TABLE_SAMPLE_POINTS] = instances * samplers,
        [TABLE_AUTOCORRELATIONS] = OPEN_ENDED,
        [TABLE_MAGNETIZATIONS] = OPEN_ENDED,
        [TABLE_CLUSTER_SIZES] = OPEN_ENDED,
        [TABLE_TRACES] = OPEN_ENDED,
    };
    for (size_t k = 0; k < instances; k++) {
        const qgca_instance *instance = study->instances.items[k].instance;
        lengths[TABLE_EDGES] += (size_t)qgca_instance_m(instance);
        lengths[TABLE_STATES] += (size_t)qgca_instance_n(instance) * study->optimiser_count;
        qgca_count_guide_rows(study, &study->instances.items[k], lengths);
    }
    for (size_t k = 0; k < study->settings.count; k++) {
        const study_setting *setting = &study->settings.items[k];
        lengths[setting->samples ? TABLE_CHAINS : TABLE_MUTATIONS] +=
            (size_t)setting->params.mutations * instances;
    }
    for (table_id table = 0; table < tables_in_format(format_for(study)); table++)
        TRY(qgca_table_create(file, qgca_table_layout(table), lengths[table], &out->tables[table],
                              error));
    return QGCA_OK;
}

static qgca_status append(result_writer *out, table_id table, const void *rows, size_t count,
                          qgca_error *error) {
    return qgca_table_append(&out->tables[table], rows, count, error);
}

/* Joins the point's slices. Among equal states the earliest is kept, as within a slice. */
static qgca_status load_point(result_writer *out, size_t index, study_point point,
                              qgca_error *error) {
    const journal *log = out->log;
    TRY(RESERVE(out->mutations, (size_t)point.setting->params.mutations, error));
    TRY(RESERVE(out->spins, (size_t)qgca_instance_n(point.subject->instance), error));
    const stored_slice *best = &log->slices.items[out->next_slice];
    for (; out->next_slice < log->slices.count; out->next_slice++) {
        const stored_slice *stored = &log->slices.items[out->next_slice];
        if (stored->part.point != index) break;
        TRY(qgca_journal_load(log, stored, out->mutations.items + stored->part.first, NULL, error));
        if (stored->lowest_energy < best->lowest_energy) best = stored;
    }
    return qgca_journal_load(log, best, NULL, out->spins.items, error);
}

static qgca_status write_point(result_writer *out, verdict settled, qgca_error *error) {
    int64_t number = table_next_row(&out->tables[TABLE_POINTS]);
    size_t index = out->log->slices.items[out->next_slice].part.point;
    const qgca_study *study = out->log->study;
    study_point point = qgca_study_point(study, index);
    const qgca_instance *instance = point.subject->instance;
    TRY(load_point(out, index, point, error));

    qgca_params params = point.setting->params;
    qgca_resolve_betas(instance, &params);
    point_row row = {
        .instance = point.subject - study->instances.items,
        .setting = point.setting - study->settings.items,
        .guide = out->guide_rows[point.setting->guide_index],
        .first_mutation = table_next_row(&out->tables[TABLE_MUTATIONS]),
        .first_spin = table_next_row(&out->tables[TABLE_STATES]),
        .beta_start = params.beta_start,
        .beta_final = params.beta_final,
        .outcome = qgca_outcome_of(instance, out->mutations.items, (size_t)params.mutations,
                                   settled.lowest.energy),
        .rounded = {QGCA_ROUNDING_FIELDS(BLANK_FIELD)},
        .guide_seconds = point.source->made.report.guide_seconds,
    };
    row.tts_total_seconds = row.outcome.tts_seconds + row.guide_seconds;
    if (qgca_setting_is_timed(&point.setting->params))
        row.rounded = point.source->rounded[point.setting->timed_index];
    row.timed =
        qgca_timed_quality_of(instance, &row.rounded, settled.lowest.energy, settled.highest);
    row.best_cut = qgca_cut_from_energy(instance, row.outcome.best_energy);
    if (qgca_energy(instance, out->spins.items) != row.outcome.best_energy)
        return FAIL(error, QGCA_INTERNAL_ERROR,
                    "internal error: a best state of %s does not have its recorded energy",
                    point.subject->name);
    for (int64_t k = 0; k < params.mutations; k++)
        TRY(append(out, TABLE_MUTATIONS, &(mutation_row){number, out->mutations.items[k]}, 1,
                   error));
    TRY(append(out, TABLE_STATES, out->spins.items, (size_t)qgca_instance_n(instance), error));
    return append(out, TABLE_POINTS, &row, 1, error);
}

static qgca_status write_instance(result_writer *out, const study_instance *subject,
                                  qgca_error *error) {
    const qgca_instance *instance = subject->instance;
    size_t cursor = out->next_slice;
    int64_t best_point = 0;
    verdict settled = qgca_verdict_at(out->log, &cursor, &best_point);
    qgca_reference reference = settled.lowest;
    instance_row row = {
        .name = subject->name,
        .group = subject->group,
        .file = subject->file,
        .n = qgca_instance_n(instance),
        .m = qgca_instance_m(instance),
        .first_edge = table_next_row(&out->tables[TABLE_EDGES]),
        .weight_sum = qgca_energy_from_cut(instance, 0),
        .given_energy = subject->known.kind == REFERENCE_STUDY_BEST ? NAN : subject->known.energy,
        .reference_energy = reference.energy,
        .reference_kind = qgca_reference_kinds[reference.kind],
        .reference_proven = reference_is_proven(reference),
        .highest_energy = settled.highest,
        .highest_proven = isnan(settled.highest) ? QGCA_UNSET : settled.highest_proven,
        .best_point = best_point,
        .params = subject->params,
    };
    TRY(append(out, TABLE_INSTANCES, &row, 1, error));
    TRY(append(out, TABLE_EDGES, qgca_instance_edges(instance), (size_t)row.m, error));
    const qgca_study *study = out->log->study;
    TRY(qgca_write_guides(study, subject, settled, out->tables, out->guide_rows, error));
    for (size_t k = 0; k < study->optimiser_count; k++) TRY(write_point(out, settled, error));
    for (size_t k = study->optimiser_count; k < study->settings.count; k++) {
        int64_t guide = out->guide_rows[study->settings.items[k].guide_index];
        TRY(qgca_write_sample_point(out->log, &out->next_slice, guide, out->tables, error));
    }
    return QGCA_OK;
}

static qgca_status write_tables(result_writer *out, hid_t file, qgca_error *error) {
    const qgca_study *study = out->log->study;
    TRY(ALLOCATE(out->guide_rows, study->guides.count, error));
    TRY(create_tables(out, file, error));
    TRY(append(out, TABLE_RANKS, out->log->ranks.items, out->log->ranks.count, error));
    for (size_t k = 0; k < study->settings.count; k++) {
        const study_setting *setting = &study->settings.items[k];
        TRY(append(out, setting->samples ? TABLE_SAMPLE_SETTINGS : TABLE_SETTINGS,
                   &(setting_row){setting->name, setting->params}, 1, error));
    }
    for (size_t k = 0; k < study->instances.count; k++)
        TRY(write_instance(out, &study->instances.items[k], error));
    return QGCA_OK;
}

static qgca_status sort_and_check_complete(journal *log, qgca_error *error) {
    slice_list missing = {0};
    qgca_status status = qgca_journal_missing(log, &missing, error);
    free(missing.items);
    if (status != QGCA_OK || missing.count == 0) return status;
    return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: the journal lacks some mutations");
}

qgca_status qgca_result_write(const char *path, journal *log, const launch_info *launch,
                              qgca_error *error) {
    TRY(sort_and_check_complete(log, error));
    result_writer out = {.log = log};
    h5_scope scope = {0};
    hid_t file = H5I_INVALID_HID;
    qgca_status status = qgca_h5_open_file(path, H5_CREATE, &scope, &file, error);
    if (status == QGCA_OK) status = write_attributes(file, log->study, launch, error);
    if (status == QGCA_OK) status = write_tables(&out, file, error);
    for (table_id table = 0; table < TABLE_COUNT; table++)
        status = qgca_table_close(&out.tables[table], status, error);
    free(out.guide_rows);
    free(out.mutations.items);
    free(out.spins.items);
    TRY_AT(qgca_h5_close(&scope, status, error), error, "%s: cannot write", path);
    return QGCA_OK;
}
