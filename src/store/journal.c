#include "store/journal.h"

#include <math.h>
#include <unistd.h>

#include "study/wire.h"

/* Any other frame has the kind of its task. */
enum { FRAME_RANK = 1 };

_Static_assert(sizeof(qgca_mutation) == 48, "a new field needs a new version of the journal");

void qgca_put_rank(packet *out, const rank_row *rank) {
    qgca_put_word(out, (uint64_t)rank->rank);
    qgca_put_word(out, (uint64_t)rank->threads);
    const char *const texts[] = {rank->host, rank->cpu, rank->kernel, rank->commit};
    for (size_t k = 0; k < COUNT_OF(texts); k++) qgca_put_text(out, texts[k]);
}

/* A launch's ranks come in order, so each rank 0 starts a launch. */
static qgca_status index_rank(journal *log, packet_reader in, qgca_error *error) {
    rank_row rank = {0};
    rank.rank = (int64_t)qgca_get_word(&in);
    rank.threads = (int64_t)qgca_get_word(&in);
    const char **texts[] = {&rank.host, &rank.cpu, &rank.kernel, &rank.commit};
    for (size_t k = 0; k < COUNT_OF(texts); k++)
        TRY(qgca_strings_add(&log->strings, texts[k], error, "%s", qgca_get_text(&in)));
    TRY(reader_status(&in, error));
    if (log->ranks.count > 0)
        rank.launch = log->ranks.items[log->ranks.count - 1].launch + (rank.rank == 0);
    return PUSH(log->ranks, rank, error);
}

static bool belongs(const qgca_study *study, slice_head head, task_kind kind) {
    slice part = head.part;
    if (part.point >= study_point_count(study)) return false;
    study_point point = qgca_study_point(study, part.point);
    return point.source->origin != GUIDE_WANTED && head.point_key == qgca_point_key(point) &&
           kind == (point.setting->samples ? TASK_CHAINS : TASK_MUTATIONS) && part.first >= 0 &&
           part.count > 0 && part.first <= point.setting->params.mutations - part.count;
}

/* These two pass over a slice's records, find their lowest energy, and return where they start. */
static const void *scan_mutations(qgca_study *study, packet_reader *in, stored_slice *stored) {
    annealed_slice result = qgca_get_annealed(in, stored->part.count);
    study_point point = qgca_study_point(study, stored->part.point);
    in->failed |= result.n != (uint64_t)point.subject->instance->n;
    double seconds = 0;
    for (int64_t k = 0; !in->failed && k < stored->part.count; k++) {
        stored->lowest_energy = fmin(stored->lowest_energy, result.mutations[k].best_energy);
        seconds += result.mutations[k].cpu_seconds;
    }
    qgca_errands_note_annealing(study, stored->part.point, seconds);
    return result.mutations;
}

static const void *scan_chains(packet_reader *in, stored_slice *stored) {
    const void *start = in->next;
    for (int64_t k = 0; !in->failed && k < stored->part.count; k++)
        stored->lowest_energy = fmin(stored->lowest_energy, qgca_view_chain(in).totals.best_energy);
    return start;
}

static qgca_status index_slice(journal *log, const frame *results, packet_reader *in, bool *is_ours,
                               qgca_error *error) {
    slice_head head = qgca_get_slice_head(in);
    TRY(reader_status(in, error));
    *is_ours = belongs(log->study, head, results->kind);
    if (!*is_ours) return QGCA_OK;
    stored_slice stored = {.part = head.part, .lowest_energy = INFINITY};
    const unsigned char *start = results->kind == TASK_CHAINS
                                     ? scan_chains(in, &stored)
                                     : scan_mutations(log->study, in, &stored);
    TRY(reader_status(in, error));
    stored.offset = results->body_offset + (start - results->body.next);
    stored.size = (size_t)(in->next - start);
    return PUSH(log->slices, stored, error);
}

static qgca_status index_results(journal *log, const frame *results, qgca_error *error) {
    packet_reader in = results->body;
    double busy_seconds = qgca_get_real(&in);
    in.failed |= results->rank >= log->ranks.count;
    TRY(reader_status(&in, error));
    while (in.left > 0) {
        bool is_ours = false;
        TRY(results->kind == TASK_ERRANDS ? qgca_errand_absorb(log->study, &in, &is_ours, error)
                                          : index_slice(log, results, &in, &is_ours, error));
        if (!is_ours)
            return REFUSE(error, "%s holds unfinished work of a different study", log->file.path);
    }
    log->holds_work = true;
    log->ranks.items[results->rank].tasks++;
    log->ranks.items[results->rank].busy_seconds += busy_seconds;
    return QGCA_OK;
}

