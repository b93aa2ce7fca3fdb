#include "result/guide_tables.h"

static bool has_row(const study_guide *guide) {
    return guide->origin != GUIDE_NONE && guide->origin != GUIDE_WANTED;
}

void qgca_count_guide_rows(const qgca_study *study, const study_instance *instance,
                           size_t lengths[TABLE_COUNT]) {
    for (const study_guide *guide = instance->guides;
         guide < instance->guides + study->guides.count; guide++) {
        if (!has_row(guide)) continue;
        lengths[TABLE_GUIDES]++;
        lengths[TABLE_CORRELATIONS] += (size_t)instance->graph->m;
        lengths[TABLE_LEVELS] += guide->made.level_count;
        lengths[TABLE_LAYERS] += guide->made.depth;
    }
}

static qgca_status write_guide(const qgca_instance *instance, const study_guide *guide,
                               verdict settled, guide_row row, table_writer *tables,
                               qgca_error *error) {
    static const char *const origins[] = {
        [GUIDE_COMPUTED] = "computed", [GUIDE_READ] = "read", [GUIDE_REUSED] = "reused"};
    const qgca_guidance *made = &guide->made;
    row.key = guide->key;
    row.first_correlation = table_next_row(&tables[TABLE_CORRELATIONS]);
    row.first_level = table_next_row(&tables[TABLE_LEVELS]);
    row.levels = (int64_t)made->level_count;
    row.first_layer = table_next_row(&tables[TABLE_LAYERS]);
    row.layers = (int64_t)made->depth;
    row.guide_origin = origins[guide->origin];
    row.file_format = made->file_format;
    row.angle_source = made->angle_source;
    row.report = made->report;
    row.quality = qgca_quality_of(instance, made, settled.lowest.energy, settled.highest);
    for (size_t k = 0; k < made->level_count; k++) {
        level_row level = {table_next_row(&tables[TABLE_GUIDES]), made->levels[k],
                           qgca_approximation_ratio(made->levels[k].energy, settled.lowest.energy,
                                                    settled.highest)};
        TRY(qgca_table_append(&tables[TABLE_LEVELS], &level, 1, error));
    }
    TRY(qgca_table_append(&tables[TABLE_LAYERS], made->layers, made->depth, error));
    TRY(qgca_table_append(&tables[TABLE_CORRELATIONS], qgca_correlations_values(made->correlations),
                          (size_t)instance->m, error));
    return qgca_table_append(&tables[TABLE_GUIDES], &row, 1, error);
}

qgca_status qgca_write_guides(const qgca_study *study, const study_instance *instance,
                              verdict settled, table_writer tables[TABLE_COUNT], int64_t *rows,
                              qgca_error *error) {
    for (size_t g = 0; g < study->guides.count; g++) {
        rows[g] = QGCA_UNSET;
        if (!has_row(&instance->guides[g])) continue;
        rows[g] = table_next_row(&tables[TABLE_GUIDES]);
        const guide_setting *setting = &study->guides.items[g];
        guide_row row = {.instance = table_next_row(&tables[TABLE_INSTANCES]),
                         .params = first_user(study, g)->params};
        if (!setting->kind->entry.takes.seed) row.params.seed = 0;
        TRY(write_guide(study_visit(study, instance), &instance->guides[g], settled, row, tables,
                        error));
    }
    return QGCA_OK;
}
