/* In-order annealing with a mutation in each bit of a vector, for fields of at most BIT_LANE_ARCS
 * units: multi-spin coding, after Isakov et al. (2015), but with separate random bits for each
 * lane.
 *
 * Every site is given that many unit arcs. With `broken` of them unsatisfied, its rise is
 * 2 (3 - broken) + odd. A number is an array of vectors, one for each of its binary digits. */
#include "anneal/kernels/kernels.h"
#include "anneal/kernels/metropolis.h"
#include "anneal/kernels/vectors.h"
#include "anneal/lanes/best_states.h"

enum {
    DRAW_BITS = 12, /* more would cost more than settling the lanes that these leave open */
    UPHILL_CLASSES = 3,
    LOW_DIGITS = 3,
    MOST_HIGH_DIGITS = 32,
};

/* A coupling of 2 is two arcs. Spare arcs lead back to the site, and are broken and kept by turns.
 */
typedef struct {
    int32_t neighbour[BIT_LANE_ARCS];
    uint32_t opposes[BIT_LANE_ARCS]; /* all ones if it wants unlike spins */
    uint32_t odd;                    /* all ones if one more spare arc is broken than kept */
} bit_site;

/* The rises of an even site's classes, and of an odd one's: 1, 2, and 0 or 3 arcs are broken. */
static const int class_rises[2][UPHILL_CLASSES] = {{4, 2, 6}, {5, 3, 1}};

/* Half the energy above the best. Only a carry reaches the high digits. */
typedef struct {
    u64_vector low[LOW_DIGITS];
    u64_vector is_high; /* where any high digit is set */
    u64_vector records; /* where it has fallen below 0, and been reset */
    int high_digits;
} excess_counter;

/* The leading bits of the odds of an even or odd site's classes. */
typedef struct {
    int of_class[UPHILL_CLASSES];
    uint8_t classes[DRAW_BITS]; /* whose odds have each bit set, from the first after the point */
} bit_odds;

typedef struct {
    lane_keeper keeper;
    vector_rng rng;
    excess_counter excess;
    u64_vector high_excess[MOST_HIGH_DIGITS];
    lane_source sources[VECTOR_WORDS];

    bit_site *sites;
    u64_vector *down, *flips;
} bit_lanes;

ALWAYS_INLINE u64_vector everywhere(uint32_t mask) {
    return (u64_vector)((u32_vector){0} + mask);
}

static bit_site site_of(const qgca_instance *instance, int32_t site) {
    bit_site made = {0};
    int used = 0;
    for (int32_t arc = instance->first_arc[site]; arc < instance->first_arc[site + 1]; arc++) {
        for (int copy = 0; copy < fabs(instance->coupling[arc]); copy++, used++) {
            made.neighbour[used] = instance->neighbour[arc];
            made.opposes[used] = instance->coupling[arc] < 0 ? UINT32_MAX : 0;
        }
    }
    made.odd = used % 2 ? UINT32_MAX : 0;
    for (; used < BIT_LANE_ARCS; used++) {
        made.neighbour[used] = site;
        made.opposes[used] = used % 2 ? UINT32_MAX : 0;
    }
    return made;
}

ALWAYS_INLINE u64_vector is_broken(const u64_vector *down, const bit_site *at, int arc,
                                   u64_vector own) {
    return down[at->neighbour[arc]] ^ everywhere(at->opposes[arc]) ^ own;
}

/* Returns the sum's digit. */
ALWAYS_INLINE u64_vector add_digits(u64_vector a, u64_vector b, u64_vector *carry) {
    u64_vector either = a ^ b;
    u64_vector sum = either ^ *carry;
    *carry = (a & b) | (either & *carry);
    return sum;
}

ALWAYS_INLINE void count_broken(const u64_vector *down, const bit_site *at, u64_vector own,
                                u64_vector broken[3]) {
    u64_vector ones[2];
    u64_vector twos[2];
    UNROLLED_FOR (int half = 0; half < 2; half++) {
        twos[half] = is_broken(down, at, 3 * half, own);
        ones[half] = add_digits(is_broken(down, at, 3 * half + 1, own),
                                is_broken(down, at, 3 * half + 2, own), &twos[half]);
    }
    broken[0] = ones[0] ^ ones[1];
    broken[2] = ones[0] & ones[1];
    broken[1] = add_digits(twos[0], twos[1], &broken[2]);
}

