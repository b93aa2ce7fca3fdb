/* LANES copies of the spins side by side, and Metropolis sweeps of them all at once.
 *
 * Spins are bits: bit k of down[i] is set where lane k has spin i down. Local fields are cached.
 * A "rise" is x_i h_i: half the energy change of flipping spin i. */
#ifndef QGCA_ANNEAL_LANES_LANES_H
#define QGCA_ANNEAL_LANES_LANES_H

#include "anneal/lanes/draws.h"
#include "base/kernel.h"

#define LANE_BIT(lane) ((uint64_t)1 << (lane))

/* Visits each bit that is set, lowest first. */
#define EACH_BIT(bit, bits)                                                                        \
    for (uint64_t left_##bit = (bits), bit = 0;                                                    \
         left_##bit && ((bit) = (uint64_t)__builtin_ctzll(left_##bit), true);                      \
         left_##bit &= left_##bit - 1)

typedef struct lane_kernel lane_kernel;

/* What the sets of lanes on one thread share. */
typedef struct {
    const qgca_instance *instance;
    const lane_kernel *kernel;
    void *couplings; /* of each arc, as the kernel wants them */
    int32_t *sites;  /* those that a sweep visits: at first, each in turn */
    uint64_t *flips; /* the lanes that flipped at each visit of the last sweep */
} lane_graph;

typedef struct {
    lane_draws draws;
    double energy[LANES];
    double lowest[LANES]; /* energy during the last sweep */
    const lane_graph *graph;
    lane_source source;
    int64_t visits;
    uint64_t *down;
    void *fields; /* LANES for each site */
} lane_set;

typedef enum {
    SWEEP_WARM,
    SWEEP_COLD,  /* `flips` starts with the lucky lanes */
    SWEEP_GIVEN, /* `flips` says what to do */
} sweep_kind;

typedef struct {
    sweep_kind kind;
    double beta, beta_step; /* at the first visit, and for each one since */
    double least_cost;      /* if cold */
} sweep_rule;

struct lane_kernel {
    size_t field_size, coupling_size;
    void (*convert_couplings)(const qgca_instance *instance, void *couplings);
    void (*measure)(lane_set *lanes); /* fields and energies, from `down` alone */
    void (*sweep)(lane_set *lanes, const sweep_rule *rule);
};

DECLARE_KERNEL(lane_kernel, lanes_int8);
DECLARE_KERNEL(lane_kernel, lanes_int16);
DECLARE_KERNEL(lane_kernel, lanes_int32);
DECLARE_KERNEL(lane_kernel, lanes_double);

/* Of one field, in the narrowest lanes that are exact for the instance. */
size_t qgca_lane_field_size(const qgca_instance *instance);

/* A rough time for one visit of one lane. */
double qgca_lane_nanoseconds(const qgca_instance *instance);

/* The caveat of a method that sweeps in order. */
const char *qgca_lane_caveat(const qgca_params *params, const qgca_instance *instance);

/* Close either even if opening it fails. Lanes start in random states. */
qgca_status qgca_lane_graph_open(const qgca_instance *instance, qgca_isa isa, lane_graph *graph,
                                 qgca_error *error);
void qgca_lane_graph_close(lane_graph *graph);
qgca_status qgca_lanes_open(const lane_graph *graph, lane_source source, lane_set *lanes,
                            qgca_error *error);
void qgca_lanes_close(lane_set *lanes);

/* `beta_step` must not be negative. */
void qgca_lanes_sweep(lane_set *lanes, double beta, double beta_step);

/* Makes the flips that the graph holds, whatever they cost. */
void qgca_lanes_flip(lane_set *lanes);

/* Replaces the spins, and computes fields and energies afresh. */
void qgca_lanes_load(lane_set *lanes, const uint64_t *down);

#endif
