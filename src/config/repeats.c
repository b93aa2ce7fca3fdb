/* Overlapping entries would count the very same mutations twice. */
#include "base/key_set.h"
#include "config/steps.h"

static qgca_status warn(qgca_study *study, size_t dropped, const char *what, qgca_error *error) {
    if (dropped == 0) return QGCA_OK;
    return qgca_strings_add(&study->warnings, NULL, error, "%s: repeated %s run once (%zu dropped)",
                            study->path, what, dropped);
}

static qgca_status drop_settings(qgca_study *study, key_set *seen, qgca_error *error) {
    size_t total = study->settings.count;
    TRY(key_set_create(seen, total, error));
    study->settings.count = 0;
    for (size_t k = 0; k < total; k++) {
        study_setting setting = study->settings.items[k];
        uint64_t hash = hash_word(setting.key, (uint64_t)setting.params.mutations);
        if (!key_set_add(seen, key_of_hash(hash_text(hash, setting.name)))) continue;
        study->settings.items[study->settings.count++] = setting;
    }
    return warn(study, total - study->settings.count, "settings", error);
}

static qgca_status drop_instances(qgca_study *study, key_set *seen, qgca_error *error) {
    size_t total = study->instances.count;
    TRY(key_set_create(seen, total, error));
    study->instances.count = 0;
    for (size_t k = 0; k < total; k++) {
        study_instance instance = study->instances.items[k];
        if (key_set_add(seen, key_of_hash(hash_text(instance.fingerprint, instance.name)))) {
            study->instances.items[study->instances.count++] = instance;
            continue;
        }
        qgca_spill_free_instance(study->store, instance.graph);
        free(instance.variables.names);
    }
    return warn(study, total - study->instances.count, "instances", error);
}

/* Files of one name in different folders go by their paths. */
static qgca_status tell_namesakes_apart(qgca_study *study, key_set *seen, qgca_error *error) {
    enum { SEEN_ONCE, SEEN_AGAIN };
    TRY(key_set_create(seen, study->instances.count, error));
    for (size_t k = 0; k < study->instances.count; k++) {
        const char *name = study->instances.items[k].name;
        if (!key_set_add(seen, key_of_hash(hash_text(SEEN_ONCE, name))))
            key_set_add(seen, key_of_hash(hash_text(SEEN_AGAIN, name)));
    }
    for (size_t k = 0; k < study->instances.count; k++) {
        study_instance *instance = &study->instances.items[k];
        if (instance->file && key_set_has(seen, key_of_hash(hash_text(SEEN_AGAIN, instance->name))))
            instance->name = instance->file;
    }
    return QGCA_OK;
}

qgca_status qgca_study_drop_repeats(qgca_study *study, qgca_error *error) {
    qgca_status (*const passes[])(qgca_study *, key_set *, qgca_error *) = {
        drop_settings, drop_instances, tell_namesakes_apart};
    for (size_t k = 0; k < COUNT_OF(passes); k++) {
        key_set seen = {0};
        qgca_status status = passes[k](study, &seen, error);
        free(seen.slots);
        TRY(status);
    }
    return QGCA_OK;
}
