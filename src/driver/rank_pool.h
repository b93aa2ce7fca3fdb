/* The talk between the lead rank and the others: each reports in, runs the requests that it is
 * sent, drops one if told to halt, and leaves on an empty one. Failures travel to the lead, which
 * alone reports them. */
#ifndef QGCA_DRIVER_RANK_POOL_H
#define QGCA_DRIVER_RANK_POOL_H

#include "driver/local_worker.h"
#include "driver/world.h"
#include "journal/journal.h"

/* All that a rank other than the lead does. It fails only if the world is broken. */
qgca_status qgca_crew_serve(world *ranks, qgca_params machine, qgca_error *error);

/* As the lead sees it. */
typedef struct {
    world *ranks;
    qgca_params machine;   /* the lead's own threads and kernel, resolved */
    packet *reports;       /* by rank: a status, its place, and a description */
    size_t first_rank_row; /* in the journal, once enrolled */
    local_worker *local;
    double started; /* on the wall clock */
    double dispatch_seconds;
    size_t finished_tasks;
} crew;

/* Hears from every rank, and fails if one cannot work. Dismiss the crew even then. */
qgca_status qgca_crew_gather(world *ranks, qgca_params machine, crew *team, qgca_error *error);

/* Adds a note if some rank's threads outnumber its cores. */
qgca_status qgca_crew_check_cores(const crew *team, qgca_strings *warnings, qgca_error *error);

/* Refuses errands that some rank's node has no room for. */
qgca_status qgca_crew_check_room(const crew *team, const qgca_study *study,
                                 const errand_list *errands, qgca_error *error);

/* Describes every rank in the journal. */
qgca_status qgca_crew_enrol(crew *team, journal *log, qgca_error *error);

/* Notes in the journal how long the launch has taken. */
qgca_status qgca_crew_log_time(const crew *team, journal *log, qgca_error *error);

qgca_status qgca_crew_halt(crew *team, int rank, qgca_error *error);

/* Returns `status` if that is a failure, and otherwise its own. */
qgca_status qgca_crew_dismiss(crew *team, qgca_status status, qgca_error *error);

#endif
