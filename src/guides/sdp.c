/* Z = v_i . v_j, for the vectors of the semidefinite relaxation. */
#include "guides/sdp/relaxation.h"

static qgca_status needs(const qgca_instance *instance, const qgca_params *params,
                         guide_needs *needed, qgca_error *error) {
    (void)error;
    *needed = qgca_relaxation_needs(instance, params);
    return QGCA_OK;
}

static qgca_status compute(guide_job *job, qgca_error *error) {
    relaxation relaxed;
    qgca_status status =
        qgca_relax(job->instance, job->params, job->machine.isa, &relaxed, job->values, error);
    qgca_guide_report *report = &job->result->report;
    report->relaxed_cut = qgca_cut_from_energy(job->instance, relaxed.energy);
    report->sdp_rank_used = relaxed.spheres.rank;
    report->sdp_sweeps_used = relaxed.sweeps;
    report->sdp_converged = relaxed.converged;
    if (status == QGCA_OK && job->params->roundings > 0)
        status = qgca_round(&relaxed, job->params->roundings, job->result, error);
    qgca_relaxation_free(&relaxed);
    return status;
}

static const char *caveat(const qgca_params *params, const qgca_guidance *result) {
    if (params->sdp_sweeps != QGCA_UNSET || result->report.sdp_converged) return NULL;
    return "the SDP reached its limit of sweeps before it converged";
}

const qgca_guide qgca_guide_sdp = {
    .entry = {"sdp", "the semidefinite relaxation",
              .takes = {.sdp_rank = true,
                        .sdp_sweeps = true,
                        .roundings = true,
                        .timed_rounding = true,
                        .guide_draws = true,
                        .seed = true}},
    .needs = needs,
    .compute = compute,
    .caveat = caveat,
};
