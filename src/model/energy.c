#include "model/energy.h"

#include <math.h>

#include "base/fail.h"

/* Far more than rounding can gather, and far less than a wrong move would leave. */
#define MOST_DRIFT 1e-7

double qgca_energy_in_units(const qgca_instance *instance, const int8_t *spins, double *fields) {
    double twice_energy = 0;
    double lost = 0;
    for (int32_t i = 0; i < instance->n; i++) {
        double field = local_field(instance, instance->coupling, spins, i);
        add_compensated(&twice_energy, &lost, -spins[i] * field);
        if (fields) fields[i] = field;
    }
    return twice_energy / 2;
}

qgca_status qgca_energy_verify(const qgca_instance *instance, double tracked, double recomputed,
                               qgca_error *error) {
    double allowed = instance->integral ? 0 : MOST_DRIFT * instance->magnitude_sum;
    if (fabs(tracked - recomputed) <= allowed) return QGCA_OK;
    return FAIL(error, QGCA_INTERNAL_ERROR,
                "internal error: a run tracked the energy %.17g, but its spins have %.17g",
                tracked * instance->unit, recomputed * instance->unit);
}

double qgca_energy(const qgca_instance *instance, const int8_t *spins) {
    return qgca_energy_in_units(instance, spins, NULL) * instance->unit;
}

double qgca_cut_from_energy(const qgca_instance *instance, double energy) {
    return (-instance->coupling_sum * instance->unit - energy) / 2;
}

double qgca_energy_from_cut(const qgca_instance *instance, double cut) {
    return -instance->coupling_sum * instance->unit - 2 * cut;
}
