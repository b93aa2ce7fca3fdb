#include "store/resume.h"

#include <unistd.h>

#include "store/archive.h"
#include "store/extent.h"
#include "store/output.h"

static result_extent extent_if_any(const char *path) {
    result_extent extent;
    qgca_error unused;
    return qgca_extent_of(path, &extent, &unused) == QGCA_OK ? extent : (result_extent){0};
}

qgca_status qgca_resume_check(const char *output, bool overwrite, qgca_error *error) {
    TRY(qgca_output_check(output, true, error)); /* first, since opening a pipe would block */
    return qgca_output_check(output, overwrite || extent_if_any(output).has_archive, error);
}

static bool has_outline(const journal *log, uint64_t key) {
    for (size_t k = 0; k < log->outline_keys.count; k++)
        if (log->outline_keys.items[k] == key) return true;
    return false;
}

static qgca_status carry_over(const char *output, journal *log, qgca_error *error) {
    off_t start = log->file.end;
    TRY(qgca_archive_unpack(output, &log->file, error));
    qgca_status status = qgca_journal_replay(log, start, error);
    if (status == QGCA_OK) return QGCA_OK;
    log->holds_work = false;
    qgca_error_locate(error, "%s exists, and this study does not carry it on", output);
    qgca_error_append(error, "; choose another output, or add --overwrite");
    return status;
}

qgca_status qgca_resume(const char *output, bool overwrite, journal *log, output_state *state,
                        qgca_error *error) {
    *state = OUTPUT_FREE;
    if (access(output, F_OK) != 0) return QGCA_OK;
    result_extent extent = extent_if_any(output);
    *state = extent.partial ? OUTPUT_PARTIAL : OUTPUT_PRECIOUS;
    if (overwrite) return QGCA_OK;
    if (log->holds_work || !extent.has_archive)
        return qgca_output_check(output, extent.has_archive && has_outline(log, extent.study_key),
                                 error);
    const qgca_study *study = log->study;
    if (extent.partial || extent.study_key != study->key || extent.shard != study->part.index ||
        extent.shards != study->part.count)
        return carry_over(output, log, error);
    *state = OUTPUT_DONE;
    return QGCA_OK;
}
