/* Cluster annealing. Whether a candidate links cannot be predicted, so that is the one branch that
 * growing a cluster takes; the bookkeeping around it is straight-line code. */
#include "anneal/kernels/kernels.h"
#include "anneal/kernels/metropolis.h"
#include "base/memory.h"
#include "model/energy.h"

/* Sums of x_k V_jk over node j's neighbours k, where V is J or Z. */
typedef struct {
    double all;     /* the local field */
    double outside; /* over those outside the cluster; kept only where the rule looks ahead */
    double live;    /* over the members that joined since j last failed: its edge to the cluster */
} neighbour_sums;

enum { UNSEEN = 0, FAILED = 1, CANDIDATE_OR_MEMBER = 3 };

/* One cache line. Between moves `outside` equals `all`, `live` and `member_spin` are 0, and the
 * node is UNSEEN. Only a rule that looks ahead tells FAILED from that. */
typedef struct {
    double spin;
    float member_spin;
    int32_t standing;
    neighbour_sums coupling;
    neighbour_sums guide; /* unused where Z = J */
} node;

/* Constant in each copy of the loop, so that the compiler drops what the copy does not need. */
typedef struct {
    link_rule rule;
    bool own_guide; /* Z is not J */
} variant;

typedef struct {
    const int32_t *first_arc, *neighbour;
    const double *coupling;
    link_plan link;
    node *nodes;
    int32_t *members, *candidates;
    int32_t size, seen;
    size_t waiting;
    double energy_change;
} cluster;

ALWAYS_INLINE bool looks_ahead(variant kind) {
    return kind.rule == LINK_NEXT_NEAREST;
}

ALWAYS_INLINE void absorb(neighbour_sums *sums, double term, variant kind) {
    if (looks_ahead(kind)) sums->outside -= term;
    sums->live += term;
}

ALWAYS_INLINE void join(cluster *growing, int32_t joiner, variant kind) {
    node *member = &growing->nodes[joiner];
    double spin = member->spin;
    double inside = looks_ahead(kind) ? member->coupling.all - member->coupling.outside : 0;
    if (!looks_ahead(kind)) member->member_spin = (float)spin;
    growing->members[growing->size++] = joiner;
    int32_t end = growing->first_arc[joiner + 1];
    for (int32_t arc = growing->first_arc[joiner]; arc < end; arc++) {
        int32_t j = growing->neighbour[arc];
        node *other = &growing->nodes[j];
        growing->candidates[growing->waiting] = j;
        growing->waiting += other->standing != CANDIDATE_OR_MEMBER;
        if (looks_ahead(kind))
            growing->seen += other->standing == UNSEEN;
        else
            inside += other->member_spin * growing->coupling[arc];
        other->standing = CANDIDATE_OR_MEMBER;
        absorb(&other->coupling, spin * growing->coupling[arc], kind);
        if (kind.own_guide) absorb(&other->guide, spin * growing->link.guide[arc], kind);
    }
    /* Its edges to the outside join the boundary, and those to members leave it. */
    growing->energy_change += 2 * spin * (member->coupling.all - 2 * inside);
}

ALWAYS_INLINE double score(const link_plan *link, double spin, const neighbour_sums *sums,
                           variant kind) {
    if (kind.rule == LINK_NEAREST) return spin * sums->live;
    return spin * ((2 * link->e - 1) * sums->live - (1 - link->e) * sums->outside);
}

ALWAYS_INLINE bool links(const link_plan *link, const node *candidate, uint64_t random_bits,
                         variant kind) {
    double needed = unit_interval(random_bits) * link->inverse_factor;
    if (kind.rule == LINK_AT_RANDOM) return needed <= 1;
    double by_couplings = score(link, candidate->spin, &candidate->coupling, kind);
    double by_guide =
        kind.own_guide ? score(link, candidate->spin, &candidate->guide, kind) : by_couplings;
    if (!link->check_couplings) return by_guide > needed && by_guide > link->guide_zero;
    unsigned guide_links = (unsigned)(by_guide > needed) & (by_guide > link->guide_zero);
    unsigned forced = by_couplings <= link->coupling_zero;
    unsigned allowed = by_couplings >= -link->coupling_zero;
    return allowed & (forced | guide_links);
}

