/* One launch of a study, on the lead rank: from what its planner wants to the result file. */
#ifndef QGCA_DRIVER_LAUNCH_H
#define QGCA_DRIVER_LAUNCH_H

#include "driver/rank_pool.h"
#include "planner/planner.h"
#include "result/output.h"

/* Adds to `warnings`, even if it fails. QGCA_STOPPED: the work so far is saved. */
qgca_status qgca_launch(rank_pool *pool, qgca_study *study, planner next_work,
                        const output_request *output, bool quiet, qgca_strings *warnings,
                        qgca_error *error);

#endif
