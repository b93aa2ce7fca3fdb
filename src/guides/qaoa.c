/* Z = <sigma_i sigma_j> in a QAOA state. */
#include "guides/qaoa/qaoa.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/memory_limit.h"
#include "model/correlations.h"

enum { MOST_OPTIMISED_NODES = 20 };

/* More turns of a phase than this are lost to rounding. */
#define LARGEST_PHASE 1e9

static const char optimized[] = "optimized";
static const char transferred[] = "transferred";
static const char given[] = "given";

const char *qgca_angle_source(const char *source) {
    const char *const sources[] = {optimized, transferred, given};
    for (size_t k = 0; k < COUNT_OF(sources); k++)
        if (strcmp(source, sources[k]) == 0) return sources[k];
    return NULL;
}

typedef struct {
    double of[QGCA_MAX_DEPTH];
    int64_t count;
} angle_list;

static qgca_status parse_angles(const char *name, const char *text, angle_list *angles,
                                qgca_error *error) {
    static const char separators[] = ", ;[]";
    angles->count = 0;
    if (!text || strcmp(text, "auto") == 0) return QGCA_OK;
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        if (angles->count == QGCA_MAX_DEPTH)
            return REFUSE(error, "%s has more than %d angles", name, QGCA_MAX_DEPTH);
        char word[64];
        size_t length = strcspn(text, separators);
        double *angle = &angles->of[angles->count++];
        snprintf(word, sizeof word, "%.*s", (int)MIN(length, sizeof word - 1), text);
        if (length >= sizeof word || !qgca_parse_real(word, angle) || !isfinite(*angle))
            return REFUSE(error, "%s must be numbers with commas between, but has '%s'", name,
                          word);
        text += length;
    }
    return QGCA_OK;
}

static qgca_status accept(qgca_params *params, qgca_error *error) {
    angle_list gammas;
    angle_list betas;
    TRY(parse_angles("gammas", params->gammas, &gammas, error));
    TRY(parse_angles("betas", params->betas, &betas, error));
    if (params->depth == QGCA_UNSET) params->depth = MAX(gammas.count, 1);
    if (gammas.count + betas.count == 0 && strcmp(params->angles, given) != 0) return QGCA_OK;
    if (gammas.count != params->depth || betas.count != params->depth)
        return REFUSE(error, "depth %d needs that many gammas and betas, not %d and %d",
                      (int)params->depth, (int)gammas.count, (int)betas.count);
    if (strcmp(params->angles, "auto") != 0 && strcmp(params->angles, given) != 0)
        return REFUSE(error, "gammas and betas are given, so angles cannot be %s", params->angles);
    params->angles = given;
    return QGCA_OK;
}

static const char *source_for(const qgca_instance *instance, const qgca_params *params) {
    const char *asked = qgca_angle_source(params->angles);
    if (asked) return asked;
    return params->depth == 1 || instance->n <= MOST_OPTIMISED_NODES ? optimized : transferred;
}

/* What turns a gamma for the user's weights into one for weights over the typical field. */
static double gamma_scale(const qgca_instance *instance) {
    return instance->typical_field * instance->unit;
}

static qgca_status take_given(const qgca_instance *instance, const qgca_params *params,
                              qgca_layer *layers, qgca_error *error) {
    angle_list gammas;
    angle_list betas;
    TRY(parse_angles("gammas", params->gammas, &gammas, error));
    TRY(parse_angles("betas", params->betas, &betas, error));
    for (int64_t k = 0; k < MIN(gammas.count, betas.count); k++) {
        layers[k] = (qgca_layer){gammas.of[k], betas.of[k]};
        if (fabs(gammas.of[k]) * instance->largest_field * instance->unit > LARGEST_PHASE ||
            fabs(betas.of[k]) > LARGEST_PHASE)
            return REFUSE(error, "the angles of layer %d are too large for these weights",
                          (int)k + 1);
    }
    return QGCA_OK;
}

