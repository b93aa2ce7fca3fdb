/* --time-limit and signals, for the commands on one instance. */
#ifndef QGCA_CLI_DEADLINE_H
#define QGCA_CLI_DEADLINE_H

#include "cli/command.h"
#include "qgca/anneal.h"

/* For a command with nothing to show half-way: ends the process at the limit, with status 75. An
 * infinite limit lifts an earlier one. */
qgca_status end_process_after(double seconds, qgca_error *error);

/* The owner frees the job's outputs. */
typedef struct {
    qgca_anneal_job job; /* `params` has the sweeps and the mutations that really ran */
    int lanes;           /* mutations that ran side by side */
    double wall_seconds;
    bool is_cut_short;
} timed_run;

/* Runs the job, until a signal or until the time limit, which counts from `started`. Where a limit
 * is given without sweeps, it finds the sweeps that fill it. */
qgca_status anneal_in_time(const arguments *given, double started, timed_run *run,
                           qgca_error *error);

#endif
