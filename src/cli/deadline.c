#include "cli/deadline.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "anneal/method.h"
#include "base/clock.h"
#include "base/memory.h"
#include "cli/print/console.h"
#include "study/stop.h"

static void give_up(int number) {
    static const char message[] = "qgca: stopped: the time limit came before any result\n";
    (void)number;
    _exit(write(STDERR_FILENO, message, sizeof message - 1) < 0 ? EXIT_FAILURE : EXIT_STOPPED);
}

qgca_status end_process_after(double seconds, qgca_error *error) {
    const double for_ever = 1e8;
    struct itimerval timer = {0};
    if (seconds < for_ever)
        timer.it_value =
            (struct timeval){(time_t)seconds, MAX((suseconds_t)(fmod(seconds, 1) * 1e6), 1)};
    if (sigaction(SIGALRM, &(struct sigaction){.sa_handler = give_up}, NULL) == 0 &&
        setitimer(ITIMER_REAL, &timer, NULL) == 0)
        return QGCA_OK;
    return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "cannot set the time limit");
}

static bool stop_is_due(void *unused) {
    (void)unused;
    return qgca_stop_is_due();
}

static qgca_status run_once(timed_run *run, qgca_error *error) {
    qgca_anneal_job *job = &run->job;
    job->mutations = NULL;
    job->best_spins = NULL;
    TRY(ALLOCATE(job->mutations, job->params.mutations, error));
    TRY(ALLOCATE(job->best_spins, job->instance->n, error));
    double started = wall_seconds();
    qgca_status status = qgca_anneal_until(job, 1, (int)job->params.threads,
                                           (qgca_interrupt){stop_is_due, NULL}, error);
    run->wall_seconds = wall_seconds() - started;
    run->is_cut_short = status == QGCA_STOPPED;
    while (run->is_cut_short && job->mutations[job->params.mutations - 1].iterations == QGCA_UNSET)
        job->params.mutations--;
    return run->is_cut_short ? QGCA_OK : status;
}

static double best_energy(const timed_run *run) {
    return qgca_energy(run->job.instance, run->job.best_spins);
}

/* A schedule that is cut short never gets cold. So short runs find the pace, one long one takes
 * most of what is left, and the best of them all is kept. */
static qgca_status fill_time(double deadline, timed_run *best, qgca_error *error) {
    const double growth = 4;
    const double share_for_probes = 0.1;
    const double safe_share = 0.9;
    best->job.params.sweeps = 1;
    TRY(run_once(best, error));
    for (timed_run last = *best; !qgca_stop_is_due();) {
        double affordable = (deadline - wall_seconds()) / last.wall_seconds;
        double factor = growth < share_for_probes * affordable ? growth : safe_share * affordable;
        int64_t sweeps = (int64_t)fmin(factor * (double)last.job.params.sweeps,
                                       qgca_param_table[PARAM_sweeps].max);
        if (sweeps <= last.job.params.sweeps) break;
        last.job.params.sweeps = sweeps;
        qgca_status status = run_once(&last, error);
        timed_run worse = last;
        if (status == QGCA_OK &&
            (best_energy(&last) < best_energy(best) ||
             (best_energy(&last) == best_energy(best) && !last.is_cut_short))) {
            worse = *best;
            *best = last;
        }
        free(worse.job.mutations);
        free(worse.job.best_spins);
        TRY(status);
    }
    return QGCA_OK;
}

qgca_status anneal_in_time(const arguments *given, double started, timed_run *run,
                           qgca_error *error) {
    qgca_params *params = &run->job.params;
    double deadline = started + given->params.time_limit;
    TRY(qgca_stop_watch(deadline - wall_seconds(), error));
    const qgca_method *method = NULL;
    anneal_plan plan;
    TRY(qgca_plan_job(&run->job, &method, &plan, error));
    run->lanes = plan.lanes;
    if (isinf(deadline) || given->given.sweeps) return run_once(run, error);
    if (!given->given.mutations) params->mutations = params->threads * run->lanes;
    return fill_time(deadline, run, error);
}
