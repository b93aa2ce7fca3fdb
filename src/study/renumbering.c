#include "study/renumbering.h"

#include "base/hash.h"

#define UNMATCHED SIZE_MAX

/* An instance or a setting. */
typedef struct {
    uint64_t key, name;
    int64_t mutations;
    size_t index;
} entry;

typedef entry entry_maker(const qgca_study *study, size_t index);

static entry instance_entry(const qgca_study *study, size_t index) {
    const study_instance *instance = &study->instances.items[index];
    return (entry){instance->fingerprint, hash_text(0, instance->name), .index = index};
}

static entry setting_entry(const qgca_study *study, size_t index) {
    const study_setting *setting = &study->settings.items[index];
    return (entry){setting->key, hash_text(0, setting->name), setting->params.mutations,
                   .index = index};
}

static int by_identity(const entry *a, const entry *b) {
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->name, b->name);
}

static int in_order(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    return by_identity(a, b) ? by_identity(a, b) : COMPARE(a->mutations, b->mutations);
}

typedef ARRAY(entry) entry_list;

static qgca_status list_all(const qgca_study *study, size_t count, entry_maker *make,
                            entry_list *list, qgca_error *error) {
    for (size_t k = 0; k < count; k++) TRY(PUSH(*list, make(study, k), error));
    return QGCA_OK;
}

/* Each earlier entry gets the later one, of its key and name, with the fewest mutations that hold
 * its own. The lists keep what is left over, without the names. */
static void pair_up(entry_list *earlier, entry_list *later, size_t *numbers) {
    if (earlier->count == 0 || later->count == 0) return;
    qsort(earlier->items, earlier->count, sizeof(entry), in_order);
    qsort(later->items, later->count, sizeof(entry), in_order);
    size_t unmatched = 0;
    size_t spare = 0;
    size_t next = 0;
    for (size_t k = 0; k < earlier->count; k++) {
        entry old = earlier->items[k];
        while (next < later->count && in_order(&later->items[next], &old) < 0)
            later->items[spare++] = later->items[next++];
        if (next < later->count && by_identity(&later->items[next], &old) == 0)
            numbers[old.index] = later->items[next++].index;
        else
            earlier->items[unmatched++] = old;
    }
    while (next < later->count) later->items[spare++] = later->items[next++];
    earlier->count = unmatched;
    later->count = spare;
    for (size_t k = 0; k < unmatched; k++) earlier->items[k].name = 0;
    for (size_t k = 0; k < spare; k++) later->items[k].name = 0;
}

static qgca_status match(const renumbering *studies, entry_maker *make, size_t earlier_count,
                         size_t later_count, size_t **numbers, qgca_error *error) {
    entry_list earlier = {0};
    entry_list later = {0};
    qgca_status status = ALLOCATE(*numbers, earlier_count, error);
    if (status == QGCA_OK) status = list_all(studies->from, earlier_count, make, &earlier, error);
    if (status == QGCA_OK) status = list_all(studies->to, later_count, make, &later, error);
    if (status == QGCA_OK) {
        for (size_t k = 0; k < earlier_count; k++) (*numbers)[k] = UNMATCHED;
        pair_up(&earlier, &later, *numbers);
        pair_up(&earlier, &later, *numbers); /* those that were only renamed */
    }
    free(earlier.items);
    free(later.items);
    return status;
}

qgca_status qgca_renumbering_make(const qgca_study *from, const qgca_study *to, renumbering *made,
                                  qgca_error *error) {
    *made = (renumbering){.from = from, .to = to};
    TRY(match(made, instance_entry, from->instances.count, to->instances.count, &made->instances,
              error));
    return match(made, setting_entry, from->settings.count, to->settings.count, &made->settings,
                 error);
}

void qgca_renumbering_free(renumbering *numbers) {
    free(numbers->instances);
    free(numbers->settings);
    *numbers = same_numbering(numbers->to);
}

qgca_status qgca_renumber_instance(const renumbering *numbers, size_t *instance,
                                   qgca_error *error) {
    if (*instance >= numbers->from->instances.count) return REFUSE(error, "it had more instances");
    size_t later = numbers->instances ? numbers->instances[*instance] : *instance;
    if (later == UNMATCHED || !numbers->to->instances.items[later].graph)
        return REFUSE(error, "the instance %s has changed or is gone",
                      numbers->from->instances.items[*instance].name);
    *instance = later;
    return QGCA_OK;
}

static qgca_status refuse_setting(const study_setting *setting, qgca_error *error) {
    return REFUSE(error,
                  "a setting of '%s' is gone, or has another seed, other values or fewer mutations",
                  setting->name);
}

qgca_status qgca_renumber_guide(const renumbering *numbers, size_t *guide, qgca_error *error) {
    if (*guide >= numbers->from->guides.count) return REFUSE(error, "it had more guides");
    const guide_setting *earlier = &numbers->from->guides.items[*guide];
    for (*guide = 0; *guide < numbers->to->guides.count; ++*guide)
        if (numbers->to->guides.items[*guide].key == earlier->key) return QGCA_OK;
    return refuse_setting(&numbers->from->settings.items[earlier->first_user], error);
}

static qgca_status renumber_setting(const renumbering *numbers, size_t *setting,
                                    qgca_error *error) {
    if (*setting >= numbers->from->settings.count) return REFUSE(error, "it had more settings");
    size_t later = numbers->settings ? numbers->settings[*setting] : *setting;
    if (later == UNMATCHED) return refuse_setting(&numbers->from->settings.items[*setting], error);
    *setting = later;
    return QGCA_OK;
}

uint64_t qgca_point_number(const qgca_study *study, point_id point) {
    return point.setting < study->grid_settings
               ? point.instance * study->grid_settings + point.setting
               : point.setting * study->instances.count + point.instance;
}

qgca_status qgca_renumber_point(const renumbering *numbers, uint64_t number, point_id *point,
                                qgca_error *error) {
    size_t instances = numbers->from->instances.count;
    size_t settings = numbers->from->grid_settings;
    bool is_of_grid = number < instances * settings;
    if (!is_of_grid && (instances == 0 || !study_has_grown(numbers->from)))
        return REFUSE(error, "it had more instances");
    size_t instance = is_of_grid ? number / settings : number % instances;
    size_t setting = is_of_grid ? number % settings : number / instances;
    TRY(qgca_renumber_instance(numbers, &instance, error));
    TRY(renumber_setting(numbers, &setting, error));
    *point = (point_id){(uint32_t)instance, (uint32_t)setting};
    return qgca_study_has_point(numbers->to, *point) ? QGCA_OK
                                                     : REFUSE(error, "it had more points");
}

qgca_status qgca_renumbering_check(const renumbering *numbers, qgca_error *error) {
    for (size_t k = 0; k < numbers->from->instances.count; k++)
        TRY(qgca_renumber_instance(numbers, &(size_t){k}, error));
    for (size_t k = 0; k < numbers->from->settings.count; k++)
        TRY(renumber_setting(numbers, &(size_t){k}, error));
    return QGCA_OK;
}
