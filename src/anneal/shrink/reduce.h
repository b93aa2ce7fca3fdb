/* The steps that make a graph smaller, and the way back up from a state of the smallest. */
#ifndef QGCA_ANNEAL_SHRINK_REDUCE_H
#define QGCA_ANNEAL_SHRINK_REDUCE_H

#include "anneal/shrink/graph.h"
#include "base/rng.h"

enum { STAR_ARMS = 3, MOST_ENUMERATED = 10 };

/* A node that was eliminated. Its neighbours have their numbers in the next level. */
typedef struct {
    int32_t node, neighbours[STAR_ARMS];
    double couplings[STAR_ARMS]; /* 0 where it had fewer */
} star;

typedef struct {
    int32_t nodes, stars;
} reduction_step;

/* All that is kept of the levels above. Their sizes fall geometrically, so it takes O(n) memory.
 * Starts empty when zeroed. */
typedef struct {
    ARRAY(reduction_step) steps;
    ARRAY(int32_t) labels; /* of each step's nodes: a signed node of the next level, or below 0 */
    ARRAY(star) stars;
} reduction_trail;

void qgca_trail_free(reduction_trail *trail);

/* Removes an independent set of nodes of degree 3 or less, unless it has only `too_few`. This is
 * exact: the star-triangle relation at zero temperature. */
qgca_status qgca_eliminate_stars(level_graph *graph, int32_t too_few, reduction_trail *trail,
                                 qgca_error *error);

/* Makes a node of each group in the graph's `parents`. It takes its root's spin. */
qgca_status qgca_contract_groups(level_graph *graph, reduction_trail *trail, qgca_error *error);

/* Puts a ground state in `down`, of a graph with at most MOST_ENUMERATED nodes. */
void qgca_enumerate_level(level_graph *graph, qgca_rng *rng);

/* Turns `down` into a state of the first level, and empties the trail. The edges stay as they are.
 */
void qgca_expand_state(level_graph *graph, reduction_trail *trail, qgca_rng *rng);

#endif
