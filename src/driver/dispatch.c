#include "driver/dispatch.h"

#include <string.h>

#include "driver/local_worker.h"
#include "driver/progress.h"
#include "study/task.h"

/* A task whose turn came before its guide. */
typedef struct {
    const task *waiting;
    const study_guide *awaited;
} held_task;

typedef struct {
    world *ranks;
    const schedule *plan;
    journal *log;
    size_t first_rank_row; /* this launch's, in the journal */
    local_worker local;
    packet message;
    progress meter;
    const task **running; /* by rank; NULL for one that is free */
    int running_count;
    size_t next_task;
    ARRAY(held_task) held; /* longest first */
} dispatcher;

/* The longest task that is ready, or NULL. */
static qgca_status take_task(dispatcher *lead, const task **taken, qgca_error *error) {
    const qgca_study *study = lead->log->study;
    for (size_t k = 0; k < lead->held.count; k++) {
        held_task *held = &lead->held.items[k];
        if (held->awaited->origin == GUIDE_WANTED) continue;
        *taken = held->waiting;
        held->awaited = qgca_task_awaits(study, lead->plan, *taken);
        if (held->awaited) continue;
        memmove(held, held + 1, (--lead->held.count - k) * sizeof *held);
        return QGCA_OK;
    }
    while (lead->next_task < lead->plan->tasks.count) {
        *taken = &lead->plan->tasks.items[lead->next_task++];
        held_task held = {*taken, qgca_task_awaits(study, lead->plan, *taken)};
        if (!held.awaited) return QGCA_OK;
        TRY(PUSH(lead->held, held, error));
    }
    *taken = NULL;
    return QGCA_OK;
}

static qgca_status assign(dispatcher *lead, int rank, qgca_error *error) {
    const task *next = NULL;
    TRY(take_task(lead, &next, error));
    if (!next) return QGCA_OK;
    packet *request = rank == LEAD_RANK ? &lead->local.request : &lead->message;
    TRY(qgca_task_request(lead->log->study, lead->plan, next, request, error));
    TRY(rank == LEAD_RANK ? qgca_local_submit(&lead->local, error)
                          : qgca_world_send(lead->ranks, rank, request, error));
    lead->running[rank] = next;
    lead->running_count++;
    return QGCA_OK;
}

static qgca_status assign_free_ranks(dispatcher *lead, qgca_error *error) {
    for (int rank = 0; rank < lead->ranks->size; rank++) {
        if (lead->running[rank]) continue;
        TRY(assign(lead, rank, error));
        if (!lead->running[rank]) break;
    }
    return QGCA_OK;
}

static qgca_status await_reply(dispatcher *lead, int *rank, qgca_error *error) {
    const long nap_when_alone = 100000000;
    for (long nap = 0;; nap = lead->ranks->size > 1 ? next_nap(nap) : nap_when_alone) {
        *rank = LEAD_RANK;
        qgca_progress_tick(&lead->meter);
        if (qgca_local_await(&lead->local, nap)) return QGCA_OK;
        TRY(qgca_world_poll(lead->ranks, &lead->message, rank, error));
        if (*rank != NO_RANK) return QGCA_OK;
    }
}

static qgca_status collect(dispatcher *lead, int *rank, qgca_error *error) {
    TRY(await_reply(lead, rank, error));
    const task *done = lead->running[*rank];
    lead->running[*rank] = NULL;
    lead->running_count--;
    const packet *reply = *rank == LEAD_RANK ? &lead->local.reply : &lead->message;
    TRY(packet_status(reply, error));
    packet_reader results = packet_read(reply);
    TRY_AT(qgca_get_status(&results, error), error, "rank %d", *rank);
    TRY(qgca_journal_add_results(lead->log, lead->first_rank_row + (size_t)*rank, done->kind,
                                 results, error));
    qgca_progress_advance(&lead->meter, done->cost);
    return QGCA_OK;
}

static qgca_status run_tasks(dispatcher *lead, qgca_error *error) {
    TRY(assign_free_ranks(lead, error));
    while (lead->running_count > 0) {
        int rank = NO_RANK;
        TRY(collect(lead, &rank, error));
        bool others_are_free = lead->running_count + 1 < lead->ranks->size;
        TRY(others_are_free ? assign_free_ranks(lead, error) : assign(lead, rank, error));
    }
    return QGCA_OK;
}

/* Only the first failure is reported. */
static void drain(dispatcher *lead) {
    qgca_error later;
    int rank = NO_RANK;
    while (lead->running_count > 0 && !lead->ranks->broken) (void)collect(lead, &rank, &later);
}

static qgca_status start(dispatcher *lead, const crew *team, qgca_error *error) {
    TRY(ALLOCATE(lead->running, team->ranks->size, error));
    return qgca_local_start(&lead->local, team->machine, error);
}

qgca_status qgca_dispatch(const crew *team, const schedule *plan, journal *log, bool quiet,
                          qgca_error *error) {
    dispatcher *lead = NULL;
    TRY(ALLOCATE(lead, 1, error));
    *lead = (dispatcher){
        .ranks = team->ranks,
        .plan = plan,
        .log = log,
        .first_rank_row = team->first_rank_row,
        .meter = qgca_progress_start(plan->cost, quiet),
    };
    qgca_status status = start(lead, team, error);
    if (status == QGCA_OK) {
        qgca_error later;
        status = run_tasks(lead, error);
        drain(lead);
        qgca_progress_end(&lead->meter);
        /* The local worker may still be using `lead`, and the process is about to be aborted. */
        if (lead->running_count > 0) return status;
        qgca_status stopped = qgca_local_stop(&lead->local, status == QGCA_OK ? error : &later);
        if (status == QGCA_OK) status = stopped;
    }
    free(lead->running);
    free(lead->held.items);
    free(lead->message.bytes.items);
    free(lead);
    return status;
}
