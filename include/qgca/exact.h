/* Proven ground states, as described in docs/references.md. */
#ifndef QGCA_EXACT_H
#define QGCA_EXACT_H

#include "qgca/instance.h"
#include "qgca/params.h"

QGCA_BEGIN_API

typedef struct {
    double energy;      /* recomputed from the spins */
    const char *method; /* "enumeration" or "elimination"; static */
    int width;          /* of the elimination; n - 1 for enumeration */
    double cpu_seconds;
} qgca_proof;

/* Finds a ground state, and stores its n spins. Reads `threads`, `kernel` and `memory`, on which
 * the state does not depend. With real weights it is exact to the rounding of sums of doubles.
 *
 * QGCA_BAD_INPUT: the instance is beyond reach or would not fit, which is known before any search.
 * QGCA_INTERNAL_ERROR: the spins do not have the energy that the search found. */
qgca_status qgca_exact(const qgca_instance *instance, const qgca_params *params, int8_t *spins,
                       qgca_proof *proof, qgca_error *error);

QGCA_END_API

#endif
