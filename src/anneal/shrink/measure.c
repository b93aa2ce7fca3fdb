#include "anneal/shrink/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { LEAST_NOISE_PLACES = 256, MOST_NOISE_PLACES = 4096, VISITS_BETWEEN_POLLS = 1 << 16 };

/* A typical field in wide lanes. It leaves room for 16 times as much. */
#define WIDE_FIELD 2048.0

static uint32_t noise_places_for(int32_t n) {
    uint32_t places = LEAST_NOISE_PLACES;
    while (places < (uint32_t)MIN(n, MOST_NOISE_PLACES)) places *= 2;
    return places;
}

void qgca_annealer_lay_out(int32_t n, int64_t m, qgca_isa isa, arena *memory,
                           level_annealer *annealer) {
    *annealer = (level_annealer){.kernel = KERNEL_FOR(level_lanes, isa),
                                 .most_noise_places = noise_places_for(n)};
    level_lanes *lanes = &annealer->lanes;
    size_t noise = annealer->most_noise_places + LEVEL_LANES;
    TAKE(memory, annealer->weights, n);
    TAKE(memory, lanes->first_arc, n + 1);
    TAKE(memory, lanes->arcs, 2 * m + (ARCS_AT_ONCE - 1) * (int64_t)n);
    TAKE(memory, lanes->weight_sums, n);
    TAKE(memory, lanes->bits, n);
    TAKE(memory, lanes->noise, noise);
    lanes->limits = arena_take(memory, noise, sizeof(int16_t));
    lanes->spins = arena_take(memory, (size_t)n, LEVEL_LANES * sizeof(int16_t));
}

/* -ln U to within 0.01, from the leading zeros of U and a parabola through the rest. */
static uint16_t exponential_variate(uint32_t bits) {
    const uint32_t ln_2 = (uint32_t)(M_LN2 * NOISE_UNIT);
    uint32_t zeros = (uint32_t)__builtin_clz(bits | 1U << 10);
    uint32_t rest = (bits << zeros << 1) >> 20;
    uint32_t log_of_rest = rest + (rest * (NOISE_UNIT - rest) * 89 >> 20);
    return (uint16_t)(((zeros + 1) * NOISE_UNIT - log_of_rest) * ln_2 / NOISE_UNIT);
}

void qgca_annealer_draw_noise(level_annealer *annealer, qgca_rng *rng) {
    for (uint32_t k = 0; k < annealer->most_noise_places + LEVEL_LANES; k += 2) {
        uint64_t bits = rng_next(rng);
        annealer->lanes.noise[k] = exponential_variate((uint32_t)bits);
        annealer->lanes.noise[k + 1] = exponential_variate((uint32_t)(bits >> 32));
    }
}

typedef struct {
    double scale;         /* from couplings to the lanes' integers */
    double typical_field; /* in those */
    double unit;          /* of the nodes' `weights` */
    bool has_hubs;        /* whose fields would overflow */
} level_scale;

/* So that a node of that weight has a field that fits in wide lanes, rounding and all. */
static double scale_within(double scale, float magnitude) {
    return MIN(scale, INT16_MAX / (1.1 * magnitude));
}

/* Narrow lanes serve only where they are exact. With real weights they mislead the merging. */
static level_scale choose_scale(level_annealer *annealer, const level_graph *graph) {
    const level_graph level = *graph;
    node_weight *weights = memset(annealer->weights, 0, (size_t)level.n * sizeof *weights);
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (int32_t k = 0; k < level.m; k++) largest = MAX(largest, fabs(level.edges[k].coupling));
    int exponent = 0;
    (void)frexp(largest, &exponent);
    double unit = ldexp(1, MAX(exponent, DBL_MIN_EXP));
    double per_unit = 1 / unit;
    uint32_t digits = 0; /* those that any weight has, from 2^-1 to 2^-24 units; and 1 for lower */
    for (int32_t k = 0; k < level.m; k++) {
        level_edge edge = level.edges[k];
        float weight = (float)(fabs(edge.coupling) * per_unit);
        int32_t leading = (int32_t)(weight * 0x1p24F);
        digits |= (uint32_t)leading | (leading == 0);
        weights[edge.a].magnitude += weight;
        weights[edge.a].squares += weight * weight;
        weights[edge.b].magnitude += weight;
        weights[edge.b].squares += weight * weight;
    }
    double typical = 0;
    float heaviest = 0;
    for (int32_t node = 0; node < level.n; node++) typical += sqrtf(weights[node].squares);
#pragma omp simd reduction(max : heaviest)
    for (int32_t node = 0; node < level.n; node++)
        heaviest = MAX(heaviest, weights[node].magnitude);
    typical /= level.n;
    double exact = 0x1p24 / (digits & -digits);
    annealer->lanes.is_wide = heaviest * exact > INT8_MAX;
    double scale = annealer->lanes.is_wide ? WIDE_FIELD / typical : exact;
    if (annealer->lanes.is_wide) scale = MAX(scale_within(scale, heaviest), scale / 16);
    return (level_scale){scale, scale * typical, unit, scale * heaviest > INT16_MAX};
}

