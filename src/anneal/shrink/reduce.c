#include "anneal/shrink/reduce.h"

#include <math.h>
#include <string.h>

void qgca_trail_free(reduction_trail *trail) {
    free(trail->steps.items);
    free(trail->labels.items);
    free(trail->stars.items);
}

static qgca_status add_step(reduction_trail *trail, reduction_step step, int32_t **labels,
                            qgca_error *error) {
    TRY(RESERVE(trail->labels, (size_t)step.nodes, error));
    TRY(RESERVE(trail->stars, (size_t)step.stars + 1, error));
    *labels = trail->labels.items + trail->labels.count;
    trail->labels.count += (size_t)step.nodes;
    trail->stars.count += (size_t)step.stars;
    return PUSH(trail->steps, step, error);
}

/* Greedily, in order: since the edges are sorted, a node's fate is known before its own come up. */
static int32_t mark_stars(const level_graph *graph, int32_t too_few) {
    const level_graph level = *graph;
    int32_t count = 0;
    for (int32_t node = 0; node < level.n; node++) {
        level.marks[node] = level.degree[node] <= STAR_ARMS;
        count += level.degree[node] <= STAR_ARMS;
    }
    if (count <= too_few) return 0;
    for (int32_t k = 0; k < level.m; k++)
        level.marks[level.edges[k].b] &= level.marks[level.edges[k].a] ^ 1;
    count = 0;
    for (int32_t node = 0; node < level.n; node++) count += level.marks[node];
    return count > too_few ? count : 0;
}

/* Moves each edge to its star, or else to the next level. Returns how many went there. */
static int32_t split_edges(const level_graph *graph, const int32_t *labels, star *stars,
                           int32_t count) {
    const level_graph level = *graph;
    int32_t kept = 0;
    int32_t taken = 0;
    for (int32_t k = 0; k < level.m; k++) {
        level_edge edge = level.edges[k];
        int32_t a = labels[edge.a];
        int32_t b = labels[edge.b];
        level.next_edges[kept] = (level_edge){a >> 1, b >> 1, edge.coupling};
        level.order[taken] = k;
        kept += (a | b) >= 0;
        taken += (a | b) < 0;
    }
    int32_t *arms = memset(level.starts, 0, (size_t)count * sizeof *arms);
    for (int32_t k = 0; k < taken; k++) {
        level_edge edge = level.edges[level.order[k]];
        int32_t a = labels[edge.a];
        int32_t b = labels[edge.b];
        int32_t own = ~MIN(a, b);
        stars[own].neighbours[arms[own]] = MAX(a, b) >> 1;
        stars[own].couplings[arms[own]++] = edge.coupling;
    }
    return kept;
}

/* The usual four absolute values, in a form that gives an exact 0 where one arm outweighs the rest.
 */
static int32_t add_triangle(const star *removed, level_edge *edges, int32_t m) {
    for (int first = 0; first < STAR_ARMS; first++) {
        int second = (first + 1) % STAR_ARMS;
        double a = removed->couplings[first];
        double b = removed->couplings[second];
        double third = fabs(removed->couplings[(first + 2) % STAR_ARMS]);
        double weaker = MIN(fabs(a), fabs(b));
        double strength = (MAX(fabs(a), fabs(b)) - third + weaker) / 2;
        strength = MIN(strength, weaker);
        int32_t i = removed->neighbours[first];
        int32_t j = removed->neighbours[second];
        edges[m] = (level_edge){MIN(i, j), MAX(i, j), copysign(strength, a) * copysign(1, b)};
        m += strength > 0;
    }
    return m;
}

qgca_status qgca_eliminate_stars(level_graph *graph, int32_t too_few, reduction_trail *trail,
                                 qgca_error *error) {
    const level_graph level = *graph;
    int32_t count = mark_stars(graph, too_few);
    if (count == 0) return QGCA_OK;
    int32_t *labels = NULL;
    TRY(add_step(trail, (reduction_step){level.n, count}, &labels, error));
    star *stars = trail->stars.items + trail->stars.count - count;
    memset(stars, 0, (size_t)count * sizeof *stars);
    int32_t left = 0;
    for (int32_t node = 0; node < level.n; node++) {
        int32_t goes = level.marks[node];
        stars[node - left].node = node;
        labels[node] = (~(node - left) & -goes) | (2 * left & (goes - 1));
        level.down[left] = level.down[node];
        left += !goes;
    }
    int32_t m = split_edges(graph, labels, stars, count);
    for (int32_t k = 0; k < count; k++) m = add_triangle(&stars[k], level.next_edges, m);
    qgca_level_rebuild(graph, left, m);
    return QGCA_OK;
}

