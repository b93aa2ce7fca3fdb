#include "result/guide_tables.h"
#include "result/table_reader.h"

typedef struct {
    h5_scope scope;
    hid_t file;
    guide_row *rows; /* sorted by key */
    qgca_strings strings;
} earlier_result;

static int by_key(const void *first, const void *second) {
    return COMPARE(((const guide_row *)first)->key, ((const guide_row *)second)->key);
}

static qgca_status load_levels(earlier_result *from, const guide_row *row, qgca_guidance *made,
                               qgca_error *error) {
    row_range range = {(size_t)row->first_level, (size_t)row->levels};
    qgca_status status = QGCA_OK;
    level_row *levels =
        qgca_table_read(from->file, TABLE_LEVELS, &range, &from->strings, &status, error);
    if (status == QGCA_OK) status = ALLOCATE(made->levels, range.count, error);
    for (size_t k = 0; status == QGCA_OK && k < range.count; k++)
        made->levels[made->level_count++] = levels[k].level;
    free(levels);
    return status;
}

static qgca_status load(earlier_result *from, const guide_row *row, const qgca_instance *instance,
                        qgca_guidance *made, qgca_error *error) {
    *made = (qgca_guidance){.report = row->report,
                            .angle_source = qgca_angle_source(row->angle_source)};
    qgca_status status = load_levels(from, row, made, error);
    row_range layers = {(size_t)row->first_layer, (size_t)row->layers};
    made->layers =
        qgca_table_read(from->file, TABLE_LAYERS, &layers, &from->strings, &status, error);
    made->depth = layers.count;
    row_range edges = {(size_t)row->first_correlation, (size_t)instance->m};
    double *values =
        qgca_table_read(from->file, TABLE_CORRELATIONS, &edges, &from->strings, &status, error);
    if (status == QGCA_OK)
        status = qgca_correlations_create(instance, values, &made->correlations, error);
    free(values);
    return status;
}

/* The earlier study did not know the planted state. */
static bool lacks_distances(const guide_row *row, const qgca_instance *instance) {
    return instance->planted_spins && row->levels > 0 && row->report.least_distance == QGCA_UNSET;
}

static qgca_status take_from(const char *path, earlier_result *from, qgca_study *study,
                             size_t *taken, qgca_error *error) {
    int64_t version = 0;
    qgca_status status = qgca_result_open(path, &from->scope, &from->file, &version, error);
    row_range all = ALL_ROWS;
    from->rows = qgca_table_read(from->file, TABLE_GUIDES, &all, &from->strings, &status, error);
    TRY(status);
    qsort(from->rows, all.count, sizeof *from->rows, by_key);
    for (size_t k = 0; k < study->instances.count; k++) {
        study_instance *instance = &study->instances.items[k];
        for (size_t g = 0; g < study->guides.count; g++) {
            study_guide *guide = &instance->guides[g];
            if (guide->origin != GUIDE_WANTED) continue;
            const guide_row *row = bsearch(&(guide_row){.key = guide->key}, from->rows, all.count,
                                           sizeof *row, by_key);
            if (!row || lacks_distances(row, instance->graph)) continue;
            TRY(load(from, row, study_visit(study, instance), &guide->made, error));
            TRY(qgca_study_keep_guide(study, instance, guide, GUIDE_REUSED, error));
            ++*taken;
        }
    }
    return QGCA_OK;
}

static qgca_status reuse_from(const char *path, qgca_study *study, qgca_error *error) {
    earlier_result from = {0};
    size_t taken = 0;
    qgca_status status = take_from(path, &from, study, &taken, error);
    free(from.rows);
    qgca_strings_free(&from.strings);
    TRY(qgca_result_close(path, &from.scope, status, error));
    if (taken > 0) return QGCA_OK;
    return qgca_strings_add(
        &study->warnings, NULL, error,
        "%s has no guide to reuse: the instance, the guide's parameters and its "
        "seed must be the same",
        path);
}

qgca_status qgca_reuse_guides(qgca_study *study, qgca_error *error) {
    for (size_t k = 0; k < study->reuse_guides.count; k++) {
        named_file result = study->reuse_guides.items[k];
        TRY_AT(reuse_from(result.path, study, error), error, "%s:%zu", study->path, result.line);
    }
    return qgca_study_caveats(study, GUIDE_REUSED, &study->warnings, error);
}