/* Random rounding keeps the mean of a hub's many weak arcs, and differs from descent to descent. */
static inline uint32_t rounded(double weight, uint32_t dither) {
    return (uint32_t)(((int64_t)(weight * 0x1p16) + (dither >> 16)) >> 16);
}

static void lay_rows(level_annealer *annealer, const level_graph *graph, level_scale scale,
                     uint32_t dither) {
    const level_graph level = *graph;
    const level_lanes lanes = annealer->lanes;
    const node_weight *weights = annealer->weights;
    const uint32_t mask = lanes.is_wide ? UINT16_MAX : UINT8_MAX;
    const uint32_t copies = UINT32_MAX / mask;
    uint32_t *next = lanes.first_arc + 1; /* each runs from its row's start to its end */
    uint32_t arcs = lanes.first_arc[0] = 0;
    for (int32_t node = 0; node < level.n; node++) {
        next[node] = arcs;
        arcs += (uint32_t)(level.degree[node] + ARCS_AT_ONCE - 1) & -(uint32_t)ARCS_AT_ONCE;
        lanes.weight_sums[node] = 0;
    }
    memset(lanes.arcs, 0, arcs * sizeof *lanes.arcs);
    double per_unit = 1 / scale.unit;
    for (int32_t k = 0; k < level.m; k++, dither += 0x9e3779b9U) {
        level_edge edge = level.edges[k];
        double weight = edge.coupling * per_unit;
        uint32_t at_a = rounded(weight * scale.scale, dither);
        uint32_t at_b = at_a;
        if (scale.has_hubs) {
            at_a = rounded(weight * scale_within(scale.scale, weights[edge.a].magnitude), dither);
            at_b = rounded(weight * scale_within(scale.scale, weights[edge.b].magnitude), dither);
        }
        lanes.weight_sums[edge.a] += at_a;
        lanes.weight_sums[edge.b] += at_b;
        lanes.arcs[next[edge.a]++] = (level_arc){edge.b, (at_a & mask) * copies};
        lanes.arcs[next[edge.b]++] = (level_arc){edge.a, (at_b & mask) * copies};
    }
    for (int32_t node = 0; node < level.n; node++) {
        next[node] = (next[node] + ARCS_AT_ONCE - 1) & -(uint32_t)ARCS_AT_ONCE;
        lanes.weight_sums[node] = (lanes.weight_sums[node] & mask) * copies;
    }
}

static void start_lanes(const level_lanes *lanes, const uint8_t *down, qgca_rng *shared) {
    qgca_rng rng = *shared;
    for (int32_t node = 0; node < lanes->n; node++) {
        uint64_t bits = down ? -(uint64_t)down[node] : rng_next(&rng);
        lanes->bits[node] = lanes->is_wide ? (bits & 0x5555555555555555U) * 3 : bits;
    }
    *shared = rng;
}

int64_t qgca_anneal_level(level_annealer *annealer, const level_graph *graph,
                          level_schedule schedule, qgca_interrupt interrupt, qgca_rng *rng) {
    level_lanes *lanes = &annealer->lanes;
    lanes->n = graph->n;
    lanes->noise_places = noise_places_for(graph->n);
    level_scale scale = choose_scale(annealer, graph);
    lay_rows(annealer, graph, scale, (uint32_t)rng_next(rng));
    start_lanes(lanes, schedule.reheats ? graph->down : NULL, rng);
    annealer->kernel->load(lanes);

    double half_temperature = (0x1p16 / NOISE_UNIT) * scale.typical_field / schedule.hot / 2;
    double cooling = pow(schedule.hot / schedule.cold, 1 / (double)MAX(schedule.sweeps - 1, 1));
    int64_t between_polls = VISITS_BETWEEN_POLLS / (graph->n + graph->m) + 1;
    int64_t made = 0;
    for (; made < schedule.sweeps; made++) {
        if ((made + 1) % between_polls == 0 && is_interrupted(interrupt)) break;
        annealer->kernel->sweep(lanes, (uint16_t)MIN(half_temperature, UINT16_MAX),
                                (uint32_t)rng_next(rng));
        half_temperature *= cooling;
    }
    annealer->kernel->sweep(lanes, 0, 0);
    annealer->kernel->store(lanes);
    return made + 1;
}
