/* The exact Metropolis rule, for the few lanes that a vector's screen leaves open. */
#ifndef QGCA_ANNEAL_KERNELS_SETTLE_H
#define QGCA_ANNEAL_KERNELS_SETTLE_H

#include "anneal/kernels/metropolis.h"
#include "anneal/lanes/lanes.h"

static inline double beta_of_visit(const sweep_rule *rule, int32_t visit) {
    return rule->beta + rule->beta_step * visit;
}

/* `leading` has the first `bits` bits of the lane's draw. A cold sweep has none. */
static inline bool settle_lane(const lane_set *lanes, const sweep_rule *rule, int32_t visit,
                               uint64_t lane, double field, uint64_t leading, int bits) {
    uint64_t down = lanes->down[lanes->graph->sites[visit]];
    double cost = 2 * beta_of_visit(rule, visit) * (down >> lane & 1 ? -field : field);
    uint64_t rest = hashed_draw(&lanes->source, (int)lane, lanes->visits + visit);
    if (rule->kind == SWEEP_COLD) return metropolis_accepts(cost - rule->least_cost, rest);
    return metropolis_exactly(cost, leading << (64 - bits) | rest >> bits);
}

#endif
