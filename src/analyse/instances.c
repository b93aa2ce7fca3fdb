#include "analyse/instances.h"

#include <stdio.h>

#include "ensembles/ensemble.h"
#include "model/instance.h"

qgca_status qgca_subjects_start(size_t rows, subject_list *subjects, qgca_error *error) {
    *subjects = (subject_list){0};
    TRY(key_index_create(&subjects->index, rows, error));
    return ALLOCATE(subjects->distinct, rows, error);
}

void qgca_subjects_free(subject_list *subjects) {
    key_index_free(&subjects->index);
    free(subjects->distinct);
    free(subjects->of_row.items);
}

static qgca_status add(subject_list *subjects, const instance_row *row, table_window *edges,
                       qgca_error *error) {
    const void *listed = NULL;
    qgca_instance *instance = NULL;
    TRY(qgca_window_view(edges, (row_range){(size_t)row->first_edge, (size_t)row->m}, &listed,
                         error));
    TRY(qgca_instance_create((int32_t)row->n, listed, row->m, &instance, error));
    size_t number = key_index_of(&subjects->index, hash_text(instance->fingerprint, row->name));
    fit_subject offered = {row, row->reference_energy, row->reference_proven == 1,
                           .tolerance = instance->resolution * instance->unit};
    qgca_instance_free(instance);

    fit_subject *held = &subjects->distinct[number];
    if (!held->row || offered.reference < held->reference - held->tolerance)
        *held = offered;
    else if (offered.reference <= held->reference + held->tolerance)
        held->is_proven |= offered.is_proven;
    return PUSH(subjects->of_row, number, error);
}

qgca_status qgca_subjects_add(subject_list *subjects, const study_result *result,
                              table_window *edges, qgca_error *error) {
    for (size_t k = 0; k < result->lengths[TABLE_INSTANCES]; k++)
        TRY(add(subjects, &result->instances[k], edges, error));
    return QGCA_OK;
}

/* Whether the patterns of files can be one family, as where each matches a folder of one size. */
static qgca_status check_patterns(const subject_list *subjects, key_index *sizes, key_index *pairs,
                                  bool *are_one, qgca_error *error) {
    TRY(key_index_create(sizes, subjects->index.count, error));
    TRY(key_index_create(pairs, subjects->index.count, error));
    for (size_t k = 0; k < subjects->index.count; k++) {
        const instance_row *row = subjects->distinct[k].row;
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
    bool is_complete = (ensemble->takes & TAKES(degree)) && row->params.degree == row->n - 1;
    param_set of_size = TAKES(n) | TAKES(side) | TAKES(seed) | (is_complete ? TAKES(degree) : 0);
    *storage = qgca_ensemble_label(&row->params, ensemble->takes & ~of_size);
    size_t used = strlen(storage->text);
    if (is_complete) snprintf(storage->text + used, sizeof storage->text - used, "_complete");
    return storage->text;
}

static qgca_status name_families(subject_list *subjects, bool files_are_one, key_index *index,
                                 qgca_strings *families, qgca_error *error) {
    TRY(key_index_create(index, subjects->index.count, error));
    for (size_t k = 0; k < subjects->index.count; k++) {
        fit_subject *subject = &subjects->distinct[k];
        ensemble_label storage;
        const char *name = family_of(subject->row, files_are_one, &storage);
        subject->family = key_index_of(index, hash_text(0, name));
        if (subject->family == families->count)
            TRY(qgca_strings_add(families, NULL, error, "%s", name));
    }
    return QGCA_OK;
}

qgca_status qgca_subjects_sort_out(subject_list *subjects, qgca_strings *families,
                                   qgca_error *error) {
    key_index scratch[3] = {0};
    bool files_are_one = false;
    qgca_status status = check_patterns(subjects, &scratch[0], &scratch[1], &files_are_one, error);
    if (status == QGCA_OK)
        status = name_families(subjects, files_are_one, &scratch[2], families, error);
    for (size_t k = 0; k < COUNT_OF(scratch); k++) key_index_free(&scratch[k]);
    return status;
}
