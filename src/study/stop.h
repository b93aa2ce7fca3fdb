/* Requests to stop early: SIGUSR1, SIGTERM, SIGINT, and the time limit. */
#ifndef QGCA_STUDY_STOP_H
#define QGCA_STUDY_STOP_H

#include <stdbool.h>

#include "qgca/error.h"

/* From now on those signals only leave a note; a second SIGINT kills. `seconds` may be infinite. */
qgca_status qgca_stop_watch(double seconds, qgca_error *error);

/* Any thread may ask. */
bool qgca_stop_is_due(void);
bool qgca_stop_is_by_signal(void);

/* QGCA_STOPPED, with the cause, once a stop has been asked for. */
qgca_status qgca_stop_check(qgca_error *error);

#endif
