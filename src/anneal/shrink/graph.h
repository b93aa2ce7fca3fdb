/* The graph of one level of a descent, as a list of edges. Each level takes the place of the last.
 *
 * Its passes are flat loops that write first and then decide whether to advance, since a branch on
 * the graph's shape is mispredicted. So every array has a spare item at its end. */
#ifndef QGCA_ANNEAL_SHRINK_GRAPH_H
#define QGCA_ANNEAL_SHRINK_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

typedef struct {
    int32_t a, b;    /* a < b */
    double coupling; /* J, in the instance's units */
} level_edge;

typedef struct {
    int32_t n, m;
    level_edge *edges; /* in order of a, with no repeats and no zeros */
    int32_t *degree;
    uint8_t *down; /* a state, with 1 for a spin of -1. Steps carry it down to the next level */

    /* Scratch for any step: */
    level_edge *next_edges;
    int32_t *starts, *parents;    /* by node */
    int32_t *order, *spare_order; /* by edge */
    uint8_t *marks;               /* by node or by edge */
} level_graph;

/* For graphs up to that size. */
void qgca_level_lay_out(int32_t n, int64_t m, arena *memory, level_graph *graph);

static inline double sign_of(int down) {
    static const double signs[] = {1, -1};
    return signs[down & 1];
}

/* The first `m` of `next_edges` become the graph. Parallel ones are summed. */
void qgca_level_rebuild(level_graph *graph, int32_t n, int32_t m);

/* Groups of nodes, as a forest in `parents`. A *signed* node is twice its number, plus 1 where the
 * spin is the opposite of that node's. A group's root is its lowest node. */
static inline void groups_start(int32_t *parents, int32_t n) {
    for (int32_t node = 0; node < n; node++) parents[node] = 2 * node;
}

static inline int32_t signed_root(int32_t *parents, int32_t node) {
    for (int32_t at = 2 * node;;) {
        int32_t parent = parents[at >> 1];
        int32_t grandparent = parents[parent >> 1] ^ (parent & 1);
        if (grandparent == parent) return parent ^ (at & 1);
        parents[at >> 1] = grandparent;
        at = grandparent ^ (at & 1);
    }
}

/* Returns 1 if they were in different groups, and otherwise changes nothing. */
static inline int groups_join(int32_t *parents, int32_t a, int32_t b, int are_opposite) {
    int32_t first = signed_root(parents, a);
    int32_t second = signed_root(parents, b);
    int32_t low = MIN(first, second);
    int32_t high = MAX(first, second);
    int are_apart = (first ^ second) > 1;
    parents[high >> 1] = low ^ ((high ^ are_opposite) & are_apart) ^ (low & 1 & ~are_apart);
    return are_apart;
}

/* Gives each node the signed number of its group, and returns how many there are. */
int32_t qgca_groups_number(const int32_t *parents, int32_t n, int32_t *labels);

#endif
