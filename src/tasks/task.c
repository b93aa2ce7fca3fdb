#include "tasks/task.h"

#include <string.h>

#include "base/clock.h"
#include "tasks/serialize.h"
#include "tasks/slices.h"

/* What precedes a slice in a request, where it differs from the slice before. */
enum { NEW_INSTANCE = 1, NEW_GUIDE = 2, NO_GUIDE = 4 };

static void put_inputs(packet *out, const qgca_study *study, study_point point,
                       study_point before) {
    bool new_instance = !before.instance || point.instance != before.instance;
    bool new_guide = point.guide && point.guide != before.guide;
    qgca_put_word(out, (new_instance ? NEW_INSTANCE : 0U) | (new_guide ? NEW_GUIDE : 0U) |
                           (point.guide ? 0U : NO_GUIDE));
    if (new_instance) qgca_put_instance(out, study_visit(study, point.instance));
    if (new_guide) qgca_put_correlations(out, study_visit(study, point.instance), point.guide);
    qgca_put_params(out, &point.setting->params, qgca_params_in(GROUP_RUN));
}

qgca_status qgca_task_request(const qgca_study *study, const work_list *work, const task *wanted,
                              packet *request, qgca_error *error) {
    packet_clear(request);
    qgca_put_word(request, wanted->kind);
    qgca_put_word(request, wanted->count);
    study_point before = {0};
    for (size_t k = wanted->first; k < wanted->first + wanted->count; k++) {
        if (wanted->kind == TASK_INSTANCES) {
            qgca_put_instance_task(request, study, &work->instance_tasks.items[k]);
            continue;
        }
        study_point point = qgca_study_point(study, work->slices.items[k].point);
        qgca_put_slice_head(request, study, work->slices.items[k]);
        put_inputs(request, study, point, before);
        before = point;
    }
    return packet_status(request, error);
}

/* The inputs that came with a slice. Later slices may share them. */
typedef struct {
    qgca_instance *instance;
    qgca_correlations *guide;
} owned_inputs;

/* `job` starts as a copy of the one before. */
static qgca_status get_job(packet_reader *in, slice_job *job, owned_inputs *owned,
                           qgca_error *error) {
    job->head = qgca_get_slice_head(in);
    uint64_t flags = qgca_get_word(in);
    if (flags & NEW_INSTANCE) {
        TRY(qgca_get_instance(in, &owned->instance, error));
        job->instance = owned->instance;
    }
    in->failed |= !job->instance;
    TRY(reader_status(in, error));
    if (flags & NEW_GUIDE) TRY(qgca_get_correlations(in, job->instance, &owned->guide, error));
    if (flags & (NEW_GUIDE | NO_GUIDE)) job->guide = owned->guide;
    TRY(qgca_get_params(in, &job->params, qgca_params_in(GROUP_RUN), error));
    job->params.mutations = job->head.count;
    return QGCA_OK;
}

static qgca_status run_slices(packet_reader request, task_kind kind, size_t count,
                              const qgca_params *machine, packet *reply, qgca_error *error) {
    slice_job *jobs = NULL;
    owned_inputs *owned = NULL;
    qgca_status status = ALLOCATE(jobs, count, error);
    if (status == QGCA_OK) status = ALLOCATE(owned, count, error);
    for (size_t k = 0; status == QGCA_OK && k < count; k++) {
        jobs[k] = k > 0 ? jobs[k - 1] : (slice_job){.params = *machine};
        status = get_job(&request, &jobs[k], &owned[k], error);
    }
    if (status == QGCA_OK)
        status = (kind == TASK_CHAINS ? qgca_slices_sample : qgca_slices_anneal)(jobs, count, reply,
                                                                                 error);
    for (size_t k = 0; owned && k < count; k++) {
        qgca_correlations_free(owned[k].guide);
        qgca_instance_free(owned[k].instance);
    }
    free(jobs);
    free(owned);
    return status;
}

void qgca_task_run(const packet *request, const qgca_params *machine, packet *reply) {
    double started = wall_seconds();
    packet_reader in = packet_read(request);
    task_kind kind = (task_kind)qgca_get_word(&in);
    size_t count = qgca_get_word(&in);
    packet_clear(reply);
    qgca_put_word(reply, QGCA_OK);
    qgca_put_real(reply, 0);
    qgca_error error;
    qgca_status status = kind == TASK_INSTANCES
                             ? qgca_instance_tasks_run(in, count, machine, reply, &error)
                             : run_slices(in, kind, count, machine, reply, &error);
    if (status == QGCA_OK) status = packet_status(reply, &error);
    if (status == QGCA_OK)
        memcpy(reply->bytes.items + WORD_BYTES, &(double){wall_seconds() - started},
               sizeof(double));
    else
        qgca_put_failure(reply, status, &error);
}
