/* Lanes for fields that fit a byte, such as those of weights +1 and -1.
 *
 * Bytes cannot be multiplied, so fields are updated two at a time, as halves of 16 bits. They are
 * stored plus BIAS, which keeps each half positive and so out of the other. */
#include "anneal/kernels/odds_tables.h"

enum { PARTS = LANES / VECTOR_BYTES, BIAS = 128, LONGEST_STRETCH = 256 };

/* Sums of the rises taken in a stretch, for the even lanes and for the odd. */
typedef struct {
    i16_vector level[2][PARTS], lowest[2][PARTS];
} stretch_tally;

/* Twice over, since 32 bits are the fewest that a load can broadcast. */
static void convert_couplings(const qgca_instance *instance, void *couplings) {
    for (int64_t arc = 0; arc < 2 * instance->m; arc++)
        ((uint32_t *)couplings)[arc] = (uint16_t)(int16_t)instance->coupling[arc] * 0x10001U;
}

/* Returns those of the `open` lanes that flip. `draws` is NULL in a cold sweep. */
__attribute__((noinline)) static uint64_t settle(const lane_set *lanes, const sweep_rule *rule,
                                                 int32_t visit, const lane_bits *draws,
                                                 uint64_t open) {
    const uint8_t(*fields)[LANES] = lanes->fields;
    uint64_t flips = 0;
    EACH_BIT (lane, open) {
        int field = fields[lanes->graph->sites[visit]][lane] - BIAS;
        uint64_t leading = draws ? draw_of(draws, lane) : 0;
        flips |= (uint64_t)settle_lane(lanes, rule, visit, lane, field, leading, DRAW_BITS) << lane;
    }
    return flips;
}

ALWAYS_INLINE void tally_rises(stretch_tally *tally, int part, u8_vector taken) {
    tally->level[0][part] += (i16_vector)((u16_vector)taken << 8) >> 8;
    tally->level[1][part] += (i16_vector)taken >> 8;
    UNROLLED_FOR (int odd = 0; odd < 2; odd++)
        tally->lowest[odd][part] = least_i16(tally->lowest[odd][part], tally->level[odd][part]);
}

static void add_stretch(lane_set *lanes, const stretch_tally *tally) {
    alignas(CACHE_LINE) int16_t sums[2][2][LANES / 2];
    alignas(CACHE_LINE) int32_t in_order[2][LANES];
    memcpy(sums, tally, sizeof sums);
    for (int which = 0; which < 2; which++) {
        EACH_OF (pair, LANES / 2) {
            in_order[which][2 * pair] = sums[which][0][pair];
            in_order[which][2 * pair + 1] = sums[which][1][pair];
        }
    }
    EACH_OF (lane, LANES) {
        double lowest = lanes->energy[lane] + 2 * in_order[1][lane];
        lanes->lowest[lane] = MIN(lanes->lowest[lane], lowest);
        lanes->energy[lane] += 2 * in_order[0][lane];
    }
}

/* Copies of pointers, which no store can alias, stay in registers. */
typedef struct {
    const int32_t *first_arc, *neighbour, *sites;
    const uint32_t *couplings;
    uint64_t *down, *flips;
    u16_vector (*fields)[PARTS];
} arrays;

ALWAYS_INLINE void spread(const arrays *of, int32_t site, const u16_vector steps[PARTS]) {
    int64_t end = of->first_arc[site + 1];
    for (int64_t arc = of->first_arc[site]; arc < end; arc++) {
        u16_vector *fields = of->fields[of->neighbour[arc]];
        u16_vector coupling = (u16_vector)((u32_vector){0} + of->couplings[arc]);
        UNROLLED_FOR (int part = 0; part < PARTS; part++) fields[part] += coupling * steps[part];
    }
}

