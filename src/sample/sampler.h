/* The registry of Markov chains. */
#ifndef QGCA_SAMPLE_SAMPLER_H
#define QGCA_SAMPLE_SAMPLER_H

#include "params/registry.h"
#include "sample/state.h"

typedef enum { LINKS_NONE, LINKS_BY_GUIDE, LINKS_BY_ENERGY } link_source;

typedef struct {
    qgca_entry entry; /* `takes` lists what it takes beyond CHAIN_PARAMS */
    link_source links;

    /* Takes steps until it has taken `most_steps`, which fit the block, or has spent `budget`. */
    void (*advance)(chain_state *state, size_t most_steps, int64_t budget, step_block *block);

    /* A rough time for one iteration: a constant, and a term for each neighbour. It orders and
     * sizes tasks, and is never reported. */
    double nanoseconds, nanoseconds_per_degree;
} qgca_sampler;

#define CHAIN_PARAMS                                                                               \
    PARAMS(.method = true, .sweeps = true, .mutations = true, .beta = true, .burn_in = true,       \
           .seed = true, .trace = true, .trace_points = true)

extern const qgca_sampler qgca_sampler_cluster, qgca_sampler_single, qgca_sampler_uniform,
    qgca_sampler_wolff, qgca_sampler_swendsen_wang;
extern const qgca_registry qgca_samplers;

/* NULL if `params` name no sampler. */
const qgca_sampler *qgca_sampler_of(const qgca_params *params);

/* Checks the method and its parameters, and resolves the automatic ones. */
qgca_status qgca_sampler_accept(qgca_params *params, qgca_error *error);

/* The rest take accepted parameters. */
bool qgca_trace_is_full(const qgca_params *params);

/* A rough time in seconds for one chain. */
double qgca_chain_cost(const qgca_params *params, const qgca_instance *instance);

/* Runs chain `number` of the job, which shares the memory with `full_traces` like its own. Free the
 * chain even if this fails. */
qgca_status qgca_chain_run(const qgca_sample_job *job, int64_t number, int64_t full_traces,
                           qgca_chain *chain, qgca_error *error);

#endif
