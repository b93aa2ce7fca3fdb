#include "tasks/slices.h"

#include "tasks/serialize.h"

void qgca_put_slice_head(packet *out, slice_head head) {
    qgca_put_word(out, head.part.point);
    qgca_put_word(out, (uint64_t)head.part.first);
    qgca_put_word(out, (uint64_t)head.part.count);
    qgca_put_word(out, head.point_key);
}

slice_head qgca_get_slice_head(packet_reader *in) {
    slice_head head;
    head.part.point = qgca_get_word(in);
    head.part.first = (int64_t)qgca_get_word(in);
    head.part.count = (int64_t)qgca_get_word(in);
    head.point_key = qgca_get_word(in);
    return head;
}

static qgca_status anneal(const slice_job *slices, qgca_anneal_job *jobs, size_t count,
                          packet *reply, qgca_error *error) {
    for (size_t k = 0; k < count; k++) {
        const slice_job *from = &slices[k];
        jobs[k] = (qgca_anneal_job){from->instance, from->guide, from->params,
                                    .first_mutation = from->head.part.first};
        TRY(ALLOCATE(jobs[k].mutations, from->params.mutations, error));
        TRY(ALLOCATE(jobs[k].best_spins, from->instance->n, error));
    }
    TRY(qgca_anneal(jobs, count, (int)slices->params.threads, error));
    for (size_t k = 0; k < count; k++) {
        const qgca_anneal_job *job = &jobs[k];
        qgca_put_slice_head(reply, slices[k].head);
        qgca_put_word(reply, (uint64_t)job->instance->n);
        qgca_put_bytes(reply, job->mutations,
                       (size_t)job->params.mutations * sizeof *job->mutations);
        qgca_put_bytes(reply, job->best_spins, (size_t)job->instance->n);
    }
    return QGCA_OK;
}

qgca_status qgca_slices_anneal(const slice_job *slices, size_t count, packet *reply,
                               qgca_error *error) {
    qgca_anneal_job *jobs = NULL;
    TRY(ALLOCATE(jobs, count, error));
    qgca_status status = anneal(slices, jobs, count, reply, error);
    for (size_t k = 0; k < count; k++) {
        free(jobs[k].mutations);
        free(jobs[k].best_spins);
    }
    free(jobs);
    return status;
}

annealed_slice qgca_get_annealed(packet_reader *in, int64_t count) {
    annealed_slice result;
    result.n = qgca_get_word(in);
    result.mutations = qgca_get_array(in, (uint64_t)count, sizeof *result.mutations);
    result.best_spins = qgca_get_array(in, result.n, sizeof *result.best_spins);
    return result;
}

static qgca_status sample(const slice_job *slices, qgca_sample_job *jobs, size_t count,
                          packet *reply, qgca_error *error) {
    for (size_t k = 0; k < count; k++) {
        const slice_job *from = &slices[k];
        jobs[k] = (qgca_sample_job){from->instance, from->guide, from->params,
                                    .first_chain = from->head.part.first};
        TRY(ALLOCATE(jobs[k].chains, from->params.mutations, error));
    }
    TRY(qgca_sample(jobs, count, (int)slices->params.threads, error));
    for (size_t k = 0; k < count; k++) {
        qgca_put_slice_head(reply, slices[k].head);
        for (int64_t c = 0; c < jobs[k].params.mutations; c++) {
            qgca_put_chain(reply, &jobs[k].chains[c]);
            qgca_chain_free(&jobs[k].chains[c]); /* a full trace is not worth holding twice */
        }
    }
    return QGCA_OK;
}

qgca_status qgca_slices_sample(const slice_job *slices, size_t count, packet *reply,
                               qgca_error *error) {
    qgca_sample_job *jobs = NULL;
    TRY(ALLOCATE(jobs, count, error));
    qgca_status status = sample(slices, jobs, count, reply, error);
    for (size_t k = 0; k < count; k++) qgca_sample_job_free(&jobs[k]);
    free(jobs);
    return status;
}
