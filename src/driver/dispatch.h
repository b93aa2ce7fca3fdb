/* The lead rank's loop: the longest task that is ready goes to whichever rank is free. */
#ifndef QGCA_DRIVER_DISPATCH_H
#define QGCA_DRIVER_DISPATCH_H

#include "driver/rank_pool.h"
#include "planner/planner.h"

/* Runs all that the planner names into the journal. On a failure or a stop it halts every rank, and
 * saves the tasks that had ended by then. */
qgca_status qgca_dispatch(rank_pool *pool, planner next_work, journal *log, bool quiet,
                          qgca_error *error);

#endif
