#include "journal/journal.h"

#include <unistd.h>

#include "journal/added_points.h"
#include "journal/description.h"

static void forget_snapshot(journal *log) {
    qgca_renumbering_free(&log->numbers);
    if (log->earlier) qgca_study_free(log->earlier);
    free(log->earlier);
    log->earlier = NULL;
}

qgca_status qgca_journal_open(const char *path, qgca_study *study, bool may_discard, journal *log,
                              qgca_error *error) {
    *log = (journal){.study = study, .numbers = same_numbering(study)};
    TRY(qgca_frames_open(path, &log->file, error));
    qgca_status status = qgca_frames_start(&log->file, error);
    if (status == QGCA_OK) {
        status = qgca_journal_replay(log, log->file.end, error);
        if (status == QGCA_BAD_INPUT)
            qgca_error_locate(error, "%s holds unfinished work of a different study", path);
    }
    if (status == QGCA_BAD_INPUT && !may_discard)
        return qgca_error_append(error, "; choose another output, or add --overwrite"), status;
    if (status != QGCA_BAD_INPUT) TRY(status);
    log->is_ours = true;
    if (status == QGCA_OK && log->holds_work)
        return qgca_frames_cut(&log->file, log->file.end, error);
    return qgca_journal_empty(log, error);
}

qgca_status qgca_journal_empty(journal *log, qgca_error *error) {
    log->holds_work = log->is_described = false;
    log->mutations = 0;
    log->slices.count = log->ranks.count = log->snapshot_keys.count = 0;
    forget_snapshot(log);
    qgca_study_drop_added(log->study);
    qgca_instance_tasks_forget(log->study);
    return qgca_frames_cut(&log->file, 0, error);
}

qgca_status qgca_journal_close(journal *log, bool delivered, qgca_error *error) {
    qgca_status status = QGCA_OK;
    if (log->is_ours && (delivered || !log->holds_work) && unlink(log->file.path) != 0)
        status = FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot remove", log->file.path);
    qgca_frames_close(&log->file);
    forget_snapshot(log);
    free(log->snapshot_keys.items);
    free(log->ranks.items);
    free(log->slices.items);
    qgca_strings_free(&log->strings);
    return status;
}

static qgca_status append(void *to, frame added, qgca_error *error) {
    journal *log = to;
    qgca_status status = qgca_frames_append(&log->file, &added, error);
    log->is_ours &= status != QGCA_BAD_INPUT;
    TRY(status);
    return qgca_journal_index(log, &added, error);
}

qgca_status qgca_journal_begin(journal *log, qgca_error *error) {
    TRY(qgca_frames_seal(&log->file, error));
    return log->is_described ? QGCA_OK
                             : qgca_describe(log->study, (frame_sink){append, log}, error);
}

qgca_status qgca_journal_add_rank(journal *log, packet_reader description, qgca_error *error) {
    return append(log, (frame){.kind = FRAME_RANK, .body = description}, error);
}

qgca_status qgca_journal_add_results(journal *log, size_t rank, task_kind kind,
                                     packet_reader results, qgca_error *error) {
    return append(log, (frame){.kind = kind, .rank = (uint32_t)rank, .body = results}, error);
}

/* All is checked first, since a frame that cannot be replayed would spoil the journal. */
static qgca_status put_checked(packet *out, const qgca_study *study, const added_points *added,
                               size_t count, qgca_error *error) {
    size_t points = study->points.count;
    for (const added_points *next = added; next < added + count; next++) {
        study_setting setting = {next->name, next->samples, .params = next->params,
                                 .origin = next->origin};
        TRY(qgca_study_accept_setting(&setting, error));
        TRY(qgca_study_check_addition(study, &setting, error));
        for (size_t k = 0; k < next->instance_count; k++)
            if (next->instances[k] >= study->instances.count)
                return REFUSE(error, "the study has no instance %zu", next->instances[k]);
        points += next->instance_count;
        qgca_put_added_points(out, &setting, next->instances, next->instance_count);
    }
    if (points <= MOST_POINTS && study->settings.count + count <= MOST_SETTINGS) return QGCA_OK;
    return REFUSE(error, "a study may have %d settings and %d points", MOST_SETTINGS, MOST_POINTS);
}

qgca_status qgca_journal_add_points(journal *log, const added_points *added, size_t count,
                                    qgca_error *error) {
    packet body = {0};
    qgca_status status = put_checked(&body, log->study, added, count, error);
    if (status == QGCA_OK) status = qgca_journal_begin(log, error);
    if (status == QGCA_OK)
        status = qgca_frames_pour((frame_sink){append, log}, FRAME_ADDED_POINTS, 0, &body, error);
    free(body.bytes.items);
    return status;
}

qgca_status qgca_journal_order_added(journal *log, qgca_error *error) {
    uint32_t *numbers = NULL;
    TRY(ALLOCATE(numbers, log->study->settings.count, error));
    qgca_status status = qgca_study_order_added(log->study, numbers, error);
    for (size_t k = 0; status == QGCA_OK && k < log->slices.count; k++) {
        point_id *point = &log->slices.items[k].part.point;
        point->setting = numbers[point->setting];
    }
    free(numbers);
    return status;
}

qgca_status qgca_journal_add_clock(journal *log, size_t first_rank, launch_clock clock,
                                   qgca_error *error) {
    packet_reader body = {(const unsigned char *)&clock, sizeof clock, false};
    return append(log, (frame){FRAME_CLOCK, (uint32_t)first_rank, .body = body}, error);
}

qgca_status qgca_journal_load(const journal *log, const stored_slice *stored,
                              qgca_mutation *mutations, int8_t *best_spins, qgca_error *error) {
    size_t size = (size_t)stored->part.count * sizeof *mutations;
    if (mutations) TRY(qgca_frames_read_at(&log->file, stored->offset, mutations, size, error));
    if (!best_spins) return QGCA_OK;
    int32_t n = qgca_instance_n(qgca_study_point(log->study, stored->part.point).instance->graph);
    return qgca_frames_read_at(&log->file, stored->offset + (off_t)size, best_spins, (size_t)n,
                               error);
}

qgca_status qgca_journal_load_bytes(const journal *log, const stored_slice *stored, packet *bytes,
                                    qgca_error *error) {
    TRY(qgca_packet_resize(bytes, stored->size, error));
    return qgca_frames_read_at(&log->file, stored->offset, bytes->bytes.items, stored->size, error);
}
