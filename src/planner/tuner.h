/* The planner of a study with `tune`. See docs/tuning.md. */
#ifndef QGCA_PLANNER_TUNER_H
#define QGCA_PLANNER_TUNER_H

#include "planner/planner.h"
#include "planner/tuned_curve.h"

typedef struct {
    pool_list sizes;
    ARRAY(tuned_curve) curves;

    trial_cache cache;
} tuner;

/* Free it even if this fails. */
qgca_status qgca_tuner_start(const qgca_study *study, tuner *made, planner *plans,
                             qgca_error *error);
void qgca_tuner_free(tuner *made);

#endif
