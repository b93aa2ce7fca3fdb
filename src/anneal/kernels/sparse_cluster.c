/* Cluster annealing that follows arcs.
 *
 * Most seeds link to nothing, so their neighbours are tested together, before anything is written.
 * From then on, whether a candidate links is the one branch that growing a cluster takes; the
 * bookkeeping around it is straight-line code. */
#include "anneal/kernels/site_queue.h"
#include "anneal/kernels/test_draws.h"

enum { UNSEEN = 0, FAILED = 1, CANDIDATE_OR_MEMBER = 3 };

/* One cache line. Between moves `inside`, `live` and `member_spin` are 0, and the node is UNSEEN.
 * Only a rule that looks ahead keeps `inside`, and tells FAILED from UNSEEN. */
typedef struct {
    double spin;
    float member_spin;
    int32_t summary_row;
    neighbour_sums coupling;
    neighbour_sums guide; /* unused where Z = J */
} node;

typedef struct {
    const int32_t *first_arc, *neighbour;
    const double *coupling, *guide;
    link_plan link;
    node *nodes;
    int32_t *candidates;
    size_t waiting;
    proposal move;

    const anneal_plan *plan;
    test_draws *tests;
    const double *needed;
    const uint32_t *turns;
    int64_t next_test, last_test;
} cluster;

#define NO_TURN UINT64_MAX

ALWAYS_INLINE bool looks_ahead(variant kind) {
    return kind.rule == LINK_NEXT_NEAREST;
}

/* Returns the first of `count` fresh draws. */
ALWAYS_INLINE int64_t take_tests(cluster *growing, int64_t count) {
    if (__builtin_expect(growing->next_test + count > growing->last_test, 0)) {
        KERNEL(refill_tests)(growing->tests, link_of(growing->plan));
        growing->next_test = 0;
    }
    growing->next_test += count;
    return growing->next_test - count;
}

/* It ends with the arc, so that no two are equal. */
ALWAYS_INLINE uint64_t turn_of(const cluster *growing, int64_t test, int64_t arc) {
    return (uint64_t)growing->turns[test] << 32 | (uint64_t)arc;
}

/* The turn of the first of the seed's neighbours that links. */
ALWAYS_INLINE uint64_t first_link(const cluster *growing, int32_t seed, int64_t test,
                                  variant kind) {
    double spin = growing->nodes[seed].spin;
    uint64_t first = NO_TURN;
    for (int64_t arc = growing->first_arc[seed]; arc < growing->first_arc[seed + 1];
         arc++, test++) {
        const node *other = &growing->nodes[growing->neighbour[arc]];
        double coupling = spin * growing->coupling[arc];
        double guide = spin * growing->guide[arc];
        bool would_link = links(
            &growing->link, other->spin, (neighbour_sums){other->coupling.all, coupling, coupling},
            (neighbour_sums){other->guide.all, guide, guide}, growing->needed[test], kind);
        uint64_t turn = turn_of(growing, test, arc) | ((uint64_t)would_link - 1);
        first = MIN(first, turn);
    }
    return first;
}

/* Leaves the seed's neighbours as they are once the one with `turn` has linked. */
ALWAYS_INLINE void join_seed(cluster *growing, int32_t seed, int64_t test, uint64_t turn,
                             variant kind) {
    static const double live_shares[] = {0, 1}; /* since the compiler would branch to choose */
    node *member = &growing->nodes[seed];
    double spin = member->spin;
    member->summary_row = CANDIDATE_OR_MEMBER;
    if (!looks_ahead(kind)) member->member_spin = (float)spin;
    int64_t end = growing->first_arc[seed + 1];
    for (int64_t arc = growing->first_arc[seed]; arc < end; arc++, test++) {
        int32_t j = growing->neighbour[arc];
        node *other = &growing->nodes[j];
        size_t waits = turn_of(growing, test, arc) > turn;
        growing->candidates[growing->waiting] = j;
        growing->waiting += waits;
        other->summary_row = FAILED + (int32_t)waits * (CANDIDATE_OR_MEMBER - FAILED);
        double coupling = spin * growing->coupling[arc];
        double guide = spin * growing->guide[arc];
        if (looks_ahead(kind)) other->coupling.inside = coupling;
        if (reads_guide_field(kind)) other->guide.inside = guide;
        if (reads_live_couplings(kind)) other->coupling.live = coupling * live_shares[waits];
        if (kind.own_guide) other->guide.live = guide * live_shares[waits];
    }
}

