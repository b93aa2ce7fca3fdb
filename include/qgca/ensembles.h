/* Random instances. */
#ifndef QGCA_ENSEMBLES_H
#define QGCA_ENSEMBLES_H

#include "qgca/instance.h"
#include "qgca/params.h"

QGCA_BEGIN_API

/* Makes instance number `index` of the ensemble `params->generate`. It depends on that ensemble's
 * parameters, the seed and the index alone. O(m log m); Wishart takes O(alpha n^3).
 * QGCA_BAD_INPUT: an unknown ensemble, or parameters that are missing or allow no instance. */
qgca_status qgca_generate(const qgca_params *params, int64_t index, qgca_instance **instance,
                          qgca_error *error);

QGCA_END_API

#endif
