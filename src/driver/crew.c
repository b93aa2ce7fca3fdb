#include "driver/crew.h"

#include <math.h>
#include <omp.h>
#include <unistd.h>

#include "base/cpu.h"
#include "qgca/version.h"
#include "study/task.h"

typedef struct {
    memory_room room;
    int64_t ranks;
} node_memory;

static int automatic_threads(const world *ranks) {
    if (getenv("OMP_NUM_THREADS")) return omp_get_max_threads();
    return MAX(1, omp_get_num_procs() / ranks->ranks_sharing_cores);
}

/* Resolves `machine` for this rank. */
static void write_report(const world *ranks, qgca_params *machine, packet *report) {
    char host[256] = "";
    char cpu[256];
    if (gethostname(host, sizeof host - 1) != 0) host[0] = '\0';
    qgca_cpu_model(cpu, sizeof cpu);
    if (machine->threads == QGCA_UNSET) machine->threads = automatic_threads(ranks);

    qgca_error error;
    qgca_isa isa = ISA_PORTABLE;
    qgca_status status = qgca_isa_choose(machine->kernel, &isa, &error);
    if (status != QGCA_OK) {
        if (ranks->size > 1) qgca_error_locate(&error, "rank %d on %s", ranks->rank, host);
        qgca_put_failure(report, status, &error);
        return;
    }
    qgca_put_word(report, QGCA_OK);
    node_memory node = {qgca_memory_room(machine), ranks->node_ranks};
    qgca_put_bytes(report, &node, sizeof node);
    qgca_put_rank(report, &(rank_row){.rank = ranks->rank,
                                      .threads = machine->threads,
                                      .host = host,
                                      .cpu = cpu,
                                      .kernel = qgca_isa_name(isa),
                                      .commit = qgca_commit()});
}

static qgca_status serve(world *ranks, qgca_params machine, packet *request, packet *reply,
                         qgca_error *error) {
    write_report(ranks, &machine, reply);
    while (true) {
        TRY(qgca_world_send(ranks, LEAD_RANK, reply, error));
        TRY(qgca_world_receive(ranks, LEAD_RANK, request, error));
        if (request->bytes.count == 0) return QGCA_OK;
        qgca_task_run(request, &machine, reply);
    }
}

qgca_status qgca_crew_serve(world *ranks, qgca_params machine, qgca_error *error) {
    packet request = {0};
    packet reply = {0};
    qgca_status status = serve(ranks, machine, &request, &reply, error);
    free(request.bytes.items);
    free(reply.bytes.items);
    return status;
}

qgca_status qgca_crew_gather(world *ranks, qgca_params machine, crew *team, qgca_error *error) {
    *team = (crew){.ranks = ranks, .machine = machine};
    if (ALLOCATE(team->reports, ranks->size, error) != QGCA_OK) {
        ranks->broken = true;
        return QGCA_NO_MEMORY;
    }
    write_report(ranks, &team->machine, &team->reports[LEAD_RANK]);
    for (int rank = 1; rank < ranks->size; rank++)
        TRY(qgca_world_receive(ranks, rank, &team->reports[rank], error));
    for (int rank = 0; rank < ranks->size; rank++) {
        packet_reader report = packet_read(&team->reports[rank]);
        TRY(packet_status(&team->reports[rank], error));
        TRY(qgca_get_status(&report, error));
    }
    return QGCA_OK;
}

/* Leaves `description` at the rest of the report. */
static qgca_status read_report(const crew *team, int rank, const node_memory **node,
                               packet_reader *description, qgca_error *error) {
    *description = packet_read(&team->reports[rank]);
    TRY(qgca_get_status(description, error));
    *node = qgca_get_array(description, 1, sizeof **node);
    return reader_status(description, error);
}

qgca_status qgca_crew_check_room(const crew *team, const qgca_study *study,
                                 const errand_list *errands, qgca_error *error) {
    node_memory passed = {{INFINITY, INFINITY}, 0};
    for (int rank = 0; rank < team->ranks->size; rank++) {
        const node_memory *node = NULL;
        packet_reader unused;
        TRY(read_report(team, rank, &node, &unused, error));
        if (node->ranks <= passed.ranks && node->room.of_node >= passed.room.of_node &&
            node->room.of_process >= passed.room.of_process)
            continue;
        TRY(qgca_errands_check_room(study, errands, node->room, (int)node->ranks, error));
        passed = *node;
    }
    return QGCA_OK;
}

qgca_status qgca_crew_enrol(crew *team, journal *log, qgca_error *error) {
    team->first_rank_row = log->ranks.count;
    for (int rank = 0; rank < team->ranks->size; rank++) {
        const node_memory *unused = NULL;
        packet_reader description;
        TRY(read_report(team, rank, &unused, &description, error));
        TRY(qgca_journal_add_rank(log, description, error));
    }
    return QGCA_OK;
}

qgca_status qgca_crew_dismiss(crew *team, qgca_status status, qgca_error *error) {
    qgca_error later;
    for (int rank = 1; rank < team->ranks->size && !team->ranks->broken; rank++) {
        qgca_status sent =
            qgca_world_send(team->ranks, rank, &(packet){0}, status == QGCA_OK ? error : &later);
        if (status == QGCA_OK) status = sent;
    }
    for (int rank = 0; team->reports && rank < team->ranks->size; rank++)
        free(team->reports[rank].bytes.items);
    free(team->reports);
    return status;
}
