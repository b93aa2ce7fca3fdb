/* How each sampler's setting mixed, for each group and size of instances. */
#ifndef QGCA_ANALYSE_MIXING_SUMMARY_H
#define QGCA_ANALYSE_MIXING_SUMMARY_H

#include "result/result_reader.h"

/* Medians over the instances. A flagged one stays in, with an infinite tau and no samples. */
typedef struct {
    size_t trusted; /* instances */
    double tau, ess_per_iteration, ess_per_second;
} observable_summary;

typedef struct {
    const instance_row *group; /* the first of them */
    const setting_row *setting;
    size_t instances;
    double acceptance; /* the mean */
    observable_summary of[QGCA_OBSERVABLES];
} mixing_summary;

typedef ARRAY(mixing_summary) mixing_summaries;

/* Groups and settings are in the study's order. */
qgca_status qgca_summarise_mixing(const study_result *result, mixing_summaries *summaries,
                                  qgca_error *error);

/* Chains of one instance and beta sample one distribution. Adds a note if trusted points disagree
 * on its mean energy, which is the only sign of a valley that a point's chains all missed. */
qgca_status qgca_cross_check_samplers(const study_result *result, qgca_strings *notes,
                                      qgca_error *error);

#endif
