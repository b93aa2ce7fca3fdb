/* Simulated annealing in site order, with a mutation in each lane. It is instantiated with lanes.h,
 * and defines anneal_lanes(). */
#include "anneal/kernels/lanes.h"
#include "base/clock.h"
#include "model/energy.h"

/* A spin's history is 16 bits, each set if it was down. Bit k is the spin after the k-th sweep of
 * the current era, so a state that proves to be the best can be copied out once an era is over.
 * A flip inverts the bits of this sweep and of those to come; the sign is the present spin. */
enum { SWEEPS_PER_ERA = 15 };

/* Within a stretch of sites, energies are counted in lanes as narrow as the fields. */
enum { LONGEST_STRETCH = 256 };

/* Where fewer draws than this, of 2^16, can go uphill, settling each costs less than a screen. */
enum { COLD_DRAWS = 128 };

typedef struct {
    alignas(CACHE_LINE) field_t level[LANES]; /* the sum of the rises taken */
    field_t record[LANES];                    /* the level to beat */
    int16_t record_visit[LANES];              /* which last beat it, from 1; 0 if none did */
    int16_t flips[LANES];
} stretch_tally;

typedef struct {
    lane_spins lanes;
    const anneal_plan *plan;
    int8_t (*best_down)[LANES]; /* -1 where the best state's spin is down, and otherwise 0 */

    int64_t spent;
    double best_energy[LANES];
    double excess[LANES]; /* of the current energy over the best */
    int64_t best_iteration[LANES];
    int64_t accepted[LANES];
} lane_state;

/* As screen(), where it is so cold that no draw above `luckiest` pays for the least rise. */
ALWAYS_INLINE int16_t screen_cold(const field_t *fields, const int16_t *history,
                                  const lane_bits *draws, uint16_t luckiest, int16_t *verdicts) {
    int16_t any = 0;
#pragma omp simd reduction(| : any) /* NOLINT(bugprone-narrowing-conversions) */
    for (int lane = 0; lane < LANES; lane++) {
        int16_t downhill = (int16_t)(times_spin(fields[lane], history[lane]) <= 0);
        int16_t lucky = (int16_t)(-(draws->of[lane] <= luckiest));
        verdicts[lane] = (int16_t)(downhill | lucky);
        any = (int16_t)(any | verdicts[lane]);
    }
    return any;
}

/* Flips the accepted spins, and gives the step that each one took: -2, 0 or 2. */
ALWAYS_INLINE void flip(const field_t *fields, int16_t *history, const int16_t *verdicts,
                        int16_t sweeps_to_come, int16_t visit, field_t margin, stretch_tally *tally,
                        field_t *steps) {
    EACH_LANE (lane) {
        field_t signed_flip = times_spin(verdicts[lane], history[lane]);
        field_t level = (field_t)(tally->level[lane] + signed_flip * fields[lane]);
        field_t record = tally->record[lane];
        int16_t beaten = (int16_t)(-(level < (field_t)(record - margin)));
        tally->level[lane] = level;
        int16_t record_visit = (int16_t)(visit & beaten);
        tally->record[lane] = FIELD_IS_INTEGER ? MIN(level, record) : (beaten ? level : record);
        tally->record_visit[lane] = MAX(tally->record_visit[lane], record_visit);
        tally->flips[lane] = (int16_t)(tally->flips[lane] + verdicts[lane]);
        history[lane] = (int16_t)(history[lane] ^ (int16_t)(verdicts[lane] * sweeps_to_come));
        steps[lane] = (field_t)(-2 * signed_flip);
    }
}

static void add_stretch(lane_state *state, const stretch_tally *tally, int64_t spent_before) {
    EACH_LANE (lane) {
        state->excess[lane] += 2 * (double)tally->level[lane];
        state->accepted[lane] += tally->flips[lane];
    }
    for (int lane = 0; lane < LANES; lane++) {
        if (tally->record_visit[lane] == 0) continue;
        double excess = 2 * ((double)tally->level[lane] - (double)tally->record[lane]);
        state->best_energy[lane] += state->excess[lane] - excess;
        state->excess[lane] = excess;
        state->best_iteration[lane] = spent_before + tally->record_visit[lane];
    }
}