ALWAYS_INLINE void join(cluster *growing, int32_t joiner, variant kind) {
    node *member = &growing->nodes[joiner];
    double spin = member->spin;
    double inside = looks_ahead(kind) ? member->coupling.inside : 0;
    if (!looks_ahead(kind)) member->member_spin = (float)spin;
    int64_t end = growing->first_arc[joiner + 1];
    for (int64_t arc = growing->first_arc[joiner]; arc < end; arc++) {
        int32_t j = growing->neighbour[arc];
        node *other = &growing->nodes[j];
        growing->candidates[growing->waiting] = j;
        growing->waiting += other->summary_row != CANDIDATE_OR_MEMBER;
        double coupling = spin * growing->coupling[arc];
        double guide = spin * growing->guide[arc];
        if (looks_ahead(kind)) {
            growing->move.seen += other->summary_row == UNSEEN;
            other->coupling.inside += coupling;
        } else {
            inside += other->member_spin * growing->coupling[arc];
        }
        other->summary_row = CANDIDATE_OR_MEMBER;
        if (reads_guide_field(kind)) other->guide.inside += guide;
        if (reads_live_couplings(kind)) other->coupling.live += coupling;
        if (kind.own_guide) other->guide.live += guide;
    }
    add_member(&growing->move, joiner, spin, member->coupling.all, inside);
}

ALWAYS_INLINE void clear_live(node *of, variant kind) {
    if (reads_live_couplings(kind)) of->coupling.live = 0;
    if (kind.own_guide) of->guide.live = 0;
}

ALWAYS_INLINE void test_candidates(cluster *growing, variant kind) {
    while (growing->waiting > 0) {
        int64_t test = take_tests(growing, 1);
        size_t place = growing->turns[test] * (uint64_t)growing->waiting >> 32;
        int32_t j = growing->candidates[place];
        growing->candidates[place] = growing->candidates[--growing->waiting];
        node *candidate = &growing->nodes[j];
        if (links(&growing->link, candidate->spin, candidate->coupling, candidate->guide,
                  growing->needed[test], kind)) {
            join(growing, j, kind);
        } else {
            candidate->summary_row = FAILED;
            clear_live(candidate, kind);
        }
    }
}

ALWAYS_INLINE void clear_traces(cluster *grown, variant kind) {
    for (int32_t k = 0; k < grown->move.size; k++) {
        int32_t i = grown->move.members[k];
        node *member = &grown->nodes[i];
        member->summary_row = UNSEEN;
        member->member_spin = 0;
        clear_live(member, kind);
        if (!looks_ahead(kind)) continue; /* failing has cleared the other nodes */
        int64_t end = grown->first_arc[i + 1];
        for (int64_t arc = grown->first_arc[i]; arc < end; arc++) {
            node *other = &grown->nodes[grown->neighbour[arc]];
            other->summary_row = UNSEEN;
            other->coupling.inside = 0;
            if (reads_guide_field(kind)) other->guide.inside = 0;
        }
    }
}

ALWAYS_INLINE void grow(cluster *growing, int32_t seed, variant kind) {
    int32_t degree = growing->first_arc[seed + 1] - growing->first_arc[seed];
    growing->move = (proposal){.members = growing->move.members, .seen = 1 + degree};
    add_member(&growing->move, seed, growing->nodes[seed].spin, growing->nodes[seed].coupling.all,
               0);
    int64_t test = take_tests(growing, degree);
    uint64_t turn = first_link(growing, seed, test, kind);
    if (turn == NO_TURN) return;
    join_seed(growing, seed, test, turn, kind);
    int32_t second = growing->neighbour[(uint32_t)turn];
    growing->nodes[second].summary_row = CANDIDATE_OR_MEMBER;
    join(growing, second, kind);
    test_candidates(growing, kind);
    clear_traces(growing, kind);
}

ALWAYS_INLINE void flip(cluster *grown, int32_t i, variant kind) {
    double step = -2 * grown->nodes[i].spin;
    grown->nodes[i].spin += step;
    int64_t end = grown->first_arc[i + 1];
    for (int64_t arc = grown->first_arc[i]; arc < end; arc++) {
        node *other = &grown->nodes[grown->neighbour[arc]];
        other->coupling.all += step * grown->coupling[arc];
        if (reads_guide_field(kind)) other->guide.all += step * grown->guide[arc];
    }
}

ALWAYS_INLINE void prefetch_arcs(const cluster *of, int32_t i, variant kind) {
    int32_t first = of->first_arc[i];
    __builtin_prefetch(&of->neighbour[first]);
    __builtin_prefetch(&of->coupling[first]);
    if (kind.own_guide) __builtin_prefetch(&of->guide[first]);
}

