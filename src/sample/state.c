#include <math.h>

#include "base/memory.h"
#include "model/correlations.h"
#include "model/energy.h"
#include "sample/sampler.h"

/* Keeps c finite, so that no link meets infinity times 0, and sums of c Z finite too. */
#define LARGEST_FACTOR 1e300
#define LARGEST_STRENGTH 1e290

static const double *guide_of_arc(const qgca_sample_job *job, const qgca_sampler *sampler) {
    return sampler->links == LINKS_BY_GUIDE && job->guide ? job->guide->of_arc : NULL;
}

static double beta_in_units(const qgca_sample_job *job) {
    return fmin(job->params.beta * job->instance->unit, LARGEST_BETA);
}

/* Where Z = J, this is in the instance's units. */
static double link_factor(const qgca_sample_job *job, const qgca_sampler *sampler) {
    if (sampler->links == LINKS_BY_ENERGY) return 2 * beta_in_units(job);
    double link_scale = isnan(job->params.link_scale) ? 1 : job->params.link_scale;
    if (link_scale == 0) return 0;
    double magnitude =
        guide_of_arc(job, sampler) ? job->guide->mean_magnitude : job->instance->mean_magnitude;
    return fmin(link_scale * job->instance->percolation_base / magnitude, LARGEST_FACTOR);
}

double qgca_link_factor(const qgca_instance *instance, const qgca_correlations *guide,
                        const qgca_params *params) {
    const qgca_sample_job job = {.instance = instance, .guide = guide, .params = *params};
    const qgca_sampler *sampler = qgca_sampler_of(params);
    if (!sampler || sampler->links == LINKS_NONE) return NAN;
    double unit = guide_of_arc(&job, sampler) ? 1 : instance->unit;
    return fmin(link_factor(&job, sampler) / unit, LARGEST_FACTOR);
}

static qgca_status make_links(const qgca_sample_job *job, const qgca_sampler *sampler,
                              link_arc **links, qgca_error *error) {
    const double *guide = guide_of_arc(job, sampler);
    if (!guide) guide = job->instance->coupling;
    double factor = link_factor(job, sampler);
    TRY(ALLOCATE(*links, 2 * job->instance->m, error));
    for (int64_t arc = 0; arc < 2 * job->instance->m; arc++) {
        double strength = fmin(factor * fabs(guide[arc]), LARGEST_STRENGTH);
        double probability = -expm1(-strength);
        int64_t threshold = probability < 1 ? (int64_t)(probability * 0x1p63) : INT64_MAX;
        (*links)[arc] =
            (link_arc){guide[arc] < 0 ? -threshold : threshold, copysign(strength, guide[arc])};
    }
    return QGCA_OK;
}

/* The guide counts by its values rather than by how they were made. */
static uint64_t stream_key(const qgca_sample_job *job, const qgca_sampler *sampler) {
    param_set shaping =
        (CHAIN_PARAMS | sampler->entry.takes) & ~(TAKES(mutations) | TAKES(guide) | TRACE_PARAMS);
    uint64_t key = hash_word(job->instance->fingerprint, qgca_params_hash(&job->params, shaping));
    return hash_word(key, guide_of_arc(job, sampler) ? job->guide->fingerprint : 0);
}

qgca_status qgca_state_start(const qgca_sample_job *job, int64_t number, chain_state *state,
                             qgca_error *error) {
    const qgca_instance *instance = job->instance;
    const qgca_sampler *sampler = qgca_sampler_of(&job->params);
    param_set takes = sampler->entry.takes;
    *state = (chain_state){
        .instance = instance,
        .beta = beta_in_units(job),
        .p_global = takes & TAKES(p_global) ? job->params.p_global : 0,
        .rng = rng_stream(stream_key(job, sampler), (uint64_t)number),
        .orientation = 1,
    };
    state->p_local = state->p_global + (takes & TAKES(p_single) ? job->params.p_single : 0);
    TRY(ALLOCATE(state->spins, instance->n, error));
    TRY(ALLOCATE(state->fields, instance->n, error));
    TRY(ALLOCATE(state->members, instance->n + 1, error));
    TRY(ALLOCATE(state->member_spins, instance->n + 1, error));
    TRY(ALLOCATE(state->of_size, instance->n + 1, error));
    if (sampler->links != LINKS_NONE) TRY(make_links(job, sampler, &state->links, error));
    for (int32_t i = 0; i < instance->n; i++) {
        state->spins[i] = rng_spin(&state->rng);
        state->magnetization += state->spins[i];
    }
    state->energy = qgca_energy_in_units(instance, state->spins, state->fields);
    return QGCA_OK;
}

void qgca_state_free(chain_state *state) {
    free(state->links);
    free(state->spins);
    free(state->fields);
    free(state->members);
    free(state->member_spins);
    free(state->of_size);
}

qgca_status qgca_state_refresh(chain_state *state, qgca_error *error) {
    double tracked = state->energy;
    state->energy = qgca_energy_in_units(state->instance, state->spins, state->fields);
    int32_t magnetization = 0;
    for (int32_t i = 0; i < state->instance->n; i++) magnetization += state->spins[i];
    if (magnetization != state->magnetization)
        return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: a chain lost its magnetisation");
    return qgca_energy_verify(state->instance, tracked, state->energy, error);
}

void qgca_state_reset_counts(chain_state *state) {
    state->spent = 0;
    memset(state->moves, 0, sizeof state->moves);
    memset(state->of_size, 0, ((size_t)state->instance->n + 1) * sizeof *state->of_size);
}