static void run_stretch(lane_state *state, int64_t sweep, int32_t first_site, int16_t length) {
    const anneal_plan *plan = state->plan;
    int64_t spent = sweep * plan->instance->n + first_site;
    int16_t sweeps_to_come = (int16_t)(-2 * (1 << (sweep % SWEEPS_PER_ERA)));
    field_t margin = FIELD_IS_INTEGER ? 0 : (field_t)(plan->instance->resolution / 2);
    cost_scale scales[LONGEST_STRETCH];
    double first_beta = beta_at(plan, spent);
    double luckiest = FIELD_IS_INTEGER ? 0x1p16 * exp(-2 * first_beta) : INFINITY;
    bool cold = luckiest < COLD_DRAWS;
    for (int place = 0; place < length && !cold; place++)
        scales[place] = cost_scale_of(2 * TICKS_PER_COST * (first_beta + plan->beta_step * place));
    stretch_tally tally;
    EACH_LANE (lane) {
        tally.level[lane] = 0;
        tally.record[lane] = (field_t)MAX(state->excess[lane] * -0.5, -(double)FIELD_LIMIT);
        tally.record_visit[lane] = 0;
        tally.flips[lane] = 0;
    }
    for (int16_t place = 0; place < length; place++) {
        int32_t site = first_site + place;
        alignas(CACHE_LINE) int16_t verdicts[LANES];
        alignas(CACHE_LINE) field_t steps[LANES];
        const lane_bits *draws = lane_draws_next(&state->lanes.draws);
        field_t *fields = state->lanes.fields[site];
        int16_t *history = state->lanes.history[site];
        int16_t any =
            (int16_t)(cold ? screen_cold(fields, history, draws, (uint16_t)luckiest, verdicts)
                           : screen(fields, history, draws, scales[place], verdicts));
        if (any == REFUSED) continue;
        if (any == UNSURE)
            settle_unsure(&state->lanes, site, beta_at(plan, spent + place), spent + place,
                          draws->of, verdicts);
        flip(fields, history, verdicts, sweeps_to_come, (int16_t)(place + 1), margin, &tally,
             steps);
        spread(&state->lanes, site, steps);
    }
    add_stretch(state, &tally, spent);
}

/* Copies out the best states that fell in the era, and starts the next era. */
static void close_era(lane_state *state, int64_t first_sweep) {
    int32_t n = state->plan->instance->n;
    int32_t last_site[LANES];  /* that the best state's sweep had reached */
    uint16_t sweep_bit[LANES]; /* of that sweep; 0 if the best state is older than the era */
    for (int lane = 0; lane < LANES; lane++) {
        int64_t into_era = state->best_iteration[lane] - 1 - first_sweep * n;
        last_site[lane] = (int32_t)(into_era % n);
        sweep_bit[lane] = (uint16_t)(into_era >= 0 ? 2 << (into_era / n) : 0);
    }
    for (int32_t site = 0; site < n; site++) {
        int16_t *history = state->lanes.history[site];
        int8_t *best_down = state->best_down[site];
        EACH_LANE (lane) {
            uint16_t bit = sweep_bit[lane];
            bit = (uint16_t)(site > last_site[lane] ? bit >> 1 : bit);
            int8_t down = (int8_t)(-(((uint16_t)history[lane] & bit) != 0));
            best_down[lane] = (int8_t)(down | (best_down[lane] & -(bit == 0)));
            history[lane] = (int16_t)(history[lane] >> 15);
        }
    }
}

