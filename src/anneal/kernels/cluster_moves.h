/* What the cluster kernels share: the link rule, and the judging of a grown cluster.
 *
 * The rule tests candidates one by one, in random order. But what a test would give is fixed until
 * another node joins. So a kernel may decide them all at once, and give each a random *turn*: the
 * first that links is the next member, those before it have failed, and the rest are yet untested.
 */
#ifndef QGCA_ANNEAL_KERNELS_CLUSTER_MOVES_H
#define QGCA_ANNEAL_KERNELS_CLUSTER_MOVES_H

#include "anneal/kernels/kernels.h"
#include "anneal/kernels/metropolis.h"
#include "anneal/lanes/draws.h"
#include "anneal/link_rule.h"
#include "model/energy.h"

/* Constant in each copy of a kernel, so that the compiler drops what the copy does not need. */
typedef struct {
    link_rule rule;
    bool own_guide; /* Z is not J */
    bool checks;    /* by the couplings */
} variant;

#define WALK_AS_PLANNED(walk_as, plan, mutation)                                                   \
    do {                                                                                           \
        if (link_of(plan)->rule == LINK_AT_RANDOM)                                                 \
            walk_as(plan, mutation, (variant){LINK_AT_RANDOM, false, false});                      \
        else if (link_of(plan)->rule == LINK_NEAREST)                                              \
            WALK_BY_RULE(walk_as, plan, mutation, LINK_NEAREST, false);                            \
        else                                                                                       \
            WALK_BY_RULE(walk_as, plan, mutation, LINK_NEXT_NEAREST, true);                        \
    } while (0)

/* A check that is not the rule's default takes the slowest copy. */
#define WALK_BY_RULE(walk_as, plan, mutation, rule, usual_check)                                   \
    (link_of(plan)->check_couplings != (usual_check)                                               \
         ? walk_as(plan, mutation, (variant){rule, true, !(usual_check)})                          \
     : link_of(plan)->guide ? walk_as(plan, mutation, (variant){rule, true, usual_check})          \
                            : walk_as(plan, mutation, (variant){rule, false, usual_check}))

static inline const double *guide_or_couplings(const anneal_plan *plan) {
    return link_of(plan)->guide ? link_of(plan)->guide : plan->instance->coupling;
}

/* Only a rule that looks ahead reads it. */
static inline double starting_guide_field(const anneal_plan *plan, const walker *mutation,
                                          int32_t i) {
    if (link_of(plan)->rule != LINK_NEXT_NEAREST || !link_of(plan)->guide)
        return mutation->fields[i];
    return local_field(plan->instance, link_of(plan)->guide, mutation->keeper.best_spins, i);
}

/* Sums of x_k V_jk over node j's neighbours k, where V is J or Z. */
typedef struct {
    double all;    /* the local field */
    double inside; /* over the members */
    double live;   /* over those that joined since j last failed: its edge to the cluster */
} neighbour_sums;

/* For vectors too. */
#define LOOK_AHEAD(e, live, outside) ((2 * (e)-1) * (live) - (1 - (e)) * (outside))

ALWAYS_INLINE double score(const link_plan *link, double spin, neighbour_sums sums, variant kind) {
    if (kind.rule == LINK_AT_RANDOM) return 1;
    if (kind.rule == LINK_NEAREST) return spin * sums.live;
    return spin * LOOK_AHEAD(link->e, sums.live, sums.all - sums.inside);
}

/* The score that a candidate must exceed, for a `uniform` in (0, 1). */
ALWAYS_INLINE double needed_score(const link_plan *link, double uniform) {
    double needed = uniform * link->inverse_factor;
    return needed > link->guide_zero ? needed : link->guide_zero;
}

/* It does not branch, since the outcome cannot be predicted. dense_cluster.c has it in vectors. */
ALWAYS_INLINE bool links(const link_plan *link, double spin, neighbour_sums coupling,
                         neighbour_sums guide, double needed, variant kind) {
    double by_couplings = score(link, spin, coupling, kind);
    bool guide_links = (kind.own_guide ? score(link, spin, guide, kind) : by_couplings) > needed;
    if (!kind.checks) return guide_links;
    bool forced = by_couplings <= link->coupling_zero;
    bool allowed = by_couplings >= -link->coupling_zero;
    return allowed & (forced | guide_links);
}

/* Kernels keep only the sums that the variant reads. */
ALWAYS_INLINE bool reads_live_couplings(variant kind) {
    return kind.rule != LINK_AT_RANDOM && (kind.checks || !kind.own_guide);
}

ALWAYS_INLINE bool reads_guide_field(variant kind) {
    return kind.own_guide && kind.rule == LINK_NEXT_NEAREST;
}

typedef struct {
    int32_t *members;
    int32_t size;
    int32_t seen; /* the seed, and the nodes that were tested */
    double energy_change;
} proposal;

/* The joiner's edges to the outside join the boundary, and those to members leave it. */
ALWAYS_INLINE void add_member(proposal *move, int32_t joiner, double spin, double field,
                              double inside) {
    move->members[move->size++] = joiner;
    move->energy_change += 2 * spin * (field - 2 * inside);
}

/* Charges the move, and returns whether it is accepted. If so, the keeper has been told. */
ALWAYS_INLINE bool judge(const anneal_plan *plan, const proposal *move, uint64_t random_bits,
                         best_keeper *keeper, mutation_counts *counts, variant kind) {
    double beta = beta_at(plan, counts->iterations);
    bool by_tests = kind.rule == LINK_NEXT_NEAREST && link_of(plan)->charge_tested;
    counts->iterations += by_tests ? move->seen : move->size;
    counts->cluster_nodes += move->size;
    counts->moves++;
    if (!metropolis_accepts(beta * move->energy_change, random_bits)) return false;
    for (int32_t k = 0; k < move->size; k++) keeper_note_flip(keeper, move->members[k]);
    keeper_note_move(keeper, move->energy_change, counts->iterations);
    counts->accepted++;
    return true;
}

#endif
