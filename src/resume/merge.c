#include "resume/merge.h"

#include <inttypes.h>

#include "base/clock.h"
#include "base/paths.h"
#include "journal/coverage.h"
#include "journal/description.h"
#include "journal/references.h"
#include "result/archive.h"
#include "result/completeness.h"
#include "schedule/shard.h"

typedef struct {
    const char **parts; /* by shard */
    const char *model;  /* the first that was given, which the others must match */
    result_completeness completeness;
    qgca_study study;
    journal log;
    slice_list missing;
    qgca_strings strings;
} merger;

static qgca_status place_part(merger *work, const char *path, qgca_error *error) {
    result_completeness own;
    TRY(qgca_output_check_finished(path, error));
    TRY(qgca_completeness_of(path, &own, error));
    if (!own.has_archive || own.shard < 1 || own.shard > own.shards || own.shards > MOST_SHARDS)
        return REFUSE(error, "%s is no part; parts come from 'qgca run --shard I/N'", path);
    if (!work->parts) {
        work->model = path;
        work->completeness = own;
        TRY(ALLOCATE(work->parts, own.shards, error));
    }
    if (own.study_key != work->completeness.study_key)
        return REFUSE(error, "%s is of a different study than %s", path, work->model);
    if (own.shards != work->completeness.shards)
        return REFUSE(error, "%s is one of %" PRId64 " part(s), but %s is one of %" PRId64, path,
                      own.shards, work->model, work->completeness.shards);
    if (own.partial) return REFUSE(error, "%s is not finished; run its shard again", path);
    const char **place = &work->parts[own.shard - 1];
    if (*place)
        return REFUSE(error, "part %" PRId64 "/%" PRId64 " is repeated: it is in both %s and %s",
                      own.shard, own.shards, *place, path);
    *place = path;
    return QGCA_OK;
}

static qgca_status check_none_missing(const merger *work, size_t given, qgca_error *error) {
    enum { MOST_TOLD = 20 };
    int64_t shards = work->completeness.shards;
    if (given == (size_t)shards) return QGCA_OK;
    qgca_error_set(error, "%zu part(s) missing:", (size_t)shards - given);
    for (int64_t k = 1, told = 0; k <= shards && told < MOST_TOLD; k++) {
        if (work->parts[k - 1]) continue;
        qgca_error_append(error, "%s %" PRId64 "/%" PRId64, told++ ? "," : "", k, shards);
        if (k == shards) qgca_error_append(error, " (also called 0/%" PRId64 ")", shards);
    }
    return QGCA_BAD_INPUT;
}

/* The journal is only scratch, and is never sealed. It also locks the output. */
static qgca_status open_journal(merger *work, const output_request *output, qgca_error *error) {
    const char *path = NULL;
    TRY(qgca_strings_add(&work->strings, &path, error, "%s" JOURNAL_SUFFIX, output->path));
    journal *log = &work->log;
    *log = (journal){.study = &work->study, .numbers = same_numbering(&work->study)};
    TRY(qgca_frames_open(path, &log->file, error));
    bool is_empty = qgca_frames_start(&log->file, error) == QGCA_OK && log->file.end == 0;
    if (!is_empty && !output->overwrite)
        return REFUSE(error, "%s holds unfinished work; choose another output, or add --overwrite",
                      path);
    log->is_ours = log->joins_parts = true;
    return qgca_frames_cut(&log->file, 0, error);
}

static qgca_status join(merger *work, const output_request *output, qgca_error *error) {
    journal *log = &work->log;
    TRY(open_journal(work, output, error));
    off_t start = log->file.end;
    for (int64_t k = 0; k < work->completeness.shards; k++)
        TRY(qgca_archive_unpack(work->parts[k], &log->file, error));
    TRY(qgca_description_read(&log->file, start, output->path, &work->study, error));
    work->study.part = WHOLE_STUDY;
    TRY_AT(qgca_journal_replay(log, start, error), error, "the parts do not fit together");
    if (qgca_journal_missing(log, &work->missing, error) == QGCA_OK && work->missing.count == 0)
        return QGCA_OK;
    return REFUSE(error, "the parts overlap or leave gaps; run them all with one build of qgca");
}

static qgca_status merge(merger *work, char *const *parts, size_t count,
                         const output_request *output, qgca_strings *warnings, qgca_error *error) {
    launch_info launch = {output->command, "none", .ranks = 1, .started = wall_seconds()};
    TRY(qgca_output_check(output->path, output->overwrite, error));
    for (size_t k = 0; k < count; k++) {
        if (qgca_same_file(parts[k], output->path))
            return REFUSE(error, "%s is both a part and the output", parts[k]);
        TRY(place_part(work, parts[k], error));
    }
    TRY(check_none_missing(work, count, error));
    TRY(join(work, output, error));
    TRY(qgca_output_deliver(output->path, output->overwrite, &work->log, &launch, error));
    return qgca_judge_references(&work->log, warnings, error);
}

qgca_status qgca_merge(char *const *parts, size_t count, const output_request *output,
                       qgca_strings *warnings, qgca_error *error) {
    merger work = {0};
    qgca_error later;
    qgca_status status = merge(&work, parts, count, output, warnings, error);
    qgca_status closed = qgca_journal_close(&work.log, true, status == QGCA_OK ? error : &later);
    qgca_study_free(&work.study);
    qgca_strings_free(&work.strings);
    free(work.parts);
    free(work.missing.items);
    return status == QGCA_OK ? closed : status;
}
