#include "anneal/lanes/lanes.h"

size_t qgca_lane_field_size(const qgca_instance *instance) {
    const double shortest_stretch = 16; /* a wide lane must hold the rises of this many sites */
    double largest = instance->integral ? instance->largest_field : INFINITY;
    if (largest <= INT8_MAX) return sizeof(int8_t);
    if (largest * shortest_stretch <= INT16_MAX) return sizeof(int16_t);
    return largest * shortest_stretch <= INT32_MAX ? sizeof(int32_t) : sizeof(double);
}

double qgca_lane_nanoseconds(const qgca_instance *instance) {
    return (double)qgca_lane_field_size(instance) * (0.15 + 0.008 * mean_degree(instance));
}

/* A visit is refused with a chance of about 0.8 beta h, for the typical field h. */
const char *qgca_lane_caveat(const qgca_params *params, const qgca_instance *instance) {
    const double hottest_end = 0.1;
    if (params->sweeps == 0 || instance->m == 0 ||
        params->beta_final * instance->typical_field * instance->unit >= hottest_end)
        return NULL;
    return "the schedule stays near beta = 0, where a sweep in order only mirrors the state; raise "
           "beta_final, or use sa with order random";
}

static const lane_kernel *kernel_for(const qgca_instance *instance, qgca_isa isa) {
    switch (qgca_lane_field_size(instance)) {
    case sizeof(int8_t):
        return KERNEL_FOR(lanes_int8, isa);
    case sizeof(int16_t):
        return KERNEL_FOR(lanes_int16, isa);
    case sizeof(int32_t):
        return KERNEL_FOR(lanes_int32, isa);
    default:
        return KERNEL_FOR(lanes_double, isa);
    }
}

qgca_status qgca_lane_graph_open(const qgca_instance *instance, qgca_isa isa, lane_graph *graph,
                                 qgca_error *error) {
    *graph = (lane_graph){.instance = instance, .kernel = kernel_for(instance, isa)};
    TRY(ALLOCATE(graph->sites, instance->n, error));
    TRY(ALLOCATE(graph->flips, instance->n, error));
    graph->couplings = qgca_allocate(2 * (size_t)instance->m, graph->kernel->coupling_size);
    if (!graph->couplings) return OUT_OF_MEMORY(error);
    graph->kernel->convert_couplings(instance, graph->couplings);
    for (int32_t site = 0; site < instance->n; site++) graph->sites[site] = site;
    return QGCA_OK;
}

void qgca_lane_graph_close(lane_graph *graph) {
    free(graph->couplings);
    free(graph->sites);
    free(graph->flips);
}

qgca_status qgca_lanes_open(const lane_graph *graph, lane_source source, lane_set *lanes,
                            qgca_error *error) {
    int32_t n = graph->instance->n;
    *lanes = (lane_set){.graph = graph, .source = source};
    TRY(ALLOCATE(lanes->down, n, error));
    lanes->fields = qgca_allocate((size_t)n, LANES * graph->kernel->field_size);
    if (!lanes->fields) return OUT_OF_MEMORY(error);
    lane_draws_start(&lanes->draws, source.key);
    for (int32_t site = 0; site < n; site++) lanes->down[site] = rng_next(&lanes->source.rng);
    graph->kernel->measure(lanes);
    return QGCA_OK;
}

void qgca_lanes_close(lane_set *lanes) {
    free(lanes->down);
    free(lanes->fields);
}

void qgca_lanes_sweep(lane_set *lanes, double beta, double beta_step) {
    const lane_graph *graph = lanes->graph;
    int32_t n = graph->instance->n;
    sweep_luck luck = luck_at(graph->instance, beta);
    if (luck.is_cold) {
        memset(graph->flips, 0, (size_t)n * sizeof *graph->flips);
        mark_lucky(&lanes->source, luck, n, 1, graph->flips);
    }
    sweep_rule rule = {luck.is_cold ? SWEEP_COLD : SWEEP_WARM, beta, beta_step, luck.least_cost};
    graph->kernel->sweep(lanes, &rule);
    lanes->visits += n;
}

void qgca_lanes_flip(lane_set *lanes) {
    lanes->graph->kernel->sweep(lanes, &(sweep_rule){.kind = SWEEP_GIVEN});
}

void qgca_lanes_load(lane_set *lanes, const uint64_t *down) {
    memcpy(lanes->down, down, (size_t)lanes->graph->instance->n * sizeof *down);
    lanes->graph->kernel->measure(lanes);
}
