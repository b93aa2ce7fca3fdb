#include "driver/rank_pool.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <stdalign.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/cpu.h"
#include "qgca/version.h"
#include "study/stop.h"

typedef struct {
    memory_limit limit;
    int64_t node_ranks;
    int64_t cores, threads_on_them; /* with those of the ranks that share the cores */
} rank_place;

/* No task's request is this short. */
enum { HALT_BYTES = WORD_BYTES };

static int automatic_threads(const world *ranks) {
    if (getenv("OMP_NUM_THREADS")) return omp_get_max_threads();
    return MAX(1, omp_get_num_procs() / ranks->ranks_sharing_cores);
}

/* Resolves `machine` for this rank, and starts its worker. */
static void report_in(const world *ranks, qgca_params *machine, local_worker **worker,
                      packet *report) {
    char host[256] = "";
    char cpu[256];
    if (gethostname(host, sizeof host - 1) != 0) host[0] = '\0';
    qgca_cpu_model(cpu, sizeof cpu);
    if (machine->threads == QGCA_UNSET) machine->threads = automatic_threads(ranks);

    qgca_error error;
    qgca_isa isa = ISA_PORTABLE;
    qgca_status status = qgca_isa_choose(machine->kernel, &isa, &error);
    if (status == QGCA_OK) status = qgca_local_start(*machine, worker, &error);
    if (status != QGCA_OK) {
        if (ranks->size > 1) qgca_error_locate(&error, "rank %d on %s", ranks->rank, host);
        qgca_put_failure(report, status, &error);
        return;
    }
    qgca_put_word(report, QGCA_OK);
    rank_place place = {qgca_memory_limit(machine), ranks->node_ranks, omp_get_num_procs(),
                        machine->threads * ranks->ranks_sharing_cores};
    qgca_put_bytes(report, &place, sizeof place);
    qgca_put_rank(report, &(rank_row){.rank = ranks->rank,
                                      .threads = machine->threads,
                                      .host = host,
                                      .cpu = cpu,
                                      .kernel = qgca_isa_name(isa),
                                      .commit = qgca_commit(),
                                      .wall_seconds = NAN,
                                      .dispatch_seconds = NAN});
}

/* Runs the request in `message`, and replies. A halt or a signal cuts that short. */
static qgca_status answer(world *ranks, local_worker *worker, packet *message, qgca_error *error) {
    const long nap = 50000000;
    packet spare = worker->request;
    worker->request = *message;
    *message = spare;
    qgca_error cause;
    qgca_status status = qgca_stop_check(&cause);
    if (status == QGCA_OK) status = qgca_local_submit(worker, &cause);
    while (status == QGCA_OK) {
        if (qgca_local_await(worker, nap))
            return qgca_world_send(ranks, LEAD_RANK, &worker->reply, error);
        int sender = NO_RANK;
        TRY(qgca_world_poll(ranks, message, &sender, error));
        status = qgca_stop_check(&cause);
        if (sender != NO_RANK) status = FAIL(&cause, QGCA_STOPPED, "halted");
    }
    qgca_put_failure(message, status, &cause);
    return qgca_world_send(ranks, LEAD_RANK, message, error);
}

/* After a reply that is a failure, no further task comes. */
static qgca_status serve(world *ranks, local_worker *worker, packet *message, qgca_error *error) {
    TRY(qgca_world_send(ranks, LEAD_RANK, message, error));
    while (true) {
        TRY(qgca_world_receive(ranks, LEAD_RANK, message, error));
        if (message->bytes.count == 0) return QGCA_OK;
        if (worker && message->bytes.count > HALT_BYTES) TRY(answer(ranks, worker, message, error));
    }
}

qgca_status qgca_pool_serve(world *ranks, qgca_params machine, qgca_error *error) {
    packet message = {0};
    local_worker *worker = NULL;
    report_in(ranks, &machine, &worker, &message);
    qgca_status status = serve(ranks, worker, &message, error);
    ranks->has_stray_thread = !qgca_local_end(worker);
    free(message.bytes.items);
    return status;
}