static qgca_status needs(const qgca_instance *instance, const qgca_params *params,
                         guide_needs *needed, qgca_error *error) {
    const double seconds_per_amplitude = 6e-9; /* of one layer */
    const char *source = source_for(instance, params);
    double depth = (double)params->depth;
    qgca_layer layers[QGCA_MAX_DEPTH];
    TRY(take_given(instance, params, layers, error));
    *needed =
        (guide_needs){.seconds = 2e-7 * (double)instance->m * (double)instance->m / instance->n};
    if (params->depth == 1) return QGCA_OK;
    double bytes = qgca_simulator_bytes(instance, false);
    if (instance->n > MOST_SIMULATED_NODES)
        return REFUSE(error,
                      "QAOA beyond depth 1 takes up to %d nodes; the state of %d would need %s%.3g "
                      "GiB of memory",
                      MOST_SIMULATED_NODES, instance->n, isinf(bytes) ? "over " : "",
                      fmin(bytes / GIBIBYTE, 1e299));
    needed->bytes = qgca_simulator_bytes(instance, source == optimized);
    needed->seconds = depth * ldexp(seconds_per_amplitude, instance->n - 1);
    needed->uses_threads = instance->n > MOST_OPTIMISED_NODES;
    if (source != given)
        needed->seconds +=
            10 * pow(depth, 3) *
            ldexp(seconds_per_amplitude, (source == optimized ? instance->n : PROXY_NODES) - 1);
    return QGCA_OK;
}

static qgca_status correlate(guide_job *job, const qgca_layer *layers, size_t depth,
                             qgca_error *error) {
    if (depth == 1) return qgca_depth_one_correlate(job->instance, layers[0], job->values, error);
    simulator *circuit = NULL;
    qgca_status status = qgca_simulator_open(job->instance, &job->machine, false, &circuit, error);
    if (status == QGCA_OK) qgca_simulate_correlations(circuit, layers, depth, job->values);
    qgca_simulator_close(circuit);
    return status;
}

static qgca_status transfer(guide_job *job, qgca_error *error) {
    qgca_guidance *result = job->result;
    qgca_layer best;
    TRY(qgca_depth_one_optimise(job->instance, &best, error));
    /* A stand-in can be unlike its instance, and this is how that shows. */
    TRY(qgca_depth_one_correlate(job->instance, best, job->values, error));
    result->report.depth_one_energy = qgca_expected_energy(job->instance, job->values);
    return qgca_transfer_angles(job->instance, best.gamma, &job->machine, result->depth,
                                result->layers, error);
}

static qgca_status find_angles(guide_job *job, qgca_error *error) {
    const qgca_instance *instance = job->instance;
    qgca_guidance *result = job->result;
    if (result->angle_source == given)
        return take_given(instance, job->params, result->layers, error);
    bool on_itself = result->angle_source == optimized;
    result->report.angles_from_n = on_itself ? instance->n : PROXY_NODES;
    TRY(on_itself
            ? qgca_optimise_angles(instance, &job->machine, result->depth, result->layers, error)
            : transfer(job, error));
    for (size_t k = 0; k < result->depth; k++) result->layers[k].gamma /= gamma_scale(instance);
    return QGCA_OK;
}

static qgca_status compute(guide_job *job, qgca_error *error) {
    qgca_guidance *result = job->result;
    TRY(ALLOCATE(result->layers, job->params->depth, error));
    result->depth = (size_t)job->params->depth;
    result->angle_source = source_for(job->instance, job->params);
    TRY(find_angles(job, error));
    /* From the angles as they are reported, so that giving them back gives the same guide. */
    qgca_layer scaled[QGCA_MAX_DEPTH] = {0};
    for (size_t k = 0; k < result->depth; k++)
        scaled[k] = (qgca_layer){result->layers[k].gamma * gamma_scale(job->instance),
                                 result->layers[k].beta};
    return correlate(job, scaled, result->depth, error);
}

static const char *caveat(const qgca_params *params, const qgca_guidance *result) {
    (void)params;
    if (result->depth == 1 || !(result->report.expected_energy > result->report.depth_one_energy))
        return NULL;
    return "the transferred QAOA angles do worse than depth 1; set angles to optimized";
}

const qgca_guide qgca_guide_qaoa = {
    .entry = {"qaoa", "a simulated QAOA state",
              .takes = {.depth = true, .angles = true, .gammas = true, .betas = true}},
    .accept = accept,
    .needs = needs,
    .compute = compute,
    .caveat = caveat,
};