ALWAYS_INLINE void prefetch_neighbours(const cluster *of, int32_t i) {
    for (int32_t arc = of->first_arc[i]; arc < of->first_arc[i + 1]; arc++) {
        __builtin_prefetch(&of->nodes[of->neighbour[arc]]);
        __builtin_prefetch(&of->first_arc[of->neighbour[arc]]);
    }
}

/* Each stage reads what the one before has fetched for the same seed. */
ALWAYS_INLINE void prefetch_seeds(const cluster *of, const site_queue *seeds, bool is_huge,
                                  variant kind) {
    enum { STAGE = SITES_AHEAD / 5 };
    __builtin_prefetch(&of->nodes[site_ahead(seeds, 5 * STAGE)]);
    __builtin_prefetch(&of->first_arc[site_ahead(seeds, 5 * STAGE)]);
    prefetch_arcs(of, site_ahead(seeds, 4 * STAGE), kind);
    prefetch_neighbours(of, site_ahead(seeds, 3 * STAGE));
    int32_t seed = site_ahead(seeds, 2 * STAGE);
    for (int32_t arc = of->first_arc[seed]; arc < of->first_arc[seed + 1]; arc++)
        prefetch_arcs(of, of->neighbour[arc], kind);
    if (!is_huge) return;
    seed = site_ahead(seeds, STAGE);
    for (int32_t arc = of->first_arc[seed]; arc < of->first_arc[seed + 1]; arc++)
        prefetch_neighbours(of, of->neighbour[arc]);
}

static size_t scratch_bytes(const anneal_plan *plan) {
    return ((size_t)plan->instance->n + 1) * (sizeof(node) + 2 * sizeof(int32_t)) +
           (size_t)test_capacity(plan->instance) * (sizeof(double) + sizeof(int32_t));
}

static cluster lay_out(const anneal_plan *plan, walker *mutation, test_draws *tests) {
    const qgca_instance *instance = plan->instance;
    const int8_t *spins = mutation->keeper.best_spins;
    node *nodes = mutation->scratch;
    for (int32_t i = 0; i < instance->n; i++) {
        nodes[i] = (node){.coupling.all = mutation->fields[i], .spin = spins[i]};
        nodes[i].guide.all = starting_guide_field(plan, mutation, i);
    }
    tests->capacity = test_capacity(instance);
    tests->needed = (double *)(nodes + instance->n);
    tests->turns = (uint32_t *)(tests->needed + tests->capacity);
    lane_draws_start(&tests->source, rng_next(&mutation->rng));
    int32_t *lists = (int32_t *)(tests->turns + tests->capacity);
    return (cluster){
        .first_arc = instance->first_arc,
        .neighbour = instance->neighbour,
        .coupling = instance->coupling,
        .guide = guide_or_couplings(plan),
        .link = *link_of(plan),
        .nodes = nodes,
        .candidates = lists + instance->n,
        .plan = plan,
        .tests = tests,
        .needed = tests->needed,
        .turns = tests->turns,
        .next_test = tests->capacity,
        .last_test = tests->capacity,
        .move.members = lists,
    };
}

ALWAYS_INLINE void walk_as(const anneal_plan *plan, walker *mutation, variant kind) {
    test_draws tests;
    const cluster laid_out = lay_out(plan, mutation, &tests);
    cluster grown = laid_out;
    int32_t n = plan->instance->n;
    bool is_large = scratch_bytes(plan) > NEAR_CACHE_BYTES;
    bool is_huge = scratch_bytes(plan) > FAR_CACHE_BYTES;
    site_queue seeds = site_queue_of(mutation->rng, n);
    best_keeper keeper = mutation->keeper;
    mutation_counts counts = {0};
    for (int64_t pause = 0; walk_goes_on(plan, &keeper, counts.iterations, &pause);) {
        rng_pick seed = next_site(&seeds, n);
        if (is_large) prefetch_seeds(&grown, &seeds, is_huge, kind);
        grow(&grown, seed.index, kind);
        const proposal *move = &grown.move;
        if (!judge(plan, move, seed.spare_bits, &keeper, &counts, kind)) continue;
        for (int32_t k = 0; k < move->size; k++) flip(&grown, move->members[k], kind);
    }
    mutation->keeper = keeper;
    mutation->counts = counts;
}

static void walk(const anneal_plan *plan, walker *mutation) {
    WALK_AS_PLANNED(walk_as, plan, mutation);
}

const walk_kernel KERNEL(sparse_cluster) = {walk, scratch_bytes, NULL};