/* `kind` is a constant in each copy of this, and so is a `table_count` of 1. */
ALWAYS_INLINE void visit_site(lane_set *lanes, const arrays *of, const sweep_rule *rule,
                              sweep_kind kind, const odds_tables *tables, int table_count,
                              int32_t visit, stretch_tally *tally) {
    int32_t site = kind == SWEEP_GIVEN ? visit : of->sites[visit];
    uint64_t down = of->down[site];
    uint64_t flips = kind == SWEEP_GIVEN ? of->flips[visit] : 0;
    uint64_t open = kind == SWEEP_COLD ? of->flips[visit] : 0;
    const lane_bits *draws = kind == SWEEP_WARM ? lane_draws_next(&lanes->draws) : NULL;
    u8_vector is_down[PARTS];
    u8_vector rise[PARTS];
    u8_vector flipped[PARTS];
    UNROLLED_FOR (int part = 0; part < PARTS; part++) {
        is_down[part] = bytes_of(down >> part * VECTOR_BYTES);
        rise[part] = ((u8_vector)of->fields[site][part] ^ (is_down[part] ^ BIAS)) - is_down[part];
        if (kind == SWEEP_GIVEN) flipped[part] = bytes_of(flips >> part * VECTOR_BYTES);
        if (kind == SWEEP_COLD) flipped[part] = (u8_vector)((i8_vector)rise[part] < 1);
        if (kind == SWEEP_WARM) {
            u8_vector is_open;
            odds needed = odds_of(tables, table_count, (i8_vector)rise[part]);
            flipped[part] = passes(needed, draws, part, &is_open);
            open |= bits_of(is_open) << part * VECTOR_BYTES;
        }
        if (kind != SWEEP_GIVEN) flips |= bits_of(flipped[part]) << part * VECTOR_BYTES;
    }
    if (__builtin_expect(open != 0, 0)) {
        flips |= settle(lanes, rule, visit, draws, open);
        UNROLLED_FOR (int part = 0; part < PARTS; part++)
            flipped[part] = bytes_of(flips >> part * VECTOR_BYTES);
    }
    of->flips[visit] = flips;
    if (flips == 0) return;
    of->down[site] = down ^ flips;
    u16_vector steps[PARTS];
    UNROLLED_FOR (int part = 0; part < PARTS; part++) {
        u8_vector two = flipped[part] & 2;
        steps[part] = (u16_vector)(two & is_down[part]) - (u16_vector)(two & ~is_down[part]);
        tally_rises(tally, part, rise[part] & flipped[part]);
    }
    spread(of, site, steps);
}

ALWAYS_INLINE void run_stretch(lane_set *lanes, const sweep_rule *rule, sweep_kind kind,
                               const odds_tables *tables, int table_count, int32_t first,
                               int32_t end) {
    const lane_graph *graph = lanes->graph;
    const arrays of = {graph->instance->first_arc,
                       graph->instance->neighbour,
                       graph->sites,
                       graph->couplings,
                       lanes->down,
                       graph->flips,
                       lanes->fields};
    stretch_tally tally = {0};
    for (int32_t visit = first; visit < end; visit++)
        visit_site(lanes, &of, rule, kind, tables, table_count, visit, &tally);
    stretch_tally finished = tally;
    add_stretch(lanes, &finished);
}

/* Returns the visit at which it ended. */
static int32_t run_warm_stretch(lane_set *lanes, const sweep_rule *rule, int32_t first,
                                int32_t most) {
    double largest_rise = lanes->graph->instance->largest_field;
    double beta = beta_of_visit(rule, first);
    int32_t end = first + visits_for_tables(beta, rule->beta_step, largest_rise, most);
    odds_tables tables;
    fill_tables(beta, beta_of_visit(rule, end - 1), largest_rise, &tables);
    if (tables.count == 1)
        run_stretch(lanes, rule, SWEEP_WARM, &tables, 1, first, end);
    else
        run_stretch(lanes, rule, SWEEP_WARM, &tables, tables.count, first, end);
    return end;
}

static void sweep(lane_set *lanes, const sweep_rule *rule) {
    int32_t n = lanes->graph->instance->n;
    memcpy(lanes->lowest, lanes->energy, sizeof lanes->lowest);
    for (int32_t first = 0, end = 0; first < n; first = end) {
        end = first + MIN(LONGEST_STRETCH, n - first);
        if (rule->kind == SWEEP_WARM)
            end = run_warm_stretch(lanes, rule, first, end - first);
        else if (rule->kind == SWEEP_COLD)
            run_stretch(lanes, rule, SWEEP_COLD, NULL, 0, first, end);
        else
            run_stretch(lanes, rule, SWEEP_GIVEN, NULL, 0, first, end);
    }
}

/* Starts from all spins up, and flips those that are down. */
static void measure(lane_set *lanes) {
    const qgca_instance *instance = lanes->graph->instance;
    uint8_t(*fields)[LANES] = lanes->fields;
    for (int32_t site = 0; site < instance->n; site++) {
        int field = BIAS;
        for (int32_t arc = instance->first_arc[site]; arc < instance->first_arc[site + 1]; arc++)
            field += (int)instance->coupling[arc];
        memset(fields[site], field, LANES);
        lanes->graph->flips[site] = lanes->down[site];
        lanes->down[site] = 0;
    }
    EACH_OF (lane, LANES) lanes->energy[lane] = 0 - instance->coupling_sum;
    sweep(lanes, &(sweep_rule){.kind = SWEEP_GIVEN});
}

const lane_kernel KERNEL(lanes_int8) = {sizeof(int8_t), sizeof(uint32_t), convert_couplings,
                                        measure, sweep};
