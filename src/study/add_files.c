/* Instances from files, and their known energies. */
#include <string.h>

#include "base/params.h"
#include "base/paths.h"
#include "formats/reference_table.h"
#include "qgca/formats.h"
#include "study/steps.h"

/* A wide pattern may catch the study and its table too. */
static bool is_instance(const qgca_study *study, const char *path, const char *table_path) {
    return !qgca_same_file(path, study->file.path) &&
           !(table_path && qgca_same_file(path, table_path));
}

static qgca_status add_matches(qgca_study *study, const char *pattern, const char *table_path,
                               qgca_strings *matches, qgca_error *error) {
    const char *path = NULL;
    TRY(qgca_document_path(&study->file, pattern, &study->strings, &path, error));
    size_t folder_length = strlen(path) - strlen(pattern);
    TRY(qgca_paths_match(path, folder_length, matches, error));

    size_t before = study->instances.count;
    study_instance added = {.group = pattern};
    qgca_params_clear(&added.params, ALL_PARAMS);
    for (size_t k = 0; k < matches->count; k++) {
        const char *match = matches->items[k];
        if (!is_instance(study, match, table_path)) continue;
        TRY(qgca_strings_add(&study->strings, &added.file, error, "%s", match + folder_length));
        added.name = qgca_path_name(added.file);
        TRY(qgca_instance_read(match, &added.instance, error));
        TRY(qgca_study_add_instance(study, added, error));
    }
    if (study->instances.count == before)
        return REFUSE(error, "no instance file matches '%s'", path);
    return QGCA_OK;
}

static qgca_status add_patterns(qgca_study *study, const yaml_node_t *files, const char *table_path,
                                qgca_error *error) {
    const document *file = &study->file;
    TRY(qgca_node_require(file, files, "files", error));
    for (size_t k = 0; k < qgca_node_count(files); k++) {
        const yaml_node_t *item = qgca_node_item(file, files, k);
        const char *pattern = NULL;
        TRY(qgca_node_text(file, item, "files", &pattern, error));
        qgca_strings matches = {0};
        qgca_status status = add_matches(study, pattern, table_path, &matches, error);
        qgca_strings_free(&matches);
        TRY_AT_NODE(status, file, item, error);
    }
    return QGCA_OK;
}

/* Without a gauge, the state that was planted is all spins up. */
static qgca_status plant_if_all_up(study_instance *subject, qgca_error *error) {
    qgca_instance *instance = subject->instance;
    double all_up = qgca_energy_from_cut(instance, 0);
    if (subject->known.kind != REFERENCE_PLANTED ||
        qgca_unround_energy(instance, subject->known.energy, all_up) != all_up)
        return QGCA_OK;
    int8_t *spins = NULL;
    TRY(ALLOCATE(spins, instance->n, error));
    memset(spins, 1, (size_t)instance->n);
    qgca_status status = qgca_instance_plant(instance, spins, error);
    free(spins);
    return status;
}

static qgca_status look_up_references(qgca_study *study, size_t first, const reference_table *table,
                                      qgca_error *error) {
    const char *missing = NULL;
    size_t missing_count = 0;
    for (size_t k = first; k < study->instances.count; k++) {
        study_instance *subject = &study->instances.items[k];
        const char *stem = NULL;
        TRY(qgca_strings_add(&study->strings, &stem, error, "%.*s",
                             (int)qgca_stem_length(subject->name), subject->name));
        const qgca_instance *instance = study_visit(study, subject);
        if (qgca_reference_table_find(table, subject->name, instance, &subject->known) ||
            qgca_reference_table_find(table, stem, instance, &subject->known))
            TRY(plant_if_all_up(subject, error));
        else if (missing_count++ == 0)
            missing = subject->name;
    }
    if (!missing) return QGCA_OK;
    return qgca_strings_add(&study->warnings, NULL, error,
                            "%s has no row for %zu of the files, such as '%s'", table->file.path,
                            missing_count, missing);
}

qgca_status qgca_study_add_files(qgca_study *study, const yaml_node_t *files,
                                 const yaml_node_t *references, qgca_error *error) {
    if (!references) return add_patterns(study, files, NULL, error);
    const char *path = NULL;
    size_t first = study->instances.count;
    TRY(qgca_node_text(&study->file, references, "references", &path, error));
    TRY(qgca_document_path(&study->file, path, &study->strings, &path, error));
    TRY(add_patterns(study, files, path, error));

    reference_table table;
    qgca_status status = qgca_reference_table_read(path, &table, error);
    if (status == QGCA_OK) status = look_up_references(study, first, &table, error);
    qgca_reference_table_free(&table);
    TRY_AT_NODE(status, &study->file, references, error);
    return QGCA_OK;
}