qgca_status qgca_contract_groups(level_graph *graph, reduction_trail *trail, qgca_error *error) {
    const level_graph level = *graph;
    int32_t *labels = NULL;
    TRY(add_step(trail, (reduction_step){level.n, 0}, &labels, error));
    int32_t groups = qgca_groups_number(level.parents, level.n, labels);
    for (int32_t node = 0, next = 0; node < level.n; node++) {
        level.down[next] = level.down[node];
        next += labels[node] == 2 * next;
    }
    int32_t m = 0;
    for (int32_t k = 0; k < level.m; k++) {
        level_edge edge = level.edges[k];
        int32_t a = labels[edge.a];
        int32_t b = labels[edge.b];
        level.next_edges[m] =
            (level_edge){MIN(a, b) >> 1, MAX(a, b) >> 1, edge.coupling * sign_of(a ^ b)};
        m += (a ^ b) > 1;
    }
    qgca_level_rebuild(graph, groups, m);
    return QGCA_OK;
}

/* A Gray code from a random state, so that ties fall at random. The last spin never flips. */
void qgca_enumerate_level(level_graph *graph, qgca_rng *rng) {
    double couplings[MOST_ENUMERATED][MOST_ENUMERATED] = {{0}};
    double fields[MOST_ENUMERATED] = {0};
    uint32_t state = (uint32_t)rng_next(rng) % (1U << MOST_ENUMERATED);
    for (const level_edge *edge = graph->edges; edge < graph->edges + graph->m; edge++) {
        couplings[edge->a][edge->b] = couplings[edge->b][edge->a] = edge->coupling;
        fields[edge->a] += edge->coupling * sign_of((int)state >> edge->b);
        fields[edge->b] += edge->coupling * sign_of((int)state >> edge->a);
    }
    uint32_t best = state;
    double excess = 0; /* over the best energy */
    for (uint32_t step = 1; 2 * step < 1U << graph->n; step++) {
        int node = __builtin_ctz(step);
        double twice_spin = 2 * sign_of((int)state >> node);
        excess += twice_spin * fields[node];
        state ^= 1U << node;
        for (int other = 0; other < MOST_ENUMERATED; other++)
            fields[other] -= twice_spin * couplings[node][other];
        if (excess >= 0) continue;
        best = state;
        excess = 0;
    }
    for (int32_t node = 0; node < graph->n; node++) graph->down[node] = best >> node & 1;
}

static void put_back(const star *stars, int32_t count, const uint8_t *below, uint8_t *down,
                     qgca_rng *rng) {
    uint64_t coins = 0;
    for (int32_t k = 0; k < count; k++, coins >>= 1) {
        if (k % 64 == 0) coins = rng_next(rng);
        double field = 0;
        for (int arm = 0; arm < STAR_ARMS; arm++)
            field += stars[k].couplings[arm] * sign_of(below[stars[k].neighbours[arm]]);
        down[stars[k].node] = (uint8_t)((field < 0) | ((field == 0) & (int)(coins & 1)));
    }
}

void qgca_expand_state(level_graph *graph, reduction_trail *trail, qgca_rng *rng) {
    uint8_t *down = graph->down;
    uint8_t *below = graph->marks;
    while (trail->steps.count > 0) {
        reduction_step step = trail->steps.items[--trail->steps.count];
        trail->labels.count -= (size_t)step.nodes;
        trail->stars.count -= (size_t)step.stars;
        const int32_t *labels = trail->labels.items + trail->labels.count;
        memcpy(below, down, (size_t)step.nodes);
        for (int32_t node = 0; node < step.nodes; node++) {
            int32_t label = MAX(labels[node], 0);
            down[node] = below[label >> 1] ^ (uint8_t)(label & 1);
        }
        put_back(trail->stars.items + trail->stars.count, step.stars, below, down, rng);
    }
}
