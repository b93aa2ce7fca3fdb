/* The cluster annealers of Eder and Braun, arXiv:2606.01826. They share their kernels, and differ
 * in the rule by which a candidate links. */
#include <math.h>

#include "anneal/kernels/kernels.h"
#include "anneal/link_rule.h"
#include "anneal/method.h"
#include "base/memory.h"
#include "model/correlations.h"

/* A score counts as 0 within this fraction of the mean magnitude of its terms. */
#define RELATIVE_ZERO 1e-9

/* 1 / c, where c is the product of link_scale and the percolation scale. The paper misprints it as
 * their quotient. */
static double inverse_factor(const anneal_plan *plan, double mean_magnitude) {
    double link_scale = plan->params.link_scale;
    if (link_scale == 0) return INFINITY;
    return mean_magnitude / plan->instance->percolation_base / link_scale;
}

cluster_plan qgca_cluster_plan(const anneal_plan *plan) {
    const qgca_params *params = &plan->params;
    if (strcmp(params->method, qgca_method_random.entry.name) == 0)
        return (cluster_plan){*plan, {LINK_AT_RANDOM, .inverse_factor = inverse_factor(plan, 1)}};
    bool looks_ahead = strcmp(params->method, qgca_method_nnn.entry.name) == 0;
    double coupling_magnitude = plan->instance->mean_magnitude;
    const double *of_arc = plan->guide ? plan->guide->of_arc : NULL;
    double guide_magnitude = of_arc ? plan->guide->mean_magnitude : coupling_magnitude;
    link_plan link = {
        .rule = looks_ahead ? LINK_NEXT_NEAREST : LINK_NEAREST,
        .guide = of_arc,
        .inverse_factor = inverse_factor(plan, guide_magnitude),
        .e = looks_ahead ? params->e : 0,
        .check_couplings = strcmp(params->coupling_check, "on") == 0,
        .charge_tested = looks_ahead && strcmp(params->cost_model, "tested") == 0,
        .coupling_zero = RELATIVE_ZERO * coupling_magnitude,
        .guide_zero = RELATIVE_ZERO * guide_magnitude,
    };
    return (cluster_plan){*plan, link};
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
    cluster_plan own = qgca_cluster_plan(plan);
    return qgca_walk_batch(&own.common, kernel, batch, error);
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

const qgca_method qgca_method_random = {
    .entry = {"random", "clusters that ignore the state", .takes = {.link_scale = true}},
    .resolve = resolve_random,
    .run = run,
    .nanoseconds = nanoseconds_by_size,
};

const qgca_method qgca_method_nn = {
    .entry = {"nn", "clusters guided by nearest neighbours",
              .takes = {.guide = true, .link_scale = true, .coupling_check = true}},
    .resolve = resolve_nn,
    .run = run,
    .nanoseconds = nanoseconds_by_size,
};

const qgca_method qgca_method_nnn = {
    .entry = {"nnn", "clusters guided by next-nearest neighbours too",
              .takes = {.guide = true,
                        .link_scale = true,
                        .coupling_check = true,
                        .e = true,
                        .cost_model = true}},
    .resolve = resolve_nnn,
    .run = run,
    .nanoseconds = nanoseconds_nnn,
};
