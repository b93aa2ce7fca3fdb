/* Z = J: the guide that knows only the instance. */
#include "guides/guide.h"

static qgca_status compute(guide_job *job, qgca_error *error) {
    (void)error;
    const qgca_instance *instance = job->instance;
    for (int64_t k = 0; k < instance->m; k++) job->values[k] = -instance->edges[k].weight;
    return QGCA_OK;
}

const qgca_guide qgca_guide_couplings = {
    .entry = {"couplings", .summary = "Z = J"},
    .compute = compute,
};
