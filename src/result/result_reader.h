/* The tables of a result file that a summary needs. */
#ifndef QGCA_RESULT_RESULT_READER_H
#define QGCA_RESULT_RESULT_READER_H

#include "base/memory.h"
#include "result/completeness.h"

/* Text is never NULL, and is empty where it is not set. Points refer to rows that exist. */
typedef struct {
    instance_row *instances;
    setting_row *settings;
    point_row *points;
    setting_row *sample_settings;
    sample_point_row *sample_points;
    guide_row *guides;
    rank_row *ranks;
    size_t lengths[TABLE_COUNT];
    result_completeness completeness;
    size_t discounted_points; /* whose stored seconds had idle lanes in them, unlike those here */
    qgca_strings strings;
} study_result;

/* Free it even if this fails. */
qgca_status qgca_result_read(const char *path, study_result *result, qgca_error *error);
void qgca_result_free(study_result *result);

/* Adds a note if the result lacks some of its study's work, and one if it had to be corrected. */
qgca_status qgca_result_caveats(const char *path, const study_result *result,
                                qgca_strings *warnings, qgca_error *error);

/* A rank that did work on another CPU or kernel than `*first`, or NULL. Sets `*first` if it is
 * NULL.
 */
const rank_row *qgca_other_machine(const study_result *result, const rank_row **first);

#endif
