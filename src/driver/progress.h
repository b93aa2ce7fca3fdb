/* Progress on standard error: one live line on a terminal, and plain lines in a log. */
#ifndef QGCA_DRIVER_PROGRESS_H
#define QGCA_DRIVER_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool quiet, on_terminal, line_is_open;
    double started, next_report;
    double total_cost, done_cost;
    double expected_end; /* NAN until some work is done */
} progress;

/* With a total of NAN, it tells only the time. */
progress qgca_progress_start(double total_cost, bool quiet);
void qgca_progress_advance(progress *meter, double cost);

/* Prints if it is time to. Cheap. */
void qgca_progress_tick(progress *meter);

/* Clears the live line. */
void qgca_progress_end(progress *meter);

typedef struct {
    char text[48];
} duration_text;

/* Such as "4.2 s", "3 min 07 s" or "2 h 05 min". */
duration_text qgca_format_duration(double seconds);

#endif