ALWAYS_INLINE void grow(cluster *growing, int32_t seed, qgca_rng *rng, variant kind) {
    growing->size = 0;
    growing->seen = 1;
    growing->energy_change = 0;
    growing->nodes[seed].standing = CANDIDATE_OR_MEMBER;
    join(growing, seed, kind);
    while (growing->waiting > 0) {
        rng_pick pick = rng_below_size(rng, growing->waiting);
        int32_t j = growing->candidates[pick.index];
        growing->candidates[pick.index] = growing->candidates[--growing->waiting];
        node *candidate = &growing->nodes[j];
        if (links(&growing->link, candidate, pick.spare_bits, kind)) {
            join(growing, j, kind);
        } else {
            candidate->standing = FAILED;
            candidate->coupling.live = 0;
            if (kind.own_guide) candidate->guide.live = 0;
        }
    }
}

ALWAYS_INLINE void settle_sums(neighbour_sums *sums, bool flip, double change) {
    if (flip) sums->all += change;
    sums->outside = sums->all;
}

/* Clears the move's traces, and flips the members if the constant `flip` says so. */
ALWAYS_INLINE void dissolve(cluster *grown, bool flip, variant kind) {
    for (int32_t k = 0; k < grown->size; k++) {
        int32_t i = grown->members[k];
        node *member = &grown->nodes[i];
        double step = -2 * member->spin;
        if (flip) member->spin += step;
        member->standing = UNSEEN;
        member->member_spin = 0;
        member->coupling.live = 0;
        if (kind.own_guide) member->guide.live = 0;
        if (!flip && !looks_ahead(kind)) continue; /* failing has cleared the other nodes */
        int32_t end = grown->first_arc[i + 1];
        for (int32_t arc = grown->first_arc[i]; arc < end; arc++) {
            node *other = &grown->nodes[grown->neighbour[arc]];
            if (looks_ahead(kind)) other->standing = UNSEEN;
            settle_sums(&other->coupling, flip, step * grown->coupling[arc]);
            if (kind.own_guide) settle_sums(&other->guide, flip, step * grown->link.guide[arc]);
        }
    }
}

static inline cluster lay_out(const anneal_plan *plan, const walker *mutation) {
    const qgca_instance *instance = plan->instance;
    const int8_t *spins = mutation->keeper.best_spins;
    node *nodes = mutation->scratch;
    for (int32_t i = 0; i < instance->n; i++) {
        double field = mutation->fields[i];
        double guide = plan->link.guide ? local_field(instance, plan->link.guide, spins, i) : 0;
        nodes[i] = (node){spins[i], 0, UNSEEN, {field, field, 0}, {guide, guide, 0}};
    }
    int32_t *lists = (int32_t *)(nodes + instance->n);
    return (cluster){
        .first_arc = instance->first_arc,
        .neighbour = instance->neighbour,
        .coupling = instance->coupling,
        .link = plan->link,
        .nodes = nodes,
        .members = lists,
        .candidates = lists + instance->n,
    };
}

ALWAYS_INLINE void walk_variant(const anneal_plan *plan, walker *mutation, variant kind) {
    cluster move = lay_out(plan, mutation);
    qgca_rng rng = mutation->rng;
    best_keeper keeper = mutation->keeper;
    mutation_counts counts = {0};
    for (int64_t pause = 0; goes_on(plan, counts.iterations, &pause);) {
        double beta = beta_at(plan, counts.iterations);
        rng_pick seed = rng_below(&rng, plan->instance->n);
        grow(&move, seed.index, &rng, kind);
        counts.iterations += move.link.charge_tested ? move.seen : move.size;
        counts.cluster_nodes += move.size;
        counts.moves++;
        if (!metropolis_accepts(beta * move.energy_change, seed.spare_bits)) {
            dissolve(&move, false, kind);
            continue;
        }
        dissolve(&move, true, kind);
        for (int32_t k = 0; k < move.size; k++) keeper_note_flip(&keeper, move.members[k]);
        keeper_note_move(&keeper, move.energy_change, counts.iterations);
        counts.accepted++;
    }
    mutation->keeper = keeper;
    mutation->counts = counts;
}

static void walk(const anneal_plan *plan, walker *mutation) {
    link_rule rule = plan->link.rule;
    bool own_guide = plan->link.guide != NULL;
    if (rule == LINK_AT_RANDOM)
        walk_variant(plan, mutation, (variant){LINK_AT_RANDOM, false});
    else if (rule == LINK_NEAREST && !own_guide)
        walk_variant(plan, mutation, (variant){LINK_NEAREST, false});
    else if (rule == LINK_NEAREST)
        walk_variant(plan, mutation, (variant){LINK_NEAREST, true});
    else if (!own_guide)
        walk_variant(plan, mutation, (variant){LINK_NEXT_NEAREST, false});
    else
        walk_variant(plan, mutation, (variant){LINK_NEXT_NEAREST, true});
}

const walk_kernel KERNEL(cluster) = {walk, sizeof(node) + 2 * sizeof(int32_t)};
