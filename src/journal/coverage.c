#include "journal/coverage.h"

static int in_study_order(const void *first, const void *second) {
    slice a = ((const stored_slice *)first)->part;
    slice b = ((const stored_slice *)second)->part;
    int by_point = compare_points(a.point, b.point);
    return by_point ? by_point : COMPARE(a.first, b.first);
}

qgca_status qgca_journal_sort(journal *log, qgca_error *error) {
    stored_slice *slices = log->slices.items;
    if (log->slices.count > 0) qsort(slices, log->slices.count, sizeof *slices, in_study_order);
    for (size_t k = 1; k < log->slices.count; k++) {
        slice before = slices[k - 1].part;
        if (compare_points(before.point, slices[k].part.point) == 0 &&
            before.first + before.count > slices[k].part.first)
            return FAIL(error, QGCA_INTERNAL_ERROR, "%s repeats mutations", log->file.path);
    }
    return QGCA_OK;
}

static qgca_status add_gaps(slice wanted, slice_span *rest, slice_list *missing,
                            qgca_error *error) {
    int64_t reached = wanted.first;
    int64_t end = wanted.first + wanted.count;
    for (; rest->first != rest->end && compare_points(rest->first->part.point, wanted.point) <= 0;
         rest->first++) {
        slice done = rest->first->part;
        if (compare_points(done.point, wanted.point) != 0) continue;
        slice gap = {wanted.point, reached, MIN(done.first, end) - reached};
        if (gap.count > 0) TRY(PUSH(*missing, gap, error));
        reached = MAX(reached, done.first + done.count);
    }
    slice gap = {wanted.point, reached, end - reached};
    return gap.count > 0 ? PUSH(*missing, gap, error) : QGCA_OK;
}

qgca_status qgca_journal_missing(journal *log, slice_list *missing, qgca_error *error) {
    const qgca_study *study = log->study;
    TRY(qgca_journal_sort(log, error));
    slice_span rest = all_slices(log);
    for (size_t k = 0; k < study->share.count; k++)
        TRY(add_gaps(study->share.items[k], &rest, missing, error));
    for (size_t k = 0; study->part.count == 1 && k < study->points.count; k++) {
        point_id point = study->points.items[k];
        int64_t mutations = study->settings.items[point.setting].params.mutations;
        TRY(add_gaps((slice){point, 0, mutations}, &rest, missing, error));
    }
    return QGCA_OK;
}

static bool take_group(slice_span *rest, bool of_one_setting, slice_span *taken) {
    for (taken->first = rest->first; rest->first != rest->end; rest->first++) {
        point_id next = rest->first->part.point;
        point_id first = taken->first->part.point;
        if (next.instance != first.instance || (of_one_setting && next.setting != first.setting))
            break;
    }
    taken->end = rest->first;
    return taken->first != taken->end;
}

bool qgca_next_instance(slice_span *rest, slice_span *taken) {
    return take_group(rest, false, taken);
}

bool qgca_next_point(slice_span *rest, slice_span *taken) {
    return take_group(rest, true, taken);
}

slice_span qgca_slices_of(const journal *log, point_id point) {
    slice_span rest = all_slices(log);
    for (const stored_slice *after = rest.end; rest.first != after;) {
        const stored_slice *middle = rest.first + (after - rest.first) / 2;
        if (compare_points(middle->part.point, point) < 0)
            rest.first = middle + 1;
        else
            after = middle;
    }
    slice_span found = {rest.first, rest.first};
    while (found.end != rest.end && compare_points(found.end->part.point, point) == 0) found.end++;
    return found;
}

bool qgca_point_is_whole(const qgca_study *study, slice_span of_point) {
    int64_t mutations = 0;
    for (const stored_slice *next = of_point.first; next != of_point.end; next++)
        mutations += next->part.count;
    return mutations == point_of(study, of_point).setting->params.mutations;
}

bool qgca_next_whole_point(const qgca_study *study, slice_span *rest, slice_span *taken) {
    while (qgca_next_point(rest, taken))
        if (qgca_point_is_whole(study, *taken)) return true;
    return false;
}
