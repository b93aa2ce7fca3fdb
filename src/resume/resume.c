#include "resume/resume.h"

#include <unistd.h>

#include "journal/snapshot.h"
#include "result/archive.h"
#include "result/completeness.h"
#include "result/output.h"

static result_completeness completeness_if_any(const char *path) {
    result_completeness completeness;
    qgca_error unused;
    return qgca_completeness_of(path, &completeness, &unused) == QGCA_OK ? completeness
                                                                         : (result_completeness){0};
}

qgca_status qgca_resume_check(const char *output, bool overwrite, qgca_error *error) {
    TRY(qgca_output_check(output, true, error)); /* first, since opening a pipe would block */
    return qgca_output_check(output, overwrite || completeness_if_any(output).has_archive, error);
}

static bool has_snapshot(const journal *log, uint64_t key) {
    for (size_t k = 0; k < log->snapshot_keys.count; k++)
        if (log->snapshot_keys.items[k] == key) return true;
    return false;
}

static qgca_status blame_output(const char *output, qgca_status status, qgca_error *error) {
    if (status != QGCA_BAD_INPUT) return status;
    qgca_error_locate(error, "%s exists, and this study does not carry it on", output);
    qgca_error_append(error, "; choose another output, or add --overwrite");
    return status;
}

/* A partial result may lose what it has not begun, which only its work can tell. */
static qgca_status check_snapshot(const char *output, const result_completeness *completeness,
                                  const qgca_study *study, qgca_error *error) {
    snapshot_head head = {completeness->study_key, {completeness->shard, completeness->shards}};
    TRY(qgca_snapshot_check_part(study, head, error));
    if (completeness->partial || head.key == study->key) return QGCA_OK;
    qgca_study earlier = {0};
    renumbering numbers = {0};
    qgca_status status = qgca_archive_snapshot(output, &earlier, error);
    if (status == QGCA_OK) status = qgca_renumbering_make(&earlier, study, &numbers, error);
    if (status == QGCA_OK) status = qgca_renumbering_check(&numbers, error);
    qgca_renumbering_free(&numbers);
    qgca_study_free(&earlier);
    return status;
}

qgca_status qgca_resume_foresee(const char *output, bool overwrite, const qgca_study *study,
                                qgca_error *error) {
    TRY(qgca_resume_check(output, overwrite, error));
    result_completeness completeness = completeness_if_any(output);
    if (overwrite || !completeness.has_archive) return QGCA_OK;
    return blame_output(output, check_snapshot(output, &completeness, study, error), error);
}

static qgca_status carry_over(const char *output, journal *log, qgca_error *error) {
    TRY(qgca_journal_empty(log, error));
    off_t start = log->file.end;
    TRY(qgca_archive_unpack(output, &log->file, error));
    qgca_status status = qgca_journal_replay(log, start, error);
    log->holds_work &= status == QGCA_OK;
    return blame_output(output, status, error);
}

qgca_status qgca_resume(const char *output, bool overwrite, journal *log, output_state *state,
                        qgca_error *error) {
    *state = OUTPUT_FREE;
    if (access(output, F_OK) != 0) return QGCA_OK;
    result_completeness completeness = completeness_if_any(output);
    *state = completeness.partial ? OUTPUT_PARTIAL : OUTPUT_PRECIOUS;
    if (overwrite) return QGCA_OK;
    TRY(qgca_resume_foresee(output, false, log->study, error));
    /* A damaged journal may have less than the result that was written from it. */
    if (log->holds_work && log->mutations >= completeness.mutations_done)
        return qgca_output_check(
            output, !completeness.partial || has_snapshot(log, completeness.study_key), error);
    if (completeness.partial || completeness.study_key != log->study->key)
        return carry_over(output, log, error);
    *state = OUTPUT_DONE;
    return QGCA_OK;
}
