/* The cluster annealers of Eder and Braun, arXiv:2606.01826. They share their kernels, and differ
 * in the rule by which a candidate links. */
#include <math.h>

#include "anneal/kernels/kernels.h"
#include "anneal/method.h"
#include "base/memory.h"
#include "model/correlations.h"

/* A score counts as 0 within this fraction of the mean magnitude of its terms. */
#define RELATIVE_ZERO 1e-9

/* 1 / c, where c is the product of link_scale and the percolation scale. The paper misprints it as
 * their quotient. */
static double inverse_factor(const anneal_plan *plan, double link_scale, double mean_magnitude) {
    if (link_scale == 0) return INFINITY;
    return mean_magnitude / plan->instance->percolation_base / link_scale;
}

static void prepare_random(anneal_plan *plan, const qgca_params *params,
                           const qgca_correlations *guide) {
    (void)guide;
    plan->link = (link_plan){
        .rule = LINK_AT_RANDOM,
        .inverse_factor = inverse_factor(plan, params->link_scale, 1),
    };
}

static void prepare_nn(anneal_plan *plan, const qgca_params *params,
                       const qgca_correlations *guide) {
    double coupling_magnitude = plan->instance->mean_magnitude;
    const double *of_arc = guide ? guide->of_arc : NULL;
    double guide_magnitude = of_arc ? guide->mean_magnitude : coupling_magnitude;
    plan->link = (link_plan){
        .rule = LINK_NEAREST,
        .guide = of_arc,
        .inverse_factor = inverse_factor(plan, params->link_scale, guide_magnitude),
        .check_couplings = strcmp(params->coupling_check, "on") == 0,
        .coupling_zero = RELATIVE_ZERO * coupling_magnitude,
        .guide_zero = RELATIVE_ZERO * guide_magnitude,
    };
}

static void prepare_nnn(anneal_plan *plan, const qgca_params *params,
                        const qgca_correlations *guide) {
    prepare_nn(plan, params, guide);
    plan->link.rule = LINK_NEXT_NEAREST;
    plan->link.e = params->e;
    plan->link.charge_tested = strcmp(params->cost_model, "tested") == 0;
}

static void resolve_random(qgca_params *params) {
    if (isnan(params->link_scale)) params->link_scale = 1;
}

static void resolve_nn(qgca_params *params) {
    resolve_random(params);
    if (strcmp(params->coupling_check, "auto") == 0) params->coupling_check = "off";
}

static void resolve_nnn(qgca_params *params) {
    if (isnan(params->link_scale)) params->link_scale = INFINITY;
    if (strcmp(params->coupling_check, "auto") == 0) params->coupling_check = "on";
}

/* Where a row costs less than a node's arcs. The matrix then takes O(m) memory. */
static bool is_dense(const qgca_instance *instance) {
    return instance->n <= MIN(3.5 * mean_degree(instance), MOST_DENSE_NODES);
}

static qgca_status run(const anneal_plan *plan, anneal_batch *batch, qgca_error *error) {
    const walk_kernel *kernel = is_dense(plan->instance) ? KERNEL_FOR(dense_cluster, plan->isa)
                                                         : KERNEL_FOR(sparse_cluster, plan->isa);
    return qgca_walk_batch(plan, kernel, batch, error);
}

static double nanoseconds_by_size(const qgca_params *params, const qgca_instance *instance) {
    (void)params;
    return is_dense(instance) ? 25 + 1.1 * instance->n : 15 + 5.5 * mean_degree(instance);
}

static double nanoseconds_nnn(const qgca_params *params, const qgca_instance *instance) {
    bool by_size = strcmp(params->cost_model, "size") == 0;
    if (by_size) return nanoseconds_by_size(params, instance);
    return is_dense(instance) ? 9 : 9 + 0.4 * mean_degree(instance);
}

#define GUIDED_PARAMS (TAKES(guide) | TAKES(link_scale) | TAKES(coupling_check))

const qgca_method qgca_method_random = {
    .entry = {"random", "clusters that ignore the state", TAKES(link_scale)},
    .resolve = resolve_random,
    .prepare = prepare_random,
    .run = run,
    .nanoseconds = nanoseconds_by_size,
};

const qgca_method qgca_method_nn = {
    .entry = {"nn", "clusters guided by nearest neighbours", GUIDED_PARAMS},
    .resolve = resolve_nn,
    .prepare = prepare_nn,
    .run = run,
    .nanoseconds = nanoseconds_by_size,
};

const qgca_method qgca_method_nnn = {
    .entry = {"nnn", "clusters guided by next-nearest neighbours too",
              GUIDED_PARAMS | TAKES(e) | TAKES(cost_model)},
    .resolve = resolve_nnn,
    .prepare = prepare_nnn,
    .run = run,
    .nanoseconds = nanoseconds_nnn,
};
