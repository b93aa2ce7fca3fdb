#include "study/study.h"

#include "base/hash.h"
#include "config/override.h"
#include "config/steps.h"
#include "model/correlations.h"
#include "model/instance.h"

enum { KEY_INSTANCES, KEY_ANNEAL, KEY_SAMPLE, KEY_REUSE_GUIDES };
static const char *const top_keys[MOST_OWN_KEYS] = {"instances", "anneal", "sample",
                                                    "reuse_guides"};

typedef qgca_status entry_reader(qgca_study *, const yaml_node_t *, section *, qgca_error *);

static qgca_status read_entries(qgca_study *study, section *top, size_t key, entry_reader *read,
                                qgca_error *error) {
    const document *file = &study->file;
    const yaml_node_t *entries = top->own[key];
    if (!entries) return QGCA_OK;
    TRY(qgca_node_require(file, entries, top_keys[key], error));
    for (size_t k = 0; k < qgca_node_count(entries); k++)
        TRY(read(study, qgca_node_item(file, entries, k), top, error));
    return QGCA_OK;
}

static uint64_t key_of(const qgca_study *study) {
    uint64_t key = 0;
    for (size_t k = 0; k < study->settings.count; k++) {
        const study_setting *setting = &study->settings.items[k];
        key = hash_word(hash_text(key, setting->name), setting->key);
        key = hash_word(key, (uint64_t)setting->params.mutations);
    }
    for (size_t k = 0; k < study->instances.count; k++) {
        const study_instance *instance = &study->instances.items[k];
        key = hash_word(hash_text(key, instance->name), instance->fingerprint);
        key = hash_word(key, qgca_params_hash(&instance->params, qgca_params_in(GROUP_REFERENCE)));
        key = hash_real(hash_word(key, instance->known.kind), instance->known.energy);
        const qgca_variables *own = &instance->variables;
        key = hash_real(hash_real(hash_word(key, own->kind), own->sign), own->offset);
        key = hash_bytes(hash_word(key, (uint64_t)own->first_number), own->names, own->names_size);
        for (size_t g = 0; g < study->guides.count; g++) {
            const qgca_guidance *read = &instance->guides[g].made;
            if (read->correlations)
                key = hash_word(hash_word(key, read->correlations->fingerprint), read->level_count);
        }
    }
    return key;
}

qgca_status qgca_study_read(const char *path, const char *const *overrides, const char *output,
                            qgca_study *study, qgca_error *error) {
    *study = (qgca_study){.part = WHOLE_STUDY};
    TRY(qgca_spill_create(output, &study->store, error));
    const document *file = &study->file;
    TRY(qgca_document_read(path, &study->file, error));
    param_set allowed = qgca_params_in(GROUP_RUN | GROUP_ENSEMBLE | GROUP_FILE | GROUP_REFERENCE);
    TRY(qgca_overrides_add(&study->file, overrides, allowed, error));
    section top;
    TRY(qgca_section_read(file, file->root, top_keys, allowed, &top, error));
    study->reuse_guides = top.own[KEY_REUSE_GUIDES];
    /* Settings first: a slip in them should not wait for large instances to be made. */
    TRY(read_entries(study, &top, KEY_ANNEAL, qgca_study_add_optimisers, error));
    TRY(read_entries(study, &top, KEY_SAMPLE, qgca_study_add_samplers, error));
    if (study->settings.count == 0)
        return REFUSE_NODE(file, top.node, error,
                           "the study has no anneal or sample; add, say, 'anneal: [{method: sa}]'");
    if (!top.own[KEY_INSTANCES])
        return REFUSE_NODE(file, top.node, error,
                           "the study has no instances; add, say, 'instances: [{generate: tile2d, "
                           "side: 10}]'");
    TRY(read_entries(study, &top, KEY_INSTANCES, qgca_study_add_instances, error));
    TRY(qgca_section_warn_unused(&top, &study->warnings, error));
    TRY(qgca_overrides_warn_unused(file, &study->warnings, error));
    TRY(qgca_study_drop_repeats(study, error));
    TRY(qgca_study_add_guides(study, error));
    study->key = key_of(study);
    return qgca_study_caveats(study, GUIDE_READ, &study->warnings, error);
}

void qgca_study_free(qgca_study *study) {
    for (size_t k = 0; k < study->instances.count; k++) {
        study_instance *instance = &study->instances.items[k];
        for (size_t g = 0; instance->guides && g < study->guides.count; g++) {
            qgca_spill_free_guidance(study->store, &instance->guides[g].made);
            free(instance->guides[g].annealed_seconds);
            free(instance->guides[g].rounded);
        }
        free(instance->guides);
        free(instance->variables.names);
        qgca_spill_free_instance(study->store, instance->graph);
    }
    free(study->instances.items);
    free(study->settings.items);
    free(study->guides.items);
    free(study->share.items);
    qgca_spill_free(study->store);
    qgca_strings_free(&study->warnings);
    qgca_strings_free(&study->strings);
    qgca_document_free(&study->file);
    *study = (qgca_study){0};
}

study_point qgca_study_point(const qgca_study *study, size_t index) {
    const study_instance *instance = &study->instances.items[index / study->settings.count];
    const study_setting *setting = &study->settings.items[index % study->settings.count];
    const study_guide *source = &instance->guides[setting->guide_index];
    const qgca_correlations *guide = source->made.correlations;
    return (study_point){instance, setting, source, guide && guide->of_arc ? guide : NULL};
}

uint64_t qgca_point_key(study_point point) {
    uint64_t key = hash_word(point.instance->graph->fingerprint, point.setting->key);
    return hash_word(key, point.guide ? point.guide->fingerprint : 0);
}