/* Makes the best states current, and computes their fields and energies afresh. */
static void load_best_states(lane_state *state, double *energies) {
    int32_t n = state->plan->instance->n;
    for (int32_t site = 0; site < n; site++) {
        int16_t *history = state->lanes.history[site];
        const int8_t *best_down = state->best_down[site];
        EACH_LANE (lane) history[lane] = (int16_t)best_down[lane];
    }
    compute_fields(&state->lanes);
    double twice_energy[LANES] = {0};
    double lost[LANES] = {0};
    for (int32_t site = 0; site < n; site++) {
        EACH_LANE (lane) {
            double rise =
                times_spin(state->lanes.fields[site][lane], state->lanes.history[site][lane]);
            add_compensated(&twice_energy[lane], &lost[lane], -rise);
        }
    }
    EACH_LANE (lane) energies[lane] = twice_energy[lane] / 2;
}

static void anneal(lane_state *state) {
    const qgca_instance *instance = state->plan->instance;
    for (int32_t site = 0; site < instance->n; site++) {
        const int16_t *history = state->lanes.history[site];
        int8_t *best_down = state->best_down[site];
        EACH_LANE (lane) best_down[lane] = (int8_t)history[lane];
    }
    load_best_states(state, state->best_energy);

    int32_t stretch = (int32_t)fmin(FIELD_LIMIT / instance->largest_field, LONGEST_STRETCH);
    int64_t pause = 0;
    for (int64_t era = 0; goes_on(state->plan, state->spent, &pause); era += SWEEPS_PER_ERA) {
        for (int64_t sweep = era;
             sweep < era + SWEEPS_PER_ERA && goes_on(state->plan, state->spent, &pause); sweep++) {
            for (int32_t site = 0; site < instance->n; site += stretch)
                run_stretch(state, sweep, site, (int16_t)MIN(stretch, instance->n - site));
            state->spent += instance->n;
        }
        close_era(state, era);
    }
}

static qgca_status report(lane_state *state, anneal_batch *batch, qgca_error *error) {
    const anneal_plan *plan = state->plan;
    double recomputed[LANES];
    load_best_states(state, recomputed);
    int64_t first_lane = batch->first - state->lanes.first_number;
    int64_t best = 0;
    for (int64_t k = 0; k < batch->count; k++) {
        int64_t lane = first_lane + k;
        mutation_counts counts = {
            .tracked_energy = state->best_energy[lane],
            .recomputed_energy = recomputed[lane],
            .best_iteration = state->best_iteration[lane],
            .iterations = state->spent,
            .moves = state->spent,
            .accepted = state->accepted[lane],
            .cluster_nodes = state->spent,
        };
        TRY(qgca_mutation_record(plan->instance, &counts, &batch->mutations[k], error));
        if (batch->mutations[k].best_energy < batch->mutations[best].best_energy) best = k;
    }
    for (int32_t site = 0; site < plan->instance->n; site++)
        batch->best_spins[site] = (int8_t)(state->best_down[site][first_lane + best] | 1);
    return QGCA_OK;
}

static qgca_status open_and_run(lane_state *state, anneal_batch *batch, qgca_error *error) {
    const anneal_plan *plan = state->plan;
    double started = thread_cpu_seconds();
    TRY(open_lanes(plan->instance, plan->key, batch->first - batch->first % LANES, &state->lanes,
                   error));
    TRY(ALLOCATE(state->best_down, plan->instance->n, error));
    anneal(state);
    TRY(report(state, batch, error));
    double share = (thread_cpu_seconds() - started) / (double)batch->count;
    for (int64_t k = 0; k < batch->count; k++) batch->mutations[k].cpu_seconds = share;
    return QGCA_OK;
}

static qgca_status anneal_lanes(const anneal_plan *plan, anneal_batch *batch, qgca_error *error) {
    lane_state state = {.plan = plan};
    qgca_status status = open_and_run(&state, batch, error);
    close_lanes(&state.lanes);
    free(state.best_down);
    return status;
}
