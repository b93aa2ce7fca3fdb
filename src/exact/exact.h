/* Choosing between the exact methods. Energies here are in the instance's units. */
#ifndef QGCA_EXACT_EXACT_H
#define QGCA_EXACT_EXACT_H

#include "exact/order.h"
#include "params/machine.h"
#include "qgca/exact.h"

/* How far to go. It is counted in work and not in time, so that every machine chooses alike. */
typedef struct {
    int most_enumerated; /* nodes */
    double most_bytes;
    order_limits order;
} exact_reach;

/* Up to about a second, and up to about a minute. */
extern const exact_reach qgca_cheap_reach, qgca_full_reach;

typedef struct {
    bool in_reach, enumerate;
    elimination_order order;
    double seconds, bytes; /* roughly, on one thread */
} exact_plan;

/* Free the plan even if this fails. */
qgca_status qgca_exact_plan(const qgca_instance *instance, const exact_reach *reach,
                            exact_plan *plan, qgca_error *error);
void qgca_exact_plan_free(exact_plan *plan);

/* Refuses a plan that is not within the full reach. */
qgca_status qgca_exact_require(const qgca_instance *instance, const exact_plan *plan,
                               qgca_error *error);

qgca_status qgca_exact_run(const qgca_instance *instance, const exact_plan *plan,
                           qgca_machine *machine, int8_t *spins, qgca_error *error);

qgca_status qgca_enumerate(const qgca_instance *instance, qgca_machine *machine, int8_t *spins,
                           double *energy, qgca_error *error);
qgca_status qgca_eliminate(const qgca_instance *instance, const elimination_order *order,
                           qgca_machine *machine, int8_t *spins, double *energy, qgca_error *error);

#endif
