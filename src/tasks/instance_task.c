/* Errands as the lead rank sees them. */
#include "tasks/instance_task.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>

#include "base/hash.h"
#include "study/setting.h"
#include "tasks/serialize.h"

_Static_assert(sizeof(qgca_timed_rounding) == 32, "a new field needs a new version of the journal");

/* The highest energy serves only to rate guides. */
static extremes_query query_for(const qgca_study *study, const study_instance *subject) {
    extremes_query query = {.known = subject->known.kind};
    for (size_t g = 0; g < study->guides.count; g++) {
        const study_guide *guide = &subject->guides[g];
        query.wants_highest |=
            guide->origin == GUIDE_READ ? guide->made.level_count > 0 : guide->origin != GUIDE_NONE;
    }
    return query;
}

static uint64_t key_of(const qgca_study *study, errand_kind kind, size_t instance, size_t guide) {
    const study_instance *subject = &study->instances.items[instance];
    if (kind == ERRAND_GUIDE) return subject->guides[guide].key;
    if (kind == ERRAND_ROUNDING)
        return hash_word(subject->guides[guide].key, study->guides.items[guide].timed_count);
    extremes_query query = query_for(study, subject);
    uint64_t key = qgca_params_hash(&subject->params, ERRAND_PARAMS(kind));
    key = hash_text(hash_word(key, query.wants_highest), qgca_reference_kinds[query.known]);
    return hash_word(key, subject->instance->fingerprint);
}

static qgca_status list_for_guide(const qgca_study *study, errand next, bool is_annealed,
                                  errand_list *errands, qgca_error *error) {
    const study_instance *subject = &study->instances.items[next.instance];
    const study_guide *guide = &subject->guides[next.guide];
    const guide_setting *setting = &study->guides.items[next.guide];
    if (guide->is_elsewhere) return QGCA_OK;
    next.kind = guide->origin == GUIDE_WANTED ? ERRAND_GUIDE : ERRAND_ROUNDING;
    if (next.kind == ERRAND_ROUNDING && (!is_annealed || !guide->rounded || guide->is_rounded))
        return QGCA_OK;
    TRY(setting->kind->needs(study_visit(study, subject), &setting->first_user->params, &next.needs,
                             error));
    if (next.kind == ERRAND_ROUNDING)
        next.needs.seconds += gsl_stats_max(guide->annealed_seconds, 1, setting->timed_count);
    return PUSH(*errands, next, error);
}

qgca_status qgca_errands_list(const qgca_study *study, bool is_annealed, errand_list *errands,
                              qgca_error *error) {
    for (size_t k = 0; k < study->instances.count; k++) {
        const study_instance *subject = &study->instances.items[k];
        if (subject->is_elsewhere) continue;
        extremes_query query = query_for(study, subject);
        errand next = {.kind = ERRAND_EXTREMES, .instance = k};
        if (!subject->is_searched && qgca_extremes_wanted(&subject->params, query)) {
            TRY_AT(qgca_extremes_needs(study_visit(study, subject), &subject->params, query,
                                       &next.needs, error),
                   error, "%s: find_reference: %s", study->file.path, subject->name);
            TRY(PUSH(*errands, next, error));
        }
        for (next.guide = 0; next.guide < study->guides.count; next.guide++)
            TRY(list_for_guide(study, next, is_annealed, errands, error));
    }
    return QGCA_OK;
}

qgca_status qgca_errands_check_room(const qgca_study *study, const errand_list *errands,
                                    memory_room room, int node_ranks, qgca_error *error) {
    if (errands->count == 0) return QGCA_OK;
    size_t at_once = MIN(errands->count, (size_t)node_ranks);
    size_t *largest = NULL;
    TRY(ALLOCATE(largest, at_once, error));
    bool sorted =
        gsl_sort_largest_index(largest, at_once, &errands->items->needs.bytes,
                               sizeof(errand) / sizeof(double), errands->count) == GSL_SUCCESS;
    double total = 0;
    for (size_t k = 0; k < at_once; k++) total += errands->items[largest[k]].needs.bytes;
    const errand *first = &errands->items[largest[0]];
    free(largest);
    if (!sorted) return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: cannot rank the errands");
    TRY_AT(qgca_room_check(room, first->needs.bytes, total,
                           first->kind == ERRAND_EXTREMES ? "its reference" : "its guide", error),
           error, "%s: %s", study->file.path, study->instances.items[first->instance].name);
    return QGCA_OK;
}

static void put_head(packet *out, const qgca_study *study, errand_kind kind, size_t instance,
                     size_t guide) {
    errand_head head = {kind, instance, guide, key_of(study, kind, instance, guide)};
    qgca_put_bytes(out, &head, sizeof head);
}