/* Adds the rises of the lanes that flip. */
ALWAYS_INLINE void add_rises(excess_counter *excess, u64_vector *high, const u64_vector broken[3],
                             u64_vector odd, u64_vector flips) {
    const u64_vector rise[LOW_DIGITS] = {flips & odd, flips & ~broken[0], flips & ~broken[1]};
    u64_vector falls = flips & broken[2];
    u64_vector carry = {0};
    UNROLLED_FOR (int k = 0; k < LOW_DIGITS; k++)
        excess->low[k] = add_digits(excess->low[k], rise[k], &carry);
    u64_vector record = falls & ~(carry | excess->is_high);
    UNROLLED_FOR (int k = 0; k < LOW_DIGITS; k++) excess->low[k] &= ~record;
    excess->records |= record;

    u64_vector toggles = (carry ^ falls) & ~record;
    excess->is_high = (u64_vector){0};
    for (int k = 0; k < excess->high_digits; k++) {
        u64_vector digit = high[k];
        high[k] = digit ^ toggles;
        excess->is_high |= digit ^ toggles;
        toggles &= digit ^ falls;
    }
    if (__builtin_expect(has_bits(toggles), 0)) {
        high[excess->high_digits++] = toggles;
        excess->is_high |= toggles;
    }
}

/* `unit_odds` are those of a rise of 1. Gives 2^DRAW_BITS times those of each rise. */
ALWAYS_INLINE void scale_odds(double unit_odds, double scaled[BIT_LANE_ARCS + 1]) {
    scaled[0] = 1 << DRAW_BITS;
    UNROLLED_FOR (int rise = 0; rise < BIT_LANE_ARCS; rise++)
        scaled[rise + 1] = scaled[rise] * unit_odds;
}

ALWAYS_INLINE int leading_bits(double scaled) {
    return MIN((int)scaled, (1 << DRAW_BITS) - 1);
}

ALWAYS_INLINE void update_odds(bit_odds *odds, double unit_odds, const int *rises) {
    double scaled[BIT_LANE_ARCS + 1];
    scale_odds(unit_odds, scaled);
    int changed = 0;
    UNROLLED_FOR (int k = 0; k < UPHILL_CLASSES; k++)
        changed |= odds->of_class[k] ^ leading_bits(scaled[rises[k]]);
    if (__builtin_expect(!changed, 1)) return;
    memset(odds->classes, 0, sizeof odds->classes);
    for (int k = 0; k < UPHILL_CLASSES; k++) {
        odds->of_class[k] = leading_bits(scaled[rises[k]]);
        for (int bit = 0; bit < DRAW_BITS; bit++)
            odds->classes[bit] |= (uint8_t)((odds->of_class[k] >> (DRAW_BITS - 1 - bit) & 1) << k);
    }
}

/* A random bit says whether a lane's draw differs there from its odds. At the first that does, the
 * draw is the smaller if the odds have a 1. Returns those lanes, and keeps the rest `open`. */
ALWAYS_INLINE u64_vector draw_below(vector_rng *rng, const bit_odds *odds,
                                    const u64_vector broken[3], u64_vector *open) {
    u64_vector of_classes[1 << UPHILL_CLASSES] = {
        {0}, broken[0] & ~broken[1], broken[1] & ~broken[0], broken[0] ^ broken[1]};
    UNROLLED_FOR (int k = 0; k < 4; k++) of_classes[4 + k] = ~of_classes[3 - k];
    u64_vector below = {0};
    UNROLLED_FOR (int bit = 0; bit < DRAW_BITS; bit++) {
        u64_vector differs = *open & vector_rng_next(rng);
        below |= differs & of_classes[odds->classes[bit]];
        *open ^= differs;
    }
    return below;
}

