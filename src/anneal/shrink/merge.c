#include "anneal/shrink/merge.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* An edge's mark is twice its doubt, plus 1 if its ends are to be opposite. */
enum { DOUBTS = 128 };

static int32_t join_in_order(const level_graph level, int32_t count, int32_t groups,
                             int32_t most_groups) {
    for (int32_t k = 0; k < count && groups > most_groups; k++) {
        const level_edge *edge = &level.edges[level.order[k]];
        groups -= groups_join(level.parents, edge->a, edge->b, level.marks[level.order[k]] & 1);
    }
    return groups;
}

/* Kruskal's algorithm. The edges that are merged anyway need no sorting, and are often enough. */
static void join_surest(const level_graph *graph, merge_rule rule, qgca_rng *rng) {
    const level_graph level = *graph;
    int32_t *doubtful = level.spare_order;
    int32_t sure = 0;
    for (int32_t k = 0; k < level.m; k++) {
        level.order[sure] = doubtful[k - sure] = k;
        sure += level.marks[k] / 2 <= rule.dissent;
    }
    groups_start(level.parents, level.n);
    int32_t groups = join_in_order(level, sure, level.n, 0);
    int32_t count = level.m - sure;
    if (groups <= rule.most_groups || count == 0) return;

    int32_t starts[DOUBTS + 1] = {0};
    for (int32_t k = 0; k < count; k++) starts[level.marks[doubtful[k]] / 2 + 1]++;
    for (int doubt = 0; doubt < DOUBTS; doubt++) starts[doubt + 1] += starts[doubt];
    int32_t first = rng_below(rng, count).index; /* among ties */
    for (int32_t k = first; k < count; k++)
        level.order[starts[level.marks[doubtful[k]] / 2]++] = doubtful[k];
    for (int32_t k = 0; k < first; k++)
        level.order[starts[level.marks[doubtful[k]] / 2]++] = doubtful[k];
    join_in_order(level, count, groups, rule.most_groups);
}

void qgca_merge_by_lanes(level_graph *graph, level_annealer *annealer, merge_rule rule,
                         qgca_rng *rng) {
    const level_graph level = *graph;
    const level_lanes *lanes = &annealer->lanes;
    annealer->kernel->count_differing(lanes, level.edges, level.m, level.marks);
    for (int32_t k = 0; k < level.m; k++) {
        int differing = level.marks[k];
        int are_opposite = rule.keeps_state
                               ? level.down[level.edges[k].a] ^ level.down[level.edges[k].b]
                               : differing > LEVEL_LANES / 2;
        level.marks[k] = (uint8_t)(2 * abs(are_opposite * LEVEL_LANES - differing) + are_opposite);
    }
    join_surest(graph, rule, rng);
}

void qgca_merge_by_guide(level_graph *graph, const qgca_instance *instance, const double *of_edge,
                         int32_t most_groups, qgca_rng *rng) {
    double largest = DBL_MIN;
    for (int64_t k = 0; k < instance->m; k++) largest = MAX(largest, fabs(of_edge[k]));
    uint8_t *mark = graph->marks;
    for (int64_t k = 0; k < instance->m; k++) {
        int doubt = (int)((DOUBTS - 1) * (1 - fabs(of_edge[k]) / largest));
        if (instance->edges[k].weight != 0) *mark++ = (uint8_t)(2 * doubt + (of_edge[k] < 0));
    }
    join_surest(graph, (merge_rule){most_groups, .dissent = -1}, rng);
}

/* Sets of marked nodes touch no other, so their gains add up. */
static void flip_gainful_sets(const level_graph *graph, double *gains) {
    const level_graph level = *graph;
    int32_t *sets = level.starts;
    groups_start(level.parents, level.n);
    for (const level_edge *edge = level.edges; edge < level.edges + level.m; edge++)
        if (level.marks[edge->a] & level.marks[edge->b])
            groups_join(level.parents, edge->a, edge->b, 0);
    memset(gains, 0, (size_t)qgca_groups_number(level.parents, level.n, sets) * sizeof *gains);
    for (const level_edge *edge = level.edges; edge < level.edges + level.m; edge++) {
        if (level.marks[edge->a] == level.marks[edge->b]) continue;
        int32_t inside = level.marks[edge->a] ? edge->a : edge->b;
        gains[sets[inside] / 2] -=
            edge->coupling * sign_of(level.down[edge->a] ^ level.down[edge->b]);
    }
    for (int32_t node = 0; node < level.n; node++)
        level.down[node] ^= level.marks[node] & (gains[sets[node] / 2] >= 0);
}

void qgca_cross_with_lane(level_graph *graph, const uint64_t *bits, int lane, double *gains) {
    for (uint64_t mirrored = 0; mirrored < 2; mirrored++) {
        for (int32_t node = 0; node < graph->n; node++)
            graph->marks[node] = (uint8_t)((bits[node] >> lane ^ graph->down[node] ^ mirrored) & 1);
        flip_gainful_sets(graph, gains);
    }
}