static qgca_status index_frame(journal *log, const frame *next, qgca_error *error) {
    if (next->kind == FRAME_RANK) return index_rank(log, next->body, error);
    return index_results(log, next, error);
}

static qgca_status replay(journal *log, packet *buffer, qgca_error *error) {
    TRY(qgca_frames_start(&log->file, error));
    while (true) {
        frame next;
        TRY(qgca_frames_next(&log->file, buffer, &next, error));
        if (next.body.failed) return QGCA_OK;
        TRY(index_frame(log, &next, error));
    }
}

qgca_status qgca_journal_open(const char *path, qgca_study *study, bool may_discard, journal *log,
                              qgca_error *error) {
    *log = (journal){.study = study};
    TRY(qgca_frames_open(path, &log->file, error));
    packet buffer = {0};
    qgca_status status = replay(log, &buffer, error);
    free(buffer.bytes.items);
    if (status == QGCA_BAD_INPUT && !may_discard)
        return qgca_error_append(error, "; choose another output, or add --overwrite"), status;
    if (status == QGCA_BAD_INPUT) {
        log->holds_work = false;
        log->slices.count = 0;
        qgca_errands_forget(study);
    } else {
        TRY(status);
    }
    log->is_ours = true;
    if (!log->holds_work) log->ranks.count = 0;
    return qgca_frames_cut(&log->file, log->holds_work ? log->file.end : 0, error);
}

qgca_status qgca_journal_close(journal *log, bool delivered, qgca_error *error) {
    qgca_status status = QGCA_OK;
    if (log->is_ours && (delivered || !log->holds_work) && unlink(log->file.path) != 0)
        status = FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot remove", log->file.path);
    qgca_frames_close(&log->file);
    free(log->ranks.items);
    free(log->slices.items);
    qgca_strings_free(&log->strings);
    return status;
}

static qgca_status append(journal *log, frame added, qgca_error *error) {
    TRY(qgca_frames_append(&log->file, &added, error));
    return index_frame(log, &added, error);
}

qgca_status qgca_journal_add_rank(journal *log, packet_reader description, qgca_error *error) {
    return append(log, (frame){.kind = FRAME_RANK, .body = description}, error);
}

qgca_status qgca_journal_add_results(journal *log, size_t rank, task_kind kind,
                                     packet_reader results, qgca_error *error) {
    return append(log, (frame){.kind = kind, .rank = (uint32_t)rank, .body = results}, error);
}

static int in_study_order(const void *first, const void *second) {
    slice a = ((const stored_slice *)first)->part;
    slice b = ((const stored_slice *)second)->part;
    return a.point != b.point ? COMPARE(a.point, b.point) : COMPARE(a.first, b.first);
}

static qgca_status add_gap(slice_list *missing, slice gap, qgca_error *error) {
    if (gap.count < 0) return FAIL(error, QGCA_INTERNAL_ERROR, "the journal repeats mutations");
    return gap.count > 0 ? PUSH(*missing, gap, error) : QGCA_OK;
}

qgca_status qgca_journal_missing(journal *log, slice_list *missing, qgca_error *error) {
    if (log->slices.count > 0)
        qsort(log->slices.items, log->slices.count, sizeof *log->slices.items, in_study_order);
    size_t next = 0;
    for (size_t point = 0; point < study_point_count(log->study); point++) {
        int64_t reached = 0;
        for (; next < log->slices.count && log->slices.items[next].part.point == point; next++) {
            slice done = log->slices.items[next].part;
            TRY(add_gap(missing, (slice){point, reached, done.first - reached}, error));
            reached = done.first + done.count;
        }
        int64_t mutations = qgca_study_point(log->study, point).setting->params.mutations;
        TRY(add_gap(missing, (slice){point, reached, mutations - reached}, error));
    }
    return QGCA_OK;
}

qgca_status qgca_journal_load(const journal *log, const stored_slice *stored,
                              qgca_mutation *mutations, int8_t *best_spins, qgca_error *error) {
    size_t size = (size_t)stored->part.count * sizeof *mutations;
    if (mutations) TRY(qgca_frames_read_at(&log->file, stored->offset, mutations, size, error));
    if (!best_spins) return QGCA_OK;
    int32_t n = qgca_instance_n(qgca_study_point(log->study, stored->part.point).subject->instance);
    return qgca_frames_read_at(&log->file, stored->offset + (off_t)size, best_spins, (size_t)n,
                               error);
}

qgca_status qgca_journal_load_chains(const journal *log, const stored_slice *stored, packet *chains,
                                     qgca_error *error) {
    TRY(qgca_packet_resize(chains, stored->size, error));
    return qgca_frames_read_at(&log->file, stored->offset, chains->bytes.items, stored->size,
                               error);
}
