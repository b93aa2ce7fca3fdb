/* The frames that describe a study: its snapshot, its instances, any points that were added, and an
 * empty frame of instances. */
#ifndef QGCA_JOURNAL_DESCRIPTION_H
#define QGCA_JOURNAL_DESCRIPTION_H

#include "journal/frames.h"
#include "study/study.h"

qgca_status qgca_describe(const qgca_study *study, frame_sink sink, qgca_error *error);

/* Reads the grid of the study that is described last, from the frames after `start`. `output` is as
 * for qgca_study_read. The study starts zeroed; free it even if this fails. */
qgca_status qgca_description_read(frame_file *file, off_t start, const char *output,
                                  qgca_study *study, qgca_error *error);

#endif
