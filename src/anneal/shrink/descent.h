/* One descent: the graph shrinks until it can be enumerated, and that state is expanded again. */
#ifndef QGCA_ANNEAL_SHRINK_DESCENT_H
#define QGCA_ANNEAL_SHRINK_DESCENT_H

#include "anneal/shrink/measure.h"
#include "anneal/shrink/reduce.h"

/* What the descents on one thread share. */
typedef struct {
    const anneal_plan *plan;
    level_graph graph;
    level_annealer annealer;
    reduction_trail trail;
    double *gains;
    qgca_rng rng;
    int64_t spent;   /* iterations */
    bool grew_dense; /* at some level of some descent */
} shrinker;

/* The owner frees the trail. */
void qgca_shrinker_lay_out(const anneal_plan *plan, arena *memory, shrinker *work);

typedef struct {
    level_schedule schedule;
    double keep;
    int dissent;
    bool keeps_state;    /* so that the descent cannot end above the state that it starts from */
    bool crosses;        /* that state with the best lane, at each level */
    const double *guide; /* Z of each edge, for a first merge of the whole instance; or NULL */
} descent_rule;

/* From the shrinker's graph to a state in its `down`. QGCA_STOPPED: a descent that keeps its state
 * was interrupted, and has none. Any other hurries to its end. */
qgca_status qgca_descend(shrinker *work, const descent_rule *rule, qgca_error *error);

#endif
