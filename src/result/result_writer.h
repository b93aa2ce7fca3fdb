/* From a journal to the HDF5 result. */
#ifndef QGCA_RESULT_RESULT_WRITER_H
#define QGCA_RESULT_RESULT_WRITER_H

#include "journal/journal.h"

/* Of the launch that writes the result. */
typedef struct {
    const char *command;
    const char *mpi_library;
    int64_t ranks;
    double started;  /* on the wall clock */
    bool is_working; /* its ranks are the journal's last */
    bool is_partial;
    bool is_digest; /* leaves out the long tables, which a summary does without */
} launch_info;

/* Creates or replaces `path`, with the points that are whole. It holds one point's mutations in
 * memory at a time. */
qgca_status qgca_result_write(const char *path, journal *log, const launch_info *launch,
                              qgca_error *error);

#endif
