#include "journal/added_points.h"

#include "journal/snapshot.h"

_Static_assert(sizeof(size_t) == WORD_BYTES, "an instance's number is stored as a word");

void qgca_put_added_points(packet *out, const study_setting *setting, const size_t *instances,
                           size_t count) {
    qgca_put_word(out, setting->samples + 2 * setting->origin.stage);
    if (setting->origin.stage == STAGE_TUNED) {
        qgca_put_text(out, setting->origin.tuned);
        qgca_put_text(out, setting->origin.extend);
    }
    qgca_put_setting(out, setting);
    qgca_put_list(out, instances, count, sizeof *instances);
}

qgca_status qgca_put_all_added_points(packet *out, const qgca_study *study, qgca_error *error) {
    size_t *instances = NULL;
    TRY(ALLOCATE(instances, study->instances.count, error));
    for (size_t setting = study->grid_settings; setting < study->settings.count; setting++) {
        size_t count = 0;
        for (uint32_t k = 0; k < study->instances.count; k++)
            if (qgca_study_has_point(study, (point_id){k, (uint32_t)setting}))
                instances[count++] = k;
        qgca_put_added_points(out, &study->settings.items[setting], instances, count);
    }
    free(instances);
    return QGCA_OK;
}

qgca_status qgca_get_added_points(packet_reader in, const renumbering *numbers, qgca_study *study,
                                  qgca_error *error) {
    while (in.left > 0) {
        uint64_t kind = qgca_get_word(&in);
        in.failed |= kind / 2 >= STAGES;
        study_setting setting = {.samples = kind % 2,
                                 .origin.stage = (setting_stage)(kind / 2 % STAGES)};
        const char **texts[] = {&setting.origin.tuned, &setting.origin.extend};
        for (size_t k = 0; setting.origin.stage == STAGE_TUNED && k < COUNT_OF(texts); k++)
            TRY(qgca_strings_add(&study->strings, texts[k], error, "%s", qgca_get_text(&in)));
        TRY(qgca_get_setting(&in, study, &setting, error));
        size_t count = 0;
        const size_t *instances = qgca_get_list(&in, &count, sizeof *instances);
        TRY(reader_status(&in, error));
        size_t index = 0;
        TRY(qgca_study_add_setting(study, setting, &index, error));
        for (size_t k = 0; k < count; k++) {
            size_t instance = instances[k];
            if (numbers) TRY(qgca_renumber_instance(numbers, &instance, error));
            if (instance >= study->instances.count) return REFUSE(error, "it had more instances");
            TRY(qgca_study_add_point(study, (point_id){(uint32_t)instance, (uint32_t)index},
                                     error));
        }
    }
    qgca_study_sort_points(study);
    return QGCA_OK;
}