/* Returns those of the `open` lanes, all uphill, that flip. */
__attribute__((noinline)) static u64_vector settle(const bit_lanes *lanes, int32_t site,
                                                   double least_cost, u64_vector ones,
                                                   u64_vector twos, u64_vector open) {
    int64_t spent = lanes->keeper.spent + site;
    double beta = beta_at(lanes->keeper.plan, spent);
    u64_vector flips = {0};
    for (int word = 0; word < VECTOR_WORDS; word++) {
        EACH_BIT (lane, open[word]) {
            int broken = (int)((ones[word] >> lane & 1) + 2 * (twos[word] >> lane & 1));
            double cost = 2 * beta * (2 * (3 - broken) + (lanes->sites[site].odd != 0));
            uint64_t rest = hashed_draw(&lanes->sources[word], (int)lane, spent);
            bool passes = false;
            if (least_cost > 0) {
                passes = metropolis_accepts(cost - least_cost, rest);
            } else {
                double scaled = exp(-cost) * (1 << DRAW_BITS);
                passes = unit_interval(rest) <= scaled - leading_bits(scaled);
            }
            flips[word] |= (uint64_t)passes << lane;
        }
    }
    return flips;
}

/* `is_cold` is a constant in each copy of this. If so, `flips` starts with the lucky lanes. */
ALWAYS_INLINE void sweep_as(bit_lanes *lanes, double least_cost, bool is_cold) {
    const anneal_plan *plan = lanes->keeper.plan;
    int32_t n = plan->instance->n;
    const bit_site *sites = lanes->sites;
    u64_vector *down = lanes->down;
    u64_vector *all_flips = lanes->flips;
    vector_rng rng = lanes->rng;
    excess_counter excess = lanes->excess;
    bit_odds odds[2] = {0};
    double unit_odds = is_cold ? 0 : exp(-2 * beta_at(plan, lanes->keeper.spent));
    double decay = is_cold ? 0 : exp(-2 * plan->beta_step);
    for (int32_t site = 0; site < n; site++) {
        const bit_site *at = &sites[site];
        u64_vector own = down[site];
        u64_vector odd = everywhere(at->odd);
        u64_vector broken[3];
        count_broken(down, at, own, broken);
        u64_vector flips = broken[2] | (broken[0] & broken[1] & ~odd);
        u64_vector open = ~flips;
        if (is_cold) {
            open &= all_flips[site];
        } else {
            update_odds(&odds[at->odd & 1], unit_odds, class_rises[at->odd & 1]);
            flips |= draw_below(&rng, &odds[at->odd & 1], broken, &open);
            unit_odds = unit_odds > 0x1p-100 ? unit_odds * decay : 0; /* subnormals are slow */
        }
        if (__builtin_expect(has_bits(open), 0))
            flips |= settle(lanes, site, least_cost, broken[0], broken[1], open);
        all_flips[site] = flips;
        down[site] = own ^ flips;
        add_rises(&excess, lanes->high_excess, broken, odd, flips);
    }
    lanes->rng = rng;
    lanes->excess = excess;
}

static void sweep(bit_lanes *lanes) {
    lane_keeper *keeper = &lanes->keeper;
    const qgca_instance *instance = keeper->plan->instance;
    excess_counter *excess = &lanes->excess;
    uint64_t *flips = (uint64_t *)lanes->flips;
    sweep_luck luck = luck_at(instance, beta_at(keeper->plan, keeper->spent));
    excess->records = (u64_vector){0};
    if (luck.is_cold) {
        memset(flips, 0, (size_t)instance->n * sizeof *lanes->flips);
        for (int word = 0; word < VECTOR_WORDS; word++)
            mark_lucky(&lanes->sources[word], luck, instance->n, VECTOR_WORDS, flips + word);
        sweep_as(lanes, luck.least_cost, true);
    } else {
        sweep_as(lanes, 0, false);
    }
    while (excess->high_digits > 0 && !has_bits(lanes->high_excess[excess->high_digits - 1]))
        excess->high_digits--;
    qgca_keeper_note_pass(keeper, (uint64_t *)lanes->down, flips, (uint64_t *)&excess->records);
    qgca_keeper_count(keeper, flips);
}

