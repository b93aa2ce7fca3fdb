/* Each instance has each distinct guide once, and it serves every setting that has it. */
#include <limits.h>
#include <string.h>

#include "base/hash.h"
#include "base/paths.h"
#include "config/steps.h"
#include "study/setting.h"

qgca_status qgca_study_list_guides(qgca_study *study, qgca_error *error) {
    for (size_t k = 0; k < study->settings.count; k++) {
        study_setting *setting = &study->settings.items[k];
        guide_setting guide = {.first_user = setting};
        if (setting->params.guide) {
            TRY(qgca_guide_accept(&setting->params, &guide.kind, error));
            guide.key = qgca_guide_key(&setting->params, guide.kind);
        }
        size_t index = 0;
        while (index < study->guides.count && study->guides.items[index].key != guide.key) index++;
        if (index == study->guides.count) TRY(PUSH(study->guides, guide, error));
        setting->guide_index = index;
        if (!qgca_setting_is_timed(&setting->params)) continue;
        guide_setting *shared = &study->guides.items[index];
        setting->timed_index = shared->timed_count++;
        shared->timed_key = hash_word(hash_word(shared->timed_key, setting->key),
                                      (uint64_t)setting->params.mutations);
    }
    return QGCA_OK;
}

qgca_status qgca_study_start_guides(const qgca_study *study, study_instance *instance,
                                    qgca_error *error) {
    TRY(ALLOCATE(instance->guides, study->guides.count, error));
    for (size_t g = 0; g < study->guides.count; g++) {
        const guide_setting *wanted = &study->guides.items[g];
        study_guide *guide = &instance->guides[g];
        guide->key = hash_word(instance->fingerprint, wanted->key);
        if (wanted->kind && wanted->kind->needs) guide->origin = GUIDE_WANTED;
        if (wanted->timed_count == 0) continue;
        TRY(ALLOCATE(guide->annealed_seconds, wanted->timed_count, error));
        TRY(ALLOCATE(guide->rounded, wanted->timed_count, error));
    }
    return QGCA_OK;
}

qgca_status qgca_study_keep_guide(qgca_study *study, const study_instance *instance,
                                  study_guide *guide, guide_origin origin, qgca_error *error) {
    guide->origin = origin;
    return qgca_spill_guidance(study->store, instance->graph, &guide->made, error);
}

static const char name_mark[] = "{name}";
static const char stem_mark[] = "{stem}";

static qgca_status fill_in(const char *pattern, const study_instance *instance, char path[PATH_MAX],
                           qgca_error *error) {
    size_t used = 0;
    while (*pattern) {
        const char *piece = pattern;
        size_t length = 1;
        if (strncmp(pattern, name_mark, strlen(name_mark)) == 0) {
            piece = instance->name;
            length = strlen(piece);
            pattern += strlen(name_mark);
        } else if (strncmp(pattern, stem_mark, strlen(stem_mark)) == 0) {
            piece = instance->name;
            const char *last = qgca_path_name(piece);
            length =
                instance->file ? (size_t)(last - piece) + qgca_stem_length(last) : strlen(piece);
            pattern += strlen(stem_mark);
        } else {
            pattern++;
        }
        if (used + length >= PATH_MAX) return REFUSE(error, "guide_file is too long");
        memcpy(path + used, piece, length);
        used += length;
    }
    path[used] = '\0';
    return QGCA_OK;
}

static qgca_status read_guide(qgca_study *study, const study_instance *instance, qgca_params params,
                              study_guide *guide, qgca_error *error) {
    char path[PATH_MAX];
    TRY(fill_in(params.guide_file, instance, path, error));
    TRY(qgca_document_path(&study->file, path, &study->strings, &params.guide_file, error));
    TRY(qgca_guide_compute(study_visit(study, instance), &params, &guide->made, error));
    return qgca_study_keep_guide(study, instance, guide, GUIDE_READ, error);
}

static qgca_status add_guide(qgca_study *study, const study_instance *instance,
                             const guide_setting *wanted, study_guide *guide, qgca_error *error) {
    const qgca_params *params = &wanted->first_user->params;
    if (params->guide_file) return read_guide(study, instance, *params, guide, error);
    if (guide->origin != GUIDE_WANTED) return QGCA_OK;
    guide_needs needs;
    return wanted->kind->needs(study_visit(study, instance), params, &needs, error);
}

/* Complete graphs of one size would all accept the same file. */
static qgca_status warn_if_shared(qgca_study *study, const study_setting *user, qgca_error *error) {
    const char *path = user->params.guide_file;
    if (!path || study->instances.count == 1 || strstr(path, name_mark) || strstr(path, stem_mark))
        return QGCA_OK;
    return qgca_strings_add(&study->warnings, NULL, error,
                            "%s:%zu: one guide_file guides every instance; write %s or %s in it "
                            "for a file each",
                            study->file.path, node_line(user->entry), name_mark, stem_mark);
}

qgca_status qgca_study_add_guides(qgca_study *study, qgca_error *error) {
    TRY(qgca_study_list_guides(study, error));
    for (size_t k = 0; k < study->instances.count; k++) {
        study_instance *instance = &study->instances.items[k];
        TRY(qgca_study_start_guides(study, instance, error));
        for (size_t g = 0; g < study->guides.count; g++) {
            const guide_setting *wanted = &study->guides.items[g];
            if (k == 0) TRY(warn_if_shared(study, wanted->first_user, error));
            TRY_AT(add_guide(study, instance, wanted, &instance->guides[g], error), error,
                   "%s:%zu: the guide of %s", study->file.path,
                   node_line(wanted->first_user->entry), instance->name);
        }
    }
    return QGCA_OK;
}

qgca_status qgca_study_caveats(const qgca_study *study, guide_origin origin, qgca_strings *notes,
                               qgca_error *error) {
    for (size_t g = 0; g < study->guides.count; g++) {
        const study_setting *user = study->guides.items[g].first_user;
        const char *caveat = NULL;
        const char *example = NULL;
        size_t count = 0;
        for (size_t k = 0; k < study->instances.count; k++) {
            const study_instance *instance = &study->instances.items[k];
            if (instance->guides[g].origin != origin) continue;
            const char *own = qgca_guide_caveat(&user->params, &instance->guides[g].made);
            if (!own || count++ > 0) continue;
            caveat = own;
            example = instance->name;
        }
        if (caveat)
            TRY(qgca_strings_add(notes, NULL, error, "%s:%zu: on %zu instance(s), such as %s, %s",
                                 study->file.path, node_line(user->entry), count, example, caveat));
    }
    return QGCA_OK;
}
