/* /archive: the frames that a result needs, beside its tables, to become a journal again. That is
 * how it is widened or merged. */
#ifndef QGCA_RESULT_ARCHIVE_H
#define QGCA_RESULT_ARCHIVE_H

#include "journal/journal.h"
#include "result/h5.h"

/* The journal must be sorted. */
qgca_status qgca_archive_write(hid_t file, const journal *log, qgca_error *error);

/* The study starts zeroed; free it even if this fails. */
qgca_status qgca_archive_snapshot(const char *path, qgca_study *study, qgca_error *error);

/* Appends all a result's work to `to`. */
qgca_status qgca_archive_unpack(const char *path, frame_file *to, qgca_error *error);

#endif
