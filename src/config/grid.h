/* The combinations that an entry's lists span. */
#ifndef QGCA_CONFIG_GRID_H
#define QGCA_CONFIG_GRID_H

#include "config/section.h"

typedef qgca_status grid_step(void *context, const qgca_params *params, const tuned_axes *tuned,
                              qgca_error *error);

typedef struct {
    /* The parameters that matter, given those that select a method, guide or ensemble. */
    qgca_status (*takes)(void *context, const qgca_params *params, param_set *takes,
                         qgca_error *error);
    grid_step *check; /* refuses a combination that is impossible */
    grid_step *visit;
    void *context;
    qgca_strings *warnings;
} grid_visitor;

/* Visits each combination of the axes that matter; the last parameter declared varies fastest. An
 * impossible one is skipped with a warning, if another with the same words is possible. */
qgca_status qgca_grid_expand(section *entry, section *defaults, const grid_visitor *visitor,
                             qgca_error *error);

#endif
