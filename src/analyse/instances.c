#include "analyse/instances.h"

#include <stdio.h>

#include "ensembles/ensemble.h"
#include "model/instance.h"

qgca_status qgca_fit_instances_start(size_t rows, fit_instances *instances, qgca_error *error) {
    *instances = (fit_instances){0};
    TRY(key_index_create(&instances->index, rows, error));
    return ALLOCATE(instances->distinct, rows, error);
}

void qgca_fit_instances_free(fit_instances *instances) {
    key_index_free(&instances->index);
    free(instances->distinct);
    free(instances->of_row.items);
}

static qgca_status add(fit_instances *instances, const instance_row *row, table_window *edges,
                       qgca_error *error) {
    qgca_instance *instance = NULL;
    if (edges) TRY(qgca_instance_of_row(row, edges, &instance, error));
    size_t number = key_index_of(
        &instances->index,
        hash_text(instance ? instance->fingerprint : instances->of_row.count, row->name));
    fit_instance offered = {row, row->reference_energy, row->reference_proven == 1,
                            .tolerance = instance ? instance->resolution * instance->unit : 0};
    qgca_instance_free(instance);

    fit_instance *held = &instances->distinct[number];
    if (!held->row || offered.reference < held->reference - held->tolerance)
        *held = offered;
    else if (offered.reference <= held->reference + held->tolerance)
        held->is_proven |= offered.is_proven;
    return PUSH(instances->of_row, number, error);
}

qgca_status qgca_fit_instances_add(fit_instances *instances, const study_result *result,
                                   table_window *edges, qgca_error *error) {
    for (size_t k = 0; k < result->lengths[TABLE_INSTANCES]; k++)
        TRY(add(instances, &result->instances[k], edges, error));
    return QGCA_OK;
}

/* Whether the patterns of files can be one family, as where each matches a folder of one size. */
static qgca_status check_patterns(const fit_instances *instances, key_index *sizes,
                                  key_index *pairs, bool *are_one, qgca_error *error) {
    TRY(key_index_create(sizes, instances->index.count, error));
    TRY(key_index_create(pairs, instances->index.count, error));
    for (size_t k = 0; k < instances->index.count; k++) {
        const instance_row *row = instances->distinct[k].row;
        if (!*row->file) continue;
        key_index_of(sizes, hash_word(0, (uint64_t)row->n));
        key_index_of(pairs, hash_text((uint64_t)row->n, row->group));
    }
    *are_one = sizes->count == pairs->count;
    return QGCA_OK;
}

static const char *family_of(const instance_row *row, bool files_are_one, ensemble_label *storage) {
    const qgca_entry *ensemble = qgca_registry_lookup(&qgca_ensembles, row->params.generate);
    if (!ensemble) return files_are_one ? "files" : row->group;
    bool is_complete = ensemble->takes.degree && row->params.degree == row->n - 1;
    param_set of_size = {.n = true, .side = true, .seed = true, .degree = is_complete};
    *storage = qgca_ensemble_label(&row->params, qgca_params_except(ensemble->takes, of_size));
    size_t used = strlen(storage->text);
    if (is_complete) snprintf(storage->text + used, sizeof storage->text - used, "_complete");
    return storage->text;
}

static qgca_status name_families(fit_instances *instances, bool files_are_one, key_index *index,
                                 qgca_strings *families, qgca_error *error) {
    TRY(key_index_create(index, instances->index.count, error));
    for (size_t k = 0; k < instances->index.count; k++) {
        fit_instance *distinct = &instances->distinct[k];
        ensemble_label storage;
        const char *name = family_of(distinct->row, files_are_one, &storage);
        distinct->family = key_index_of(index, hash_text(0, name));
        if (distinct->family == families->count)
            TRY(qgca_strings_add(families, NULL, error, "%s", name));
    }
    return QGCA_OK;
}

qgca_status qgca_fit_instances_sort_out(fit_instances *instances, qgca_strings *families,
                                        qgca_error *error) {
    key_index scratch[3] = {0};
    bool files_are_one = false;
    qgca_status status = check_patterns(instances, &scratch[0], &scratch[1], &files_are_one, error);
    if (status == QGCA_OK)
        status = name_families(instances, files_are_one, &scratch[2], families, error);
    for (size_t k = 0; k < COUNT_OF(scratch); k++) key_index_free(&scratch[k]);
    return status;
}
