/* Energies in the instance's units. Every kernel sums in this order, so they agree to the bit. */
#ifndef QGCA_MODEL_ENERGY_H
#define QGCA_MODEL_ENERGY_H

#include "model/instance.h"

/* Kahan's summation: the error does not grow with the number of terms. */
static inline void add_compensated(double *sum, double *lost, double addend) {
    double corrected = addend - *lost;
    double next = *sum + corrected;
    *lost = (next - *sum) - corrected;
    *sum = next;
}

/* The sum of value * spin over node i's arcs. */
static inline double local_field(const qgca_instance *instance, const double *of_arc,
                                 const int8_t *spins, int32_t i) {
    double field = 0;
    for (int32_t arc = instance->first_arc[i]; arc < instance->first_arc[i + 1]; arc++)
        field += of_arc[arc] * spins[instance->neighbour[arc]];
    return field;
}

/* H / unit. Also stores each node's local field, unless `fields` is NULL. */
double qgca_energy_in_units(const qgca_instance *instance, const int8_t *spins, double *fields);

/* Fails if an energy that was summed move by move is not that of the spins. Both are in units. */
qgca_status qgca_energy_verify(const qgca_instance *instance, double tracked, double recomputed,
                               qgca_error *error);

#endif
