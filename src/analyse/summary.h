/* The best setting of each name, for each group and size of instances. */
#ifndef QGCA_ANALYSE_SUMMARY_H
#define QGCA_ANALYSE_SUMMARY_H

#include "result/result_reader.h"

/* first[row] becomes the first instance of the same group and size. */
void qgca_group_instances(const study_result *result, size_t *first);

/* How one setting did on instances of one group and size. Unsolved ones count, as infinite. */
typedef struct {
    const instance_row *group; /* the first of them */
    const setting_row *setting;
    size_t instances, solved, unproven;
    double success_rate;                                   /* the mean */
    double tts_iterations, tts_seconds, tts_total_seconds; /* medians */
} summary_row;

typedef ARRAY(summary_row) summary_rows;

/* As a fit chooses them, for the median TTS in iterations. Groups and names are in the study's
 * order. */
qgca_status qgca_best_settings(const study_result *result, summary_rows *best, qgca_error *error);

#endif
