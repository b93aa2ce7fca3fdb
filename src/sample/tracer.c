#include "sample/tracer.h"

#include "base/memory_limit.h"
#include "sample/sampler.h"

/* A thinned trace drops every other point whenever it has this many for each that is wanted. With
 * so many to choose from, it ends at most a ninth short. */
enum { SURPLUS = 16 };

tracer qgca_tracer_start(const qgca_sample_job *job, int64_t full_traces) {
    return (tracer){.params = &job->params,
                    .unit = job->instance->unit,
                    .full_traces = full_traces,
                    .stride = 1};
}

static qgca_trace_run point_at(const tracer *keeper, const step_block *block, size_t step) {
    return (qgca_trace_run){block->energies[step] * keeper->unit, block->spin_sums[step], 1};
}

static qgca_status add_every_step(tracer *keeper, const step_block *block, qgca_error *error) {
    if (keeper->runs.count + block->count > keeper->runs.capacity) {
        /* It is about to double, the others will be as long, and a study then copies them. */
        double doubled = 2 * (double)(keeper->runs.capacity * sizeof *keeper->runs.items);
        TRY(qgca_memory_require(keeper->params, doubled * (double)(keeper->full_traces + 1),
                                "trace: full", error));
    }
    TRY(RESERVE(keeper->runs, block->count, error));
    for (size_t step = 0; step < block->count; step++) {
        qgca_trace_run next = point_at(keeper, block, step);
        qgca_trace_run *end = keeper->runs.items + keeper->runs.count;
        if (keeper->runs.count > 0 && end[-1].energy == next.energy &&
            end[-1].spin_sum == next.spin_sum && end[-1].repeats < UINT32_MAX)
            end[-1].repeats++;
        else
            keeper->runs.items[keeper->runs.count++] = next;
    }
    return QGCA_OK;
}

static void thin(tracer *keeper, size_t factor) {
    size_t kept = 0;
    for (size_t k = 0; k < keeper->runs.count; k += factor)
        keeper->runs.items[kept++] = keeper->runs.items[k];
    keeper->runs.count = kept;
    keeper->stride *= (int64_t)factor;
}

qgca_status qgca_tracer_add(tracer *keeper, const step_block *block, qgca_error *error) {
    if (qgca_trace_is_full(keeper->params)) return add_every_step(keeper, block, error);
    size_t most = SURPLUS * (size_t)keeper->params->trace_points;
    if (most == 0) return QGCA_OK;
    for (; keeper->skipped < (int64_t)block->count; keeper->skipped += keeper->stride) {
        if (keeper->runs.count == most) thin(keeper, 2);
        TRY(PUSH(keeper->runs, point_at(keeper, block, (size_t)keeper->skipped), error));
    }
    keeper->skipped -= (int64_t)block->count;
    return QGCA_OK;
}

qgca_status qgca_tracer_finish(tracer *keeper, qgca_trace *trace, qgca_error *error) {
    if (keeper->runs.count > 0 && !qgca_trace_is_full(keeper->params))
        thin(keeper, (keeper->runs.count - 1) / (size_t)keeper->params->trace_points + 1);
    size_t bytes = MAX(keeper->runs.count, 1) * sizeof *keeper->runs.items;
    *trace = (qgca_trace){keeper->stride, realloc(keeper->runs.items, bytes), keeper->runs.count};
    if (!trace->runs) return OUT_OF_MEMORY(error);
    keeper->runs.items = NULL;
    return QGCA_OK;
}
