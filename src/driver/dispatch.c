#include "driver/dispatch.h"

#include <math.h>

#include "base/clock.h"
#include "driver/progress.h"
#include "schedule/queue.h"
#include "study/stop.h"
#include "tasks/task.h"

typedef struct {
    rank_pool *pool;
    journal *log;
    task_queue queue;
    packet message;
    progress meter;
    const task **running; /* by rank; NULL for one that is free */
    int *free_ranks;      /* a stack */
    int free_count;
} dispatcher;

static int running_count(const dispatcher *lead) {
    return lead->pool->ranks->size - lead->free_count;
}

static qgca_status assign_free_ranks(dispatcher *lead, qgca_error *error) {
    local_worker *local = lead->pool->local;
    while (lead->free_count > 0) {
        const task *next = qgca_queue_take(&lead->queue);
        if (!next) break;
        int rank = lead->free_ranks[lead->free_count - 1];
        packet *request = rank == LEAD_RANK ? &local->request : &lead->message;
        TRY(qgca_task_request(lead->log->study, &lead->queue.plan->work, next, request, error));
        TRY(rank == LEAD_RANK ? qgca_local_submit(local, error)
                              : qgca_world_send(lead->pool->ranks, rank, request, error));
        lead->running[rank] = next;
        lead->free_count--;
    }
    return QGCA_OK;
}

static qgca_status save_reply(dispatcher *lead, int rank, qgca_error *error) {
    rank_pool *pool = lead->pool;
    const task *done = lead->running[rank];
    if (!done) return FAIL(error, QGCA_INTERNAL_ERROR, "rank %d replied without a task", rank);
    lead->running[rank] = NULL;
    lead->free_ranks[lead->free_count++] = rank;
    const packet *reply = rank == LEAD_RANK ? &pool->local->reply : &lead->message;
    TRY(packet_status(reply, error));
    packet_reader results = packet_read(reply);
    TRY_AT(qgca_get_status(&results, error), error, "rank %d", rank);
    TRY(qgca_journal_add_results(lead->log, pool->first_rank_row + (size_t)rank, done->kind,
                                 results, error));
    pool->finished_tasks++;
    qgca_queue_finish(&lead->queue, done);
    qgca_progress_advance(&lead->meter, done->cost);
    return qgca_pool_log_time(pool, lead->log, error);
}

/* `*rank` is NO_RANK if none came. `*noticed` is when the lead's work on the reply began. */
static qgca_status poll_replies(dispatcher *lead, long nap, int *rank, double *noticed,
                                qgca_error *error) {
    bool is_local = qgca_local_await(lead->pool->local, nap);
    *noticed = wall_seconds();
    *rank = LEAD_RANK;
    return is_local ? QGCA_OK : qgca_world_poll(lead->pool->ranks, &lead->message, rank, error);
}

/* Each poll takes some time from the lead's own task, so they thin out while no reply comes. */
static long lead_nap(const dispatcher *lead, long nap, double waited) {
    const double share_of_wait = 0.005;
    const long longest = 100000000;
    if (lead->pool->ranks->size == 1) return longest;
    return MAX(next_nap(nap), (long)fmin(1e9 * share_of_wait * waited, (double)longest));
}

static qgca_status run_tasks(dispatcher *lead, qgca_error *error) {
    TRY(qgca_stop_check(error));
    TRY(assign_free_ranks(lead, error));
    double waiting_since = wall_seconds();
    for (long nap = 0; running_count(lead) > 0;) {
        int rank = NO_RANK;
        double noticed = 0;
        TRY(qgca_stop_check(error));
        qgca_progress_tick(&lead->meter);
        TRY(poll_replies(lead, nap, &rank, &noticed, error));
        nap = rank == NO_RANK ? lead_nap(lead, nap, noticed - waiting_since) : 0;
        if (rank == NO_RANK) continue;
        TRY(save_reply(lead, rank, error));
        TRY(assign_free_ranks(lead, error));
        waiting_since = wall_seconds();
        lead->pool->dispatch_seconds += waiting_since - noticed;
    }
    return QGCA_OK;
}

/* Each rank that is told to halt replies once, with its results if it had them. Only the first
 * failure is reported. */
static void halt(dispatcher *lead) {
    world *ranks = lead->pool->ranks;
    qgca_error later;
    for (int rank = 1; rank < ranks->size && !ranks->broken; rank++)
        if (lead->running[rank]) (void)qgca_pool_halt(lead->pool, rank, &later);
    for (long nap = 0; !ranks->broken;) {
        int rank = NO_RANK;
        double noticed = 0;
        if (poll_replies(lead, nap, &rank, &noticed, &later) != QGCA_OK) return;
        if (rank != NO_RANK)
            (void)save_reply(lead, rank, &later);
        else if (running_count(lead) == (lead->running[LEAD_RANK] != NULL))
            return;
        nap = rank == NO_RANK ? next_nap(nap) : 0;
    }
}

static qgca_status dispatch(dispatcher *lead, const schedule *plan, qgca_error *error) {
    int size = lead->pool->ranks->size;
    TRY(qgca_queue_start(lead->log->study, plan, &lead->queue, error));
    TRY(ALLOCATE(lead->running, size, error));
    TRY(ALLOCATE(lead->free_ranks, size, error));
    for (int rank = size - 1; rank >= 0; rank--) lead->free_ranks[lead->free_count++] = rank;
    qgca_status status = run_tasks(lead, error);
    if (status != QGCA_OK) halt(lead);
    return status;
}

qgca_status qgca_dispatch(rank_pool *pool, const schedule *plan, journal *log, bool quiet,
                          qgca_error *error) {
    if (plan->tasks.count == 0) return QGCA_OK;
    dispatcher lead = {pool, log, .meter = qgca_progress_start(plan->cost, quiet)};
    qgca_status status = dispatch(&lead, plan, error);
    qgca_progress_end(&lead.meter);
    qgca_queue_free(&lead.queue);
    free(lead.running);
    free(lead.free_ranks);
    free(lead.message.bytes.items);
    return status;
}
