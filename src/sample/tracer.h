/* Keeps a chain's trace: every step, or evenly spaced ones of a number that is not yet known. */
#ifndef QGCA_SAMPLE_TRACER_H
#define QGCA_SAMPLE_TRACER_H

#include "base/memory.h"
#include "sample/state.h"

typedef struct {
    const qgca_params *params;
    double unit;
    int64_t full_traces; /* that are held at once */
    int64_t stride;
    int64_t skipped; /* steps to pass over before the next point */
    ARRAY(qgca_trace_run) runs;
} tracer;

/* The owner frees `runs.items`. */
tracer qgca_tracer_start(const qgca_sample_job *job, int64_t full_traces);

qgca_status qgca_tracer_add(tracer *keeper, const step_block *block, qgca_error *error);

qgca_status qgca_tracer_finish(tracer *keeper, qgca_trace *trace, qgca_error *error);

#endif