void qgca_put_errand(packet *request, const qgca_study *study, const errand *wanted) {
    const study_instance *subject = &study->instances.items[wanted->instance];
    const guide_setting *setting = &study->guides.items[wanted->guide];
    extremes_query query = query_for(study, subject);
    put_head(request, study, wanted->kind, wanted->instance, wanted->guide);
    qgca_put_text(request, subject->name);
    qgca_put_instance(request, study_visit(study, subject));
    qgca_put_params(
        request, wanted->kind == ERRAND_EXTREMES ? &subject->params : &setting->first_user->params,
        ERRAND_PARAMS(wanted->kind));
    qgca_put_word(request, query.known);
    qgca_put_word(request, query.wants_highest);
    qgca_put_list(request, subject->guides[wanted->guide].annealed_seconds, setting->timed_count,
                  sizeof(double));
}

void qgca_put_errand_results(packet *out, const qgca_study *study, size_t instance) {
    const study_instance *subject = &study->instances.items[instance];
    if (subject->is_elsewhere) return;
    if (subject->is_searched) {
        put_head(out, study, ERRAND_EXTREMES, instance, 0);
        qgca_put_extremes(out, subject->found);
    }
    for (size_t g = 0; g < study->guides.count; g++) {
        const study_guide *guide = &subject->guides[g];
        if (guide->origin == GUIDE_COMPUTED) {
            put_head(out, study, ERRAND_GUIDE, instance, g);
            qgca_put_guidance(out, study_visit(study, subject), &guide->made);
        }
        if (!guide->is_rounded) continue;
        put_head(out, study, ERRAND_ROUNDING, instance, g);
        qgca_put_bytes(out, guide->rounded,
                       study->guides.items[g].timed_count * sizeof *guide->rounded);
    }
}

static qgca_status absorb_extremes(packet_reader *in, bool is_current, study_instance *subject,
                                   qgca_error *error) {
    extremes found = qgca_get_extremes(in);
    if (is_current) subject->found = found;
    subject->is_searched |= is_current;
    return reader_status(in, error);
}

static qgca_status absorb_rounding(packet_reader *in, size_t count, bool is_current,
                                   study_guide *guide, qgca_error *error) {
    const qgca_timed_rounding *rounded = qgca_get_array(in, count, sizeof *rounded);
    TRY(reader_status(in, error));
    if (!is_current || count == 0) return QGCA_OK;
    memcpy(guide->rounded, rounded, count * sizeof *rounded);
    guide->is_rounded = true;
    return QGCA_OK;
}

qgca_status qgca_errand_absorb(qgca_study *study, const renumbering *numbers, packet_reader *result,
                               qgca_error *error) {
    const errand_head *head = qgca_get_array(result, 1, sizeof *head);
    if (!head || head->kind < ERRAND_EXTREMES || head->kind > ERRAND_ROUNDING)
        return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: a record is of no known errand");
    errand_kind kind = (errand_kind)head->kind;
    size_t instance = head->instance;
    size_t g = head->guide;
    TRY(qgca_renumber_instance(numbers, &instance, error));
    if (kind != ERRAND_EXTREMES) TRY(qgca_renumber_guide(numbers, &g, error));
    study_instance *subject = &study->instances.items[instance];
    /* A widened study may ask more of a search or a rounding, which is then done again. */
    bool is_current = head->key == key_of(study, kind, instance, g);
    if (!is_current && (numbers->from == study || kind == ERRAND_GUIDE))
        return REFUSE(error, "the instance %s or its guide has changed", subject->name);
    if (kind == ERRAND_EXTREMES) return absorb_extremes(result, is_current, subject, error);
    study_guide *guide = &subject->guides[g];
    if (kind == ERRAND_ROUNDING) {
        const guide_setting *then = &numbers->from->guides.items[head->guide];
        return absorb_rounding(result, then->timed_count,
                               then->timed_key == study->guides.items[g].timed_key, guide, error);
    }
    qgca_shelf_free_guidance(study->store, &guide->made);
    TRY(qgca_get_guidance(result, study_visit(study, subject), &guide->made, error));
    return qgca_study_keep_guide(study, subject, guide, GUIDE_COMPUTED, error);
}

void qgca_errands_note_annealing(qgca_study *study, size_t point, double seconds, bool is_new) {
    study_point annealed = qgca_study_point(study, point);
    if (!qgca_setting_is_timed(&annealed.setting->params)) return;
    study_guide *guide = &annealed.subject->guides[annealed.setting->guide_index];
    guide->annealed_seconds[annealed.setting->timed_index] += seconds;
    if (is_new) guide->is_rounded = false; /* if it was, it was for fewer mutations */
}

void qgca_errands_forget(qgca_study *study) {
    for (size_t k = 0; k < study->instances.count; k++) {
        study_instance *subject = &study->instances.items[k];
        subject->found = (extremes){0};
        subject->is_searched = false;
        for (size_t g = 0; g < study->guides.count; g++) {
            study_guide *guide = &subject->guides[g];
            guide->is_rounded = false;
            for (size_t timed = 0; timed < study->guides.items[g].timed_count; timed++)
                guide->annealed_seconds[timed] = 0;
            if (guide->origin != GUIDE_COMPUTED) continue;
            qgca_shelf_free_guidance(study->store, &guide->made);
            guide->origin = GUIDE_WANTED;
        }
    }
}