/* Counts the broken arcs. It overwrites `flips`. */
static void measure(bit_lanes *lanes, const u64_vector *down, double *energies) {
    const row_kernel *rows = lanes->keeper.rows;
    int32_t n = lanes->keeper.plan->instance->n;
    bit_counter counter = {0};
    for (int arc = 0; arc < BIT_LANE_ARCS; arc++) {
        for (int32_t site = 0; site < n; site++)
            lanes->flips[site] = is_broken(down, &lanes->sites[site], arc, down[site]);
        rows->count(&counter, (uint64_t *)lanes->flips, rows_for(n, VECTOR_WORDS));
    }
    int64_t unbroken_rises = 0;
    for (int32_t site = 0; site < n; site++)
        unbroken_rises += BIT_LANE_ARCS + (lanes->sites[site].odd != 0);
    int64_t broken[VECTOR_WORDS * LANES];
    rows->total(&counter, VECTOR_WORDS, broken);
    for (int lane = 0; lane < VECTOR_WORDS * LANES; lane++)
        energies[lane] = (double)(2 * broken[lane] - unbroken_rises) / 2;
}

static void subtract_excess(const bit_lanes *lanes, double *energies) {
    for (int k = 0; k < LOW_DIGITS + lanes->excess.high_digits; k++) {
        u64_vector digit =
            k < LOW_DIGITS ? lanes->excess.low[k] : lanes->high_excess[k - LOW_DIGITS];
        for (int word = 0; word < VECTOR_WORDS; word++)
            EACH_BIT (lane, digit[word])
                energies[word * LANES + (int)lane] -= (double)((int64_t)2 << k);
    }
}

static void find_best_energies(bit_lanes *lanes) {
    measure(lanes, lanes->down, lanes->keeper.tracked_energy);
    subtract_excess(lanes, lanes->keeper.tracked_energy);
}

static void start(bit_lanes *lanes) {
    lane_keeper *keeper = &lanes->keeper;
    const qgca_instance *instance = keeper->plan->instance;

    for (int word = 0; word < VECTOR_WORDS; word++) {
        lanes->sources[word] =
            lane_source_of(keeper->plan->key, keeper->first_number + word * LANES);
        vector_rng_set(&lanes->rng, word, rng_stream(lanes->sources[word].key, 0));
    }
    for (int32_t site = 0; site < instance->n; site++) {
        lanes->sites[site] = site_of(instance, site);
        for (int word = 0; word < VECTOR_WORDS; word++)
            lanes->down[site][word] = rng_next(&lanes->sources[word].rng);
    }
    memcpy(keeper->down, lanes->down, (size_t)instance->n * sizeof *lanes->down);
}

static qgca_status open_and_run(const anneal_plan *plan, bit_lanes *lanes, anneal_batch *batch,
                                qgca_error *error) {
    lane_keeper *keeper = &lanes->keeper;
    TRY(qgca_keeper_open(plan, batch, keeper, error));
    TRY(ALLOCATE(lanes->sites, plan->instance->n, error));
    TRY(ALLOCATE(lanes->down, plan->instance->n, error));
    TRY(ALLOCATE(lanes->flips, plan->instance->n, error));
    start(lanes);
    if (has_target(plan)) find_best_energies(lanes);
    for (int64_t pause = 0; qgca_keeper_goes_on(keeper, &pause);) {
        sweep(lanes);
        if (has_target(plan) && has_bits(lanes->excess.records)) find_best_energies(lanes);
    }
    find_best_energies(lanes);
    qgca_keeper_replay(keeper);
    measure(lanes, (u64_vector *)keeper->down, keeper->recomputed_energy);
    return qgca_keeper_report(keeper, batch, error);
}

static qgca_status anneal(const anneal_plan *plan, anneal_batch *batch, qgca_error *error) {
    bit_lanes lanes = {0};
    qgca_status status = open_and_run(plan, &lanes, batch, error);
    qgca_keeper_close(&lanes.keeper);
    free(lanes.sites);
    free(lanes.down);
    free(lanes.flips);
    return status;
}

const bit_lane_kernel KERNEL(bit_lanes) = {anneal};
