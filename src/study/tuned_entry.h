/* A setting with some parameters left to a search. See docs/tuning.md. */
#ifndef QGCA_STUDY_TUNED_ENTRY_H
#define QGCA_STUDY_TUNED_ENTRY_H

#include "params/params.h"
#include "qgca/instance.h"

#define TUNE_WORD "tune"

typedef struct {
    param_set params;
    double low[PARAM_COUNT], high[PARAM_COUNT];
} tuned_axes;

typedef struct {
    const char *name;
    qgca_params params; /* accepted, with a value for each axis that stands in for the search's */
    tuned_axes axes;
    uint64_t key; /* of all that shapes its search */
    size_t line;
} tuned_entry;

bool qgca_param_is_tunable(param_id id);

/* Within the parameter's own bounds. */
void qgca_axis_add(tuned_axes *axes, param_id id, double low, double high);

/* Where a search starts. Without an instance, the typical field is taken as 1. */
void qgca_axes_start(const tuned_axes *axes, const qgca_instance *instance, qgca_params *params);

/* Moves a value by a factor of 2^doublings, or a share by a tenth for each, as far as its bounds
 * let it. Returns whether it changed. */
bool qgca_axis_move(const tuned_axes *axes, param_id id, double doublings, qgca_params *params);

/* Whether the value is on a bound that the user set, and that the parameter could pass. */
bool qgca_axis_is_held(const tuned_axes *axes, param_id id, bool at_top, const qgca_params *params);

#endif
