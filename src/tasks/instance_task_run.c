/* Instance tasks on the rank that runs them. */
#include "tasks/instance_task.h"
#include "tasks/serialize.h"

typedef struct {
    const instance_task_head *head;
    const char *name;
    qgca_instance *instance;
    qgca_params params;
    extremes_query query;
    const double *seconds;
    size_t seconds_count;

    packet result;
    qgca_status status;
    qgca_error error;
} running_task;

static qgca_status get_task(packet_reader *in, running_task *job, qgca_error *error) {
    job->head = qgca_get_array(in, 1, sizeof *job->head);
    job->name = qgca_get_text(in);
    TRY(qgca_get_instance(in, &job->instance, error));
    TRY(qgca_get_params(in, &job->params, INSTANCE_TASK_PARAMS(job->head->kind), error));
    job->query.known = (reference_kind)qgca_get_word(in);
    job->query.wants_highest = qgca_get_word(in);
    job->seconds = qgca_get_list(in, &job->seconds_count, sizeof *job->seconds);
    return reader_status(in, error);
}

static qgca_status find_extremes(running_task *job) {
    extremes found;
    TRY(qgca_extremes_find(job->instance, &job->params, job->query, &found, &job->error));
    qgca_put_extremes(&job->result, found);
    return QGCA_OK;
}

static qgca_status compute_guide(running_task *job) {
    qgca_guidance guidance;
    qgca_status status = qgca_guide_compute(job->instance, &job->params, &guidance, &job->error);
    if (status == QGCA_OK) qgca_put_guidance(&job->result, job->instance, &guidance);
    qgca_guidance_free(&guidance);
    return status;
}

static qgca_status round_for_times(running_task *job) {
    qgca_timed_rounding *rounded = NULL;
    TRY(ALLOCATE(rounded, job->seconds_count, &job->error));
    qgca_status status = qgca_round_for(job->instance, &job->params, job->seconds,
                                        job->seconds_count, rounded, &job->error);
    qgca_put_bytes(&job->result, rounded, job->seconds_count * sizeof *rounded);
    free(rounded);
    return status;
}

static void run_task(void *jobs, int64_t index) {
    running_task *job = (running_task *)jobs + index;
    qgca_put_bytes(&job->result, job->head, sizeof *job->head);
    if (job->head->kind == FIND_EXTREMES)
        job->status = find_extremes(job);
    else
        job->status = job->head->kind == COMPUTE_GUIDE ? compute_guide(job) : round_for_times(job);
}

static qgca_status run_all(packet_reader request, running_task *jobs, size_t count,
                           const qgca_params *machine, packet *reply, qgca_error *error) {
    qgca_machine threads;
    TRY(qgca_machine_choose(machine, &threads, error));
    for (size_t k = 0; k < count; k++) {
        jobs[k].params = *machine;
        if (count > 1) jobs[k].params.threads = 1;
        TRY(get_task(&request, &jobs[k], error));
    }
    qgca_share_out(&threads, (int64_t)count, run_task, jobs);
    for (const running_task *job = jobs; job < jobs + count; job++) {
        if (job->status != QGCA_OK)
            return FAIL(error, job->status, "%s: %s", job->name, job->error.message);
        TRY(packet_status(&job->result, error));
        qgca_put_bytes(reply, job->result.bytes.items, job->result.bytes.count);
    }
    return QGCA_OK;
}

qgca_status qgca_instance_tasks_run(packet_reader request, size_t count, const qgca_params *machine,
                                    packet *reply, qgca_error *error) {
    running_task *jobs = NULL;
    TRY(ALLOCATE(jobs, count, error));
    qgca_status status = run_all(request, jobs, count, machine, reply, error);
    for (size_t k = 0; k < count; k++) {
        qgca_instance_free(jobs[k].instance);
        free(jobs[k].result.bytes.items);
    }
    free(jobs);
    return status;
}