qgca_status qgca_pool_gather(world *ranks, qgca_params machine, rank_pool *pool,
                             qgca_error *error) {
    *pool = (rank_pool){.ranks = ranks, .machine = machine, .started = wall_seconds()};
    if (ALLOCATE(pool->reports, ranks->size, error) != QGCA_OK) {
        ranks->broken = true;
        return QGCA_NO_MEMORY;
    }
    report_in(ranks, &pool->machine, &pool->local, &pool->reports[LEAD_RANK]);
    for (int rank = 1; rank < ranks->size; rank++)
        TRY(qgca_world_receive(ranks, rank, &pool->reports[rank], error));
    for (int rank = 0; rank < ranks->size; rank++) {
        packet_reader report = packet_read(&pool->reports[rank]);
        TRY(packet_status(&pool->reports[rank], error));
        TRY(qgca_get_status(&report, error));
    }
    return QGCA_OK;
}

/* Leaves `description` at the rest of the report. */
static qgca_status read_report(const rank_pool *pool, int rank, const rank_place **place,
                               packet_reader *description, qgca_error *error) {
    *description = packet_read(&pool->reports[rank]);
    TRY(qgca_get_status(description, error));
    *place = qgca_get_array(description, 1, sizeof **place);
    return reader_status(description, error);
}

qgca_status qgca_pool_check_cores(const rank_pool *pool, qgca_strings *warnings,
                                  qgca_error *error) {
    for (int rank = 0; rank < pool->ranks->size; rank++) {
        const rank_place *place = NULL;
        packet_reader unused;
        TRY(read_report(pool, rank, &place, &unused, error));
        if (place->threads_on_them <= place->cores) continue;
        return qgca_strings_add(
            warnings, NULL, error,
            "%" PRId64 " threads outnumber the %" PRId64 " core(s) that rank %d is bound to; use "
            "fewer ranks or threads, or more cores with 'mpirun --bind-to none' or 'srun -c'",
            place->threads_on_them, place->cores, rank);
    }
    return QGCA_OK;
}

qgca_status qgca_pool_check_memory(const rank_pool *pool, const qgca_study *study,
                                   const instance_task_list *instance_tasks, qgca_error *error) {
    rank_place passed = {.limit = {INFINITY, INFINITY}};
    for (int rank = 0; rank < pool->ranks->size; rank++) {
        const rank_place *node = NULL;
        packet_reader unused;
        TRY(read_report(pool, rank, &node, &unused, error));
        if (node->node_ranks <= passed.node_ranks && node->limit.of_node >= passed.limit.of_node &&
            node->limit.of_process >= passed.limit.of_process)
            continue;
        TRY(qgca_instance_tasks_check_memory(study, instance_tasks, node->limit,
                                             (int)node->node_ranks, error));
        passed = *node;
    }
    return QGCA_OK;
}

qgca_status qgca_pool_enrol(rank_pool *pool, journal *log, qgca_error *error) {
    pool->first_rank_row = log->ranks.count;
    for (int rank = 0; rank < pool->ranks->size; rank++) {
        const rank_place *unused = NULL;
        packet_reader description;
        TRY(read_report(pool, rank, &unused, &description, error));
        TRY(qgca_journal_add_rank(log, description, error));
    }
    return QGCA_OK;
}

qgca_status qgca_pool_log_time(const rank_pool *pool, journal *log, qgca_error *error) {
    launch_clock clock = {wall_seconds() - pool->started, pool->dispatch_seconds};
    return qgca_journal_add_clock(log, pool->first_rank_row, clock, error);
}

qgca_status qgca_pool_halt(rank_pool *pool, int rank, qgca_error *error) {
    alignas(uint64_t) unsigned char word[HALT_BYTES] = {0};
    return qgca_world_send(pool->ranks, rank, &(packet){.bytes = {word, sizeof word, 0}}, error);
}

qgca_status qgca_pool_dismiss(rank_pool *pool, qgca_status status, qgca_error *error) {
    qgca_error later;
    for (int rank = 1; rank < pool->ranks->size && !pool->ranks->broken; rank++) {
        qgca_status sent =
            qgca_world_send(pool->ranks, rank, &(packet){0}, status == QGCA_OK ? error : &later);
        if (status == QGCA_OK) status = sent;
    }
    for (int rank = 0; pool->reports && rank < pool->ranks->size; rank++)
        free(pool->reports[rank].bytes.items);
    free(pool->reports);
    pool->ranks->has_stray_thread = !qgca_local_end(pool->local);
    return status;
}
