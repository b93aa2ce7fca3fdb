/* --time-limit and signals, for the commands on one instance. */
#ifndef QGCA_CLI_DEADLINE_H
#define QGCA_CLI_DEADLINE_H

#include "cli/command.h"
#include "qgca/anneal.h"

/* For a command with nothing to show half-way: ends the process at the limit, with status 75. An
 * infinite limit lifts an earlier one. */
qgca_status end_process_after(double seconds, qgca_error *error);

typedef struct {
    qgca_anneal_job job; /* `params` has the sweeps and the mutations that really ran */
    int lanes;           /* mutations that ran side by side */
    double wall_seconds;
    bool is_cut_short;
    bool is_at_target; /* stop_at_target is on, and a mutation got there */
} timed_run;

void free_run(timed_run *run);

static inline double best_energy_of(const timed_run *run) {
    return qgca_energy(run->job.instance, run->job.best_spins);
}

/* Leaves the better in `best`, which may not have run yet, and frees the other. */
void keep_better_run(timed_run *best, timed_run *other);

/* Runs the job, until a signal or until `deadline` on the wall clock. Where that is finite and the
 * sweeps are not `given`, it finds those that fill the time. Free the run even if this fails. */
qgca_status anneal_in_time(param_set given, double deadline, timed_run *run, qgca_error *error);

#endif
