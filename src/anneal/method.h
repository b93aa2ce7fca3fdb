/* The registry of optimisers. */
#ifndef QGCA_ANNEAL_METHOD_H
#define QGCA_ANNEAL_METHOD_H

#include "anneal/plan.h"
#include "params/registry.h"

typedef struct {
    qgca_entry entry; /* `takes` lists what it takes beyond COMMON_PARAMS */

    /* Replaces the method's own automatic values. May be NULL. */
    void (*resolve)(qgca_params *params);

    /* Fills the method's part of a plan whose common part is ready. */
    void (*prepare)(anneal_plan *plan, const qgca_params *params, const qgca_correlations *guide);

    /* Called by several threads at once. */
    qgca_status (*run)(const anneal_plan *plan, anneal_batch *batch, qgca_error *error);

    /* The most mutations that any CPU runs side by side. NULL means 1. */
    int (*lanes)(const qgca_params *params, const qgca_instance *instance);

    /* A rough time for one iteration. It orders and sizes tasks, and is never reported. */
    double (*nanoseconds)(const qgca_params *params, const qgca_instance *instance);
} qgca_method;

#define COMMON_PARAMS                                                                              \
    (TAKES(method) | TAKES(sweeps) | TAKES(beta_start) | TAKES(beta_final) | TAKES(mutations) |    \
     TAKES(seed))

extern const qgca_method qgca_method_sa, qgca_method_random, qgca_method_nn, qgca_method_nnn,
    qgca_method_pt;
extern const qgca_registry qgca_methods;

/* Finds the method, checks its parameters, and resolves those that need no instance. */
qgca_status qgca_method_accept(qgca_params *params, const qgca_method **method, qgca_error *error);

static inline int method_lanes(const qgca_method *method, const qgca_params *params,
                               const qgca_instance *instance) {
    return method->lanes ? method->lanes(params, instance) : 1;
}

/* A rough time in seconds for one batch of mutations on one thread. */
double qgca_batch_seconds(const qgca_method *method, const qgca_params *params,
                          const qgca_instance *instance);

/* Checks the job and plans it. O(1). */
qgca_status qgca_plan_job(const qgca_anneal_job *job, const qgca_method **method, anneal_plan *plan,
                          qgca_error *error);

#endif
