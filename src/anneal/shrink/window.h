/* The part of an instance that one descent covers: all of it, or a ball around a random node. */
#ifndef QGCA_ANNEAL_SHRINK_WINDOW_H
#define QGCA_ANNEAL_SHRINK_WINDOW_H

#include "anneal/shrink/graph.h"
#include "base/rng.h"
#include "model/instance.h"

/* This and the next make a descent's first level, with `spins` as its state. The whole graph has
 * the instance's edges in their order, but for those of weight 0. */
void qgca_level_of_instance(const qgca_instance *instance, const int8_t *spins, level_graph *graph);

/* In a ball's graph, node 0 stands for all the spins outside. */
typedef struct {
    int32_t *nodes;  /* the instance's number for each of the graph's, from 1 */
    int32_t *places; /* the reverse; 0 outside, and everywhere between descents */
    int32_t count;   /* with node 0 */
} ball;

void qgca_level_of_ball(const qgca_instance *instance, const int8_t *spins, int32_t most_nodes,
                        ball *window, level_graph *graph, qgca_rng *rng);

/* Takes the ball's state `down` into `spins`, unless that raises the energy. Returns the change. */
double qgca_ball_apply(const qgca_instance *instance, ball *window, const uint8_t *down,
                       int8_t *spins);

#endif
