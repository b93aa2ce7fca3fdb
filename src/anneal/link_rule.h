/* How the cluster annealers decide whether a candidate joins. */
#ifndef QGCA_ANNEAL_LINK_RULE_H
#define QGCA_ANNEAL_LINK_RULE_H

#include "anneal/plan.h"

typedef enum { LINK_AT_RANDOM, LINK_NEAREST, LINK_NEXT_NEAREST } link_rule;

typedef struct {
    link_rule rule;
    const double *guide;   /* Z of each arc; NULL where Z = J */
    double inverse_factor; /* 1 / c: 0 is greedy, infinity never links */
    double e;
    bool check_couplings;
    bool charge_tested;
    double coupling_zero; /* a score of J within this of 0 is 0 */
    double guide_zero;    /* and one of Z */
} link_plan;

/* The cluster kernels are given `common`, and find the rule behind it. */
typedef struct {
    anneal_plan common;
    link_plan link;
} cluster_plan;

cluster_plan qgca_cluster_plan(const anneal_plan *plan);

static inline const link_plan *link_of(const anneal_plan *common) {
    return &((const cluster_plan *)common)->link;
}

#endif
