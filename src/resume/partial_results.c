#include "resume/partial_results.h"

#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/files.h"
#include "journal/description.h"
#include "result/output.h"

static qgca_status index_journal(const char *path, journal *log, qgca_error *error) {
    TRY(qgca_frames_watch(path, &log->file, error));
    TRY(qgca_frames_start(&log->file, error));
    off_t start = log->file.end;
    TRY(qgca_description_read(&log->file, start, NULL, log->study, error));
    TRY_AT(qgca_journal_replay(log, start, error), error, "%s has no results to show yet", path);
    return QGCA_OK;
}

/* Through a file, so that the figures are the very ones that the result will have. */
static qgca_status digest(journal *log, study_result *result, qgca_error *error) {
    char path[PATH_MAX];
    int descriptor = -1;
    TRY(qgca_scratch_open(NULL, path, &descriptor, error));
    close(descriptor);
    launch_info launch = {"", "", .started = wall_seconds(), .is_partial = true, .is_digest = true};
    qgca_status status = qgca_result_write(path, log, &launch, error);
    if (status == QGCA_OK) status = qgca_result_read(path, result, error);
    if (unlink(path) == 0 || status != QGCA_OK) return status;
    return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot remove", path);
}

static qgca_status read_partial(const char *path, study_result *result, qgca_error *error) {
    qgca_study study = {0};
    journal log = {.study = &study, .numbers = same_numbering(&study)};
    qgca_status status = index_journal(path, &log, error);
    if (status == QGCA_OK) status = digest(&log, result, error);
    qgca_error unused;
    (void)qgca_journal_close(&log, false, &unused); /* it is not ours to remove */
    qgca_study_free(&study);
    return status;
}

static qgca_status read_latest(const char *path, const char *log_path, study_result *result,
                               qgca_strings *warnings, qgca_error *error) {
    if (access(log_path, F_OK) != 0) {
        TRY(qgca_output_check_finished(path, error));
        return qgca_result_read(path, result, error);
    }
    result_completeness completeness;
    if (access(path, F_OK) != 0 ||
        (qgca_completeness_of(path, &completeness, error) == QGCA_OK && completeness.partial)) {
        qgca_status status = read_partial(log_path, result, error);
        /* The run may have ended meanwhile, or be taking up the partial result. */
        if (status != QGCA_BAD_INPUT || access(path, F_OK) != 0) return status;
        qgca_result_free(result);
        return qgca_result_read(path, result, error);
    }
    TRY(qgca_result_read(path, result, error));
    return qgca_strings_add(warnings, NULL, error,
                            "a run that will replace %s is not finished; name %s for its results",
                            path, log_path);
}

qgca_status qgca_latest_results(const char *path, study_result *result, qgca_strings *warnings,
                                qgca_error *error) {
    *result = (study_result){0};
    const char *suffix = strrchr(path, '.');
    bool names_journal = suffix && strcmp(suffix, JOURNAL_SUFFIX) == 0;
    qgca_strings strings = {0};
    const char *log_path = NULL;
    qgca_status status = qgca_strings_add(&strings, &log_path, error, "%s" JOURNAL_SUFFIX, path);
    if (status == QGCA_OK)
        status = names_journal ? read_partial(path, result, error)
                               : read_latest(path, log_path, result, warnings, error);
    qgca_strings_free(&strings);
    return status == QGCA_OK ? qgca_result_caveats(path, result, warnings, error) : status;
}
