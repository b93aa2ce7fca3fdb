/* A journal as `summary` reads it. Its checksums are mended first, or they would stop all damage.
 */
#include "base/hash.h"
#include "fuzz/fuzz.h"
#include "journal/coverage.h"
#include "journal/description.h"

static void mend_checksums(uint8_t *bytes, size_t size) {
    enum { FILE_HEAD = 24 };
    struct {
        uint32_t kind, rank;
        uint64_t size, checksum;
    } head;
    for (size_t at = FILE_HEAD; at + sizeof head <= size; at += sizeof head + head.size) {
        memcpy(&head, bytes + at, sizeof head);
        if (head.size > size - at - sizeof head) return;
        head.checksum =
            hash_bytes(hash_word(head.kind, head.rank), bytes + at + sizeof head, head.size);
        memcpy(bytes + at, &head, sizeof head);
    }
}

static qgca_status replay(const char *path, journal *log, slice_list *missing, qgca_error *error) {
    TRY(qgca_frames_watch(path, &log->file, error));
    TRY(qgca_frames_start(&log->file, error));
    off_t start = log->file.end;
    TRY(qgca_description_read(&log->file, start, NULL, log->study, error));
    TRY(qgca_journal_replay(log, start, error));
    return qgca_journal_missing(log, missing, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *mended = malloc(size + 1);
    if (!mended) abort();
    memcpy(mended, data, size);
    mend_checksums(mended, size);
    qgca_study study = {0};
    journal log = {.study = &study, .numbers = same_numbering(&study)};
    slice_list missing = {0};
    qgca_error error;
    (void)replay(file_of(mended, size), &log, &missing, &error);
    (void)qgca_journal_close(&log, false, &error);
    qgca_study_free(&study);
    free(missing.items);
    free(mended);
    return 0;
}
