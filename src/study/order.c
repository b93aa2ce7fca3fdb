/* Settings are added as the results come, so their order depends on the clock until this. */
#include "study/study.h"

static int by_content(const void *first, const void *second) {
    const study_setting *a = first;
    const study_setting *b = second;
    if (a->origin.stage != b->origin.stage) return COMPARE(a->origin.stage, b->origin.stage);
    if (a->guide_index != b->guide_index) return COMPARE(a->guide_index, b->guide_index);
    if (strcmp(a->name, b->name) != 0) return strcmp(a->name, b->name);
    return a->key != b->key ? COMPARE(a->key, b->key)
                            : COMPARE(a->params.mutations, b->params.mutations);
}

/* `earlier` has the list of guides as it was, and `moved` room for an instance's. */
static void follow_guides(qgca_study *study, const guide_setting *earlier, size_t *sources,
                          study_guide *moved) {
    for (size_t g = 0; g < study->guides.count; g++)
        while (earlier[sources[g]].key != study->guides.items[g].key) sources[g]++;
    for (size_t k = 0; k < study->instances.count; k++) {
        study_guide *guides = study->instances.items[k].guides;
        for (size_t g = 0; g < study->guides.count; g++) moved[g] = guides[sources[g]];
        memcpy(guides, moved, study->guides.count * sizeof *moved);
    }
}

static qgca_status index_again(qgca_study *study, guide_setting *earlier, qgca_error *error) {
    size_t count = study->guides.count;
    size_t *sources = NULL;
    study_guide *moved = NULL;
    qgca_status status = ALLOCATE(sources, count, error);
    if (status == QGCA_OK) status = ALLOCATE(moved, count, error);
    if (status == QGCA_OK) {
        memcpy(earlier, study->guides.items, count * sizeof *earlier);
        study->guides.count = study->grid_guides;
        for (size_t k = study->grid_settings; k < study->settings.count; k++)
            study->sampler_count -= study->settings.items[k].samples;
        for (size_t k = study->grid_settings; status == QGCA_OK && k < study->settings.count; k++)
            status = qgca_study_index_setting(study, k, error);
    }
    if (status == QGCA_OK) follow_guides(study, earlier, sources, moved);
    free(sources);
    free(moved);
    return status;
}

qgca_status qgca_study_order_added(qgca_study *study, uint32_t *numbers, qgca_error *error) {
    study_setting *settings = study->settings.items;
    for (uint32_t k = 0; k < study->settings.count; k++) numbers[k] = k;
    if (!study_has_grown(study)) return QGCA_OK;
    guide_setting *earlier = NULL;
    TRY(ALLOCATE(earlier, study->guides.count, error));
    /* Until they are indexed again, these two hold the old number and the place of the name. */
    for (size_t k = study->grid_settings; k < study->settings.count; k++) {
        settings[k].row = k;
        size_t *place = &settings[k].guide_index;
        for (*place = 0; *place < study->tuned.count; ++*place)
            if (strcmp(study->tuned.items[*place].name, settings[k].name) == 0) break;
        if (*place < study->tuned.count) settings[k].line = study->tuned.items[*place].line;
    }
    qsort(settings + study->grid_settings, study->settings.count - study->grid_settings,
          sizeof *settings, by_content);
    for (size_t k = study->grid_settings; k < study->settings.count; k++)
        numbers[settings[k].row] = (uint32_t)k;
    for (size_t k = 0; k < study->points.count; k++)
        study->points.items[k].setting = numbers[study->points.items[k].setting];
    qgca_study_sort_points(study);
    qgca_status status = index_again(study, earlier, error);
    free(earlier);
    return status;
}
